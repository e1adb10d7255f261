"""Reading a program: its blocks, and the commentary around them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cards.card import FIELD_START, Card, Columns, VerbatimCard, read_cards
from cards.cuts import warn_of_cuts
from cards.diagnostics import Diagnostics, Mistake
from cards.lookalikes import as_it_may_look, describe_character, may_look_like
from cards.source import Position, Source
from cards.statement import Statement, check_margins, join_statements
from sdf import kinds
from sdf.operators import Operator, parse_operator
from sdf.verbatim import with_verbatim_cards

Item = Card | Statement | Operator
"""What a block's body holds: comment cards, FORTRAN statements and special operators."""

_HEADER = re.compile(r" {5}[ 0]\*[ \t]*(MAIN|BEGIN)(?:[ \t]|$)", re.IGNORECASE)
_ALMOST_HEADER = re.compile(
    r"[ \t\d]*\*[ \t]*(?:MAIN|BEGIN)[ \t]*[A-Z][A-Z\d]{0,5}[ \t]*$", re.IGNORECASE
)
_BLOCK_END = re.compile(r"[ \d.]{5}[ 0]\*").match
_END_CARD = re.compile(r"\*END[ \t]*$", re.IGNORECASE).match
_LABEL = re.compile(r"(?:\.\.)?[0-9]+")


class Block(NamedTuple):
    header: Operator
    body: list[Item]
    end: Operator

    @property
    def name(self) -> str:
        return self.header.name.text

    @property
    def is_main(self) -> bool:
        return self.header.kind is kinds.MAIN

    def statements(self) -> list[Statement | Operator]:
        return [item for item in self.body if isinstance(item, (Statement, Operator))]


class Deck:
    """A program: `parts` holds its blocks and commentary cards in their written order."""

    def __init__(self, parts: Sequence[Block | Card]) -> None:
        self.parts = parts
        self.blocks = {part.name: part for part in parts if isinstance(part, Block)}

    def cards(self) -> Iterator[Card]:
        for part in self.parts:
            if isinstance(part, Block):
                for item in (part.header, *part.body, part.end):
                    yield from cards_of(item)
            else:
                yield part


def cards_of(item: Item) -> list[Card]:
    if isinstance(item, Statement):
        return item.all_cards
    return item.statement.all_cards if isinstance(item, Operator) else [item]


def has_main_block(source: Source) -> bool:
    starred = Source(source.name, [line for line in source.lines if "*" in line])
    cards = read_cards(starred, Columns.CHARACTERS)
    headers = (_HEADER.match(card.text) or _disguised_header(card) for card in cards)
    return any(header and header[1].upper() == "MAIN" for header in headers)


def _disguised_header(card: Card) -> re.Match[str] | None:
    """For a line that a Cyrillic or Greek letter or a no-break space keeps from being a header."""
    if card.text.isascii() or "*" not in card.text:
        return None
    return next(filter(None, map(_HEADER.match, as_it_may_look(card.text))), None)


def read_deck(source: Source, diagnostics: Diagnostics) -> Deck:
    cards = read_cards(source, Columns.CHARACTERS)
    starred = [number for number, line in enumerate(source.lines) if line[:1] == "*"]
    stop = next((number for number in starred if _END_CARD(cards[number].text)), len(cards))
    parts: list[Block | Card] = []
    at = 0
    while at < stop:
        if _HEADER.match(cards[at].text):
            end = _block_extent(cards, at, stop)
            if block := _read_block(cards[at:end], diagnostics):
                parts.append(block)
            at = end
        else:
            _check_commentary(cards[at], diagnostics)
            parts.append(cards[at])
            at += 1
    for card in cards[stop:]:
        if _HEADER.match(card.text):
            text = "this block is ignored: it follows the card that ends the program"
            note = (cards[stop].position(), "the program ends here")
            diagnostics.warning(card.position(FIELD_START), text, note)
    _check_names([part for part in parts if isinstance(part, Block)], source, diagnostics)
    diagnostics.stop_if_errors()
    return Deck(parts + cards[stop:])


