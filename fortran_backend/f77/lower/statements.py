"""Lowering the executable statements of a unit."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.arrays import Section
from fortran_backend.f77.expressions import IntrinsicCall, Label, ProcedureCall, Variable
from fortran_backend.f77.intrinsics import CHANGED_ARGUMENTS
from fortran_backend.f77.lower.arrays.statements import assign_array
from fortran_backend.f77.lower.arrays.where import lower_where
from fortran_backend.f77.lower.assignments import assign_scalar
from fortran_backend.f77.lower.counting import StatementCounter
from fortran_backend.f77.lower.expressions import Lowering
from fortran_backend.f77.lower.loops import CountedLoop, begin_loop
from fortran_backend.f77.lower.selections import jump_to_case
from fortran_backend.f77.lower.transfers import jumps_after, lower_input_output
from fortran_backend.f77.lower.wide.loops import WideLoop
from fortran_backend.ir.program import Block
from fortran_backend.ir.values import ZERO, Value, integer, zero
from fortran_backend.runtime.interface import Halt


class _Loop(NamedTuple):
    opener: tree.Do
    counted: CountedLoop | WideLoop | None
    top: Block
    next_turn: Block
    exit: Block


class _Alternative(NamedTuple):
    """A block IF, a SELECT CASE or a BLOCK."""

    otherwise: Block
    end: Block


def _is_counted_within(statement: tree.Statement) -> bool:
    """Whether control comes to it other than from the statement before."""
    is_uncounted_loop = isinstance(statement, tree.Do) and not statement.control
    return is_uncounted_loop or isinstance(statement, tree.Else | tree.Case)


class Body:
    def __init__(self, unit: Lowering, leave: Callable[[Value], None], one_trip: bool) -> None:
        """`leave` returns from the unit, by the alternate return of this number."""
        self._unit = unit
        self._b = unit.b
        self._leave = leave
        self._profile = StatementCounter(unit.b, unit.scope)
        self._one_trip = one_trip
        self._labels: dict[int, Block] = defaultdict(unit.b.new_block)
        self._loops: list[_Loop] = []
        self._alternatives: list[_Alternative] = []
        self._ends: dict[tree.Statement | None, Block] = defaultdict(unit.b.new_block)
        """Of each alternative, by its first statement."""
        self._cases: dict[tree.Statement, Block] = defaultdict(unit.b.new_block)
        self.entries: dict[tree.Statement, Block] = defaultdict(unit.b.new_block)
        loops = [each for each in unit.scope.body if isinstance(each, tree.Do) and each.is_entered]
        self._counters = {loop: unit.b.variable(ZERO, "turns") for loop in loops}
        """Of the loops yet to come that can be jumped into."""

    def lower(self) -> None:
        b, targets = self._b, self._unit.scope.jump_targets
        for statement in self._unit.scope.body:
            b.position = statement.at.position
            if isinstance(statement, tree.EndConstruct):
                self._end_alternative()
            self._profile.count_pastes(statement)
            if statement.label in targets:
                b.continue_at(self._labels[statement.label])
            if not _is_counted_within(statement):
                self._profile.count(statement)
            self._statement(statement)
            for _ in range(statement.ends_loops):
                self._end_loop()
        self._unit.scratch.release_at_returns()

    def _statement(self, statement: tree.Statement) -> None:
        unit, b = self._unit, self._b
        match statement:
            case tree.Assignment(target=Variable() as target):
                with unit.scratch.lifetime(), b.assigning(target.symbol.name):
                    assign_scalar(unit, target, statement.value)
            case tree.Assignment(target=Section() as section):
                with b.assigning(section.element.symbol.name):
                    assign_array(unit, section, statement.value)
            case tree.Where():
                lower_where(unit, statement)
            case tree.LogicalIf():
                action, after = b.new_block(), b.new_block()
                unit.branch(statement.condition, action, after)
                b.block = action
                self._profile.count(statement.action)
                self._statement(statement.action)
                b.continue_at(after)
            case tree.Goto():
                b.jump(self._target(statement.target))
            case tree.Do():
                self._begin_loop(statement)
            case tree.Call():
                self._call(statement)
            case tree.BlockIf() | tree.Else():
                self._begin_arm(statement)
            case tree.InputOutput():
                self._input_output(statement)
            case tree.ArithmeticIf():
                self._arithmetic_if(statement)
            case tree.ComputedGoto():
                self._choose(unit.scalar(statement.selector), statement.targets)
            case tree.Return():
                self._leave(unit.scalar(statement.alternate) if statement.alternate else ZERO)
            case tree.End():
                self._leave(ZERO)
            case tree.Halt():
                self._halt(statement)
            case tree.LoopJump():
                b.jump(self._destination(statement))
            case tree.Select() | tree.Block():
                self._alternatives.append(_Alternative(b.new_block(), self._ends[statement]))
                if isinstance(statement, tree.Select):
                    jump_to_case(unit, statement, self._cases, self._ends[statement])
            case tree.Case():
                b.jump(self._alternatives[-1].end)
                b.block = self._cases[statement]
                self._profile.count(statement)
            case tree.Assign(variable=Variable() as variable):
                labelled = unit.scope.labels[statement.assigned.number]
                if isinstance(labelled, tree.Format):
                    unit.assign(variable, unit.linkage.format_table(labelled))
                else:
                    unit.assign(variable, integer(labelled.label))
            case tree.AssignedGoto():
                self._assigned_goto(statement)
            case tree.Header():
                b.continue_at(self.entries[statement])

    def _target(self, label: Label) -> Block:
        return self._labels[label.number]

    def _destination(self, jump: tree.LoopJump) -> Block:
        for loop in reversed(self._loops):
            if loop.opener is jump.opener:
                return loop.exit if jump.kind == "EXIT" else loop.next_turn
        return self._ends[jump.opener]

    def _choose(self, selector: Value, labels: list[Label]) -> None:
        """Go to the label that a number from 1 picks, or else go on."""
        after = self._b.new_block()
        self._b.switch(selector, dict(enumerate(map(self._target, labels), 1)), after)
        self._b.block = after

    def _arithmetic_if(self, statement: tree.ArithmeticIf) -> None:
        b = self._b
        value = self._unit.scalar(statement.value)
        below, equal, above = map(self._target, statement.targets)
        if below is above:
            b.branch(b.compare("==", value, zero(value.type)), equal, above)
            return
        if below is not equal:
            further = above if equal is above else b.new_block()
            b.branch(b.compare("<", value, zero(value.type)), below, further)
            if further is above:
                return
            b.block = further
        b.branch(b.compare("<=", value, zero(value.type)), equal, above)

    def _assigned_goto(self, statement: tree.AssignedGoto) -> None:
        b, scope = self._b, self._unit.scope
        numbers = [label.number for label in statement.targets] or [
            number
            for number in scope.assigned_labels
            if isinstance(scope.labels[number], tree.Executable)
        ]
        wrong = b.new_block()
        b.switch(
            self._unit.scalar(statement.variable), {n: self._labels[n] for n in numbers}, wrong
        )
        b.block = wrong
        b.fail(
            f"{statement.variable.at.text} has not been ASSIGNed a label that this GO TO can take"
        )

    def _begin_arm(self, statement: tree.BlockIf | tree.Else) -> None:
        b = self._b
        if isinstance(statement, tree.BlockIf):
            end = self._ends[statement]
        else:
            following, end = self._alternatives.pop()
            b.jump(end)
            b.block = following
            self._profile.count(statement)
        otherwise = b.new_block()
        self._alternatives.append(_Alternative(otherwise, end))
        if statement.condition:
            arm = b.new_block()
            self._unit.branch(statement.condition, arm, otherwise)
            b.block = arm

    def _end_alternative(self) -> None:
        otherwise, end = self._alternatives.pop()
        self._b.jump(end)
        self._b.block = otherwise
        self._b.continue_at(end)

    def _begin_loop(self, loop: tree.Do) -> None:
        b = self._b
        own_counter = self._counters.pop(loop, None)
        if loop.control:
            counted = begin_loop(self._unit, loop.control, self._one_trip, own_counter)
            self._loops.append(_Loop(loop, counted, b.block, b.new_block(), counted.exit))
            # A jump to a terminal statement that an inner loop shares must not revive that loop.
            for inner, counter in self._counters.items():
                if (
                    inner.terminal
                    and loop.terminal
                    and inner.terminal.number == loop.terminal.number
                ):
                    b.store(counter, ZERO)
            return
        top, body, after = b.new_block(), b.new_block(), b.new_block()
        self._loops.append(_Loop(loop, None, top, b.new_block(), after))
        b.continue_at(top)
        self._profile.count(loop)
        if loop.condition:
            self._unit.branch(loop.condition, body, after)
            b.block = body

    def _end_loop(self) -> None:
        b, loop = self._b, self._loops.pop()
        if loop.next_turn.predecessors:
            b.continue_at(loop.next_turn)
        if loop.counted:
            loop.counted.close()
        else:
            b.jump(loop.top)
            b.block = loop.exit

    def _call(self, statement: tree.Call) -> None:
        call = statement.call
        result = self._unit.value(call)
        if isinstance(call, ProcedureCall) and isinstance(result, Value):
            if labels := [argument for argument in call.arguments if isinstance(argument, Label)]:
                self._choose(result, labels)
        elif isinstance(call, IntrinsicCall) and call.operation in CHANGED_ARGUMENTS:
            changed = call.arguments[CHANGED_ARGUMENTS[call.operation]]
            assert isinstance(changed, Variable)
            self._unit.assign(changed, result)

    def _input_output(self, statement: tree.InputOutput) -> None:
        b = self._b
        with self._unit.scratch.lifetime():
            status = lower_input_output(self._unit, statement)
        for condition, label in jumps_after(self._unit, statement, status):
            with b.when(condition):
                b.jump(self._target(label))

    def _halt(self, statement: tree.Halt) -> None:
        unit, code = self._unit, statement.code
        args: tuple[Value | int, ...] = (Halt.NOTHING, 0, 0)
        if code and code.type.is_character:
            args = (Halt.MESSAGE, *unit.text(code)[:2])
        elif code:
            args = (Halt.NUMBER, unit.scalar(code), 0)
        if statement.kind == "PAUSE":
            self._b.runtime("pause_program", *args)
        else:
            self._b.runtime("stop_program" if statement.kind == "STOP" else "error_stop", *args)
            self._b.unreachable()
