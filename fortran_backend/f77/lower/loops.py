"""Counted loops, for DO statements and implied DOs."""

from fortran_backend.f77.expressions import LoopControl, Variable
from fortran_backend.f77.lower.data import machine_type
from fortran_backend.f77.lower.expressions import Lowering
from fortran_backend.f77.lower.wide.loops import WideLoop
from fortran_backend.ir import ops
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ONE, ZERO, Address, Float, Int, Value, zero


class CountedLoop:
    """Making one starts its body. The number of turns is fixed on entry, as the standard says.

    `counter` is given for a loop that can be jumped into, when it may have run out already.
    """

    def __init__(
        self, unit: Lowering, control: LoopControl, one_trip: bool, counter: Address | None = None
    ) -> None:
        assert isinstance(control.variable, Variable)
        b = unit.b
        self._unit, self._variable = unit, control.variable
        self._may_be_spent = counter is not None
        self._counter = counter or b.temporary(4, name="turns")
        first, last = unit.scalar(control.first), unit.scalar(control.last)
        type_ = machine_type(control.variable.type)
        step = unit.scalar(control.step) if control.step else b.convert(ONE, type_)
        self._step: Value = step if isinstance(step, Int | Float) else b.variable(step, "step")
        unit.assign(self._variable, first)
        unit.facts.loop_variables.append(None if counter else self._variable)
        runs, turns = self._turns(first, last, step)
        if one_trip:
            runs, turns = ONE, b.select(runs, turns, ONE)
        self._body, self.exit = b.new_block(), b.new_block()
        b.store(self._counter, turns)
        b.branch(runs, self._body, self.exit)
        b.block = self._body

    def _turns(self, first: Value, last: Value, step: Value) -> tuple[Value, Value]:
        """Whether the loop runs at all, and if it does, how often."""
        b = self._unit.b
        b.check(b.compare("!=", step, zero(step.type)), "the step of this loop is zero")
        if step.type.is_float:
            steps = b.binary(ops.FDIV, b.arithmetic("-", last, first), step)
            return b.compare(">=", steps, zero(step.type)), b.add(b.convert(steps, I32), 1)
        rises = b.compare(">", step, ZERO)
        low, high = b.select(rises, first, last), b.select(rises, last, first)
        stride = b.select(rises, step, b.negate(step))
        # The distance between the bounds can need all 32 bits.
        later = b.subtract(high, low)
        if stride is not ONE:
            later = b.binary(ops.DIV_UNSIGNED, later, stride)
        return b.compare("<=", low, high), b.add(later, 1)

    def close(self) -> None:
        unit, b = self._unit, self._unit.b
        unit.facts.loop_variables.pop()
        with unit.facts.silence():
            current, step = unit.scalar(self._variable), self._step
            step = b.load(current.type, step) if isinstance(step, Address) else step
            unit.assign(self._variable, b.arithmetic("+", current, step))
        left = b.add(b.load(I32, self._counter), -1)
        b.store(self._counter, left)
        b.branch(b.compare(">" if self._may_be_spent else "!=", left, ZERO), self._body, self.exit)
        b.block = self.exit


def begin_loop(
    unit: Lowering, control: LoopControl, one_trip: bool, counter: Address | None = None
) -> CountedLoop | WideLoop:
    kind = WideLoop if control.variable.type.is_wide else CountedLoop
    return kind(unit, control, one_trip, counter)
