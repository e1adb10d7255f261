"""Where to break a statement that is too long for its card."""

import re
from collections.abc import Sequence

from cards.card import FIELD_WIDTH
from cards.statement import Piece

_CONSTANT = "'"
# Each group is a better place than the next. A sign after E or D may belong to an exponent.
_BREAK_AFTER = re.compile(
    r"""(\.OR\.|\)(?=\ \*?[A-Z])) | (\.AND\.) | (,) | (//|(?<![ED(,=])[-+]|\.[A-Z]{2}\.)
    | ((?<![<>/=])=(?!=)|(?<![* ])\*(?!\*)|/(?![/=)]))""",
    re.VERBOSE | re.IGNORECASE,
)
_DEPTH_CHANGE = {"(": 1, ")": -1}


def rows(pieces: Sequence[Piece], indent: int, hanging: int) -> list[str] | None:
    """The text of each card, broken at the outermost operators. None if some part will not fit."""
    text = "".join(piece.text for piece in pieces)
    masked = "".join(_CONSTANT * len(p.text) if p.is_constant else p.text for p in pieces)
    if not text.isascii():
        return None
    found, start, room = [], 0, FIELD_WIDTH - indent
    while len(text) - start > room:
        end = _best_break(masked, start, room)
        if end is None:
            return None
        found.append(text[start:end])
        start, room = end, FIELD_WIDTH - hanging
        while masked[start] == " ":
            start += 1
    return [*found, text[start:]]


def _best_break(masked: str, start: int, room: int) -> int | None:
    choices = []
    depth, counted = 0, start
    for match in _BREAK_AFTER.finditer(masked, start, start + room + 2):
        end = match.end()
        depth += sum(_DEPTH_CHANGE.get(each, 0) for each in masked[counted:end])
        counted = end
        rest = masked[end : end + 8].strip(" ")
        if end <= start + room and rest and not rest.startswith("*THEN"):
            leaves_a_stub = end < start + room // 3
            choices.append((leaves_a_stub, depth, match.lastindex, -end))
    return -min(choices)[-1] if choices else None
