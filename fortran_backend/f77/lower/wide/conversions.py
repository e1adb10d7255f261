"""Between a pair of words and one word or a float."""

from fortran_backend.f77.lower.wide import words
from fortran_backend.f77.lower.wide.library import wide_function
from fortran_backend.f77.lower.wide.words import WORD_BITS, Wide
from fortran_backend.ir import ops
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import F32, F64, I32, INT_MAX, INT_MIN, Type
from fortran_backend.ir.values import Value, floating, integer

_DOUBLE_DIGITS = 53
_BEYOND_DOUBLE = (1 << words.BITS - _DOUBLE_DIGITS) - 1
"""The low bits, which a double may have no room for."""


def to_wide(b: ProgramBuilder, value: Value | Wide) -> Wide:
    """A float is truncated."""
    if isinstance(value, Value) and value.type.is_float:
        return wide_function(b, "wide_of_real", b.convert(value, F64))
    return words.extended(b, value)


def from_wide(b: ProgramBuilder, value: Wide, type_: Type) -> Value:
    """The low word, or the nearest float."""
    if type_ is I32:
        return value.low
    if type_ is F32:
        value = _rounded_to_odd(b, value)
    # The low word has no sign, so it is moved into the signed range and back. Both terms of the
    # last sum are exact, which leaves one rounding.
    moved = b.convert(b.binary(ops.XOR, value.low, INT_MIN), F64)
    low = b.binary(ops.FSUB, moved, floating(F64, INT_MIN))
    high = b.binary(ops.FMUL, b.convert(value.high, F64), floating(F64, 2.0**WORD_BITS))
    return b.convert(b.binary(ops.FADD, high, low), type_)


def _rounded_to_odd(b: ProgramBuilder, value: Wide) -> Wide:
    """A number that a double holds exactly, and that rounds to the same single.

    Up to 2**53 that is the number itself. Beyond, a single's last digit is far above the low bits,
    so it only matters whether any is set, and the next bit up can say that.
    """
    limit = 1 << _DOUBLE_DIGITS - WORD_BITS
    is_exact = b.binary(ops.LT_UNSIGNED, b.add(value.high, limit), 2 * limit)
    carried = b.add(b.binary(ops.AND, value.low, _BEYOND_DOUBLE), _BEYOND_DOUBLE)
    odd = b.binary(ops.AND, b.binary(ops.OR, value.low, carried), ~_BEYOND_DOUBLE)
    return Wide(b.select(is_exact, value.low, odd), value.high)


def fits_word(b: ProgramBuilder, value: Wide) -> Value:
    return b.binary(ops.EQ, value.high, words.sign_of(b, value.low))


def clamped(b: ProgramBuilder, value: Wide) -> Value:
    """The nearest INTEGER, so that a count or a selector that is too large stays too large."""
    limit = b.binary(ops.XOR, words.sign_of(b, value.high), integer(INT_MAX))
    return b.select(fits_word(b, value), value.low, limit)
