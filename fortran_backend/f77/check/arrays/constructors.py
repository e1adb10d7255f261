"""Array constructors."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from fortran_backend.f77 import types
from fortran_backend.f77.arrays import Sequence, shape_of, size_of
from fortran_backend.f77.check.arrays.constants import folded_if_constant
from fortran_backend.f77.check.arrays.elementwise import elementwise
from fortran_backend.f77.check.arrays.sections import (
    as_array,
    counting_variable,
    step_form,
    trip_count,
)
from fortran_backend.f77.check.constants import evaluate, integer_value
from fortran_backend.f77.check.linear import linear
from fortran_backend.f77.expressions import (
    Constructor,
    Expression,
    ImpliedDo,
    KeywordArgument,
    LoopControl,
    Reference,
    start_of,
)
from fortran_backend.f77.types import Type

if TYPE_CHECKING:
    from fortran_backend.f77.check.expressions import Typer


def check_constructor(typer: Typer, constructor: Constructor) -> Expression:
    type_ = _named_type(typer, constructor.type_name) if constructor.type_name else None
    items = _items(typer, constructor.items, type_)
    type_ = type_ or _common_type(list(_values(items)))
    return folded_if_constant(Sequence(constructor.at, items, type=type_, shape=(_count(items),)))


def _named_type(typer: Typer, name: Reference) -> Type:
    base = types.BY_KEYWORD.get(name.name)
    if base is None or name.substring or len(name.arguments or ()) > 1:
        raise name.at.mistake("expected a type, such as REAL(8) or CHARACTER(LEN=4)")
    if not name.arguments:
        return typer.program.default(base)
    given = name.arguments[0]
    keyword = "LEN" if base.is_character else "KIND"
    if isinstance(given, KeywordArgument) and given.name == keyword:
        given = given.value
    if base.is_character:
        return types.character(max(0, integer_value(typer.value(given), "a length")))
    return typer.kinds.of_kind(base, typer.value(given))


def _items(typer: Typer, items: list[Expression], type_: Type | None) -> list[Expression]:
    checked: list[Expression] = []
    for item in items:
        if isinstance(item, ImpliedDo):
            checked.append(_loop(typer, item, type_))
            continue
        value = typer.any_rank(item)
        if type_:
            value = elementwise(lambda each: typer.assignable(each, type_), value)
        checked.append(as_array(value) if shape_of(value) else value)
    return checked


def _loop(typer: Typer, loop: ImpliedDo, type_: Type | None) -> ImpliedDo:
    """Its variable is its own, and has only its type from the unit's of that name."""
    scope, written = typer.scope, loop.control
    name = written.variable.at
    outer = scope.symbol(name)
    variable = counting_variable(name, scope.type_of(outer, name))
    if not variable.type.is_integer:
        raise name.mistake(f"the variable of this loop must be an INTEGER, not {variable.type}")
    step = written.step and typer.integer(written.step)
    if step and evaluate(step) == 0:
        raise start_of(step).mistake("the step of a loop cannot be zero")
    control = LoopControl(variable, typer.integer(written.first), typer.integer(written.last), step)
    scope.symbols[name.text] = variable.symbol
    try:
        return ImpliedDo(loop.at, _items(typer, loop.items, type_), control)
    finally:
        del scope.symbols[name.text]
        if not scope.is_hosts(outer):
            scope.symbols[name.text] = outer


def _values(items: list[Expression]) -> Iterator[Expression]:
    pending = list(reversed(items))
    while pending:
        item = pending.pop()
        if isinstance(item, ImpliedDo):
            pending += reversed(item.items)
        else:
            yield item


def _common_type(values: list[Expression]) -> Type:
    """Strings of different lengths are padded to the longest."""
    first = values[0].type
    for value in values:
        if value.type == types.HOLLERITH:
            raise value.at.mistake("a constructor cannot hold a Hollerith constant")
        if value.type != first and not (value.type.is_character and first.is_character):
            text = f"this is {value.type}, but the first value of the constructor is {first}"
            raise start_of(value).mistake(text)
    sizes = [value.type.size for value in values]
    return Type(first.base, max(sizes) if min(sizes) >= 0 else types.UNKNOWN_LENGTH)


def _count(items: list[Expression]) -> int | None:
    total = 0
    for item in items:
        if isinstance(item, ImpliedDo):
            loop = item.control
            turns = trip_count(linear(loop.first, {}), linear(loop.last, {}), step_form(loop.step))
            count = size_of((turns, _count(item.items)))
        else:
            count = size_of(shape_of(item))
        if count is None:
            return None
        total += count
    return total
