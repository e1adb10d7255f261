"""FORTRAN's stages, joined."""

from collections.abc import Iterable, Iterator, Mapping

from cards.card import Card
from cards.diagnostics import Diagnostics
from cards.progress import Progress, part_of, unheard
from cards.source import Position, Source
from fortran_backend.f77.check.program import check_program
from fortran_backend.f77.listing import symbol_rows
from fortran_backend.f77.lower.program import lower_program
from fortran_backend.f77.parse.units import IncludeReader, UnitReader
from fortran_backend.f77.statements import Unit
from fortran_backend.f77.symbols import Program
from fortran_backend.frontend import Settings, SymbolTable, TokenRow
from fortran_backend.ir.program import Module


class Fortran:
    def __init__(
        self,
        files: Mapping[Source, Iterable[Card]],
        read_include: IncludeReader,
        diagnostics: Diagnostics,
        settings: Settings,
        is_library: bool = False,
        progress: Progress = unheard,
    ) -> None:
        self._files = files
        self._reader = UnitReader(read_include, diagnostics, settings)
        self._settings = settings
        self._diagnostics = diagnostics
        self._is_library = is_library
        self._progress = progress

    def tokens(self) -> Iterator[TokenRow]:
        tokens = self._reader.tokens = []
        self.tree()
        for token in tokens:
            is_operator = not token.kind.isalpha()
            yield token.position, "operator" if is_operator else token.kind, token.text

    def tree(self) -> list[Unit]:
        units = self._read()
        self._diagnostics.stop_if_errors()
        return units

    def symbols(self) -> Iterator[SymbolTable]:
        return symbol_rows(self._checked())

    def lower(self, settings: Settings) -> Module:
        return lower_program(self._checked(), settings, self._progress)

    def _read(self) -> list[Unit]:
        files = self._files.values()
        for number, cards in enumerate(files):
            self._reader.read(cards, part_of(self._progress, number, len(files)))
        return self._reader.units

    def _checked(self) -> Program:
        start = Position(next(iter(self._files)), 1)
        return check_program(
            self._read(), start, self._diagnostics, self._settings, self._is_library, self._progress
        )
