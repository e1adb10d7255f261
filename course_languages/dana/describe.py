"""Describing a unit and the variables that it can see."""

from course_languages.dana.symbols import Unit, Variable
from course_languages.dana.types import Type
from course_languages.frames import Frame
from fortran_backend.ir import descriptions as source
from fortran_backend.ir.values import ZERO, integer

_BASES = {"int": source.Scalar("int", "integer", 4), "byte": source.Scalar("byte", "character", 1)}


def describe(unit: Unit, frame: Frame) -> source.Procedure:
    visible: dict[str, Variable] = {}
    for owner in unit.outwards():
        for variable in owner.variables:
            visible.setdefault(variable.name, variable)
    variables = [
        source.Variable(
            name, _type(each.type), place, each.is_parameter and each.storage.owner is unit.frame
        )
        for name, each in visible.items()
        if (place := frame.place(each.storage, each.holds_address))
    ]
    result = _type(unit.result) if unit.result else None
    return source.Procedure(unit.name, variables, result, is_main=unit.parent is None)


def _type(type_: Type) -> source.SourceType:
    bounds = tuple((ZERO, integer(count - 1) if count else None) for count in type_.bounds)
    return source.Array(_BASES[type_.base], bounds) if bounds else _BASES[type_.base]
