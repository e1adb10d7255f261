"""Running one of our ELF files in this process, on Unicorn.

The program must be compiled for the target `EMULATOR`.
"""

import ctypes
import mmap
import os
import struct
from typing import Any

from fortran_backend.hosting.runs import (
    BAD_ADDRESS,
    MOST_HEAP_BYTES,
    MOST_STACK_BYTES,
    STACK_EXHAUSTED,
    Invocation,
    Outcome,
    Unavailable,
)
from fortran_backend.hosting.services import Exit, Services
from fortran_backend.ir.types import align
from fortran_backend.mips import elf
from fortran_backend.mips.loading import extent_of
from fortran_backend.runtime.interface import ERROR_STATUS, Held, LinuxCall

_STACK_TOP = 0x7FFF0000
_TRANSLATION_BYTES = 256 << 20
"""Unicorn's own choice, 1 GiB, takes too much of a limited address space."""
_HEAP_STEP = 1 << 20
_GUARD_BYTES = 1 << 20
"""Left unmapped between the heap and the stack."""
_HELD_AT = elf.TEXT_BASE - 2 * Held.SIZE
"""With nothing mapped on either side."""
_TLB_SPARE_AT = _HELD_AT - Held.SIZE
_SYSCALL_INTERRUPT = 17
_INTERRUPTS = {12: "misaligned memory reference", 13: "misaligned memory reference"}
_WITHOUT_UNICORN = (
    'pip install "unicorn>=2.1.4,<2.2" adds it, which may need CMake and a C compiler',
    "or leave out --run, and run the assembly in SPIM or MARS",
)


def run(executable: bytes, invocation: Invocation) -> Outcome:
    process = _Process(executable, invocation.streams)
    process.pass_on(invocation)
    outcome = process.run()
    if not invocation.wanted:
        return outcome
    wanted = extent_of(executable, invocation.wanted)
    return outcome._replace(memory=process.read(wanted.start, len(wanted)))


class _SharedMemory:
    """A part of the program's memory that is ours, so any thread may use it at any time."""

    def __init__(self, cpu: Any, start: int, size: int) -> None:
        from unicorn import UC_PROT_READ, UC_PROT_WRITE

        self._start = start
        self._bytes = mmap.mmap(-1, size)
        pointer = ctypes.addressof(ctypes.c_char.from_buffer(self._bytes))
        cpu.mem_map_ptr(start, size, UC_PROT_READ | UC_PROT_WRITE, pointer)

    def read(self, address: int, count: int) -> bytes:
        at = address - self._start
        return self._bytes[at : at + count]

    def write(self, address: int, data: bytes) -> None:
        at = address - self._start
        self._bytes[at : at + len(data)] = data


class _Process:
    def __init__(self, executable: bytes, streams: tuple[int, int, int]) -> None:
        try:
            import unicorn  # Slow to import, and needed by nothing else.
            from unicorn import mips_const
        except ImportError as error:
            raise Unavailable("the Unicorn emulator", error, _WITHOUT_UNICORN) from error

        self._unicorn: Any = unicorn
        self._registers: Any = mips_const
        self._cpu = self._unicorn.Uc(unicorn.UC_ARCH_MIPS, unicorn.UC_MODE_MIPS32)
        self._cpu.ctl_set_tcg_buffer_size(_TRANSLATION_BYTES)
        # Without a virtual TLB, and with executable data, every store is ten times as slow.
        self._cpu.ctl_set_tlb_mode(unicorn.UC_TLB_VIRTUAL)
        # Unicorn returns without complaint from a jump to address 0.
        self._outcome = Outcome(ERROR_STATUS, BAD_ADDRESS)
        try:
            self._entry = self._load(executable)
            shared = _SharedMemory(self._cpu, _HELD_AT, Held.SIZE)
        except self._unicorn.UcError as error:
            raise MemoryError if error.errno == unicorn.UC_ERR_NOMEM else error from None
        self._services = Services(self, streams)
        self._services.offer_buffer(shared, _HELD_AT)
        self._services.by_number[LinuxCall.BREAK] = self._move_break
        self._services.by_number[LinuxCall.LIMIT] = self._tell_stack_size

    def read(self, address: int, count: int) -> bytes:
        return bytes(self._cpu.mem_read(address, count))

    def write(self, address: int, data: bytes) -> None:
        self._cpu.mem_write(address, data)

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
        self._stack_bytes = min(MOST_STACK_BYTES, room)
        self._stack_limit = _STACK_TOP - self._stack_bytes
        self._heap_start = self._break
        self._heap_limit = self._break + min(MOST_HEAP_BYTES, room - _GUARD_BYTES)
        self._map_data(self._stack_limit, self._stack_bytes)
        return int(entry)

    def pass_on(self, invocation: Invocation) -> None:
        """Begin the stack as Linux does: a count, then two lists of addresses that end in 0."""
        arguments, variables = invocation.arguments, invocation.variables()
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
        try:
            self._execute()
        except self._unicorn.UcError:
            stack = self._cpu.reg_read(self._registers.UC_MIPS_REG_SP)
            overflowed = stack < self._stack_limit
            self._outcome = Outcome(ERROR_STATUS, STACK_EXHAUSTED if overflowed else BAD_ADDRESS)
        finally:
            self._services.close()
        return self._services.concluded(self._outcome)

    def _execute(self) -> None:
        from fortran_backend.mips.tlb import Tlb  # It imports Unicorn.

        tlb = Tlb(self._cpu, _TLB_SPARE_AT)
        tlb.serve(self._data_start, _STACK_TOP)
        tlb.serve(_HELD_AT, _HELD_AT + Held.SIZE)
        start = self._entry
        while True:
            try:
                self._cpu.emu_start(start, 0)
                return
            except self._unicorn.UcError:
                if not tlb.has_stopped_program:
                    raise
            start = self._cpu.reg_read(self._registers.UC_MIPS_REG_PC)
            tlb.grow()

    def _interrupt(self, cpu: Any, number: int, _: object) -> None:
        names = self._registers
        if number != _SYSCALL_INTERRUPT:
            self._stop(Outcome(ERROR_STATUS, _INTERRUPTS.get(number, BAD_ADDRESS)))
            return
        wanted = (
            names.UC_MIPS_REG_V0,
            names.UC_MIPS_REG_A0,
            names.UC_MIPS_REG_A1,
            names.UC_MIPS_REG_A2,
        )
        call, *args = cpu.reg_read_batch(wanted)
        if call not in self._services.by_number:
            self._stop(Outcome(ERROR_STATUS, f"system call {call} is not served"))
            return
        try:
            result = self._services.call(call, *args)
        except Exit as ending:
            self._stop(Outcome(ending.status))
            return
        # Linux gives a positive error number, and flags it in $a3.
        cpu.reg_write_batch(
            [(names.UC_MIPS_REG_V0, abs(result)), (names.UC_MIPS_REG_A3, int(result < 0))]
        )

    def _stop(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self._cpu.emu_stop()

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
