"""Testing and changing the bytes of a shadow: in line for a few, and by the library for more."""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ZERO, Int, Value, integer
from fortran_backend.runtime.interface import Shadow

MOST_IN_LINE = 16


class Span(NamedTuple):
    """Some bytes of a shadow."""

    address: Value
    size: Value
    alignment: int


class _Piece(NamedTuple):
    width: int
    load: ops.Op
    store: ops.Op

    def filled_with(self, marks: Shadow) -> Value:
        return integer(int.from_bytes(bytes([marks]) * self.width))


_WORD = _Piece(4, ops.LOAD, ops.STORE)
_LOOSE_WORD = _Piece(4, ops.LOAD_UNALIGNED, ops.STORE_UNALIGNED)
_BYTE = _Piece(1, ops.LOAD_U8, ops.STORE_8)


def all_have(b: ProgramBuilder, span: Span, mark: Shadow) -> Value:
    if not _is_short(span):
        return b.runtime("all_marked", span.address, span.size, mark, result=I32)
    tests = []
    for piece, found in _combined(b, span, ops.AND):
        wanted = piece.filled_with(mark)
        tests.append(b.compare("==", b.binary(ops.AND, found, wanted), wanted))
    return reduce(lambda one, other: b.binary(ops.AND, one, other), tests)


def none_has(b: ProgramBuilder, span: Span, mark: Shadow) -> Value:
    if not _is_short(span):
        return b.runtime("none_marked", span.address, span.size, mark, result=I32)
    found = [
        b.binary(ops.AND, each, piece.filled_with(mark))
        for piece, each in _combined(b, span, ops.OR)
    ]
    return b.compare("==", reduce(lambda one, other: b.binary(ops.OR, one, other), found), ZERO)


def fill(b: ProgramBuilder, span: Span, marks: Shadow) -> None:
    if not _is_short(span):
        b.runtime("fill_bytes", span.address, marks, span.size)
        return
    for piece, address in _pieces(b, span):
        b.store(address, piece.filled_with(marks), piece.store)


def _is_short(span: Span) -> bool:
    return isinstance(span.size, Int) and 0 < span.size.value <= MOST_IN_LINE


def _pieces(b: ProgramBuilder, span: Span) -> Iterator[tuple[_Piece, Value]]:
    """A variable is always cut in the same way, so the optimiser can promote each piece."""
    assert isinstance(span.size, Int)
    word = _WORD if span.alignment >= _WORD.width else _LOOSE_WORD
    done = 0
    while done < span.size.value:
        piece = word if span.size.value - done >= word.width else _BYTE
        yield piece, b.offset(span.address, done)
        done += piece.width


def _combined(b: ProgramBuilder, span: Span, op: ops.Op) -> Iterator[tuple[_Piece, Value]]:
    """Loads the span, and joins the pieces of each width by an operation."""
    joined: dict[_Piece, Value] = {}
    for piece, address in _pieces(b, span):
        loaded = b.load(I32, address, piece.load)
        joined[piece] = b.binary(op, joined[piece], loaded) if piece in joined else loaded
    yield from joined.items()
