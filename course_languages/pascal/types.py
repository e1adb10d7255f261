"""The types, their storage, and which can be assigned to which.

Two types are the same only if they are one object, that is, if they have one declaration.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import IntEnum
from math import prod
from typing import NamedTuple

from course_languages.strings import STRING_BYTES
from fortran_backend.ir.types import INT_MAX, INT_MIN

MOST_SET_ELEMENTS = 128
WORD_BITS = 32


class Type:
    def __init__(self, name: str, size: int, alignment: int, parts: Sequence[Type] = ()) -> None:
        self.name = name
        self.size = size
        self.alignment = alignment
        self.base = self
        """For a subrange, the type that it is a part of."""
        self.depth: int = max((part.depth + 1 for part in parts), default=0)
        self.leaves: int = sum(part.leaves for part in parts) or 1
        """How many types a walk over the structure ends at."""
        self.has_subscripts: bool = any(part.has_subscripts for part in parts)
        self.holds_lists: bool = any(part.holds_lists for part in parts)

    def __str__(self) -> str:
        return self.name


class Ordinal(Type):
    def __init__(self, name: str, size: int, low: int, high: int) -> None:
        super().__init__(name, size, size)
        self.low = low
        self.high = high

    @property
    def count(self) -> int:
        return self.high - self.low + 1

    def spell(self, value: int) -> str:
        if self.base is CHAR and ord(" ") <= value <= ord("~"):
            return f"'{chr(value)}'"
        return self.base.names[value] if isinstance(self.base, Enumeration) else str(value)

    def complaint(self, what: str) -> str:
        """The text of a run-time error, which has the value's number in place of every `%`."""
        shown = "%" if self.base is INTEGER else "code %" if self.base is CHAR else "ordinal %"
        return f"{what} is {shown}, outside " + self.bounds.replace("'%'", str(ord("%")))

    @property
    def bounds(self) -> str:
        return f"{self.spell(self.low)}..{self.spell(self.high)}"


class Enumeration(Ordinal):
    def __init__(self, name: str, names: Sequence[str], size: int = 4) -> None:
        super().__init__(name, size, 0, len(names) - 1)
        self.names = names


class Subrange(Ordinal):
    def __init__(self, name: str, base: Type, low: int, high: int) -> None:
        super().__init__(name, base.size, low, high)
        self.base = base
        self.name = name or self.bounds


class Array(Type):
    def __init__(self, name: str, indices: list[Ordinal], element: Type) -> None:
        self.count = prod(index.count for index in indices)
        super().__init__(name, self.count * element.size, element.alignment, [element])
        self.has_subscripts = True
        self.indices = indices
        self.element = element


class Field(NamedTuple):
    type: Type
    offset: int


class Record(Type):
    def __init__(self, name: str, types: dict[str, Type]) -> None:
        self.fields: dict[str, Field] = {}
        size = 0
        for field, type_ in types.items():
            size += -size % type_.alignment
            self.fields[field] = Field(type_, size)
            size += type_.size
        alignment = max(type_.alignment for type_ in types.values())
        super().__init__(name, size + -size % alignment, alignment, [*types.values()])


class Set(Type):
    """Element n is bit n mod 32 of word n div 32, so the words of any two sets line up."""

    def __init__(self, name: str, element: Ordinal) -> None:
        self.element = element
        self.low = element.low
        self.high = MOST_SET_ELEMENTS - 1 if element is CHAR else element.high
        self.words = range(self.low // WORD_BITS, self.high // WORD_BITS + 1)
        name = name or ("[]" if element is NOTHING else f"set of {element}")
        super().__init__(name, 4 * len(self.words), 4, [element])


class List(Type):
    def __init__(self, name: str, element: Type) -> None:
        super().__init__(name or f"list of {element}", 4, 4, [element])
        self.element = element
        self.is_declared = bool(name)
        self.has_subscripts = False
        self.holds_lists = True


class Unsettled(Type):
    """Of `[…]` or `new(…)`, until its context says which set or list type it has."""

    def __init__(self, element: Type) -> None:
        super().__init__("[]" if element is NOTHING else f"[{element}]", 4, 4)
        self.element = element


INTEGER = Ordinal("integer", 4, INT_MIN, INT_MAX)
CHAR = Ordinal("char", 1, 0, 255)
BOOLEAN = Enumeration("boolean", ("FALSE", "TRUE"), size=1)
REAL = Type("real", 4, 4)
STRING = Type("string", STRING_BYTES, 4)
STRING.has_subscripts = True
NOTHING = Ordinal("nothing", 4, 0, 0)
"""The element of `[]`, the result of a procedure, and the type of what is not yet checked."""

NUMBERS = (INTEGER, REAL)
BASIC = {each.name: each for each in (INTEGER, REAL, BOOLEAN, CHAR, STRING)}


def is_scalar(type_: Type) -> bool:
    return isinstance(type_, Ordinal) or type_ is REAL


def is_character_array(type_: Type) -> bool:
    return isinstance(type_, Array) and type_.element is CHAR


def are_same(one: Type, other: Type) -> bool:
    """A list that has no declared type is the same as any with its element."""
    if isinstance(one, List) and isinstance(other, List) and one is not other:
        return not (one.is_declared and other.is_declared) and are_same(one.element, other.element)
    return one is other


class Fit(IntEnum):
    """What assigning one type to another takes; for a structure, the most that a part takes."""

    COPY = 0
    CHECK = 1
    CONVERT = 2
    IMPOSSIBLE = 3


def fit(source: Type, target: Type) -> Fit:
    match source, target:
        case _ if source is target:
            return Fit.COPY
        case Ordinal(), Ordinal() if source.base is target.base:
            return Fit.COPY if lies_within(source, target) else Fit.CHECK
        case _ if source.base in NUMBERS and target.base in NUMBERS:
            return Fit.CONVERT
        case Set(), Set() if source.element.base is target.element.base:
            if source.words != target.words:
                return Fit.CONVERT
            return Fit.COPY if lies_within(source, target) else Fit.CHECK
        case List(), List():
            return fit(source.element, target.element)
        case Array(), Array() if _counts(source.indices) == _counts(target.indices):
            return fit(source.element, target.element)
        case Record(), Record() if len(source.fields) == len(target.fields):
            pairs = zip(source.fields.values(), target.fields.values(), strict=True)
            return max([fit(one.type, other.type) for one, other in pairs])
    return Fit.IMPOSSIBLE


def lies_within(inner: Ordinal | Set, outer: Ordinal | Set) -> bool:
    return outer.low <= inner.low and inner.high <= outer.high


def _counts(indices: Iterable[Ordinal]) -> list[int]:
    return [index.count for index in indices]
