"""FORTRAN values as IR values, and moving them to and from memory."""

from typing import NamedTuple

from fortran_backend.f77 import types
from fortran_backend.f77.lower.wide import words
from fortran_backend.f77.lower.wide.conversions import from_wide, to_wide
from fortran_backend.f77.lower.wide.words import Wide
from fortran_backend.f77.types import Type
from fortran_backend.ir import ops
from fortran_backend.ir import types as ir
from fortran_backend.ir.arithmetic import Pair
from fortran_backend.ir.evaluate import read_constant
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.values import ONE, ZERO, Address, Int, Value, integer, zero


class Text(NamedTuple):
    address: Value
    length: Value
    limit: int = types.UNKNOWN_LENGTH
    """The greatest length that it can have, if that is known."""


Numeric = Value | Pair | Wide
"""A number or a LOGICAL."""
Datum = Numeric | Text

_NARROW_LOADS = {1: ops.LOAD_I8, 2: ops.LOAD_I16}
_NARROW_STORES = {1: ops.STORE_8, 2: ops.STORE_16}
_WORD = 4


def machine_type(type_: Type) -> ir.Type:
    """The IR type of a scalar, or of each part of one that has two."""
    return {types.REAL: ir.F32, types.DOUBLE: ir.F64}.get(type_.part, ir.I32)


def from_image(image: bytes, type_: Type) -> Numeric:
    if type_.is_wide:
        return Wide(*(read_constant(ops.LOAD, ir.I32, image, at) for at in (0, _WORD)))
    if type_.is_complex:
        return Pair(
            *(
                read_constant(ops.LOAD, machine_type(type_), image, at)
                for at in (0, type_.part.size)
            )
        )
    return read_constant(_NARROW_LOADS.get(type_.size, ops.LOAD), machine_type(type_), image, 0)


def load(b: ProgramBuilder, address: Value, type_: Type, alignment: int = 8) -> Numeric:
    if type_.is_wide:
        return _load_words(b, address, alignment)
    if not type_.is_complex:
        return _load_scalar(b, address, type_, alignment)
    second = b.offset(address, type_.part.size)
    return Pair(*(_load_scalar(b, at, type_.part, alignment) for at in (address, second)))


def store(b: ProgramBuilder, address: Value, value: Datum, type_: Type, alignment: int = 8) -> None:
    if isinstance(value, Text):
        assign_text(b, Text(address, integer(type_.size)), value)
    elif isinstance(value, Pair):
        _store_scalar(b, address, value.real, type_.part.size, alignment)
        second = b.offset(address, type_.part.size)
        _store_scalar(b, second, value.imaginary, type_.part.size, alignment)
    elif isinstance(value, Wide) or type_.is_wide:
        for at, word in zip((0, _WORD), words.extended(b, value), strict=True):
            _store_scalar(b, b.offset(address, at), word, _WORD, alignment)
    else:
        _store_scalar(b, address, value, type_.size, alignment)


def padded_length(length: int) -> int:
    """Of a Hollerith argument, which has blanks up to a whole DOUBLE PRECISION."""
    return length + -length % types.DOUBLE.size


def new_temporary(b: ProgramBuilder, type_: Type) -> Address:
    return b.temporary(type_.size, max(type_.alignment, _WORD))


def in_temporary(b: ProgramBuilder, value: Datum, type_: Type) -> Address:
    address = new_temporary(b, type_)
    store(b, address, value, type_)
    return address


def _load_scalar(b: ProgramBuilder, address: Value, type_: Type, alignment: int) -> Value:
    if alignment >= type_.size:
        op = ops.LOAD_U8 if type_ == types.BYTE else _NARROW_LOADS.get(type_.size, ops.LOAD)
        return b.load(machine_type(type_), address, op)
    if type_ == types.DOUBLE:
        return b.binary(ops.FROM_WORDS, *_load_words(b, address, alignment))
    if type_.size == _WORD:
        word = b.load(ir.I32, address, ops.LOAD_UNALIGNED)
        return b.unary(ops.FROM_BITS, word) if type_.is_real else word
    high = b.binary(ops.SHL, b.load(ir.I32, b.offset(address, 1), ops.LOAD_I8), 8)
    return b.binary(ops.OR, high, b.load(ir.I32, address, ops.LOAD_U8))


