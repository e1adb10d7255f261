"""One FORTRAN statement of a block, ready to be pasted: moved right, with absolute labels."""

from collections.abc import Mapping
from typing import NamedTuple

from cards.card import (
    CARD_WIDTH,
    FIELD_START,
    LABEL_WIDTH,
    Card,
    Columns,
    DeferredCard,
    MadeCard,
    VerbatimCard,
)
from cards.literals import split_list
from cards.shapes import action_start, is_assignment
from cards.source import Position
from cards.statement import Piece, Statement
from cards.writer import MAX_CARDS, write_comment, write_line, write_statement
from sdf.labels import references

_PUNCH = "PUNCH"

Edit = tuple[int, int, int | str]
"""Between two offsets stands this text, or the absolute form of this relative label."""


class Site(NamedTuple):
    """Where one copy of a block goes."""

    shift: int
    """To the right. `Paster.paste` also moves a statement left, by as much as its indent."""
    labels: Mapping[int, str]
    pasted_by: Position | None


class Paster:
    def __init__(self, punch_unit: int | None) -> None:
        self._punch_unit = punch_unit
        self._templates: dict[Statement, _Template] = {}

    def paste_plain(self, statement: Statement, site: Site) -> Card | None:
        """The short way, for a plain statement that still fits on its card."""
        if not statement.is_plain or (self._punch_unit is not None and _PUNCH in statement.text):
            return None
        field, card = statement.field, statement.cards[0]
        if ".." in statement.text:
            for start, end, number in reversed(references(statement)):
                field = field[:start] + site.labels[number] + field[end:]
        elif not (site.pasted_by or statement.label or card.overflow or field[-1] == " "):
            return card
        text = _margin(statement, site.labels) + " " * site.shift + field.rstrip(" ")
        if len(text) > CARD_WIDTH:
            return None
        return DeferredCard(text, Paster.paste, self, statement, site)

    def paste(self, statement: Statement, site: Site) -> list[Card]:
        if statement not in self._templates:
            self._templates[statement] = _Template(statement, self._punch_unit)
        return self._templates[statement].paste(*site)


def _margin(statement: Statement, labels: Mapping[int, str]) -> str:
    if statement.label[:1] == ".":
        return labels[int(statement.label[2:])].rjust(LABEL_WIDTH) + " "
    return statement.cards[0].text[:FIELD_START].ljust(FIELD_START)


class _Template:
    __slots__ = ("_edits", "_is_one_card", "statement")

    def __init__(self, statement: Statement, punch_unit: int | None) -> None:
        self.statement = statement
        self._edits: list[Edit] = [*references(statement)]
        if punch_unit is not None and _PUNCH in statement.text:
            edits = self._edits + _punch_as_write(statement, punch_unit)
            self._edits = sorted(edits, key=lambda edit: edit[:2])
        # A Hollerith constant may end in blanks that the card does not show.
        ends_in_constant = statement.constants and statement.text.endswith("'")
        self._is_one_card = len(statement.all_cards) == 1 and not ends_in_constant

    def paste(self, shift: int, labels: Mapping[int, str], by: Position | None) -> list[Card]:
        statement = self.statement
        margin = _margin(statement, labels)
        if self._is_one_card and (card := self._one_card(margin, shift, labels, by)):
            return [card]
        pieces = self._pieces(labels)
        cards = self._card_for_card(pieces, margin, shift, by)
        if any(isinstance(card, VerbatimCard) for card in cards):
            return cards
        if sum(not card.is_comment for card in cards) > max(MAX_CARDS, len(statement.cards)):
            comments = [card for card in cards if card.is_comment]
            return comments + write_statement(margin, 0, pieces, Columns.BYTES, by)
        return cards

    def _one_card(
        self, margin: str, shift: int, labels: Mapping[int, str], by: Position | None
    ) -> Card | None:
        """None unless it still fits."""
        card = self.statement.cards[0]
        text = margin + " " * shift
        done = FIELD_START + max(-shift, 0)
        anchors = [(0, card, 0), (len(text), card, done)]
        for start, end, edit in self._edits:
            text += card.text[done : FIELD_START + start]
            text += labels[edit] if isinstance(edit, int) else edit
            done = FIELD_START + end
            anchors.append((len(text), card, done))
        text = (text + card.text[done:]).rstrip(" ")
        return MadeCard(text, tuple(anchors), by) if len(text) <= CARD_WIDTH else None

    def _pieces(self, labels: Mapping[int, str]) -> list[Piece]:
        statement = self.statement
        pieces: list[Piece] = []
        done = 0
        for start, end, edit in self._edits:
            pieces += statement.pieces(done, start)
            text = labels[edit] if isinstance(edit, int) else edit
            pieces.append(Piece(text, *statement.locate(start)))
            done = end
        return pieces + statement.pieces(done, len(statement.field))

    def _card_for_card(
        self, pieces: list[Piece], margin: str, shift: int, by: Position | None
    ) -> list[Card]:
        """Keep the author's line breaks, except in a constant, where a shift would add blanks."""
        lines: dict[Card, list[Piece]] = {}
        line: list[Piece] = []
        for piece in pieces:
            if not line or not (
                piece.card is line[-1].card or (piece.is_constant and line[-1].is_constant)
            ):
                line = lines[piece.card] = []
            line.append(piece)
        remarks = {piece.card: piece.text for piece in self.statement.comment_pieces()}
        cards: list[Card] = []
        for card in self.statement.all_cards:
            if card.is_comment:
                cards += paste_comment(card, by)
            elif card in lines:
                own_margin = card.text[:FIELD_START] if card.is_continuation else margin
                cards += shifted_line(lines[card], own_margin, shift, by)
            if card in remarks:
                cards += write_comment(f"C     {remarks[card][1:]}", card, Columns.BYTES, by)
        return cards


def paste_comment(card: Card, by: Position | None) -> list[Card]:
    if isinstance(card, VerbatimCard):
        return [VerbatimCard(card.text, ((0, card, 0),), by)]
    text = card.text + card.overflow if card.overflow and card.overflow_is_text else card.text
    return write_comment(text, card, Columns.BYTES, by)


def shifted_line(line: list[Piece], margin: str, shift: int, by: Position | None) -> list[Card]:
    first = line[0]
    if not first.is_constant:
        text = first.text.lstrip(" ")
        indent = len(first.text) - len(text)
        line = [Piece(text, first.card, first.at + indent), *line[1:]]
        shift += indent
    while len(line) > 1 and not line[-1].is_constant and not line[-1].text.strip(" "):
        line = line[:-1]
    return write_line(margin, max(shift, 0), line, Columns.BYTES, by)


def _punch_as_write(statement: Statement, unit: int) -> list[Edit]:
    """`PUNCH f, list` as `WRITE(unit,f) list`."""
    edits: list[Edit] = []
    done = 0
    for text in statement.text.split(";"):
        start = action_start(text)
        if text.startswith(_PUNCH, start) and not is_assignment(text, start):
            format_start = start + len(_PUNCH)
            format_text, *items = split_list(text[format_start:])
            indexes = (start, format_start, format_start + len(format_text))
            word, word_end, comma = (statement.offset(done + index) for index in indexes)
            edits += (word, word_end, f"WRITE({unit},"), (comma, comma + bool(items), ")")
        done += len(text) + 1
    return edits
