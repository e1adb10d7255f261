"""A rough count of the cycles and registers that the turns of an innermost loop take.

It only guides choices between forms of a loop that are all correct.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.addresses import split
from fortran_backend.ir.processor import Processor
from fortran_backend.ir.types import VOID
from fortran_backend.ir.values import Float, Instruction, Int, Parameter, Value
from fortran_backend.opt.induction import Induction

_DIVISIONS = frozenset({ops.DIV, ops.DIV_UNSIGNED, ops.REM, ops.FDIV, ops.FSQRT})
_SHARE_OFF_THE_PATH = 0.5
"""Of the instructions, those that find no wait of the longest chain to hide in."""
_SHARE_OF_DIVISION_BUSY = 0.9
"""The next division can start a little before the last is done."""
_TURNS_TO_SETTLE = 3


class _Element(NamedTuple):
    """An access comes to the next place of its row on each turn."""

    row: object
    place: int


class TurnCost:
    def __init__(self, induction: Induction, processor: Processor) -> None:
        loop = induction.loop
        self._induction = induction
        self._processor = processor
        self._phis = loop.header.phis
        self._code = [instruction for block in loop.blocks for instruction in block.code]
        self._uses = Counter(arg for each in self._phis + self._code for arg in each.args)
        self._fused = {product for each in self._code if (product := self._product_in(each))}
        self._folded = set(filter(self._is_folded, self._code))
        steps = sum(each.step.constant is not None for each in induction.basic.values())
        copies = sum(induction.following(phi).op in (ops.PHI, ops.LOAD) for phi in self._phis)
        self._forwarded = self._stored_a_turn_earlier()
        self.overhead = steps + copies + len(self._forwarded) + 1
        """What several turns can share: steps, copies, forwarded loads and the branch."""
        saved = len(self._folded) + len(self._fused) + len(self._forwarded) + 1
        self.work = max(len(self._code) - saved, 1)
        """The other instructions of a turn."""
        self._dividing = _SHARE_OF_DIVISION_BUSY * sum(
            processor.latency(each.op, each.type) for each in self._code if each.op in _DIVISIONS
        )
        self._path, self._recurrence = self._chains()
        self._peak = self._most_live()

    def cycles(self, turns: int, interleaved: bool) -> float:
        """Of one pass through a body that holds so many turns."""
        issuing = turns * self.work + self.overhead
        if not self._processor.stalls:
            return issuing
        if len(self._induction.loop.blocks) > 1:
            return issuing + turns * self._dividing
        off_the_path = turns * self.work * _SHARE_OFF_THE_PATH
        if interleaved:
            waiting = self._path + (turns - 1) * self._dividing + off_the_path
        else:
            waiting = turns * self._path + off_the_path
        return max(issuing, waiting, turns * self._dividing, turns * self._recurrence)

    def spare_registers(self, turns: int, is_float: bool) -> int:
        """What such a body leaves free, when its turns come one after another."""
        processor = self._processor
        registers = processor.float_registers if is_float else processor.integer_registers
        if processor.computes_late and not any(each.op.is_store for each in self._code):
            # Every load of every turn then waits in a register for the end of the body.
            registers -= turns * sum(
                i.op.is_load and i.type.is_float == is_float for i in self._code
            )
        return registers - self._peak[is_float] - self._shared_loads(turns, is_float)

    def _product_in(self, instruction: Instruction) -> Value | None:
        """The multiplication that one instruction does together with this sum."""
        if instruction.op not in (ops.FADD, ops.FSUB) or not self._processor.stalls:
            return None
        operands = instruction.args if instruction.op is ops.FADD else instruction.args[:1]
        products = (each for each in operands if each.op is ops.FMUL and self._uses[each] == 1)
        return next(filter(self._induction.loop.defines, products), None)

    def _is_folded(self, instruction: Instruction) -> bool:
        """Whether it becomes a displacement, or part of a branch."""
        if instruction.op in (ops.OFFSET, ops.ADD):
            base, amount = instruction.args
            is_stepped = instruction.op is ops.OFFSET or base in self._induction.basic
            return is_stepped and isinstance(amount, Int)
        is_equality = instruction.op in (ops.EQ, ops.NE)
        return is_equality and instruction in instruction.block.terminator.args

    def _element(self, access: Instruction) -> _Element | None:
        base, offset = split(access.args[0])
        pointer = self._induction.basic.get(base) if isinstance(base, Instruction) else None
        step = pointer.step.constant if pointer else None
        return _Element((base, offset % step), offset // step) if step else None

    def _stored_a_turn_earlier(self) -> dict[Instruction, Value]:
        """The loads that read what the turn before stored, with that value."""
        stored = {self._element(each): each.args[1] for each in self._code if each.op is ops.STORE}
        found = {}
        for load in self._code:
            element = self._element(load) if load.op is ops.LOAD else None
            if element and (value := stored.get(element._replace(place=element.place + 1))):
                found[load] = value
        return found

    def _latency(self, instruction: Instruction) -> int:
        if instruction in self._fused or instruction in self._folded:
            return 0
        is_fused = not self._fused.isdisjoint(instruction.args)
        return self._processor.latency(ops.FMUL if is_fused else instruction.op, instruction.type)

    def _chains(self) -> tuple[int, int]:
        """The longest chain of waits within a turn, and what each turn adds to the longest of all.

        They are found by running a few turns on a machine that starts everything as soon as its
        operands are ready.
        """
        ready: dict[Value, int] = defaultdict(int)
        latencies = list(map(self._latency, self._code))
        carried = {phi: self._induction.following(phi) for phi in self._phis} | self._forwarded
        arriving: dict[Value, int] = {}
        last_starts = []
        for _ in range(_TURNS_TO_SETTLE):
            last_start = 0
            for instruction, latency in zip(self._code, latencies, strict=True):
                start = max(map(ready.__getitem__, instruction.args), default=0)
                ready[instruction] = arriving.get(instruction, start + latency)
                last_start = max(last_start, start)
            last_starts.append(last_start)
            before, arriving = arriving, {each: ready[source] for each, source in carried.items()}
            ready.update(arriving)
        growth = max((arriving[each] - before[each] for each in carried), default=0)
        return last_starts[0], growth

    def _most_live(self) -> list[int]:
        """The most values that are live at once, by whether they are floating."""
        induction = self._induction
        held = self._in_registers(self._uses)
        live = self._in_registers(map(induction.following, self._phis))
        live |= {value for value in held if not induction.loop.defines(value)}
        live -= {induction.initial(phi) for phi in self._phis}
        floats = sum(value.type.is_float for value in live)
        now = [len(live) - floats, floats]
        most = now.copy()
        for instruction in reversed(self._code):
            if instruction in live:
                live.remove(instruction)
                now[instruction.type.is_float] -= 1
            for value in instruction.args:
                if value in held and value not in live:
                    live.add(value)
                    is_float = value.type.is_float
                    now[is_float] += 1
                    most[is_float] = max(most[is_float], now[is_float])
        return most

    def _in_registers(self, values: Iterable[Value]) -> set[Value]:
        kept = (each for each in values if isinstance(each, Instruction | Parameter | Float))
        return {each for each in kept if each.type is not VOID and each not in self._folded}

    def _shared_loads(self, turns: int, is_float: bool) -> int:
        """The elements that wait in registers for a later turn, which would load them again."""
        places: dict[object, list[int]] = defaultdict(list)
        for load in self._code:
            is_counted = load.op.is_load and load.type.is_float == is_float
            if is_counted and (element := self._element(load)):
                places[element.row].append(element.place)
        gaps = (b - a for each in places.values() for a, b in pairwise(sorted(each)))
        return sum(gap for gap in gaps if gap < turns)
