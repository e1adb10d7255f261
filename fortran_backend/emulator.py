"""Running one of our ELF files in this process, on Unicorn.

Only the system calls that the run-time library makes are served. Files are the host's. The
program must be compiled for the target `EMULATOR`.
"""

import errno
import os
import struct
import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from fortran_backend import host
from fortran_backend.emulated_files import Files
from fortran_backend.mips import elf
from fortran_backend.mips.placement import align
from fortran_backend.runtime.interface import ERROR_STATUS, Clock, LinuxCall, LinuxStatus

_MOST_STACK_BYTES = 256 << 20
_STACK_TOP = 0x7FFF0000
_MOST_HEAP_BYTES = 512 << 20
_TRANSLATION_BYTES = 256 << 20
"""Unicorn's own choice, 1 GiB, takes too much of a limited address space."""
_HEAP_STEP = 1 << 20
_GUARD_BYTES = 1 << 20
"""Left unmapped between the heap and the stack."""
_TLB_PAGE = 4096
_MISSES_TIMED = 50_000
_LEAST_NANOSECONDS_BETWEEN_MISSES = 3000
_SYSCALL_INTERRUPT = 17
_NANOSECONDS = 10**9
_BAD_ADDRESS = "invalid memory reference"
_INTERRUPTS = {12: "misaligned memory reference", 13: "misaligned memory reference"}


class Outcome(NamedTuple):
    status: int
    trap: str = ""
    """Why the program was stopped, if it did not end by itself."""
    memory: bytes = b""
    """What the bytes that were asked for held at the end."""
    opened: tuple[str, ...] = ()
    """The files that it opened."""

    def explanation(self, is_unchecked: bool) -> str:
        """`is_unchecked` if it is known that `--check` would add checks to the program."""
        if is_unchecked and self.trap == _BAD_ADDRESS:
            return f"{self.trap}; compile with --check to find a subscript out of range"
        return self.trap


class Unavailable(ImportError):
    """Unicorn is not installed, or cannot be loaded."""


class _Exit(Exception):
    def __init__(self, status: int) -> None:
        super().__init__(status)
        self.status = status


def run(
    executable: bytes,
    streams: tuple[int, int, int] = (0, 1, 2),
    arguments: Sequence[str] = ("a.out",),
    environment: Mapping[str, str] | None = None,
    wanted: range = range(0),
) -> Outcome:
    """Run a program with these descriptors as its standard input, output and error.

    The first of `arguments` is the program's name. With no `environment`, it has this process's.
    `wanted` has the addresses of some of its data, to be read however it ends.
    """
    process = _Process(executable, streams)
    process.pass_on(arguments, os.environ if environment is None else environment)
    return process.run()._replace(memory=process.bytes_at(wanted), opened=tuple(process.opened))


class _Pages:
    """Enters each page of a range in Unicorn's TLB for both reading and writing.

    Left alone, Unicorn enters a page for only the kind of access at hand, so a load and a store to
    it evict each other, and most programs run ten times as slowly. But a miss costs more here, so
    this stands aside for a program that misses all the time.
    """

    def __init__(self, cpu: Any, start: int, end: int) -> None:
        from unicorn import unicorn_const

        self._access = unicorn_const.UC_PROT_READ | unicorn_const.UC_PROT_WRITE
        self._misses = 0
        self._since = time.process_time_ns()
        self._hook = cpu.hook_add(unicorn_const.UC_HOOK_TLB_FILL, self._enter, None, start, end - 1)
        # The hook deletes itself, which must not free the native wrapper that it is running in.
        self._wrappers = [*getattr(cpu, "_callbacks", {}).values()]

    def _enter(self, cpu: Any, address: int, _: int, entry: Any, __: object) -> bool:
        entry.paddr, entry.perms = address & -_TLB_PAGE, self._access
        self._misses += 1
        if self._misses == _MISSES_TIMED:
            before, self._since, self._misses = self._since, time.process_time_ns(), 0
            if self._since - before < _MISSES_TIMED * _LEAST_NANOSECONDS_BETWEEN_MISSES:
                cpu.hook_del(self._hook)
        return True


