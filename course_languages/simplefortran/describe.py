"""Describing a subprogram and its variables."""

from collections.abc import Mapping

from course_languages.simplefortran import types
from course_languages.simplefortran.lower_expressions import ExpressionLowering
from course_languages.simplefortran.symbols import Area, Subprogram, Symbol
from fortran_backend.ir import descriptions as source
from fortran_backend.ir.program import Data
from fortran_backend.ir.values import ONE, integer

_KINDS: dict[str, source.Kind] = {
    "integer": "integer",
    "real": "real",
    "complex": "complex",
    "logical": "logical",
}


def describe(
    unit: Subprogram, lowering: ExpressionLowering, areas: Mapping[Area, Data]
) -> source.Procedure:
    """A name that an inner scope declares again has the line of that declaration added to it."""
    declared = [symbol for scope in unit.scopes for symbol in scope.symbols.values()]
    results = [unit.result] if unit.result else []
    variables: dict[str, source.Variable] = {}
    for symbol in dict.fromkeys([*unit.parameters, *results, *declared]):
        name = unit.name if symbol is unit.result else symbol.name
        if name in variables:
            name = f"{name}_{symbol.at.position.line}"
        if symbol.area:
            place = source.Place(areas[symbol.area], symbol.offset)
        else:
            place = source.place_at(lowering.addresses[symbol])
        type_ = _type(symbol, lowering)
        is_parameter = symbol in unit.parameters
        variables[name] = source.Variable(name, type_, place, is_parameter, symbol.block)
    is_returned = unit.result and unit.result.type not in (types.COMPLEX, types.STRING)
    result = _element(unit.result.type) if unit.result and is_returned else None
    return source.Procedure(unit.name or "main", [*variables.values()], result, not unit.name)


def _type(symbol: Symbol, lowering: ExpressionLowering) -> source.SourceType:
    bounds = tuple((ONE, lowering.extent(dimension)) for dimension in symbol.dimensions)
    return source.Array(_element(symbol.type), bounds) if bounds else _element(symbol.type)


def _element(type_: types.Type) -> source.SourceType:
    if type_.is_list:
        return source.LIST
    if type_.base in _KINDS:
        return source.Scalar(type_.base, _KINDS[type_.base], type_.size)
    return source.Text(integer(type_.size))
