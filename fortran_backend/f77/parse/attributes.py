"""The grammar of bounds and attributes, in a type statement or in a statement of their own."""

from typing import NamedTuple

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.parse.expressions import ExpressionParser
from fortran_backend.f77.tokens import Token

PLAIN = ("EXTERNAL", "INTRINSIC", "SAVE", "VALUE", "VOLATILE", "TARGET")
"""The attributes that are one word, and are statements too."""
_UNSUPPORTED = {
    "ALLOCATABLE": "allocatable arrays are not supported",
    "POINTER": "pointers are not supported",
    "OPTIONAL": "OPTIONAL arguments are not supported",
    "BIND": "routines in C, and BIND, are not supported",
    **dict.fromkeys(("PUBLIC", "PRIVATE", "PROTECTED"), "modules are not supported"),
}


class Attributes(NamedTuple):
    """What stands between a type and `::`."""

    words: dict[str, Token]
    """Such as `SAVE` and `INTENT(IN)`, with their places."""
    bounds: list[tree.Bounds]


def double_colon(parser: ExpressionParser) -> bool:
    if parser.token.kind == parser.peek().kind == ":":
        parser.advance()
        return bool(parser.advance())
    return bool(parser.accept("::"))


def attribute_list(parser: ExpressionParser) -> Attributes | None:
    """None, with nothing read, if the statement has no `::`."""
    if not _has_double_colon(parser):
        return None
    words: dict[str, Token] = {}
    seen: set[str] = set()
    dimensions = []
    while parser.accept(","):
        word = parser.expect("name", "an attribute")
        if word.text in _UNSUPPORTED:
            raise word.mistake(_UNSUPPORTED[word.text])
        if word.text in seen:
            raise word.mistake(f"{word} is given twice")
        seen.add(word.text)
        if word.text == "DIMENSION":
            dimensions = bounds(parser)
        elif word.text == "INTENT":
            words[intent(parser)] = word
        elif word.text in (*PLAIN, "PARAMETER"):
            words[word.text] = word
        else:
            raise word.mistake(f"{word} is not an attribute")
    if not double_colon(parser):
        raise parser.expected("',' or '::'")
    return Attributes(words, dimensions)


def _has_double_colon(parser: ExpressionParser) -> bool:
    distance = 0
    while (kind := parser.peek(distance).kind) != "end":
        distance += 1
        if kind == "::" or kind == parser.peek(distance).kind == ":":
            return True
    return False


def intent(parser: ExpressionParser) -> str:
    def direction() -> Token:
        if parser.token.kind != "name" or parser.token.text not in ("IN", "OUT", "INOUT"):
            raise parser.expected("IN, OUT or INOUT")
        return parser.advance()

    return f"INTENT({parser.parenthesised(direction)})"


def bounds(parser: ExpressionParser) -> list[tree.Bounds]:
    def dimension() -> tree.Bounds:
        first = None if parser.token.kind == ":" else parser.expression_or_star()
        if first and parser.token.kind != ":":
            return tree.Bounds(None, first)
        colon = parser.advance()
        if parser.token.kind in (",", ")"):
            raise colon.mistake(_shapeless(colon))
        if first is None:
            raise colon.mistake("expected a lower bound before ':'")
        return tree.Bounds(first, parser.expression_or_star())

    return parser.parenthesised(lambda: parser.list_of(dimension))


def _shapeless(colon: Token) -> str:
    """An attribute that comes later in the statement may be the reason for a `(:)`."""
    attributes = colon.statement.text.partition("::")[0].split(",")
    reasons = [_UNSUPPORTED[word] for word in attributes if word in ("ALLOCATABLE", "POINTER")]
    return reasons[0] if reasons else "assumed-shape arrays are not supported"
