"""Which bytes a procedure reads and writes through each dummy, itself or by passing it on.

   SUBROUTINE SCALE(X, S, N)
   DO 10 I = 2, N                  through X, it reads and writes bytes 4 to 4*N - 1
10 X(I) = X(I) * S                 through S, it reads bytes 0 to 3
"""

from collections import defaultdict
from typing import NamedTuple

from fortran_backend.f77.check.bindings import Binding, with_receivers
from fortran_backend.f77.check.linear import DOWN, UP, Linear, bound
from fortran_backend.f77.check.uses import Action, Use
from fortran_backend.f77.expressions import Variable
from fortran_backend.f77.symbols import Symbol

_MOST_SPANS = 24
"""Of one dummy. It also ends the search in a recursion that moves along an array."""


class Span(NamedTuple):
    """The first and last byte, in terms of the unit's variables; None where that is not known."""

    is_written: bool
    first: Linear | None = None
    last: Linear | None = None

    def moved(self, distance: Linear | None) -> "Span":
        if distance is None:
            return Span(self.is_written)
        first, last = (end and end.plus(distance) for end in (self.first, self.last))
        return Span(self.is_written, first, last)


def byte_offset(use: Use) -> Linear | None:
    """From the start of the variable to the element that is used."""
    symbol = use.variable.symbol
    offset, stride = Linear(0), symbol.type.size
    for subscript, dimension in zip(use.variable.subscripts, symbol.dimensions, strict=False):
        index, lower = use.linear(subscript), use.linear(dimension.lower)
        if index is None or lower is None or (stride <= 0 and index != lower):
            return None
        offset = offset.plus(index.minus(lower), stride)
        stride *= dimension.extent or 0
    return offset


class Effects:
    def __init__(self, dummies: set[Symbol], uses: list[Use], bindings: list[Binding]) -> None:
        """Only for these dummies."""
        wanted = with_receivers(dummies, bindings)
        self._spans: dict[Symbol, set[Span]] = defaultdict(set)
        self._changed = {use.variable.symbol for use in uses if use.action is Action.WRITE}
        passed: dict[Variable, list[Use]] = defaultdict(list)
        for use in uses:
            if use.variable.symbol not in wanted:
                continue
            if use.action is Action.PASS:
                passed[use.variable].append(use)
            else:
                self._add(use, _own_span(use))
        callers: dict[Symbol, list[tuple[Binding, Use]]] = defaultdict(list)
        for binding in bindings:
            for dummy, argument in binding.variables:
                callers[dummy] += [(binding, use) for use in passed.get(argument, ())]
        pending = dict.fromkeys(self._spans)
        while pending:
            dummy, _ = pending.popitem()
            for binding, use in callers[dummy]:
                offset = byte_offset(use)
                for span in self.at_call(binding, dummy, use):
                    if self._add(use, span.moved(offset)):
                        pending[use.variable.symbol] = None

    def at_call(self, binding: Binding, dummy: Symbol, argument: Use) -> list[Span]:
        """A dummy's spans in the caller's terms, counted from the start of the argument."""

        def translated(end: Linear | None) -> Linear | None:
            if end is None or not end.variables <= binding.arguments.keys():
                return None
            return end.given({v: argument.linear(binding.arguments[v]) for v in end.variables})

        return [
            Span(span.is_written, translated(span.first), translated(span.last))
            for span in self._spans.get(dummy, ())
        ]

    def _add(self, use: Use, span: Span) -> bool:
        """Take in a span for every turn of the loops around it; true if that is news."""
        spans = self._spans[use.variable.symbol]
        if Span(span.is_written) in spans:
            return False  # It may already reach any byte.
        first = self._on_entry(bound(span.first, use.nest, DOWN))
        last = self._on_entry(bound(span.last, use.nest, UP))
        whole = Span(span.is_written, first, last)
        if whole in spans:
            return False
        spans.add(whole if len(spans) < _MOST_SPANS else Span(span.is_written))
        return True

    def _on_entry(self, end: Linear | None) -> Linear | None:
        """A caller knows only the dummies that keep the values that it gave them."""
        if end and all(each.is_dummy and each not in self._changed for each in end.variables):
            return end
        return None


def _own_span(use: Use) -> Span:
    variable, is_written = use.variable, use.action is Action.WRITE
    size = variable.symbol.size if variable.is_whole_array else variable.symbol.type.size
    # A string whose length is the caller's is at least its first character.
    last = None if variable.is_whole_array and size <= 0 else Linear(max(size, 1) - 1)
    return Span(is_written, Linear(0), last).moved(byte_offset(use))