class _Process:
    def __init__(self, executable: bytes, streams: tuple[int, int, int]) -> None:
        try:
            import unicorn  # Slow to import, and needed by nothing else.
            from unicorn import mips_const
        except ImportError as error:
            raise Unavailable(
                f"running a program needs the Unicorn emulator, which cannot be loaded ({error})"
            ) from error

        self._unicorn: Any = unicorn
        self._registers: Any = mips_const
        self._cpu = self._unicorn.Uc(unicorn.UC_ARCH_MIPS, unicorn.UC_MODE_MIPS32)
        self._cpu.ctl_set_tcg_buffer_size(_TRANSLATION_BYTES)
        # Without a virtual TLB, and with executable data, every store is ten times as slow.
        self._cpu.ctl_set_tlb_mode(unicorn.UC_TLB_VIRTUAL)
        self._files = Files(streams)
        self.opened: set[str] = set()
        # Unicorn returns without complaint from a jump to address 0.
        self._outcome = Outcome(ERROR_STATUS, _BAD_ADDRESS)
        self._started = time.process_time_ns()
        try:
            self._entry = self._load(executable)
        except self._unicorn.UcError as error:
            raise MemoryError if error.errno == unicorn.UC_ERR_NOMEM else error from None
        files, path = self._files, self._path
        self._services: dict[int, Callable[[int, int, int], int | None]] = {
            LinuxCall.EXIT: self._exit,
            LinuxCall.READ: self._read,
            LinuxCall.WRITE: self._write,
            LinuxCall.OPEN: self._open,
            LinuxCall.CLOSE: lambda file, _, __: files.close(file),
            LinuxCall.UNLINK: lambda name, _, __: files.unlink(path(name)),
            LinuxCall.SEEK: files.seek,
            LinuxCall.ACCESS: lambda name, wanted, _: files.test_access(path(name), wanted),
            LinuxCall.STATUS: self._tell_status,
            LinuxCall.BREAK: self._move_break,
            LinuxCall.LIMIT: self._tell_stack_size,
            LinuxCall.TRUNCATE: lambda file, size, _: files.truncate(file, size),
            LinuxCall.CLOCK: self._read_clock,
            LinuxCall.SLEEP: self._sleep,
            LinuxCall.PROCESS: lambda *_: os.getpid(),
            LinuxCall.RENAME: lambda old, new, _: files.rename(path(old), path(new)),
            LinuxCall.FOLDER: self._tell_folder,
        }

    def _load(self, executable: bytes) -> int:
        unicorn = self._unicorn
        header = elf.FILE_HEADER.unpack_from(executable)
        entry, table, count = header[4], header[5], header[10]
        for number in range(count):
            segment = elf.SEGMENT_HEADER.unpack_from(
                executable, table + number * elf.SEGMENT_HEADER.size
            )
            _, offset, address, _, file_size, memory_size, flags, _ = segment
            access = unicorn.UC_PROT_WRITE if flags & elf.WRITE else unicorn.UC_PROT_EXEC
            self._data_start = address  # The last segment is the data.
            self._break = self._mapped = address + align(memory_size, elf.PAGE)
            self._cpu.mem_map(address, self._break - address, unicorn.UC_PROT_READ | access)
            self._cpu.mem_write(address, executable[offset : offset + file_size])
        # Very large variables leave less room, which the stack and the heap then share.
        room = (_STACK_TOP - self._break) // 2 & -elf.PAGE
        self._stack_bytes = min(_MOST_STACK_BYTES, room)
        self._stack_limit = _STACK_TOP - self._stack_bytes
        self._heap_start = self._break
        self._heap_limit = self._break + min(_MOST_HEAP_BYTES, room - _GUARD_BYTES)
        self._map_data(self._stack_limit, self._stack_bytes)
        return int(entry)

    def pass_on(self, arguments: Sequence[str], environment: Mapping[str, str]) -> None:
        """Begin the stack as Linux does: a count, then two lists of addresses that end in 0."""
        variables = [f"{name}={value}" for name, value in environment.items()]
        free = _STACK_TOP - elf.PAGE
        words = [len(arguments)]
        for texts in (arguments, variables):
            for text in texts:
                string = os.fsencode(text) + b"\0"
                free -= len(string)
                self._cpu.mem_write(free, string)
                words.append(free)
            words.append(0)
        table = struct.pack(f"<{len(words)}I", *words)
        # A fixed place in its page keeps a program's speed apart from the environment's size.
        stack = (free - len(table)) & -elf.PAGE
        self._cpu.mem_write(stack, table)
        self._cpu.reg_write(self._registers.UC_MIPS_REG_SP, stack)

    def _map_data(self, address: int, size: int) -> None:
        self._cpu.mem_map(address, size, self._unicorn.UC_PROT_READ | self._unicorn.UC_PROT_WRITE)

    def run(self) -> Outcome:
        self._cpu.hook_add(self._unicorn.UC_HOOK_INTR, self._interrupt)
        _Pages(self._cpu, self._stack_limit, _STACK_TOP)
        _Pages(self._cpu, self._data_start, self._heap_limit)
        try:
            self._cpu.emu_start(self._entry, 0)
        except self._unicorn.UcError:
            stack = self._cpu.reg_read(self._registers.UC_MIPS_REG_SP)
            overflowed = stack < self._stack_limit
            self._outcome = Outcome(
                ERROR_STATUS, "the stack is exhausted" if overflowed else _BAD_ADDRESS
            )
        finally:
            self._files.close_all()
        return self._outcome

    def bytes_at(self, addresses: range) -> bytes:
        return bytes(self._cpu.mem_read(addresses.start, len(addresses))) if addresses else b""

    def _interrupt(self, cpu: Any, number: int, _: object) -> None:
        names = self._registers
        if number != _SYSCALL_INTERRUPT:
            self._stop(Outcome(ERROR_STATUS, _INTERRUPTS.get(number, _BAD_ADDRESS)))
            return
        wanted = (
            names.UC_MIPS_REG_V0,
            names.UC_MIPS_REG_A0,
            names.UC_MIPS_REG_A1,
            names.UC_MIPS_REG_A2,
        )
        call, *args = cpu.reg_read_batch(wanted)
        if call not in self._services:
            self._stop(Outcome(ERROR_STATUS, f"system call {call} is not served"))
            return
        try:
            result, failed = self._services[call](*args) or 0, 0
        except _Exit as ending:
            self._stop(Outcome(ending.status))
            return
        except OSError as error:
            result, failed = host.mips_error(error), 1
        cpu.reg_write_batch([(names.UC_MIPS_REG_V0, result), (names.UC_MIPS_REG_A3, failed)])

    def _stop(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self._cpu.emu_stop()

    def _path(self, address: int) -> str:
        text = bytearray()
        while (byte := self._cpu.mem_read(address + len(text), 1)) != b"\0":
            text += byte
        try:
            return os.fsdecode(bytes(text))
        except UnicodeError:
            raise OSError(errno.EILSEQ, "Windows has only Unicode names") from None

    def _exit(self, status: int, *_: int) -> int:
        raise _Exit(status & 0xFF)

    def _open(self, name: int, flags: int, mode: int) -> int:
        path = self._path(name)
        file = self._files.open(path, flags, mode)
        self.opened.add(path)
        return file

    def _read(self, file: int, address: int, count: int) -> int:
        data = self._files.read(file, count)
        self._cpu.mem_write(address, data)
        return len(data)

    def _write(self, file: int, address: int, count: int) -> int:
        try:
            return self._files.write(file, self._cpu.mem_read(address, count))
        except OSError as error:
            if host.is_closed_pipe(error):
                raise _Exit(host.CLOSED_PIPE_STATUS) from None
            raise

    def _move_break(self, wanted: int, *_: int) -> int:
        if self._break < wanted <= self._heap_limit:
            if wanted > self._mapped:
                # Unicorn is slow with many regions, so each new one doubles the heap.
                used = self._mapped - self._heap_start
                end = min(
                    align(max(wanted, self._mapped + used), _HEAP_STEP),
                    align(self._heap_limit, elf.PAGE),
                )
                self._map_data(self._mapped, end - self._mapped)
                self._mapped = end
            self._break = wanted
        return int(self._break)

    def _tell_stack_size(self, _: int, address: int, __: int) -> int:
        self._cpu.mem_write(address, struct.pack("<2i", self._stack_bytes, self._stack_bytes))
        return 0

    def _tell_status(self, name: int, address: int, _: int) -> int:
        """The library reads only the mode, whose bits are the same on every host."""
        mode = self._files.mode(self._path(name))
        self._cpu.mem_write(address + LinuxStatus.MODE_AT, struct.pack("<I", mode))
        return 0

    def _tell_folder(self, address: int, room: int, _: int) -> int:
        name = os.getcwdb() + b"\0"
        if len(name) > room:
            raise OSError(errno.ERANGE, "too long")
        self._cpu.mem_write(address, name)
        return len(name)

    def _read_clock(self, clock: int, address: int, _: int) -> int:
        if clock == Clock.CALENDAR:
            now = time.time_ns()
        elif clock == Clock.STEADY:
            now = time.monotonic_ns()
        else:
            now = time.process_time_ns() - self._started
        self._cpu.mem_write(address, struct.pack("<2I", *divmod(now, _NANOSECONDS)))
        return 0

    def _sleep(self, address: int, *_: int) -> int:
        seconds, nanoseconds = struct.unpack("<2i", self._cpu.mem_read(address, 8))
        time.sleep(max(0, seconds + nanoseconds / _NANOSECONDS))
        return 0
