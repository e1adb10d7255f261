"""The opposite of a condition, for DO WHILE, as a person would write it."""

import re

from cards.literals import closing_parenthesis
from cards.shapes import NAME
from sdf.operators import Span
from sdf.structured.scopes import Scope

Parts = list[str | Span]
"""New text, and spans of an operator's own."""

_OPERATOR = re.compile(r"\.[A-Z]+\.|[=/<>]=|[<>]|[()]")
_CONSTANTS = (".TRUE.", ".FALSE.")
_EQUALITY = {".EQ.": ".NE.", ".NE.": ".EQ.", "==": "/=", "/=": "=="}
_ORDER = {".LT.": ".GE.", ".GE.": ".LT.", ".GT.": ".LE.", ".LE.": ".GT."}
_ORDER |= {"<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_INTEGER_PART = re.compile(rf"({NAME})(\()?|[0-9]+|[-+*/()]")


def opposite(text: str, span: Span, scope: Scope) -> Parts:
    """`span` is a condition in its parentheses; the result has none around it."""
    start, end = _unwrapped(text, *span)
    operators = _outer_operators(text, start, end)
    comparisons = [each for each in operators if each[0] in _EQUALITY or each[0] in _ORDER]
    # Only a comparison binds more tightly than .NOT. does.
    if text.startswith(".NOT.", start) and len(operators) == len(comparisons) + 1:
        return [_unwrapped(text, start + len(".NOT."), end)]
    if not operators:
        return [".NOT. ", (start, end)]
    if len(operators) == 1 and comparisons:
        sign, (left_end, right) = operators[0][0], operators[0].span()
        # A NaN is neither less than a number nor at least as great, but it is unequal to it.
        sides = (text[start:left_end], text[right:end])
        if sign in _EQUALITY or all(_is_integer(side, scope) for side in sides):
            return [(start, left_end), f" {(_EQUALITY | _ORDER)[sign]} ", (right, end)]
    return [".NOT. (", (start, end), ")"]


def _unwrapped(text: str, start: int, end: int) -> Span:
    while text.startswith("(", start) and closing_parenthesis(text, start) == end - 1:
        start, end = start + 1, end - 1
    return start, end


def _outer_operators(text: str, start: int, end: int) -> list[re.Match[str]]:
    """The relational and logical operators outside all parentheses."""
    found, depth = [], 0
    for match in _OPERATOR.finditer(text, start, end):
        if match[0] in "()":
            depth += 1 if match[0] == "(" else -1
        elif depth == 0 and match[0] not in _CONSTANTS:
            found.append(match)
    return found


def _is_integer(expression: str, scope: Scope) -> bool:
    at = 0
    while part := _INTEGER_PART.match(expression, at):
        name, has_arguments = part.groups()
        at = part.end()
        if name and not scope.is_integer(name):
            return False
        if has_arguments:
            # MAX and LOG are generic, whatever their first letters, and even if they are declared.
            if not scope.is_array(name):
                return False
            at = closing_parenthesis(expression, at - 1) + 1 or len(expression)
    return at == len(expression)
