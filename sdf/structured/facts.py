"""What one FORTRAN statement means for the constructs around it."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from cards.groups import emptied_groups
from cards.literals import split_list
from cards.shapes import NAME, TYPE_WORD
from cards.words import Words

Role = Literal["opens", "divides", "closes", ""]

TYPES = frozenset(TYPE_WORD.split("|"))
_NOT_IN_A_CONSTRUCT = TYPES | {
    *("PROGRAM", "SUBROUTINE", "FUNCTION", "BLOCKDATA", "ENTRY", "INCLUDE", "INTERFACE", "IMPORT"),
    *("IMPLICIT", "PARAMETER", "DIMENSION", "COMMON", "EQUIVALENCE", "EXTERNAL", "INTRINSIC"),
    *("SAVE", "NAMELIST", "INTENT", "OPTIONAL", "VALUE", "VOLATILE"),
}
_WITH_SPECIFIERS = frozenset(
    ("READ", "WRITE", "OPEN", "CLOSE", "INQUIRE", "REWIND", "BACKSPACE", "ENDFILE", "FLUSH")
) | {"ENCODE", "DECODE", "?"}
_SPECIFIED_JUMP = re.compile(r"[(,](?:END|ERR|EOR)=([0-9]+)(?=[,)])")
_ALTERNATE_RETURN = re.compile(r"[(,][*&]([0-9]+)(?=[,)])")
_NUMBER = re.compile(r"[0-9]+")
_LATER_OPENER = re.compile(
    rf"(?:{NAME}:)?(?:(?:SELECTTYPE|SELECTRANK|ASSOCIATE|WHERE|FORALL)\( *\)|CRITICAL)$"
)
_LATER_DIVIDER = re.compile(r"(?:TYPE|CLASS)IS\(|CLASSDEFAULT|RANK(?:\(|DEFAULT)")
_LATER_CLOSER = re.compile("END(?:WHERE|FORALL|ASSOCIATE|CRITICAL)")


class Facts(NamedTuple):
    words: Words
    role: Role
    terminal: int
    """The label that ends a DO's range, or 0."""
    targets: tuple[int, ...]
    """The labels that it names as places to go."""
    assigned: int
    """The label of an ASSIGN, or 0."""

    @property
    def is_assigned_jump(self) -> bool:
        words = self.words
        return words.action == "GOTO" and words.text[words.operands :][:1].isalpha()

    @property
    def is_bare_loop_jump(self) -> bool:
        words = self.words
        return words.action in ("EXIT", "CYCLE") and words.operands == len(words.text)

    @property
    def stands_outside_constructs(self) -> bool:
        """An INCLUDE is among these, since it may hold anything."""
        return self.words.keyword in _NOT_IN_A_CONSTRUCT


@lru_cache(maxsize=4096)
def facts_of(text: str, starts_unit: bool) -> Facts:
    """`text` is squeezed, has absolute labels, and holds no `;`."""
    words = Words(text, starts_unit)
    number = _NUMBER.match(text, words.operands)
    first_label = _label(number[0]) if number else 0
    return Facts(
        words,
        _role(words),
        first_label if words.keyword == "DO" else 0,
        tuple(map(_label, _targets(words))),
        first_label if words.action == "ASSIGN" else 0,
    )


def _label(digits: str) -> int:
    return int(digits.lstrip("0")[:9] or 0)


def _role(words: Words) -> Role:
    keyword, text = words.keyword, words.text
    if keyword in ("ELSE", "ELSEIF", "ELSEWHERE", "CASE", "CASEDEFAULT"):
        return "divides"
    if keyword in ("DO", "SELECTCASE", "BLOCK") or words.action == "THEN":
        return "opens"
    if keyword in ("ENDIF", "ENDDO", "ENDSELECT", "ENDBLOCK"):
        return "closes"
    if keyword != "?":
        return ""
    if _LATER_OPENER.match(emptied_groups(text)):
        return "opens"
    if _LATER_DIVIDER.match(text):
        return "divides"
    return "closes" if _LATER_CLOSER.match(text) else ""


def _targets(words: Words) -> list[str]:
    operands = words.text[words.operands :]
    if words.action == "IF":
        return _NUMBER.findall(operands)
    if words.action == "GOTO":
        labels = operands.partition("(")[2].partition(")")[0] if "(" in operands else operands
        return [label for label in split_list(labels) if label.isdigit()]
    if words.action == "CALL":
        return _ALTERNATE_RETURN.findall(operands)
    return _SPECIFIED_JUMP.findall(operands) if words.action in _WITH_SPECIFIERS else []
