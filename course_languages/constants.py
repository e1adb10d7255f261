"""The values of numbers in several bases, and of strings with escapes."""

import math
import re
from fractions import Fraction

from fortran_backend.ir.decimals import nearest_float
from fortran_backend.ir.types import F32, INT_MAX, wrap

ESCAPES = {"n": "\n", "f": "\f", "t": "\t", "r": "\r", "b": "\b", "v": "\v"}
_DIGITS = "0123456789abcdef"
_LONGEST_NUMBER = 1000


class BadConstant(Exception):
    """Says what is wrong with a constant's spelling, and how far into it."""

    def __init__(self, text: str, distance: int = 0) -> None:
        super().__init__(text)
        self.distance = distance


def check_digits(digits: str, base: int) -> None:
    if len(digits) > _LONGEST_NUMBER:
        raise BadConstant(f"a number has at most {_LONGEST_NUMBER} digits")
    for digit in digits:
        if digit.lower() not in _DIGITS[:base]:
            raise BadConstant(f"'{digit}' is not a digit in base {base}")


def integer_value(digits: str, base: int) -> int:
    """In a base other than ten, all 32 bits may be given."""
    value = int(digits, base)
    if value > (INT_MAX if base == 10 else 2 * INT_MAX + 1):
        raise BadConstant("this integer does not fit in 32 bits")
    return wrap(value)


def real_value(whole: str, fraction: str, exponent: str, base: int) -> float:
    text = f"{whole}.{fraction}0e{exponent or 0}"
    if base != 10:
        # A fraction in a base that is a power of two has an exact decimal form.
        exact = Fraction(int(whole + fraction, base), base ** len(fraction))
        places = min(exact.denominator.bit_length(), 200)
        text = f"{int(exact * 10**places)}e-{places}"
    value = nearest_float(F32, text)
    if math.isinf(value):
        raise BadConstant("this number is too large for a real")
    return value


def string_value(inside: str) -> str:
    """Undo the escapes; a backslash at the end of a line joins it to the next."""
    return re.sub(r"\\(?:[ \t]*\n|(.))", lambda m: ESCAPES.get(m[1], m[1] or ""), inside)
