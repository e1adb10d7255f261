"""Making a block of a few statements that several paths end with, where that saves jumping."""

from fortran_backend.f77 import statements as tree
from restructure.nest import Nester
from restructure.outline import Item
from restructure.plan import Plan, redefines
from restructure.steps import Kind, Step, Tail

_MOST_STEPS = 14
_MOST_COPIED = 100
"""Statements that the expansion gains from one block."""
_ROUNDS = 4
"""Each may free the steps before a tail that the last one took."""


def outline_with_tails(start: Step, end: Step, end_returns: bool) -> list[Item]:
    for _ in range(_ROUNDS):
        plan = Plan(start, end)
        nester = Nester(plan, end, end_returns)
        items = nester.outline()
        if not _Extraction(plan, end).take_some(nester.awkward):
            return items
    return Nester(Plan(start, end), end, end_returns).outline()


def outline_of_tail(tail: Tail) -> list[Item]:
    return Nester(Plan(tail.start, tail.end), tail.end, end_returns=False).outline()


class _Extraction:
    def __init__(self, plan: Plan, end: Step) -> None:
        self._plan = plan
        self._end = end
        self._sources: dict[Step, list[Step]] = {step: [] for step in plan.steps}
        for step in plan.steps:
            for other in dict.fromkeys(step.next):
                self._sources[other].append(step)
        self._changed: set[Step] = set()
        """The plan no longer tells the truth about these."""

    def take_some(self, heads: list[Step]) -> bool:
        for head in sorted(heads, key=lambda head: -head.rank):
            steps = self._plan.dominated_by(head, _MOST_STEPS)
            if steps and self._can_be_pasted(steps):
                self._take(steps)
        return bool(self._changed)

    def _can_be_pasted(self, steps: list[Step]) -> bool:
        """A block has one way in and at most one way out, and no label that is its unit's."""
        for step in steps:
            is_entry = isinstance(step.statement, tree.Header)
            if step in self._plan.labelled or step in self._changed or is_entry:
                return False
            if step.kind in (Kind.END, Kind.LEAP):
                return False
        callers = len(self._sources[steps[0]])
        size = _size(steps)
        return len(_ways_out(steps)) <= 1 and 0 < (callers - 1) * size <= _MOST_COPIED

    def _take(self, steps: list[Step]) -> None:
        head, ways_out = steps[0], _ways_out(steps)
        start = Step(Kind.START, head.statement, next=[head])
        end = Step(Kind.END, head.statement, self._end.rank)
        names = {name for step in steps for name in redefines(step)}
        tail = Tail(start, end, head.label, _size(steps), names)
        for source in self._sources[head]:
            if source not in steps:
                paste = Step(Kind.PASTE, head.statement, head.rank, head.loop, list(ways_out))
                paste.tail = tail
                source.next = [paste if other is head else other for other in source.next]
                self._changed.add(source)
        for step in steps:
            step.next = [other if other in steps else end for other in step.next]
            self._keep_in_unit(step)
        self._changed.update(steps, ways_out)

    def _keep_in_unit(self, step: Step) -> None:
        """A statement with an absolute label, or DATA, cannot be pasted twice."""
        self._end.trailers += step.trailers
        step.trailers = []


def _ways_out(steps: list[Step]) -> list[Step]:
    return list(dict.fromkeys(o for step in steps for o in step.next if o not in steps))


def _size(steps: list[Step]) -> int:
    return sum(step.tail.size if step.tail else step.kind is not Kind.JUMP for step in steps)
