"""Describing a subprogram and the variables that it can see."""

from course_languages.frames import Frame
from course_languages.pascal import types
from course_languages.pascal.symbols import Subprogram, Variable
from fortran_backend.ir import descriptions as source
from fortran_backend.ir.values import integer

_CHAR = source.Scalar("char", "character", 1)
_BASIC: dict[types.Type, source.SourceType] = {
    types.INTEGER: source.Scalar("integer", "integer", 4),
    types.REAL: source.Scalar("real", "real", 4),
    types.BOOLEAN: source.Scalar("boolean", "logical", 1),
    types.CHAR: _CHAR,
    types.STRING: source.Array(_CHAR, ((integer(1), integer(types.STRING.size)),)),
}


def describe(subprogram: Subprogram, frame: Frame) -> source.Procedure:
    visible = {each.storage.name: each for each in subprogram.variables}
    for scope in subprogram.scope.outwards():
        for symbol in scope.symbols.values():
            if isinstance(symbol, Variable) and frame.place(symbol.storage):
                visible.setdefault(symbol.storage.name, symbol)
    variables = [
        source.Variable(
            name,
            _type(each.type),
            frame.place(each.storage, each.is_by_reference),
            each in subprogram.parameters,
        )
        for name, each in visible.items()
    ]
    result = _type(subprogram.result.type) if subprogram.result else None
    return source.Procedure(subprogram.frame.name, variables, result, subprogram.kind == "program")


def _type(type_: types.Type) -> source.SourceType:
    match type_.base:
        case base if base in _BASIC:
            return _BASIC[base]
        case types.Enumeration() as base:
            return source.Enumeration(base.name, base.size, tuple(map(str.lower, base.names)))
        case types.Array(indices=indices, element=element):
            bounds = tuple((integer(index.low), integer(index.high)) for index in indices)
            return source.Array(_type(element), bounds)
        case types.Record(fields=fields):
            parts = tuple((name, _type(field.type), field.offset) for name, field in fields.items())
            return source.Record(type_.name, type_.size, parts)
        case types.Set(element=element, words=words):
            return source.BitSet(_type(element), words.start * types.WORD_BITS, type_.size)
    return source.LIST
