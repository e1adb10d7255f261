"""The types of values."""


class Type:
    __slots__ = ("is_float", "name", "size")

    def __init__(self, name: str, size: int, is_float: bool = False) -> None:
        self.name = name
        self.size = size
        self.is_float = is_float

    def __repr__(self) -> str:
        return self.name


I32 = Type("i32", 4)
"""Integers, which wrap; also addresses, and truth values (a comparison gives 0 or 1)."""
F32 = Type("f32", 4, is_float=True)
F64 = Type("f64", 8, is_float=True)
VOID = Type("void", 0)

BY_NAME = {type_.name: type_ for type_ in (I32, F32, F64, VOID)}

INT_MIN = -(2**31)
INT_MAX = 2**31 - 1


def wrap(number: int) -> int:
    """The signed 32-bit integer with the same low bits."""
    return ((number + 0x80000000) & 0xFFFFFFFF) - 0x80000000


def align(number: int, alignment: int) -> int:
    return -(-number // alignment) * alignment
