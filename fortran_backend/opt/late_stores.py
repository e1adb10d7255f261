"""Letting the loads of an unrolled loop go before its stores, where a test shows that they may.

    load %q; store %p; load %q+8; store %p+8        load %q; load %q+8; store %p; store %p+8
                                                    entered only if %q+8 is not %p

Two addresses that take the same step keep their distance, modulo 2**32, on every turn. So what a
test before the loop finds of the first few turns holds for any later few. Stores keep their order
among themselves, and pass nothing but loads and pure instructions. A load that stands still is
tested against all that a store will sweep.
"""

from collections.abc import Mapping, Sequence
from functools import partial, reduce
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.addresses import split
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.memory import Memory
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.values import Instruction, Value, integer
from fortran_backend.opt.induction import Induction
from fortran_backend.opt.polynomials import Polynomial

_MOST_TESTS = 6


class _Copy(NamedTuple):
    turn: int
    instruction: Instruction


class _Stream(NamedTuple):
    """On turn k, an access is at start + k*step."""

    start: Polynomial
    step: Polynomial


class _Hazard(NamedTuple):
    """A load may meet a store that it passes only if `distance` is from `low` to `high`."""

    distance: Polynomial
    low: int
    high: int


class Traffic:
    """What is known of the addresses of a loop's loads and stores."""

    def __init__(self, induction: Induction, step: int, function: Function, memory: Memory) -> None:
        """`step` is that of the loop's counter."""
        self._step = step
        code = [instruction for block in induction.loop.blocks for instruction in block.code]
        loads = [each for each in code if each.op.is_load]
        self.stores = [each for each in code if each.op.is_store]
        self._conflicts = {each: memory.conflicts(each.args[0], function) for each in loads}
        self._places = {each: memory.place(each.args[0]) for each in self.stores}
        self._streams = {each: _stream(each, induction) for each in loads + self.stores}

    def may_share_a_variable(self, load: _Copy, store: _Copy) -> bool:
        return self._conflicts[load.instruction].meets(self._places[store.instruction])

    def distance(self, load: _Copy, store: _Copy) -> Polynomial | None:
        """From the store's address to the load's, if it is the same in every pass of the body."""
        loaded, stored = self._streams[load.instruction], self._streams[store.instruction]
        if not loaded or not stored or loaded.step.terms != stored.step.terms:
            return None
        return loaded.start - stored.start + loaded.step.scaled(load.turn - store.turn)

    def depth_in_sweep(self, load: _Copy, store: _Copy) -> Polynomial | None:
        """For a load that stands still: how far the store has to go from its start to reach it.

        Plain accesses are aligned to their size, and these have the same, so they meet only at
        equal addresses. The store moves by that size, as the counter does, and the counter's test
        is the one way out, so in all the store covers as many bytes as the counter's span.
        """
        loaded, stored = self._streams[load.instruction], self._streams[store.instruction]
        if not loaded or not stored or loaded.step.terms or not _are_alike(load, store):
            return None
        size = store.instruction.access_size
        if abs(self._step) != size:
            return None
        if stored.step.constant == size:
            return loaded.start - stored.start
        if stored.step.constant == -size:
            return stored.start - loaded.start
        return None


def _are_alike(load: _Copy, store: _Copy) -> bool:
    """Whether both are plain accesses of one type."""
    reader, writer = load.instruction, store.instruction
    return reader.op is ops.LOAD and writer.op is ops.STORE and reader.type is writer.args[1].type


def _stream(access: Instruction, induction: Induction) -> _Stream | None:
    base, offset = split(access.args[0])
    if isinstance(base, Instruction) and base in induction.basic:
        # Its first value is at hand, so a test need not compute that again from its parts.
        first = Polynomial.of(induction.initial(base))
        return _Stream(first + offset, induction.basic[base].step)
    address = induction.of(access.args[0])
    return _Stream(address.whole_start(), address.step) if address else None


