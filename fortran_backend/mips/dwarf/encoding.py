"""DWARF's numbers, and bytes among which stand addresses that only the linker knows."""

import struct
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import IntEnum

VERSION = 4
ADDRESS_BYTES = 4


@dataclass(frozen=True, slots=True)
class Label:
    """The address of a routine or of data, plus an offset."""

    name: str
    offset: int = 0


Piece = bytes | Label
Expression = tuple[Piece, ...]
"""A program for the debugger's stack machine."""


class Op(IntEnum):
    ADDRESS = 0x03
    LOAD = 0x06
    CONSTANT = 0x11
    DIVIDE = 0x1B
    SUBTRACT = 0x1C
    MULTIPLY = 0x1E
    ADD = 0x22
    IN_REGISTER_0 = 0x50
    FROM_REGISTER_0 = 0x70
    FROM_FRAME = 0x91
    CALLERS_STACK = 0x9C
    IS_VALUE = 0x9F
    ON_ENTRY = 0xF3

    def __call__(self, *operands: Piece) -> Expression:
        return (byte(self), *operands)


def byte(number: int) -> bytes:
    return bytes([number])


def half(number: int) -> bytes:
    return struct.pack("<H", number)


def word(number: int) -> bytes:
    return struct.pack("<I", number & 0xFFFFFFFF)


def string(text: str) -> bytes:
    return text.encode(errors="surrogateescape") + b"\0"


def size_of(pieces: Iterable[Piece]) -> int:
    return sum(ADDRESS_BYTES if isinstance(each, Label) else len(each) for each in pieces)


def with_length(pieces: list[Piece]) -> list[Piece]:
    return [word(size_of(pieces)), *pieces]


def linked(pieces: Iterable[Piece], labels: Mapping[str, int]) -> bytes:
    return b"".join(
        word(labels[each.name] + each.offset) if isinstance(each, Label) else each
        for each in pieces
    )
