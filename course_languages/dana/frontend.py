"""Dana's stages, joined."""

from collections.abc import Iterator

from cards.diagnostics import Diagnostics
from cards.source import Source
from course_languages.dana.checker import check_program
from course_languages.dana.lower import lower_program
from course_languages.dana.parser import Parser
from course_languages.dana.scanner import KEYWORDS, scan
from course_languages.dana.symbols import Unit, Variable
from course_languages.dana.tree import Definition
from course_languages.tokens import token_rows
from fortran_backend.checking.kinds import Kind
from fortran_backend.frontend import Settings, SymbolTable, TokenRow
from fortran_backend.ir.program import Module


class Dana:
    def __init__(self, source: Source, diagnostics: Diagnostics) -> None:
        self._source = source
        self._diagnostics = diagnostics

    def tokens(self) -> Iterator[TokenRow]:
        tokens = scan(self._source, self._diagnostics)
        self._diagnostics.stop_if_errors()
        return token_rows(tokens, KEYWORDS)

    def tree(self) -> Definition:
        main = self._parser().program()
        self._diagnostics.stop_if_errors()
        return main

    def _parser(self) -> Parser:
        return Parser(scan(self._source, self._diagnostics), self._diagnostics)

    def _checked(self) -> list[Unit]:
        """What could be parsed is checked, even after errors."""
        parser = self._parser()
        return check_program(parser.program(), self._diagnostics, parser.damage)

    def symbols(self) -> Iterator[SymbolTable]:
        for unit in self._checked():
            path = ".".join(each.name for each in reversed(unit.outwards()))
            yield (
                f"{'unit' if unit.is_unread else unit.kind} {path}",
                [_row(symbol) for symbol in unit.symbols.values()],
            )

    def lower(self, settings: Settings) -> Module:
        finds_unset = Kind.UNSET in settings.kinds
        return lower_program(
            self._checked(), settings.check, settings.describes, settings.counts, finds_unset
        )


def _row(symbol: Variable | Unit) -> tuple[str, ...]:
    if isinstance(symbol, Unit) and symbol.is_unread:
        return symbol.name, "invalid", "", ""
    if isinstance(symbol, Unit):
        return symbol.name, symbol.kind, symbol.signature, "of the library" * symbol.means_library
    details = ["by reference" if symbol.holds_address else "by value"] * symbol.is_parameter
    details += ["used by an inner unit"] * symbol.storage.is_captured
    kind = "parameter" if symbol.is_parameter else "variable"
    return symbol.name, kind, str(symbol.type), ", ".join(details)
