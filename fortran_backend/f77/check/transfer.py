"""TRANSFER: the bytes of one value, taken as another type."""

from fortran_backend.f77 import types
from fortran_backend.f77.arrays import (
    ArrayConstant,
    Shape,
    Transferred,
    shape_of,
    size_of,
)
from fortran_backend.f77.check.arrays.constants import folded_if_constant
from fortran_backend.f77.check.arrays.sections import as_array
from fortran_backend.f77.check.constants import evaluate, image
from fortran_backend.f77.check.later_constants import from_image
from fortran_backend.f77.expressions import Constant, ConstantValue, Expression, IntrinsicCall
from fortran_backend.f77.tokens import Token

_MOST_FOLDED = 10_000


def transfer(
    at: Token, source: Expression, mold: Expression, size: Expression | None
) -> Expression:
    type_ = mold.type
    source = as_array(source) if shape_of(source) else source
    shape: Shape = (_extent(source, mold, size),) if size or shape_of(mold) else ()
    data, count = _constant_bytes(source), size_of(shape)
    if data is not None and count is not None and count <= _MOST_FOLDED and type_.size >= 0:
        values: list[ConstantValue] = [
            from_image(data[n * type_.size : (n + 1) * type_.size], type_) for n in range(count)
        ]
        if shape:
            return ArrayConstant(at, values, type=type_, shape=shape)
        return Constant(at, values[0], type=type_)
    length: Expression = Constant(at, type_.size, type=types.INTEGER)
    if type_.size < 0:
        length = IntrinsicCall(at, "len", [mold], type=types.INTEGER)
    return Transferred(at, source, length, size, type=type_, shape=shape)


def _extent(source: Expression, mold: Expression, size: Expression | None) -> int | None:
    """With no SIZE, the fewest elements that hold the whole source."""
    if size:
        count = evaluate(size)
        return max(count, 0) if isinstance(count, int) else None
    elements = size_of(shape_of(source))
    if elements is None or source.type.size < 0 or mold.type.size <= 0:
        return None
    return (elements * source.type.size + mold.type.size - 1) // mold.type.size


def _constant_bytes(source: Expression) -> bytes | None:
    if source.type.size < 0:
        return None
    if not shape_of(source):
        value = evaluate(source)
        return None if value is None else image(value, source.type)
    array = folded_if_constant(as_array(source))
    if not isinstance(array, ArrayConstant):
        return None
    return b"".join(image(value, source.type) for value in array.values)
