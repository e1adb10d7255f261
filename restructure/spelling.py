"""The text of single statements, in the author's spelling."""

from cards.literals import closing_parenthesis
from cards.statement import Piece
from cards.writer import excerpt
from fortran_backend.f77 import statements as tree
from restructure.annotate import format_label
from restructure.conditions import Written
from restructure.layout import whole
from restructure.steps import Kind, Step


def word(text: str, near: tree.Statement) -> list[Piece]:
    return [Piece(text, *near.at.statement.locate(0))]


def prefixed(text: str, pieces: list[Piece]) -> list[Piece]:
    return [Piece(text, pieces[0].card, pieces[0].at), *pieces]


def followed(pieces: list[Piece], text: str) -> list[Piece]:
    return [*pieces, Piece(text, pieces[-1].card, pieces[-1].at)]


def statement_text(statement: tree.Statement) -> list[Piece]:
    """From its first word, so without the IF that may control it."""
    is_named = isinstance(statement, tree.Executable) and statement.construct is not None
    return whole(statement.at.statement, 0 if is_named else statement.at.index)


def action_text(step: Step) -> list[Piece]:
    statement = step.statement
    if step.kind is Kind.RETURN:
        return word("RETURN", statement)
    if step.temporary:
        assert isinstance(statement, tree.ArithmeticIf)
        return prefixed(f"{step.temporary} = ", Written.of(statement, statement.value).pieces)
    if step.own_format:
        return _transfer(statement)
    return statement_text(statement)


def _transfer(statement: tree.Statement) -> list[Piece]:
    label, cards = format_label(statement), statement.at.statement
    assert label
    start, end = label.at.index, label.at.index + len(label.at.text)
    before = prefixed("*", excerpt(cards, statement.at.index, start))
    follows_keyword = start == statement.at.index + len(statement.at.text)
    before = followed(before, " *FORMAT" if follows_keyword else "*FORMAT")
    return before + whole(cards, end)


def loop_control(turn: Step) -> list[Piece]:
    statement = turn.statement
    assert isinstance(statement, tree.Do) and statement.control
    return whole(statement.at.statement, statement.control.variable.at.index)


def selector_start(statement: tree.Statement) -> int:
    """The index of the expression that ends a computed GO TO."""
    text = statement.at.statement.text
    after_labels = closing_parenthesis(text, text.index("(", statement.at.index)) + 1
    return after_labels + text.startswith(",", after_labels)
