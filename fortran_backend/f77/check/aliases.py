"""Calls that visibly give a dummy an alias, so that it must lose its promise of having none.

    CALL SCALE(A, A(1), N)          an array and its own element; this also gets a warning
    CALL CLEAR(I, 3)                I is in COMMON, so the dummy also stands for its neighbours
    CALL SCALE(A, X, N)             X is EQUIVALENCEd to an element of A
    CALL SCALE(A(2), A(1), N)       nothing: the element lies before the array
    CALL COPY(W, W(N+1), N)         nothing: these are two pieces of a work array

The standard forbids only a real overlap, and sharing out an array is everyday practice. So this
looks for what is likely wrong, and leaves the rest to --assume-overlap.
"""

from collections import defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from itertools import combinations
from typing import NamedTuple

from cards.diagnostics import Diagnostics
from fortran_backend.f77.check.bindings import Binding, with_receivers
from fortran_backend.f77.check.effects import Effects, Span, byte_offset
from fortran_backend.f77.check.linear import DOWN, UP, Linear, Nest, bound, visible_extreme
from fortran_backend.f77.check.uses import Action, Use
from fortran_backend.f77.expressions import Constant, Overrun, Variable
from fortran_backend.f77.symbols import Dimension, Symbol


class _Overlap(Enum):
    UNLIKELY = auto()
    POSSIBLE = auto()
    """It is allowed for, in silence."""
    LIKELY = auto()


class _Argument(NamedTuple):
    dummy: Symbol
    use: Use

    @property
    def is_array(self) -> bool:
        """Whether the procedure takes it as the start of an array."""
        is_passed_on = Overrun.UPWARD in self.dummy.overrun and not self.dummy.type.is_character
        return bool(self.dummy.dimensions) or is_passed_on


def find_aliases(uses: list[Use], bindings: list[Binding], diagnostics: Diagnostics) -> None:
    passed = {use.variable: use for use in uses if use.action is Action.PASS}
    calls = {
        binding: [_Argument(dummy, passed[v]) for dummy, v in binding.variables if v in passed]
        for binding in bindings
    }
    pairs = [
        (binding, *pair) for binding in calls for pair in _pairs_from_one_array(calls[binding])
    ]
    overrunning = [
        (binding, argument)
        for binding, arguments in calls.items()
        for argument in arguments
        if argument.use.variable.symbol.is_shared and argument.use.variable.overrun
    ]
    dummies = {argument.dummy for _, argument in overrunning}
    dummies |= {each.dummy for _, array, other in pairs for each in (array, other)}
    effects = Effects(dummies, uses, bindings)
    aliased: list[Symbol] = []
    for binding, argument in overrunning:
        if _reaches_neighbours(binding, argument, effects):
            area = argument.use.variable.symbol.area
            aliased += [dummy for dummy, given in binding.variables if given.symbol.area is area]
    for binding, array, other in pairs:
        overlap = _overlap(binding, array, other, effects)
        if overlap is not _Overlap.UNLIKELY:
            aliased += array.dummy, other.dummy
        if overlap is _Overlap.LIKELY:
            text = (
                f"{array.use.variable.symbol.name} and one of its own elements are passed to"
                f" {binding.callee}, which changes one and uses the other;"
                " a program that does this may need --assume-overlap"
            )
            diagnostics.warning(binding.call.at.position, text)
    for arguments in calls.values():
        aliased += _given_equivalenced_variables(arguments)
    for dummy in with_receivers(aliased, bindings):
        dummy.may_have_alias = True


def _reaches_neighbours(binding: Binding, argument: _Argument, effects: Effects) -> bool:
    """Whether the procedure can be seen to leave the variable that it is given."""
    use, symbol = argument.use, argument.use.variable.symbol
    if Overrun.DOWNWARD in use.variable.overrun:
        return True
    # Whoever passes a single element as an array of unknown length means what follows it.
    is_single = not symbol.dimensions or symbol.is_declared_one
    for span in effects.at_call(binding, argument.dummy, use):
        last = visible_extreme(span.moved(byte_offset(use)).last, use.nest, UP)
        if last is None and is_single:
            return True
        if last is not None and last.value >= symbol.size:
            return True
    return False


def _given_equivalenced_variables(arguments: list[_Argument]) -> Iterator[Symbol]:
    """The dummies that are given two different variables which share some bytes."""
    shared = [each for each in arguments if each.use.variable.symbol.is_shared]
    for one, other in combinations(shared, 2):
        first, second = one.use.variable.symbol, other.use.variable.symbol
        if first is second or first.area is not second.area:
            continue
        if first.offset < second.offset + second.size and second.offset < first.offset + first.size:
            yield from (one.dummy, other.dummy)


def _pairs_from_one_array(arguments: list[_Argument]) -> Iterator[tuple[_Argument, _Argument]]:
    """The first of each pair is taken as an array. Only one may lack subscripts."""
    by_array: dict[Symbol, list[_Argument]] = defaultdict(list)
    for argument in arguments:
        if argument.use.variable.symbol.dimensions:
            by_array[argument.use.variable.symbol].append(argument)
    for alike in by_array.values():
        for one, other in combinations(alike, 2):
            if one.use.variable.is_whole_array and other.use.variable.is_whole_array:
                continue
            if one.is_array:
                yield one, other
            elif other.is_array:
                yield other, one


