"""The opposite of a condition, for DO WHILE, as a person would write it."""

import re

from cards.comparisons import OPPOSITES, turns_despite_nan
from cards.groups import emptied_groups
from cards.literals import closing_parenthesis
from cards.shapes import NAME
from sdf.operators import Span
from sdf.structured.scopes import Scope

Parts = list[str | Span]
"""New text, and spans of an operator's own."""

_OPERATOR = re.compile(r"\.[A-Z]+\.|[=/<>]=|[<>]")
_CONSTANTS = (".TRUE.", ".FALSE.")
_INTEGER_SHAPE = re.compile(rf"(?:[-+*/]*+(?:{NAME}(?:\( *\))?|[0-9]++)(?![^-+*/]))++")
_REFERENCE = re.compile(rf"({NAME})(\(?)")


def opposite(text: str, span: Span, scope: Scope) -> Parts:
    """`span` is a condition in its parentheses; the result has none around it."""
    start, end = _unwrapped(text, *span)
    outer = " " * start + emptied_groups(text[start:end])
    operators = [each for each in _OPERATOR.finditer(outer) if each[0] not in _CONSTANTS]
    comparisons = [each for each in operators if each[0] in OPPOSITES]
    # Only a comparison binds more tightly than .NOT. does.
    if text.startswith(".NOT.", start) and len(operators) == len(comparisons) + 1:
        return [_unwrapped(text, start + len(".NOT."), end)]
    if not operators:
        return [".NOT. ", (start, end)]
    if len(operators) == 1 and comparisons:
        sign, (left_end, right) = operators[0][0], operators[0].span()
        sides = (outer[start:left_end], outer[right:])
        if turns_despite_nan(sign) or all(_is_integer(side, scope) for side in sides):
            return [(start, left_end), f" {OPPOSITES[sign]} ", (right, end)]
    return [".NOT. (", (start, end), ")"]


def _unwrapped(text: str, start: int, end: int) -> Span:
    while text.startswith("(", start) and closing_parenthesis(text, start) == end - 1:
        start, end = start + 1, end - 1
    return start, end


def _is_integer(outer: str, scope: Scope) -> bool:
    """Of an expression whose parentheses have been emptied."""
    if not _INTEGER_SHAPE.fullmatch(outer):
        return False
    # MAX and LOG are generic, whatever their first letters, and even if they are declared.
    return all(
        scope.is_integer(name) and (scope.is_array(name) or not has_arguments)
        for name, has_arguments in _REFERENCE.findall(outer)
    )
