"""Whether an array assignment can store each element as soon as it has worked it out.

    A(1:N) = A(1:N) + A(2:N+1)      yes: each element of A is read before it is stored
    A(I,:) = A(I,:) - F*A(K,:)      yes: the rows are either the same or apart
    A(2:N) = A(1:N-1)               no: this needs a temporary

Scalars, constructors and reductions are evaluated before the first store, so only the sections
that the loop itself reads matter.
"""

from collections.abc import Iterator
from math import inf

from fortran_backend.f77.arrays import Elementwise, Range, Section
from fortran_backend.f77.check.arrays.sections import bound_form, step_form
from fortran_backend.f77.check.linear import Linear, linear
from fortran_backend.f77.expressions import Expression, Overrun, Variable


def may_read_what_it_stored(target: Section, value: Expression) -> bool:
    return any(
        _may_meet(target, source) and not (is_in_step and _is_ahead(source, target))
        for source, is_in_step in _sections_read(value)
    )


def may_change_own_subscripts(target: Section) -> bool:
    read = [source for vector in target.vectors for source, _ in _sections_read(vector.operand)]
    return any(_may_meet(target, source) for source in read)


def _sections_read(value: Expression) -> Iterator[tuple[Section, bool]]:
    """Each with whether it is read at the position for which the value is wanted."""
    pending = [(value, True)]
    while pending:
        operand, is_in_step = pending.pop()
        if isinstance(operand, Elementwise):
            for each in operand.operands:
                keeps_axes = each.axes == tuple(range(len(operand.shape)))
                pending.append((each.operand, is_in_step and keeps_axes))
        elif isinstance(operand, Section):
            yield operand, is_in_step
            pending += [(vector.operand, False) for vector in operand.vectors]


def _may_meet(one: Section, other: Section) -> bool:
    first, second = one.element.symbol, other.element.symbol
    if first is second:
        return not _are_in_different_planes(one, other)
    if any(each.is_dummy and each.may_have_alias for each in (first, second)):
        return True
    if first.area is None or first.area is not second.area:
        # Any other dummy is promised to have no second name, and areas do not overlap.
        return False
    (start, end), (other_start, other_end) = _reach(one.element), _reach(other.element)
    return start < other_end and other_start < end


def _reach(element: Variable) -> tuple[float, float]:
    """The bytes of its area that a reference may touch."""
    symbol = element.symbol
    overrun = symbol.overrun | element.overrun
    start = -inf if Overrun.DOWNWARD in overrun else symbol.offset
    return start, inf if Overrun.UPWARD in overrun else symbol.offset + symbol.size


def _are_in_different_planes(one: Section, other: Section) -> bool:
    """Of one array: whether some scalar subscript surely differs, as in A(:,J) and A(:,J+1)."""
    for dimension in set(_scalar_dimensions(one)) & set(_scalar_dimensions(other)):
        first, second = (linear(each.element.subscripts[dimension], {}) for each in (one, other))
        if _gap(first, second) not in (None, 0):
            return True
    return False


def _is_ahead(source: Section, target: Section) -> bool:
    """Whether each element of the source is stored, if at all, no sooner than it is read.

    Both must be of one array, with triplets in the same dimensions. If a scalar subscript differs
    they share nothing, so suppose that none does. If along every axis the source has the target's
    stride, and starts where it does or further on, then the element that is read at one position
    is stored at a position with no smaller index, which the loops do not come to earlier.
    """
    symbol = target.element.symbol
    if source.element.symbol is not symbol:
        return False
    for read, stored in zip(source.axes, target.axes, strict=True):
        if not isinstance(read, Range) or not isinstance(stored, Range):
            return False
        step = step_form(stored.step)
        if read.dimension != stored.dimension or step is None or step != step_form(read.step):
            return False
        if read.first is stored.first:
            continue  # Both begin at the declared bound.
        lead = _gap(bound_form(stored.first, symbol), bound_form(read.first, symbol))
        if lead is None or (lead != 0 and (step.value is None or lead * step.value < 0)):
            return False
    return True


def _scalar_dimensions(section: Section) -> list[int]:
    varying = [axis.variable if isinstance(axis, Range) else axis for axis in section.axes]
    return [n for n, subscript in enumerate(section.element.subscripts) if subscript not in varying]


def _gap(start: Linear | None, end: Linear | None) -> int | None:
    return end.minus(start).value if start and end else None
