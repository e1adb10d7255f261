"""What a call changes that outlasts it, by itself or through further calls.

This serves a warning, so it follows what is likely and proves nothing.
"""

from collections import defaultdict
from dataclasses import dataclass, field

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.check.bindings import Binding
from fortran_backend.f77.check.steps import Call, Step, steps_when_false, usual_steps
from fortran_backend.f77.check.uses import Action
from fortran_backend.f77.expressions import Constant, Expression, IntrinsicCall, Variable
from fortran_backend.f77.symbols import Scope, Symbol

_RANDOM = ("RAND", "IRAND", "RAN", "SRAND", "RANDOM_NUMBER", "RANDOM_SEED")
_INTRINSIC_EFFECTS = {
    **dict.fromkeys(_RANDOM, "changes the sequence of random numbers"),
    "DTIME": "restarts the clock of DTIME",
    "UNLINK": "removes a file",
}
_JUMPS = (tree.Goto, tree.ArithmeticIf, tree.AssignedGoto, tree.LoopJump, tree.Return, tree.Halt)

_Assigned = frozenset[Symbol] | None
"""The variables that this call has surely set; None where control is not known to come."""


@dataclass
class _Summary:
    changed: set[Symbol] = field(default_factory=set)
    inputs: set[Symbol] = field(default_factory=set)
    """The variables that it reads before it has set them."""
    effect: str | None = None
    """One lasting change, apart from those to its dummies and its host's variables."""
    switches: set[Symbol] = field(default_factory=set)
    """The dummies that must be true for it to have an effect."""


class Changes:
    def __init__(self, bindings: list[Binding]) -> None:
        self._bindings: dict[Expression, list[Binding]] = defaultdict(list)
        for binding in bindings:
            self._bindings[binding.call].append(binding)
        self._summaries: dict[Scope, _Summary] = {}

    def of_call(self, call: Call) -> str | None:
        """Words for one thing that it changes."""
        self._summarise([scope for _, scope in self._callees(call)])
        if effect := self._effect(call):
            return effect
        changed = sorted(symbol.name for symbol in self._in_caller(call)[1])
        return f"changes {changed[0]}" if changed else None

    def _callees(self, call: Call) -> list[tuple[Binding, Scope]]:
        bindings = self._bindings.get(call, ())
        return [(each, each.procedure.scope) for each in bindings if each.procedure]

    def _may_stop(self, call: Call) -> bool:
        pending = [scope for _, scope in self._callees(call)]
        seen = set(pending)
        while pending:
            scope = pending.pop()
            actions = (s.action if isinstance(s, tree.LogicalIf) else s for s in scope.body)
            if any(isinstance(action, tree.Halt) for action in actions):
                return True
            callees = {callee for each in scope.calls for _, callee in self._callees(each)}
            pending += callees - seen
            seen |= callees
        return False

    def _summarise(self, roots: list[Scope]) -> None:
        """These units and all that they reach. Summaries only grow, until they agree."""
        steps: dict[Scope, list[Step]] = {}
        callers: dict[Scope, dict[Scope, None]] = defaultdict(dict)
        pending = list(roots)
        while pending:
            scope = pending.pop()
            if scope in self._summaries:
                continue
            self._summaries[scope], steps[scope] = _Summary(), usual_steps(scope, self._may_stop)
            for call in (call for step in steps[scope] for call in step.calls):
                for _, callee in self._callees(call):
                    callers[callee][scope] = None
                    pending.append(callee)
        stale = dict.fromkeys(steps)
        while stale:
            scope, _ = stale.popitem()
            summary, before = self._summary(scope, steps[scope]), self._summaries[scope]
            summary.effect = before.effect or summary.effect
            for dummy, rest in steps_when_false(steps[scope]) if summary.effect else ():
                if not self._summary(scope, rest).effect:
                    summary.switches.add(dummy)
            if before.effect:
                summary.switches &= before.switches
            if summary != before:
                self._summaries[scope] = summary
                stale |= callers[scope]

    def _effect(self, call: Call) -> str | None:
        if isinstance(call, IntrinsicCall):
            return _INTRINSIC_EFFECTS.get(call.at.text)
        for binding, scope in self._callees(call):
            summary = self._summaries[scope]
            switches = [binding.arguments.get(dummy) for dummy in summary.switches]
            is_off = any(isinstance(each, Constant) and not each.value for each in switches)
            if summary.effect and not is_off:
                return summary.effect
        return None

    def _in_caller(self, call: Call) -> tuple[set[Symbol], set[Symbol]]:
        """The caller's variables that a call reads first, and those that it changes."""
        read: set[Symbol] = set()
        changed: set[Symbol] = set()
        for binding, scope in self._callees(call):
            summary = self._summaries[scope]
            names = {dummy: argument.symbol for dummy, argument in binding.variables}
            names |= {
                each: each for each in summary.changed | summary.inputs if scope.is_hosts(each)
            }
            read.update(names[each] for each in summary.inputs if each in names)
            changed.update(names[each] for each in summary.changed if each in names)
        return read, changed

    def _summary(self, scope: Scope, steps: list[Step]) -> _Summary:
        summary, flow = _Summary(), _Flow()
        ever_set: set[Symbol] = set()
        for step in steps:
            read = {use.variable.symbol for use in step.uses if use.action is Action.READ}
            changed = {use.variable.symbol for use in step.uses if use.action is Action.WRITE}
            passed = {use.variable.symbol for use in step.uses if use.action is Action.PASS}
            for call in step.calls:
                read_there, changed_there = self._in_caller(call)
                read, changed = read | read_there, changed | changed_there
                summary.effect = summary.effect or self._effect(call)
            if _is_external_transfer(step.statement):
                summary.effect = summary.effect or "does input or output"
            flow.arrive(step.statement)
            if isinstance(step.statement, tree.InputOutput):
                read -= changed  # The variable of an implied DO is set before it is read.
            for symbol in read - flow.assigned if flow.assigned is not None else ():
                # Without SAVE or DATA, a variable that only some paths set is most likely scratch.
                if symbol not in ever_set or (symbol.area and symbol.area.is_saved):
                    summary.inputs.add(symbol)
            summary.changed |= changed
            ever_set |= changed | passed
            flow.leave(step, changed | passed)
        summary.effect = summary.effect or _lasting_change(scope, summary)
        return summary


