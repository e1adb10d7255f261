"""Cutting a file into program units, and reading each with all of its lines."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from cards.card import Card, Columns, VerbatimCard
from cards.diagnostics import Diagnostics, Mistake
from cards.fixed_form import CardReader
from cards.shapes import NAME, ends_unit
from cards.source import Position
from cards.statement import Statement, join_statements
from cards.words import Words
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.parse.units import UnitReader
from fortran_backend.frontend import Settings

_HEADERS = ("PROGRAM", "SUBROUTINE", "FUNCTION", "BLOCKDATA")


class Unfit(Mistake):
    """Why a unit is left as it is."""


class Parsed(NamedTuple):
    unit: tree.Unit
    unread: list[Mistake]
    """For each included file that could not be read."""


def split_units(cards: Iterable[Card]) -> list[list[Card]]:
    """Each unit has the comments before it, and the last one those after it too."""
    units: list[list[Card]] = [[]]
    depth, expects_header = 0, True
    for item in join_statements(cards, Columns.BYTES):
        if not isinstance(item, Statement):
            units[-1].append(item)
            continue
        units[-1] += item.all_cards
        for text in filter(None, item.text.split(";")):
            if text in ("CONTAINS", "INTERFACE", "ENDINTERFACE"):
                expects_header = text != "ENDINTERFACE"
            elif ends_unit(text):
                depth, expects_header = max(0, depth - 1), True
            elif expects_header:
                depth, expects_header = depth + 1, False
        if depth == 0 and item.text:
            units.append([])
    if len(units) > 1 and all(card.is_comment for card in units[-1]):
        trailing = units.pop()
        units[-1] += trailing
    return units


def parse(cards: Sequence[Card], reader: CardReader, diagnostics: Diagnostics) -> Parsed | None:
    """None if the cards hold no statement. Raises `SourceError`."""
    unread: list[Mistake] = []

    def read_include(name: str, at: Position) -> list[Card]:
        try:
            return reader.read_include(name, at)
        except Mistake as mistake:
            unread.append(mistake)
            return []

    units = UnitReader(read_include, diagnostics, Settings())
    units.read(cards)
    diagnostics.stop_if_errors()
    if len(units.units) > 1:
        raise Unfit(units.units[1].header.at.position, "a line of it belongs to two units")
    return Parsed(units.units[0], unread) if units.units else None


def name_in_header(cards: Iterable[Card]) -> str:
    """What to call a unit that may not parse."""
    lines = join_statements(cards, Columns.BYTES)
    text = next((line.text for line in lines if isinstance(line, Statement) and line.text), "")
    words = Words(text.partition(";")[0], starts_unit=True)
    name = re.match(NAME, text[words.operands :])
    return name[0] if name and words.keyword in _HEADERS else "MAIN"


def procedures(unit: tree.Unit) -> Iterator[tree.Unit]:
    yield unit
    yield from unit.internals


def has_directives(cards: Iterable[Card]) -> bool:
    return any(isinstance(card, VerbatimCard) and card.is_directive for card in cards)
