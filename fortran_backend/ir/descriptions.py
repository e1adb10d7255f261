"""A program's procedures and variables as its source has them, for a debugger or a profile.

A description refers to the IR, but adds nothing to it, so the code is the same with or without.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Literal, NamedTuple

from cards.source import Position
from fortran_backend.ir.program import Function, Storage
from fortran_backend.ir.values import Address, Int, Value

Kind = Literal["integer", "real", "complex", "logical", "character", "address"]


class Notation(Enum):
    """How expressions are best written for the program. FORTRAN's arrays lie by columns."""

    FORTRAN = "FORTRAN"
    PASCAL = "Pascal"
    C = "C"


@dataclass(frozen=True)
class Scalar:
    name: str
    kind: Kind
    size: int


@dataclass(frozen=True)
class Text:
    length: Value


@dataclass(frozen=True)
class Array:
    element: SourceType
    bounds: tuple[tuple[Value, Value | None], ...]
    """In the order of the subscripts. An upper bound is None if the procedure is not told it."""


@dataclass(frozen=True)
class Enumeration:
    name: str
    size: int
    members: tuple[str, ...]


@dataclass(frozen=True)
class BitSet:
    """Its first bit stands for the member `first`."""

    member: SourceType
    first: int
    size: int


@dataclass(frozen=True)
class Record:
    name: str
    size: int
    fields: tuple[tuple[str, SourceType, int], ...]
    """Each with its offset."""


SourceType = Scalar | Text | Array | Enumeration | BitSet | Record
LIST = Scalar("list", "address", 4)


def varying_parts(type_: SourceType) -> Iterator[Value]:
    """The bounds and the length that are worked out on entry."""
    parts: list[Value | None] = []
    if isinstance(type_, Array):
        parts += [bound for bounds in type_.bounds for bound in bounds]
        type_ = type_.element
    if isinstance(type_, Text):
        parts.append(type_.length)
    return (part for part in parts if part and not isinstance(part, Int))


class Place(NamedTuple):
    """`offset` bytes into some storage, or past an address that is worked out once, on entry."""

    base: Storage | Value
    offset: int = 0
    is_indirect: bool = False
    """Whether what lies there is only the variable's address."""


def place_at(address: Value, offset: int = 0) -> Place:
    if isinstance(address, Address) and isinstance(address.symbol, Storage):
        return Place(address.symbol, address.offset + offset)
    return Place(address, offset)


class Variable(NamedTuple):
    name: str
    type: SourceType
    place: Place | None
    """None if the program never uses it, so that it has no storage."""
    is_parameter: bool = False
    common: str | None = None
    """The name of its COMMON block."""


class Procedure(NamedTuple):
    name: str
    variables: Sequence[Variable] = ()
    """The parameters first, in their order."""
    result: SourceType | None = None
    """Only of a function whose value is the IR function's."""
    is_main: bool = False


class Description:
    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self.procedures: dict[Function, Procedure] = {}

    def by_position(self) -> dict[Position | None, Procedure]:
        """The optimiser's copies of a function have its position, and are known by that."""
        found: dict[Position | None, Procedure] = {}
        for function, procedure in self.procedures.items():
            found.setdefault(function.position, procedure)
        return found
