"""Making a view of an array expression.

Sections and formulas stay lazy: an element is read when it is asked for. Everything else is
worked out at once, into a temporary.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from fortran_backend.f77.arrays import (
    ArrayConstant,
    Element,
    Elementwise,
    Range,
    Reduction,
    Reshaped,
    Section,
    Sequence,
    Transferred,
)
from fortran_backend.f77.check.constants import image
from fortran_backend.f77.expressions import (
    Binary,
    Expression,
    ImpliedDo,
    IntrinsicCall,
    Substring,
    Unary,
    Variable,
)
from fortran_backend.f77.lower import data
from fortran_backend.f77.lower.arrays.constructors import Collector
from fortran_backend.f77.lower.arrays.reductions import lower_reduction
from fortran_backend.f77.lower.arrays.views import (
    Buffer,
    Computed,
    Position,
    View,
    computed_integer,
    conform,
    element_count,
)
from fortran_backend.f77.lower.data import Text
from fortran_backend.f77.lower.wide.loops import WideLoop
from fortran_backend.ir import ops
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.values import ONE, ZERO, Int, Value, integer

if TYPE_CHECKING:
    from fortran_backend.f77.lower.expressions import Lowering


def view_of(unit: Lowering, value: Expression) -> View:
    """Of a value of any rank."""
    match value:
        case Section():
            return section_view(unit, value)
        case Elementwise():
            return _elementwise(unit, value)
        case Reduction():
            array = view_of(unit, value.array)
            mask = view_of(unit, value.mask) if value.mask else None
            return lower_reduction(unit, value, array, mask)
        case ArrayConstant():
            contents = b"".join(image(each, value.type) for each in value.values)
            address = unit.b.module.constant(contents, value.type.alignment)
            extents: list[Value] = [integer(extent or 0) for extent in value.shape]
            return Buffer(unit, value, address, integer(value.type.size), extents).view
        case Sequence():
            collector = Collector(unit, value)
            _collect(unit, value.items, collector)
            return collector.finish()
        case Reshaped():
            return _reshaped(unit, value)
        case Transferred():
            return _transferred(unit, value)
    return _scalar(unit, value)


def _scalar(unit: Lowering, value: Expression) -> View:
    datum = unit.value(value)
    size: Value = integer(value.type.size)
    if isinstance(datum, Text):
        size = datum.length
        # A string is only an address, and the statement may go on to change what is there.
        if isinstance(value, Variable | Unary | IntrinsicCall):
            original, datum = datum, unit.text_buffer(datum.length, datum.limit)
            data.assign_text(unit.b, datum, original)
    computed = Computed(value.at, datum, type=value.type)
    return View([], size, lambda _: computed)


def section_view(unit: Lowering, section: Section, copy_vectors: bool = False) -> View:
    """Each of its elements is a `Variable`."""
    b, element = unit.b, section.element
    lines: dict[Expression, View] = {}
    for axis, extent in zip(section.axes, section.shape, strict=True):
        if isinstance(axis, Range):
            lines[axis.variable] = _range(unit, element, axis, extent)
        else:
            vector = view_of(unit, axis.operand)
            lines[axis] = Buffer.copy(unit, axis, vector).view if copy_vectors else vector
    fixed = {each: _once(unit, each) for each in element.subscripts if each not in lines}
    size, substring = unit.length(element.symbol), element.substring
    if substring:
        first = unit.scalar(substring.first) if substring.first else ONE
        last = unit.scalar(substring.last) if substring.last else size
        substring = Substring(*(computed_integer(element.at, each) for each in (first, last)))
        size = _trips(b, first, last, ONE) if element.type.size < 0 else integer(element.type.size)

    def element_at(position: Position) -> Expression:
        chosen = dict(fixed)
        for (subscript, line), index in zip(lines.items(), position, strict=True):
            chosen[subscript] = line.element([index])
        subscripts = [chosen[each] for each in element.subscripts]
        return replace(element, subscripts=subscripts, substring=substring)

    return View([line.extents[0] for line in lines.values()], size, element_at)


def _once(unit: Lowering, subscript: Expression) -> Expression:
    return computed_integer(subscript.at, unit.scalar(subscript))


def _range(unit: Lowering, element: Variable, axis: Range, extent: int | None) -> View:
    """The subscripts that a triplet stands for."""
    b = unit.b
    declared = element.symbol.dimensions[axis.dimension]
    lower, upper, _ = unit.shape(element.symbol)[axis.dimension]
    first = lower if axis.first is declared.lower else unit.scalar(axis.first)
    last = upper if upper and axis.last is declared.upper else unit.scalar(axis.last)
    step = unit.scalar(axis.step) if axis.step else ONE
    b.check(b.compare("!=", step, ZERO), "the stride of this section is zero")
    count = _trips(b, first, last, step) if extent is None else integer(extent)

    def subscript(position: Position) -> Expression:
        return computed_integer(element.at, b.add(first, b.multiply(position[0], step)))

    return View([count], integer(axis.variable.type.size), subscript)


def _trips(b: ProgramBuilder, first: Value, last: Value, step: Value) -> Value:
    if step is ONE:
        return data.at_least_zero(b, b.subtract(last, b.add(first, -1)))
    rises = b.compare(">", step, ZERO)
    low, high = b.select(rises, first, last), b.select(rises, last, first)
    later = b.binary(ops.DIV_UNSIGNED, b.subtract(high, low), b.select(rises, step, b.negate(step)))
    return b.select(b.compare("<=", low, high), b.add(later, 1), ZERO)


def _elementwise(unit: Lowering, operation: Elementwise) -> View:
    views = {operand: view_of(unit, operand.operand) for operand in operation.operands}
    extents: dict[int, Value] = {
        axis: integer(extent) for axis, extent in enumerate(operation.shape) if extent is not None
    }
    for operand, view in views.items():
        pairs = zip(operand.axes, view.extents, strict=True)
        conform(unit, [extents.setdefault(axis, extent) for axis, extent in pairs], view.extents)

    def element(position: Position) -> Expression:
        values: dict[Expression, Expression] = {}
        for operand, view in views.items():
            values[operand] = view.element([position[axis] for axis in operand.axes])
        return operation.formula_of(values)

    size = _element_size(unit, operation.formula, views)
    return View([extents[axis] for axis in sorted(extents)], size, element)


def _element_size(unit: Lowering, formula: Expression, views: dict[Element, View]) -> Value:
    b = unit.b
    match formula:
        case _ if formula.type.size >= 0:
            return integer(formula.type.size)
        case Element():
            return views[formula].size
        case Unary():
            return _element_size(unit, formula.operand, views)
        case Binary():
            left = _element_size(unit, formula.left, views)
            return b.add(left, _element_size(unit, formula.right, views))
        case IntrinsicCall():
            # An elemental function gives a string as long as the first that it is given.
            return _element_size(unit, formula.arguments[0], views)
    with unit.facts.silence():
        return unit.text(formula).length


def _collect(unit: Lowering, items: list[Expression], collector: Collector) -> None:
    b = unit.b
    for item in items:
        if not isinstance(item, ImpliedDo):
            collector.append(view_of(unit, item))
            continue
        loop = item.control
        assert isinstance(loop.variable, Variable)
        unit.addresses[loop.variable.symbol] = data.new_temporary(b, loop.variable.type)
        if loop.variable.type.is_wide:
            wide_loop = WideLoop(unit, loop, one_trip=False)
            _collect(unit, item.items, collector)
            wide_loop.close()
            continue
        first, last = unit.scalar(loop.first), unit.scalar(loop.last)
        step = unit.scalar(loop.step) if loop.step else ONE
        b.check(b.compare("!=", step, ZERO), "the step of this loop is zero")
        with b.repeat(_trips(b, first, last, step)) as turn:
            unit.assign(loop.variable, b.add(first, b.multiply(turn, step)))
            _collect(unit, item.items, collector)


def _reshaped(unit: Lowering, reshaped: Reshaped) -> View:
    b = unit.b
    source = Buffer.copy(unit, reshaped, view_of(unit, reshaped.source))
    given = view_of(unit, reshaped.extents)
    extents: list[Value] = []
    for axis, extent in enumerate(reshaped.shape):
        value = unit.scalar(given.element([integer(axis)])) if extent is None else integer(extent)
        b.check(b.compare(">=", value, ZERO), "an extent of RESHAPE is negative")
        extents.append(value)
    is_enough = b.compare("<=", element_count(b, extents), element_count(b, source.extents))
    b.check(is_enough, "the source of RESHAPE has too few elements")
    return source._replace(extents=extents).view


def _transferred(unit: Lowering, transfer: Transferred) -> View:
    b = unit.b
    source = Buffer.copy(unit, transfer.source, view_of(unit, transfer.source))
    given = b.multiply(source.size, element_count(b, source.extents))
    length = unit.scalar(transfer.length)
    extents: list[Value] = []
    if transfer.count:
        extents = [data.at_least_zero(b, unit.scalar(transfer.count))]
    elif transfer.shape:
        b.check(length, "the MOLD of TRANSFER has no length")
        extents = [b.binary(ops.DIV, b.add(given, b.add(length, -1)), length)]
    wanted = b.multiply(length, element_count(b, extents))
    if isinstance(wanted, Int) and isinstance(given, Int) and 0 <= wanted.value <= given.value:
        return Buffer(unit, transfer, source.address, length, extents).view
    result = Buffer.new(unit, transfer, length, extents)
    data.assign_text(b, Text(result.address, wanted), Text(source.address, given))
    return result.view
