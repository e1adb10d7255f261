"""WHERE. Each mask is evaluated once, when its arm is reached, and only for the elements left."""

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.arrays import Section
from fortran_backend.f77.expressions import Expression
from fortran_backend.f77.lower.arrays.expressions import view_of
from fortran_backend.f77.lower.arrays.overlap import may_read_what_it_stored
from fortran_backend.f77.lower.arrays.statements import assign_array
from fortran_backend.f77.lower.arrays.views import Buffer, View, conform, positions
from fortran_backend.f77.lower.expressions import Lowering
from fortran_backend.f77.types import Type
from fortran_backend.ir.counters import count
from fortran_backend.ir.values import ONE, ZERO, Value, integer

_FLAG = Type("LOGICAL", 1)


def lower_where(unit: Lowering, construct: tree.Where) -> None:
    with unit.scratch.lifetime():
        match construct.arms:
            case [
                tree.WhereArm(
                    mask=Expression() as mask,
                    body=[tree.Assignment(target=Section() as target, value=value) as assignment],
                )
            ] if not may_read_what_it_stored(target, mask):
                # No store can change a part of the mask that is still to be read, so keep no copy.
                count(unit.b, assignment.at.position)
                assign_array(unit, target, value, view_of(unit, mask))
            case _:
                _arms(unit, construct, None)


def _arms(unit: Lowering, construct: tree.Where, left: View | None) -> None:
    """`left` tells the elements that no arm has taken yet; None is all."""
    for arm in construct.arms:
        unit.b.position = arm.at.position
        count(unit.b, arm.at.position)
        chosen = left
        if arm.mask:
            chosen, left = _divided(unit, arm.mask, left)
        for statement in arm.body:
            unit.b.position = statement.at.position
            count(unit.b, statement.at.position)
            if isinstance(statement, tree.Where):
                _arms(unit, statement, chosen)
            else:
                assert isinstance(statement, tree.Assignment)
                assert isinstance(statement.target, Section)
                assign_array(unit, statement.target, statement.value, chosen)


def _divided(unit: Lowering, mask: Expression, left: View | None) -> tuple[View, View]:
    """Of the elements that are left, those for which the mask is true, and the others."""
    b, tests = unit.b, view_of(unit, mask)
    extents = left.extents if left else tests.extents
    conform(unit, extents, tests.extents)
    flag = Expression(mask.at, type=_FLAG)
    chosen, others = (Buffer.new(unit, flag, integer(_FLAG.size), extents) for _ in range(2))
    with positions(b, extents) as position:
        chosen.store(position, ZERO)
        others.store(position, ZERO)
        is_left: Value = unit.scalar(left.element(position)) if left else ONE
        with b.when(is_left):
            fails = b.logical_not(unit.scalar(tests.element(position)))
            chosen.store(position, b.logical_not(fails))
            others.store(position, fails)
    return chosen.view, others.view
