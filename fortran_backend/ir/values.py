"""Values: constants, addresses of symbols, parameters and instructions.

Constants and addresses belong to no block and are interned, so `is` compares any two values.
"""

from __future__ import annotations

import struct
from functools import cache
from typing import TYPE_CHECKING

from cards.source import Position
from fortran_backend.ir import ops
from fortran_backend.ir.types import F32, I32, INT_MAX, Type, wrap

if TYPE_CHECKING:
    from fortran_backend.ir.program import Block

UNBOUNDED = INT_MAX


class Value:
    __slots__ = ("args", "op", "type")

    def __init__(self, type_: Type) -> None:
        self.type = type_
        self.op = ops.LEAF
        self.args: list[Value] = []


class Int(Value):
    __slots__ = ("value",)

    def __init__(self, value: int) -> None:
        super().__init__(I32)
        self.value = value


class Float(Value):
    __slots__ = ("image", "value")

    def __init__(self, type_: Type, image: bytes) -> None:
        super().__init__(type_)
        self.image = image
        self.value: float = struct.unpack("<f" if type_ is F32 else "<d", image)[0]


_interned = cache(Int)


def integer(value: int) -> Int:
    return _interned(wrap(value))


@cache
def float_from_image(type_: Type, image: bytes) -> Float:
    return Float(type_, image)


def floating(type_: Type, value: float) -> Float:
    """The constant of this type nearest to `value`."""
    try:
        image = struct.pack("<f" if type_ is F32 else "<d", value)
    except OverflowError:
        image = struct.pack("<f", value * float("inf"))
    return float_from_image(type_, image)


def zero(type_: Type) -> Int | Float:
    return floating(type_, 0.0) if type_.is_float else integer(0)


ZERO = integer(0)
ONE = integer(1)


class Symbol:
    """Something with an address: static data, a stack slot or a function."""

    __slots__ = ("_addresses", "name")

    def __init__(self, name: str) -> None:
        self.name = name
        self._addresses: dict[tuple[int, int, int], Address] = {}

    def address(self, offset: int = 0, low: int = 0, high: int = UNBOUNDED) -> Address:
        key = (offset, low, high)
        if key not in self._addresses:
            self._addresses[key] = Address(self, offset, low, high)
        return self._addresses[key]

    def addresses(self) -> list[Address]:
        """All that have been made."""
        return list(self._addresses.values())


class Address(Value):
    """A symbol plus an offset.

    Whatever is reached from it by `offset` lies in bytes `low` to `high` of the symbol. That is
    how a front end says that one variable of a COMMON block or a frame is not another.
    """

    __slots__ = ("high", "low", "offset", "symbol")

    def __init__(self, symbol: Symbol, offset: int, low: int, high: int) -> None:
        super().__init__(I32)
        self.symbol = symbol
        self.offset = offset
        self.low = low
        self.high = high

    def plus(self, offset: int) -> Address:
        return self.symbol.address(wrap(self.offset + offset), self.low, self.high)


class Parameter(Value):
    __slots__ = ("is_reference", "is_unaliased", "name")

    def __init__(
        self, name: str, type_: Type, is_unaliased: bool = False, is_reference: bool = False
    ) -> None:
        super().__init__(type_)
        self.name = name
        self.is_reference = is_reference
        """Only for listings that show how an argument is passed."""
        self.is_unaliased = is_unaliased
        """What is changed through this address is not reached in any other way during the call."""


class Instruction(Value):
    __slots__ = ("block", "position")

    def __init__(
        self, op: ops.Op, type_: Type, args: list[Value], position: Position | None, block: Block
    ) -> None:
        self.op = op
        self.type = type_
        self.args = args
        self.position = position
        self.block = block

    @property
    def access_size(self) -> int:
        """The bytes that a load or store touches."""
        return self.op.width or (self.args[1] if self.op.is_store else self).type.size

    def copy_into(self, block: Block) -> Instruction:
        return Instruction(self.op, self.type, self.args.copy(), self.position, block)


class Check(Instruction):
    __slots__ = ("message",)
    message: str

    def copy_into(self, block: Block) -> Check:
        copy = Check(self.op, self.type, self.args.copy(), self.position, block)
        copy.message = self.message
        return copy


class Switch(Instruction):
    """Goes to successor `cases[value]` of its block, or to the first for any other value."""

    __slots__ = ("cases",)
    cases: dict[int, int]

    def copy_into(self, block: Block) -> Switch:
        copy = Switch(self.op, self.type, self.args.copy(), self.position, block)
        copy.cases = self.cases
        return copy
