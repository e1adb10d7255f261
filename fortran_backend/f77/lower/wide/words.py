"""A 64-bit value as two words, and the operations on it that need no branch and no call."""

from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.builder import Builder
from fortran_backend.ir.values import ZERO, Int, Value, integer

WORD_BITS = 32
BITS = 64


class Wide(NamedTuple):
    """In the order of memory."""

    low: Value
    high: Value

    @property
    def known(self) -> int | None:
        """Its value, if it is a constant."""
        if isinstance(self.low, Int) and isinstance(self.high, Int):
            return (self.high.value << WORD_BITS) + self.low.value % (1 << WORD_BITS)
        return None


def constant(number: int) -> Wide:
    return Wide(integer(number), integer(number >> WORD_BITS))


def sign_of(b: Builder, word: Value) -> Value:
    """-1 for a negative word, else 0."""
    return b.binary(ops.SAR, word, WORD_BITS - 1)


def extended(b: Builder, value: Value | Wide) -> Wide:
    return value if isinstance(value, Wide) else Wide(value, sign_of(b, value))


def select(b: Builder, condition: Value, if_true: Wide, if_false: Wide) -> Wide:
    return Wide(*(b.select(condition, x, y) for x, y in zip(if_true, if_false, strict=True)))


def bitwise(b: Builder, op: ops.Op, x: Wide, y: Wide) -> Wide:
    return Wide(b.binary(op, x.low, y.low), b.binary(op, x.high, y.high))


def inverted(b: Builder, x: Wide) -> Wide:
    return bitwise(b, ops.XOR, x, constant(-1))


def add(b: Builder, x: Wide, y: Wide) -> Wide:
    low = b.add(x.low, y.low)
    carry = b.binary(ops.LT_UNSIGNED, low, y.low)
    return Wide(low, b.add(b.add(x.high, y.high), carry))


def subtract(b: Builder, x: Wide, y: Wide) -> Wide:
    borrow = b.binary(ops.LT_UNSIGNED, x.low, y.low)
    return Wide(b.subtract(x.low, y.low), b.subtract(b.subtract(x.high, y.high), borrow))


def negate(b: Builder, x: Wide) -> Wide:
    return subtract(b, constant(0), x)


def negated_if(b: Builder, sign: Value, x: Wide) -> Wide:
    """`sign` is -1 to negate, and 0 to leave alone."""
    mask = Wide(sign, sign)
    return subtract(b, bitwise(b, ops.XOR, x, mask), mask)


def absolute(b: Builder, x: Wide) -> Wide:
    """Taken as unsigned, it is right even for the most negative number."""
    return negated_if(b, sign_of(b, x.high), x)


def word_product(b: Builder, x: Value, y: Value) -> Wide:
    """Of two unsigned words."""
    if ZERO in (x, y):
        return constant(0)
    return Wide(b.multiply(x, y), b.binary(ops.MUL_HIGH_UNSIGNED, x, y))


def multiply(b: Builder, x: Wide, y: Wide) -> Wide:
    low, high = word_product(b, x.low, y.low)
    for one, other in ((x.low, y.high), (x.high, y.low)):
        if ZERO not in (one, other):
            high = b.add(high, b.multiply(one, other))
    return Wide(low, high)


def is_nonzero(b: Builder, x: Wide) -> Value:
    return b.binary(ops.NE, b.binary(ops.OR, *x), ZERO)


def is_less(b: Builder, x: Wide, y: Wide, order: ops.Op = ops.LT) -> Value:
    """`order` compares the high words, and so says whether the numbers have signs."""
    by_high = b.binary(order, x.high, y.high)
    if y.low is ZERO:
        return by_high
    by_low = b.binary(ops.LT_UNSIGNED, x.low, y.low)
    return b.select(b.binary(ops.EQ, x.high, y.high), by_low, by_high)


def compare(b: Builder, relation: str, x: Wide, y: Wide) -> Value:
    if relation in ("==", "!="):
        return b.compare(relation, b.binary(ops.OR, *bitwise(b, ops.XOR, x, y)), ZERO)
    if relation == "<":
        return is_less(b, x, y)
    if relation == ">":
        return is_less(b, y, x)
    if relation == "<=":
        return b.logical_not(is_less(b, y, x))
    return b.logical_not(is_less(b, x, y))


def shift_left(b: Builder, x: Wide, count: Value) -> Wide:
    """As with the IR's shifts, only the count's low bits matter: here, six of them."""
    low = b.binary(ops.SHL, x.low, count)
    high = b.binary(ops.OR, b.binary(ops.SHL, x.high, count), _crossing(b, ops.SHR, x.low, count))
    return select(b, _is_a_word_or_more(b, count), Wide(ZERO, low), Wide(low, high))


def shift_right(b: Builder, x: Wide, count: Value, op: ops.Op = ops.SHR) -> Wide:
    """`op` is SAR to bring in copies of the sign."""
    high = b.binary(op, x.high, count)
    low = b.binary(ops.OR, b.binary(ops.SHR, x.low, count), _crossing(b, ops.SHL, x.high, count))
    fill = sign_of(b, x.high) if op is ops.SAR else ZERO
    return select(b, _is_a_word_or_more(b, count), Wide(high, fill), Wide(low, high))


def _is_a_word_or_more(b: Builder, count: Value) -> Value:
    return b.binary(ops.NE, b.binary(ops.AND, count, WORD_BITS), ZERO)


def _crossing(b: Builder, opposite: ops.Op, word: Value, count: Value) -> Value:
    """The bits that a shift moves into the other word: an opposite shift, by 32 less the count."""
    if isinstance(count, Int) and count.value % WORD_BITS:
        return b.binary(opposite, word, -count.value % WORD_BITS)
    # In two steps, of 1 and of 31 less the count, since one of 32 would do nothing.
    return b.binary(opposite, b.binary(opposite, word, 1), b.binary(ops.XOR, count, WORD_BITS - 1))
