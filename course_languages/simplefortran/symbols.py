"""What checking finds out: variables, their storage and scopes, and subprograms."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import prod

from cards.diagnostics import Diagnostics
from course_languages.layout import Damage
from course_languages.simplefortran import tree
from course_languages.simplefortran.types import Type
from course_languages.tokens import Token


class AlreadyReported(Exception):
    """Abandons a construct for a mistake that has had its error."""


@contextmanager
def recovering(diagnostics: Diagnostics) -> Iterator[None]:
    with suppress(AlreadyReported), diagnostics.recovering:
        yield


class Area:
    """Static storage: a common block, or one variable."""

    def __init__(self, name: str, at: Token, size: int = 0) -> None:
        self.name = name
        self.at = at
        self.size = size
        self.contents = bytearray()
        self.holds_lists = False


class Symbol:
    def __init__(self, at: Token, type_: Type) -> None:
        self.name = str(at.value)
        self.at = at
        self.type = type_
        self.dimensions: list[int | Symbol] = []
        self.area: Area | None = None
        """None for a parameter or a function's result, which belong to one call."""
        self.offset = 0
        self.block: str | None = None
        self.is_changed = False
        self.is_by_reference = False
        self.is_faulty = False
        """Its declaration has an error, so nothing is said of its uses."""
        self.has_wrong_shape = False
        """It has been used as a list or an array, which it is not, or the other way round."""

    @property
    def size(self) -> int:
        """In bytes, counting an adjustable dimension as 1."""
        return prod(each for each in self.dimensions if isinstance(each, int)) * self.type.size

    @property
    def full_type(self) -> str:
        sizes = [str(each) if isinstance(each, int) else each.name for each in self.dimensions]
        return f"{self.type}({','.join(sizes)})" if sizes else str(self.type)


class Scope:
    def __init__(self, at: Token, parent: Scope | None) -> None:
        self.at = at
        self.parent = parent
        self.symbols: dict[str, Symbol] = {}
        self.labels: dict[int, tree.Statement] = {}

    def outwards(self) -> list[Scope]:
        scopes = [self]
        while parent := scopes[-1].parent:
            scopes.append(parent)
        return scopes

    def find(self, name: str) -> Symbol | None:
        return next((s.symbols[name] for s in self.outwards() if name in s.symbols), None)


class Subprogram:
    """Or the main unit."""

    def __init__(self, unit: tree.Unit) -> None:
        self.unit = unit
        self.name = unit.name or ""
        self.result = Symbol(unit.at, unit.result) if unit.result else None
        self.parameters: list[Symbol] = []
        self.scopes = [Scope(unit.at, None)]
        self.calls: list[tuple[tree.Invocation, frozenset[Symbol]]] = []
        """Each with the variables of the loops that it is in."""


class Program:
    def __init__(self, damage: Damage) -> None:
        self.damage = damage
        self.unknown_subprograms: set[str] = set()
        self.units: list[Subprogram] = []
        self.subprograms: dict[str, Subprogram] = {}
        self.blocks: dict[str, Area] = {}
