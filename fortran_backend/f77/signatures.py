"""How an intrinsic procedure is described: its operation, its dummies and its result.

A list of dummies is written with blanks between them, and these marks:

    [KIND]        optional
    >VALUE        is given a value
    BACK:l        has types of its own, as letters; the others have one type, from `accepts`
    VALUES:i(8)   an array of rank 1, with at least so many elements
    SOURCE:*(..)  of any type, and a scalar or any array
"""

import re
from typing import NamedTuple

ANY_NUMBER = 1 << 20
ANY_TYPE = "irdczls"

_DUMMY = re.compile(r"(\[)?(>)?(\w+)(?::([a-z*]+))?(?:\((\d+|\.\.)\))?\]?")


class Dummy(NamedTuple):
    name: str
    accepts: str = ""
    is_optional: bool = False
    is_changed: bool = False
    least_size: int = 0
    has_any_rank: bool = False


class Intrinsic(NamedTuple):
    operation: str
    accepts: str
    """Letters for the types of its arguments, as in `LETTERS`; the first is its specific type."""
    result: str = "same"
    """A letter, or a rule of `result_type`."""
    least: int = 1
    most: int = 1
    is_elemental: bool = True
    """Whether, as a function, it is applied to each element of an array."""
    dummies: tuple[Dummy, ...] = ()
    """Left out where they all have one type, and the names that their operation usually has."""
    is_system: bool = False
    """Whether it depends on, or changes, anything but its result."""


def dummies_from(text: str) -> tuple[Dummy, ...]:
    return tuple(map(_dummy, text.split()))


def _dummy(text: str) -> Dummy:
    match = _DUMMY.fullmatch(text)
    assert match, text
    bracket, arrow, name, accepts, extent = match.groups("")
    least_size = int(extent) if extent.isdigit() else 0
    accepts = ANY_TYPE if accepts == "*" else accepts
    return Dummy(name, accepts, bool(bracket), bool(arrow), least_size, extent == "..")


def elemental(operation: str, accepts: str, result: str, dummies: str) -> Intrinsic:
    listed = dummies_from(dummies)
    least = sum(not dummy.is_optional for dummy in listed)
    return Intrinsic(operation, accepts, result, least, len(listed), dummies=listed)


def whole(operation: str, result: str, dummies: str) -> Intrinsic:
    """A function that takes each argument as a whole."""
    return elemental(operation, "", result, dummies)._replace(is_elemental=False)


def system(operation: str, dummies: str = "", result: str = "none") -> Intrinsic:
    return whole(operation, result, dummies)._replace(is_system=True)
