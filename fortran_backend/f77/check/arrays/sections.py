"""Sections: their subscripts, their shapes, and whether they are contiguous."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from fortran_backend.f77 import types
from fortran_backend.f77.arrays import ArrayOperation, Element, Range, Section, shape_of
from fortran_backend.f77.check.constants import evaluate
from fortran_backend.f77.check.conversions import convert
from fortran_backend.f77.check.linear import Linear, linear
from fortran_backend.f77.expressions import (
    Constant,
    Expression,
    Reference,
    Triplet,
    Variable,
    start_of,
)
from fortran_backend.f77.symbols import Role, Symbol
from fortran_backend.f77.tokens import Token

if TYPE_CHECKING:
    from fortran_backend.f77.check.expressions import Typer


def with_lone_triplet(reference: Reference) -> Reference:
    """After the name of an array, what was parsed as a substring is a subscript."""
    if reference.arguments is not None or reference.substring is None:
        return reference
    first, last = reference.substring.first, reference.substring.last
    triplet = Triplet(start_of(first) if first else reference.at, first, last, None)
    return Reference(reference.at, reference.name, [triplet], None)


def subscripted(typer: Typer, array: Variable, written: list[Expression]) -> Variable | Section:
    """Gives `array` its subscripts, which make it an element or the element of a section."""
    axes: list[Range | Element] = []
    for dimension, subscript in enumerate(written):
        if isinstance(subscript, Triplet):
            axes.append(triplet := _range(array, dimension, _checked(typer, subscript)))
            array.subscripts.append(triplet.variable)
        elif shape_of(value := typer.any_rank(subscript)):
            axes.append(vector := _vector(value, len(axes)))
            array.subscripts.append(vector)
        else:
            array.subscripts.append(typer.as_index(value))
    return _section(array, axes) if axes else array


def as_array(value: Expression) -> ArrayOperation:
    """A checked value that has a shape; a whole array becomes the section of all of it."""
    if isinstance(value, ArrayOperation):
        return value
    assert isinstance(value, Variable)
    if value.symbol.dimensions[-1].upper is None:
        text = f"the size of {value.symbol.name} is not known here; use a section with a last bound"
        raise value.at.mistake(text)
    colon = Triplet(value.at, None, None, None)
    ranges = [_range(value, dimension, colon) for dimension in range(len(value.symbol.dimensions))]
    section = _section(replace(value, subscripts=[each.variable for each in ranges]), [*ranges])
    section.is_whole_array = True
    return section


def counting_variable(at: Token, type_: types.Type = types.INTEGER) -> Variable:
    """A variable that no other statement can name."""
    symbol = Symbol(at)
    symbol.role, symbol.type = Role.VARIABLE, type_
    return Variable(at, symbol, [], type=type_)


def trip_count(first: Linear | None, last: Linear | None, step: Linear | None) -> int | None:
    """Known even of `I:I+2`."""
    length = last.minus(first).value if first and last else None
    if length is None or step is None or not step.value:
        return None
    return max(0, length // step.value + 1)


def bound_form(bound: Expression, symbol: Symbol) -> Linear | None:
    """A bound of a range of this array, in terms of what variables hold now."""
    is_declared = any(bound is each for dimension in symbol.dimensions for each in dimension)
    # A declared bound was fixed on entry, and its variables may have changed since.
    return None if is_declared and not isinstance(bound, Constant) else linear(bound, {})


def step_form(step: Expression | None) -> Linear | None:
    return linear(step, {}) if step else Linear(1)


def _checked(typer: Typer, triplet: Triplet) -> Triplet:
    first, last, step = [
        part and convert(typer.index(part), types.INTEGER)
        for part in (triplet.first, triplet.last, triplet.step)
    ]
    if step and evaluate(step) == 0:
        raise start_of(step).mistake("the stride of a section cannot be zero")
    return Triplet(triplet.at, first, last, step)


def _range(array: Variable, dimension: int, triplet: Triplet) -> Range:
    lower, upper = array.symbol.dimensions[dimension]
    last = triplet.last or upper
    if last is None:
        text = f"the size of {array.symbol.name} is not known, so this section needs a last bound"
        raise triplet.at.mistake(text)
    index = counting_variable(triplet.at)
    return Range(index, triplet.first or lower, last, triplet.step, dimension)


def _vector(value: Expression, axis: int) -> Element:
    if len(shape_of(value)) > 1 or not value.type.is_integer:
        raise start_of(value).mistake("a vector subscript is an INTEGER array of rank 1")
    return Element(start_of(value), as_array(value), (axis,), type=value.type)


def _section(element: Variable, axes: list[Range | Element]) -> Section:
    shape = tuple(_extent(axis, element.symbol) for axis in axes)
    section = Section(element.at, element, axes, type=element.type, shape=shape)
    ranges = [axis for axis in axes if isinstance(axis, Range)]
    if len(ranges) == len(axes) and not element.substring and _leave_no_gap(ranges, element.symbol):
        firsts = [each.first for each in ranges]
        section.start = replace(element, subscripts=firsts + element.subscripts[len(firsts) :])
    return section


def _extent(axis: Range | Element, symbol: Symbol) -> int | None:
    if isinstance(axis, Element):
        return shape_of(axis.operand)[0]
    first, last = bound_form(axis.first, symbol), bound_form(axis.last, symbol)
    return trip_count(first, last, step_form(axis.step))


def _leave_no_gap(ranges: list[Range], symbol: Symbol) -> bool:
    """They must be the leading subscripts and go up by 1, and all but the last must be whole."""
    for dimension, each in enumerate(ranges):
        if each.dimension != dimension or step_form(each.step) != Linear(1):
            return False
        lower, upper = symbol.dimensions[dimension]
        is_whole = _is_bound(each.first, lower) and _is_bound(each.last, upper)
        if not is_whole and each is not ranges[-1]:
            return False
    return True


def _is_bound(written: Expression, declared: Expression | None) -> bool:
    if isinstance(declared, Constant):
        return evaluate(written) == declared.value
    return written is declared
