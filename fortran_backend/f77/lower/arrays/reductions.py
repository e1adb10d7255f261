"""Reductions: SUM, MAXVAL, ANY and the others."""

from __future__ import annotations

import sys
from enum import IntEnum
from typing import TYPE_CHECKING

from fortran_backend.f77.arrays import Reduction
from fortran_backend.f77.expressions import Binary, Expression
from fortran_backend.f77.lower import data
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
from fortran_backend.f77.lower.data import Datum
from fortran_backend.f77.lower.wide import words
from fortran_backend.f77.types import Type
from fortran_backend.ir import ops
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import F32, F64, I32
from fortran_backend.ir.values import ONE, ZERO, Int, Value, floating, integer

if TYPE_CHECKING:
    from fortran_backend.f77.lower.expressions import Lowering

_HUGE = {F32: (2 - 2.0**-23) * 2.0**127, F64: sys.float_info.max}


def lower_reduction(unit: Lowering, reduction: Reduction, array: View, mask: View | None) -> View:
    b, size = unit.b, integer(reduction.type.size)
    if mask and mask.extents:
        conform(unit, array.extents, mask.extents)
    along = _axis(unit, reduction.dimension, len(array.extents)) if reduction.dimension else None
    if reduction.operation == "size":
        count = element_count(b, array.extents) if along is None else _pick(b, array.extents, along)
        return _scalar(reduction, count)
    if not reduction.shape:
        return _scalar(reduction, _reduce(unit, reduction, array, mask)[0])
    if along is None:
        place = _reduce(unit, reduction, array, mask)
        result = Buffer.new(unit, reduction, size, [integer(len(place))])
        for axis, index in enumerate(place):
            result.store([integer(axis)], index)
        return result.view
    result = Buffer.new(unit, reduction, size, _without(b, array.extents, along))
    with positions(b, result.extents) as position:
        line = _line(b, array, along, position)
        masks = _line(b, mask, along, position) if mask and mask.extents else mask
        result.store(position, _reduce(unit, reduction, line, masks)[0])
    return result.view


def _scalar(reduction: Reduction, value: Datum) -> View:
    computed = Computed(reduction.at, value, type=reduction.type)
    return View([], integer(reduction.type.size), lambda _: computed)


def _axis(unit: Lowering, dimension: Expression, rank: int) -> Value:
    number = unit.scalar(dimension)
    if not isinstance(number, Int):
        unit.b.check_range(number, 1, rank, f"DIM is %, outside 1:{rank}")
    return unit.b.add(number, -1)


def _pick(b: ProgramBuilder, values: list[Value], axis: Value) -> Value:
    picked = values[0]
    for number, value in enumerate(values[1:], 1):
        picked = b.select(b.compare("==", axis, integer(number)), value, picked)
    return picked


def _without(b: ProgramBuilder, values: list[Value], axis: Value) -> list[Value]:
    return [
        b.select(b.compare("<", integer(number), axis), values[number], values[number + 1])
        for number in range(len(values) - 1)
    ]


def _line(b: ProgramBuilder, array: View, axis: Value, across: Position) -> View:
    """The elements along one axis, at a position on the others."""

    def element(position: Position) -> Expression:
        (index,) = position
        whole: Position = []
        for number in range(len(array.extents)):
            before = across[min(number, len(across) - 1)]
            after = across[max(number - 1, 0)]
            other = b.select(b.compare("<", integer(number), axis), before, after)
            whole.append(b.select(b.compare("==", integer(number), axis), index, other))
        return array.element(whole)

    return View([_pick(b, array.extents, axis)], array.size, element)


def _reduce(unit: Lowering, reduction: Reduction, array: View, mask: View | None) -> list[Datum]:
    """The result; for MAXLOC and MINLOC, one for each axis."""
    operation = reduction.operation
    if operation in ("any", "all"):
        return [_search(unit, array, sought=operation == "any")]
    is_extreme = operation.startswith(("max", "min"))
    state = _Extreme(unit, reduction, len(array.extents)) if is_extreme else _Total(unit, reduction)
    with selected(unit, array.extents, mask) as position:
        state.add(array.element(position), position)
    return state.results()


