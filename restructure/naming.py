"""Names and labels for the output. They recall the old labels, so that the two can be compared."""

import re
from collections.abc import Iterable
from itertools import count

from sdf.labels import MAX_ABSOLUTE_LABEL
from sdf.operators import MAX_BLOCK_NAME_LENGTH


class Namer:
    """Gives no name twice."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)
        self._next_number: dict[str, int] = {}

    def reserve(self, names: Iterable[str]) -> None:
        self._taken.update(names)

    def name(self, wanted: str) -> str:
        name = wanted
        while name in self._taken:
            name = f"{wanted}_{self._number(wanted)}"
        self._taken.add(name)
        return name

    def block_name(self, stem: str, label: int = 0) -> str:
        """A letter, and up to five letters or digits."""
        stem = re.sub("[^A-Z0-9]", "", stem)
        name = _shortened(stem, str(label or ""))
        key = name
        while name in self._taken:
            name = _shortened(key, str(self._number(key[:3])))
        self._taken.add(name)
        return name

    def _number(self, key: str) -> int:
        self._next_number[key] = self._next_number.get(key, 1) + 1
        return self._next_number[key]


def _shortened(stem: str, ending: str) -> str:
    return stem[: MAX_BLOCK_NAME_LENGTH - len(ending)] + ending


class Labels:
    """Absolute labels that a procedure does not have."""

    def __init__(self, taken: Iterable[int]) -> None:
        used = set(taken)
        self._free = (n for n in count(MAX_ABSOLUTE_LABEL, -1) if n not in used)

    def fresh(self) -> int:
        return next(self._free)
