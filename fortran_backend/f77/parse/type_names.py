"""The grammar of types: `REAL`, `REAL*8`, `REAL(KIND=8)`, `CHARACTER(LEN=*)`."""

from fortran_backend.f77 import statements as tree
from fortran_backend.f77 import types
from fortran_backend.f77.expressions import Expression
from fortran_backend.f77.parse.expressions import ExpressionParser
from fortran_backend.f77.tokens import Token

_SELECTORS = {
    "CHARACTER": ("LEN", "KIND"),
    **dict.fromkeys(("INTEGER", "REAL", "COMPLEX", "LOGICAL"), ("KIND",)),
}


def type_name(parser: ExpressionParser, word: Token, may_select: bool = True) -> tree.TypeName:
    """What follows the type's word. Unless it `may_select`, parentheses are not the type's."""
    name = tree.TypeName(word, types.BY_KEYWORD[word.text], star_length(parser))
    if may_select and not name.length and parser.token.kind == "(" and word.text in _SELECTORS:
        selectors = _selectors(parser, _SELECTORS[word.text])
        name.length, name.kind = selectors.get("LEN"), selectors.get("KIND")
    return name


def star_length(parser: ExpressionParser) -> Expression | None:
    if not parser.accept("*"):
        return None
    if parser.token.kind == "integer":
        return parser.primary()
    if parser.token.kind != "(":
        raise parser.expected("a length, or one in parentheses")
    return parser.parenthesised(lambda: _length(parser))


def _length(parser: ExpressionParser) -> Expression:
    if parser.token.kind == ":":
        raise parser.token.mistake("allocatable strings, of length (:), are not supported")
    return parser.expression_or_star()


def _selectors(parser: ExpressionParser, names: tuple[str, ...]) -> dict[str, Expression]:
    given: dict[str, Expression] = {}

    def selector() -> None:
        at = parser.token
        if parser.peek().kind == "=":
            if at.text not in names:
                raise parser.expected(" or ".join(f"{each}=" for each in names))
            name = parser.name().text
            parser.advance()
        else:
            name = names[min(len(given), len(names) - 1)]
        if name in given:
            raise at.mistake(f"{name}= is given twice")
        given[name] = _length(parser) if name == "LEN" else parser.expression()

    parser.parenthesised(lambda: parser.list_of(selector))
    return given
