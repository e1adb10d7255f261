"""Giving a checked value another type."""

import math
import struct

from cards.diagnostics import Diagnostics
from fortran_backend.f77 import types
from fortran_backend.f77.check.constants import converted, image
from fortran_backend.f77.expressions import BitPattern, Constant, Conversion, Expression, start_of
from fortran_backend.f77.types import Type


def convert(value: Expression, type_: Type) -> Expression:
    return value if value.type == type_ else Conversion(value.at, value, type=type_)


def as_assigned(value: Expression, type_: Type, diagnostics: Diagnostics) -> Expression:
    """A value, converted as assignment to this type converts it."""
    type_ = types.INTEGER if type_ == types.BYTE else type_
    if value.type.is_character and type_.is_character:
        return value
    if isinstance(value, Constant) and isinstance(value.value, str | bytes):
        if len(value.value) > type_.size >= 0:
            text = f"this constant is cut to the {type_.size} characters that {type_} holds"
            diagnostics.warning(value.at.position, text)
        return _as_data(value, type_)
    bases = {value.type.base, type_.base}
    if bases == {"INTEGER", "LOGICAL"}:
        diagnostics.warning(value.at.position, f"{value.type} is converted to {type_}")
    elif len(bases) > 1 and not (value.type.is_numeric and type_.is_numeric):
        raise start_of(value).mistake(f"{value.type} cannot be converted to {type_}")
    elif isinstance(value, BitPattern) and type_ != value.type:
        return as_bits(value, type_)
    elif isinstance(value, Constant) and value.type != type_ and not _fits(value, type_):
        raise value.at.mistake(f"this value is out of range for {type_}")
    return convert(value, type_)


def as_bits(pattern: BitPattern, type_: Type) -> Constant:
    """The number of this type that has the pattern's low bits."""
    if not type_.is_integer and not type_.is_real:
        raise pattern.at.mistake(f"a bit pattern is an INTEGER or a REAL, not {type_}")
    pattern.width = 8 * type_.size
    data = image(pattern.bits, type_)
    if type_.is_integer:
        return Constant(pattern.at, int.from_bytes(data, "little", signed=True), type=type_)
    (number,) = struct.unpack("<f" if type_ == types.REAL else "<d", data)
    # Only as bytes is a NaN sure to keep every bit.
    return Constant(pattern.at, number if math.isfinite(number) else data, type=type_)


def adopt_type(operand: Expression, other: Expression) -> Expression:
    """A Hollerith operand takes the type of the other."""
    if isinstance(operand, Constant) and operand.type == types.HOLLERITH:
        return _as_data(operand, other.type)
    return operand


def widen_patterns(operands: list[Expression]) -> list[Expression]:
    """A bit pattern that is combined with an INTEGER*8 is one too."""
    if all(each.type != types.INTEGER_8 for each in operands):
        return operands
    return [as_bits(x, types.INTEGER_8) if isinstance(x, BitPattern) else x for x in operands]


def _as_data(constant: Constant, type_: Type) -> Constant:
    """Hollerith or character data, taken as a value of another type."""
    value = constant.value
    assert isinstance(value, str | bytes)
    data = value.encode("latin-1") if isinstance(value, str) else value
    if type_.is_character:
        return Constant(constant.at, data.decode("latin-1"), type=types.character(len(data)))
    return Constant(constant.at, data, type=type_)


def _fits(constant: Constant, type_: Type) -> bool:
    """Old programs keep bytes up to 255 in an INTEGER*1, so either sign's range will do."""
    try:
        value = converted(constant.value, type_)
    except OverflowError:
        return False
    bits = 8 * type_.size
    return not isinstance(value, int) or -(1 << bits - 1) <= value < 1 << bits
