"""The checked trees of array expressions.

An array is described by an ordinary scalar tree for one of its elements, so whatever is known of
scalars (types, operators, intrinsics, subscripts, storage) holds for arrays too.

    A(2:N, J)          Section: the Variable A(k, J), with a Range that takes k from 2 to N
    B + X              Elementwise: the formula b + x, of two Elements that stand for B and X
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field, replace
from math import prod

from cards.trees import node
from fortran_backend.f77.expressions import (
    Binary,
    ConstantValue,
    Conversion,
    Expression,
    IntrinsicCall,
    LoopControl,
    Unary,
    Variable,
)

Shape = tuple[int | None, ...]
"""The extent along each axis, or None where only the running program knows."""


@node
class ArrayOperation(Expression):
    """Its `type` is that of an element. A reduction or a TRANSFER may be a scalar, with no axes."""

    shape: Shape = field(kw_only=True)


@node
class Element(Expression):
    """In a formula or as a vector subscript, each element of an operand in turn."""

    operand: Expression
    """An `ArrayOperation`, or a scalar, which is evaluated once."""
    axes: tuple[int, ...]
    """For each axis of the operand, the axis of the formula that it runs along."""


@node
class Range(LoopControl):
    """A triplet, as a loop of a hidden variable. An omitted bound is the declared one itself."""

    dimension: int
    """Which subscript it is, from 0."""


@node
class Section(ArrayOperation):
    """Also a whole array, wherever its elements are taken one by one."""

    element: Variable
    axes: list[Range | Element]
    start: Variable | None = None
    """The first element, if the others are sure to follow it without a gap."""
    is_whole_array: bool = False
    """Whether it was written as a bare name."""

    @property
    def vectors(self) -> list[Element]:
        return [axis for axis in self.axes if isinstance(axis, Element)]


@node
class Elementwise(ArrayOperation):
    formula: Expression
    operands: list[Element]

    def formula_of(self, values: Mapping[Expression, Expression]) -> Expression:
        """The formula, with something in the place of each operand."""
        return _substituted(self.formula, values)


@node
class ArrayConstant(ArrayOperation):
    values: list[ConstantValue]


@node
class Sequence(ArrayOperation):
    """A constructor, whose items are scalars, arrays and implied DOs."""

    items: list[Expression]


@node
class Reshaped(ArrayOperation):
    source: ArrayOperation
    extents: ArrayOperation


@node
class Transferred(ArrayOperation):
    """TRANSFER, of a source of any rank. With no axes it is a scalar."""

    source: Expression
    length: Expression
    """Of an element, in bytes."""
    count: Expression | None


@node
class Reduction(ArrayOperation):
    """`operation` is the intrinsic's name, in lower case."""

    operation: str
    array: ArrayOperation
    dimension: Expression | None = None
    mask: ArrayOperation | None = None


def shape_of(value: Expression) -> Shape:
    if isinstance(value, Variable) and value.is_whole_array:
        return tuple(dimension.extent for dimension in value.symbol.dimensions)
    return value.shape if isinstance(value, ArrayOperation) else ()


def size_of(shape: Shape) -> int | None:
    return None if None in shape else prod(extent or 0 for extent in shape)


def parts_of(operation: ArrayOperation) -> list[Expression]:
    """What an operation that is not a section is worked out from."""
    match operation:
        case Elementwise():
            return [*operation.operands]
        case Sequence():
            return operation.items
        case Reshaped():
            return [operation.source, operation.extents]
        case Transferred():
            return [part for part in (operation.source, operation.length, operation.count) if part]
        case Reduction():
            return [part for part in (operation.array, operation.dimension, operation.mask) if part]
    return []


def passed_storage(argument: Expression) -> Expression:
    """An actual argument as the procedure sees it: a contiguous section is its first element."""
    return argument.start if isinstance(argument, Section) and argument.start else argument


def _substituted(formula: Expression, values: Mapping[Expression, Expression]) -> Expression:
    match formula:
        case Binary():
            left, right = _substituted(formula.left, values), _substituted(formula.right, values)
            return replace(formula, left=left, right=right)
        case Unary() | Conversion():
            return replace(formula, operand=_substituted(formula.operand, values))
        case IntrinsicCall():
            return replace(formula, arguments=[_substituted(a, values) for a in formula.arguments])
    return values.get(formula, formula)
