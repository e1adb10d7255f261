"""A procedure's flow graph, exactly as its statements give it."""

from __future__ import annotations

from dataclasses import dataclass, field

from cards.diagnostics import Mistake
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.expressions import Label
from restructure.conditions import Written
from restructure.names import Names
from restructure.steps import Kind, Step, labels_in

_OPENER_OF: dict[type, type] = {
    tree.Else: tree.BlockIf,
    tree.EndIf: tree.BlockIf,
    tree.Case: tree.Select,
    tree.EndSelect: tree.Select,
    tree.EndBlock: tree.Block,
    tree.EndDo: tree.Do,
}
_KINDS: dict[type, Kind] = {
    tree.Continue: Kind.PASS,
    tree.Goto: Kind.JUMP,
    tree.LoopJump: Kind.JUMP,
    tree.ArithmeticIf: Kind.SIGN,
    tree.ComputedGoto: Kind.SWITCH,
    tree.End: Kind.END,
}
_JUMPS = (tree.Goto, tree.ArithmeticIf, tree.ComputedGoto, tree.AssignedGoto)


@dataclass
class _Open:
    """A construct whose end is still to come."""

    opener: tree.Executable
    first: Step
    end: Step
    """Where control goes when it leaves."""
    jumps_before: int
    turn: Step | None = None
    """Where a loop's next turn begins."""
    undecided: Step | None = None
    """The test of a block IF, or the CASES, that has no last way yet."""
    default: Step | None = None
    else_ifs: list[Step] = field(default_factory=list)
    outer_loop: Step | None = None


@dataclass
class Flow:
    steps: list[Step] = field(default_factory=list)
    """In the order of the text: START first, and END last."""
    formats: dict[int, tree.Format] = field(default_factory=dict)
    jumps: int = 0
    """How many statements are a GO TO of any form, or an arithmetic IF."""


def is_action(statement: tree.Statement, names: Names) -> bool:
    """Whether it belongs to the flow."""
    if isinstance(statement, tree.Assignment):
        return not names.defines_function(statement)
    return isinstance(statement, tree.Executable | tree.Header | tree.WhereArm | tree.EndWhere)


def read_flow(unit: tree.Unit, names: Names) -> Flow:
    """Raises `Mistake` if its constructs do not nest, or a label is wrong."""
    return _Reader(unit).read([each for each in unit.body if is_action(each, names)])


