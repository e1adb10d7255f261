"""Finding relative labels (`..7`), and the absolute labels that fresh ones must avoid."""

import re
from collections.abc import Sequence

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
_RELATIVE = r"\.\.[1-9][0-9]{0,2}"
# What the translation writes, which needs no closer look.
_USUAL_REFERENCE = re.compile(
    rf" *+(?:(?:IF\(.*\) )?GOTO ({_RELATIVE})|DO ({_RELATIVE}) [A-Z]\w* ?=[^(),]*,.*)"
).fullmatch
_TRANSFER = "READ|WRITE|ENCODE|DECODE"
_BEFORE_LABEL = re.compile(
    rf"""GOTO(?:(?:{NAME})?,?\([0-9.,]*)? | DO | ASSIGN | READ | PRINT | PUNCH | TYPE | ACCEPT
    | CALL.*[(,][*&] | [A-Z]+\((?:.*,)?(?:END|ERR|EOR|FMT)= | (?P<control>{_TRANSFER})\(.*,""",
    re.VERBOSE,
)
_BEFORE_ARITHMETIC_IF_LABEL = re.compile(r"(?:[0-9.]+,){0,2}")
_MAY_NAME_LABELS = re.compile(
    rf"""\n(?:GOTO|ASSIGN|IF|PRINT|PUNCH|CALL|OPEN|CLOSE|INQUIRE|REWIND|BACKSPACE|ENDFILE
    |{_TRANSFER}).*""",
    re.VERBOSE,
)
_DO_LABEL = re.compile(rf"[\n;](?:{NAME}:)?DO0*([0-9]{{1,5}})")
# In the statements of later dialects only true labels count, so as not to move fresh ones.
_LATER_LABEL = r"""(?x)
    (?:[\n;](?:TYPE|ACCEPT) | ;(?:GOTO|PRINT|READ|(?:READ|WRITE)\([^,\n]*,) | \nFLUSH\(.*ERR=)
    0*([0-9]{1,5})(?![^,;)\n])"""
CONSTRUCT_NAME = re.compile(rf"{NAME}:(?!:)")
_INTEGER = re.compile(r"[0-9](?<![0-9.]{2})[0-9]{0,4}(?![0-9.])")


Reference = tuple[int, int, int]
"""Two offsets of a statement's field, and the relative label between them."""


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
    if statement.is_plain and (usual := _USUAL_REFERENCE(masked)) and masked.count("..") == 1:
        start, end = usual.span(usual.lastindex or 0)
        return [(start, end, int(masked[start + 2 : end]))]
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
        found.append((start, match.end(), number))
    return found


def possible_absolute_labels(statements: Sequence[Statement]) -> set[int]:
    """Every absolute label that the statements define or name, and perhaps other numbers."""
    text = "\n" + "\n".join([statement.text for statement in statements])
    named = _INTEGER.findall("".join(_MAY_NAME_LABELS.findall(text)))
    defined = [statement.label for statement in statements if statement.label.isdigit()]
    if any(sign in text for sign in (";", "\nTYPE", "\nACCEPT", "\nFLUSH")):
        named += re.findall(_LATER_LABEL, text)  # Few decks need it, so it is compiled only now.
    return {*map(int, defined + named + _DO_LABEL.findall(text))}


def _takes_label(text: str, before: str) -> bool:
    before = before.removeprefix("*")
    if before.endswith(")GOTO") or before == "GOTO":
        return True
    start = before.rfind(";") + 1
    if name := CONSTRUCT_NAME.match(before, start):
        start = name.end()
    text, before = text[start:].partition(";")[0], before[start:]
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
