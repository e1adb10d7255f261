"""The syntax tree. Checking fills in the types, and what each name stands for."""

from __future__ import annotations

from dataclasses import field
from typing import TYPE_CHECKING, Any

from cards.trees import node
from course_languages.dana.types import UNTYPED, Type
from course_languages.tokens import Token

if TYPE_CHECKING:
    from course_languages.dana.symbols import Routine, Variable


def _found_by_checking() -> Any:
    return field(default=None, repr=False)


@node
class Expression:
    """Or a condition: only checking can tell which a parenthesis holds."""

    at: Token
    type: Type = field(default=UNTYPED, kw_only=True)


@node
class Constant(Expression):
    value: int


@node
class LValue(Expression):
    pass


@node
class String(LValue):
    value: str


@node
class Name(LValue):
    name: str
    variable: Variable = _found_by_checking()


@node
class Element(LValue):
    array: LValue
    index: Expression


@node
class Call(Expression):
    name: str
    arguments: list[Expression]
    callee: Routine = _found_by_checking()


@node
class Parenthesised(Expression):
    inner: Expression


@node
class Unary(Expression):
    operator: str
    operand: Expression


@node
class Binary(Expression):
    operator: str
    left: Expression
    right: Expression


@node
class Statement:
    at: Token


@node
class Skip(Statement):
    pass


@node
class Assignment(Statement):
    target: LValue
    value: Expression


@node
class ProcedureCall(Statement):
    call: Call


@node
class Exit(Statement):
    pass


@node
class Return(Statement):
    value: Expression


@node
class Arm:
    """That of `else` has no condition."""

    condition: Expression | None
    body: list[Statement]


@node
class If(Statement):
    arms: list[Arm]


@node
class Loop(Statement):
    name: str | None
    body: list[Statement]


@node
class Jump(Statement):
    name: Token | None
    loop: Loop = _found_by_checking()


@node
class Break(Jump):
    pass


@node
class Continue(Jump):
    pass


@node
class Declarator:
    """A variable or a parameter."""

    at: Token
    name: str
    type: Type
    is_ref: bool = False


@node
class Header:
    """Alone, a `decl`."""

    at: Token
    name: str
    result: Type | None
    parameters: list[Declarator]
    is_unread: bool = False
    """An error has left its result and parameters unknown."""


@node
class Definition:
    header: Header
    locals: list[Local]
    body: list[Statement]


Local = Declarator | Header | Definition
