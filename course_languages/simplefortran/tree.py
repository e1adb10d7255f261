"""The syntax tree. Checking gives expressions their types, and replaces each `Reference`."""

from __future__ import annotations

from dataclasses import field
from typing import TYPE_CHECKING

from cards.trees import node
from course_languages.simplefortran.types import UNTYPED, Type
from course_languages.tokens import Token

if TYPE_CHECKING:
    from course_languages.simplefortran.symbols import Subprogram, Symbol


@node
class Expression:
    """One of no subclass stands for what could not be read."""

    at: Token
    type: Type = field(default=UNTYPED, kw_only=True)


@node
class Constant(Expression):
    value: int | float | complex | str


@node
class Reference(Expression):
    """A variable, an element or a call."""

    name: str
    arguments: list[Expression]


@node
class ListPart(Expression):
    """CAR, CDR, CADR and the rest."""

    function: str
    operand: Expression


@node
class Unary(Expression):
    """A sign, `.not.`, `length`, `new`, or `()`, which makes a value of a variable."""

    operator: str
    operand: Expression


@node
class Binary(Expression):
    """`:` makes a complex number."""

    operator: str
    left: Expression
    right: Expression
    right_has_call: bool = field(default=False, repr=False)


@node
class ListOf(Expression):
    items: list[Expression]


@node
class ImpliedDo(Expression):
    items: list[Expression]
    control: LoopControl


@node
class LoopControl:
    variable: Expression
    first: Expression
    last: Expression
    step: Expression | None


@node
class Variable(Expression):
    """With subscripts: an element of an array, a part of a complex, or a character of a string."""

    symbol: Symbol
    subscripts: list[Expression]


@node
class Conversion(Expression):
    operand: Expression


@node
class Invocation(Expression):
    callee: Subprogram
    arguments: list[Expression]


@node
class Declarator:
    at: Token
    name: str
    type: Type
    dimensions: list[Token]


@node
class Common:
    at: Token
    name: str
    members: list[Token]


@node
class DataValue:
    at: Token
    repeat: int | None
    """None for a `*` alone, which fills what the other values leave."""
    sign: Token | None
    constant: Constant


@node
class Data:
    at: Token
    name: str
    values: list[DataValue]


@node
class Statement:
    at: Token
    label: Token | None = field(default=None, kw_only=True)


@node
class Body:
    declarations: list[Declarator | Common | Data]
    statements: list[Statement]


@node
class Assignment(Statement):
    target: Expression
    value: Expression


@node
class Goto(Statement):
    """With a selector, a computed GOTO."""

    selector: Expression | None
    labels: list[Token]
    targets: list[Statement] = field(default_factory=list, repr=False)


@node
class ArithmeticIf(Goto):
    pass


@node
class If(Statement):
    """A logical IF is one whose body is a single statement with no label."""

    condition: Expression
    then: Body
    otherwise: Body | None


@node
class Do(Statement):
    control: LoopControl
    body: Body


@node
class Call(Statement):
    call: Expression


@node
class Read(Statement):
    items: list[Expression]


@node
class Write(Statement):
    items: list[Expression]


@node
class Continue(Statement):
    pass


@node
class Return(Statement):
    pass


@node
class Stop(Statement):
    pass


@node
class Unit:
    """The main unit has no name."""

    at: Token
    name: str | None
    result: Type | None
    parameters: list[Declarator]
    body: Body
    is_unread: bool = False
    """An error has left its header incomplete."""
