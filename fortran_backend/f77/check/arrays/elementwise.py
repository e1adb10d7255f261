"""Operations on scalars, applied to arrays; and shapes that must agree."""

from collections.abc import Callable

from fortran_backend.f77.arrays import Element, Elementwise, Section, Shape, shape_of
from fortran_backend.f77.check.arrays.sections import as_array
from fortran_backend.f77.check.constants import evaluate
from fortran_backend.f77.expressions import Expression, Variable, start_of


def elementwise(operation: Callable[..., Expression], *operands: Expression) -> Expression:
    """`operation` checks scalars and makes their tree. The operands are checked, of any rank."""
    arrays = [operand for operand in operands if shape_of(operand)]
    if not arrays:
        return operation(*operands)
    shape = shape_of(arrays[0])
    for array in arrays[1:]:
        shape = common_shape(shape, array)
    scalars = [_stand_in(operand) for operand in operands]
    elements = [each for each in scalars if isinstance(each, Element)]
    return with_formula(operation(*scalars), elements, shape)


def with_formula(formula: Expression, operands: list[Element], shape: Shape) -> Elementwise:
    return Elementwise(start_of(formula), formula, operands, type=formula.type, shape=shape)


def element_of(array: Expression, axes: tuple[int, ...]) -> Element:
    return Element(start_of(array), as_array(array) if axes else array, axes, type=array.type)


def _stand_in(operand: Expression) -> Expression:
    rank = len(shape_of(operand))
    is_constant = not rank and evaluate(operand) is not None
    return operand if is_constant else element_of(operand, tuple(range(rank)))


def common_shape(shape: Shape, array: Expression) -> Shape:
    """Of an array that must have this shape: each extent that either of them knows."""
    other = shape_of(array)
    if len(other) != len(shape):
        raise start_of(array).mistake(f"expected rank {len(shape)}, but this has rank {len(other)}")
    pairs = list(zip(shape, other, strict=True))
    if any(one != two and None not in (one, two) for one, two in pairs):
        text = f"expected the shape {_shown(shape)}, but this has the shape {_shown(other)}"
        raise start_of(array).mistake(text)
    return tuple(two if one is None else one for one, two in pairs)


def _shown(shape: Shape) -> str:
    return f"({', '.join(':' if extent is None else str(extent) for extent in shape)})"


def scalar(value: Expression) -> Expression:
    if not shape_of(value):
        return value
    while isinstance(value, Elementwise):
        value = next(each.operand for each in value.operands if each.axes)
    if isinstance(value, Variable | Section) and value.is_whole_array:
        raise value.at.mistake(f"the array {value.at} needs subscripts here")
    raise value.at.mistake("expected a scalar, but this is an array")
