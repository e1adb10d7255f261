"""Statements that give values to arrays."""

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.arrays import Section, Shape, shape_of
from fortran_backend.f77.check.arrays.elementwise import common_shape, elementwise
from fortran_backend.f77.check.arrays.sections import as_array
from fortran_backend.f77.check.control import Control
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.expressions import Expression, start_of
from fortran_backend.f77.types import Type


def check_assignment(statement: tree.Assignment, typer: Typer, control: Control) -> None:
    target = changed(statement.target, typer, control)
    if shape := shape_of(target):
        statement.target = as_array(target)
        value = assignable_array(typer, statement.value, target.type)
        if shape_of(value):
            common_shape(shape, value)
        statement.value = value
    else:
        statement.target = target
        statement.value = typer.assignable(typer.value(statement.value), target.type)


def assignable_array(typer: Typer, written: Expression, type_: Type) -> Expression:
    """A value of any rank, converted as assignment to this type converts it."""
    return elementwise(lambda each: typer.assignable(each, type_), typer.any_rank(written))


def changed(written: Expression, typer: Typer, control: Control) -> Expression:
    """A variable, a whole array or a section, that a statement gives values."""
    target = typer.designator(written)
    control.change(target.element if isinstance(target, Section) else target)
    return target


def check_where(
    construct: tree.Where, typer: Typer, control: Control, shape: Shape | None = None
) -> None:
    """Every mask and every target in it has one shape."""
    for arm in construct.arms:
        if arm.mask:
            mask = typer.any_rank(arm.mask)
            if not mask.type.is_logical or not shape_of(mask):
                raise start_of(mask).mistake("the mask of a WHERE is a LOGICAL array")
            shape = common_shape(shape or shape_of(mask), mask)
            arm.mask = as_array(mask)
        for statement in arm.body:
            with typer.diagnostics.recovering:
                if isinstance(statement, tree.Where):
                    check_where(statement, typer, control, shape)
                elif isinstance(statement, tree.Assignment) and shape:
                    check_assignment(statement, typer, control)
                    common_shape(shape, statement.target)
