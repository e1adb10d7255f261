"""How a long stage tells of its progress, without knowing who listens."""

from collections.abc import Callable, Collection, Iterator
from typing import TypeVar

Progress = Callable[[str, float], None]
"""Is given the stage's name, and the share of it that is done."""

_Item = TypeVar("_Item")


def unheard(stage: str, share: float) -> None:
    """For when nobody does."""


def reported(items: Collection[_Item], stage: str, progress: Progress) -> Iterator[_Item]:
    for number, item in enumerate(items):
        progress(stage, number / len(items))
        yield item


def part_of(progress: Progress, number: int, parts: int) -> Progress:
    """For one of several equal parts of a stage, which are numbered from 0."""
    return lambda stage, share: progress(stage, (number + share) / parts)
