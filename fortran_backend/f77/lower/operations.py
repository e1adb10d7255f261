"""Noting the arithmetic that the user wrote, for `--check-all` to check."""

from collections.abc import Callable, Sequence
from typing import cast

from fortran_backend.f77.lower.data import Datum, Numeric, Text
from fortran_backend.f77.types import Type
from fortran_backend.ir.runtime_calls import ProgramBuilder


def noted(
    b: ProgramBuilder,
    name: str,
    operands: Sequence[Datum],
    result: Type,
    compute: Callable[[], Datum],
) -> Datum:
    """Compute an operation, and note it if it takes numbers and gives one."""
    numbers = [each for each in operands if not isinstance(each, Text)]
    if not numbers or len(numbers) < len(operands) or not result.is_numeric:
        return compute()
    return b.operation(name, numbers, cast(Callable[[], Numeric], compute), 8 * result.size)
