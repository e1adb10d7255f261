"""Telling FORTRAN statements apart by their shape, since FORTRAN reserves no words."""

import re

from cards.literals import closing_parenthesis, split_list

NAME = r"[A-Z][A-Z0-9_$]*"
MAX_NAME_LENGTH = 63
TYPE_WORD = r"INTEGER|REAL|DOUBLEPRECISION|DOUBLECOMPLEX|COMPLEX|LOGICAL|CHARACTER|BYTE"

_NAME = re.compile(NAME)
_UNIT_END = re.compile(r"END(?:(?:PROGRAM|SUBROUTINE|FUNCTION|BLOCKDATA)[A-Z0-9_$]*)?")


def is_assignment(text: str, start: int = 0) -> bool:
    """Whether squeezed text assigns: `DO10I=1.5` and `IF(K)=2` do, `DO10I=1,5` does not."""
    name = _NAME.match(text, start)
    if name is None or "=" not in text:
        return False
    at = name.end()
    if text.startswith("=", at):
        return not text.startswith("DO", start) or len(split_list(text[at:])) == 1
    while text.startswith("(", at):
        at = closing_parenthesis(text, at) + 1
        if at == 0:
            return False
    return text.startswith("=", at)


def ends_unit(text: str) -> bool:
    return text.startswith("END") and _UNIT_END.fullmatch(text) is not None


def action_start(text: str) -> int:
    """The index of the statement that a logical IF controls; 0 for any other statement."""
    if text.startswith("IF(") and not is_assignment(text):
        return closing_parenthesis(text, 2) + 1
    return 0
