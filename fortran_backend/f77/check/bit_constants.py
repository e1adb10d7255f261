"""The values of the shifts and other bit functions, for constant arguments."""

from collections.abc import Callable

_WORD_BITS = 32


def bit_operation(operation: str, width: int, x: int, *places: int) -> int:
    """`x` has `width` bits, and so has the result."""
    half = 1 << width - 1
    return (BIT_OPERATIONS[operation](width, x, *places) + half) % (2 * half) - half


def _shifted(width: int, x: int, count: int) -> int:
    if abs(count) >= width:
        return 0
    return x << count if count >= 0 else x % (1 << width) >> -count


def _bits(width: int, x: int, first: int, count: int) -> int:
    return _shifted(width, x, -first) & ~_shifted(width, -1, count)


def _rotated(width: int, x: int, count: int, size: int | None = None) -> int:
    size = width if size is None else size
    field, count = _bits(width, x, 0, size), count % size
    turned = _shifted(width, field, count) | _shifted(width, field, count - size)
    return x ^ field | _bits(width, turned, 0, size)


def _plain_count(width: int, count: int) -> int:
    """Of LSHIFT or RSHIFT, as at run time, where only a word takes it modulo its width."""
    if width == _WORD_BITS:
        return count % width
    return count if 0 <= count < width else width


BIT_OPERATIONS: dict[str, Callable[..., int]] = {
    "ishft": _shifted,
    "shiftr": lambda width, x, count: _shifted(width, x, -count),
    "ishftc": _rotated,
    "lshift": lambda width, x, count: x << _plain_count(width, count),
    "rshift": lambda width, x, count: x >> _plain_count(width, count),
    "ibset": lambda width, x, bit: x | _shifted(width, 1, bit),
    "ibclr": lambda width, x, bit: x & ~_shifted(width, 1, bit),
    "ibits": _bits,
    "btest": lambda width, x, bit: _bits(width, x, bit, 1),
}
"""Each is given the width first, and may leave bits above it."""
