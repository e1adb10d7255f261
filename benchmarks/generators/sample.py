"""What the generators share."""

import random
from collections.abc import Iterable
from typing import NamedTuple

INPUT = "0\n"
"""A program reads this zero, and adds it to the values that the optimiser must not foresee."""
SIZE = 6
"""The elements of an array, and the most turns of a loop."""
_WILD = (100_000_000, -30_000_000)
"""Subscripts that lead to no memory at all, so that a load made too early faults."""
_CARD_WIDTH = 66


class Sample(NamedTuple):
    text: str
    check: bool = False
    """Whether it is compiled with `--check`. Without, it may be undefined."""


class Dice(random.Random):
    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def pick(self, *choices: str) -> str:
        return self.choice(choices)

    def hazard(self) -> int:
        """A value that is often unfit to be a divisor or a subscript."""
        return self.choice((0, 0, 0, 1, 2, 3, 5, SIZE + 1, *_WILD))


def fixed_form(lines: Iterable[str]) -> str:
    """FORTRAN statements as cards. A label is written as in `10:CONTINUE`."""
    cards = []
    for line in lines:
        label, _, text = line.partition(":") if line[0].isdigit() else ("", "", line)
        parts = [text[at : at + _CARD_WIDTH] for at in range(0, len(text), _CARD_WIDTH)]
        cards.append(f"{label:>5} " + "\n     +".join(parts) + "\n")
    return "".join(cards)
