"""Ranges of signed integers, and what each operation makes of them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.evaluate import quotient
from fortran_backend.ir.types import INT_MAX, INT_MIN


class Range(NamedTuple):
    low: int
    high: int

    def joined(self, other: Range) -> Range:
        return Range(min(self.low, other.low), max(self.high, other.high))


ANY = Range(INT_MIN, INT_MAX)

WHATEVER_THE_OPERANDS = {
    ops.LOAD_U8: Range(0, 0xFF),
    ops.LOAD_I8: Range(-0x80, 0x7F),
    ops.LOAD_I16: Range(-0x8000, 0x7FFF),
    ops.LEADING_ZEROS: Range(0, 32),
    **dict.fromkeys(ops.COMPARISONS, Range(0, 1)),
}


def result_range(op: ops.Op, x: Range, y: Range) -> Range:
    """For one of `BOUNDED`. The rules work with true integers; a result that wraps may be any."""
    result = _RULES[op](x, y)
    return result if INT_MIN <= result.low <= result.high <= INT_MAX else ANY


def _sum(x: Range, y: Range) -> Range:
    return Range(x.low + y.low, x.high + y.high)


def _difference(x: Range, y: Range) -> Range:
    return Range(x.low - y.high, x.high - y.low)


def _at_corners(operation: Callable[[int, int], int], x: Range, y: Range) -> Range:
    """Right for an operation that moves only one way as either operand grows alone."""
    corners = [operation(a, b) for a in x for b in y]
    return Range(min(corners), max(corners))


def _product(x: Range, y: Range) -> Range:
    return _at_corners(int.__mul__, x, y)


def _quotient(x: Range, y: Range) -> Range:
    return _at_corners(quotient, x, y) if y.low > 0 else ANY


def _remainder(x: Range, y: Range) -> Range:
    """It has the dividend's sign, is no further from zero, and is nearer than the divisor.

    By zero it may be any value, but is then never used: a check stands before its users.
    """
    largest = max(abs(y.low), abs(y.high)) - 1
    low = max(x.low, -largest) if x.low < 0 else 0
    high = min(x.high, largest) if x.high > 0 else 0
    return Range(low, high)


def _bits_in_both(x: Range, y: Range) -> Range:
    """Clearing bits of a number that is not negative keeps it so, and makes it no greater."""
    highs = [each.high for each in (x, y) if each.low >= 0]
    return Range(0, min(highs)) if highs else ANY


def _logical_shift(x: Range, count: Range) -> Range:
    if count.low < 0 or count.high > 31:
        return ANY
    greatest_unsigned = x.high if x.low >= 0 else 0xFFFFFFFF
    return Range(0, greatest_unsigned >> count.low)


def _arithmetic_shift(x: Range, count: Range) -> Range:
    if count.low < 0 or count.high > 31:
        return ANY
    return _at_corners(int.__rshift__, x, count)


_RULES: dict[ops.Op, Callable[[Range, Range], Range]] = {
    ops.ADD: _sum,
    ops.SUB: _difference,
    ops.MUL: _product,
    ops.DIV: _quotient,
    ops.REM: _remainder,
    ops.AND: _bits_in_both,
    ops.SHR: _logical_shift,
    ops.SAR: _arithmetic_shift,
}
BOUNDED = frozenset(_RULES)