def _overlap(binding: Binding, array: _Argument, other: _Argument, effects: Effects) -> _Overlap:
    nest, distance = array.use.nest, _distance(array.use, other.use)
    spans = _spans(binding, array, effects)
    other_spans = [span.moved(distance) for span in _spans(binding, other, effects)]
    clashes = [
        (one, two)
        for one in spans
        for two in other_spans
        if one.is_written or two.is_written
        if not _precedes(one.last, two.first, nest) and not _precedes(two.last, one.first, nest)
    ]
    if not clashes:
        return _Overlap.UNLIKELY
    if not other.is_array:
        if not _is_element_of(other.use, array.use):
            return _Overlap.UNLIKELY
        is_open_ended = not all(span.last for span in spans)
        if is_open_ended and distance and _is_counted_up_to(distance, binding, array):
            return _Overlap.POSSIBLE
        return _Overlap.LIKELY
    # Two arrays are taken to be separate pieces, unless their places say otherwise.
    if distance is None or _is_declared_to_end_by(distance, binding, array):
        return _Overlap.UNLIKELY
    if distance.value == 0:
        # One element passed twice asks for the work to be done in place.
        has_whole = array.use.variable.is_whole_array or other.use.variable.is_whole_array
        return _Overlap.LIKELY if has_whole else _Overlap.POSSIBLE
    symbol = array.use.variable.symbol
    is_shifted_by_one = distance.value in (symbol.type.size, -symbol.type.size)
    if not all(span.last for span in spans + other_spans):
        # With a stride that is not known, they may be interleaved, as two rows of a matrix are.
        is_vector = len(symbol.dimensions) == 1
        return _Overlap.POSSIBLE if is_shifted_by_one and is_vector else _Overlap.UNLIKELY
    if is_shifted_by_one or any(_meet(one, two, nest) for one, two in clashes):
        return _Overlap.LIKELY
    return _Overlap.UNLIKELY


def _is_declared_to_end_by(distance: Linear, binding: Binding, array: _Argument) -> bool:
    """For X(N), going by the N of this call. A constant bound is too often a fiction."""
    match array.dummy.dimensions:
        case [Dimension(Constant(value=1), Variable(symbol=length))] if length in binding.arguments:
            count = array.use.linear(binding.arguments[length])
            gap = distance.plus(count, -array.dummy.type.size) if count else None
            return gap is not None and gap.value is not None and gap.value >= 0
    return False


def _is_counted_up_to(distance: Linear, binding: Binding, array: _Argument) -> bool:
    """Whether an argument looks like a count that stops short, as in AXPY(K - 1, B(K), B)."""
    for argument in binding.arguments.values():
        count = array.use.linear(argument)
        if count and distance.variables:
            gap = distance.plus(count, -array.dummy.type.size)
            cancels = not gap.variables & distance.variables
            if cancels and (gap.value is None or gap.value >= 0):
                return True
    return False


def _spans(binding: Binding, argument: _Argument, effects: Effects) -> list[Span]:
    spans = effects.at_call(binding, argument.dummy, argument.use)
    if Overrun.DOWNWARD in argument.dummy.overrun:
        return spans
    return [span._replace(first=span.first or Linear(0)) for span in spans]


def _subscript_gaps(start: Use, other: Use) -> list[Linear | None]:
    """For two elements, how much each subscript of the other exceeds the start's."""
    gaps = []
    for one, two in zip(start.variable.subscripts, other.variable.subscripts, strict=False):
        first, second = start.linear(one), other.linear(two)
        gaps.append(second.minus(first) if first and second else None)
    return gaps


def _distance(start: Use, other: Use) -> Linear | None:
    """In bytes. Within one column it is known even if the length of a column is not."""
    gaps, size = _subscript_gaps(start, other), start.variable.symbol.type.size
    if gaps and gaps[0] and size > 0 and all(gap == Linear(0) for gap in gaps[1:]):
        return Linear(0).plus(gaps[0], size)
    first, second = byte_offset(start), byte_offset(other)
    return second.minus(first) if first and second else None


def _is_element_of(element: Use, array: Use) -> bool:
    """As A(K) is of A, and A(K,J) of A(1,J); but W(K) is not of W(L), nor A(K,J) of A(1,L)."""
    gaps = _subscript_gaps(array, element)
    if array.variable.is_whole_array or not gaps:
        return array.variable.is_whole_array or byte_offset(array) == Linear(0)
    if any(gap != Linear(0) for gap in gaps[1:]):
        return False
    start = array.linear(array.variable.subscripts[0])
    return any(form and form.value is not None for form in (start, gaps[0]))


def _precedes(one: Linear | None, other: Linear | None, nest: Nest) -> bool:
    """Whether one byte is sure to lie before another, on every turn of the loops."""
    gap = bound(other.minus(one), nest, DOWN) if one and other else None
    return gap is not None and gap.value is not None and gap.value > 0


def _meet(one: Span, other: Span, nest: Nest) -> bool:
    """Whether each is sure to begin before the other ends."""
    return _precedes(one.first, other.last, nest) and _precedes(other.first, one.last, nest)
