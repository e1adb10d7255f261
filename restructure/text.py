"""A unit's lines, shared out among its procedures, and their comments among the statements."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from cards.card import Card, Columns, VerbatimCard
from cards.sentinels import has_sentinel
from cards.statement import Statement, join_statements
from fortran_backend.f77 import statements as tree
from restructure.flow import is_action
from restructure.layout import comment_line, remarks_of
from restructure.names import Names
from restructure.steps import Notes
from restructure.units import Parsed, Unfit

Line = Statement | Card
"""A statement with all of its cards, or a comment."""


@dataclass
class Text:
    """Of one procedure. Only what lies between `before` and `after` is restructured."""

    before: list[Line]
    after: list[Line]
    """From its END or CONTAINS on."""
    notes: dict[tree.Statement, Notes] = field(default_factory=dict)
    passive: list[tree.Statement] = field(default_factory=list)
    """The FORMAT and DATA statements among its actions."""
    includes: list[Statement] = field(default_factory=list)
    """The INCLUDE lines among its actions. They bring only FORMAT and DATA."""
    sentinels: list[Card] = field(default_factory=list)
    """The OpenMP and OpenACC lines among its actions."""


def first_card(statement: tree.Statement) -> Card:
    return statement.at.statement.locate(0)[0]


def is_included(statement: tree.Statement) -> bool:
    return first_card(statement).position().pasted_by is not None


class Lines:
    def __init__(self, cards: Sequence[Card], parsed: Parsed) -> None:
        self._lines = list(join_statements(cards, Columns.BYTES))
        self._parsed = parsed
        self._number = {
            card: number
            for number, line in enumerate(self._lines)
            if isinstance(line, Statement)
            for card in line.cards
        }
        self._taken = 0

    def take(self, procedure: tree.Unit, names: Names, is_last: bool) -> Text:
        """The lines of the next procedure."""
        start = next(n for n, each in enumerate(procedure.body) if is_action(each, names))
        *body, end = procedure.body[start:]
        for statement in (*body, end):
            _check_may_move(statement, names)
        own = [statement for statement in body if not is_included(statement)]
        last = self._contains() if procedure.internals else self._line_beginning_with(end)
        first = self._line_beginning_with(own[0]) if own else last
        stop = len(self._lines) if is_last else last + 1
        text = Text(self._lines[self._taken : first], self._lines[last:stop])
        self._taken = stop
        text.passive = [each for each in own if isinstance(each, tree.Format | tree.Data)]
        beginning = {self._number[first_card(each)]: each for each in reversed(own)}
        notes = Notes()
        for number in range(first, last):
            notes += self._notes(self._lines[number])
            text.sentinels += [c for c in _comments(self._lines[number]) if has_sentinel(c.text)]
            if number in beginning:
                text.notes[beginning[number]], notes = notes, Notes()
            elif isinstance(line := self._lines[number], Statement) and line.text:
                self._check_is_read(line)
                text.includes.append(line)
        text.notes[end] = notes
        return text

    def _line_beginning_with(self, statement: tree.Statement) -> int:
        if not statement.at.statement.cards:
            raise Unfit(statement.at.position, "this statement needs a line of its own")
        return self._number[first_card(statement)]

    def _contains(self) -> int:
        for number, line in enumerate(self._lines):
            if isinstance(line, Statement) and line.text == "CONTAINS":
                return number
        raise Unfit(self._parsed.unit.header.at.position, "its CONTAINS needs a line of its own")

    def _notes(self, line: Line) -> Notes:
        comments = _comments(line)
        for card in comments:
            if isinstance(card, VerbatimCard):
                kind = "preprocessor" if card.is_directive else "debugging"
                raise Unfit(card.position(), f"this {kind} line may change its flow")
        remarks = remarks_of(line) if isinstance(line, Statement) else []
        return Notes([comment_line(card) for card in comments], remarks)

    def _check_is_read(self, include: Statement) -> None:
        for mistake in self._parsed.unread:
            where = mistake.diagnostic.where
            if not isinstance(where, str) and where[:2] == include.position()[:2]:
                raise Unfit(where, "the file that this line includes may change its flow")


def _comments(line: Line) -> list[Card]:
    return [line] if isinstance(line, Card) else [c for c in line.all_cards if c.is_comment]


def _check_may_move(statement: tree.Statement, names: Names) -> None:
    if isinstance(statement, tree.Format | tree.Data):
        return
    if is_included(statement):
        raise Unfit(statement.at.position, "an included file holds part of its flow")
    if not is_action(statement, names):
        raise Unfit(statement.at.position, "this declaration comes after its flow has begun")
