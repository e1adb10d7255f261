"""Card images: columns 1 to 72 of a line, and the way back to what the user wrote."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from enum import Enum

from cards.source import Position, Source, from_display, to_display

LABEL_WIDTH = 5
FIELD_START = 6
"""The index of column 7, where the statement field begins."""
CARD_WIDTH = 72
FIELD_WIDTH = CARD_WIDTH - FIELD_START
SEQUENCE_WIDTH = 8

_TAB_FORMAT = re.compile(r"([^\tCc*!][^\t]{0,4})?\t([1-9])?")
_SEQUENCE_FIELD = re.compile(r"[\w .$#/-]{7}\d *")
_SHORT_SEQUENCE_FIELD = re.compile(r"[\w ]{0,6}\d *")


class Columns(Enum):
    """What a column holds: SDF counts characters, FORTRAN bytes."""

    CHARACTERS = "characters"
    BYTES = "bytes"

    def count(self, text: str) -> int:
        return len(text if self is Columns.BYTES else to_display(text))

    def first(self, text: str, columns: int) -> str:
        """The part of `text` that fills so many columns."""
        if self is Columns.BYTES or text.isascii():
            return text[:columns]
        return from_display(to_display(text[: 4 * columns])[:columns])


class Card(ABC):
    """One card. `text` leaves out the sequence field, which is kept in `overflow`."""

    __slots__ = ("overflow", "text")
    text: str
    overflow: str
    width = CARD_WIDTH
    """The last column that is read, up to which a short card is padded; 0 if there is none."""

    @abstractmethod
    def position(self, index: int = 0) -> Position:
        """Where the user wrote the byte at this index of `text`."""

    @property
    def image(self) -> str:
        """The card as a line of a file."""
        return self.text

    @property
    def is_comment(self) -> bool:
        text = self.text
        rest = text.lstrip(" \t")
        if not rest or text[0] in "Cc*":
            return True
        return rest[0] == "!" and len(text) - len(rest) != LABEL_WIDTH

    @property
    def is_continuation(self) -> bool:
        """Meaningful for a card that is not a comment."""
        return self.text[LABEL_WIDTH:FIELD_START] not in " 0"

    @property
    def overflow_is_text(self) -> bool:
        """Whether what stands past column 72 reads as more text, not as a sequence number."""
        if not self.overflow.strip(" \t") or _SEQUENCE_FIELD.fullmatch(self.overflow):
            return False
        # A number that stops short of column 80 must stand clear, or it is the end of the text.
        return not (self.text.endswith("  ") and _SHORT_SEQUENCE_FIELD.fullmatch(self.overflow))


class ReadCard(Card):
    """A card that is a line of a source file."""

    __slots__ = ("_included_by", "_line", "_source", "_tab_skew", "width")

    def __init__(
        self,
        source: Source,
        line: int,
        columns: Columns,
        included_by: Position | None = None,
        text: str | None = None,
        width: int = CARD_WIDTH,
    ) -> None:
        """`text`, if given, is read in place of the line."""
        self._source = source
        self._line = line
        self._included_by = included_by
        self._tab_skew = 0
        self.width = width
        if text is None:
            text = source.lines[line - 1]
        if "\t" in text and (tab := _TAB_FORMAT.match(text)):
            text = (tab[1] or "").ljust(LABEL_WIDTH) + (tab[2] or " ") + text[tab.end() :]
            self._tab_skew = FIELD_START - tab.end()
        self.text, self.overflow = text, ""
        if len(text) > width > 0:
            self.text = columns.first(text, width)
            self.overflow = text[len(self.text) :]

    def position(self, index: int = 0) -> Position:
        if index >= LABEL_WIDTH:
            index = max(0, index - self._tab_skew)
        return Position(self._source, self._line, index, self._included_by)

    @property
    def image(self) -> str:
        return self._source.lines[self._line - 1]


Anchor = tuple[int, Card, int]
"""From this index of a made card on, the text came from that card at that index."""


class MadeCard(Card):
    """A card that a stage made out of other cards."""

    __slots__ = ("anchors", "pasted_by")

    def __init__(
        self, text: str, anchors: tuple[Anchor, ...], pasted_by: Position | None = None
    ) -> None:
        self.text = text
        self.overflow = ""
        self.anchors = anchors
        self.pasted_by = pasted_by

    def position(self, index: int = 0) -> Position:
        start, parent, parent_index = self.anchors[0]
        for anchor in self.anchors:
            if anchor[0] <= index:
                start, parent, parent_index = anchor
        written = parent.position(parent_index + max(0, index - start))
        return written._replace(pasted_by=self.pasted_by) if self.pasted_by else written


class VerbatimCard(MadeCard):
    """A line for a later tool, which keeps its place as a comment does but is never changed.

    The text of a directive that is continued holds all of its lines.
    """

    __slots__ = ()

    @property
    def is_comment(self) -> bool:
        return True

    @property
    def is_directive(self) -> bool:
        return self.text.startswith("#")

    @property
    def conditional(self) -> str:
        """`if`, `else` or `endif` for a directive of a conditional, by its role; else empty."""
        word = self.text[1:].lstrip(" \t") if self.is_directive else ""
        if word.startswith("el"):
            return "else"
        return next((role for role in ("if", "endif") if word.startswith(role)), "")

    @property
    def defined_name(self) -> str:
        """That of the macro, if it is a `#define`; else empty."""
        found = re.match(r"#\s*define\s+(\w+)", self.text)
        return found[1] if found else ""


class DeferredCard(Card):
    """A card whose text was quick to make. If a position is ever asked for, it is made again the
    slow way, by `remake(*recipe)`, which keeps track of where each part came from."""

    __slots__ = ("_recipe", "_remade", "_remake")
    overflow = ""

    def __init__(self, text: str, remake: Callable[..., Sequence[Card]], *recipe: object) -> None:
        self.text = text
        self._remake = remake
        self._recipe = recipe
        self._remade: Card | None = None

    def position(self, index: int = 0) -> Position:
        if self._remade is None:
            (self._remade,) = self._remake(*self._recipe)
        return self._remade.position(index)


def read_cards(source: Source, columns: Columns) -> list[Card]:
    numbers = range(1, len(source.lines) + 1)
    return [ReadCard(source, number, columns) for number in numbers]
