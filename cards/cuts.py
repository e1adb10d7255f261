"""What stands past the last column: a tag, which is meant to be ignored, or lost text."""

import re
from collections.abc import Iterable, Iterator, Set
from typing import NamedTuple

from cards.card import FIELD_START, Card
from cards.diagnostics import Diagnostics
from cards.source import Position
from cards.statement import Statement

_NUMBERED_TAG = re.compile(r"\d?[A-Za-z]{1,6} *\d{3,}\w*(?: .*|/.*)?")
"""Initials and a date, or a deck's name and a number: `LF0610`, `LWT  100`."""
_WORDS = re.compile(r"(?:\w|\.\.)(?:[\w .$#/()-]*[\w.)])?")
_CLEARANCE = " " * 8
_SHORTEST_TAG = 3
_BEFORE_OPERAND = tuple("+-*/=,(")
_AFTER_OPERAND = ("", *"+-*/=,)")


class _Cut(NamedTuple):
    card: Card
    rest: str
    """What is ignored, without its outer blanks and its comment."""
    splits_constant: bool
    onward: str
    """The first character of the statement on a later card."""

    @property
    def position(self) -> Position:
        return self.card.position(len(self.card.text))


def tags_in(statements: Iterable[Statement]) -> set[str]:
    """The words that somewhere stand well clear of a statement, and so are tags everywhere."""
    cards = (card for statement in statements for card in statement.cards if card.overflow)
    rests = {card.overflow.strip(" \t") for card in cards if card.text.endswith(_CLEARANCE)}
    return {rest for rest in rests if len(rest) >= _SHORTEST_TAG and _WORDS.fullmatch(rest)}


def warn_of_cuts(
    statement: Statement, diagnostics: Diagnostics, tags: Set[str] = frozenset()
) -> None:
    for cut in _cuts(statement):
        if cut.rest not in tags and _loses_text(cut):
            text = f"column {cut.card.width} cuts this statement; the rest of the line is ignored"
            diagnostics.warning(cut.position, text)


def suggest_longer_lines(statement: Statement, diagnostics: Diagnostics) -> None:
    """If the statement has an error, even what looks like a tag may be part of it."""
    if cut := next(_cuts(statement), None):
        text = f"the line is cut after column {cut.card.width}; if it goes on, try --line-length 0"
        for card in statement.cards:
            diagnostics.note_on_errors(card.position(), (cut.position, text))


def _cuts(statement: Statement) -> Iterator[_Cut]:
    """Leaves out what is never part of a statement."""
    for number, card in enumerate(statement.cards):
        if not card.overflow or not card.overflow_is_text:
            continue
        end = statement.end_of_card(number)
        rest = card.overflow.partition("!")[0].strip(" \t")
        # With `&` in column 73 and again in column 6, a file is both fixed and free form.
        if rest in ("", "&") or _NUMBERED_TAG.fullmatch(rest):
            continue
        if statement.ends_in_comment(number):
            continue
        onward = statement.masked[end : end + card.width - FIELD_START].lstrip(" ")[:1]
        yield _Cut(card, rest, statement.ends_in_constant(number), onward)


def _loses_text(cut: _Cut) -> bool:
    text, overflow = cut.card.text, cut.card.overflow
    kept = text.rstrip(" \t")
    blanks_before = len(text) - len(kept)
    gap = blanks_before + len(overflow) - len(overflow.lstrip(" \t"))
    awaits_operand = kept.endswith(_BEFORE_OPERAND)
    if gap > 1 and cut.rest[0].isalnum() and not awaits_operand:
        return False  # One operand cannot follow another.
    if not _WORDS.fullmatch(cut.rest):
        return True
    # Words are a tag, unless they stand close to the statement and would fit into it.
    if gap > 1:
        return False
    if cut.splits_constant:
        return blanks_before == 0
    if awaits_operand:
        return cut.onward in _AFTER_OPERAND  # Nothing else is there to be the operand.
    is_in_a_word = kept[-1].isalnum() or kept[-1] in "_$."
    return is_in_a_word and gap == 0
