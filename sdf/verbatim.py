"""Lines that SDF hands on unread: preprocessor directives, and debugging lines with `D`."""

import re
from collections.abc import Iterable, Iterator

from cards.card import Card, VerbatimCard
from cards.diagnostics import Diagnostics

# `DO 10 I=1,5` in column 1 is a slip, not a debugging line.
_DEBUGGING_LINE = re.compile(r"[Dd](?:[ 0-9]{4}|[ 0-9]{0,4}(?:\t|$))").match


def with_verbatim_cards(cards: list[Card]) -> Iterable[Card]:
    """A block's cards, in which a directive and the lines that continue it are one."""
    first_column = {card.text[:1] for card in cards}
    return cards if first_column.isdisjoint("#Dd") else _gathered(cards)


def _gathered(cards: list[Card]) -> Iterator[Card]:
    remaining = iter(cards)
    for card in remaining:
        first = card.text[:1]
        if first == "#":
            lines = [card.image]
            while lines[-1].rstrip(" \t").endswith("\\") and (more := next(remaining, None)):
                lines.append(more.image)
            yield VerbatimCard("\n".join(lines), ((0, card, 0),))
        elif first in "Dd" and _DEBUGGING_LINE(card.image):
            yield VerbatimCard(card.image, ((0, card, 0),))
        else:
            yield card


def numbers_in(cards: Iterable[VerbatimCard]) -> set[int]:
    """Whatever might be a label on them."""
    return {int(number) for card in cards for number in re.findall("[0-9]{1,5}", card.text)}


def refusing_verbatim(cards: Iterable[Card], diagnostics: Diagnostics) -> Iterator[Card]:
    """The cards for the compiler, which would take a verbatim one for a comment."""
    for card in cards:
        if isinstance(card, VerbatimCard):
            what, suffix = ("directive", ".F") if card.is_directive else ("D line", ".f")
            text = f"a {what} is not compiled in SDF; expand the program to a {suffix} file first"
            diagnostics.error(card.position(), text)
        yield card
