"""Quotients and remainders. A constant divisor needs no call."""

from fortran_backend.f77.lower.wide import words
from fortran_backend.f77.lower.wide.library import wide_function
from fortran_backend.f77.lower.wide.words import BITS, Wide
from fortran_backend.ir import ops
from fortran_backend.ir.builder import DIVISION_BY_ZERO
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.values import ZERO, integer


def quotient(b: ProgramBuilder, dividend: Wide, divisor: Wide) -> Wide:
    if not (known := divisor.known):
        b.check(words.is_nonzero(b, divisor), DIVISION_BY_ZERO)
        return wide_function(b, "wide_quotient", dividend, divisor)
    sign = words.sign_of(b, dividend.high)
    size = _unsigned_quotient(b, words.negated_if(b, sign, dividend), abs(known))
    return words.negated_if(b, sign if known > 0 else b.binary(ops.XOR, sign, -1), size)


def remainder(b: ProgramBuilder, dividend: Wide, divisor: Wide) -> Wide:
    return words.subtract(b, dividend, words.multiply(b, quotient(b, dividend, divisor), divisor))


def _unsigned_quotient(b: ProgramBuilder, dividend: Wide, divisor: int) -> Wide:
    """The dividend, n, is at most 2**63.

    Let 2**k < d < 2**(k+1), and let m be 2**(64+k) / d rounded up, which fits 64 bits. Rounding
    adds less than n / 2**(64+k) to n / d. That is less than 1 / d, so the whole part stays.
    """
    k = divisor.bit_length() - 1
    if divisor != 1 << k:
        dividend = _upper_product(b, dividend, words.constant((1 << BITS + k) // divisor + 1))
    return words.shift_right(b, dividend, integer(k))


def _upper_product(b: ProgramBuilder, x: Wide, y: Wide) -> Wide:
    """Bits 64 to 127, by long multiplication. A product of words has room for two more words."""
    lowest = b.binary(ops.MUL_HIGH_UNSIGNED, x.low, y.low)
    first = words.add(b, words.word_product(b, x.high, y.low), Wide(lowest, ZERO))
    second = words.add(b, words.word_product(b, x.low, y.high), Wide(first.low, ZERO))
    upper = words.add(b, words.word_product(b, x.high, y.high), Wide(first.high, ZERO))
    return words.add(b, upper, Wide(second.high, ZERO))
