"""SDF/2 to FORTRAN: pasting each called block in the place of its call."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cards.card import CARD_WIDTH, Card, MadeCard
from cards.diagnostics import Diagnostics, Mistake
from cards.shapes import ends_unit
from cards.source import Position
from cards.statement import Statement
from sdf.calls import calls, expansion_sizes
from sdf.deck import Block, Deck, cards_of
from sdf.labels import MAX_ABSOLUTE_LABEL, possible_absolute_labels
from sdf.operators import MAX_BLOCK_NAME_LENGTH, Operator
from sdf.pasting import Template, paste_comment


class NumberedCard(NamedTuple):
    card: Card
    sequence: str
    """Columns 73 to 80: the block's name and the card's number there."""

    def image(self, with_sequence: bool = True) -> str:
        return self.card.text.ljust(CARD_WIDTH) + self.sequence if with_sequence else self.card.text


def expand(
    deck: Deck, diagnostics: Diagnostics, punch_unit: int | None = None
) -> Iterator[NumberedCard]:
    """The FORTRAN cards of an SDF/2 program. Errors are raised after the last card at latest."""
    expansion = _Expansion(deck, diagnostics, punch_unit)
    mains: list[Block] = []
    for block in deck.blocks.values():
        if block.is_main:
            mains.append(block)
            if expansion.closes_unit(block):
                yield from expansion.of_mains(mains)
                mains = []
    yield from expansion.of_mains(mains)
    diagnostics.stop_if_errors()


class _Body:
    """What every copy of a block shares."""

    def __init__(self, block: Block, punch_unit: int | None) -> None:
        self.block = block
        self.steps = [
            Template(item, punch_unit) if isinstance(item, Statement) else item
            for item in block.body
        ]
        templates = [step for step in self.steps if isinstance(step, Template)]
        self.relative_labels = [t.relative_label for t in templates if t.relative_label]
        self.absolute_labels = {n for t in templates for n in possible_absolute_labels(t.statement)}
        name = block.name.ljust(MAX_BLOCK_NAME_LENGTH)
        cards = (card for item in block.body for card in cards_of(item))
        self.sequence = {card: f"{name}{n % 100:02}" for n, card in enumerate(cards, 1)}


class _Copy(NamedTuple):
    """A block in the course of being pasted."""

    body: _Body
    steps: Iterator[Template | Operator | Card]
    shift: int
    labels: dict[int, str]
    pasted_by: Position | None


class _Expansion:
    def __init__(self, deck: Deck, diagnostics: Diagnostics, punch_unit: int | None) -> None:
        self._deck = deck
        self._diagnostics = diagnostics
        self._punch_unit = punch_unit
        self._sizes = expansion_sizes(deck, diagnostics)
        self._bodies: dict[str, _Body] = {}
        self._defined: dict[int, Position] = {}
        """The absolute labels of the program unit so far."""
        self._avoided: set[int] = set()
        self._last_label = 0

    def closes_unit(self, main: Block) -> bool:
        """Whether the last statement of a block's expansion is a FORTRAN `END`."""
        pending = main.statements()
        seen = set()
        while pending:
            item = pending.pop()
            if isinstance(item, Statement):
                return ends_unit(item.text)
            if item.name.text in self._deck.blocks and item.name.text not in seen:
                seen.add(item.name.text)
                pending += self._deck.blocks[item.name.text].statements()
        return False

    def of_mains(self, mains: list[Block]) -> Iterator[NumberedCard]:
        """Main blocks that a program unit runs through, so that they share their labels."""
        self._last_label, self._avoided = 0, set()
        for main in mains:
            self._avoid_labels_of(main)
        for main in mains:
            yield from self._of_main(main)

    def _of_main(self, main: Block) -> Iterator[NumberedCard]:
        stack = [self._copy(main, 0, None)]
        while stack:
            body, steps, shift, labels, pasted_by = stack[-1]
            for step in steps:
                if isinstance(step, Template):
                    self._follow_unit(step, pasted_by)
                    cards = step.paste(shift, labels, pasted_by)
                elif not isinstance(step, Operator):
                    cards = paste_comment(step, pasted_by)
                elif self._sizes.get(step.name.text):
                    callee = self._deck.blocks[step.name.text]
                    call = step.position._replace(pasted_by=pasted_by)
                    stack.append(self._copy(callee, shift + step.statement.indent, call))
                    break
                else:
                    continue
                for card in cards:
                    assert isinstance(card, MadeCard)
                    yield NumberedCard(card, body.sequence[card.anchors[0][1]])
            else:
                stack.pop()

    def _body(self, block: Block) -> _Body:
        if block.name not in self._bodies:
            self._bodies[block.name] = _Body(block, self._punch_unit)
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

    def _copy(self, block: Block, shift: int, pasted_by: Position | None) -> _Copy:
        body = self._body(block)
        labels = {number: self._fresh_label(block, pasted_by) for number in body.relative_labels}
        return _Copy(body, iter(body.steps), shift, labels, pasted_by)

    def _fresh_label(self, block: Block, pasted_by: Position | None) -> str:
        self._last_label += 1
        while self._last_label in self._avoided:
            self._last_label += 1
        if self._last_label > MAX_ABSOLUTE_LABEL:
            text = f"one main block needs more than the {MAX_ABSOLUTE_LABEL} labels of FORTRAN"
            self._diagnostics.stop(Mistake(pasted_by or block.header.position, text))
        return str(self._last_label)

    def _follow_unit(self, template: Template, pasted_by: Position | None) -> None:
        """Refuse an absolute label that one program unit would get twice."""
        statement = template.statement
        if statement.label and not template.relative_label:
            here = statement.label_position._replace(pasted_by=pasted_by)
            if (first := self._defined.setdefault(int(statement.label), here)) is not here:
                text = f"label {int(statement.label)} is defined twice in one program unit"
                note = (first, "first here")
                if first[:3] == here[:3] and first.pasted_by:
                    text += "; a block that is pasted twice needs relative labels, such as ..1"
                    note = (first.pasted_by, "the first copy is pasted here")
                self._diagnostics.error(here, text, note)
        if template.ends_unit:
            self._defined.clear()
