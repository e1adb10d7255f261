"""The grammar of the statements that are not executable: one function for each."""

from collections.abc import Callable

from fortran_backend.f77 import statements as tree
from fortran_backend.f77 import types
from fortran_backend.f77.expressions import Expression, Reference, Unary
from fortran_backend.f77.formats import FormatError, compile_format
from fortran_backend.f77.parse import attributes
from fortran_backend.f77.parse.expressions import ExpressionParser
from fortran_backend.f77.parse.type_names import star_length, type_name
from fortran_backend.f77.symbols import ALPHABET
from fortran_backend.f77.tokens import Token

Rule = Callable[[ExpressionParser, Token], tree.Statement]
PREFIXES = ("RECURSIVE", "PURE", "IMPURE", "ELEMENTAL")


def header(parser: ExpressionParser, keyword: Token) -> tree.Header:
    kind = "BLOCK DATA" if keyword.text == "BLOCKDATA" else keyword.text
    name = parser.accept("name") if kind == "BLOCK DATA" else parser.name()
    statement = tree.Header(keyword, kind, name, [])
    if kind == "FUNCTION" and parser.token.kind == "*":
        statement.result = tree.TypeName(keyword, types.UNTYPED, star_length(parser))
    if kind == "PROGRAM" and parser.token.kind == "(":
        # CDC and BESM-6 programs list their files here; the list means nothing to us.
        while parser.token.kind != "end":
            parser.advance()
    elif kind == "FUNCTION" or (kind != "BLOCK DATA" and parser.token.kind == "("):
        parser.expect("(")
        if parser.token.kind != ")":
            statement.dummies = parser.list_of(lambda: parser.accept("*") or parser.name())
        parser.expect(")", "',' or ')'")
    if kind == "FUNCTION" and parser.token.text == "RESULT":
        parser.advance()
        statement.result_name = parser.parenthesised(parser.name)
    return statement


