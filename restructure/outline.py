"""A procedure as nested structures: what is written, before it has names or columns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from restructure.conditions import Condition
from restructure.steps import Notes, Step


class Comment(NamedTuple):
    notes: Notes


class Action(NamedTuple):
    step: Step


class Mark(NamedTuple):
    """The place of a step's label."""

    step: Step


class GoTo(NamedTuple):
    step: Step


@dataclass(eq=False)
class Jump:
    """A *SKIP or a *LEAVE. Without a loop, it leaves the block."""

    loop: Loop | None
    repeats: bool = False


@dataclass(eq=False)
class Loop:
    """`step` is its header; or, if it runs `once` and is there only to be left, what follows it."""

    step: Step
    once: bool = False
    body: list[Item] = field(default_factory=list)


class Arm(NamedTuple):
    condition: Condition
    test: Step
    body: list[Item]


@dataclass(eq=False)
class Alternative:
    arms: list[Arm]
    otherwise: list[Item] = field(default_factory=list)


class Case(NamedTuple):
    ways: list[int]
    """Places in the step's `next`."""
    body: list[Item]


@dataclass(eq=False)
class Selection:
    step: Step
    cases: list[Case]
    otherwise: list[Item]


@dataclass(eq=False)
class Part:
    """Items that have a block of their own, to save labels."""

    body: list[Item]


Item = Comment | Action | Mark | GoTo | Jump | Loop | Alternative | Selection | Part


def bodies(item: Item) -> list[list[Item]]:
    match item:
        case Loop() | Part():
            return [item.body]
        case Alternative():
            return [*(arm.body for arm in item.arms), item.otherwise]
        case Selection():
            return [*(case.body for case in item.cases), item.otherwise]
    return []


def within(items: Iterable[Item]) -> Iterator[Item]:
    """The items, and all that they hold, in no order."""
    pending = list(items)
    while pending:
        yield (item := pending.pop())
        for body in bodies(item):
            pending += body


def code_of(items: list[Item]) -> list[Item]:
    return [item for item in items if not isinstance(item, Comment)]
