"""Describing a unit's variables, once the whole program has been lowered."""

from collections.abc import Iterable

from fortran_backend.f77 import types
from fortran_backend.f77.lower.expressions import Lowering
from fortran_backend.f77.lower.linkage import Linkage, has_result_place
from fortran_backend.f77.symbols import Procedure, Role, Symbol
from fortran_backend.ir import descriptions as source
from fortran_backend.ir.values import Value, integer

_KINDS: dict[str, source.Kind] = {
    "INTEGER": "integer",
    "REAL": "real",
    "COMPLEX": "complex",
    "LOGICAL": "logical",
}
_CHARACTER = source.Scalar("character", "character", 1)
_BLANK_COMMON = "__BLNK__"
"""The name that gdb knows it by."""


def describe(linkage: Linkage, units: Iterable[Lowering]) -> source.Description:
    description = source.Description(source.Notation.FORTRAN)
    for procedure, function in linkage.functions.items():
        description.procedures[function] = _heading(procedure)
    for unit in units:
        heading = _heading(unit.scope.procedures[0])
        if len(unit.scope.procedures) > 1:
            heading = heading._replace(result=None)  # This is the body that the entries share.
        description.procedures[unit.b.function] = heading._replace(variables=_variables(unit))
    return description


def _heading(procedure: Procedure) -> source.Procedure:
    result = procedure.result
    returned = _scalar(result.type) if result and not has_result_place(result.type) else None
    is_main = procedure.scope.kind == "PROGRAM"
    return source.Procedure(procedure.name.lower() or "main", (), returned, is_main)


def _variables(unit: Lowering) -> list[source.Variable]:
    scope = unit.scope
    dummies = [dummy for each in scope.procedures for dummy in each.passed_dummies]
    hosts = sorted(scope.borrowed, key=lambda symbol: symbol.name)
    variables = []
    for symbol in dict.fromkeys([*dummies, *scope.symbols.values(), *hosts]):
        is_typed = symbol.type.is_character or symbol.type.base in _KINDS
        if symbol.role is Role.VARIABLE and is_typed:
            area = symbol.area
            common = (area.name.lower() or _BLANK_COMMON) if area and area.is_common else None
            type_, place = _type(unit, symbol), _place(unit, symbol)
            variables.append(
                source.Variable(symbol.name.lower(), type_, place, symbol in dummies, common)
            )
    # A block's variables are shown in the order of their storage.
    in_common = [each for each in variables if each.common]
    in_common.sort(key=lambda each: each.place.offset if each.place else 0)
    return [each for each in variables if not each.common] + in_common


def _place(unit: Lowering, symbol: Symbol) -> source.Place | None:
    if symbol in unit.addresses:
        return source.place_at(unit.addresses[symbol])
    if symbol.area is None:
        return None
    storage = unit.automatic.get(symbol.area) or unit.linkage.areas.get(symbol.area)
    return source.Place(storage, symbol.offset) if storage else None


def _scalar(type_: types.Type) -> source.Scalar:
    return source.Scalar(str(type_).lower(), _KINDS[type_.base], type_.size)


def _type(unit: Lowering, symbol: Symbol) -> source.SourceType:
    element: source.SourceType
    if not symbol.type.is_character:
        element = _scalar(symbol.type)
    elif symbol.type.size == types.UNKNOWN_LENGTH:
        element = source.Text(unit.lengths.get(symbol, integer(0)))
    else:
        element = source.Text(integer(symbol.type.size))
    if not symbol.dimensions:
        return element
    bounds: list[tuple[Value, Value | None]]
    if symbol in unit.shapes:
        bounds = [(axis.lower, axis.upper) for axis in unit.shapes[symbol]]
    else:
        # Bounds that vary are all worked out on entry, so these are constant.
        constants = [each.constant_bounds or (1, 0) for each in symbol.dimensions]
        bounds = [(integer(lower), integer(upper)) for lower, upper in constants]
    if symbol.is_dummy and symbol.is_declared_one:
        bounds[-1] = (bounds[-1][0], None)
    if len(bounds) > 1 and isinstance(element, source.Text) and any(source.varying_parts(element)):
        # gdb would print such an array wrongly, so the characters get a subscript of their own.
        return source.Array(_CHARACTER, ((integer(1), element.length), *bounds))
    return source.Array(element, tuple(bounds))
