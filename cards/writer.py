"""Writing statements and comments onto cards, with continuation where they do not fit."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from cards.card import CARD_WIDTH, FIELD_START, FIELD_WIDTH, Anchor, Card, Columns, MadeCard
from cards.source import Position
from cards.statement import Piece, Statement

MAX_CARDS = 20
"""An initial card and the 19 continuation cards that FORTRAN allows."""
CONTINUATION = "     +"
_HANGING_INDENT = 3
_DEEPEST_INDENT = 45
_CODE, _CONSTANT = "c", "k"


def trimmed(text: str) -> str:
    """Without the blanks at its end, but for one after a comma."""
    shorter = text.rstrip(" ")
    return shorter + " " if shorter != text and shorter.endswith(",") else shorter


def excerpt(statement: Statement, start: int, end: int) -> list[Piece]:
    """The text between two indexes, without the blanks that only padded or indented its cards."""
    pieces = statement.pieces(statement.offset(start), statement.offset(end))
    for number, piece in enumerate(pieces):
        if piece.is_constant:
            continue
        text = piece.text.lstrip(" ") if piece.at == FIELD_START else piece.text
        at = piece.at + len(piece.text) - len(text)
        if number + 1 == len(pieces) or pieces[number + 1].card is not piece.card:
            text = trimmed(text)
        pieces[number] = Piece(text, piece.card, at)
    return pieces


def write_statement(
    label: str,
    indent: int,
    pieces: Sequence[Piece],
    columns: Columns,
    pasted_by: Position | None = None,
) -> list[Card]:
    """The cards of a whole statement; indentation goes before the limit on cards does."""
    margin = label.ljust(FIELD_START)
    cards = write_line(margin, indent, _kept_apart(pieces), columns, pasted_by)
    if len(cards) > MAX_CARDS:
        dense = [p if p.is_constant else p._replace(text=p.text.replace(" ", "")) for p in pieces]
        cards = _Line(_kept_apart(dense), columns, pasted_by, dense=True).write(margin, 0)
    return cards


def _kept_apart(pieces: Sequence[Piece]) -> list[Piece]:
    """Put a blank back between two constants, since `'A' 'B'` in a format is not `'A''B'`."""
    kept: list[Piece] = []
    emptied = None
    for piece in pieces:
        if not piece.text:
            emptied = piece
            continue
        if emptied and piece.is_constant and kept and kept[-1].is_constant:
            kept.append(emptied._replace(text=" "))
        kept.append(piece)
        emptied = None
    return kept


def write_line(
    margin: str,
    indent: int,
    pieces: Sequence[Piece],
    columns: Columns,
    pasted_by: Position | None = None,
) -> list[Card]:
    """A card whose columns 1 to 6 are `margin`, and the continuation cards that it needs."""
    text = margin + " " * indent
    anchors: list[Anchor] = [(0, pieces[0].card, 0)]
    for piece in pieces:
        anchors.append((len(text), piece.card, piece.at))
        text += piece.text
    if not pieces[-1].is_constant:
        text = text.rstrip(" ")
    if len(text) <= CARD_WIDTH or columns.count(text) <= CARD_WIDTH:
        return [MadeCard(text.rstrip(" "), tuple(anchors), pasted_by)]
    return _Line(pieces, columns, pasted_by).write(margin, min(indent, _DEEPEST_INDENT))


def write_comment(
    text: str, card: Card, columns: Columns, pasted_by: Position | None = None
) -> list[Card]:
    """A comment card, split between words if it is too long."""
    cards: list[Card] = []
    text = text.rstrip(" \t")
    while len(text) > CARD_WIDTH and columns.count(text) > CARD_WIDTH:
        end = len(columns.first(text, CARD_WIDTH))
        blank = text.rfind(" ", CARD_WIDTH // 2, end + 1)
        end = blank if blank > 0 else character_start(text, end)
        cards.append(MadeCard(text[:end], ((0, card, 0),), pasted_by))
        text = "C".ljust(FIELD_START) + text[end:].lstrip(" ")
    return [*cards, MadeCard(text, ((0, card, 0),), pasted_by)]


def character_start(text: str, index: int) -> int:
    """The start of the UTF-8 character that holds a byte."""
    for start in range(index, max(index - 4, -1), -1):
        if not "\x80" <= text[start] <= "\xbf":
            return start if text[start] >= "\xc2" or start == index else index
    return index


class _Line:
    """Text that needs more than one card."""

    def __init__(
        self,
        pieces: Sequence[Piece],
        columns: Columns,
        pasted_by: Position | None,
        dense: bool = False,
    ) -> None:
        self._pieces = pieces
        self._starts = [0, *accumulate(len(piece.text) for piece in pieces)]
        self._columns = columns
        self._pasted_by = pasted_by
        self._dense = dense
        self._kinds = "".join((_CONSTANT if p.is_constant else _CODE) * len(p.text) for p in pieces)
        text = "".join(piece.text for piece in pieces)
        self._text = text[: max(len(text.rstrip(" ")), self._kinds.rfind(_CONSTANT) + 1)]

    def write(self, margin: str, indent: int) -> list[Card]:
        hanging = 0 if self._dense else indent + _HANGING_INDENT
        cards = []
        start = 0
        while start < len(self._text):
            indent = 0 if self._inside_constant(start) else self._aligned_indent(start, indent)
            end = self._break(start, indent)
            cards.append(self._card(margin + " " * indent, start, end))
            start, margin, indent = end, CONTINUATION, hanging
            while hanging and self._text[start : start + 1] == " " and self._kinds[start] == _CODE:
                start += 1
        return cards

    def _inside_constant(self, index: int) -> bool:
        return index > 0 and self._kinds[index - 1 : index + 1] == _CONSTANT * 2

    def _break(self, start: int, indent: int) -> int:
        """Where the card that begins at `start` ends."""
        room = FIELD_WIDTH - indent
        limit = start + len(self._columns.first(self._text[start : start + 4 * room], room))
        if limit >= len(self._text) or self._dense:
            return limit
        if self._inside_constant(limit):
            # A constant is cut only at column 72, and only if it began this card.
            constant = self._kinds.rfind(_CODE, start, limit) + 1
            return constant if constant > start else limit
        for end in range(limit, start + room // 3, -1):
            if self._kinds[end - 1] == _CODE and self._text[end - 1] in " ,)=+":
                return end
        return limit

    def _aligned_indent(self, start: int, indent: int) -> int:
        """An indent near this one at which column 72 never falls inside a UTF-8 character."""
        if self._columns is Columns.CHARACTERS or self._text.isascii():
            return indent
        for tried in sorted(range(FIELD_WIDTH - 4), key=lambda other: abs(other - indent)):
            end = self._break(start, tried)
            while self._inside_constant(end) and end < len(self._text):
                if character_start(self._text, end) != end:
                    break
                end = self._break(end, 0)
            else:
                return tried
        return indent

    def _card(self, lead: str, start: int, end: int) -> Card:
        anchors: list[Anchor] = []
        number = bisect_right(self._starts, start) - 1
        while self._starts[number] < end:
            piece, piece_start = self._pieces[number], self._starts[number]
            skipped = max(0, start - piece_start)
            index = len(lead) + piece_start + skipped - start
            anchors.append((index, piece.card, piece.at + skipped))
            number += 1
        text = (lead + self._text[start:end]).rstrip(" ")
        return MadeCard(text, tuple(anchors), self._pasted_by)
