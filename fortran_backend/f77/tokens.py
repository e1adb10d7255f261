"""Tokens, which also stand for places in the source."""

import re

from cards.diagnostics import Mistake, Note
from cards.source import Position
from cards.statement import Statement

_OPERATOR = re.compile(r"\* *([A-Za-z]+)")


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

    @property
    def sdf_operator(self) -> str | None:
        """The operator, such as *IF, that was translated to its statement."""
        start = self.statement.position(0)
        written = _OPERATOR.match(start.line_text, start.offset)
        return f"*{written[1].upper()}" if written else None

    @property
    def is_from_translation(self) -> bool:
        """Whether SDF's translation supplied it, so that the user never wrote it."""
        at = self.position
        return bool(self.sdf_operator) and at.line_text[at.offset :][:1].upper() != self.text[:1]

    def mistake(self, text: str, *notes: Note) -> Mistake:
        return Mistake(self.position, text, *notes)

    def __str__(self) -> str:
        return self.text
