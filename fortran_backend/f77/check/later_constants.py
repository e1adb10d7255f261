"""The values of the later intrinsic functions, for constant arguments."""

import math
import struct
from collections.abc import Callable
from decimal import Context, Decimal, localcontext
from typing import Any

from fortran_backend.f77 import types
from fortran_backend.f77.numeric_model import (
    INTEGER_KINDS,
    MODELS,
    NO_PRECISION,
    NO_RANGE,
    integer_range,
)
from fortran_backend.f77.types import Type

_PI = Decimal("3.14159265358979323846264338327950288419716939937510")
_SPARE_DIGITS = Context(prec=45)
_SINE_TERMS = 22


def _sine(degrees: Decimal) -> Decimal:
    """With digits to spare, so that SIND(30) is exactly a half."""
    if degrees % 180 == 0:
        return Decimal(0)
    x = term = total = degrees.remainder_near(360) * _PI / 180
    for n in range(2, 2 * _SINE_TERMS, 2):
        term *= -x * x / (n * (n + 1))
        total += term
    return total


def _of_degrees(combine: Callable[[Decimal, Decimal], Decimal]) -> Callable[[float], float]:
    """`combine` is given the sine and the cosine."""

    def value(x: float) -> float:
        with localcontext(_SPARE_DIGITS):
            degrees = Decimal(math.fmod(x, 360))
            return float(combine(_sine(degrees), _sine(degrees + 90)))

    return value


def _quotient(top: Decimal, bottom: Decimal) -> Decimal:
    if not bottom:
        raise OverflowError
    return top / bottom


def _angle(rise: float | Decimal, run: float | Decimal) -> float:
    """In degrees: the host's answer, and one step of Newton's method."""
    with localcontext(_SPARE_DIGITS):
        y, x = Decimal(rise), Decimal(run)
        rough = Decimal(math.degrees(math.atan2(y, x)))
        sine, cosine = _sine(rough), _sine(rough + 90)
        return float(rough + _quotient(y * cosine - x * sine, x * cosine + y * sine) * 180 / _PI)


def _other_side(x: float) -> Decimal:
    if abs(x) > 1:
        raise ValueError
    with localcontext(_SPARE_DIGITS):
        return (1 - Decimal(x) ** 2).sqrt()


def _position(text: str, members: str, back: bool, wanted: bool) -> int:
    places = [n for n, letter in enumerate(text, 1) if (letter in members) == wanted]
    return max(places, default=0) if back else min(places, default=0)


def _selected_int_kind(digits: int) -> int:
    fits = (kind for kind in INTEGER_KINDS if integer_range(Type("INTEGER", kind)) >= digits)
    return next(fits, NO_PRECISION)


def _selected_real_kind(precision: int, range_: int) -> int:
    for type_, model in MODELS.items():
        if precision <= model.precision and range_ <= model.range:
            return type_.size
    widest = MODELS[types.DOUBLE]
    lacks_precision, lacks_range = precision > widest.precision, range_ > widest.range
    return (NO_PRECISION if lacks_precision else 0) + (NO_RANGE if lacks_range else 0)


LATER_OPERATIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(math, name) for name in ("erf", "erfc", "gamma", "asinh", "acosh", "atanh")},
    "log_gamma": math.lgamma,
    "hypot": math.hypot,
    "cotan": lambda x: 1 / math.tan(x),
    "sind": _of_degrees(lambda sine, _: sine),
    "cosd": _of_degrees(lambda _, cosine: cosine),
    "tand": _of_degrees(_quotient),
    "cotand": _of_degrees(lambda sine, cosine: _quotient(cosine, sine)),
    "asind": lambda x: _angle(x, _other_side(x)),
    "acosd": lambda x: _angle(_other_side(x), x),
    "atand": lambda x: _angle(x, 1),
    "atan2d": _angle,
    "modulo": lambda a, p: a % p,
    "floor": math.floor,
    "ceiling": math.ceil,
    "isnan": math.isnan,
    "exponent": lambda x: math.frexp(x)[1],
    "fraction": lambda x: math.frexp(x)[0],
    "scale": math.ldexp,
    "set_exponent": lambda x, n: math.ldexp(math.frexp(x)[0], n),
    "trim": lambda text: text.rstrip(" "),
    "adjustl": lambda text: text.lstrip(" ").ljust(len(text)),
    "adjustr": lambda text: text.rstrip(" ").rjust(len(text)),
    "scan": lambda text, members, back=False: _position(text, members, back, wanted=True),
    "verify": lambda text, members, back=False: _position(text, members, back, wanted=False),
    "merge": lambda if_true, if_false, mask: if_true if mask else if_false,
    "selected_int_kind": _selected_int_kind,
    "selected_real_kind": _selected_real_kind,
}


def _spacing(type_: Type, x: float) -> float:
    model = MODELS[type_]
    return max(model.tiny, math.ldexp(1, math.frexp(x)[1] - model.digits) if x else 0)


def _nearest(type_: Type, x: float, direction: float) -> float:
    if type_ == types.DOUBLE:
        return math.nextafter(x, math.copysign(math.inf, direction))
    if x == 0:
        return math.copysign(MODELS[type_].tiny * MODELS[type_].epsilon, direction)
    (bits,) = struct.unpack("<i", struct.pack("<f", x))
    step = 1 if (x > 0) == (direction >= 0) else -1
    return float(struct.unpack("<f", struct.pack("<i", bits + step))[0])


BY_TYPE: dict[str, Callable[..., float]] = {
    "spacing": _spacing,
    "rrspacing": lambda type_, x: math.ldexp(abs(math.frexp(x)[0]), MODELS[type_].digits),
    "nearest": _nearest,
}
"""Each is given the type of its result first."""


def from_image(data: bytes, type_: Type) -> int | float | complex | str | bytes:
    """The value that has these bytes; or the bytes themselves, if it would not give them back."""
    data = data[: type_.size].ljust(type_.size, b"\0")
    if type_.is_character:
        return data.decode("latin-1")
    if type_.is_integer or type_.is_logical:
        number = int.from_bytes(data, "little", signed=True)
        return {0: False, 1: True}.get(number, data) if type_.is_logical else number
    code = "<f" if type_.part == types.REAL else "<d"
    parts = [part for (part,) in struct.iter_unpack(code, data)]
    if not all(map(math.isfinite, parts)):
        return data
    return complex(*parts) if type_.is_complex else parts[0]