def _load_words(b: ProgramBuilder, address: Value, alignment: int) -> Wide:
    places = (address, b.offset(address, _WORD))
    return Wide(*(_load_scalar(b, at, types.INTEGER, alignment) for at in places))


def _store_scalar(
    b: ProgramBuilder, address: Value, value: Value, size: int, alignment: int
) -> None:
    if alignment >= size:
        b.store(address, value, _NARROW_STORES.get(size, ops.STORE))
    elif value.type is ir.F64:
        for at, op in ((0, ops.LOW_WORD), (_WORD, ops.HIGH_WORD)):
            _store_scalar(b, b.offset(address, at), b.unary(op, value), _WORD, alignment)
    elif size == _WORD:
        bits = b.unary(ops.FLOAT_BITS, value) if value.type is ir.F32 else value
        b.store(address, bits, ops.STORE_UNALIGNED)
    else:
        b.store(address, value, ops.STORE_8)
        b.store(b.offset(address, 1), b.binary(ops.SHR, value, 8), ops.STORE_8)


def convert(b: ProgramBuilder, value: Numeric, source: Type, target: Type) -> Numeric:
    wanted = machine_type(target)
    if isinstance(value, Wide) and target.is_logical:
        value = words.is_nonzero(b, value)
    if target.is_wide and not (target.is_logical and source.is_integer):
        return to_wide(b, value.real if isinstance(value, Pair) else value)
    if isinstance(value, Wide):
        value = from_wide(b, value, wanted)
    if target.is_complex:
        parts = value if isinstance(value, Pair) else (value, zero(wanted))
        return Pair(*(b.convert(part, wanted) for part in parts))
    scalar = b.convert(value.real if isinstance(value, Pair) else value, wanted)
    if target.is_logical and source.is_integer:
        scalar = b.binary(ops.NE, scalar, ZERO)
    return fitted(b, scalar, target)


def fitted(b: ProgramBuilder, value: Value, type_: Type) -> Value | Wide:
    """As its type is held: an INTEGER*1 or INTEGER*2 has its sign extended through the word."""
    if type_.is_wide:
        return words.extended(b, value)
    if not type_.is_integer or type_.size == _WORD:
        return value
    spare = 8 * (_WORD - type_.size)
    return b.binary(ops.SAR, b.binary(ops.SHL, value, spare), spare)


def first_byte(b: ProgramBuilder, text: Text) -> Value:
    return b.load(ir.I32, text.address, ops.LOAD_U8)


def assign_text(b: ProgramBuilder, target: Text, source: Text) -> None:
    if target.length is ONE and isinstance(source.length, Int) and source.length.value > 0:
        b.store(target.address, first_byte(b, source), ops.STORE_8)
    else:
        b.runtime("copy_text", target.address, target.length, source.address, source.length)


def compare_text(b: ProgramBuilder, relation: str, left: Text, right: Text) -> Value:
    if left.length is ONE and right.length is ONE:
        return b.compare(relation, first_byte(b, left), first_byte(b, right))
    order = b.runtime("compare_text", *left[:2], *right[:2], result=ir.I32)
    return b.compare(relation, order, ZERO)


def compare(b: ProgramBuilder, relation: str, left: Datum, right: Datum) -> Value:
    """Two strings, two integers or two reals of one type."""
    if isinstance(left, Text) and isinstance(right, Text):
        return compare_text(b, relation, left, right)
    assert isinstance(left, Value | Wide) and isinstance(right, Value | Wide)
    if isinstance(left, Value) and isinstance(right, Value):
        return b.compare(relation, left, right)
    return words.compare(b, relation, words.extended(b, left), words.extended(b, right))


def at_least_zero(b: ProgramBuilder, value: Value) -> Value:
    return b.select(b.compare("<", value, zero(value.type)), zero(value.type), value)
