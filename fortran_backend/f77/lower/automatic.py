"""Arrays and strings whose sizes are fixed on entry. The local ones last until the unit returns.

The result of a function may be one. Then the caller passes no string, but the place for a string's
address and length, and it releases the function's storage when it has used the value.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from fortran_backend.f77.lower import data
from fortran_backend.f77.symbols import Symbol
from fortran_backend.ir import ops
from fortran_backend.ir.types import I32, VOID
from fortran_backend.ir.values import ZERO, Value

if TYPE_CHECKING:
    from fortran_backend.f77.lower.expressions import Lowering

_WORD = 4


def fix_sizes(unit: Lowering) -> None:
    """The dummies have their addresses. A size may use the sizes that come before it."""
    b = unit.b
    header = b.position
    for symbol in unit.scope.sized_on_entry:
        b.position = symbol.at.position
        if symbol.length:
            unit.lengths[symbol] = data.at_least_zero(b, unit.on_entry(symbol.length))
        axes = unit.shape(symbol)
        if symbol.is_automatic:
            counts = [unit.extent(lower, upper) for lower, upper, _ in axes if upper]
            size = unit.length(symbol)
            unit.addresses[symbol] = unit.scratch.take(size, *counts, what=symbol.name)
    b.position = header


def give_result(unit: Lowering, result: Symbol, place: Value) -> None:
    """For when the sizes have been fixed."""
    unit.b.store(place, unit.addresses[result])
    unit.b.store(unit.b.offset(place, _WORD), unit.lengths[result])
    unit.scratch.leave_to_caller()


def call_for_result(unit: Lowering, function: Value, arguments: list[Value]) -> data.Text:
    b = unit.b
    place = b.temporary(2 * _WORD, _WORD)
    b.emit(ops.CALL, VOID, [function, place, ZERO, *arguments])
    unit.scratch.adopt()
    return data.Text(b.load(I32, place), b.load(I32, b.offset(place, _WORD)))
