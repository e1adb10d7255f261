"""Source files and positions in them."""

from __future__ import annotations

from typing import NamedTuple


def to_display(text: str) -> str:
    """Decode a byte string as UTF-8; each stray byte becomes one (surrogate) character."""
    return text if text.isascii() else text.encode("latin-1").decode("utf-8", "surrogateescape")


def from_display(text: str) -> str:
    """The byte string of some text: the inverse of `to_display`."""
    return text if text.isascii() else text.encode("utf-8", "surrogateescape").decode("latin-1")


def printable(text: str) -> str:
    """A byte string as it can be shown: one character for each that `to_display` counts."""
    return "".join(c if c.isprintable() or c == "\t" else "\ufffd" for c in to_display(text))


class Source:
    """A named file, as byte strings without their line ends."""

    __slots__ = ("lines", "name")

    def __init__(self, name: str, lines: list[str]) -> None:
        self.name = name
        self.lines = lines


class Position(NamedTuple):
    """A place that the user wrote, and the operator that pasted or included it, if one did."""

    source: Source
    line: int
    offset: int = 0
    """Bytes from the start of the line."""
    pasted_by: Position | None = None
    inlined: tuple[tuple[str, Position], ...] = ()
    """For the chain of calls: each inlined procedure that it is in, from the innermost, and the
    place of that one's call."""

    @property
    def line_text(self) -> str:
        lines = self.source.lines
        return lines[self.line - 1] if 0 < self.line <= len(lines) else ""

    @property
    def column(self) -> int:
        """The column in characters, from 1."""
        before = self.line_text[: self.offset]
        return len(to_display(before)) + self.offset - len(before) + 1

    @property
    def file_and_line(self) -> str:
        return f"{self.source.name}:{self.line}"

    def __str__(self) -> str:
        return f"{self.file_and_line}:{self.column}"
