"""The values of constant array expressions, in the order of their elements."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any, NamedTuple

from fortran_backend.f77.arrays import (
    ArrayConstant,
    ArrayOperation,
    Element,
    Elementwise,
    Range,
    Reduction,
    Reshaped,
    Section,
    Sequence,
    shape_of,
)
from fortran_backend.f77.check.arrays.sections import as_array
from fortran_backend.f77.check.constants import converted, evaluate
from fortran_backend.f77.expressions import (
    Constant,
    ConstantValue,
    Expression,
    ImpliedDo,
    LoopControl,
    Variable,
    start_of,
)
from fortran_backend.f77.symbols import Symbol
from fortran_backend.f77.types import INTEGER

MAX_STEPS = 1_000_000
"""Elements and turns of implied DOs, in working out one constant array."""
_STEPS_WORTH_FOLDING = 10_000

_Known = Mapping[Symbol, int]


class _NotConstantError(Exception):
    pass


class _TooLargeError(Exception):
    pass


class _Table(NamedTuple):
    values: list[Any]
    shape: tuple[int, ...]

    def at(self, indices: list[int]) -> Any:
        """Each index counts from 0."""
        number, stride = 0, 1
        for index, extent in zip(indices, self.shape, strict=True):
            if not 0 <= index < extent:
                raise _NotConstantError
            number, stride = number + index * stride, stride * extent
        return self.values[number]


def constant_array(value: Expression, what: str) -> ArrayConstant:
    """A checked expression of any rank, which must be constant; a scalar has one value."""
    with _required(value, what):
        values, shape = _Evaluation(MAX_STEPS).table(value, {})
    return ArrayConstant(start_of(value), values, type=value.type, shape=shape)


def constant_elements(section: Section, known: _Known) -> list[Variable]:
    """Those of a section whose subscripts must be constant."""
    with _required(section, "each subscript of this section"):
        rows = _Evaluation(MAX_STEPS).subscripts(section, known).values
    return [
        replace(section.element, subscripts=[Constant(section.at, n, type=INTEGER) for n in row])
        for row in rows
    ]


@contextmanager
def _required(value: Expression, what: str) -> Iterator[None]:
    try:
        yield
    except _NotConstantError:
        raise start_of(value).mistake(f"{what} must be a constant expression") from None
    except _TooLargeError:
        text = f"{what} takes more than the limit of {MAX_STEPS:,} steps to work out"
        raise start_of(value).mistake(text) from None


def folded_if_constant(operation: ArrayOperation) -> Expression:
    try:
        values, shape = _Evaluation(_STEPS_WORTH_FOLDING).table(operation, {})
    except (_NotConstantError, _TooLargeError):
        return operation
    if not shape:
        return Constant(operation.at, values[0], type=operation.type)
    if operation.type.size < 0:
        return operation
    return ArrayConstant(operation.at, values, type=operation.type, shape=shape)


class _Evaluation:
    def __init__(self, steps: int) -> None:
        self._steps_left = steps

    def table(self, value: Expression, known: _Known) -> _Table:
        match as_array(value) if shape_of(value) else value:
            case ArrayConstant() as constant:
                self._spend(len(constant.values))
                return _Table(constant.values, tuple(extent or 0 for extent in constant.shape))
            case Sequence() as sequence:
                values = self._items(sequence.items, known)
                if value.type.is_character:
                    values = [converted(each, value.type) for each in values]
                return _Table(values, (len(values),))
            case Elementwise() as operation:
                return self._elementwise(operation, known)
            case Section() as section:
                return self._section(section, known)
            case Reshaped() as reshaped:
                values = self.table(reshaped.source, known).values
                shape = tuple(self.table(reshaped.extents, known).values)
                if min(shape) < 0 or prod(shape) > len(values):
                    raise _NotConstantError
                return _Table(values[: prod(shape)], shape)
            case Reduction() as reduction:
                return self._reduction(reduction, known)
        return _Table([_scalar(value, known)], ())

    def _spend(self, steps: int) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            raise _TooLargeError

    def _positions(self, shape: tuple[int, ...]) -> list[tuple[int, ...]]:
        """The first index changes fastest."""
        self._spend(prod(shape))
        return [tuple(reversed(each)) for each in product(*map(range, reversed(shape)))]

    def _turns(self, loop: LoopControl, known: _Known) -> range:
        first, last = _integer(loop.first, known), _integer(loop.last, known)
        step = _integer(loop.step, known) if loop.step else 1
        if step == 0:
            raise _NotConstantError
        turns = range(first, last + (1 if step > 0 else -1), step)
        self._spend(len(turns))
        return turns

    def _items(self, items: list[Expression], known: _Known) -> list[ConstantValue]:
        values: list[ConstantValue] = []
        for item in items:
            if not isinstance(item, ImpliedDo):
                values += self.table(item, known).values
                continue
            assert isinstance(item.control.variable, Variable)
            for turn in self._turns(item.control, known):
                values += self._items(item.items, {**known, item.control.variable.symbol: turn})
        return values

    def _elementwise(self, operation: Elementwise, known: _Known) -> _Table:
        tables = {each: self.table(each.operand, known) for each in operation.operands}
        extents: dict[int, int] = {}
        for operand, table in tables.items():
            for axis, extent in zip(operand.axes, table.shape, strict=True):
                if extents.setdefault(axis, extent) != extent:
                    raise _NotConstantError
        shape = tuple(extents[axis] for axis in sorted(extents))
        values = []
        for position in self._positions(shape):
            operands: dict[Expression, Expression] = {}
            for operand, table in tables.items():
                value = table.at([position[axis] for axis in operand.axes])
                operands[operand] = Constant(operand.at, value, type=operand.type)
            values.append(_scalar(operation.formula_of(operands), known))
        return _Table(values, shape)

    def subscripts(self, section: Section, known: _Known) -> _Table:
        """Those of each element."""
        choices: dict[Expression, list[int]] = {}
        for axis in section.axes:
            if isinstance(axis, Range):
                choices[axis.variable] = list(self._turns(axis, known))
            else:
                choices[axis] = self.table(axis.operand, known).values
        written = section.element.subscripts
        fixed = {each: _scalar(each, known) for each in written if each not in choices}
        shape = tuple(len(each) for each in choices.values())
        rows = []
        for position in self._positions(shape):
            pairs = zip(choices.items(), position, strict=True)
            values = fixed | {subscript: line[index] for (subscript, line), index in pairs}
            rows.append([values[each] for each in written])
        return _Table(rows, shape)

    def _section(self, section: Section, known: _Known) -> _Table:
        symbol = section.element.symbol
        if not isinstance(symbol.definition, ArrayConstant):
            raise _NotConstantError
        whole = self.table(symbol.definition, known)
        lowers = [_integer(dimension.lower, known) for dimension in symbol.dimensions]
        rows, shape = self.subscripts(section, known)
        values = [whole.at([n - low for n, low in zip(row, lowers, strict=True)]) for row in rows]
        return _Table([_part(value, section.element, known) for value in values], shape)

    def _reduction(self, reduction: Reduction, known: _Known) -> _Table:
        array = self.table(reduction.array, known)
        mask = self.table(reduction.mask, known) if reduction.mask else None
        if mask and mask.shape != array.shape:
            raise _NotConstantError
        rank = len(array.shape)
        along = _integer(reduction.dimension, known) - 1 if reduction.dimension else None
        kept = [] if along is None else [axis for axis in range(rank) if axis != along]
        shape = tuple(array.shape[axis] for axis in kept)
        groups: dict[tuple[int, ...], list[Any]] = {each: [] for each in self._positions(shape)}
        for number, position in enumerate(self._positions(array.shape)):
            if mask is None or mask.values[number]:
                groups[tuple(position[axis] for axis in kept)].append(array.values[number])
        return _Table([_reduced(reduction, values) for values in groups.values()], shape)


def _scalar(value: Expression, known: _Known) -> Any:
    result = None if isinstance(value, Element) else evaluate(value, known)
    if result is None:
        raise _NotConstantError
    return result


def _integer(value: Expression, known: _Known) -> int:
    """An INTEGER constant may hold Hollerith text, which is left for the running program."""
    result = _scalar(value, known)
    if not isinstance(result, int):
        raise _NotConstantError
    return result


def _part(value: Any, element: Variable, known: _Known) -> Any:
    if element.substring is None:
        return value
    first = _integer(element.substring.first, known) if element.substring.first else 1
    last = _integer(element.substring.last, known) if element.substring.last else len(value)
    if first < 1 or not 0 <= last <= len(value):
        raise _NotConstantError
    return value[first - 1 : last]


def _reduced(reduction: Reduction, values: list[Any]) -> ConstantValue:
    """Each step is rounded, as it is at run time. Whatever is unusual is left until then."""
    type_ = reduction.type
    if any(isinstance(value, bytes) for value in values):
        raise _NotConstantError
    try:
        match reduction.operation:
            case "sum" | "product":
                is_sum = reduction.operation == "sum"
                total = converted(0 if is_sum else 1, type_)
                for value in values:
                    total = converted(total + value if is_sum else total * value, type_)
                return total
            case "maxval" if values:
                return converted(max(values), type_)
            case "minval" if values:
                return converted(min(values), type_)
            case "count":
                return values.count(True)
            case "any":
                return any(values)
            case "all":
                return all(values)
    except OverflowError:
        raise _NotConstantError from None
    raise _NotConstantError
