"""The intrinsic functions that take whole arrays: reductions, products and rearrangements."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from fortran_backend.f77 import types
from fortran_backend.f77.arrays import (
    ArrayConstant,
    ArrayOperation,
    Reduction,
    Reshaped,
    Shape,
    shape_of,
    size_of,
)
from fortran_backend.f77.check.arrays.constants import folded_if_constant
from fortran_backend.f77.check.arrays.elementwise import (
    common_shape,
    element_of,
    elementwise,
    scalar,
    with_formula,
)
from fortran_backend.f77.check.arrays.sections import as_array
from fortran_backend.f77.check.constants import evaluate
from fortran_backend.f77.check.intrinsic_arguments import by_keyword
from fortran_backend.f77.expressions import (
    Binary,
    Constant,
    Expression,
    IntrinsicCall,
    start_of,
)
from fortran_backend.f77.tokens import Token
from fortran_backend.f77.types import Type

if TYPE_CHECKING:
    from fortran_backend.f77.check.expressions import Typer

_MAX_RANK = 7
_NUMBERS = ("INTEGER", "REAL", "COMPLEX")
_ORDERED = ("INTEGER", "REAL")
_LOGICALS = ("LOGICAL",)
_ANY_TYPE = (*_NUMBERS, "LOGICAL", "CHARACTER")


class _Call:
    """The checked arguments of one call, by their keywords."""

    def __init__(self, typer: Typer, at: Token, given: list[Expression], keywords: list[str]):
        self.typer = typer
        self.at = at
        written = by_keyword(at, keywords, given)
        self.arguments = {name: typer.any_rank(each) for name, each in written.items()}
        # In SUM(A, A .GT. 0) and its like, a mask stands in the place of DIM.
        second = self.arguments.get("DIM")
        if second and second.type.is_logical and "MASK" in keywords[1:] and "MASK" not in written:
            self.arguments["MASK"] = self.arguments.pop("DIM")

    def array(self, name: str, bases: tuple[str, ...], *ranks: int) -> ArrayOperation:
        value = self.arguments.get(name)
        if value is None:
            raise self.at.mistake(f"{self.at} needs the argument {name}")
        rank = len(shape_of(value))
        if not rank or (ranks and rank not in ranks):
            of_rank = f" of rank {' or '.join(map(str, ranks))}" if ranks else ""
            raise start_of(value).mistake(f"{self.at} takes an array{of_rank} here")
        if value.type.base not in bases:
            raise start_of(value).mistake(f"{self.at} does not take {value.type} here")
        return as_array(value)

    def dimension(self, array: ArrayOperation) -> Expression | None:
        value = self.arguments.get("DIM")
        if value is None:
            return None
        rank = len(array.shape)
        number = evaluate(scalar(value))
        if not value.type.is_integer or number not in (None, *range(1, rank + 1)):
            raise start_of(value).mistake(f"DIM must be an INTEGER from 1 to {rank}")
        return value

    def mask(self, array: ArrayOperation) -> ArrayOperation | None:
        value = self.arguments.get("MASK")
        if value is None:
            return None
        if not value.type.is_logical:
            raise start_of(value).mistake(f"expected a LOGICAL, but this is {value.type}")
        if shape_of(value):
            common_shape(array.shape, value)
            return as_array(value)
        everywhere = element_of(value, ())
        return with_formula(everywhere, [everywhere], ())

    def integer_type(self) -> Type:
        value = self.arguments.get("KIND")
        return self.typer.kinds.of_kind(types.INTEGER, scalar(value)) if value else types.INTEGER


def _reduction(
    at: Token,
    operation: str,
    array: ArrayOperation,
    type_: Type,
    dimension: Expression | None = None,
    mask: ArrayOperation | None = None,
) -> Expression:
    shape: Shape = (len(array.shape),) if operation in ("maxloc", "minloc") else ()
    if dimension and isinstance(along := evaluate(dimension), int):
        shape = array.shape[: along - 1] + array.shape[along:]
    elif dimension:
        shape = (None,) * (len(array.shape) - 1)
    reduction = Reduction(at, operation, array, dimension, mask, type=type_, shape=shape)
    return folded_if_constant(reduction)


def _of_numbers(call: _Call) -> Expression:
    operation = call.at.text.lower()
    array = call.array("ARRAY", _NUMBERS if operation in ("sum", "product") else _ORDERED)
    type_ = call.integer_type() if operation.endswith("loc") else array.type
    return _reduction(call.at, operation, array, type_, call.dimension(array), call.mask(array))


def _of_logicals(call: _Call) -> Expression:
    operation = call.at.text.lower()
    array = call.array("MASK", _LOGICALS)
    type_ = call.integer_type() if operation == "count" else array.type
    return _reduction(call.at, operation, array, type_, call.dimension(array))


def _sum_of_products(
    call: _Call, combine: Callable[[Callable[..., Expression]], Expression], is_matrix: bool
) -> Expression:
    """Of logicals, it is whether any pair is true."""

    def times(left: Expression, right: Expression) -> Expression:
        if left.type.is_complex and not is_matrix:
            left = IntrinsicCall(left.at, "conjugate", [left], type=left.type)
        operator = ".AND." if left.type.is_logical else "*"
        return call.typer.combined(Binary(call.at, operator, left, right), left, right)

    products = as_array(combine(times))
    operation = "any" if products.type.is_logical else "sum"
    first_axis = Constant(call.at, 1, type=types.INTEGER)
    return _reduction(call.at, operation, products, products.type, first_axis)


def _dot_product(call: _Call) -> Expression:
    left, right = [call.array(each, _NUMBERS + _LOGICALS, 1) for each in ("VECTOR_A", "VECTOR_B")]
    return _sum_of_products(call, lambda times: elementwise(times, left, right), is_matrix=False)


def _matmul(call: _Call) -> Expression:
    """The products A(i, k) * B(k, j) are an array with the axes k, i, j, summed along the first."""
    left = call.array("MATRIX_A", _NUMBERS + _LOGICALS, 1, 2)
    is_row = len(left.shape) == 1
    right = call.array("MATRIX_B", _NUMBERS + _LOGICALS, *((2,) if is_row else (1, 2)))
    inner, *columns = common_shape((left.shape[-1], *right.shape[1:]), right)
    shape = (inner, *left.shape[:-1], *columns)
    operands = [
        element_of(left, (0,) if is_row else (1, 0)),
        element_of(right, (0, len(shape) - 1) if columns else (0,)),
    ]
    return _sum_of_products(
        call, lambda times: with_formula(times(*operands), operands, shape), is_matrix=True
    )


def _transpose(call: _Call) -> Expression:
    matrix = call.array("MATRIX", _ANY_TYPE, 2)
    element = element_of(matrix, (1, 0))
    element.at = call.at
    rows, columns = matrix.shape
    return with_formula(element, [element], (columns, rows))


def _reshape(call: _Call) -> Expression:
    source, extents = call.array("SOURCE", _ANY_TYPE), call.array("SHAPE", ("INTEGER",), 1)
    rank = extents.shape[0]
    if rank is None or not 1 <= rank <= _MAX_RANK:
        raise extents.at.mistake(f"a shape has a constant number of extents, from 1 to {_MAX_RANK}")
    shape: Shape = (None,) * rank
    if isinstance(constant := folded_if_constant(extents), ArrayConstant):
        shape = tuple(value for value in constant.values if isinstance(value, int) and value >= 0)
    if len(shape) < rank:
        raise extents.at.mistake("an extent cannot be negative")
    wanted, given = size_of(shape), size_of(source.shape)
    if wanted is not None and given is not None and wanted > given:
        raise extents.at.mistake(f"this shape has {wanted} elements, but the source has {given}")
    return folded_if_constant(Reshaped(call.at, source, extents, type=source.type, shape=shape))


def size_of_array(at: Token, array: ArrayOperation, dimension: Expression | None) -> Expression:
    """SIZE. The dimension is already checked."""
    along = evaluate(dimension) if dimension else None
    size = size_of(array.shape[along - 1 : along] if isinstance(along, int) else array.shape)
    if size is not None and (dimension is None or along is not None):
        return Constant(at, size, type=types.INTEGER)
    return Reduction(at, "size", array, dimension, type=types.INTEGER, shape=())


ARRAY_FUNCTIONS: dict[str, tuple[Callable[[_Call], Expression], str]] = {
    **dict.fromkeys(("SUM", "PRODUCT", "MAXVAL", "MINVAL"), (_of_numbers, "ARRAY DIM MASK")),
    **dict.fromkeys(("MAXLOC", "MINLOC"), (_of_numbers, "ARRAY DIM MASK KIND")),
    **dict.fromkeys(("ANY", "ALL"), (_of_logicals, "MASK DIM")),
    "COUNT": (_of_logicals, "MASK DIM KIND"),
    "DOT_PRODUCT": (_dot_product, "VECTOR_A VECTOR_B"),
    "MATMUL": (_matmul, "MATRIX_A MATRIX_B"),
    "TRANSPOSE": (_transpose, "MATRIX"),
    "RESHAPE": (_reshape, "SOURCE SHAPE"),
}


def array_function(typer: Typer, at: Token, given: list[Expression]) -> Expression:
    check, keywords = ARRAY_FUNCTIONS[at.text]
    return check(_Call(typer, at, given, keywords.split()))
