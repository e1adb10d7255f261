"""Describing a NAMELIST group to the run-time library."""

from fortran_backend.f77.expressions import Expression, Variable
from fortran_backend.f77.lower.expressions import Lowering
from fortran_backend.ir.values import Value
from fortran_backend.runtime.interface import MemberType


def describe_group(unit: Lowering, name: Expression, members: list[Expression]) -> None:
    b = unit.b
    b.runtime("begin_group", *unit.text(name)[:2], len(members))
    for member in members:
        assert isinstance(member, Variable)
        spelling = member.symbol.name.encode("latin-1")
        named: tuple[Value, int] = b.module.constant(spelling), len(spelling)
        b.runtime("add_member", *named, MemberType[member.type.base], *unit.argument(member))
        for lower, upper, _ in unit.shape(member.symbol):
            assert upper
            b.runtime("add_bounds", lower, upper)
