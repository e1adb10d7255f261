"""The nodes of a procedure's flow graph."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import Enum, auto

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.expressions import Label, Reference
from restructure.conditions import Condition


class Kind(Enum):
    """With what each has in `next`."""

    START = auto()  # The first statement. It names the entries.
    PASS = auto()  # What follows CONTINUE, END IF or the like.
    JUMP = auto()  # Where a GO TO or an EXIT leads, or the end of an arm or of a loop.
    ACT = auto()  # What follows, unless it returns, stops or is an assigned GO TO.
    TEST = auto()  # Where to go if its condition holds, and if not.
    SIGN = auto()  # The three ways of an arithmetic IF.
    SWITCH = auto()  # Each way of a computed GO TO, and last what follows it.
    CASES = auto()  # Each CASE with values, and last the default.
    COUNT = auto()  # The TURN of the counted loop that it starts.
    TURN = auto()  # The loop's body, and what follows the loop.
    END = auto()
    # The reader makes none of the rest.
    RETURN = auto()  # Nothing. It stands for a jump to the END of a subprogram.
    LEAP = auto()  # Nothing. It names a step inside a counted loop, and goes there.
    PASTE = auto()  # What follows its `tail`, if anything does.


@dataclass
class Notes:
    comments: list[str] = field(default_factory=list)
    """Whole cards."""
    remarks: list[str] = field(default_factory=list)
    """Those that end a statement's own cards, each with its `!`."""

    def __add__(self, later: Notes) -> Notes:
        return Notes(self.comments + later.comments, self.remarks + later.remarks)

    def __bool__(self) -> bool:
        return bool(self.comments or self.remarks)


@dataclass(eq=False, repr=False)
class Step:
    kind: Kind
    statement: tree.Statement
    rank: int = 0
    """Its place in the text."""
    loop: Step | None = None
    """The TURN of the innermost counted loop whose range it is written in, or is the TURN of."""
    next: list[Step] = field(default_factory=list)
    named: list[Step] = field(default_factory=list)
    """Those whose labels its text must go on naming, as in END= or ASSIGN."""
    label: int = 0
    """A label that it had, from which names are made."""
    kept_labels: list[int] = field(default_factory=list)
    notes: Notes = field(default_factory=Notes)
    condition: Condition | None = None
    join: Step | None = None
    """For a choice that a construct with no GO TO inside makes, the end of the construct."""
    parts: list[tree.Statement] = field(default_factory=list)
    """The CASE and END SELECT statements of CASES."""
    trailers: list[tree.Statement] = field(default_factory=list)
    """FORMAT and DATA statements that are written after it, or before it if it is the END."""
    own_format: tree.Statement | None = None
    """The FORMAT that only it uses, if SDF has a transfer for it."""
    temporary: str = ""
    """If it is an ACT for an arithmetic IF, the variable that takes the value."""
    tail: Tail | None = None

    @property
    def is_exit(self) -> bool:
        """Whether it is no more than a way out of the procedure."""
        leaves = isinstance(self.statement, tree.Return | tree.Halt) and not self.next
        return self.kind is Kind.RETURN or (self.kind is Kind.ACT and leaves)


@dataclass(eq=False)
class Tail:
    """Statements that several paths share, as a graph of their own."""

    start: Step
    end: Step
    label: int
    size: int
    """How many statements it expands to."""
    redefines: set[str]


def _ways_on(step: Step) -> list[Step]:
    return step.next + step.named


def reached(
    starts: Iterable[Step],
    seen: set[Step] | None = None,
    ways_on: Callable[[Step], list[Step]] = _ways_on,
) -> list[Step]:
    """The steps that control can come to, but for those already `seen`, to which they are added."""
    seen = set() if seen is None else seen
    found = [step for step in starts if step not in seen]
    seen.update(found)
    for step in found:
        for other in ways_on(step):
            if other not in seen:
                seen.add(other)
                found.append(other)
    return found


def labels_in(statement: tree.Statement) -> list[Label]:
    """Those that an action names, of formats and of places, from left to right."""
    parts: Iterable[object] = ()
    match statement:
        case tree.InputOutput():
            parts = statement.specifiers.values()
        case tree.Call(call=Reference(arguments=list() as arguments)):
            parts = arguments
        case tree.Assign():
            parts = [statement.assigned]
        case tree.AssignedGoto():
            parts = statement.targets
    return [part for part in parts if isinstance(part, Label)]
