"""A checked program's symbols, for a reader."""

from collections.abc import Iterator

from cards.source import printable
from course_languages.pascal import symbols, types
from course_languages.pascal.symbols import Subprogram


def symbol_rows(owner: Subprogram) -> Iterator[tuple[str, ...]]:
    """A row of name, kind, type and details for each symbol; a record's fields follow it."""
    for symbol in owner.scope.symbols.values():
        if symbol is not owner:
            yield _row(symbol, owner)
        if isinstance(symbol, symbols.NamedType) and isinstance(symbol.type, types.Record):
            for name, (type_, offset) in symbol.type.fields.items():
                yield f"{symbol.at}.{name}", "field", type_.name, f"offset {offset}, {_size(type_)}"


def _row(symbol: symbols.Symbol, owner: Subprogram) -> tuple[str, ...]:
    name = str(symbol.at)
    match symbol:
        case symbols.NamedConstant(type=types.Ordinal() as type_, value=int(number)):
            return name, "constant", type_.name, type_.spell(number)
        case symbols.NamedConstant(value=str(text)):
            return name, "constant", symbol.type.name, f'"{printable(text)}"'
        case symbols.NamedConstant():
            return name, "constant", symbol.type.name, f"{symbol.value:.7g}"
        case symbols.NamedType():
            details = ", ".join([_size(symbol.type), *_structure(symbol.type)])
            return name, "type", type(symbol.type).__name__.lower(), details
        case symbols.Variable() if symbol in owner.parameters:
            passing = "by reference" if symbol.is_by_reference else "by value"
            return name, "parameter", symbol.type.name, passing
        case symbols.Variable():
            return name, "variable", symbol.type.name, _size(symbol.type)
        case Subprogram():
            result = symbol.result.type.name if symbol.result else ""
            parameters = ", ".join(each.type.name for each in symbol.parameters)
            return name, symbol.kind, result, f"({parameters})"
    return name, "invalid", "", ""


def _size(type_: types.Type) -> str:
    return "1 byte" if type_.size == 1 else f"{type_.size} bytes"


def _structure(type_: types.Type) -> list[str]:
    match type_:
        case types.Enumeration():
            return [f"({', '.join(type_.names)})"]
        case types.Subrange():
            return [f"{type_.bounds} of {type_.base}"]
        case types.Array():
            return [f"[{', '.join(index.bounds for index in type_.indices)}] of {type_.element}"]
        case types.Set() | types.List():
            return [f"of {type_.element}"]
    return []
