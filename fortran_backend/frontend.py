"""What the driver asks of the front end of any language."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from cards.fixed_form import Form
from cards.source import Position
from fortran_backend.checking.kinds import NO_KINDS, Kinds
from fortran_backend.ir.program import Module

TokenRow = tuple[Position, str, str]
"""Where a token is, its kind, and its text as a byte string."""
SymbolTable = tuple[str, list[tuple[str, ...]]]
"""A scope's title, and a row of name, kind, type and details for each of its symbols."""


class Settings(NamedTuple):
    check: bool = False
    one_trip: bool = False
    assume_overlap: bool = False
    """Dummies may share storage, and a subscript may reach all of its COMMON block or group."""
    real_8: bool = False
    """FORTRAN's REAL has 8 bytes, as DOUBLE PRECISION still has."""
    form: Form = Form()
    kinds: Kinds = NO_KINDS
    """The mistakes that `--check-all` is to find. It sets `check` too."""
    describes: bool = False
    """Whether the module is to have a description of its source."""
    counts: bool = False
    """Whether it is to have counters for a profile."""


class FrontEnd(Protocol):
    """Made from sources and a `Diagnostics`. One method is called, which raises `SourceError`."""

    def tokens(self) -> Iterable[TokenRow]: ...

    def tree(self) -> object:
        """The syntax tree, of `cards.trees` nodes, before any checking."""

    def symbols(self) -> Iterable[SymbolTable]: ...

    def lower(self, settings: Settings) -> Module: ...
