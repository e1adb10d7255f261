"""The system calls that the run-time library makes, as Linux on MIPS would answer them."""

import errno
import os
import struct
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from fortran_backend import host
from fortran_backend.hosting.files import Files
from fortran_backend.hosting.memory import Memory
from fortran_backend.hosting.runs import Outcome
from fortran_backend.runtime.interface import (
    ERROR_STATUS,
    HOLDING_FILE,
    HOLDING_SEAL,
    Clock,
    LinuxCall,
    LinuxStatus,
)

if TYPE_CHECKING:
    from fortran_backend.hosting.held_output import HeldOutput

_OUTPUT = 1
_NANOSECONDS = 10**9

Service = Callable[[int, int, int], int | None]
"""Takes a call's arguments, unsigned. One that fails raises OSError."""


class Exit(Exception):
    """The program is to end."""

    def __init__(self, status: int) -> None:
        super().__init__(status)
        self.status = status


class Services:
    def __init__(self, memory: Memory, streams: tuple[int, int, int]) -> None:
        self._memory = memory
        self._files = files = Files(streams)
        self._started = time.process_time_ns()
        self.opened: set[str] = set()
        self._spare: tuple[Memory, int] | None = None
        self._held: HeldOutput | None = None
        self._was_refused = False
        """Whether a write has told the program that held output was lost."""
        path = self._path
        self.by_number: dict[int, Service] = {
            LinuxCall.EXIT: self._exit,
            LinuxCall.READ: self._read,
            LinuxCall.WRITE: self._write,
            LinuxCall.OPEN: self._open,
            LinuxCall.CLOSE: lambda file, _, __: files.close(file),
            LinuxCall.UNLINK: lambda name, _, __: files.unlink(path(name)),
            LinuxCall.SEEK: files.seek,
            LinuxCall.ACCESS: lambda name, wanted, _: files.test_access(path(name), wanted),
            LinuxCall.STATUS: self._tell_status,
            LinuxCall.TRUNCATE: lambda file, size, _: files.truncate(file, size),
            LinuxCall.CLOCK: self._read_clock,
            LinuxCall.SLEEP: self._sleep,
            LinuxCall.PROCESS: lambda *_: os.getpid(),
            LinuxCall.RENAME: lambda old, new, _: files.rename(path(old), path(new)),
            LinuxCall.FOLDER: self._tell_folder,
        }
        """A machine adds those that concern its own memory."""

    def offer_buffer(self, memory: Memory, address: int) -> None:
        """Let the program hold its output in `Held.SIZE` bytes, which another thread will use too.

        They should lie where a loop that runs off the end of an array does not come.
        """
        self._spare = memory, address

    def begin_holding(self, memory: Memory, address: int) -> bool:
        """Whether what is put in this buffer will be written from now on."""
        from fortran_backend.hosting.held_output import HeldOutput  # Few runs need threads.

        held = HeldOutput(memory, address, lambda data: self._files.write(_OUTPUT, data))
        if self._held or not held.begin():
            return False
        self._held = held
        return True

    def call(self, number: int, first: int, second: int, third: int) -> int:
        """The result, or the negative of an error's number. It may raise `Exit`."""
        if self._held:
            self._held.empty()
            if self._held.failure and host.is_closed_pipe(self._held.failure):
                raise Exit(host.CLOSED_PIPE_STATUS)
        try:
            return self.by_number[number](first, second, third) or 0
        except OSError as error:
            return -host.mips_error(error)

    def close(self) -> None:
        """When the program has ended, however it did."""
        if self._held:
            self._held.end()
        self._files.close_all()

    def concluded(self, outcome: Outcome) -> Outcome:
        """After `close`: the machine's outcome, with the files opened and any loss of output."""
        outcome = outcome._replace(opened=tuple(self.opened))
        failure = self._held.failure if self._held else None
        if failure is None:
            return outcome
        if host.is_closed_pipe(failure):
            return outcome._replace(status=host.CLOSED_PIPE_STATUS, trap="")
        if self._was_refused and outcome.status == ERROR_STATUS:
            return outcome
        loss = f"standard output cannot be written: {failure.strerror}"
        trap = f"{outcome.trap}, and {loss}" if outcome.trap else loss
        return outcome._replace(status=ERROR_STATUS, trap=trap)

    def _path(self, address: int) -> str:
        text = bytearray()
        while (byte := self._memory.read(address + len(text), 1)) != b"\0":
            text += byte
        try:
            return os.fsdecode(bytes(text))
        except UnicodeError:
            raise OSError(errno.EILSEQ, "Windows has only Unicode names") from None

    def _exit(self, status: int, *_: int) -> int:
        raise Exit(status & 0xFF)

    def _open(self, name: int, flags: int, mode: int) -> int:
        path = self._path(name)
        file = self._files.open(path, flags, mode)
        self.opened.add(path)
        return file

    def _read(self, file: int, address: int, count: int) -> int:
        data = self._give_buffer() if file == HOLDING_FILE else self._files.read(file, count)
        self._memory.write(address, data)
        return len(data)

    def _give_buffer(self) -> bytes:
        """Its address, then proof that this is no stray value."""
        if self._spare is None or not self.begin_holding(*self._spare):
            raise OSError(errno.EBADF, "no buffer to give")
        _, address = self._spare
        return struct.pack("<2I", address, address ^ HOLDING_SEAL)

    def _write(self, file: int, address: int, count: int) -> int:
        if file == _OUTPUT and self._held and self._held.failure:
            self._was_refused = True
            raise self._held.failure
        try:
            return self._files.write(file, self._memory.read(address, count))
        except OSError as error:
            if host.is_closed_pipe(error):
                raise Exit(host.CLOSED_PIPE_STATUS) from None
            raise

    def _tell_status(self, name: int, address: int, _: int) -> int:
        """The library reads only the mode, whose bits are the same on every host."""
        mode = self._files.mode(self._path(name))
        self._memory.write(address + LinuxStatus.MODE_AT, struct.pack("<I", mode))
        return 0

    def _tell_folder(self, address: int, room: int, _: int) -> int:
        name = os.getcwdb() + b"\0"
        if len(name) > room:
            raise OSError(errno.ERANGE, "too long")
        self._memory.write(address, name)
        return len(name)

    def _read_clock(self, clock: int, address: int, _: int) -> int:
        if clock == Clock.CALENDAR:
            now = time.time_ns()
        elif clock == Clock.STEADY:
            now = time.monotonic_ns()
        else:
            now = time.process_time_ns() - self._started
        self._memory.write(address, struct.pack("<2I", *divmod(now, _NANOSECONDS)))
        return 0

    def _sleep(self, address: int, *_: int) -> int:
        seconds, nanoseconds = struct.unpack("<2i", self._memory.read(address, 8))
        time.sleep(max(0, seconds + nanoseconds / _NANOSECONDS))
        return 0
