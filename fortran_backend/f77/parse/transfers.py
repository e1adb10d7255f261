"""The grammar of input and output statements: one function for each."""

from fortran_backend.f77 import statements as tree
from fortran_backend.f77 import types
from fortran_backend.f77.expressions import Constant, Expression, Star
from fortran_backend.f77.parse.declarations import Rule
from fortran_backend.f77.parse.expressions import ExpressionParser
from fortran_backend.f77.tokens import Token

PUNCH_UNIT = 7


def _specifiers(parser: ExpressionParser, positional: tuple[str, ...]) -> dict[str, Expression]:
    specifiers: dict[str, Expression] = {}

    def specifier() -> None:
        at = parser.token
        if parser.peek().kind == "=":
            name = parser.name().text
            parser.advance()
        elif len(specifiers) < len(positional):
            name = positional[len(specifiers)]
        else:
            raise parser.expected("a specifier such as ERR=")
        if name in specifiers:
            raise at.mistake(f"{name}= is given twice")
        specifiers[name] = _specifier_value(parser, name)

    parser.parenthesised(lambda: parser.list_of(specifier))
    return specifiers


def _specifier_value(parser: ExpressionParser, name: str) -> Expression:
    if name in ("ERR", "END") or (name == "FMT" and parser.token.kind == "integer"):
        return parser.label()
    return parser.expression_or_star()


def transfer(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    word = keyword.text
    has_list = (
        word == "READ" and parser.token.kind == "(" and parser.after_parentheses().kind != "//"
    )
    if word == "WRITE" or has_list:
        specifiers = _specifiers(parser, ("UNIT", "FMT"))
        parser.accept(",")
    else:
        punch = Constant(keyword, PUNCH_UNIT, type=types.INTEGER)
        specifiers = {"UNIT": punch if word == "PUNCH" else Star(keyword)}
        specifiers["FMT"] = _specifier_value(parser, "FMT")
        if parser.token.kind != "end":
            parser.expect(",")
    items = [] if parser.token.kind == "end" else parser.list_items(parser.expression)
    return tree.InputOutput(keyword, "READ" if word == "READ" else "WRITE", specifiers, items)


def auxiliary(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    has_list = parser.token.kind == "(" and parser.after_parentheses().kind == "end"
    if has_list or keyword.text in ("OPEN", "CLOSE", "INQUIRE"):
        return tree.InputOutput(keyword, keyword.text, _specifiers(parser, ("UNIT",)), [])
    return tree.InputOutput(keyword, keyword.text, {"UNIT": parser.expression()}, [])


RULES: dict[str, Rule] = {
    **dict.fromkeys(("READ", "WRITE", "PRINT", "PUNCH"), transfer),
    **dict.fromkeys(("OPEN", "CLOSE", "INQUIRE", "REWIND", "BACKSPACE", "ENDFILE"), auxiliary),
}
