"""Comments that are code to a compiler with OpenMP or OpenACC: `C$OMP BARRIER`, `C$    N = 4`."""

import re
from collections.abc import Iterable, Iterator

from cards.card import FIELD_START

_SENTINEL = re.compile(r"[C*!]\$(?:OMP|ACC|[ 0-9]{3}(?=.*\S))", re.IGNORECASE).match


def has_sentinel(comment: str) -> bool:
    return _SENTINEL(comment) is not None


def with_free_continuation(lines: Iterable[str]) -> Iterator[str]:
    """Free-form lines, among which these comments still mark their continuation in column 6."""
    held: list[str] = []
    """A line with a sentinel, and the ordinary comments after it."""
    for line in lines:
        if not has_sentinel(line):
            if held and line.lstrip(" ")[:1] in ("", "!"):
                held.append(line)
                continue
            yield from (*held, line)
            held = []
            continue
        mark = FIELD_START - 1
        if held and line[mark:FIELD_START] not in ("", " ", "0", "\t"):
            held[0] = _going_on(held[0])
            line = f"{line[:mark]}&{line[FIELD_START:]}"
        yield from held
        held = [line]
    yield from held


def _going_on(line: str) -> str:
    code = line.rstrip(" ")
    remark = re.search(r" *![^'\"]*$", code[1:])
    end = remark.start() + 1 if remark else len(code)
    return f"{code[:end]} &{code[end:]}"
