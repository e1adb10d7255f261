"""Lines that remember where each of their characters was written."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from cards.diagnostics import Mistake
from cards.limits import MAX_SOURCE_LINES
from cards.source import Position, Source, to_display

QUOTED = r"""'(?:[^'\\]|\\.)*+'?|"(?:[^"\\]|\\.)*+"?"""
"""As C sees a constant. One that is not closed runs to the end of its line."""

_QUOTED_OR_COMMENT = re.compile(rf"{QUOTED}|/\*")
_DEFINITION = re.compile(r"#\s*define\s")
_MARKER = re.compile(r'#\s*(?:line\s+)?([0-9]+)(?:\s+"((?:[^"\\]|\\.)*+)"[\s0-9]*|\s*)')


class Line(NamedTuple):
    text: str
    start: Position
    places: Sequence[Position] = ()
    """Of each character, if the line is not as it was written."""

    def position(self, index: int) -> Position:
        if not self.places:
            return self.start._replace(offset=self.start.offset + index)
        if index < len(self.places):
            return self.places[index]
        return self.places[-1]._replace(offset=self.places[-1].offset + 1)

    def part(self, start: int, end: int | None = None) -> Line:
        return Line(self.text[start:end], self.position(start), self.places[start:end])


def made_at(text: str, at: Position) -> Line:
    """Text that stands for what is written at one place."""
    return Line(text, at, [at] * len(text))


def joined(parts: Sequence[Line]) -> Line:
    if len(parts) == 1:
        return parts[0]
    places = [part.position(index) for part in parts for index in range(len(part.text))]
    return Line("".join(part.text for part in parts), parts[0].start, places)


class Originals:
    """The files that line markers name, pieced together from the lines that follow the markers."""

    def __init__(self) -> None:
        self._sources: dict[str, Source] = {}
        self._length = 0

    def keep(self, name: str, number: int, text: str, marker: Position) -> Source:
        source = self._sources.setdefault(name, Source(name, []))
        missing = max(0, number - len(source.lines))
        if self._length + missing > MAX_SOURCE_LINES:
            raise Mistake(marker, f"this leads past the limit of {MAX_SOURCE_LINES:,} lines")
        self._length += missing
        source.lines += [""] * missing
        source.lines[number - 1] = text
        return source


class LineReader:
    """The lines of one file, numbered as its line markers say."""

    def __init__(self, source: Source, included_by: Position | None, originals: Originals) -> None:
        self._source = source
        self._included_by = included_by
        self._originals = originals
        self._texts = iter(source.lines)
        self._name = source.name
        self._number = 0
        self._marker: Position | None = None

    def __iter__(self) -> Iterator[Line]:
        return self

    def __next__(self) -> Line:
        text = next(self._texts)
        self._number += 1
        source = self._source
        if self._marker:
            source = self._originals.keep(self._name, self._number, text, self._marker)
        return Line(text, Position(source, self._number, 0, self._included_by))

    def follow_marker(self, line: Line) -> bool:
        """Whether it is `# 12 "file"` or `#line 12 "file"`, which names the next line."""
        marker = _MARKER.fullmatch(line.text)
        if marker is None:
            return False
        self._marker = line.start
        # A number that has more digits than these is past the limit either way.
        self._number = max(0, int(marker[1][:12]) - 1)
        if marker[2] is not None:
            self._name = to_display(re.sub(r"\\(.)", r"\1", marker[2]))
        return True


def logical_lines(lines: Iterable[Line]) -> Iterator[Line]:
    """Join the lines that end in a backslash to the next, and take out C's comments."""
    spliced = _spliced(lines)
    for line in spliced:
        yield _without_comments(line, spliced) if "/*" in line.text else line


def _spliced(lines: Iterable[Line]) -> Iterator[Line]:
    parts = []
    for line in lines:
        text = line.text.rstrip(" \t")
        if text.endswith("\\"):
            parts.append(line.part(0, len(text) - 1))
        else:
            yield joined([*parts, line])
            parts = []
    if parts:
        yield joined(parts)


def _without_comments(line: Line, following: Iterator[Line]) -> Line:
    # In a macro's text, as in FORTRAN, a comment leaves nothing: `A/**/B` is one name.
    leaves_blank = line.text.startswith("#") and not _DEFINITION.match(line.text)
    parts = []
    kept = searched = 0
    while found := _QUOTED_OR_COMMENT.search(line.text, searched):
        searched = found.end()
        if found[0] != "/*":
            continue
        opening = line.position(found.start())
        parts += [line.part(kept, found.start()), made_at(" " if leaves_blank else "", opening)]
        while (close := line.text.find("*/", searched)) < 0:
            later = next(following, None)
            if later is None:
                raise Mistake(opening, "this C comment is not closed")
            line, searched = later, 0
        kept = searched = close + len("*/")
    return joined([*parts, line.part(kept)])
