"""FORTRAN's data types."""

from typing import NamedTuple

UNKNOWN_LENGTH = -1


class Type(NamedTuple):
    base: str
    size: int
    """In bytes; for CHARACTER, `UNKNOWN_LENGTH` if only the running program knows."""

    def __str__(self) -> str:
        if self.base == "CHARACTER":
            return f"CHARACTER*{'(*)' if self.size == UNKNOWN_LENGTH else self.size}"
        return _NAMES.get(self) or f"{self.base}*{self.size}"

    @property
    def is_integer(self) -> bool:
        return self.base == "INTEGER"

    @property
    def is_real(self) -> bool:
        return self.base == "REAL"

    @property
    def is_complex(self) -> bool:
        return self.base == "COMPLEX"

    @property
    def is_logical(self) -> bool:
        return self.base == "LOGICAL"

    @property
    def is_character(self) -> bool:
        return self.base == "CHARACTER"

    @property
    def is_wide(self) -> bool:
        """Whether it is held as a pair of words."""
        return self.size == 8 and (self.is_integer or self.is_logical)

    @property
    def is_numeric(self) -> bool:
        return self.base in _RANKS

    @property
    def part(self) -> "Type":
        """The type of each half of a complex number; any other type itself."""
        return Type("REAL", self.size // 2) if self.is_complex else self

    @property
    def alignment(self) -> int:
        return 1 if self.is_character else self.part.size


INTEGER = Type("INTEGER", 4)
INTEGER_8 = Type("INTEGER", 8)
REAL = Type("REAL", 4)
DOUBLE = Type("REAL", 8)
COMPLEX = Type("COMPLEX", 8)
DOUBLE_COMPLEX = Type("COMPLEX", 16)
LOGICAL = Type("LOGICAL", 4)
BYTE = Type("BYTE", 1)
"""An unsigned byte of memory, which only the run-time library can name."""
HOLLERITH = Type("HOLLERITH", 0)
UNTYPED = Type("UNTYPED", 0)

SIZES = {"INTEGER": (1, 2, 4, 8), "REAL": (4, 8), "COMPLEX": (8, 16), "LOGICAL": (1, 2, 4, 8)}
_RANKS = {"INTEGER": 0, "REAL": 1, "COMPLEX": 2}
_NAMES = {
    INTEGER: "INTEGER",
    REAL: "REAL",
    DOUBLE: "DOUBLE PRECISION",
    COMPLEX: "COMPLEX",
    DOUBLE_COMPLEX: "DOUBLE COMPLEX",
    LOGICAL: "LOGICAL",
    HOLLERITH: "Hollerith",
    UNTYPED: "no type",
}


def character(length: int) -> Type:
    return Type("CHARACTER", length)


BY_KEYWORD = {name.replace(" ", ""): type_ for type_, name in _NAMES.items() if type_.size}
BY_KEYWORD |= {"CHARACTER": character(1), "BYTE": Type("INTEGER", 1)}


def promoted(left: Type, right: Type) -> Type:
    """The type in which two numbers are combined."""
    if left == right:
        return left
    if left.is_integer != right.is_integer:
        return right if left.is_integer else left
    size = max(left.part.size, right.part.size)
    return (
        Type("COMPLEX", 2 * size) if left.is_complex or right.is_complex else Type(left.base, size)
    )
