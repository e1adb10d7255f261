"""What a front end says of the arithmetic that the user wrote, for `--check-all` to check.

An `add` may as well step an address, count a loop's turns, or be half of an INTEGER*8. So a front
end notes the program's own operations beside the code, which is the same with or without them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from cards.source import Position
from fortran_backend.ir.values import Instruction, Value

if TYPE_CHECKING:
    from fortran_backend.ir.program import Block

Parts = tuple[Value, ...]
"""A number: one value, the two parts of a complex, or the low and high words of an integer."""
Point: TypeAlias = "Instruction | Block"
"""Just after an instruction, or at the start of a block."""

NEGATE = "negate"
CONVERT = "convert"
"""To another type. A real that becomes an integer is truncated."""


class Operation(NamedTuple):
    name: str
    """An operator such as `**`, one of the names above, or an intrinsic function's."""
    operands: list[Parts]
    result: Parts
    """An integer of less than a word has not yet been cut to its width."""
    bits: int
    """The width of an integer result."""
    start: Point
    """Where the operands are ready."""
    end: Point
    position: Position | None
    assigned: str
    """The variable that the statement assigns to, if it does."""


def parts_of(number: Value | Parts) -> Parts:
    return (number,) if isinstance(number, Value) else tuple(number)
