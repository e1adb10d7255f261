"""A checked program's symbols, for a reader."""

from collections.abc import Iterator

from cards.source import to_display
from fortran_backend.f77.expressions import Constant, Expression
from fortran_backend.f77.symbols import Program, Role, Symbol
from fortran_backend.f77.types import UNTYPED


def symbol_rows(program: Program) -> Iterator[tuple[str, list[tuple[str, ...]]]]:
    """Each unit's title, and a row of name, kind, type and details for each of its symbols."""
    for scope in program.scopes:
        title = f"{scope.kind} {scope.procedures[0].name}".rstrip()
        yield title, [_row(symbol) for _, symbol in sorted(scope.symbols.items())]


def _row(symbol: Symbol) -> tuple[str, ...]:
    kind = "array" if symbol.dimensions else symbol.role.value
    kind = "constant array" if symbol.dimensions and symbol.definition else kind
    kind = "unused" if symbol.role is Role.UNDECIDED else kind
    type_ = "" if symbol.type is UNTYPED else str(symbol.type)
    if symbol.dimensions:
        type_ += f" ({', '.join(f'{_bound(low)}:{_bound(up)}' for low, up in symbol.dimensions)})"
    detail = "dummy" if symbol.is_dummy else "result" if symbol.is_result else ""
    if isinstance(symbol.definition, Constant):
        value = symbol.definition.value
        detail = f"= {to_display(value) if isinstance(value, str) else value!r}"
    elif symbol.area and symbol.area.is_shared:
        place = "COMMON /{}/" if symbol.area.is_common else "EQUIVALENCE with {}"
        detail = f"{place.format(symbol.area.name)}, byte {symbol.offset}"
    return symbol.name, kind, type_, detail


def _bound(bound: Expression | None) -> str:
    if bound is None:
        return "*"
    return str(bound.value) if isinstance(bound, Constant) else "adjustable"
