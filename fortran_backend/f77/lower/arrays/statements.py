"""Arrays in assignments, in I/O lists and as actual arguments."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from fortran_backend.f77.arrays import ArrayOperation, Section
from fortran_backend.f77.expressions import Expression, IntrinsicCall, ProcedureCall, Variable
from fortran_backend.f77.lower.arrays.expressions import section_view, view_of
from fortran_backend.f77.lower.arrays.overlap import (
    may_change_own_subscripts,
    may_read_what_it_stored,
)
from fortran_backend.f77.lower.arrays.views import (
    Buffer,
    Computed,
    Position,
    View,
    conform,
    element_count,
    positions,
    selected,
)
from fortran_backend.f77.lower.assignments import assign_scalar
from fortran_backend.f77.lower.data import Text
from fortran_backend.f77.symbols import Role
from fortran_backend.ir.facts import Says, state
from fortran_backend.ir.values import ZERO, Value

if TYPE_CHECKING:
    from fortran_backend.f77.lower.expressions import Lowering

_Call = TypeVar("_Call", ProcedureCall, IntrinsicCall)


def assign_array(
    unit: Lowering, target: Section, value: Expression, mask: View | None = None
) -> None:
    with unit.scratch.lifetime():
        source = view_of(unit, value)
        stored = section_view(unit, target, copy_vectors=may_change_own_subscripts(target))
        if source.extents:
            conform(unit, stored.extents, source.extents)
        if mask:
            conform(unit, stored.extents, mask.extents)
        if may_read_what_it_stored(target, value):
            source = Buffer.copy(unit, value, source._replace(extents=stored.extents), mask).view
        _store(unit, stored, source, mask)


def _store(unit: Lowering, target: View, source: View, mask: View | None = None) -> None:
    with selected(unit, target.extents, mask) as position:
        value = source.element(position)
        if unit.facts.are_wanted and value.type.is_character:
            assign_scalar(unit, _variable(target, position), value)
        else:
            datum = unit.value(value)
            unit.assign(_variable(target, position), datum)


def _variable(section: View, position: Position) -> Variable:
    element = section.element(position)
    assert isinstance(element, Variable)
    return element


@contextmanager
def each_element(unit: Lowering, array: ArrayOperation) -> Iterator[Expression]:
    """What is built inside runs for each element. That of a section is a `Variable`."""
    with unit.scratch.lifetime():
        view = view_of(unit, array)
        with selected(unit, view.extents, None) as position:
            yield view.element(position)


@contextmanager
def with_arrays_passed(unit: Lowering, call: _Call) -> Iterator[_Call]:
    """The call, with an address and an element's length for each array that is not a whole one.

    After it, a section that had to be copied is copied back.
    """
    is_followed = unit.facts.are_wanted and isinstance(call, ProcedureCall)
    arguments: list[Expression] = []
    copied: list[tuple[View, Buffer]] = []
    for argument in call.arguments:
        if not isinstance(argument, ArrayOperation) or not argument.shape:
            arguments.append(argument)
            continue
        view = view_of(unit, argument)
        if isinstance(argument, Section) and argument.start:
            passed = _in_place(unit, argument.start, view)
        else:
            # Passing a variable is no use of its elements, though they have to be copied.
            with unit.facts.silence(_may_be_changed(argument)):
                copy = Buffer.copy(unit, argument, view)
            passed = Text(copy.address, copy.size)
            if _may_be_changed(argument):
                copied.append((view, copy))
                if is_followed:
                    _state_copy(unit, Says.COPIES_FROM, view, copy)
        if is_followed:
            passed = passed._replace(address=_stated(unit, argument, view, passed.address))
        arguments.append(Computed(argument.at, passed, type=argument.type))
    yield replace(call, arguments=arguments)
    for view, copy in copied:
        with unit.facts.silence():
            _store(unit, view, copy.view)
        if is_followed:
            _state_copy(unit, Says.COPIES_TO, view, copy)


def _state_copy(unit: Lowering, says: Says, section: View, copy: Buffer) -> None:
    with positions(unit.b, section.extents) as position:
        element = _variable(section, position)
        address, size = unit.argument(element)
        name = f"an element of {element.symbol.name}"
        state(unit.b, says, name, address, size, copy.address_of(position))


def _stated(unit: Lowering, argument: ArrayOperation, view: View, address: Value) -> Value:
    b = unit.b
    size = b.multiply(view.size, element_count(b, view.extents))
    says = Says.PASSES if _may_be_changed(argument) else Says.PASSES_VALUE
    return state(b, says, "", address, size)


def _may_be_changed(argument: ArrayOperation) -> bool:
    if not isinstance(argument, Section) or argument.vectors:
        return False
    return argument.element.symbol.role is not Role.CONSTANT


def _in_place(unit: Lowering, start: Variable, view: View) -> Text:
    """Of a contiguous section. An empty one may have any bounds."""
    b = unit.b
    first = _variable(view, [ZERO] * len(view.extents))
    if unit.is_checked:
        with b.when(element_count(b, view.extents)):
            unit.address(first)
            unit.address(_variable(view, [b.add(extent, -1) for extent in view.extents]))
    address = unit.address(replace(first, overrun=start.overrun), may_be_outside=True)
    return Text(address, view.size)
