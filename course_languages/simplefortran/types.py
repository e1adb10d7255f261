"""SimpleFortran's types. Whether something is an array is said by its symbol."""

from typing import NamedTuple

from course_languages.strings import STRING_BYTES

_SIZES = {
    "integer": 4,
    "real": 4,
    "complex": 8,
    "logical": 1,
    "character": 1,
    "string": STRING_BYTES,
}
BASES = tuple(_SIZES)


class Type(NamedTuple):
    base: str
    is_list: bool = False

    def __str__(self) -> str:
        return f"{self.base} list" if self.is_list else self.base

    @property
    def size(self) -> int:
        return 4 if self.is_list else _SIZES[self.base]

    @property
    def alignment(self) -> int:
        return 1 if self in (LOGICAL, CHARACTER, STRING) else 4

    @property
    def element(self) -> "Type":
        return Type(self.base)


INTEGER, REAL, COMPLEX, LOGICAL, CHARACTER, STRING = map(Type, BASES)
EMPTY_LIST = Type("empty", is_list=True)
UNTYPED = Type("untyped")
SCALAR_NUMBERS = (INTEGER, REAL)
NUMBERS = (INTEGER, REAL, COMPLEX)
"""Each can be converted to any later one."""


def is_assignable(source: Type, target: Type) -> bool:
    if source == EMPTY_LIST or source.is_list != target.is_list:
        return source == EMPTY_LIST and target.is_list
    return source == target or {source.element, target.element} == {INTEGER, REAL}
