"""The binary operators, where an operand is a pair of words."""

from fortran_backend.f77.lower.data import Numeric
from fortran_backend.f77.lower.wide import division, words
from fortran_backend.f77.lower.wide.library import stored, wide_function
from fortran_backend.f77.lower.wide.words import Wide
from fortran_backend.ir import arithmetic
from fortran_backend.ir.arithmetic import LARGEST_EXPANDED_POWER, by_squaring, precision
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.values import Value

_ARITHMETIC = {"+": words.add, "-": words.subtract, "*": words.multiply, "/": division.quotient}


def wide_operation(b: ProgramBuilder, operator: str, left: Numeric, right: Wide) -> Numeric:
    """Arithmetic or a comparison. Only the base of a power can have another type."""
    if operator == "**":
        return _power(b, left, right)
    assert isinstance(left, Wide)
    if operator in _ARITHMETIC:
        return _ARITHMETIC[operator](b, left, right)
    return words.compare(b, operator, left, right)


def _power(b: ProgramBuilder, base: Numeric, exponent: Wide) -> Numeric:
    count = exponent.known
    is_small = count is not None and 0 <= count <= LARGEST_EXPANDED_POWER
    if isinstance(base, Wide):
        if count is None or not is_small:
            return wide_function(b, "wide_power", base, exponent)
        return by_squaring(base, count, lambda x, y: words.multiply(b, x, y)) or words.constant(1)
    if isinstance(base, Value):
        if is_small:
            return arithmetic.scalar_power(b, base, exponent.low)
        routine = f"{precision(base.type)}_to_wide_power"
        return b.runtime(routine, base, stored(b, exponent), result=base.type)
    if is_small:
        return arithmetic.complex_power(b, base, exponent.low)
    routine = f"raise_{precision(base.real.type)}_by_wide"
    return arithmetic.changed_by_library(b, routine, base, stored(b, exponent))