class LateStores:
    """A plan for so many turns of a loop of one block, with at most `room` stores held back."""

    def __init__(self, induction: Induction, traffic: Traffic, turns: int, room: int) -> None:
        self._induction = induction
        self._traffic = traffic
        self._hazards: dict[object, _Hazard] = {}
        self._depths: dict[object, Polynomial] = {}
        """Each must lie beyond the counter's span."""
        self._order: list[_Copy] = []
        self._waiting: list[_Copy] = []
        self.turns_interleave = True
        """Whether every load that will remain is free of the stores of the turn before."""
        for turn in range(turns):
            for instruction in induction.loop.header.code[:-1]:
                self._place(_Copy(turn, instruction), room)
        self._order += self._waiting
        if self.tests > _MOST_TESTS:
            self.turns_interleave = False

    @property
    def tests(self) -> int:
        """With none, the plan is not to be carried out: it is either needless or useless."""
        return len(self._hazards) + len(self._depths) if self.turns_interleave else 0

    def is_safe(self, before: Calculator, span: Value) -> Value:
        """Emit the tests, and give whether they all pass."""
        conditions = []
        for distance, low, high in self._hazards.values():
            beyond_low = (distance + -low).computed(before, self._induction.rank)
            conditions.append(before.binary(ops.LT_UNSIGNED, integer(high - low), beyond_low))
        for depth in self._depths.values():
            bytes_in = depth.computed(before, self._induction.rank)
            conditions.append(before.logical_not(before.binary(ops.LT_UNSIGNED, bytes_in, span)))
        return reduce(partial(before.binary, ops.AND), conditions)

    def carry_out(self, blocks: Sequence[Block], copies: Sequence[Mapping[Value, Value]]) -> None:
        """Each turn has a block, which leads straight to the next, and its copies of the values."""
        for block in blocks:
            del block.code[:-1]
        reached = 0
        for turn, original in self._order:
            reached = max(reached, turn)
            copy = copies[turn][original]
            assert isinstance(copy, Instruction)
            copy.block = blocks[reached]
            copy.block.code.insert(-1, copy)

    def _place(self, copy: _Copy, room: int) -> None:
        op = copy.instruction.op
        if op.is_store:
            self._waiting.append(copy)
            return
        if op.is_load:
            for store in self._waiting.copy():
                is_in_the_way = len(self._waiting) > room and self._is_doubtful(copy, store)
                if is_in_the_way or not self._can_pass(copy, store):
                    self._release_through(store)
                    if store.turn == copy.turn - 1 and not self._is_forwarded(copy, store):
                        self.turns_interleave = False
        elif not op.is_pure and self._waiting:
            self._release_through(self._waiting[-1])
        self._order.append(copy)

    def _release_through(self, store: _Copy) -> None:
        count = self._waiting.index(store) + 1
        self._order += self._waiting[:count]
        del self._waiting[:count]

    def _is_forwarded(self, load: _Copy, store: _Copy) -> bool:
        """Whether load elimination will give it the stored value, so that it need not wait."""
        distance = self._traffic.distance(load, store)
        return distance is not None and distance.constant == 0 and _are_alike(load, store)

    def _is_doubtful(self, load: _Copy, store: _Copy) -> bool:
        """Whether nothing but a test could tell them apart."""
        if not self._traffic.may_share_a_variable(load, store):
            return False
        distance = self._traffic.distance(load, store)
        return distance is None or distance.constant is None

    def _can_pass(self, load: _Copy, store: _Copy) -> bool:
        """Notes the hazard, if the answer rests on a test."""
        if not self._traffic.may_share_a_variable(load, store):
            return True
        distance = self._traffic.distance(load, store)
        if distance is None:
            if depth := self._traffic.depth_in_sweep(load, store):
                self._depths[frozenset(depth.terms.items())] = depth
            return depth is not None
        # They share a byte just when the load starts from `low` to `high` bytes after the store.
        low, high = 1 - load.instruction.access_size, store.instruction.access_size - 1
        if distance.constant is not None:
            return not low <= distance.constant <= high
        # Distances that differ by a constant share one test, of a range that covers them all.
        known = distance.constant_term
        low, high = low - known, high - known
        if earlier := self._hazards.get(distance.variable_part):
            low, high = min(low, earlier.low), max(high, earlier.high)
        if high - low >= 2**31:
            return False
        self._hazards[distance.variable_part] = _Hazard(distance + -known, low, high)
        return True
