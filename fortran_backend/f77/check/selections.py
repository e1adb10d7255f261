"""The selector and the values of a SELECT CASE."""

from typing import NamedTuple

from cards.diagnostics import Diagnostics
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.check.constants import folded
from fortran_backend.f77.check.conversions import widen_patterns
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.expressions import Constant, Expression, start_of
from fortran_backend.f77.types import UNTYPED

_Place = tuple[int, int | str]
"""In the order of a selector's values. Its first part puts an open end beyond every value."""
_BELOW_ALL, _AT_VALUE, _ABOVE_ALL = range(3)


class _Interval(NamedTuple):
    low: _Place
    high: _Place
    number: int
    """Of its range, in the order written."""


def check_selector(select: tree.Select, typer: Typer) -> None:
    select.selector = typer.typed(
        select.selector,
        lambda type_: type_.is_integer or type_.is_logical or type_.is_character,
        "an INTEGER, a LOGICAL or a CHARACTER",
    )


def check_case(case: tree.Case, select: tree.Select, typer: Typer) -> None:
    """Make constants of its values, and add it to the construct."""
    wanted = select.selector.type
    if wanted is UNTYPED or not (wanted.is_integer or wanted.is_logical or wanted.is_character):
        return  # The selector has had its error.

    def constant(written: Expression) -> Constant:
        value, _ = widen_patterns([typer.value(written), select.selector])
        if value.type.base != wanted.base:
            text = f"this value is {value.type}, but the selector is {wanted}"
            raise start_of(value).mistake(text)
        return folded(value, "the value of a CASE")

    for each in case.ranges:
        is_single = each.low is each.high
        if wanted.is_logical and not is_single:
            raise each.at.mistake("LOGICAL values have no ranges")
        each.low = each.low and constant(each.low)
        each.high = each.low if is_single else each.high and constant(each.high)
    if not case.ranges and (first := next((c for c in select.cases if not c.ranges), None)):
        raise case.at.mistake("this is a second CASE DEFAULT", (first.at.position, "first here"))
    select.cases.append(case)


def check_overlaps(select: tree.Select, diagnostics: Diagnostics) -> None:
    ranges = [each for case in select.cases for each in case.ranges]
    ends = [end for each in ranges for end in (each.low, each.high) if isinstance(end, Constant)]
    width = max((len(end.value) for end in ends if isinstance(end.value, str)), default=0)

    def place(end: Expression | None, if_open: int) -> _Place:
        if not isinstance(end, Constant):
            return if_open, 0
        if isinstance(end.value, bytes):
            return _AT_VALUE, int.from_bytes(end.value, "little", signed=True)
        assert isinstance(end.value, int | str)
        return _AT_VALUE, end.value.ljust(width) if isinstance(end.value, str) else end.value

    intervals = [
        _Interval(place(each.low, _BELOW_ALL), place(each.high, _ABOVE_ALL), number)
        for number, each in enumerate(ranges)
    ]
    furthest = None
    for interval in sorted(each for each in intervals if each.low <= each.high):
        if furthest and interval.low <= furthest.high:
            earlier, later = sorted((furthest.number, interval.number))
            note = (ranges[earlier].at.position, "the other is here")
            diagnostics.error(ranges[later].at.position, "this CASE overlaps another", note)
        if furthest is None or interval.high > furthest.high:
            furthest = interval