def _check_commentary(card: Card, diagnostics: Diagnostics) -> None:
    if _disguised_header(card):
        index = next(n for n, byte in enumerate(card.text) if not byte.isascii())
        text = f"unexpected {describe_character(card.text, index)}"
        diagnostics.error(card.position(index), text)
    elif foreign := _foreign_in_header(card):
        text = f"this line is taken as commentary: it has {describe_character(card.text, foreign)}"
        diagnostics.warning(card.position(foreign), text)
    elif _ALMOST_HEADER.match(card.text):
        star = card.text.index("*")
        if star != FIELD_START:
            rule = "begins in column 7"
        elif card.text[:star].strip(" 0"):
            rule = "has nothing in columns 1 to 6"
        else:
            rule = "has a blank before its name"
        text = f"this line is taken as commentary: a block header {rule}"
        diagnostics.warning(card.position(star), text)


def _foreign_in_header(card: Card) -> int | None:
    """The index of a rarer letter or blank that may keep a line from being a header."""
    if card.text.isascii() or not card.text.startswith("      *"):
        return None
    rest = card.text[FIELD_START + 1 :]
    if not (may_look_like(rest, "MAIN") or may_look_like(rest, "BEGIN")):
        return None
    return next(index for index, byte in enumerate(card.text) if not byte.isascii())


def _block_extent(cards: list[Card], header: int, stop: int) -> int:
    """The index just past the block's `*END`, or that of the card which shows it is missing."""
    for at in range(header + 1, stop):
        if not _BLOCK_END(cards[at].text):
            continue
        if _HEADER.match(cards[at].text):
            return at
        # Commentary that follows may look like a continuation card, so take no more than needed.
        for end in range(at + 1, min(at + 5, stop + 1)):
            text = Statement(cards[at:end], Columns.CHARACTERS).text
            if text == kinds.END.word:
                return end
            if not kinds.END.word.startswith(text):
                break
    return stop


def _read_block(cards: list[Card], diagnostics: Diagnostics) -> Block | None:
    errors_before = diagnostics.error_count
    items: list[Item] = []
    for item in join_statements(with_verbatim_cards(cards), Columns.CHARACTERS):
        if not isinstance(item, Statement):
            items.append(item)
            continue
        try:
            if not item.is_plain or item.label or item.cards[0].overflow:
                warn_of_cuts(item, diagnostics)
                check_margins(item, _LABEL)
                item.check_characters()
                _check_operator_is_whole(item)
            items.append(parse_operator(item) if item.text[:1] == "*" else item)
        except Mistake as mistake:
            diagnostics.add(mistake.diagnostic)
    if diagnostics.error_count > errors_before:
        return None
    header, *body = items
    assert isinstance(header, Operator)
    end = body.pop() if body else None
    if not isinstance(end, Operator) or not end.ends_block:
        text = f"block {header.name.text} is not closed by *END in column 7"
        diagnostics.error(header.position, text)
        return None
    for inner in body:
        if isinstance(inner, Operator) and inner.kind in kinds.HEADERS:
            diagnostics.error(inner.position, "a block cannot begin inside another block")
    return Block(header, body, end)


def _check_operator_is_whole(statement: Statement) -> None:
    """An operator's cards are laid out again, so a line between them would lose its place."""
    for card in statement.all_cards if statement.text[:1] == "*" else ():
        if isinstance(card, VerbatimCard):
            raise Mistake(card.position(), "this line cannot stand between an operator's cards")


def _check_names(blocks: list[Block], source: Source, diagnostics: Diagnostics) -> None:
    first: dict[str, Block] = {}
    for block in blocks:
        if (earlier := first.setdefault(block.name, block)) is not block:
            note = (earlier.header.name_position, "the first is here")
            text = f"there are two blocks named {block.name}"
            diagnostics.error(block.header.name_position, text, note)
    if not diagnostics.error_count and not any(block.is_main for block in blocks):
        text = "the program has no main block: write *MAIN and a name from column 7"
        diagnostics.error(Position(source, 1), text)
