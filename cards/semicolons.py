"""Several statements on a line, with `;` between them."""

from bisect import bisect_left
from collections.abc import Iterator

from cards.card import Card
from cards.literals import squeeze
from cards.statement import Statement


class _Part(Statement):
    """A stretch of a statement's field. The label and the cards go with the first."""

    __slots__ = ("_start", "_whole")

    def __init__(self, whole: Statement, start: int, end: int) -> None:
        self._whole = whole
        self._start = start
        self.label = whole.label if start == 0 else ""
        self.cards = self.all_cards = whole.cards if start == 0 else []
        self.field = whole.field[start:end]
        self.masked = whole.masked[start:end]
        self.text = squeeze(self.masked)
        first, last = (bisect_left(whole.constants, (edge,)) for edge in (start, end))
        self.constants = [
            each._replace(start=each.start - start, end=each.end - start)
            for each in whole.constants[first:last]
        ]
        inner = slice(bisect_left(whole._ends, start), bisect_left(whole._ends, end))
        self._ends = [edge - start for edge in whole._ends[inner]]
        self.comments = ()
        self.indent = 0
        self.is_plain = False
        self._offsets = None

    def locate(self, offset: int) -> tuple[Card, int]:
        return self._whole.locate(self._start + offset)


def split_at_semicolons(whole: Statement) -> Iterator[Statement]:
    if ";" not in whole.text:
        yield whole
        return
    start = 0
    for masked in whole.masked.split(";"):
        # Even an empty first part has its margins to be checked.
        if start == 0 or masked.strip(" "):
            yield _Part(whole, start, start + len(masked))
        start += len(masked) + 1
