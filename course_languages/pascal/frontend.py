"""The Pascals' stages, joined."""

from collections.abc import Iterator

from cards.diagnostics import Diagnostics, SourceError
from cards.source import Position, Source, printable
from course_languages.pascal import symbols, types
from course_languages.pascal.checker import check_program
from course_languages.pascal.dialects import PASC600, SIMPLEPASCAL, Dialect
from course_languages.pascal.lexicon import lexicon
from course_languages.pascal.lower import lower_program
from course_languages.pascal.parser import Parser
from course_languages.pascal.symbols import Subprogram
from course_languages.pascal.tree import Unit
from course_languages.scanning import scan
from course_languages.tokens import token_rows
from fortran_backend.frontend import Settings, SymbolTable, TokenRow
from fortran_backend.ir.program import Module


class Pascal:
    def __init__(self, dialect: Dialect, source: Source, diagnostics: Diagnostics) -> None:
        self._dialect = dialect
        self._lexicon = lexicon(dialect)
        self._source = source
        self._diagnostics = diagnostics

    def tokens(self) -> Iterator[TokenRow]:
        tokens = scan(self._source, self._diagnostics, self._lexicon)
        self._diagnostics.stop_if_errors()
        return token_rows(tokens, self._lexicon.keywords)

    def tree(self) -> Unit:
        tokens = scan(self._source, self._diagnostics, self._lexicon)
        program = Parser(tokens, self._dialect, self._diagnostics).program()
        self._diagnostics.stop_if_errors()
        return program

    def checked(self) -> list[Subprogram]:
        return check_program(self.tree(), self._dialect, self._diagnostics)

    def symbols(self) -> Iterator[SymbolTable]:
        for owner in self.checked():
            rows = [_row(each, owner) for each in owner.scope.symbols.values() if each is not owner]
            yield f"{owner.kind} {owner.at}", rows

    def lower(self, settings: Settings) -> Module:
        """Every check is mandatory, so the settings change nothing."""
        return lower_program(self.checked())


def dialect_of(source: Source) -> Dialect:
    """The one that accepts a program, or else the one that finds least wrong with it."""
    faults = {}
    for dialect in (PASC600, SIMPLEPASCAL):
        try:
            Pascal(dialect, source, Diagnostics()).checked()
        except SourceError as error:
            errors = [each for each in error.diagnostics if each.severity == "error"]
            first_line = at.line if isinstance(at := errors[0].where, Position) else 0
            is_other_dialect = any(dialect.other.name in each.text for each in errors)
            faults[dialect.name] = (is_other_dialect, -first_line, len(errors))
        else:
            return dialect
    return min((PASC600, SIMPLEPASCAL), key=lambda dialect: faults[dialect.name])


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
            return name, "type", type(symbol.type).__name__.lower(), f"{symbol.type.size} bytes"
        case symbols.Variable() if symbol in owner.parameters:
            passing = "by reference" if symbol.is_by_reference else "by value"
            return name, "parameter", symbol.type.name, passing
        case symbols.Variable():
            return name, "variable", symbol.type.name, f"{symbol.type.size} bytes"
        case symbols.Broken():
            return name, "invalid", "", ""
    assert isinstance(symbol, Subprogram)
    parameters = ", ".join(each.type.name for each in symbol.parameters)
    return name, symbol.kind, symbol.result.type.name if symbol.result else "", f"({parameters})"
