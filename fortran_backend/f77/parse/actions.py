"""The grammar of executable statements: one function for each."""

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.expressions import Expression, Label, Reference
from fortran_backend.f77.parse import constructs, declarations, transfers, where
from fortran_backend.f77.parse.constructs import with_name
from fortran_backend.f77.parse.expressions import ExpressionParser
from fortran_backend.f77.tokens import Token

_OPENERS = (tree.Do, tree.BlockIf, tree.Select, tree.Block)
_NOT_CONDITIONAL = (*_OPENERS, tree.Else, tree.Case, tree.EndConstruct, tree.EndDo, tree.End)


def parse_statement(tokens: list[Token]) -> tree.Statement:
    parser = ExpressionParser(tokens)
    is_named = parser.token.kind == "name" and parser.peek().kind == ":"
    result = _named_construct(parser) if is_named else statement(parser)
    parser.expect("end", "the end of the statement")
    return result


def _named_construct(parser: ExpressionParser) -> tree.Statement:
    name = parser.name()
    parser.expect(":")
    opener = statement(parser)
    if not isinstance(opener, _OPENERS):
        raise name.mistake("only DO, a block IF, SELECT CASE and BLOCK can have a name")
    opener.construct = name
    return opener


def statement(parser: ExpressionParser) -> tree.Statement:
    if keyword := parser.accept("keyword"):
        return RULES[keyword.text](parser, keyword)
    target = parser.reference()
    parser.expect("=")
    return tree.Assignment(target.at, target, parser.expression())


def _variable(parser: ExpressionParser) -> Reference:
    name = parser.name()
    return Reference(name, name.text, None, None)


def _labels(parser: ExpressionParser) -> list[Label]:
    return parser.parenthesised(lambda: parser.list_of(parser.label))


def assign(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    label = parser.label()
    parser.expect("keyword", "TO")
    return tree.Assign(keyword, label, _variable(parser))


def goto(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    if parser.token.kind == "(":
        targets = _labels(parser)
        parser.accept(",")
        return tree.ComputedGoto(keyword, targets, parser.expression())
    if parser.token.kind != "name":
        return tree.Goto(keyword, parser.label())
    variable = _variable(parser)
    has_list = parser.accept(",") or parser.token.kind == "("
    return tree.AssignedGoto(keyword, variable, _labels(parser) if has_list else [])


def if_statement(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    value = parser.parenthesised(parser.expression)
    if parser.accept_keyword("THEN"):
        return tree.BlockIf(keyword, value)
    if parser.token.kind == "integer":
        targets = parser.list_of(parser.label)
        if len(targets) != 3:
            raise targets[0].at.mistake("an arithmetic IF needs three labels")
        return tree.ArithmeticIf(keyword, value, targets)
    if parser.token.kind not in ("keyword", "name"):
        raise parser.expected("a statement, THEN or three labels")
    # The scanner looks for keywords after a statement's first IF only.
    action = statement(parser) if keyword.index == 0 else None
    if not isinstance(action, tree.Executable) or isinstance(action, _NOT_CONDITIONAL):
        at = action.at if action else keyword
        raise at.mistake("a logical IF cannot control this statement")
    return tree.LogicalIf(keyword, value, action)


def else_if(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    condition = parser.parenthesised(parser.expression)
    if not parser.accept_keyword("THEN"):
        raise parser.expected("THEN")
    return with_name(parser, tree.Else(keyword, condition))


def do(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    terminal = parser.label() if parser.token.kind == "integer" else None
    if terminal:
        parser.accept(",")
    if parser.accept_keyword("WHILE"):
        return tree.Do(keyword, terminal, None, parser.parenthesised(parser.expression))
    control = None if parser.token.kind == "end" else parser.loop_control()
    return tree.Do(keyword, terminal, control, None)


def _optional_expression(parser: ExpressionParser) -> Expression | None:
    return None if parser.token.kind == "end" else parser.expression()


def halt(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    kind = "ERROR STOP" if keyword.text == "ERRORSTOP" else keyword.text
    return tree.Halt(keyword, kind, _optional_expression(parser))


def loop_jump(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    return with_name(parser, tree.LoopJump(keyword, keyword.text))


RULES: dict[str, declarations.Rule] = {
    **declarations.RULES,
    **transfers.RULES,
    **constructs.RULES,
    **where.RULES,
    **dict.fromkeys(("STOP", "ERRORSTOP", "PAUSE"), halt),
    **dict.fromkeys(("EXIT", "CYCLE"), loop_jump),
    "ASSIGN": assign,
    "GOTO": goto,
    "IF": if_statement,
    "ELSEIF": else_if,
    "DO": do,
    "ELSE": lambda parser, keyword: with_name(parser, tree.Else(keyword, None)),
    "ENDIF": lambda parser, keyword: with_name(parser, tree.EndIf(keyword)),
    "ENDDO": lambda parser, keyword: with_name(parser, tree.EndDo(keyword)),
    "CONTINUE": lambda _, keyword: tree.Continue(keyword),
    "CALL": lambda parser, keyword: tree.Call(keyword, parser.reference()),
    "RETURN": lambda parser, keyword: tree.Return(keyword, _optional_expression(parser)),
    "END": lambda _, keyword: tree.End(keyword),
}
"""The rule of each statement by its keyword, without blanks. The scanner knows these words."""
