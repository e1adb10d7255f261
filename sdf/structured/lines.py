"""The pasted program as a list, in which each operator still stands for its translation."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from cards.card import Card, VerbatimCard
from cards.literals import squeeze
from cards.statement import Statement
from sdf.expand import Copy, Placed
from sdf.labels import references
from sdf.operators import Operator
from sdf.translate import Provenance


@dataclass(eq=False, slots=True)
class Line:
    """A comment, a FORTRAN statement, or the statements that one operator was translated to."""

    copy: Copy
    operator: Operator | None
    items: list[tuple[Statement | Card, int]] = field(default_factory=list)
    """Each with the number of its first card in the SDF/2 block."""

    @property
    def statement(self) -> Statement | None:
        first = self.items[0][0]
        return first if isinstance(first, Statement) else None

    @property
    def verbatim(self) -> VerbatimCard | None:
        first = self.items[0][0]
        return first if isinstance(first, VerbatimCard) else None

    @property
    def is_comment(self) -> bool:
        return self.statement is None and self.verbatim is None

    @property
    def label(self) -> int:
        """The absolute label of its first statement, or 0."""
        written = self.statement.label if self.statement else ""
        if written.startswith("."):
            written = self.copy.site.labels[int(written[2:])]
        return int(written or 0)

    def text(self) -> str:
        """The squeezed text of its last statement, with absolute labels."""
        statement = self.items[-1][0]
        assert isinstance(statement, Statement)
        if ".." not in statement.text:
            return statement.text
        masked = statement.masked
        for start, end, number in reversed(references(statement)):
            masked = masked[:start] + self.copy.site.labels[number] + masked[end:]
        return squeeze(masked)


def lines_of(placed: Iterable[Placed], provenance: Provenance) -> list[Line]:
    lines: list[Line] = []
    for item, number, copy in placed:
        operator = provenance.operators.get(item)
        if not (operator and lines and lines[-1].operator is operator and lines[-1].copy is copy):
            lines.append(Line(copy, operator))
        lines[-1].items.append((item, number))
    return lines
