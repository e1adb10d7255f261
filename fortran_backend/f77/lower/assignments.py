"""Assignment to a scalar or an element, which may use only the first part of a string."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fortran_backend.f77.expressions import Binary, Expression, Variable
from fortran_backend.f77.lower import data
from fortran_backend.f77.lower.data import Text
from fortran_backend.ir.values import Value

if TYPE_CHECKING:
    from fortran_backend.f77.lower.expressions import Lowering


def assign_scalar(unit: Lowering, target: Variable, value: Expression) -> None:
    if not (unit.facts.are_wanted and value.type.is_character):
        unit.assign(target, unit.value(value))
        return
    place = unit.text_place(target)
    source = _cut_text(unit, value, place.length)
    unit.facts.writes(target, place.address, place.length)
    data.assign_text(unit.b, place, source)


def concatenated_operands(string: Expression) -> list[Expression]:
    operands = []
    while isinstance(string, Binary):
        operands.append(string.right)
        string = string.left
    return [string, *reversed(operands)]


def _cut_text(unit: Lowering, string: Expression, room: Value) -> Text:
    """Only as much of it need be set as there is room for (section 10.4 of the standard)."""
    b, parts = unit.b, []
    for operand in concatenated_operands(string):
        if isinstance(operand, Variable):
            part = unit.text_place(operand)
            used = b.select(b.compare("<", room, part.length), room, part.length)
            unit.facts.reads(operand, part.address, used)
        else:
            part = unit.text(operand)
        parts.append(part)
        room = data.at_least_zero(b, b.subtract(room, part.length))
    return unit.joined(parts) if len(parts) > 1 else parts[0]
