"""Loops whose variable is an INTEGER*8.

Counting the turns would need a division. So a loop keeps the distance that is left to its last
value, which has no sign and may need all 64 bits, and goes on while a step fits in that.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from fortran_backend.f77.expressions import LoopControl, Variable
from fortran_backend.f77.lower.wide import words
from fortran_backend.f77.lower.wide.library import loaded, store_at, stored
from fortran_backend.ir import ops
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ONE, ZERO, Address

if TYPE_CHECKING:
    from fortran_backend.f77.lower.expressions import Lowering


class WideLoop:
    """Used as a `CountedLoop` is. Its `counter` only says whether it is still running."""

    def __init__(
        self, unit: Lowering, control: LoopControl, one_trip: bool, counter: Address | None = None
    ) -> None:
        assert isinstance(control.variable, Variable)
        b = unit.b
        self._unit, self._variable, self._is_running = unit, control.variable, counter
        first, last = unit.wide(control.first), unit.wide(control.last)
        step = unit.wide(control.step) if control.step else words.constant(1)
        b.check(words.is_nonzero(b, step), "the step of this loop is zero")
        unit.assign(self._variable, first)
        unit.facts.loop_variables.append(None if counter else self._variable)
        falls = b.compare("<", step.high, ZERO)
        low, high = words.select(b, falls, last, first), words.select(b, falls, first, last)
        runs, distance = words.compare(b, "<=", low, high), words.subtract(b, high, low)
        if one_trip:
            runs, distance = ONE, words.select(b, runs, distance, words.constant(0))
        self._step = step if step.known else stored(b, step)
        self._distance = stored(b, distance)
        if counter:
            b.store(counter, runs)
        self._body, self.exit = b.new_block(), b.new_block()
        b.branch(runs, self._body, self.exit)
        b.block = self._body

    def close(self) -> None:
        unit, b = self._unit, self._unit.b
        step = loaded(b, self._step) if isinstance(self._step, Address) else self._step
        unit.facts.loop_variables.pop()
        with unit.facts.silence():
            unit.assign(self._variable, words.add(b, unit.wide(self._variable), step))
        distance, stride = loaded(b, self._distance), words.absolute(b, step)
        store_at(b, self._distance, words.subtract(b, distance, stride))
        if stride.known == 1:
            goes_on = words.is_nonzero(b, distance)
        else:
            goes_on = b.logical_not(words.is_less(b, distance, stride, ops.LT_UNSIGNED))
        if self._is_running:
            goes_on = b.binary(ops.AND, goes_on, b.load(I32, self._is_running))
            b.store(self._is_running, goes_on)
        b.branch(goes_on, self._body, self.exit)
        b.block = self.exit
