"""Macros that may hide a part of the flow. Only those that the file itself defines are known."""

import re
from collections.abc import Iterable, Sequence

from cards.card import Card, Columns, VerbatimCard
from cards.shapes import NAME
from cards.statement import Statement, join_statements
from restructure.units import Unfit

_NAME = re.compile(NAME, re.IGNORECASE)
_WORDS_OF_FLOW = frozenset({"CONTINUE", "CYCLE", "EXIT", "GOTO", "RETURN", "STOP"})


def flow_macros(cards: Iterable[Card]) -> set[str]:
    """Those that stand for several statements, and those that replace a word such as STOP."""
    return {
        name
        for card in cards
        if isinstance(card, VerbatimCard) and (name := card.defined_name)
        if ";" in card.text or name.upper() in _WORDS_OF_FLOW
    }


def check_uses_none(macros: set[str], cards: Sequence[Card]) -> None:
    for line in join_statements(cards, Columns.BYTES) if macros else ():
        if not isinstance(line, Statement):
            continue
        for name in _NAME.finditer(line.masked):
            if name[0] in macros:
                at = line.position_of_offset(name.start())
                raise Unfit(at, "this macro may change its flow")