def _search(unit: Lowering, array: View, sought: bool) -> Value:
    """Stops at the first element that is `sought`, which is then the answer."""
    b = unit.b
    answer, done = b.variable(integer(sought), "answer"), b.new_block()
    with positions(b, array.extents) as position:
        following = b.new_block()
        if sought:
            unit.branch(array.element(position), done, following)
        else:
            unit.branch(array.element(position), following, done)
        b.block = following
    b.store(answer, integer(not sought))
    b.continue_at(done)
    return b.load(I32, answer)


class _Total:
    """SUM, PRODUCT or COUNT, taken in the order of the elements."""

    def __init__(self, unit: Lowering, reduction: Reduction) -> None:
        self._unit, self._reduction = unit, reduction
        type_ = reduction.type
        self._operator = "*" if reduction.operation == "product" else "+"
        start = data.convert(unit.b, ONE if self._operator == "*" else ZERO, type_, type_)
        self._total = data.in_temporary(unit.b, start, type_)

    def add(self, element: Expression, _: Position) -> None:
        unit, at, type_ = self._unit, self._reduction.at, self._reduction.type
        value: Datum
        if element.type.is_logical:
            value = unit.b.binary(ops.NE, unit.scalar(element), ZERO)
        else:
            value = unit.value(element)
        so_far = Computed(at, self.results()[0], type=type_)
        step = Binary(at, self._operator, so_far, Computed(at, value, type=type_), type=type_)
        data.store(unit.b, self._total, unit.value(step), type_)

    def results(self) -> list[Datum]:
        return [data.load(self._unit.b, self._total, self._reduction.type)]


class _Found(IntEnum):
    NOTHING = 0
    NAN = 1
    NUMBER = 2


class _Extreme:
    """The first greatest or least element, and its place. A NaN counts only if all are NaNs."""

    def __init__(self, unit: Lowering, reduction: Reduction, rank: int) -> None:
        b = unit.b
        self._unit = unit
        self._relation = ">" if reduction.operation.startswith("max") else "<"
        self._wants_place = reduction.operation.endswith("loc")
        self._type = reduction.array.type
        self._best = data.in_temporary(b, _of_none(self._type, self._relation), self._type)
        self._found = b.variable(integer(_Found.NOTHING), "found")
        self._place = [b.variable(ZERO, "place") for _ in range(rank if self._wants_place else 0)]

    def add(self, element: Expression, position: Position) -> None:
        b = self._unit.b
        value, best = self._unit.value(element), data.load(b, self._best, self._type)
        if not self._type.is_real:
            self._add_number(value, best, position)
            return
        # SPIM traps if a NaN is compared for order, so none is.
        is_number = data.compare(b, "==", value, value)
        number, nan, after = b.new_block(), b.new_block(), b.new_block()
        b.branch(is_number, number, nan)
        b.block = nan
        with b.when(b.compare("==", b.load(I32, self._found), integer(_Found.NOTHING))):
            self._take(value, position, _Found.NAN)
        b.jump(after)
        b.block = number
        self._add_number(value, best, position)
        b.continue_at(after)

    def _add_number(self, value: Datum, best: Datum, position: Position) -> None:
        b = self._unit.b
        take, after = b.new_block(), b.new_block()
        # An integer that is not beyond the value for none equals it, and so need not be taken.
        if self._wants_place or self._type.is_real:
            later = b.new_block()
            b.branch(b.compare("==", b.load(I32, self._found), integer(_Found.NUMBER)), later, take)
            b.block = later
        b.branch(data.compare(b, self._relation, value, best), take, after)
        b.block = take
        self._take(value, position, _Found.NUMBER)
        b.continue_at(after)

    def _take(self, value: Datum, position: Position, found: _Found) -> None:
        b = self._unit.b
        data.store(b, self._best, value, self._type)
        b.store(self._found, integer(found))
        for place, index in zip(self._place, position, strict=False):
            b.store(place, b.add(index, 1))

    def results(self) -> list[Datum]:
        b = self._unit.b
        if self._wants_place:
            return [b.load(I32, place) for place in self._place]
        return [data.load(b, self._best, self._type)]


def _of_none(type_: Type, relation: str) -> Datum:
    """MAXVAL or MINVAL of no elements."""
    if type_.is_real:
        machine = data.machine_type(type_)
        return floating(machine, -_HUGE[machine] if relation == ">" else _HUGE[machine])
    limit = 1 << 8 * type_.size - 1
    number = -limit if relation == ">" else limit - 1
    return words.constant(number) if type_.is_wide else integer(number)
