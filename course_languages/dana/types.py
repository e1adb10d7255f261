"""Types."""

from __future__ import annotations

from math import prod
from typing import NamedTuple


class Type(NamedTuple):
    base: str
    bounds: tuple[int | None, ...] = ()
    """The first is None for an open array, which only a parameter can be."""

    @property
    def element(self) -> Type:
        return Type(self.base, self.bounds[1:])

    @property
    def size(self) -> int:
        """In bytes, counting an open bound as 1."""
        return prod(bound or 1 for bound in self.bounds) * (4 if self.base == "int" else 1)

    @property
    def is_open(self) -> bool:
        return self.bounds[:1] == (None,)

    def accepts(self, given: Type) -> bool:
        if self.is_open:
            return bool(given.bounds) and given.element == self.element
        return given == self

    def __str__(self) -> str:
        bounds = "".join(f"[{bound or ''}]" for bound in self.bounds)
        return f"{self.base} {bounds}".rstrip()


INT = Type("int")
BYTE = Type("byte")
TEXT = Type("byte", (None,))
CONDITION = Type("a condition")
UNTYPED = Type("untyped")
"""Of an expression that is not yet checked, or whose error has been reported."""
