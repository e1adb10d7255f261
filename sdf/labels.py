"""Finding relative labels (`..7`), and the absolute labels that fresh ones must avoid."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cards.diagnostics import Mistake
from cards.literals import closing_parenthesis, squeeze
from cards.shapes import NAME, action_start, is_assignment
from cards.source import Position
from cards.statement import Statement

MAX_RELATIVE_LABEL = 999
MAX_ABSOLUTE_LABEL = 99999

# A dotted operator is matched only to be passed over: its last dot may touch a number's first.
# Blanks mean nothing inside a label either, and wrapping may put some there.
_OPERATOR_OR_LABEL = re.compile(r"\. *[A-Za-z][A-Za-z ]*\.|\. *\.((?: *[0-9])+)")
_TRANSFER = "READ|WRITE|ENCODE|DECODE"
_BEFORE_LABEL = re.compile(
    rf"""GOTO(?:(?:{NAME})?,?\([0-9.,]*)? | DO | ASSIGN | READ | PRINT | PUNCH | TYPE | ACCEPT
    | CALL.*[(,][*&] | [A-Z]+\((?:.*,)?(?:END|ERR|EOR|FMT)= | (?P<control>{_TRANSFER})\(.*,""",
    re.VERBOSE,
)
_BEFORE_ARITHMETIC_IF_LABEL = re.compile(r"(?:[0-9.]+,){0,2}")
_MAY_NAME_LABELS = re.compile(
    rf"GOTO|ASSIGN|IF|PRINT|PUNCH|CALL|OPEN|CLOSE|INQUIRE|REWIND|BACKSPACE|ENDFILE|{_TRANSFER}"
)
_DO_LABEL = re.compile(r"DO0*([0-9]{1,5})")
_INTEGER = re.compile(r"(?<![0-9.])[0-9]{1,5}(?![0-9.])")


class Reference(NamedTuple):
    """A relative label between two offsets of a statement's field."""

    start: int
    end: int
    number: int


def relative(number: int) -> str:
    return f"..{number}"


def defined_relative_label(statement: Statement) -> int | None:
    if not statement.label.startswith(".."):
        return None
    number = int(statement.label[2:])
    if number == 0:
        raise _out_of_range(statement.label_position)
    return number


def references(statement: Statement) -> list[Reference]:
    """The relative labels that a statement's text names."""
    if ".." not in statement.text:
        return []
    masked = statement.masked
    found = []
    for match in _OPERATOR_OR_LABEL.finditer(masked):
        if match[1] is None:
            continue
        start = match.start()
        if not _takes_label(statement.text.removeprefix("*"), squeeze(masked[:start])):
            raise Mistake(statement.position_of_offset(start), "FORTRAN takes no label here")
        number = int(squeeze(match[1]).lstrip("0")[:9] or 0)
        if not 0 < number <= MAX_RELATIVE_LABEL:
            raise _out_of_range(statement.position_of_offset(start))
        found.append(Reference(start, match.end(), number))
    return found


def possible_absolute_labels(statement: Statement) -> Iterator[int]:
    """Every absolute label that a statement defines or names, and perhaps other numbers."""
    if statement.label.isdigit():
        yield int(statement.label)
    if loop := _DO_LABEL.match(statement.text):
        yield int(loop[1])
    elif _MAY_NAME_LABELS.match(statement.text):
        yield from map(int, _INTEGER.findall(statement.text))


def _takes_label(text: str, before: str) -> bool:
    before = before.removeprefix("*")
    if before.endswith(")GOTO") or before == "GOTO":
        return True
    start = action_start(text)
    if len(before) < start or is_assignment(text, start):
        return False
    if text.startswith("IF(", start):
        start += action_start(text[start:])
    if start and _BEFORE_ARITHMETIC_IF_LABEL.fullmatch(before, start):
        return True
    context = _BEFORE_LABEL.fullmatch(before, start)
    if context and context["control"]:
        return closing_parenthesis(text, context.end("control")) > len(before)
    return context is not None


def _out_of_range(at: Position) -> Mistake:
    return Mistake(at, f"relative labels run from ..1 to ..{MAX_RELATIVE_LABEL}")
