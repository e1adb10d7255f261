"""Arrays whose scalar parts have been evaluated, so that any element can be asked for."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

from cards.trees import node
from fortran_backend.f77 import types
from fortran_backend.f77.expressions import Expression
from fortran_backend.f77.lower import data
from fortran_backend.f77.lower.data import Datum, Text
from fortran_backend.f77.tokens import Token
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.values import ONE, ZERO, Int, Value

if TYPE_CHECKING:
    from fortran_backend.f77.lower.expressions import Lowering

_LARGEST_ON_STACK = 1024
_ALIGNMENT = 8

Position = list[Value]
"""An index from 0 along each axis."""


@node
class Computed(Expression):
    """A value that has been worked out, in the place of its expression."""

    datum: Datum


class View(NamedTuple):
    extents: list[Value]
    """None is negative. A scalar has none."""
    size: Value
    """Of an element, in bytes."""
    element: Callable[[Position], Expression]


def computed_integer(at: Token, value: Value) -> Computed:
    return Computed(at, value, type=types.INTEGER)


@contextmanager
def positions(b: ProgramBuilder, extents: list[Value]) -> Iterator[Position]:
    """What is built inside runs for each element, in order: the first axis is the inner loop."""
    with ExitStack() as loops:
        position: Position = []
        for extent in reversed(extents):
            position.insert(0, loops.enter_context(b.repeat(extent)))
        yield position


@contextmanager
def selected(unit: Lowering, extents: list[Value], mask: View | None) -> Iterator[Position]:
    """As `positions`, but only where the mask is true. Each turn has a lifetime for scratch."""
    b = unit.b
    with positions(b, extents) as position:
        is_selected = b.when(unit.scalar(mask.element(position))) if mask else nullcontext()
        with is_selected, unit.scratch.lifetime():
            yield position


def element_count(b: ProgramBuilder, extents: list[Value]) -> Value:
    return reduce(b.multiply, extents) if extents else ONE


def conform(unit: Lowering, extents: list[Value], others: list[Value]) -> None:
    for extent, other in zip(extents, others, strict=True) if unit.is_checked else ():
        if extent is not other:
            unit.b.check(unit.b.compare("==", extent, other), "the shapes of these arrays differ")


def new_storage(unit: Lowering, size: Value, extents: list[Value]) -> Value:
    """It lasts for the statement, or for the call or the reduction that needs it."""
    total = 1
    for factor in (size, *extents):
        total *= factor.value if isinstance(factor, Int) else _LARGEST_ON_STACK + 1
    if total <= _LARGEST_ON_STACK:
        return unit.b.temporary(max(total, 1), _ALIGNMENT)
    return unit.scratch.take(size, *extents, what="a temporary array")


class Buffer(NamedTuple):
    """A temporary array."""

    unit: Lowering
    of: Expression
    """Gives it its type and its place in the source."""
    address: Value
    size: Value
    extents: list[Value]

    @staticmethod
    def new(unit: Lowering, of: Expression, size: Value, extents: list[Value]) -> Buffer:
        return Buffer(unit, of, new_storage(unit, size, extents), size, extents)

    @staticmethod
    def copy(unit: Lowering, of: Expression, view: View, mask: View | None = None) -> Buffer:
        buffer = Buffer.new(unit, of, view.size, view.extents)
        with selected(unit, view.extents, mask) as position:
            buffer.store(position, unit.value(view.element(position)))
        return buffer

    @property
    def view(self) -> View:
        return View(self.extents, self.size, self._element)

    def store(self, position: Position, value: Datum) -> None:
        b, address = self.unit.b, self.address_of(position)
        if isinstance(value, Text):
            data.assign_text(b, Text(address, self.size), value)
        else:
            data.store(b, address, value, self.of.type)

    def _element(self, position: Position) -> Expression:
        address, type_ = self.address_of(position), self.of.type
        if type_.is_character:
            return Computed(self.of.at, Text(address, self.size, type_.size), type=type_)
        return Computed(self.of.at, data.load(self.unit.b, address, type_), type=type_)

    def address_of(self, position: Position) -> Value:
        b = self.unit.b
        number: Value = ZERO
        for index, extent in reversed(list(zip(position, self.extents, strict=True))):
            number = index if number is ZERO else b.add(b.multiply(number, extent), index)
        return b.offset(self.address, b.multiply(number, self.size))
