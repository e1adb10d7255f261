"""Statement trees. A unit is a flat list of them, as its cards are."""

from __future__ import annotations

from dataclasses import field

from cards.trees import node
from fortran_backend.f77.expressions import Expression, Label, LoopControl
from fortran_backend.f77.tokens import Token
from fortran_backend.f77.types import Type


@node
class Statement:
    at: Token
    label: int = field(default=0, kw_only=True)
    ends_loops: int = field(default=0, kw_only=True)
    """How many DO loops have this as their terminal statement."""


@node
class TypeName:
    at: Token
    base: Type
    length: Expression | None
    kind: Expression | None = None


@node
class Bounds:
    lower: Expression | None
    upper: Expression


@node
class Declarator:
    at: Token
    name: str
    bounds: list[Bounds]
    length: Expression | None = None
    value: Expression | None = None


@node
class Header(Statement):
    """PROGRAM, SUBROUTINE, FUNCTION, BLOCK DATA or ENTRY. A dummy is a name or `*`."""

    kind: str
    name: Token | None
    dummies: list[Token]
    result: TypeName | None = None
    result_name: Token | None = None
    is_recursive: bool = False
    is_elemental: bool = False


@node
class Specification(Statement):
    pass


@node
class Implicit(Specification):
    """No rules means IMPLICIT NONE."""

    rules: list[ImplicitRule]


@node
class ImplicitRule:
    at: Token
    type: TypeName
    letters: str


@node
class Declaration(Specification):
    """A type statement; without a type, DIMENSION."""

    type: TypeName | None
    declarators: list[Declarator]
    initial: list[DataSet]
    attributes: list[Attribute] = field(default_factory=list)


@node
class Common(Specification):
    groups: list[CommonGroup]


@node
class CommonGroup:
    name: str
    members: list[Declarator]


@node
class Namelist(Specification):
    groups: list[NamelistGroup]


@node
class NamelistGroup:
    at: Token
    members: list[Token]


@node
class Equivalence(Specification):
    groups: list[list[Expression]]


@node
class Parameter(Specification):
    definitions: list[Assignment]


@node
class Attribute(Specification):
    """Such as EXTERNAL, SAVE, INTENT(IN), or the run-time library's VALUE."""

    kind: str
    names: list[Token]
    blocks: list[Token]


@node
class Data(Statement):
    sets: list[DataSet]


@node
class DataSet:
    targets: list[Expression]
    values: list[DataValue]


@node
class InitialValue:
    """`X = value` in a type statement."""

    target: Expression
    value: Expression


@node
class DataValue:
    repeat: Expression | None
    value: Expression


@node
class Format(Statement):
    table: bytes = field(repr=False)
    is_for_input: bool = False


@node
class Executable(Statement):
    construct: Token | None = field(default=None, kw_only=True)
    """The name of the construct that it opens, goes on with, ends or jumps out of."""


@node
class Assignment(Executable):
    target: Expression
    value: Expression


@node
class Assign(Executable):
    assigned: Label
    variable: Expression


@node
class Goto(Executable):
    target: Label


@node
class ComputedGoto(Executable):
    targets: list[Label]
    selector: Expression


@node
class AssignedGoto(Executable):
    variable: Expression
    targets: list[Label]


@node
class ArithmeticIf(Executable):
    value: Expression
    targets: list[Label]


@node
class LogicalIf(Executable):
    condition: Expression
    action: Executable


@node
class BlockIf(Executable):
    condition: Expression


@node
class Else(Executable):
    condition: Expression | None


@node
class EndConstruct(Executable):
    """The end of a construct that is not a loop."""


@node
class EndIf(EndConstruct):
    pass


@node
class Select(Executable):
    selector: Expression
    cases: list[Case] = field(default_factory=list, repr=False)


@node
class Case(Executable):
    """No ranges means CASE DEFAULT."""

    ranges: list[CaseRange]


@node
class CaseRange:
    """A single value is both ends."""

    at: Token
    low: Expression | None
    high: Expression | None


@node
class EndSelect(EndConstruct):
    pass


@node
class Block(Executable):
    pass


@node
class EndBlock(EndConstruct):
    pass


@node
class Where(Executable):
    """A WHERE statement, or a whole construct."""

    arms: list[WhereArm]


@node
class WhereArm(Statement):
    """The WHERE that opens a construct, or an ELSEWHERE; and then what it controls."""

    mask: Expression | None
    body: list[Statement]


@node
class EndWhere(Statement):
    pass


@node
class Do(Executable):
    terminal: Label | None
    control: LoopControl | None
    condition: Expression | None
    is_entered: bool = False
    """Whether a jump from outside goes into its range."""


@node
class EndDo(Executable):
    pass


@node
class LoopJump(Executable):
    """EXIT or CYCLE."""

    kind: str
    opener: Executable | None = field(default=None, repr=False)
    """The first statement of the construct that it belongs to."""


@node
class Continue(Executable):
    pass


@node
class Halt(Executable):
    """STOP, ERROR STOP or PAUSE."""

    kind: str
    code: Expression | None


@node
class Call(Executable):
    call: Expression


@node
class Return(Executable):
    alternate: Expression | None


@node
class InputOutput(Executable):
    """READ, WRITE (PRINT and PUNCH too), or an auxiliary statement such as OPEN."""

    kind: str
    specifiers: dict[str, Expression]
    items: list[Expression]


@node
class End(Executable):
    pass


@node
class Include(Statement):
    name: str


@node
class Unreadable(Continue):
    """Keeps the place and the label of a statement with a syntax error."""


@node
class Contains(Statement):
    pass


@node
class Interface(Specification):
    bodies: list[Unit]


@node
class EndInterface(Statement):
    pass


@node
class Import(Specification):
    pass


@node
class Unit:
    header: Header
    body: list[Statement]
    is_damaged: bool = False
    """Whether a syntax error has lost a statement that the others may depend on."""
    is_refused: bool = False
    """Whether it is damaged by a feature beyond the language, which may bring names of its own."""
    internals: list[Unit] = field(default_factory=list)
