"""The grammar of SELECT CASE, BLOCK, CONTAINS and INTERFACE, and of the names of constructs."""

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.parse.attributes import double_colon
from fortran_backend.f77.parse.declarations import Rule
from fortran_backend.f77.parse.expressions import ExpressionParser
from fortran_backend.f77.tokens import Token


def with_name(parser: ExpressionParser, statement: tree.Executable) -> tree.Statement:
    """A statement that may end with the name of a construct."""
    statement.construct = parser.accept("name")
    return statement


def select_case(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    return tree.Select(keyword, parser.parenthesised(parser.expression))


def case(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    if parser.token.kind != "(":
        raise parser.expected("DEFAULT, or values in parentheses")
    ranges = parser.parenthesised(lambda: parser.list_of(lambda: _range(parser)))
    return with_name(parser, tree.Case(keyword, ranges))


def _range(parser: ExpressionParser) -> tree.CaseRange:
    at = parser.token
    if parser.accept(":"):
        return tree.CaseRange(at, None, parser.expression())
    low = parser.expression()
    if not parser.accept(":"):
        return tree.CaseRange(at, low, low)
    return tree.CaseRange(at, low, None if parser.token.kind in (",", ")") else parser.expression())


def import_statement(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    if double_colon(parser) or parser.token.kind != "end":
        parser.list_of(parser.name)
    return tree.Import(keyword)


RULES: dict[str, Rule] = {
    "CONTAINS": lambda _, keyword: tree.Contains(keyword),
    "INTERFACE": lambda _, keyword: tree.Interface(keyword, []),
    "ENDINTERFACE": lambda _, keyword: tree.EndInterface(keyword),
    "IMPORT": import_statement,
    "SELECTCASE": select_case,
    "CASE": case,
    "CASEDEFAULT": lambda parser, keyword: with_name(parser, tree.Case(keyword, [])),
    "ENDSELECT": lambda parser, keyword: with_name(parser, tree.EndSelect(keyword)),
    "BLOCK": lambda _, keyword: tree.Block(keyword),
    "ENDBLOCK": lambda parser, keyword: with_name(parser, tree.EndBlock(keyword)),
}
