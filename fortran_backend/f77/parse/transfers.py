"""The grammar of input and output statements: one function for each."""

from fortran_backend.f77 import statements as tree
from fortran_backend.f77 import types
from fortran_backend.f77.expressions import Constant, Expression, Star
from fortran_backend.f77.parse.declarations import Rule
from fortran_backend.f77.parse.expressions import ExpressionParser
from fortran_backend.f77.specifiers import BUFFER_LENGTH, FLAGS, JUMPS, standard_name
from fortran_backend.f77.tokens import Token

PUNCH_UNIT = 7


def _specifiers(
    parser: ExpressionParser, kind: str, positional: tuple[str, ...]
) -> dict[str, Expression]:
    specifiers: dict[str, Expression] = {}

    def specifier() -> None:
        at = parser.token
        if parser.peek().kind == "=":
            name = standard_name(kind, parser.name().text)
            parser.advance()
        elif len(specifiers) < len(positional):
            name = positional[len(specifiers)]
        elif at.kind == "name" and at.text in FLAGS:
            specifiers[parser.advance().text] = Constant(at, True, type=types.LOGICAL)
            return
        else:
            raise parser.expected("a specifier such as ERR=")
        if name in specifiers:
            raise at.mistake(f"{name}= is given twice")
        specifiers[name] = _specifier_value(parser, name)

    parser.parenthesised(lambda: parser.list_of(specifier))
    return specifiers


def _specifier_value(parser: ExpressionParser, name: str) -> Expression:
    if name in JUMPS or (name == "FMT" and parser.token.kind == "integer"):
        return parser.label()
    return parser.expression_or_star()


def transfer(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    word = keyword.text
    has_list = (
        word == "READ" and parser.token.kind == "(" and parser.after_parentheses().kind != "//"
    )
    if word == "WRITE" or has_list:
        specifiers = _specifiers(parser, word, ("UNIT", "FMT"))
        parser.accept(",")
    else:
        punch = Constant(keyword, PUNCH_UNIT, type=types.INTEGER)
        specifiers = {"UNIT": punch if word == "PUNCH" else Star(keyword)}
        specifiers["FMT"] = _specifier_value(parser, "FMT")
        if parser.token.kind != "end":
            parser.expect(",")
    kind = "READ" if word in ("READ", "ACCEPT") else "WRITE"
    return tree.InputOutput(keyword, kind, specifiers, _items(parser))


def _items(parser: ExpressionParser) -> list[Expression]:
    return [] if parser.token.kind == "end" else parser.list_items(parser.expression)


def buffer_transfer(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    """ENCODE or DECODE (length, format, buffer)."""
    specifiers = _specifiers(parser, keyword.text, (BUFFER_LENGTH, "FMT", "UNIT"))
    if not {BUFFER_LENGTH, "FMT", "UNIT"} <= specifiers.keys():
        raise keyword.mistake(f"{keyword.text} needs a length, a format and a buffer")
    parser.accept(",")
    kind = "READ" if keyword.text == "DECODE" else "WRITE"
    return tree.InputOutput(keyword, kind, specifiers, _items(parser))


def auxiliary(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    kind = keyword.text
    has_list = parser.token.kind == "(" and parser.after_parentheses().kind == "end"
    if not has_list and kind not in ("OPEN", "CLOSE", "INQUIRE"):
        return tree.InputOutput(keyword, kind, {"UNIT": parser.expression()}, [])
    specifiers = _specifiers(parser, kind, ("UNIT",))
    items = _items(parser) if "IOLENGTH" in specifiers else []
    return tree.InputOutput(keyword, kind, specifiers, items)


def namelist(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    groups: list[tree.NamelistGroup] = []
    while not groups or parser.token.kind != "end":
        parser.expect("/", "',' or the name of a group" if groups else "'/'")
        name = parser.name()
        parser.expect("/")
        members = [parser.name()]
        while parser.accept(",") and parser.token.kind != "/":
            members.append(parser.name())
        groups.append(tree.NamelistGroup(name, members))
    return tree.Namelist(keyword, groups)


RULES: dict[str, Rule] = {
    **dict.fromkeys(("READ", "WRITE", "PRINT", "PUNCH", "TYPE", "ACCEPT"), transfer),
    **dict.fromkeys(("ENCODE", "DECODE"), buffer_transfer),
    **dict.fromkeys(("OPEN", "CLOSE", "INQUIRE", "FLUSH"), auxiliary),
    **dict.fromkeys(("REWIND", "BACKSPACE", "ENDFILE"), auxiliary),
    "NAMELIST": namelist,
}
