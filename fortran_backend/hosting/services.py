"""The system calls that the run-time library makes, as Linux on MIPS would answer them."""

import errno
import os
import struct
import time
from collections.abc import Callable
from typing import Protocol

from fortran_backend import host
from fortran_backend.hosting.files import Files
from fortran_backend.runtime.interface import Clock, LinuxCall, LinuxStatus

_NANOSECONDS = 10**9

Service = Callable[[int, int, int], int | None]
"""Takes a call's arguments, unsigned. One that fails raises OSError."""


class Memory(Protocol):
    """A running program's."""

    def read(self, address: int, count: int) -> bytes: ...

    def write(self, address: int, data: bytes) -> None: ...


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

    def call(self, number: int, first: int, second: int, third: int) -> int:
        """The result, or the negative of an error's number. It may raise `Exit`."""
        try:
            return self.by_number[number](first, second, third) or 0
        except OSError as error:
            return -host.mips_error(error)

    def close(self) -> None:
        """When the program has ended, however it did."""
        self._files.close_all()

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
        data = self._files.read(file, count)
        self._memory.write(address, data)
        return len(data)

    def _write(self, file: int, address: int, count: int) -> int:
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
