"""Keeping a program's pages in Unicorn's TLB, since its misses are slow.

Left alone, Unicorn enters a page for only the kind of access at hand, so a load and a store to it
evict each other. And its TLB keeps to 256 pages, so a larger array misses all the time. Either
makes a program several times as slow.
"""

import struct
from typing import Any

from unicorn import mips_const, unicorn_const

from fortran_backend.ir.types import I32
from fortran_backend.mips import elf, opcodes
from fortran_backend.mips.encoder import encode
from fortran_backend.mips.machine import Inst
from fortran_backend.mips.registers import A0, A1, ZERO

_READ, _WRITE = unicorn_const.UC_PROT_READ, unicorn_const.UC_PROT_WRITE
_EXECUTE = unicorn_const.UC_PROT_EXEC
_FEWEST_ENTRIES = 64
"""Unicorn may shrink the TLB to this when memory is mapped."""
_FIRST_REPEATS = 1024
_MOST_ENTRIES = 2**31 // elf.PAGE
"""One for every page that a program can have."""
_GROWTH = 4


class Tlb:
    """It grows once it has had to enter pages again as many times as it has entries.

    It is not simply made large, since Unicorn looks at every entry for each block it translates.
    """

    def __init__(self, cpu: Any, spare: int) -> None:
        """Two pages at `spare` are for this alone."""
        self._cpu = cpu
        self._code, self._scratch = spare, spare + elf.PAGE
        self._code_end = 0
        self._entries = self._repeats_left = _FIRST_REPEATS
        self._was_entered = bytearray(_MOST_ENTRIES)

    def serve(self, start: int, end: int) -> None:
        """Have each page of this range entered for both reading and writing."""
        self._cpu.hook_add(unicorn_const.UC_HOOK_TLB_FILL, self._enter, None, start, end - 1)

    def _enter(self, _: Any, address: int, __: int, entry: Any, ___: object) -> bool:
        page = address // elf.PAGE
        entry.paddr, entry.perms = page * elf.PAGE, _READ | _WRITE
        if not self._was_entered[page]:
            self._was_entered[page] = True
            return True
        self._repeats_left -= 1
        return not self.has_stopped_program

    @property
    def has_stopped_program(self) -> bool:
        """If so, it can go on from its program counter after `grow`.

        A refused miss stops it before the load or store has any effect, as on a real processor.
        The target `EMULATOR` and `adapt.py` keep those out of delay slots, so no branch has begun.
        """
        return self._repeats_left < 0

    def grow(self) -> None:
        """Unicorn has no setting for this, but a flush doubles a TLB that is over 70% full."""
        self._entries = self._repeats_left = min(_GROWTH * self._entries, _MOST_ENTRIES)
        self._was_entered = bytearray(_MOST_ENTRIES)
        if not self._code_end:
            self._load_code()
        cpu, turns, page = self._cpu, mips_const.UC_MIPS_REG_A0, mips_const.UC_MIPS_REG_A1
        saved = [(register, cpu.reg_read(register)) for register in (turns, page)]
        size = _FEWEST_ENTRIES
        while size < self._entries:
            misses = size * 3 // 4
            cpu.reg_write_batch([(turns, misses // 2), (page, self._scratch)])
            cpu.emu_start(self._code, self._code_end)
            cpu.ctl(unicorn_const.UC_CTL_TLB_FLUSH, unicorn_const.UC_CTL_IO_WRITE)
            size *= 2
        cpu.reg_write_batch(saved)

    def _load_code(self) -> None:
        """A loop whose load and store evict each other. Each miss counts as an entry filled."""
        loop = [
            Inst(opcodes.LOAD[I32], ZERO, [A1]),
            Inst(opcodes.STORE[I32], sources=[A1, ZERO]),
            Inst(opcodes.ADDIU, A0, [A0], -1),
            Inst(opcodes.BGTZ, sources=[A0], value=self._code),
            Inst(opcodes.NOP),
        ]
        words = [encode(inst, self._code + 4 * place, {}) for place, inst in enumerate(loop)]
        self._cpu.mem_map(self._code, elf.PAGE, _READ | _EXECUTE)
        self._cpu.mem_map(self._scratch, elf.PAGE, _READ | _WRITE)
        self._cpu.mem_write(self._code, struct.pack(f"<{len(words)}I", *words))
        self._code_end = self._code + 4 * len(words)
