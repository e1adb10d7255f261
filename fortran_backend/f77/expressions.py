"""Expression trees. The parser makes `Reference`s; checking replaces each with what it means."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import field, fields, is_dataclass
from enum import Flag
from typing import TYPE_CHECKING

from cards.trees import node
from fortran_backend.f77.signatures import Dummy
from fortran_backend.f77.tokens import Token
from fortran_backend.f77.types import UNTYPED, Type

if TYPE_CHECKING:
    from fortran_backend.f77.symbols import Symbol

Number = int | float | complex
ConstantValue = Number | str | bytes
"""A LOGICAL is a bool, a CHARACTER a byte string, and Hollerith data in any type is bytes."""


class Overrun(Flag):
    """The ways in which a reference may leave its variable, for the storage beside it."""

    NONE = 0
    DOWNWARD = 1
    UPWARD = 2
    EITHER = DOWNWARD | UPWARD


@node
class Expression:
    at: Token
    type: Type = field(default=UNTYPED, kw_only=True)


@node
class Constant(Expression):
    value: ConstantValue


@node
class BitPattern(Constant):
    """A constant such as Z'3F800000': an INTEGER, or the bits of the REAL that it is given to."""

    bits: int
    """All that are written, of which `value` has the low 32."""
    width: int = 32
    """How many of them the type that takes it holds."""


@node
class Literal(Expression):
    """A constant whose type checking decides: one with a kind, or a real number, which is `at`."""

    constant: Constant | None
    kind: Expression | None


@node
class ComplexConstant(Expression):
    real: Expression
    imaginary: Expression


@node
class Substring:
    first: Expression | None
    last: Expression | None


@node
class Reference(Expression):
    """A name, with perhaps a list in parentheses, and perhaps a substring."""

    name: str
    arguments: list[Expression] | None
    substring: Substring | None


@node
class KeywordArgument(Expression):
    """`NAME=value` in a list of arguments; `at` is the name."""

    name: str
    value: Expression


@node
class Triplet(Expression):
    """`first:last:step` as a subscript. A lone `(first:last)` is parsed as a `Substring`."""

    first: Expression | None
    last: Expression | None
    step: Expression | None


@node
class Constructor(Expression):
    """`(/ ... /)` or `[ ... ]`, which may begin with a type, as in `[REAL(8) :: 1, 2]`."""

    items: list[Expression]
    type_name: Reference | None = None


@node
class Unary(Expression):
    """`-`, `+`, `.NOT.`, or `()`, which makes a value of a variable."""

    operator: str
    operand: Expression


@node
class Binary(Expression):
    operator: str
    left: Expression
    right: Expression


@node
class Label(Expression):
    """A statement label where it is used."""

    number: int


@node
class Star(Expression):
    """`*` as a unit, a format, a bound, a length or a dummy argument."""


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
    """A variable, a whole array, an array element, or a substring."""

    symbol: Symbol
    subscripts: list[Expression]
    substring: Substring | None = None
    overrun: Overrun = Overrun.NONE
    """Of this reference, besides its symbol's: a procedure that is passed it may go further."""

    @property
    def is_whole_array(self) -> bool:
        return bool(self.symbol.dimensions) and not self.subscripts


@node
class Conversion(Expression):
    operand: Expression


@node
class ProcedureCall(Expression):
    """Of an external or dummy procedure, or of a statement function."""

    symbol: Symbol
    arguments: list[Expression]


@node
class IntrinsicCall(Expression):
    operation: str
    arguments: list[Expression]


@node
class SystemCall(IntrinsicCall):
    """Of an intrinsic that may change its arguments or other state, or give a new answer."""

    dummies: list[Dummy]
    """One for each argument; an optional one that is not given has neither."""


@node
class ProcedureName(Expression):
    """A procedure as an actual argument."""

    symbol: Symbol


def start_of(expression: Expression) -> Token:
    while isinstance(expression, Binary):
        expression = expression.left
    return expression.at


def references_in(trees: Iterable[object]) -> Iterator[Reference]:
    """Every name that is written in the expressions of some unchecked trees."""
    pending = list(trees)
    while pending:
        part = pending.pop()
        if isinstance(part, Reference):
            yield part
        if isinstance(part, list):
            pending += part
        elif isinstance(part, dict):
            pending += part.values()
        elif is_dataclass(part):
            pending += [getattr(part, each.name) for each in fields(part)]
