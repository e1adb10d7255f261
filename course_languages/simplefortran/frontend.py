"""SimpleFortran's stages, joined."""

from collections.abc import Iterator

from cards.diagnostics import Diagnostics
from cards.source import Source
from course_languages.simplefortran.checker import check_program
from course_languages.simplefortran.lexicon import LEXICON, scan_program
from course_languages.simplefortran.lower import lower_program
from course_languages.simplefortran.parser import Parser
from course_languages.simplefortran.symbols import Program, Symbol
from course_languages.simplefortran.tree import Unit
from course_languages.tokens import token_rows
from fortran_backend.frontend import Settings, SymbolTable, TokenRow
from fortran_backend.ir.program import Module


class SimpleFortran:
    def __init__(self, source: Source, diagnostics: Diagnostics) -> None:
        self._source = source
        self._diagnostics = diagnostics

    def tokens(self) -> Iterator[TokenRow]:
        tokens = scan_program(self._source, self._diagnostics)
        self._diagnostics.stop_if_errors()
        return token_rows(tokens, LEXICON.keywords)

    def tree(self) -> list[Unit]:
        units = self._parser().program()
        self._diagnostics.stop_if_errors()
        return units

    def _parser(self) -> Parser:
        return Parser(scan_program(self._source, self._diagnostics), self._diagnostics)

    def _checked(self) -> Program:
        """What could be parsed is checked, even after errors."""
        parser = self._parser()
        return check_program(parser.program(), self._diagnostics, parser.damage)

    def symbols(self) -> Iterator[SymbolTable]:
        for unit in self._checked().units:
            title = f"subroutine {unit.name}" if unit.name else "main unit"
            title = f"{unit.result.type} function {unit.name}" if unit.result else title
            title = "subprogram" if unit.unit.name == "" else title
            for scope in unit.scopes:
                rows = [_row(symbol) for symbol in scope.symbols.values()]
                rows += [
                    (str(n), "label", "", f"line {s.at.position.line}")
                    for n, s in scope.labels.items()
                ]
                if not scope.parent:
                    yield title, rows
                elif rows:
                    yield f"{title}, {scope.at.kind} at line {scope.at.position.line}", rows

    def lower(self, settings: Settings) -> Module:
        """Every check is mandatory and every loop runs once, whatever the settings."""
        return lower_program(self._checked(), settings.describes, settings.counts)


def _row(symbol: Symbol) -> tuple[str, ...]:
    if symbol.area is None:
        passing = "by reference" if symbol.is_by_reference else "by value"
        return symbol.name, "parameter", symbol.full_type, passing
    place = f"common /{symbol.block}/, byte {symbol.offset}" if symbol.block else "static"
    return symbol.name, "variable", symbol.full_type, place
