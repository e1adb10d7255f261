"""For the proof: what a condition asks, in a form that does not depend on how it is turned."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

from cards.literals import CONSTANT_MARK
from cards.statement import Statement
from restructure.conditions import Written
from restructure.names import Names

LESS, EQUAL, GREATER, UNORDERED, TRUE, FALSE = "<", "=", ">", "NaN", "true", "false"
_ORDERED = frozenset({LESS, EQUAL, GREATER})
_ANY_ORDER = _ORDERED | {UNORDERED}
_TRUTHS = frozenset({TRUE, FALSE})
_HOLDS_FOR = {
    "<": {LESS},
    "<=": {LESS, EQUAL},
    "==": {EQUAL},
    "!=": {LESS, GREATER, UNORDERED},
    ">=": {EQUAL, GREATER},
    ">": {GREATER},
}
ZERO = ("0", ())


class Question(NamedTuple):
    """How two values compare, or whether something is true."""

    key: Hashable
    answers: frozenset[str]
    """Those that are possible."""
    is_pure: bool


class Asks(NamedTuple):
    question: Question
    holds_for: frozenset[str]
    is_harmless: bool


class All(NamedTuple):
    """It is true when all of its parts are, or, if it `is_denied`, when they are not."""

    parts: tuple[Formula, ...]
    is_denied: bool = False


Formula = Asks | All


def text_key(statement: Statement, start: int, end: int) -> tuple[str, tuple[object, ...]]:
    """Equal for two stretches of text that differ only in blanks and letter case."""
    text = statement.text
    first = text.count(CONSTANT_MARK, 0, start)
    constants = statement.constants[first : first + text.count(CONSTANT_MARK, start, end)]
    return text[start:end], tuple((each.value, each.is_hollerith) for each in constants)


def key_of(written: Written) -> Hashable:
    bare = written.bare
    return text_key(bare.statement, bare.start, bare.end)


def comparison(left: Written, right: Written | None, names: Names) -> Question:
    """With no right side, the comparison is with zero."""
    sides = [side.expression for side in (left, right) if side]
    answers = _ORDERED if all(map(names.is_never_nan, sides)) else _ANY_ORDER
    key = (key_of(left), key_of(right) if right else ZERO)
    return Question(key, answers, all(map(names.is_pure, sides)))


def formula_of(written: Written, names: Names) -> Formula:
    written = written.bare
    operator = written.operator
    if operator == ".NOT.":
        return denied(formula_of(written.operand, names))
    if operator in (".AND.", ".OR."):
        left, right = written.sides
        parts = [formula_of(left, names), formula_of(right, names)]
        return _all(parts) if operator == ".AND." else denied(_all([denied(p) for p in parts]))
    is_harmless = names.is_harmless(written.expression)
    if operator in _HOLDS_FOR:
        return Asks(comparison(*written.sides, names), frozenset(_HOLDS_FOR[operator]), is_harmless)
    question = Question(key_of(written), _TRUTHS, names.is_pure(written.expression))
    return Asks(question, frozenset({TRUE}), is_harmless)


def denied(formula: Formula) -> Formula:
    if isinstance(formula, All):
        return formula._replace(is_denied=not formula.is_denied)
    return formula._replace(holds_for=(_ANY_ORDER | _TRUTHS) - formula.holds_for)


def _all(parts: list[Formula]) -> All:
    flat: list[Formula] = []
    for part in parts:
        flat += part.parts if isinstance(part, All) and not part.is_denied else [part]
    return All(tuple(flat))


def leaves(formula: Formula) -> list[Asks]:
    found, pending = [], [formula]
    while pending:
        part = pending.pop()
        if isinstance(part, All):
            pending += part.parts
        else:
            found.append(part)
    return found


def as_one_question(parts: tuple[Formula, ...]) -> Asks:
    """For operands that FORTRAN may evaluate in any order, all of them or only some."""
    is_pure = all(leaf.question.is_pure for leaf in leaves(All(parts)))
    return Asks(Question(_meaning(All(parts)), _TRUTHS, is_pure), frozenset({TRUE}), False)


def _meaning(formula: Formula) -> Hashable:
    if isinstance(formula, All):
        return tuple([_meaning(part) for part in formula.parts]), formula.is_denied
    return formula.question.key, formula.holds_for & formula.question.answers
