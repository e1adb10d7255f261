"""Immutable sets of numbered things, held as bits since a large program has thousands."""

from collections.abc import Iterable
from typing import Self


class BitSet:
    """Each kind of thing has a subclass, so that sets of different things cannot be mixed."""

    __slots__ = ("_bits",)

    def __init__(self, bits: int) -> None:
        self._bits = bits

    @classmethod
    def only(cls, number: int) -> Self:
        return cls(1 << number)

    @classmethod
    def union(cls, sets: Iterable[Self]) -> Self:
        bits = 0
        for each in sets:
            bits |= each._bits
        return cls(bits)

    def meets(self, other: Self) -> bool:
        return self._bits & other._bits != 0

    def includes(self, other: Self) -> bool:
        return self._bits & other._bits == other._bits

    def __or__(self, other: Self) -> Self:
        bits = self._bits | other._bits
        return self if bits == self._bits else type(self)(bits)

    def __and__(self, other: Self) -> Self:
        return type(self)(self._bits & other._bits)

    def __sub__(self, other: Self) -> Self:
        shared = self._bits & other._bits
        return type(self)(self._bits ^ shared) if shared else self

    def __bool__(self) -> bool:
        return self._bits != 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BitSet) and self._bits == other._bits

    def __hash__(self) -> int:
        return hash(self._bits)
