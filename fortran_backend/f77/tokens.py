"""Tokens, which also stand for places in the source."""

from cards.diagnostics import Mistake, Note
from cards.source import Position
from cards.statement import Statement


class Token:
    """`kind` is keyword, name, integer, real, text, hollerith, end, or an operator itself."""

    __slots__ = ("index", "kind", "statement", "text")

    def __init__(self, kind: str, text: str, statement: Statement, index: int) -> None:
        self.kind = kind
        self.text = text
        self.statement = statement
        self.index = index

    @property
    def position(self) -> Position:
        return self.statement.position(self.index)

    def mistake(self, text: str, *notes: Note) -> Mistake:
        return Mistake(self.position, text, *notes)

    def __str__(self) -> str:
        return self.text
