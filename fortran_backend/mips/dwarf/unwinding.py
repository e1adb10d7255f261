"""Call-frame information: how to find a caller's registers, from any instruction.

The return address is an ordinary value to the allocator, so it may be in any register or cell,
and code that cannot return does not keep it at all. Then it is still known if the routine is called
from only one place. Otherwise it is said to be lost, and a backtrace ends there.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.dwarf.encoding import Label
from fortran_backend.mips.dwarf.tracking import Cell, Given, Holder, Tracker, Words, holders, named
from fortran_backend.mips.machine import Routine


class FrameSize(NamedTuple):
    size: int


class Kept(NamedTuple):
    """Where the caller's value of a register now is, or what it is; None if it is lost."""

    register: int
    where: Holder | Label | None


Change = FrameSize | Kept


def expected_back(routine: Routine) -> list[int]:
    """The integer registers that a caller may rely on."""
    relied_on = registers.CALLEE_SAVED | ~routine.clobbers | 1 << registers.RA
    return [each for each in registers.INTEGER_ORDER if relied_on >> each & 1]


def only_return_addresses(program: Iterable[Words]) -> dict[str, Label]:
    """For each routine that one call names, and nothing else."""
    uses: dict[str, list[Label | None]] = {}
    for words in program:
        for number, inst in enumerate(words.code):
            after = words.address(number + 2) if inst.opcode is opcodes.JAL else None
            uses.setdefault(named(inst), []).append(after)
    return {name: first for name, (first, *others) in uses.items() if first and not others}


def frame_changes(
    words: Words, tracker: Tracker, return_address: Label | None
) -> Iterator[tuple[int, Change]]:
    """Each with the number of the first instruction for which it holds."""
    size = 0
    kept: dict[int, Holder | Label | None] = {each: each for each in expected_back(words.routine)}
    given = {register: Given(register) for register in kept}
    previous = None
    for number, state in sorted(tracker.before.items()):
        if state is previous:
            continue
        previous = state
        stack = state.get(registers.SP)
        if isinstance(stack, Cell) and -stack.offset != size:
            size = -stack.offset
            yield number, FrameSize(size)
        held = holders(state)
        for register, before in kept.items():
            where: Holder | Label | None = held.get(given[register])
            if not isinstance(where, Cell) and state.get(register) == given[register]:
                where = register
            elif where is None and register == registers.RA:
                where = return_address
            if where != before or (number == 0 and register == registers.RA):
                kept[register] = where
                yield number, Kept(register, where)
