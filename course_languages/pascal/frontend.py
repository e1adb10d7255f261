"""The Pascals' stages, joined."""

from collections.abc import Iterator

from cards.diagnostics import Diagnostics, SourceError
from cards.source import Position, Source
from course_languages.pascal.checker import check_program
from course_languages.pascal.dialects import PASC600, SIMPLEPASCAL, Dialect
from course_languages.pascal.lexicon import lexicon
from course_languages.pascal.listing import symbol_rows
from course_languages.pascal.lower import lower_program
from course_languages.pascal.mending import parse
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
        program = self._parsed()
        self._diagnostics.stop_if_errors()
        return program

    def checked(self) -> list[Subprogram]:
        """What is clear of syntax errors is checked too, so that all mistakes come together."""
        program = self._parsed()
        if program.is_outline_lost:
            self._diagnostics.stop_if_errors()
        return check_program(program, self._dialect, self._diagnostics)

    def _parsed(self) -> Unit:
        tokens = scan(self._source, self._diagnostics, self._lexicon)
        return parse(tokens, self._dialect, self._diagnostics)

    def symbols(self) -> Iterator[SymbolTable]:
        for owner in self.checked():
            yield f"{owner.kind} {owner.at}", list(symbol_rows(owner))

    def lower(self, settings: Settings) -> Module:
        """Every check is mandatory, so `check` changes nothing."""
        return lower_program(self.checked(), settings.describes, settings.counts)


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
