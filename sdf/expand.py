"""SDF/2 to FORTRAN: pasting each called block in the place of its call."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cards.card import CARD_WIDTH, Card, MadeCard, VerbatimCard
from cards.diagnostics import Diagnostics, Mistake
from cards.shapes import ends_unit
from cards.source import Position
from cards.statement import Statement
from sdf.boundaries import ends_scope
from sdf.calls import calls, expansion_sizes
from sdf.deck import Block, Deck, Item, cards_of
from sdf.labels import MAX_ABSOLUTE_LABEL, defined_relative_label, possible_absolute_labels
from sdf.operators import MAX_BLOCK_NAME_LENGTH, Operator
from sdf.pasting import Paster, Site, paste_comment
from sdf.verbatim import numbers_in

NumberedCard = tuple[Card, str]
"""A card and its columns 73 to 80: the block's name and the card's number there."""

_MAY_END_SCOPE = re.compile("END|CONTAINS|.*;").match
_NUMBERS = [f"{number:02}" for number in range(100)]


def image(numbered: NumberedCard) -> str:
    card, sequence = numbered
    return card.text if type(card) is VerbatimCard else card.text.ljust(CARD_WIDTH) + sequence


def sequence_field(name: str, number: int) -> str:
    return name + _NUMBERS[number % 100]


def expand(
    deck: Deck, diagnostics: Diagnostics, punch_unit: int | None = None
) -> Iterator[NumberedCard]:
    """The FORTRAN cards of an SDF/2 program. Errors are raised after the last card at latest."""
    expansion = Expansion(deck, diagnostics, punch_unit)
    paste_plain = expansion.paster.paste_plain
    for mains in expansion.groups():
        for item, number, copy in expansion.placed(mains):
            if isinstance(item, Statement) and (card := paste_plain(item, copy.site)):
                yield card, copy.name + _NUMBERS[number % 100]
            else:
                yield from expansion.pasted(item, number, copy.name, copy.site)
    diagnostics.stop_if_errors()


class _Body:
    """What every copy of a block shares."""

    def __init__(self, block: Block) -> None:
        self.name = block.name.ljust(MAX_BLOCK_NAME_LENGTH)
        self.steps: list[tuple[Item, int]] = []
        """Each item, with the number of its first card."""
        statements, verbatim = [], []
        number = 1
        for item in block.body:
            self.steps.append((item, number))
            if isinstance(item, Statement):
                statements.append(item)
                number += len(item.all_cards)
            else:
                if type(item) is VerbatimCard:
                    verbatim.append(item)
                number += len(cards_of(item))
        defined = [defined_relative_label(each) for each in statements if each.label]
        self.relative_labels = [label for label in defined if label]
        self.absolute_labels = possible_absolute_labels(statements) | numbers_in(verbatim)


class Copy:
    """A block in the course of being pasted."""

    __slots__ = ("header", "name", "site", "steps")

    def __init__(self, header: Operator, body: _Body, site: Site) -> None:
        self.header = header
        self.name = body.name
        self.steps = iter(body.steps)
        self.site = site


Placed = tuple[Statement | Card, int, Copy]
"""A statement or a comment, the number of its first card in its block, and that block's copy."""


