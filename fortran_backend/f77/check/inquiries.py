"""The inquiry functions, which ask of an argument's type or shape and never of its value."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fortran_backend.f77 import types
from fortran_backend.f77.arrays import Sequence, shape_of, size_of
from fortran_backend.f77.check.arrays.constants import folded_if_constant
from fortran_backend.f77.check.arrays.functions import size_of_array
from fortran_backend.f77.check.arrays.sections import as_array
from fortran_backend.f77.check.constants import evaluate
from fortran_backend.f77.check.conversions import convert
from fortran_backend.f77.expressions import (
    Constant,
    ConstantValue,
    Expression,
    IntrinsicCall,
    Reference,
    Variable,
    start_of,
)
from fortran_backend.f77.numeric_model import MODELS, huge_integer, integer_range
from fortran_backend.f77.symbols import Role
from fortran_backend.f77.tokens import Token
from fortran_backend.f77.types import Type

if TYPE_CHECKING:
    from fortran_backend.f77.check.expressions import Typer


def asked_about(typer: Typer, written: Expression) -> Expression:
    """Only its type is of use. A bare name gets no role, for `PARAMETER (E = EPSILON(E))`."""
    if isinstance(written, Reference) and written.arguments is None and not written.substring:
        symbol = typer.scope.symbol(written.at)
        if symbol.role is Role.UNDECIDED:
            return Expression(written.at, type=typer.scope.type_of(symbol, written.at))
    return typer.any_rank(written)


def type_inquiry(at: Token, type_: Type) -> Constant:
    """The type is one that the function takes."""
    if at.text == "NEW_LINE":
        return Constant(at, "\n", type=types.character(1))
    answers: dict[str, ConstantValue] = {"KIND": type_.alignment, "RADIX": 2}
    if type_.is_integer:
        bits = 8 * type_.size
        answers |= {"HUGE": huge_integer(type_), "RANGE": integer_range(type_)}
        answers |= {"BIT_SIZE": bits, "DIGITS": bits - 1}
    elif type_.is_numeric:
        answers |= {name.upper(): each for name, each in MODELS[type_.part]._asdict().items()}
    has_own_type = at.text in ("EPSILON", "HUGE", "TINY", "BIT_SIZE")
    return Constant(at, answers[at.text], type=type_ if has_own_type else types.INTEGER)


def shape_inquiry(
    at: Token, operation: str, array: Expression, axis: Expression | None, type_: Type
) -> Expression:
    """SIZE, LBOUND, UBOUND or SHAPE."""
    rank = len(shape_of(array))
    if not rank:
        raise start_of(array).mistake(f"{at.text} takes an array here")
    if axis and evaluate(axis) not in (None, *range(1, rank + 1)):
        raise start_of(axis).mistake(f"DIM must be an INTEGER from 1 to {rank}")
    if axis or operation == "size":
        return convert(_along(at, operation, array, axis), type_)
    each_axis = "size" if operation == "shape" else operation
    answers = [_along(at, each_axis, array, _integer(at, n + 1)) for n in range(rank)]
    items = [convert(answer, type_) for answer in answers]
    return folded_if_constant(Sequence(at, items, type=type_, shape=(rank,)))


def _along(at: Token, operation: str, array: Expression, axis: Expression | None) -> Expression:
    if not isinstance(array, Variable):
        # The bounds of anything but a whole array run from 1.
        is_lower = operation == "lbound"
        return _integer(at, 1) if is_lower else size_of_array(at, as_array(array), axis)
    dimensions = array.symbol.dimensions
    number = evaluate(axis) if axis else None
    asked = dimensions[number - 1 : number] if isinstance(number, int) else dimensions
    is_chosen_later = axis is not None and number is None
    if asked[-1].upper is None and operation != "lbound" and not is_chosen_later:
        name = array.symbol.name
        raise array.at.mistake(f"the last upper bound of {name} is *, so this is not known")
    size = size_of(tuple(dimension.extent for dimension in asked))
    if size is None or is_chosen_later:
        return IntrinsicCall(at, operation, [array, axis] if axis else [array], type=types.INTEGER)
    if operation == "size":
        return _integer(at, size)
    lower, upper = (size and asked[0].constant_bounds) or (1, 0)
    return _integer(at, lower if operation == "lbound" else upper)


def _integer(at: Token, value: int) -> Constant:
    return Constant(at, value, type=types.INTEGER)
