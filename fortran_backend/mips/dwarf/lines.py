"""Which line of the source each instruction belongs to."""

from collections.abc import Iterator
from typing import NamedTuple

from cards.source import Position
from fortran_backend.mips import opcodes
from fortran_backend.mips.dwarf.tracking import Words, named
from fortran_backend.runtime.endings import FAULT_ROUTINE, FAULT_WITH_CHAIN


class Line(NamedTuple):
    file: int
    """From 1."""
    number: int


class Files:
    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}

    def line(self, at: Position) -> Line:
        return Line(self.numbers.setdefault(at.source.name, len(self.numbers) + 1), at.line)


def line_changes(words: Words, files: Files) -> Iterator[tuple[int, Line]]:
    """Each with the number of its first instruction.

    A delay slot counts with its transfer: no debugger stops in one, and it is where a caller's
    line is looked up. Code with no position of its own has that of a branch that leads to it.
    """
    inherited: dict[int, Position | None] = {}
    current = None
    is_slot = False
    for number, inst in enumerate(words.code):
        at = inst.position or inherited.get(number)
        if at and not is_slot and files.line(at) != current:
            current = files.line(at)
            yield number, current
        is_slot = inst.opcode.transfers
        for target in words.targets(inst) if is_slot else ():
            inherited.setdefault(target, at)


def failed_checks(words: Words) -> Iterator[range]:
    """The pieces of code that report a failed check."""
    starts = set(words.labels.values())
    start = 0
    for number, inst in enumerate(words.code):
        if number in starts:
            start = number
        if inst.opcode is opcodes.J and named(inst) in (FAULT_ROUTINE, FAULT_WITH_CHAIN):
            yield range(start, number + 2)
