"""From a FORTRAN file to its cards: the line length, `D` lines, line markers and directives."""

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from cards.card import CARD_WIDTH, FIELD_START, Card, Columns, ReadCard
from cards.diagnostics import Diagnostics, Mistake
from cards.preprocessor.lines import Line, LineReader, Originals
from cards.preprocessor.macros import parse_definition, uses_predefined
from cards.source import Position, Source

if TYPE_CHECKING:
    from cards.preprocessor.directives import FileFinder

MAX_LINE_LENGTH = 10_000
_PREPROCESSED = re.compile(r"\.(?:F[A-Z0-9]*|fpp)\Z")


class Form(NamedTuple):
    """How FORTRAN files are read. SDF has only the one form."""

    line_length: int = CARD_WIDTH
    """0 for no limit."""
    d_lines: bool = False
    """Whether a line with `D` in column 1 is compiled."""
    include_folders: tuple[str, ...] = ()
    definitions: tuple[tuple[str, str], ...] = ()
    """The name and text of each macro that the preprocessor starts with."""


def checked_form(
    line_length: int, d_lines: bool, include_folders: Iterable[str], macros: Iterable[str]
) -> Form:
    """From a user's options, in which a macro is `NAME` or `NAME=TEXT`. Raises `ValueError`."""
    if line_length != 0 and not FIELD_START < line_length <= MAX_LINE_LENGTH:
        raise ValueError(f"a line length is from 7 to {MAX_LINE_LENGTH:,}, or 0 for no limit")
    return Form(line_length, d_lines, tuple(include_folders), tuple(map(parse_definition, macros)))


def _needs_preprocessor(text: str) -> bool:
    is_comment = text.startswith(("C", "c", "*", "D", "d"))
    return text.startswith("#") or (not is_comment and uses_predefined(text.partition("!")[0]))


class _PreprocessedCard(ReadCard):
    __slots__ = ("_written",)

    def __init__(self, line: Line, text: str, width: int) -> None:
        super().__init__(line.start.source, line.start.line, Columns.BYTES, None, text, width)
        self._written = line

    def position(self, index: int = 0) -> Position:
        return self._written.position(super().position(index).offset)


class CardReader:
    """Reads the FORTRAN files of one program. Comment cards may be left out."""

    def __init__(self, form: Form, find_file: "FileFinder", diagnostics: Diagnostics) -> None:
        self._form = form
        self._find_file = find_file
        self._diagnostics = diagnostics
        self._originals = Originals()

    def read(self, source: Source) -> Iterator[Card]:
        try:
            yield from self._cards(self._lines(source))
        except Mistake as mistake:
            self._diagnostics.stop(mistake)

    def read_include(self, name: str, at: Position) -> list[Card]:
        """As with gfortran, the preprocessor never sees what an INCLUDE line names."""
        return list(self._cards(self._as_written(self._find_file(name, at), at)))

    def _lines(self, source: Source) -> Iterable[Line]:
        form = self._form
        if not _PREPROCESSED.search(source.name):
            return self._as_written(source, None)
        # Some systems give every file such a name, and C's comments would change their meaning.
        if not form.definitions and not any(map(_needs_preprocessor, source.lines)):
            return self._as_written(source, None)
        from cards.preprocessor.directives import Preprocessor

        preprocessor = Preprocessor(
            form.definitions, self._find_file, self._originals, self._diagnostics
        )
        preprocessor.read(source)
        return preprocessor.lines

    def _as_written(self, source: Source, included_by: Position | None) -> Iterator[Line]:
        reader = LineReader(source, included_by, self._originals)
        for line in reader:
            if not line.text.startswith("#"):
                yield line
            elif not reader.follow_marker(line):
                rule = "named by #include, not INCLUDE" if included_by else "named .F or .FOR"
                raise Mistake(line.start, f"a file with preprocessor directives must be {rule}")

    def _cards(self, lines: Iterable[Line]) -> Iterator[Card]:
        width = self._form.line_length
        for line in lines:
            text, start, places = line
            if text.startswith(("D", "d")):
                if not self._form.d_lines:
                    continue
                text = " " + text[1:]
            if places:
                yield _PreprocessedCard(line, text, width)
            else:
                yield ReadCard(
                    start.source, start.line, Columns.BYTES, start.pasted_by, text, width
                )
