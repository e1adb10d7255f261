"""How alike two programs' outputs are: the same, different only in last digits, or different."""

import difflib
import re
from decimal import Decimal
from enum import IntEnum
from typing import NamedTuple

_REAL = re.compile(r"([-+]?(?:\d+\.\d*|\.\d+))(?:[EeDd]([-+]?\d{1,4})|([-+]\d{3})(?![.\d]))?")
_NEGATIVE_ZERO = re.compile(r"( *)-(0?\.0+|0\.)(?!\d)")
_ZERO = re.compile(r"( *)\+?(0?\.0+|0\.)(?!\d)")


class Likeness(IntEnum):
    SAME = 0
    LAST_DIGITS = 1
    DIFFERENT = 2


class Finding(NamedTuple):
    likeness: Likeness
    lines: list[str]
    """The lines that show it."""


def compare_outputs(theirs: bytes, ours: bytes) -> Finding:
    if theirs == ours:
        return Finding(Likeness.SAME, [])
    if b"\0" in theirs or b"\0" in ours:
        return _compare_binary(theirs, ours)
    their_lines, our_lines = lines_of(theirs), lines_of(ours)
    if len(their_lines) != len(our_lines):
        return Finding(Likeness.DIFFERENT, _unaligned_changes(their_lines, our_lines))
    shown: dict[Likeness, list[str]] = {each: [] for each in Likeness}
    for their_line, our_line in zip(their_lines, our_lines, strict=True):
        if likeness := _compare_lines(their_line, our_line):
            shown[likeness] += [f"-{their_line}", f"+{our_line}"]
    worst = max((each for each in Likeness if shown[each]), default=Likeness.SAME)
    return Finding(worst, shown[worst])


def lines_of(output: bytes) -> list[str]:
    return output.decode(errors="backslashreplace").split("\n")


def _compare_binary(theirs: bytes, ours: bytes) -> Finding:
    pairs = enumerate(zip(theirs, ours, strict=False))
    first = next((at for at, (a, b) in pairs if a != b), min(len(theirs), len(ours)))
    text = f"-{len(theirs)} bytes, +{len(ours)} bytes; they part at byte {first}"
    return Finding(Likeness.DIFFERENT, [text])


def _unaligned_changes(theirs: list[str], ours: list[str]) -> list[str]:
    changes = list(difflib.unified_diff(theirs, ours, lineterm="", n=0))[2:]
    return [line for line in changes if not line.startswith("@@")]


def _compare_lines(theirs: str, ours: str) -> Likeness:
    if _same_but_for_signs_of_zeros(theirs, ours):
        return Likeness.SAME
    # A digit more or fewer moves the blanks around a number.
    if _REAL.sub(" # ", theirs).split() != _REAL.sub(" # ", ours).split():
        return Likeness.DIFFERENT
    pairs = list(zip(_reals(theirs), _reals(ours), strict=False))
    unequal = [(a, b) for a, b in pairs if a != b]
    # If all the numbers are equal, it is the layout that differs.
    if unequal and all(_are_close(a, b) for a, b in unequal):
        return Likeness.LAST_DIGITS
    return Likeness.DIFFERENT


def _same_but_for_signs_of_zeros(theirs: str, ours: str) -> bool:
    """Where gfortran has `-0.0` or `-.0`, we may have ` 0.0`, `+0.0` or `0.0`."""
    their_at = our_at = 0
    for negative in _NEGATIVE_ZERO.finditer(theirs):
        before = theirs[their_at : negative.start()]
        if not ours.startswith(before, our_at):
            return False
        our_at += len(before)
        their_at = negative.end()
        if ours.startswith(negative[0], our_at):
            our_at += len(negative[0])
            continue
        zero = _ZERO.match(ours, our_at)
        if zero is None or zero[2].lstrip("0") != negative[2].lstrip("0"):
            return False
        # Only a field of no fixed width is narrower without the sign.
        if len(negative[0]) - len(zero[0]) not in (0, 1):
            return False
        our_at = zero.end()
    return theirs[their_at:] == ours[our_at:]


def _reals(line: str) -> list[Decimal]:
    return [Decimal(f"{each[1]}E{each[2] or each[3] or 0}") for each in _REAL.finditer(line)]


def _are_close(a: Decimal, b: Decimal) -> bool:
    """Rounded the other way in the third digit or later, or apart in the last three of many."""
    unit = Decimal(1).scaleb(max(int(a.as_tuple().exponent), int(b.as_tuple().exponent)))
    gap, size = abs(a - b), max(abs(a), abs(b))
    if gap <= unit:
        return gap <= size / 100
    return gap < 1000 * unit and gap <= size / 100_000