class Expansion:
    def __init__(self, deck: Deck, diagnostics: Diagnostics, punch_unit: int | None) -> None:
        self.paster = Paster(punch_unit)
        self._deck = deck
        self._diagnostics = diagnostics
        self._sizes = expansion_sizes(deck, diagnostics)
        self._bodies: dict[str, _Body] = {}
        self._defined: dict[int, Position] = {}
        """The absolute labels of the program unit so far."""
        self._avoided: set[int] = set()
        self._last_label = 0

    def groups(self) -> list[list[Block]]:
        """The main blocks; those that one program unit runs through are together."""
        groups: list[list[Block]] = [[]]
        for block in self._deck.blocks.values():
            if block.is_main:
                groups[-1].append(block)
                if self._closes_unit(block):
                    groups.append([])
        return groups

    def placed(self, mains: list[Block]) -> Iterator[Placed]:
        """What a group expands to, in order. Its labels start afresh."""
        self._last_label, self._avoided = 0, set()
        for main in mains:
            self._avoid_labels_of(main)
        for main in mains:
            stack = [self._copy(main, 0, None)]
            while stack:
                copy = stack[-1]
                for item, number in copy.steps:
                    if isinstance(item, Statement):
                        if item.label.isdigit() or _MAY_END_SCOPE(item.text):
                            self._follow_unit(item, copy.site.pasted_by)
                        yield item, number, copy
                    elif not isinstance(item, Operator):
                        if type(item) is VerbatimCard and item.conditional == "else":
                            self._defined.clear()  # Each branch may have the same label.
                        yield item, number, copy
                    elif self._sizes.get(item.name.text):
                        stack.append(self._called(item, copy.site))
                        break
                else:
                    stack.pop()

    def pasted(
        self, item: Statement | Card, number: int, name: str, site: Site
    ) -> Iterator[NumberedCard]:
        if not isinstance(item, Statement):
            for card in paste_comment(item, site.pasted_by):
                yield card, sequence_field(name, number)
            return
        numbers = {card: n for n, card in enumerate(item.all_cards, number)}
        for card in self.paster.paste(item, site):
            assert isinstance(card, MadeCard)
            yield card, sequence_field(name, numbers[card.anchors[0][1]])

    def _closes_unit(self, main: Block) -> bool:
        """Whether the last statement of a block's expansion is a FORTRAN `END`."""
        pending: list[Item] = [*main.body]
        seen = set()
        while pending:
            item = pending.pop()
            if isinstance(item, Statement):
                return ends_unit(item.text)
            name = item.name.text if isinstance(item, Operator) else ""
            if name in self._deck.blocks and name not in seen:
                seen.add(name)
                pending += self._deck.blocks[name].body
        return False

    def _called(self, call: Operator, site: Site) -> Copy:
        at = call.position._replace(pasted_by=site.pasted_by) if site.pasted_by else call.position
        return self._copy(self._deck.blocks[call.name.text], site.shift + call.statement.indent, at)

    def _body(self, block: Block) -> _Body:
        if block.name not in self._bodies:
            self._bodies[block.name] = _Body(block)
        return self._bodies[block.name]

    def _avoid_labels_of(self, main: Block) -> None:
        pending, seen = [main], {main.name}
        while pending:
            block = pending.pop()
            self._avoided |= self._body(block).absolute_labels
            for name in {call.name.text for call in calls(block)} - seen:
                if name in self._deck.blocks:
                    seen.add(name)
                    pending.append(self._deck.blocks[name])

    def _copy(self, block: Block, shift: int, pasted_by: Position | None) -> Copy:
        body = self._body(block)
        labels = {number: self._fresh_label(block, pasted_by) for number in body.relative_labels}
        return Copy(block.header, body, Site(shift, labels, pasted_by))

    def _fresh_label(self, block: Block, pasted_by: Position | None) -> str:
        self._last_label += 1
        while self._last_label in self._avoided:
            self._last_label += 1
        if self._last_label > MAX_ABSOLUTE_LABEL:
            text = f"one main block needs more than the {MAX_ABSOLUTE_LABEL} labels of FORTRAN"
            self._diagnostics.stop(Mistake(pasted_by or block.header.position, text))
        return str(self._last_label)

    def _follow_unit(self, statement: Statement, pasted_by: Position | None) -> None:
        """Refuse an absolute label that one program unit would get twice."""
        if statement.label.isdigit():
            here = statement.label_position._replace(pasted_by=pasted_by)
            if (first := self._defined.setdefault(int(statement.label), here)) is not here:
                text = f"label {int(statement.label)} is defined twice in one program unit"
                note = (first, "first here")
                if first[:3] == here[:3] and first.pasted_by:
                    text += "; a block that is pasted twice needs relative labels, such as ..1"
                    note = (first.pasted_by, "the first copy is pasted here")
                self._diagnostics.error(here, text, note)
        if ends_scope(statement):
            self._defined.clear()
