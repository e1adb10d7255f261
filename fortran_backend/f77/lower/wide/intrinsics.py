"""The intrinsic procedures that take or give a pair of words, on evaluated arguments."""

from collections.abc import Callable, Sequence
from functools import partial, reduce

from fortran_backend.f77.lower.data import Datum
from fortran_backend.f77.lower.wide import division, words
from fortran_backend.f77.lower.wide.conversions import clamped, from_wide, to_wide
from fortran_backend.f77.lower.wide.words import BITS, Wide
from fortran_backend.ir import ops
from fortran_backend.ir.runtime_calls import ProgramBuilder as Builder
from fortran_backend.ir.types import F64
from fortran_backend.ir.values import ZERO, Value, integer

_NOTHING, _ONE, _ALL = words.constant(0), words.constant(1), words.constant(-1)


def apply_wide(
    b: Builder, operation: str, args: Sequence[Datum], gives_wide: bool
) -> Value | Wide | None:
    """None if the usual operation serves, with each argument in one word."""
    numbers = [arg for arg in args if isinstance(arg, Value | Wide)]
    if gives_wide and operation in _OF_NUMBERS:
        return _OF_NUMBERS[operation](b, *(words.extended(b, each) for each in numbers))
    if gives_wide and operation in _OF_A_REAL:
        return _OF_A_REAL[operation](b, *numbers)
    if operation == "mvbits" and any(isinstance(each, Wide) for each in numbers):
        source, first, count, target, at = numbers
        places = _as_words(b, [first, count, at])
        moved = _move_bits(b, words.extended(b, source), words.extended(b, target), *places)
        return moved if isinstance(target, Wide) else moved.low
    if operation in _OF_BITS and isinstance(numbers[0], Wide):
        return _OF_BITS[operation](b, numbers[0], *_as_words(b, numbers[1:]))
    return None


def _as_words(b: Builder, args: Sequence[Value | Wide]) -> list[Value]:
    """Counts and positions."""
    return [clamped(b, arg) if isinstance(arg, Wide) else arg for arg in args]


def _sign(b: Builder, size: Wide, sign: Wide) -> Wide:
    return words.negated_if(b, words.sign_of(b, b.binary(ops.XOR, size.high, sign.high)), size)


def _difference(b: Builder, x: Wide, y: Wide) -> Wide:
    return words.select(b, words.is_less(b, y, x), words.subtract(b, x, y), _NOTHING)


def _modulo(b: Builder, a: Wide, p: Wide) -> Wide:
    rest = division.remainder(b, a, p)
    signs_differ = b.compare("<", b.binary(ops.XOR, rest.high, p.high), ZERO)
    is_wrong = b.binary(ops.AND, signs_differ, words.is_nonzero(b, rest))
    return words.select(b, is_wrong, words.add(b, rest, p), rest)


def _extreme(relation: str, b: Builder, *args: Wide) -> Wide:
    return reduce(
        lambda best, x: words.select(b, words.compare(b, relation, x, best), x, best), args
    )


_OF_NUMBERS: dict[str, Callable[..., Wide]] = {
    "abs": words.absolute,
    "sign": _sign,
    "dim": _difference,
    "mod": division.remainder,
    "modulo": _modulo,
    "max": partial(_extreme, ">"),
    "min": partial(_extreme, "<"),
    "and": lambda b, x, y: words.bitwise(b, ops.AND, x, y),
    "or": lambda b, x, y: words.bitwise(b, ops.OR, x, y),
    "xor": lambda b, x, y: words.bitwise(b, ops.XOR, x, y),
    "not": words.inverted,
}


def _floor(b: Builder, x: Value) -> Wide:
    whole = to_wide(b, x)
    return words.subtract(b, whole, Wide(b.compare("<", x, from_wide(b, whole, x.type)), ZERO))


def _ceiling(b: Builder, x: Value) -> Wide:
    whole = to_wide(b, x)
    return words.add(b, whole, Wide(b.compare(">", x, from_wide(b, whole, x.type)), ZERO))


_OF_A_REAL: dict[str, Callable[..., Wide]] = {
    "nint": lambda b, x: to_wide(b, b.runtime("rounded", b.convert(x, F64), result=F64)),
    "floor": _floor,
    "ceiling": _ceiling,
}


def _keeps_some(b: Builder, count: Value) -> Value:
    return b.binary(ops.LT_UNSIGNED, count, BITS)


def _left(b: Builder, x: Wide, count: Value) -> Wide:
    """Nothing is left by a count outside 0 to 63."""
    return words.select(b, _keeps_some(b, count), words.shift_left(b, x, count), _NOTHING)


def _right(b: Builder, x: Wide, count: Value) -> Wide:
    return words.select(b, _keeps_some(b, count), words.shift_right(b, x, count), _NOTHING)


def _right_with_sign(b: Builder, x: Wide, count: Value) -> Wide:
    count = b.select(_keeps_some(b, count), count, integer(BITS - 1))
    return words.shift_right(b, x, count, ops.SAR)


def _shift(b: Builder, x: Wide, count: Value) -> Wide:
    is_right = b.compare("<", count, ZERO)
    return words.select(b, is_right, _right(b, x, b.negate(count)), _left(b, x, count))


def _low_bits(b: Builder, count: Value) -> Wide:
    return words.inverted(b, _left(b, _ALL, count))


def _extract(b: Builder, x: Wide, first: Value, count: Value) -> Wide:
    return words.bitwise(b, ops.AND, _right(b, x, first), _low_bits(b, count))


def _without(b: Builder, x: Wide, mask: Wide) -> Wide:
    return words.bitwise(b, ops.AND, x, words.inverted(b, mask))


def _move_bits(b: Builder, x: Wide, into: Wide, first: Value, count: Value, at: Value) -> Wide:
    kept = _without(b, into, _left(b, _low_bits(b, count), at))
    return words.bitwise(b, ops.OR, kept, _left(b, _extract(b, x, first, count), at))


def _rotate(b: Builder, x: Wide, count: Value, size: Value | None = None) -> Wide:
    size = size or integer(BITS)
    count = b.select(b.compare("<", count, ZERO), b.add(count, size), count)
    mask = _low_bits(b, size)
    field = words.bitwise(b, ops.AND, x, mask)
    wrapped = _right(b, field, b.subtract(size, count))
    turned = words.bitwise(b, ops.OR, _left(b, field, count), wrapped)
    return words.bitwise(b, ops.OR, _without(b, x, mask), words.bitwise(b, ops.AND, turned, mask))


_OF_BITS: dict[str, Callable[..., Value | Wide]] = {
    "ishft": _shift,
    "ishftc": _rotate,
    "lshift": _left,
    "shiftr": _right,
    "rshift": _right_with_sign,
    "ibits": _extract,
    "ibset": lambda b, x, bit: words.bitwise(b, ops.OR, x, _left(b, _ONE, bit)),
    "ibclr": lambda b, x, bit: _without(b, x, _left(b, _ONE, bit)),
    "btest": lambda b, x, bit: b.binary(ops.AND, _right(b, x, bit).low, 1),
}
