"""A real that no integer of the wanted width stands for."""

import math
from fractions import Fraction

from fortran_backend.checking.kinds import Kind
from fortran_backend.checking.reports import require
from fortran_backend.checking.wording import in_statement
from fortran_backend.ir import ops
from fortran_backend.ir.operations import CONVERT, Operation
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import F64
from fortran_backend.ir.values import floating

_HALF = Fraction(1, 2)
_SLACK: dict[str, tuple[Fraction | int, Fraction | int]] = {
    CONVERT: (1, 1),
    "nint": (_HALF, _HALF),
    "floor": (0, 1),
    "ceiling": (1, 0),
}
"""A real is rounded to an integer that it is less than this far below, or above, or is equal to."""


def check_conversion(b: ProgramBuilder, operation: Operation) -> None:
    """Goes before the operation. SPIM traps if a NaN is compared for order, so none is."""
    if operation.name not in _SLACK:
        return
    below, above = _SLACK[operation.name]
    limit = 1 << operation.bits - 1
    least, greatest = -_furthest(limit, below), _furthest(limit - 1, above)
    x = b.convert(operation.operands[0][0], F64)
    text = in_statement("a NaN is converted to an integer", operation)
    require(b, b.binary(ops.FEQ, x, x), Kind.CONVERSION, text)
    text = in_statement(f"a real is too large for an integer of {operation.bits} bits", operation)
    require(b, b.compare(">=", x, floating(F64, least)), Kind.CONVERSION, text)
    require(b, b.compare("<=", x, floating(F64, greatest)), Kind.CONVERSION, text)


def _furthest(whole: int, slack: Fraction | int) -> float:
    """The greatest double that is at most `whole`, or is less than `slack` above it."""
    near = float(whole + slack)
    is_allowed = near <= whole or near < whole + slack
    return near if is_allowed else math.nextafter(near, 0)
