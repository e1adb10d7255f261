"""Making a block of a few statements that several paths end with, where that saves jumping."""

from fortran_backend.f77 import statements as tree
from restructure.nest import Nester
from restructure.outline import Item
from restructure.plan import Plan, redefines
from restructure.shapes import Run
from restructure.steps import Kind, Step, Tail

_MOST_STEPS = 9
_ALLOWANCE, _STEPS_FOR_ONE_MORE = 24, 25
"""The statements that tails may add to a procedure's expansion: so many, and more for a long one.
For a tail that many paths share, one loop that they all leave is shorter."""
_DEEP = 4
"""So many *IFs inside one another, which all skip to one place, are better written as jumps."""
_ROUNDS = 5
"""Taking one tail changes which of its neighbours are in the way."""


def outline_with_tails(start: Step, end: Step, end_returns: bool) -> list[Item]:
    plan = Plan(start, end)
    allowance = _ALLOWANCE + len(plan.steps) // _STEPS_FOR_ONE_MORE
    nester = Nester(plan, end, end_returns)
    items = nester.outline()
    for _ in range(_ROUNDS):
        added = _Extraction(plan, end).take_some(nester, allowance)
        if not added:
            break
        plan, allowance = Plan(start, end), allowance - added
        nester = Nester(plan, end, end_returns)
        items = nester.outline()
    deep = {step for step, runs in nester.wrapped.items() if _is_deep_nest(runs)}
    return Nester(plan, end, end_returns, deep).outline() if deep else items


def _is_deep_nest(wrapped: list[Run]) -> bool:
    return len(wrapped) >= _DEEP and max(run.depth for run in wrapped) + 1 >= _DEEP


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

    def take_some(self, nester: Nester, allowance: int) -> int:
        """The cheapest first. Returns how many statements they add."""
        added = 0
        heads = nester.awkward + [head for head in nester.wrapped if self._is_error_exit(head)]
        found = (self._plan.dominated_by(head, _MOST_STEPS) for head in dict.fromkeys(heads))
        for steps in sorted(filter(None, found), key=self._cost):
            if self._can_be_pasted(steps) and added + self._cost(steps) <= allowance:
                added += self._cost(steps)
                self._take(steps)
        return added

    def _is_error_exit(self, head: Step) -> bool:
        """A short way out of the procedure, which only tests lead to."""
        steps = self._plan.dominated_by(head, _MOST_STEPS)
        is_aside = all(each.kind in (Kind.TEST, Kind.JUMP) for each in self._sources[head])
        return is_aside and steps is not None and set(_ways_out(steps)) <= {self._end}

    def _cost(self, steps: list[Step]) -> int:
        """The copies, the block's own cards, and an *IF and *END for each conditional jump."""
        callers = [each for each in self._sources[steps[0]] if each not in steps]
        tests = sum(caller.kind is Kind.TEST for caller in callers)
        return (len(callers) - 1) * _size(steps) + 2 + 2 * tests

    def _can_be_pasted(self, steps: list[Step]) -> bool:
        """A block has one way in and at most one way out, and no label that is its unit's."""
        for step in steps:
            is_entry = isinstance(step.statement, tree.Header)
            if step in self._plan.labelled or step in self._changed or is_entry:
                return False
            if step.kind is Kind.END or step.named or _keeps_construct_name(step):
                return False
        callers = sum(source not in steps for source in self._sources[steps[0]])
        ways_out = _ways_out(steps)
        # If it goes on to something, most of several callers would still need a jump.
        saves_jumps = callers == 2 or (callers > 2 and set(ways_out) <= {self._end})
        return saves_jumps and len(ways_out) <= 1 and _size(steps) > 0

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


def _keeps_construct_name(step: Step) -> bool:
    """A unit can have such a name only once."""
    return isinstance(step.statement, tree.Select) and step.statement.construct is not None


def _ways_out(steps: list[Step]) -> list[Step]:
    return list(dict.fromkeys(o for step in steps for o in step.next if o not in steps))


def _size(steps: list[Step]) -> int:
    return sum(step.tail.size if step.tail else step.kind is not Kind.JUMP for step in steps)
