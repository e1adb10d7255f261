"""Errors and warnings: collecting them, and laying them out for a person."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple, NoReturn

from cards.source import Position, Source, printable

MAX_ERRORS = 20
_MAX_CHAIN_NOTES = 12
_EXCERPT_WIDTH = 160
_COLOURS = {"error": "1;31", "warning": "1;35", "note": "1;36"}

Note = tuple[Position, str]


class Diagnostic(NamedTuple):
    """One error or warning. `where` is a file's name when no line is to blame."""

    severity: Literal["error", "warning"]
    where: Position | str
    text: str
    notes: tuple[Note, ...] = ()

    def render(self, colour: bool = False) -> str:
        lines = [_headline(self.where, self.severity, self.text, colour)]
        if isinstance(self.where, Position):
            lines += _excerpt(self.where)
            lines += [_headline(at, "note", text, colour) for at, text in _chain(self.where)]
        for at, text in self.notes:
            lines += [_headline(at, "note", text, colour), *_excerpt(at)]
        return "\n".join(lines)


class SourceError(Exception):
    """The source is wrong; `diagnostics` says where and why."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(diagnostic.render() for diagnostic in self.diagnostics)


class Mistake(Exception):
    """Abandons the construct being read; `Diagnostics.recovering` reports it and goes on."""

    def __init__(self, where: Position, text: str, *notes: Note) -> None:
        super().__init__(text)
        self.diagnostic = Diagnostic("error", where, text, notes)


class Diagnostics:
    """Collects what the stages find, so that independent errors are reported together.

    If it `keeps_going`, errors do not end the work, so that a wrong program can be listed. What is
    found past the point where it would have ended may follow from them, and is not recorded.
    """

    def __init__(self, keeps_going: bool = False) -> None:
        self.keeps_going = keeps_going
        self._would_have_stopped = False
        self.found: list[Diagnostic] = []
        self.error_count = 0
        self._seen: set[object] = set()
        self._hints: dict[tuple[Source, int], Note] = {}
        self.recovering = _Recovery(self)
        """A context that records a `Mistake` raised inside it."""

    def error(self, where: Position | str, text: str, *notes: Note) -> None:
        self.add(Diagnostic("error", where, text, notes))

    def warning(self, where: Position | str, text: str, *notes: Note) -> None:
        self.add(Diagnostic("warning", where, text, notes))

    def note_on_errors(self, line: Position, note: Note) -> None:
        """Have any error that is found on this line carry a note."""
        self._hints[line.source, line.line] = note

    def add(self, diagnostic: Diagnostic) -> None:
        # A block pasted a hundred times has its mistake reported once.
        where = diagnostic.where
        key = (where[:3] if isinstance(where, Position) else where, diagnostic.text)
        if key in self._seen:
            return
        self._seen.add(key)
        hint = isinstance(where, Position) and self._hints.get((where.source, where.line))
        if hint and diagnostic.severity == "error":
            diagnostic = diagnostic._replace(notes=(*diagnostic.notes, hint))
        if not self._would_have_stopped:
            self.found.append(diagnostic)
        if diagnostic.severity == "error":
            self.error_count += 1
            if self.error_count >= MAX_ERRORS:
                self.stop_if_errors()

    def stop(self, mistake: Mistake) -> NoReturn:
        """For a mistake after which nothing more is worth looking at."""
        self.add(mistake.diagnostic)
        raise SourceError(*self.in_order())

    def stop_if_errors(self) -> None:
        if self.error_count and not self.keeps_going:
            raise SourceError(*self.in_order())
        self._would_have_stopped = self.error_count > 0

    def in_order(self) -> list[Diagnostic]:
        """What was found, by file and then by place."""
        files: dict[str, int] = {}

        def place(diagnostic: Diagnostic) -> tuple[int, ...]:
            at = diagnostic.where
            if isinstance(at, str):
                return (files.setdefault(at, len(files)),)
            return files.setdefault(at.source.name, len(files)), at.line, at.offset

        return sorted(self.found, key=place)


class _Recovery:
    def __init__(self, diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if isinstance(error, Mistake):
            self._diagnostics.add(error.diagnostic)
            return True
        return False


def _headline(where: Position | str, severity: str, text: str, colour: bool) -> str:
    if colour:
        return f"\x1b[1m{where}:\x1b[0m \x1b[{_COLOURS[severity]}m{severity}:\x1b[0m {text}"
    return f"{where}: {severity}: {text}"


def _excerpt(at: Position) -> list[str]:
    line = printable(at.line_text)
    if not line.strip():
        return []
    column = at.column - 1
    start = max(0, column - _EXCERPT_WIDTH // 2) if len(line) > _EXCERPT_WIDTH else 0
    margin = "".join(c if c == "\t" else " " for c in line[start:column].ljust(column - start))
    return [line[start : start + _EXCERPT_WIDTH].rstrip(), margin + "^"]


def _chain(at: Position) -> Iterator[Note]:
    chain = []
    while at.pasted_by:
        at = at.pasted_by
        chain.append(at)
    for depth, link in enumerate(chain):
        if depth < _MAX_CHAIN_NOTES or link is chain[-1]:
            operator = printable(link.line_text[link.offset : link.offset + 72 - link.column + 1])
            yield link, f"pasted here by {' '.join(operator.split())}"
