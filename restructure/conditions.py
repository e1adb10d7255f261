"""Conditions, and how each is spelt as it stands and turned round."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cards.comparisons import OPPOSITES, turns_despite_nan
from cards.literals import closing_parenthesis
from cards.statement import Piece, Statement
from cards.writer import excerpt
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.expressions import Binary, Expression, Unary
from restructure.names import Names

_DOTTED = {"==": ".EQ.", "!=": ".NE.", "<": ".LT.", "<=": ".LE.", ">": ".GT.", ">=": ".GE."}
_DUALS = {".AND.": ".OR.", ".OR.": ".AND."}
_EQUIVALENCE, _OR, _AND, _TIGHTER = range(4)
_LEVELS = {".EQV.": _EQUIVALENCE, ".NEQV.": _EQUIVALENCE, ".OR.": _OR, ".AND.": _AND}


class Written(NamedTuple):
    """An expression, and where it is in its statement's squeezed text."""

    expression: Expression
    start: int
    end: int

    @staticmethod
    def of(statement: tree.Statement, expression: Expression) -> Written:
        """That in the first parentheses of a statement."""
        text = statement.at.statement.text
        opening = text.index("(", statement.at.index)
        return Written(expression, opening + 1, closing_parenthesis(text, opening))

    @property
    def statement(self) -> Statement:
        return self.expression.at.statement

    @property
    def pieces(self) -> list[Piece]:
        return excerpt(self.statement, self.start, self.end)

    @property
    def operand(self) -> Written:
        unary = self.expression
        assert isinstance(unary, Unary)
        end = self.end - 1 if unary.operator == "()" else self.end
        return Written(unary.operand, self.start + len(unary.at.text), end)

    @property
    def sides(self) -> tuple[Written, Written]:
        binary = self.expression
        assert isinstance(binary, Binary)
        operator = binary.at.index
        return (
            Written(binary.left, self.start, operator),
            Written(binary.right, operator + len(binary.at.text), self.end),
        )

    @property
    def operator(self) -> str:
        return self.expression.operator if isinstance(self.expression, Unary | Binary) else ""

    @property
    def bare(self) -> Written:
        """Without parentheses around it."""
        return self.operand.bare if self.operator == "()" else self

    def word(self, text: str) -> Piece:
        return Piece(text, *self.statement.locate(self.statement.offset(self.start)))


class Relation(NamedTuple):
    """One of the tests that an arithmetic IF makes."""

    value: Written
    operator: str
    """How the value compares with zero."""
    temporary: str = ""
    """The variable that holds the value, if one does."""
    is_difference: bool = False
    """Whether the two terms of the value are compared with each other instead."""
    otherwise: str = ""
    """The one way that an integer can compare if it fails this test and the one before."""


class Never(NamedTuple):
    """The guard of statements that cannot be reached."""

    statement: Statement


class Not(NamedTuple):
    condition: Condition


class Either(NamedTuple):
    first: Condition
    second: Condition


Condition = Written | Relation | Never | Not | Either


class _Text(NamedTuple):
    pieces: list[Piece]
    level: int = _TIGHTER
    is_simple: bool = True
    """Whether it has gained no `.NOT.(`."""


def parts_of(condition: Condition) -> Iterator[Written]:
    """All that evaluating it may evaluate."""
    match condition:
        case Written():
            yield condition
        case Relation():
            yield condition.value
        case Not():
            yield from parts_of(condition.condition)
        case Either():
            yield from parts_of(condition.first)
            yield from parts_of(condition.second)


def spell(condition: Condition, names: Names) -> list[Piece]:
    return _spelt(condition, False, names).pieces


def _spelt(condition: Condition, is_turned: bool, names: Names) -> _Text:
    match condition:
        case Written() if is_turned:
            return _turned(condition.bare, names)
        case Written():
            return _as_written(condition)
        case Relation():
            return _relation(condition, is_turned, names)
        case Never(statement):
            return _Text([Piece(".TRUE." if is_turned else ".FALSE.", *statement.locate(0))])
        case Not():
            return _spelt(condition.condition, not is_turned, names)
        case Either():
            first = _spelt(condition.first, is_turned, names)
            second = _spelt(condition.second, is_turned, names)
            return _joined(first, " .AND. " if is_turned else " .OR. ", second)


def _as_written(written: Written) -> _Text:
    return _Text(written.pieces, _LEVELS.get(written.operator, _TIGHTER))


def _turned(written: Written, names: Names) -> _Text:
    operator = written.operator
    if names.has_macros:
        return _denied(written.pieces)
    if operator == ".NOT.":
        return _as_written(written.operand.bare)
    if operator in _DOTTED:
        left, right = written.sides
        spelling = written.expression.at.text
        if _may_turn(spelling, [left, right], names):
            opposite = _in_place_of(written, OPPOSITES[spelling])
            return _Text([*left.pieces, left.word(opposite), *right.pieces])
    elif operator in _DUALS:
        first, second = (_turned(side.bare, names) for side in written.sides)
        if first.is_simple and second.is_simple:
            return _joined(first, _in_place_of(written, _DUALS[operator]), second)
    elif not isinstance(written.expression, Binary):
        return _Text([written.word(".NOT."), *written.pieces])
    return _denied(written.pieces)


def _may_turn(spelling: str, sides: list[Written], names: Names) -> bool:
    return turns_despite_nan(spelling) or all(names.is_never_nan(side.expression) for side in sides)


def _in_place_of(binary: Written, spelling: str) -> str:
    """An operator with the letter case and the blanks of the one that it replaces."""
    token, statement = binary.expression.at, binary.statement
    start = statement.offset(token.index)
    end = statement.offset(token.index + len(token.text) - 1) + 1
    if statement.masked[start:end].islower():
        spelling = spelling.lower()
    before = " " if statement.masked[start - 1] == " " else ""
    after = " " if statement.masked[end] == " " else ""
    return before + spelling + after


def _relation(relation: Relation, is_turned: bool, names: Names) -> _Text:
    value, operator, temporary, is_difference, otherwise = relation
    spelling = _DOTTED[operator]
    if is_turned:
        may_turn = turns_despite_nan(spelling) if temporary else _may_turn(spelling, [value], names)
        if not may_turn:
            return _denied(_relation(relation, False, names).pieces)
        spelling = _DOTTED[otherwise] if otherwise else OPPOSITES[spelling]
    left, right = [value.word(temporary)] if temporary else value.pieces, [value.word("0")]
    if is_difference:
        left, right = (side.pieces for side in value.bare.sides)
    between = left[-1]._replace(text=f" {spelling} ", is_constant=False)
    return _Text([*left, between, *right])


def _joined(first: _Text, operator: str, second: _Text) -> _Text:
    level = _LEVELS[operator.strip().upper()]
    left, right = (t.pieces if t.level >= level else enclosed(t.pieces) for t in (first, second))
    between = left[-1]._replace(text=operator, is_constant=False)
    return _Text([*left, between, *right], level, first.is_simple and second.is_simple)


def _denied(pieces: list[Piece]) -> _Text:
    return _Text(enclosed(pieces, ".NOT.("), is_simple=False)


def enclosed(pieces: list[Piece], before: str = "(", after: str = ")") -> list[Piece]:
    """New text goes on the card of the text that it touches."""
    first, last = pieces[0], pieces[-1]
    return [Piece(before, first.card, first.at), *pieces, Piece(after, last.card, last.at)]
