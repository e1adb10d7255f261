"""Making finished `linux` code safe for Unicorn, as if it were compiled for the target `EMULATOR`.

No address may change, since the tables and registers that hold addresses are not known. So two
words at a time give way to a jump to a detour, which is added after the code:

    beq  a, b, L            j    D              D:  beq  a, b, T
    lw   x, 0(p)            nop                     nop
 N:                      N:                         lw   x, 0(p)
                                                    j    N
                                                    nop
                                                T:  lw   x, 0(p)
                                                    j    L
                                                    nop

That is safe if nothing jumps to the second word. Our code never has a label on a delay slot.
"""

from collections.abc import Iterable, Sequence

from fortran_backend.mips import opcodes
from fortran_backend.mips.opcodes import Opcode
from fortran_backend.mips.target import EMULATOR

_NOP = opcodes.NOP.bits
_MAJOR, _RS, _RT, _FUNCTION = 0x3F << 26, 31 << 21, 31 << 16, 0x3F
_HALF, _JUMP_FIELD = 0xFFFF, 0x3FFFFFF
_MOST_UNBROKEN = 400
"""Unicorn copes with this many instructions in one piece."""


class Unadaptable(Exception):
    """The code has a long stretch in which every instruction may be jumped to."""


def _telling_bits(opcode: Opcode) -> int:
    """The bits that tell a transfer, load or store from every other instruction of ours."""
    if opcode in (opcodes.BC1F, opcodes.BC1T):
        return _MAJOR | _RS | _RT
    if opcode in (opcodes.BLTZ, opcodes.BGEZ):
        return _MAJOR | _RT
    return _MAJOR if opcode.form.immediate else _MAJOR | _FUNCTION


def _decode(words: Sequence[int]) -> list[Opcode]:
    """An instruction that is no transfer, load or store is given as a `nop`."""
    known = [
        (_telling_bits(each), each)
        for each in opcodes.BY_NAME.values()
        if each.transfers or each.is_load or each.is_store
    ]
    kinds = [word & (_MAJOR | _RS | _RT | _FUNCTION) for word in words]
    decoded = {
        kind: next((each for bits, each in known if kind & bits == each.bits), opcodes.NOP)
        for kind in set(kinds)
    }
    return [decoded[kind] for kind in kinds]


def adapt_to_emulator(words: Sequence[int], start: int, named: Iterable[int]) -> list[int]:
    """`start` is the code's address. `named` has every address that a register may jump to."""
    code = _Code(words, start)
    code.empty_the_slots()
    code.break_long_runs(named)
    return code.words


class _Code:
    def __init__(self, words: Sequence[int], start: int) -> None:
        self.words = list(words)
        self._start = start
        self._opcodes = _decode(words)
        self._destinations = {
            index: self._destination(index)
            for index, opcode in enumerate(self._opcodes)
            if opcode.transfers and opcode.form.immediate
        }

    def _address(self, index: int) -> int:
        return self._start + 4 * index

    def _destination(self, index: int) -> int:
        word = self.words[index]
        if self._opcodes[index].form.immediate == "jump":
            return 4 * (word & _JUMP_FIELD)
        distance = (word & _HALF) - 2 * (word & 0x8000)
        return self._address(index + 1 + distance)

    def _divert(self, index: int, detour: list[int], by: Opcode = opcodes.J) -> None:
        self.words[index : index + 2] = _jump(self._address(len(self.words)), by)
        self.words += detour

    def empty_the_slots(self) -> None:
        for index, slot in enumerate(self._opcodes[1:]):
            if self._opcodes[index].transfers and (slot.is_load or slot.is_store):
                self._empty_slot(index)

    def _empty_slot(self, index: int) -> None:
        opcode = self._opcodes[index]
        transfer, access = self.words[index : index + 2]
        if opcode.form.immediate == "branch":
            # The branch still decides first, since the access may change what it tests.
            not_taken = [access, *_jump(self._address(index + 2))]
            taken = [access, *_jump(self._destinations[index])]
            branch = transfer & ~_HALF | 1 + len(not_taken)
            self._divert(index, [branch, _NOP, *not_taken, *taken])
            return
        if opcode.form.immediate == "jump":
            onward = _jump(self._destinations[index])
        else:
            # This slot was filled from before the jump, so it leaves the jump's register alone.
            onward = [opcodes.JR.bits | transfer & _RS, _NOP]
        # A call is made from where it was, so that it returns there.
        is_call = opcode in (opcodes.JAL, opcodes.JALR)
        self._divert(index, [access, *onward], opcodes.JAL if is_call else opcodes.J)

    def break_long_runs(self, named: Iterable[int]) -> None:
        assert EMULATOR.longest_run
        entries = {*named, *self._destinations.values()}
        run = 0
        """How many instructions, up to this one, are neither a transfer nor in a slot."""
        for index, opcode in enumerate(self._opcodes):
            is_slot = index > 0 and self._opcodes[index - 1].transfers
            run = 0 if opcode.transfers or is_slot else run + 1
            if run >= EMULATOR.longest_run and self._address(index) not in entries:
                pair = self.words[index - 1 : index + 1]
                self._divert(index - 1, [*pair, *_jump(self._address(index + 1))])
                run = 0
            elif run > _MOST_UNBROKEN:
                raise Unadaptable


def _jump(address: int, opcode: Opcode = opcodes.J) -> list[int]:
    return [opcode.bits | address >> 2 & _JUMP_FIELD, _NOP]
