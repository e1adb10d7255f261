"""The value that a declaration gives an array: a constant of its shape, or a scalar for all."""

from cards.limits import MAX_INITIALISED_BYTES
from fortran_backend.f77 import types
from fortran_backend.f77.arrays import ArrayConstant, shape_of
from fortran_backend.f77.check.arrays.constants import MAX_STEPS, constant_array
from fortran_backend.f77.check.arrays.elementwise import common_shape, elementwise
from fortran_backend.f77.check.constants import converted, image
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.expressions import Expression
from fortran_backend.f77.symbols import Symbol


def array_value(typer: Typer, array: Symbol, value: Expression, what: str) -> ArrayConstant:
    """`value` is checked, and the array's bounds are constant."""
    type_ = typer.scope.type_of(array, array.at)
    shape = tuple(dimension.extent for dimension in array.dimensions)
    if shape_of(value):
        common_shape(shape, value)
    constant = constant_array(elementwise(lambda each: typer.assignable(each, type_), value), what)
    values, count = constant.values, array.element_count or 0
    if type_.size == types.UNKNOWN_LENGTH:
        type_ = types.character(max((len(str(each)) for each in values), default=0))
    if count > MAX_STEPS or count * type_.size > MAX_INITIALISED_BYTES:
        limits = f"{MAX_STEPS:,} elements or {MAX_INITIALISED_BYTES >> 20} MiB"
        raise value.at.mistake(f"{what} has more than the limit of {limits}")
    if type_.is_character:
        values = [converted(each, type_) for each in values]
    if constant.shape:
        # Only now is the shape of every constant known.
        common_shape(shape, constant)
    else:
        values = values * count
    return ArrayConstant(constant.at, values, type=type_, shape=shape)


def array_image(constant: ArrayConstant) -> bytes:
    return b"".join(image(value, constant.type) for value in constant.values)