class _Reader:
    def __init__(self, unit: tree.Unit) -> None:
        self._flow = Flow()
        self._open: list[_Open] = []
        self._loop: Step | None = None
        self._labelled: dict[int, Step] = {}
        self._falling: list[Step] = []
        """The steps whose next way leads to the step that is added next."""
        self._waiting: list[Step] = []
        """Those that name labels."""
        self._start = self._add(Step(Kind.START, unit.header))
        defined: dict[int, tree.Statement] = {}
        for statement in unit.body:
            if statement.label and defined.setdefault(statement.label, statement) is not statement:
                at = statement.at.statement.label_position
                raise Mistake(at, f"label {statement.label} is defined twice")
            if isinstance(statement, tree.Format):
                self._flow.formats[statement.label] = statement

    def read(self, statements: list[tree.Statement]) -> Flow:
        steps = self._flow.steps
        for statement in statements:
            first = len(steps)
            self._statement(statement)
            if statement.label:
                # A jump to END IF comes to the end of the construct, not of its last arm.
                step = steps[-1 if isinstance(statement, tree.EndConstruct) else first]
                self._labelled[statement.label] = step
                step.label = statement.label
                self._end_labelled_loops(statement)
        if self._open:
            raise self._open[-1].opener.at.mistake("this construct has no end")
        for step in self._waiting:
            self._resolve(step)
        return self._flow

    def _add(self, step: Step, falls: bool = True) -> Step:
        for earlier in self._falling:
            earlier.next.append(step)
        self._falling = [step] if falls else []
        step.rank, step.loop = len(self._flow.steps), self._loop
        self._flow.steps.append(step)
        return step

    def _statement(self, statement: tree.Statement) -> None:
        match statement:
            case tree.LogicalIf():
                test = self._test(statement, Written.of(statement, statement.condition))
                self._simple(statement.action)
                self._falling.append(test)
            case tree.BlockIf():
                test = self._test(statement, Written.of(statement, statement.condition))
                self._begin(statement, test).undecided = test
            case tree.Select():
                cases = self._add(Step(Kind.CASES, statement), falls=False)
                self._begin(statement, cases).undecided = cases
            case tree.Block():
                self._begin(statement, self._add(Step(Kind.PASS, statement)))
            case tree.Do():
                self._begin_loop(statement)
            case tree.Else():
                self._else(statement)
            case tree.Case():
                self._case(statement)
            case tree.EndConstruct():
                self._end_construct(statement)
            case tree.EndDo():
                loop = self._innermost(statement).opener
                self._add(Step(Kind.PASS, statement))
                if isinstance(loop, tree.Do) and loop.terminal is None:
                    self._end_loop(statement)
            case _:
                self._simple(statement)

    def _test(self, statement: tree.Statement, condition: Written) -> Step:
        return self._add(Step(Kind.TEST, statement, condition=condition))

    def _simple(self, statement: tree.Statement) -> None:
        kind = _KINDS.get(type(statement), Kind.ACT)
        stops = isinstance(statement, tree.Halt) and statement.kind != "PAUSE"
        leaves = stops or isinstance(statement, tree.Return | tree.AssignedGoto)
        falls = kind in (Kind.PASS, Kind.ACT, Kind.SWITCH) and not leaves
        step = self._add(Step(kind, statement), falls)
        self._flow.jumps += isinstance(statement, _JUMPS)
        if isinstance(statement, tree.LoopJump):
            step.next = [self._loop_jump_target(statement)]
        elif isinstance(statement, tree.Header):
            if self._loop:
                raise statement.at.mistake("ENTRY cannot be inside a DO loop")
            self._start.named.append(step)
        else:
            self._waiting.append(step)

    def _resolve(self, step: Step) -> None:
        match statement := step.statement:
            case tree.Goto():
                step.next = [self._place(statement.target)]
            case tree.ArithmeticIf() | tree.ComputedGoto():
                step.next[:0] = map(self._place, statement.targets)
            case _:
                for label in labels_in(statement):
                    if not self._is_format(label, statement):
                        step.named.append(target := self._place(label))
                        target.kept_labels = [label.number]

    def _is_format(self, label: Label, statement: tree.Statement) -> bool:
        """One that is not defined may be in a file that was not read."""
        if isinstance(statement, tree.InputOutput):
            return statement.specifiers.get("FMT") is label
        return isinstance(statement, tree.Assign) and label.number not in self._labelled

    def _place(self, label: Label) -> Step:
        if label.number not in self._labelled:
            raise label.at.mistake(f"no executable statement has the label {label.number}")
        return self._labelled[label.number]

    def _begin(self, opener: tree.Executable, first: Step) -> _Open:
        self._open.append(_Open(opener, first, Step(Kind.PASS, opener), self._flow.jumps))
        return self._open[-1]

    def _innermost(self, part: tree.Statement) -> _Open:
        if not self._open or not isinstance(self._open[-1].opener, _OPENER_OF[type(part)]):
            raise part.at.mistake("this does not belong to the innermost construct")
        return self._open[-1]

    def _end_arm(self, part: tree.Statement) -> _Open:
        construct = self._innermost(part)
        self._add(Step(Kind.JUMP, part, next=[construct.end]), falls=False)
        return construct

    def _else(self, statement: tree.Else) -> None:
        construct = self._end_arm(statement)
        if construct.undecided is None:
            raise statement.at.mistake("nothing but END IF may follow an ELSE block")
        self._falling, construct.undecided = [construct.undecided], None
        if statement.condition:
            construct.undecided = self._test(statement, Written.of(statement, statement.condition))
            construct.else_ifs.append(construct.undecided)
        else:
            self._add(Step(Kind.PASS, statement))

    def _case(self, statement: tree.Case) -> None:
        construct = self._end_arm(statement)
        construct.first.parts.append(statement)
        arm = self._add(Step(Kind.JUMP, statement))
        if statement.ranges:
            construct.first.next.append(arm)
        else:
            construct.default = arm

    def _end_construct(self, statement: tree.EndConstruct) -> None:
        construct = self._end_arm(statement)
        if construct.undecided:
            construct.undecided.next.append(construct.default or construct.end)
        if isinstance(statement, tree.EndSelect):
            construct.first.parts.append(statement)
        if construct.jumps_before == self._flow.jumps:
            for choice in (construct.first, *construct.else_ifs):
                choice.join = construct.end
        construct.end.statement = statement
        self._add(self._open.pop().end)

    def _begin_loop(self, statement: tree.Do) -> None:
        first = self._add(Step(Kind.COUNT if statement.control else Kind.JUMP, statement))
        loop = self._begin(statement, first)
        loop.outer_loop = self._loop
        if statement.control:
            loop.turn = self._loop = Step(Kind.TURN, statement)
        elif statement.condition:
            condition = Written.of(statement, statement.condition)
            loop.turn = Step(Kind.TEST, statement, condition=condition)
        else:
            loop.turn = Step(Kind.JUMP, statement)
        self._add(loop.turn)

    def _end_labelled_loops(self, statement: tree.Statement) -> None:
        while self._open:
            opener = self._open[-1].opener
            terminal = opener.terminal if isinstance(opener, tree.Do) else None
            if terminal is None or terminal.number != statement.label:
                return
            self._end_loop(statement)

    def _end_loop(self, terminal: tree.Statement) -> None:
        loop = self._open.pop()
        assert loop.turn
        self._add(Step(Kind.JUMP, terminal, next=[loop.turn]), falls=False)
        self._loop = loop.outer_loop
        if loop.turn.kind is not Kind.JUMP:
            self._falling = [loop.turn]
        loop.end.statement = terminal
        self._add(loop.end)

    def _loop_jump_target(self, jump: tree.LoopJump) -> Step:
        for construct in reversed(self._open):
            name = construct.opener.construct
            if jump.construct is None:
                is_meant = construct.turn is not None
            else:
                is_meant = name is not None and name.text == jump.construct.text
            target = construct.end if jump.kind == "EXIT" else construct.turn
            if is_meant and target:
                return target
        raise jump.at.mistake(f"this {jump.kind} is not inside its construct")
