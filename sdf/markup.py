"""Markup: giving relative labels to the operators that the translation will refer to.

*LOOP I=1,N                      *LOOP I=1,N
   *IF (A(I).EQ.0) *LEAVE I         *IF (A(I).EQ.0) *LEAVE I
*END                     ..1,..2 *END
"""

from collections.abc import Iterator
from typing import NamedTuple

from cards.card import FIELD_START
from cards.diagnostics import Diagnostics
from cards.statement import Statement
from sdf import kinds
from sdf.deck import Block, Deck, cards_of
from sdf.labels import MAX_RELATIVE_LABEL, defined_relative_label, references, relative
from sdf.operators import Operator
from sdf.structures import Outline, outline

_ALWAYS_MARKED = kinds.DELIMITERS | {kinds.LABEL, kinds.FORMAT}


class Markup(NamedTuple):
    outline: Outline
    labels: dict[Operator, list[str]]
    """The label of each marked operator; the end of a counted loop that is left has two."""


def mark_up(block: Block, diagnostics: Diagnostics) -> Markup | None:
    """The block's markup, or None after reporting its errors."""
    errors_before = diagnostics.error_count
    taken = _labels_in_use(block, diagnostics)
    plan = outline(block, diagnostics)
    if diagnostics.error_count > errors_before:
        return None
    free = (relative(n) for n in range(1, MAX_RELATIVE_LABEL + 1) if n not in taken)
    labels: dict[Operator, list[str]] = {}
    for operator in _marked_operators(block, plan):
        label = next(free, None)
        if label is None:
            text = f"block {block.name} needs more than {MAX_RELATIVE_LABEL} relative labels"
            diagnostics.error(operator.position, f"{text}; split it into smaller blocks")
            return None
        labels.setdefault(operator, []).append(label)
    return Markup(plan, labels)


def listing(deck: Deck, diagnostics: Diagnostics) -> list[str]:
    """The program's lines with the labels of its markup written beside the operators."""
    lines: list[str] = []
    for part in deck.parts:
        if not isinstance(part, Block):
            lines.append(part.image)
        elif markup := mark_up(part, diagnostics):
            for item in (part.header, *part.body, part.end):
                images = [card.image for card in cards_of(item)]
                if isinstance(item, Operator) and item in markup.labels:
                    images[:1] = _labelled(item.statement, ",".join(markup.labels[item]))
                lines += images
    diagnostics.stop_if_errors()
    return lines


def _labelled(statement: Statement, labels: str) -> Iterator[str]:
    column = FIELD_START + statement.indent
    if statement.label:
        yield statement.label.ljust(column) + "CONTINUE"
    yield f"{labels} ".ljust(column) + statement.cards[0].text[column:]


def _labels_in_use(block: Block, diagnostics: Diagnostics) -> dict[int, Statement]:
    """The relative labels that the block defines, each checked against its uses."""
    items = [*block.statements(), block.end]
    every = [item.statement if isinstance(item, Operator) else item for item in items]
    statements = [each for each in every if each.label or ".." in each.text]
    defined: dict[int, Statement] = {}
    for statement in statements:
        with diagnostics.recovering:
            number = defined_relative_label(statement)
            if number and (first := defined.setdefault(number, statement)) is not statement:
                text = f"label {relative(number)} is defined twice in block {block.name}"
                note = (first.label_position, "first here")
                diagnostics.error(statement.label_position, text, note)
    for statement in statements:
        with diagnostics.recovering:
            for start, _, used in references(statement):
                if used not in defined:
                    text = f"label {relative(used)} is not defined in block {block.name}"
                    diagnostics.error(statement.position_of_offset(start), text)
    return defined


def _marked_operators(block: Block, plan: Outline) -> Iterator[Operator]:
    """Each operator that needs a label, in order, once for each label."""
    entered = {target for jump, target in plan.target.items() if jump.kind is kinds.ENTER}
    left = {target for jump, target in plan.target.items() if jump.kind is kinds.LEAVE}
    if block.header in entered:
        yield block.header
    for item in block.body:
        if not isinstance(item, Operator):
            continue
        if item.kind in _ALWAYS_MARKED or (item.kind is kinds.LOOP and not item.is_counted_loop):
            yield item
        elif item.kind is kinds.END:
            header = plan.structure[item].header
            if header.kind is not kinds.LOOP or header.is_counted_loop:
                yield item
            if header in left:
                yield item
    if block.header in left:
        yield block.end
