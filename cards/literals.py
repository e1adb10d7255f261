"""Finding the character constants, Hollerith constants and `!` comments of a statement.

Blanks and letter case mean nothing outside them, so every later scan works on the *masked* text,
where a constant is one apostrophe followed by blanks and a comment is blanks.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

CONSTANT_MARK = "'"

# A quote, a `!`, or a whole number and H. One leading class makes the search several times faster.
_OPENING = re.compile(r"""['"!0-9](?:(?<![0-9])|(?<![0-9]{2})[0-9 \t\f\v]*+[Hh])""")
_QUOTED = {quote: re.compile(f"{quote}(?:[^{quote}]|{quote}{quote})*+{quote}") for quote in "'\""}
_BLANK_OUT = str.maketrans("\t\f\v", "   ")
_UPPER_ASCII = {code: code - 32 for code in range(ord("a"), ord("z") + 1)}
_FORMAT_HEAD = re.compile(r"\*?FORMAT\(")
_TYPE_HEAD = re.compile(r"(?:RECURSIVE)?(?:INTEGER|REAL|COMPLEX|LOGICAL|CHARACTER)\*")
_TRANSFER_HEADS = ("*PRINT*FORMAT", "*PUNCH*FORMAT")
_BEFORE_HOLLERITH = re.compile(r"(?:[-+*/(),=<>]|[A-Z]\.)\Z")
_CONTEXT_LENGTH = 24


class Constant(NamedTuple):
    start: int
    end: int
    value: str
    is_hollerith: bool
    is_closed: bool


class Scan(NamedTuple):
    masked: str
    constants: Sequence[Constant] = ()
    comments: Sequence[tuple[int, int]] = ()


def squeeze(masked: str) -> str:
    """Masked text without blanks, in upper case."""
    text = masked.replace(" ", "")
    return text.upper() if text.isascii() else text.translate(_UPPER_ASCII)


def scan(field: str, card_ends: Sequence[int]) -> Scan:
    """Scan a statement's joined fields; `card_ends` says where each card's part stops."""
    opening = _OPENING.search(field)
    if opening is None:
        return Scan(field if field.isprintable() else field.translate(_BLANK_OUT))
    parts: list[str] = []
    constants: list[Constant] = []
    comments: list[tuple[int, int]] = []
    done = 0
    head = tail = ""  # The two ends of the squeezed text so far.
    while opening:
        start, end = opening.span()
        code = field[done:start].translate(_BLANK_OUT)
        head, tail = _extend(head, tail, code)
        if opening[0] == "!":
            end = card_ends[bisect_right(card_ends, start)]
            comments.append((start, end))
            mask = ""
        elif opening[0] in _QUOTED or _takes_hollerith(head, tail):
            constants.append(_constant(field, opening))
            end = min(constants[-1].end, len(field))
            mask = CONSTANT_MARK
        else:
            mask = opening[0].translate(_BLANK_OUT)
        parts += code, mask.ljust(end - start)
        head, tail = _extend(head, tail, mask)
        done = end
        opening = _OPENING.search(field, done)
    parts.append(field[done:].translate(_BLANK_OUT))
    return Scan("".join(parts), constants, comments)


def _extend(head: str, tail: str, masked: str) -> tuple[str, str]:
    _, semicolon, text = squeeze(masked).rpartition(";")
    if semicolon:
        head = tail = ""
    return (head + text)[:_CONTEXT_LENGTH], (tail + text)[-2:]


def _takes_hollerith(head: str, tail: str) -> bool:
    """Whether digits and H here are a constant, unlike those of `REAL*8 H` or `DO 10 H=`."""
    if _FORMAT_HEAD.match(head) and tail[-1] in "X:$" + CONSTANT_MARK:
        return True
    if head in _TRANSFER_HEADS:
        return True
    return bool(_BEFORE_HOLLERITH.search(tail)) and not _TYPE_HEAD.fullmatch(head)


def _constant(field: str, opening: re.Match[str]) -> Constant:
    start, first = opening.span()
    quote = opening[0]
    if quote not in _QUOTED:
        end = first + int("".join(quote[:-1].split())[:9])
        return Constant(start, min(end, len(field)), field[first:end], True, end <= len(field))
    if quoted := _QUOTED[quote].match(field, start):
        return Constant(start, quoted.end(), quoted[0][1:-1].replace(quote * 2, quote), False, True)
    return Constant(start, len(field), field[first:], False, False)


def closing_parenthesis(text: str, opening: int) -> int:
    """The index of the parenthesis that closes the one at `opening` in masked text, or -1."""
    depth = 0
    at = opening
    while (close := text.find(")", at)) >= 0:
        depth += text.count("(", at, close) - 1
        if depth == 0:
            return close
        at = close + 1
    return -1


def split_list(text: str) -> list[str]:
    """Split masked text at the commas outside parentheses and brackets."""
    items: list[str] = []
    depth = 0
    for part in text.split(","):
        if depth > 0:
            items[-1] += "," + part
        else:
            items.append(part)
        depth += part.count("(") - part.count(")") + part.count("[") - part.count("]")
    return items
