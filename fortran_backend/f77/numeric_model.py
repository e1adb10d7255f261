"""The standard's model of each numeric type."""

from typing import NamedTuple

from cards.diagnostics import Mistake
from fortran_backend.f77 import types
from fortran_backend.f77.tokens import Token
from fortran_backend.f77.types import Type


class Model(NamedTuple):
    """Each field is the answer of the inquiry function of its name."""

    digits: int
    minexponent: int
    maxexponent: int
    precision: int
    range: int
    epsilon: float
    tiny: float
    huge: float


MODELS = {
    types.REAL: Model(24, -125, 128, 6, 37, 2.0**-23, 2.0**-126, (2 - 2.0**-23) * 2.0**127),
    types.DOUBLE: Model(53, -1021, 1024, 15, 307, 2.0**-52, 2.0**-1022, (2 - 2.0**-52) * 2.0**1023),
}
"""The narrowest first."""

INTEGER_KINDS = (1, 2, 4, 8)
NO_PRECISION, NO_RANGE = -1, -2
"""What SELECTED_REAL_KIND gives where no kind will do; their sum, if none has either."""


def huge_integer(type_: Type) -> int:
    return (1 << 8 * type_.size - 1) - 1


def exceeds(digits: str, most: int) -> bool:
    """Without converting a number of thousands of digits, which Python refuses to do."""
    digits = digits.lstrip("0") or "0"
    return len(digits) > len(str(most)) or int(digits) > most


def too_large(literal: Token) -> Mistake:
    """For an integer that its type cannot hold."""
    if exceeds(literal.text, huge_integer(types.INTEGER_8)):
        return literal.mistake(f"this integer is larger than {huge_integer(types.INTEGER_8)}")
    advice = f"write {literal.text}_8 for an INTEGER*8"
    return literal.mistake(f"this integer is larger than {huge_integer(types.INTEGER)}; {advice}")


def integer_range(type_: Type) -> int:
    return len(str(huge_integer(type_))) - 1