def _is_external_transfer(statement: tree.Statement) -> bool:
    if not isinstance(statement, tree.InputOutput) or statement.kind == "INQUIRE":
        return False
    unit = statement.specifiers.get("UNIT")
    return not (isinstance(unit, Variable) and unit.type.is_character)


def _lasting_change(scope: Scope, summary: _Summary) -> str | None:
    for symbol in scope.symbols.values():
        if symbol.area is None or symbol not in summary.changed:
            continue
        if symbol.area.is_common:
            return f"changes {symbol.name} in COMMON"
        is_static = symbol.area.is_saved or not scope.unit.header.is_recursive
        if is_static and symbol in summary.inputs:
            return f"changes {symbol.name}, which is kept between calls"
    return None


def _meet(one: _Assigned, other: _Assigned) -> _Assigned:
    if one is None:
        return other
    return one if other is None else one & other


@dataclass
class _Choice:
    """An open block IF, SELECT CASE or BLOCK."""

    before: _Assigned
    is_complete: bool
    """Whether one of its arms always runs."""
    after: _Assigned = None


class _Flow:
    """Follows the statements in their order. A loop is taken to run at least once."""

    def __init__(self) -> None:
        self.assigned: _Assigned = frozenset()
        self._at_labels: dict[int, _Assigned] = {}
        self._choices: list[_Choice] = []

    def arrive(self, statement: tree.Statement) -> None:
        match statement:
            case tree.Header():
                self.assigned = frozenset()
            case tree.Else() | tree.Case():
                choice = self._choices[-1]
                choice.after, self.assigned = _meet(choice.after, self.assigned), choice.before
                test = statement.ranges if isinstance(statement, tree.Case) else statement.condition
                choice.is_complete |= not test
            case tree.EndConstruct():
                choice = self._choices.pop()
                self.assigned = _meet(choice.after, self.assigned)
                if not choice.is_complete:
                    self.assigned = _meet(choice.before, self.assigned)
        self.assigned = _meet(self.assigned, self._at_labels.get(statement.label))

    def leave(self, step: Step, now_set: set[Symbol]) -> None:
        statement = step.statement
        if self.assigned is not None and not now_set <= self.assigned:
            self.assigned |= now_set
        for label in step.labels if not isinstance(statement, tree.Do) else ():
            self._at_labels[label] = _meet(self._at_labels.get(label), self.assigned)
        if isinstance(statement, tree.BlockIf | tree.Select | tree.Block):
            self._choices.append(_Choice(self.assigned, isinstance(statement, tree.Block)))
        if isinstance(statement, (*_JUMPS, tree.Select)):
            self.assigned = None
