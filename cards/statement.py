"""Statements: an initial card and its continuation cards, joined."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from cards.card import FIELD_START, FIELD_WIDTH, LABEL_WIDTH, Card, Columns
from cards.diagnostics import Mistake
from cards.literals import Constant, scan, squeeze
from cards.lookalikes import describe_character
from cards.source import Position

_NOT_BLANK = re.compile(r"[^ ]")
# Anything but a quote, a `!`, or an H after a digit, which may begin a Hollerith constant.
_PLAIN_CARD = re.compile(r"[ .0-9]{5}[ 0]( *+)(?:[ #-&(-/:-~]++|[0-9](?! *[Hh]))++").fullmatch
_PLAINLY_INITIAL = re.compile(r" {6,}+[^!\t]").match
_ONE_CARD = (FIELD_WIDTH,)
_NOT_PLAIN_TEXT = re.compile(r"[^ -~]")


class Piece(NamedTuple):
    """Text for a new card, and the card and index that it stands for."""

    text: str
    card: Card
    at: int
    is_constant: bool = False


class Statement:
    """`field` is the cards' statement fields end to end, and `text` its squeezed form.

    An *offset* is an index of `field`; a plain index is one of `text`.
    """

    __slots__ = (
        "_ends",
        "_offsets",
        "all_cards",
        "cards",
        "comments",
        "constants",
        "field",
        "indent",
        "is_plain",
        "label",
        "masked",
        "text",
    )

    def __init__(self, all_cards: list[Card], columns: Columns) -> None:
        self.all_cards = all_cards
        """The cards, with any comment cards that stand between them."""
        self._offsets: list[int] | None = None
        image = all_cards[0].text
        self.label = image[:LABEL_WIDTH].replace(" ", "")
        plain = len(all_cards) == 1 and _PLAIN_CARD(image)
        self.is_plain = bool(plain)
        """Whether it is one card of printable ASCII, with no constant and no comment."""
        if plain:
            self.cards = all_cards
            self.field = self.masked = image[FIELD_START:]
            self.text = self.field.replace(" ", "").upper()
            self.indent = plain.end(1) - FIELD_START
            """How far right of column 7 the text begins."""
            self._ends: Sequence[int] = _ONE_CARD
            self.constants: Sequence[Constant] = ()
            self.comments: Sequence[tuple[int, int]] = ()
            return
        self.cards = [card for card in all_cards if card is all_cards[0] or not card.is_comment]
        fields = [_padded_field(card, columns) for card in self.cards]
        self.field = "".join(fields)
        self._ends = list(accumulate(map(len, fields)))
        self.masked, self.constants, self.comments = scan(self.field, self._ends)
        self.text = squeeze(self.masked)
        indent = len(self.masked) - len(self.masked.lstrip(" "))
        self.indent = indent if indent < self._ends[0] else 0

    def offset(self, index: int) -> int:
        """The offset of a character of `text`; for its length, the offset just past the last."""
        if index == 0 and self.is_plain:
            return self.indent
        if index == 0 and self.text:
            return len(self.masked) - len(self.masked.lstrip(" "))
        if index >= len(self.text):
            code_end = len(self.masked.rstrip(" "))
            return max(code_end, self.constants[-1].end) if self.constants else code_end
        if self.is_plain:
            # Each round steps over the blanks that the last one passed.
            offset, reached = -1, index + self.indent
            while reached != offset:
                offset, reached = reached, index + self.field.count(" ", 0, reached + 1)
            return offset
        if self._offsets is None:
            self._offsets = [match.start() for match in _NOT_BLANK.finditer(self.masked)]
        return self._offsets[index]

    def locate(self, offset: int) -> tuple[Card, int]:
        """The card that holds an offset, and the index there."""
        number = min(bisect_right(self._ends, offset), len(self._ends) - 1)
        start = self._ends[number - 1] if number else 0
        return self.cards[number], FIELD_START + offset - start

    def position(self, index: int = 0) -> Position:
        if self.is_plain:
            return self.cards[0].position(FIELD_START + self.offset(index))
        return self.position_of_offset(self.offset(index))

    def position_of_offset(self, offset: int) -> Position:
        card, index = self.locate(offset)
        return card.position(index)

    @property
    def label_position(self) -> Position:
        card = self.cards[0]
        return card.position(len(card.text) - len(card.text.lstrip(" ")))

    def pieces(self, start: int, end: int) -> list[Piece]:
        """The text between two offsets, without comments, split at cards and constants."""
        constants = [c for c in self.constants if c.start < end and c.end > start]
        cuts = {start, end, *self._ends, *(edge for c in constants for edge in c[:2])}
        starts = [constant.start for constant in constants]
        pieces = []
        for low, high in pairwise(sorted(cut for cut in cuts if start <= cut <= end)):
            nearest = bisect_right(starts, low) - 1
            inside = nearest >= 0 and low < constants[nearest].end
            text = (self.field if inside else self.masked)[low:high]
            pieces.append(Piece(text, *self.locate(low), inside))
        return pieces

    def comment_pieces(self) -> list[Piece]:
        return [Piece(self.field[a:b].rstrip(" "), *self.locate(a)) for a, b in self.comments]

    def check_characters(self) -> None:
        """Refuse an unclosed constant, and a character that belongs only inside one."""
        if foreign := _NOT_PLAIN_TEXT.search(self.masked):
            offset = foreign.start()
            text = f"unexpected {describe_character(self.field, offset)}"
            if any(c.is_hollerith and 0 <= offset - c.end <= 1 for c in self.constants):
                text += "; a Hollerith constant's count is in bytes"
            raise Mistake(self.position_of_offset(offset), text)
        if self.constants and not (last := self.constants[-1]).is_closed:
            problem = "Hollerith constant runs past the end of the statement"
            if not last.is_hollerith:
                problem = "character constant is not closed"
            raise Mistake(self.position_of_offset(last.start), f"this {problem}")

    def end_of_card(self, number: int) -> int:
        """The offset just past one of `cards`."""
        return self._ends[number]

    def ends_in_comment(self, number: int) -> bool:
        end = self._ends[number]
        begun = bisect_left(self.comments, (end,))
        return begun > 0 and self.comments[begun - 1][1] == end

    def ends_in_constant(self, number: int) -> bool:
        end = self._ends[number]
        begun = bisect_left(self.constants, (end,))
        if begun == 0:
            return False
        last = self.constants[begun - 1]
        return last.end > end or not last.is_closed


def _padded_field(card: Card, columns: Columns) -> str:
    field = card.text[FIELD_START:]
    if field.isascii():
        return field.ljust(card.width - FIELD_START)
    return field + " " * (card.width - FIELD_START - columns.count(field))


def join_statements(cards: Iterable[Card], columns: Columns) -> Iterator[Statement | Card]:
    """Group cards into statements; a comment card between two statements comes alone."""
    group: list[Card] = []
    comments: list[Card] = []
    for card in cards:
        if not _PLAINLY_INITIAL(card.text):
            if card.is_comment:
                comments.append(card)
                continue
            if group and card.is_continuation:
                group += [*comments, card]
                comments = []
                continue
        if group:
            yield Statement(group, columns)
        if comments:
            yield from comments
            comments = []
        group = [card]
    if group:
        yield Statement(group, columns)
    yield from comments


def check_margins(statement: Statement, label: re.Pattern[str]) -> None:
    """Refuse columns 1 to 6 that hold anything but a label or a continuation mark."""
    for card in statement.cards:
        margin = card.text[:FIELD_START]
        if margin == "      ":
            continue
        if foreign := _NOT_PLAIN_TEXT.search(margin):
            what = describe_character(card.text, foreign.start())
            raise Mistake(card.position(foreign.start()), f"unexpected {what}")
        written = margin[:LABEL_WIDTH].replace(" ", "")
        at = card.position(len(margin) - len(margin.lstrip(" ")))
        if written and (card.is_continuation or not label.fullmatch(written)):
            if label.fullmatch(written):
                raise Mistake(at, "a continuation card (column 6 is marked) cannot have a label")
            raise Mistake(at, "columns 1 to 5 hold only a label; a statement begins in column 7")
        if card is statement.cards[0] and card.is_continuation:
            raise Mistake(at, "this continuation card (column 6 is marked) continues nothing")
