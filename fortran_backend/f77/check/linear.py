"""Subscripts as linear forms, and how far the loops around them take them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from cards.diagnostics import Mistake
from fortran_backend.f77.check.constants import evaluate
from fortran_backend.f77.expressions import (
    Binary,
    Constant,
    Conversion,
    Expression,
    Unary,
    Variable,
)
from fortran_backend.f77.symbols import Symbol

UP, DOWN = 1, -1


class Linear(NamedTuple):
    """A constant, plus a multiple of each of some integer variables."""

    constant: int
    terms: frozenset[tuple[Symbol, int]] = frozenset()

    @property
    def value(self) -> int | None:
        return None if self.terms else self.constant

    @property
    def variables(self) -> set[Symbol]:
        return {symbol for symbol, _ in self.terms}

    def plus(self, other: Linear, times: int = 1) -> Linear:
        if not other.terms:
            return Linear(self.constant + times * other.constant, self.terms)
        if not self.terms and times == 1:
            return Linear(self.constant + other.constant, other.terms)
        factors = dict(self.terms)
        for symbol, factor in other.terms:
            factors[symbol] = factors.get(symbol, 0) + times * factor
        terms = frozenset((symbol, factor) for symbol, factor in factors.items() if factor)
        return Linear(self.constant + times * other.constant, terms)

    def minus(self, other: Linear) -> Linear:
        return self.plus(other, -1)

    def given(self, values: Values) -> Linear | None:
        """With the variables that have values replaced; None if one of those is not known."""
        replaced = [term for term in self.terms if term[0] in values]
        result = Linear(self.constant, self.terms.difference(replaced))
        for symbol, factor in replaced:
            value = values[symbol]
            if value is None:
                return None
            result = result.plus(value, factor)
        return result


Values = Mapping[Symbol, Linear | None]


def _alone(symbol: Symbol) -> Linear:
    return Linear(0, frozenset({(symbol, 1)}))


def linear(expression: Expression, values: Values) -> Linear | None:
    """A checked expression as a linear form, if it is one."""
    if not expression.type.is_integer:
        return None
    match expression:
        case Variable():
            symbol = expression.symbol
            if symbol.dimensions:
                return None
            return values[symbol] if symbol in values else _alone(symbol)
        case Constant() if isinstance(expression.value, int):
            return Linear(expression.value)
        case Unary() | Conversion() if expression.operand.type.is_integer:
            is_negated = isinstance(expression, Unary) and expression.operator == "-"
            operand = linear(expression.operand, values)
            return operand and Linear(0).plus(operand, -1 if is_negated else 1)
        case Binary(operator="+" | "-" | "*"):
            left, right = linear(expression.left, values), linear(expression.right, values)
            return _combined(expression.operator, left, right) if left and right else None
    try:
        value = evaluate(expression)
    except Mistake:
        return None
    return Linear(value) if isinstance(value, int) else None


def _combined(operator: str, left: Linear, right: Linear) -> Linear | None:
    if operator == "+":
        return left.plus(right)
    if operator == "-":
        return left.minus(right)
    if left.value is not None:
        return Linear(0).plus(right, left.value)
    if right.value is not None:
        return Linear(0).plus(left, right.value)
    return None


class Loop(NamedTuple):
    variable: Symbol | None
    """None for a loop that does not count."""
    first: Linear | None = None
    last: Linear | None = None
    step: int = 1
    may_skip: bool = False
    """Whether some values of the variable may be passed over, as after `IF (I .GT. 1)`."""


Nest = tuple[Loop, ...]
"""The loops around a point, outermost first."""


class Extreme(NamedTuple):
    value: int
    is_sure: bool
    """Whether the loops do come to the turn that gives this value."""


def bound(form: Linear | None, nest: Nest, direction: int) -> Linear | None:
    """What a form cannot go beyond in these loops, in terms of the variables of no loop."""
    return _take_ends(form, nest, direction)[0]


def is_bounded(form: Linear | None, nest: Nest) -> bool:
    """Whether constants bound a form on both sides."""
    limits = (bound(form, nest, direction) for direction in (UP, DOWN))
    return all(limit and limit.value is not None for limit in limits)


def visible_extreme(form: Linear | None, nest: Nest, direction: int) -> Extreme | None:
    """The furthest that constants show a form to go. Of `DO I = 0, N` they show only I = 0."""
    limit, ends = _take_ends(form, nest, direction)
    if ends and (limit is None or limit.value is None):
        limit, ends = _take_ends(form, _visible_turns(nest), direction)
    if limit is None or limit.value is None:
        return None
    return Extreme(limit.value, _comes_to(ends, nest))


def _take_ends(form: Linear | None, nest: Nest, direction: int) -> tuple[Linear | None, Values]:
    """A linear form is furthest at an end of each loop. Gives it there, and the ends.

    Inner loops go first, since their bounds may use the variables of outer ones.
    """
    ends: dict[Symbol, Linear | None] = {}
    for loop in reversed(nest):
        if form is None or not form.terms:
            break
        if loop.variable and (factor := dict(form.terms).get(loop.variable)):
            goes_further = factor * loop.step * direction > 0
            ends[loop.variable] = loop.last if goes_further else loop.first
            form = form.given({loop.variable: ends[loop.variable]})
    return form, ends


def _visible_turns(nest: Nest) -> Nest:
    """The nest, with each loop that has only one known end cut down to that turn."""
    visible: Nest = ()
    for loop in nest:
        if not is_bounded(loop.last, visible):
            visible += (loop._replace(last=loop.first),)
        elif not is_bounded(loop.first, visible):
            visible += (loop._replace(first=loop.last),)
        else:
            visible += (loop,)
    return visible


def _comes_to(ends: Values, nest: Nest) -> bool:
    """Whether there is a turn of the innermost loop with the variables at these ends."""
    values: dict[Symbol, Linear | None] = {}
    for loop in nest:
        end = ends.get(loop.variable) if loop.variable else None
        if end and loop.may_skip:
            return False
        length = loop.last.minus(loop.first) if loop.first and loop.last else None
        if length:
            here = length.given(values)
            if here is None or here.value is None:
                if not length.variables.isdisjoint(values):
                    return False  # It may be empty on just this turn of an outer loop.
            elif here.value * loop.step < 0:
                return False  # It is empty.
            elif end == loop.last and here.value % loop.step:
                return False  # It steps over its last value.
        if end and loop.variable:
            values[loop.variable] = end.given(values)
    return True
