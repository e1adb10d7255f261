"""How a failed check tells its line, what went wrong, and its kind.

    t.f:7: error: integer overflow in a product, for N [overflow]

The line is that of the builder's position. A check is no branch, and its report is out of line.
"""

from fortran_backend.checking.kinds import Kind
from fortran_backend.ir.builder import Builder
from fortran_backend.ir.values import Value


def message(kind: Kind, text: str) -> str:
    return f"{text} [{kind}]"


def require(b: Builder, condition: Value, kind: Kind, text: str) -> None:
    """End the program unless the condition is non-zero."""
    b.check(condition, message(kind, text))


def require_range(
    b: Builder, value: Value, low: Value | int, high: Value | int, kind: Kind, text: str
) -> None:
    """End the program unless low <= value <= high. A `%` in the text shows the value."""
    b.check_range(value, low, high, message(kind, text))
