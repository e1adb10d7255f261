"""Showing a warning of one kind a few times, and counting the rest."""

import re
from collections import Counter
from collections.abc import Iterable

from cards.diagnostics import Diagnostic

MOST_OF_A_KIND = 5
MOST_WARNINGS = 50

_PARTICULAR = r"\S*[A-Z0-9]\S*"
_PARTICULARS = re.compile(rf"{_PARTICULAR}(?: {_PARTICULAR})*")
"""The names, types and numbers in a message, whose own words are in lower case."""


def without_repeats(found: Iterable[Diagnostic]) -> tuple[list[Diagnostic], list[str]]:
    """What to show, and lines that count what is left out."""
    shown = []
    first: dict[str, Diagnostic] = {}
    seen: Counter[str] = Counter()
    hidden: Counter[str] = Counter()
    others = 0
    for diagnostic in found:
        if diagnostic.severity == "error":
            shown.append(diagnostic)
            continue
        kind = _PARTICULARS.sub("_", diagnostic.text)
        if seen[kind] < MOST_OF_A_KIND and seen.total() < MOST_WARNINGS:
            shown.append(diagnostic)
            seen[kind] += 1
            first.setdefault(kind, diagnostic)
        elif kind in first:
            hidden[kind] += 1
        else:
            others += 1
    counts = [_left_out(n, f' like "{first[kind].text}"') for kind, n in hidden.items()]
    return shown, [*counts, _left_out(others, "")] if others else counts


def _left_out(count: int, likeness: str) -> str:
    if count == 1:
        return f"(1 more warning{likeness} is not shown)"
    return f"({count:,} more warnings{likeness} are not shown)"
