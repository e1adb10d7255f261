"""The syntax tree. Checking gives expressions their types, and replaces each `Name`."""

from __future__ import annotations

from dataclasses import field
from typing import TYPE_CHECKING

from cards.trees import node
from course_languages.pascal.types import NOTHING, Type
from course_languages.tokens import Token

if TYPE_CHECKING:
    from course_languages.pascal import symbols


@node
class Expression:
    at: Token
    type: Type = field(default=NOTHING, kw_only=True)
    has_call: bool = field(default=False, kw_only=True)
    """Whether evaluating it may change variables."""


@node
class Constant(Expression):
    """An ordinal of any type is its number."""

    value: int | float | str


@node
class Name(Expression):
    name: str


@node
class Variable(Expression):
    symbol: symbols.Variable | symbols.OpenedField


@node
class FieldOf(Expression):
    record: Expression
    name: str


@node
class Element(Expression):
    """Of an array or a string."""

    array: Expression
    subscripts: list[Expression]


@node
class ListPart(Expression):
    """CAR, CDR, CADR and the rest."""

    function: str
    operand: Expression


@node
class Call(Expression):
    name: str
    arguments: list[Expression]
    callee: symbols.Subprogram = field(init=False, repr=False)


@node
class Unary(Expression):
    """A sign, `not`, `length`, or `()`, which makes a value of a variable."""

    operator: str
    operand: Expression


@node
class Binary(Expression):
    operator: str
    left: Expression
    right: Expression


@node
class Range(Expression):
    """Among the items of a set, or as a subrange or an array's bounds."""

    low: Expression
    high: Expression


@node
class Collection(Expression):
    """A set or a list that is written out; `new(x)` is the list `[x]`."""

    items: list[Expression]


@node
class Statement:
    at: Token


@node
class Compound(Statement):
    statements: list[Statement]


@node
class Damaged(Statement):
    """What was read around a syntax error. It may not be what was meant, so it is not checked."""

    statements: list[Statement]


@node
class Assignment(Statement):
    target: Expression
    value: Expression


@node
class Arm:
    condition: Expression
    body: Statement


@node
class If(Statement):
    """A chain of `else if` is one statement."""

    arms: list[Arm]
    otherwise: Statement | None


@node
class While(Statement):
    condition: Expression
    body: Statement


@node
class For(Statement):
    variable: Expression
    first: Expression
    step: int
    last: Expression
    body: Statement


@node
class With(Statement):
    record: Expression
    body: Statement


@node
class ProcedureCall(Statement):
    call: Call


@node
class Read(Statement):
    items: list[Expression]


@node
class Write(Statement):
    items: list[Expression]


@node
class Declaration:
    """Of variables, fields or parameters of one type."""

    names: list[Token]
    type: Token
    is_by_reference: bool = False


@node
class ArrayType:
    indices: list[Range | Name]
    element: Token


@node
class SetType:
    element: Token


@node
class ListType:
    element: Token


@node
class RecordType:
    fields: list[Declaration]


@node
class EnumerationType:
    names: list[Token]


Structure = ArrayType | SetType | ListType | RecordType | EnumerationType | Range


@node
class ConstantDefinition:
    name: Token
    value: Expression


@node
class TypeDefinition:
    name: Token
    structure: Structure


@node
class Block:
    constants: list[ConstantDefinition]
    types: list[TypeDefinition]
    variables: list[Declaration]
    subprograms: list[Unit]
    body: Compound
    has_gaps: bool = field(default=False, repr=False)
    """Whether a declaration could not be read."""


@node
class Unit:
    """`kind` is program, procedure or function. One that is `forward` has no block."""

    kind: str
    name: Token
    parameters: list[Declaration]
    result: Token | None = None
    block: Block | None = None
    is_outline_lost: bool = field(default=False, repr=False)
    """Of a program: whether syntax errors leave its headings or its scopes in doubt."""
    has_unread_parameters: bool = field(default=False, repr=False)
    """A syntax error in its heading leaves its block and its calls unchecked, but nothing else."""


def start_of(expression: Expression) -> Token:
    while isinstance(expression, Binary | FieldOf | Element):
        match expression:
            case Binary(left=inner) | FieldOf(record=inner) | Element(array=inner):
                expression = inner
    return expression.at


def has_address(expression: Expression) -> bool:
    return isinstance(expression, Variable | FieldOf | Element | ListPart)


def ends_of(item: Expression) -> tuple[Expression, Expression]:
    return (item.low, item.high) if isinstance(item, Range) else (item, item)