def prefixed(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    word = parser.expect("keyword", "SUBROUTINE or FUNCTION")
    statement = RULES[word.text](parser, word) if word.text in RULES else None
    if not isinstance(statement, tree.Header) or statement.kind not in ("SUBROUTINE", "FUNCTION"):
        raise keyword.mistake(f"only a SUBROUTINE or a FUNCTION can be {keyword}")
    statement.is_recursive |= keyword.text == "RECURSIVE"
    statement.is_elemental |= keyword.text == "ELEMENTAL"
    return statement


def type_statement(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    type_ = type_name(parser, keyword)
    if word := parser.accept("keyword"):
        function = RULES[word.text](parser, word)
        assert isinstance(function, tree.Header)
        type_.length = function.result.length if function.result else type_.length
        function.at, function.result = keyword, type_
        return function
    listed = attributes.attribute_list(parser)
    if type_.length and not listed:
        parser.accept(",")
    statement = tree.Declaration(keyword, type_, [], [])
    while True:
        declarator = _declarator(parser)
        statement.declarators.append(declarator)
        if listed:
            declarator.bounds = declarator.bounds or listed.bounds
        if equals := parser.accept("="):
            if not listed:
                raise equals.mistake("an initial value after '=' needs '::' after the type")
            declarator.value = parser.expression()
        elif parser.token.kind == "/":
            target = Reference(declarator.at, declarator.name, None, None)
            statement.initial.append(tree.DataSet([target], _data_values(parser)))
        if not parser.accept(","):
            break
    names = [declarator.at for declarator in statement.declarators]
    for kind, at in listed.words.items() if listed else ():
        statement.attributes.append(tree.Attribute(at, kind, names, []))
    return statement


def _declarator(parser: ExpressionParser) -> tree.Declarator:
    name = parser.name()
    length = star_length(parser)
    bounds = attributes.bounds(parser) if parser.token.kind == "(" else []
    return tree.Declarator(name, name.text, bounds, length or star_length(parser))


def dimension(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    attributes.double_colon(parser)
    declarators = parser.list_of(lambda: _declarator(parser))
    for declarator in declarators:
        if not declarator.bounds:
            raise declarator.at.mistake(f"expected the bounds of {declarator.name}")
    return tree.Declaration(keyword, None, declarators, [])


def common(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    groups: list[tree.CommonGroup] = []
    while not groups or parser.token.kind != "end":
        name = None
        if not parser.accept("//") and parser.accept("/"):
            name = parser.name()
            parser.expect("/")
        elif groups and parser.peek(-1).kind != "//":
            raise parser.expected("',' or the name of a block")
        members = [_declarator(parser)]
        while parser.accept(",") and parser.token.kind not in ("/", "//"):
            members.append(_declarator(parser))
        groups.append(tree.CommonGroup(name.text if name else "", members))
    return tree.Common(keyword, groups)


def equivalence(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    def group() -> list[Expression]:
        members: list[Expression] = [
            *parser.parenthesised(lambda: parser.list_of(parser.reference))
        ]
        if len(members) < 2:
            raise members[0].at.mistake("an EQUIVALENCE group needs at least two items")
        return members

    return tree.Equivalence(keyword, parser.list_of(group))


def implicit(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    if parser.token.text == "NONE":
        parser.advance()
        return _implicit_none(parser, keyword)

    def letter() -> int:
        if len(parser.token.text) != 1:
            raise parser.expected("a letter")
        return ALPHABET.index(parser.expect("name", "a letter").text)

    def letters() -> str:
        at, first = parser.token, letter()
        last = letter() if parser.accept("-") else first
        if last < first:
            raise at.mistake("a range of letters must be in alphabetical order")
        return ALPHABET[first : last + 1]

    def rule() -> tree.ImplicitRule:
        if parser.token.text not in types.BY_KEYWORD:
            raise parser.expected("a type or NONE")
        word = parser.advance()
        type_ = type_name(parser, word, may_select=parser.after_parentheses().kind == "(")
        ranges = parser.parenthesised(lambda: parser.list_of(letters))
        return tree.ImplicitRule(word, type_, "".join(ranges))

    return tree.Implicit(keyword, parser.list_of(rule))


def _implicit_none(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    def subject() -> str:
        if parser.token.text not in ("TYPE", "EXTERNAL"):
            raise parser.expected("TYPE or EXTERNAL")
        return parser.name().text

    subjects = ["TYPE"]
    if parser.accept("("):
        subjects = subjects if parser.token.kind == ")" else parser.list_of(subject)
        parser.expect(")")
    # NONE (EXTERNAL) only asks for procedures to be declared, and changes no meaning.
    return tree.Implicit(keyword, []) if "TYPE" in subjects else tree.Specification(keyword)


def parameter(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    def definition() -> tree.Assignment:
        name = parser.name()
        parser.expect("=")
        return tree.Assignment(name, Reference(name, name.text, None, None), parser.expression())

    if parser.token.kind == "name":
        return tree.Parameter(keyword, parser.list_of(definition))
    return tree.Parameter(keyword, parser.parenthesised(lambda: parser.list_of(definition)))


def attribute(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    kind = attributes.intent(parser) if keyword.text == "INTENT" else keyword.text
    statement = tree.Attribute(keyword, kind, [], [])

    def item() -> None:
        if keyword.text == "SAVE" and parser.accept("/"):
            statement.blocks.append(parser.name())
            parser.expect("/")
        else:
            statement.names.append(parser.name())

    if attributes.double_colon(parser) or keyword.text != "SAVE" or parser.token.kind != "end":
        parser.list_of(item)
    return statement


def data(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    sets: list[tree.DataSet] = []
    while not sets or parser.token.kind != "end":
        sets.append(tree.DataSet(parser.list_items(parser.reference), _data_values(parser)))
        parser.accept(",")
    return tree.Data(keyword, sets)


def _data_values(parser: ExpressionParser) -> list[tree.DataValue]:
    def constant() -> Expression:
        sign = parser.accept("-") or parser.accept("+")
        return Unary(sign, sign.kind, parser.primary()) if sign else parser.primary()

    def value() -> tree.DataValue:
        first = constant()
        return (
            tree.DataValue(first, constant()) if parser.accept("*") else tree.DataValue(None, first)
        )

    parser.expect("/")
    values = parser.list_of(value)
    parser.expect("/", "',' or '/'")
    return values


def format_statement(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    source = keyword.statement
    constants = (constant.value for constant in source.constants)
    try:
        table, end = compile_format(source.text, keyword.index + len(keyword.text), constants)
        if end < len(source.text):
            raise FormatError(end, "nothing may follow the format's last parenthesis")
    except FormatError as error:
        raise Token("text", "", source, error.index).mistake(error.text) from None
    if not source.label:
        raise keyword.mistake("a FORMAT statement needs a label")
    return tree.Format(keyword, table)


def include(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    return tree.Include(keyword, parser.expect("text", "a file name in quotes").text)


RULES: dict[str, Rule] = {
    **dict.fromkeys(("PROGRAM", "SUBROUTINE", "FUNCTION", "BLOCKDATA", "ENTRY"), header),
    **dict.fromkeys(types.BY_KEYWORD, type_statement),
    **dict.fromkeys((*attributes.PLAIN, "INTENT"), attribute),
    **dict.fromkeys(PREFIXES, prefixed),
    "DIMENSION": dimension,
    "COMMON": common,
    "EQUIVALENCE": equivalence,
    "IMPLICIT": implicit,
    "PARAMETER": parameter,
    "DATA": data,
    "FORMAT": format_statement,
    "INCLUDE": include,
}
