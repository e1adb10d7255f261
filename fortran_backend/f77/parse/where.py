"""The grammar of WHERE. Only assignments can be inside one, so a construct is one statement."""

from cards.diagnostics import Diagnostics
from cards.limits import MAX_NESTING, too_deep
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.parse.declarations import Rule
from fortran_backend.f77.parse.expressions import ExpressionParser
from fortran_backend.f77.tokens import Token


def where(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    arm = tree.WhereArm(keyword, parser.parenthesised(parser.expression), [])
    if parser.token.kind == "end":
        return arm
    target = parser.reference()
    parser.expect("=")
    arm.body.append(tree.Assignment(target.at, target, parser.expression()))
    return tree.Where(keyword, [arm])


def else_where(parser: ExpressionParser, keyword: Token) -> tree.Statement:
    mask = parser.parenthesised(parser.expression) if parser.token.kind == "(" else None
    return tree.WhereArm(keyword, mask, [])


RULES: dict[str, Rule] = {
    "WHERE": where,
    "ELSEWHERE": else_where,
    "ENDWHERE": lambda _, keyword: tree.EndWhere(keyword),
}


def with_where_gathered(
    statements: list[tree.Statement], diagnostics: Diagnostics
) -> list[tree.Statement]:
    """A unit's statements, with those from each WHERE to its END WHERE made into one."""
    gathered: list[tree.Statement] = []
    unended: list[tree.Where] = []
    for statement in statements:
        at = statement.at
        if isinstance(statement, tree.WhereArm) and at.text == "WHERE":
            construct = tree.Where(at, [statement], label=statement.label)
            (unended[-1].arms[-1].body if unended else gathered).append(construct)
            unended.append(construct)
            if len(unended) > MAX_NESTING:
                diagnostics.stop(too_deep(at.position))
        elif not unended and isinstance(statement, tree.WhereArm | tree.EndWhere):
            word = "ELSEWHERE" if isinstance(statement, tree.WhereArm) else "END WHERE"
            diagnostics.error(at.position, f"this {word} has no WHERE")
        elif isinstance(statement, tree.EndWhere):
            unended.pop()
        elif isinstance(statement, tree.WhereArm):
            if unended[-1].arms[-1].mask is None:
                diagnostics.error(at.position, "only the last ELSEWHERE can be without a mask")
            unended[-1].arms.append(statement)
        elif unended and isinstance(statement, tree.Assignment | tree.Where):
            unended[-1].arms[-1].body.append(statement)
        else:
            if unended and isinstance(statement, tree.End):
                diagnostics.error(unended[-1].at.position, "this WHERE has no END WHERE")
            elif unended and isinstance(statement, tree.Executable):
                diagnostics.error(at.position, "only assignments can be inside a WHERE")
            gathered.append(statement)
    return gathered
