"""Choosing the form of a branch, once the code of each of its ways is known."""

from __future__ import annotations

from dataclasses import dataclass, field

from restructure.conditions import Condition, Not
from restructure.outline import Alternative, Arm, Case, Item, Selection, code_of
from restructure.steps import Kind, Step

SHORT = 10
"""The most statements that read as an aside, and so may be taken out of their order."""
_LONGEST_CHAIN = 400
"""Of *ELSEIFs, each of which takes one of a block's labels."""


@dataclass
class Run:
    """Items in a row."""

    items: list[Item] = field(default_factory=list)
    falls: bool = True
    """Whether control can come out at its end."""
    size: int = 0
    """In statements."""
    depth: int = 0
    last_rank: int = 0

    def add(self, later: Run) -> Run:
        self.items += later.items
        self.falls = later.falls
        self.size += later.size
        self.depth = max(self.depth, later.depth)
        self.last_rank = max(self.last_rank, later.last_rank)
        return self

    @property
    def is_blank(self) -> bool:
        return self.falls and self.size == 0

    @property
    def is_bulky(self) -> bool:
        """Whether it is better skipped by a jump, if one is at hand, than put in one more *IF."""
        return self.size > 3 * SHORT or (self.size > SHORT and self.depth > 1)


def around(item: Item, step: Step, inner: list[Run], falls: bool) -> Run:
    """A structure, as a run of its own."""
    size = 2 + sum(run.size for run in inner)
    depth = 1 + max(run.depth for run in inner)
    return Run([item], falls, size, depth, max(step.rank, *(run.last_rank for run in inner)))


@dataclass
class Way:
    condition: Condition
    run: Run
    rank: int


def alternative(test: Step, if_so: Way, if_not: Way) -> Run:
    if test.join:
        return _if_else(test, if_so, if_not)
    first, second = sorted((if_so, if_not), key=lambda way: way.rank)
    if first.run.falls and second.run.falls:
        return _both_go_on(test, first, second)
    if first.run.falls:
        is_aside = second.run.size <= max(SHORT, first.run.size) or first.run.is_blank
        return _guard(test, second, first) if is_aside else _if_else(test, first, second)
    if not second.run.falls and _is_much_shorter(second.run, first.run):
        return _guard(test, second, first)
    return _guard(test, first, second)


def _is_much_shorter(one: Run, other: Run) -> bool:
    return one.size < other.size and (one.size <= SHORT or 4 * one.size < other.size)


def _both_go_on(test: Step, first: Way, second: Way) -> Run:
    if first.run.is_blank:
        first, second = second, first
    if second.run.is_blank:
        # The comments of the empty way speak of what is skipped.
        return second.run.add(_if_else(test, first, Way(second.condition, Run(), 0)))
    # A row of tests that jump past one another's code reads best as a chain.
    continues_chain = _chain_in(first.run) is not None and _chain_in(second.run) is None
    if continues_chain and first.run.last_rank > second.rank:
        first, second = second, first
    return _if_else(test, first, second)


def _guard(test: Step, aside: Way, rest: Way) -> Run:
    """The aside does not fall through, so the rest needs no *ELSE."""
    item = Alternative([Arm(aside.condition, test, aside.run.items)])
    run = around(item, test, [aside.run], falls=True)
    if aside.run.size == 1:
        run.size, run.depth = 1, 0  # It takes one line.
    return run.add(rest.run)


def _if_else(test: Step, first: Way, second: Way) -> Run:
    item = Alternative([Arm(first.condition, test, first.run.items)], second.run.items)
    run = around(item, test, [first.run, second.run], first.run.falls or second.run.falls)
    chain = _chain_in(second.run)
    if chain and (test.join is None or chain.arms[0].test.statement.at.text == "ELSEIF"):
        item.arms += chain.arms
        item.otherwise = chain.otherwise
        run.depth = max(first.run.depth + 1, second.run.depth)
    return run


def _chain_in(run: Run) -> Alternative | None:
    only = run.items[0] if len(run.items) == 1 else None
    return only if isinstance(only, Alternative) and len(only.arms) < _LONGEST_CHAIN else None


def ways_of(test: Step, runs: list[Run], ranks: list[int]) -> tuple[Way, Way]:
    assert test.condition
    return Way(test.condition, runs[0], ranks[0]), Way(Not(test.condition), runs[1], ranks[1])


def selection(step: Step, runs: dict[Step, Run]) -> Run:
    """`runs` has the code of each different way, in the order in which it is to be written."""
    default = step.next[-1]
    rest = Run()
    if step.kind is Kind.SWITCH and (main := _main_way(runs, default)):
        rest, runs = runs[main], runs | {main: Run()}
    else:
        rest.falls = any(run.falls for run in runs.values())
    places: dict[Step, list[int]] = {way: [] for way in runs}
    for place, way in enumerate(step.next[:-1]):
        places[way].append(place)
    cases = [Case(places[way], run.items) for way, run in runs.items() if way is not default]
    otherwise = runs[default].items
    if step.kind is Kind.SWITCH and not otherwise:
        cases = [case for case in cases if case.body]
    run = around(Selection(step, cases, otherwise), step, list(runs.values()), falls=True)
    return run.add(rest)


def _main_way(runs: dict[Step, Run], default: Step) -> Step | None:
    """The way that can be written after the selection, since no other comes out at its end."""
    falling = [way for way, run in runs.items() if run.falls]
    if len(falling) > 1:
        return None
    longest = max(falling or runs, key=lambda way: runs[way].size)
    if 2 * runs[longest].size > sum(run.size for run in runs.values()) + SHORT:
        return longest
    return default if falling in ([], [default]) and code_of(runs[default].items) else None
