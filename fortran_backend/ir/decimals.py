"""Decimal constants as floats, rounded once."""

import math
from decimal import Decimal

from fortran_backend.ir.types import F64, Type
from fortran_backend.ir.values import floating


def nearest_float(type_: Type, text: str) -> float:
    """The value of this type nearest to a decimal number; infinite if it is too large."""
    double = float(text)
    if type_ is F64 or not math.isfinite(double):
        return double
    below, above = math.nextafter(double, -math.inf), math.nextafter(double, math.inf)
    if floating(type_, below).value != floating(type_, above).value:
        # The double may be a tie between two singles which the decimal was not.
        exact, rounded = Decimal(text), Decimal(double)
        tie = (floating(type_, below).value + floating(type_, above).value) / 2
        if exact != rounded and (double == tie or math.isinf(tie)):
            double = below if exact < rounded else above
    return floating(type_, double).value
