"""Range analysis: the least and greatest value that an integer can have, where it is used.

Facts come from how a value is made, from the branches and checks that it has passed, and from the
count of its loop. A value never changes, so a fact holds wherever the point at which it was learnt
dominates. Blocks are walked down the dominator tree, so each is met after all the facts about it.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce

from fortran_backend.ir import ops
from fortran_backend.ir.loops import Loop
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.types import I32, INT_MAX, INT_MIN
from fortran_backend.ir.values import Instruction, Int, Value
from fortran_backend.opt.induction import Induction
from fortran_backend.opt.intervals import ANY, BOUNDED, WHATEVER_THE_OPERANDS, Range, result_range
from fortran_backend.opt.loop_shape import shaped_loops
from fortran_backend.opt.relations import Relation, guards, relation_on_entry
from fortran_backend.opt.turns import Turns, count_turns


class Ranges:
    """Ask about a value while `walk` is at the instruction that uses it."""

    def __init__(self, function: Function) -> None:
        self._loops = shaped_loops(function)
        self._dominates = self._loops.dominators.dominates
        self._block = function.entry
        self._facts: dict[Value, list[tuple[Block, Range]]] = defaultdict(list)
        """For each value, narrower and narrower ranges, and the block from which each holds."""
        self._when_made: dict[Value, Range] = {}
        """This holds wherever the value goes, even into a phi that it does not dominate."""
        self._orders: dict[tuple[Value, Value], Block] = {}
        """The pairs whose first is at most their second, and the block from which that holds."""

    def walk(self) -> Iterator[Instruction]:
        for block in self._loops.dominators.preorder():
            self._enter(block)
            for instruction in block.code.copy():
                yield instruction
                self._learn(instruction)

    def of(self, value: Value) -> Range:
        if isinstance(value, Int):
            return Range(value.value, value.value)
        facts = self._facts.get(value)
        # The walk never comes back to a part of the tree that it has left.
        while facts and not self._dominates(facts[-1][0], self._block):
            facts.pop()
        return facts[-1][1] if facts else ANY

    def is_at_most(self, low: Value, high: Value) -> bool:
        known_from = self._orders.get((low, high))
        if low is high or (known_from and self._dominates(known_from, self._block)):
            return True
        return self.of(low).high <= self.of(high).low

    def is_below(self, low: Value, high: Value) -> bool:
        return self.of(low).high < self.of(high).low

    def _enter(self, block: Block) -> None:
        self._block = block
        if relation := relation_on_entry(block):
            self._assume(relation)
        loop = self._loops.innermost.get(block)
        if loop and loop.header is block:
            self._bound_counters(loop)
            return
        number = self._loops.dominators.number
        if any(number[source] >= number[block] for source in block.predecessors):
            return  # In a cycle, a phi's operand may be left from an earlier visit to this block.
        for phi in block.phis:
            ways = (self._when_made.get(arg) or self.of(arg) for arg in phi.args)
            self._define(phi, reduce(Range.joined, ways))

    def _learn(self, instruction: Instruction) -> None:
        op, args = instruction.op, instruction.args
        if op is ops.CHECK_RANGE:
            value, low, high = args
            self._assume(Relation(ops.LE, low, value))
            self._assume(Relation(ops.LE, value, high))
        elif op in WHATEVER_THE_OPERANDS:
            self._define(instruction, WHATEVER_THE_OPERANDS[op])
        elif op in BOUNDED:
            self._define(instruction, result_range(op, self.of(args[0]), self.of(args[1])))
        elif op is ops.SELECT and instruction.type is I32:
            self._define(instruction, self._of_select(instruction))

    def _of_select(self, select: Instruction) -> Range:
        condition, if_true, if_false = select.args
        x, y = self.of(if_true), self.of(if_false)
        if condition.op in (ops.LT, ops.LE):
            if condition.args == [if_true, if_false]:
                return Range(min(x.low, y.low), min(x.high, y.high))  # It takes the lesser.
            if condition.args == [if_false, if_true]:
                return Range(max(x.low, y.low), max(x.high, y.high))  # It takes the greater.
        return x.joined(y)

    def _define(self, value: Value, bounds: Range) -> None:
        if bounds != ANY:
            self._when_made[value] = bounds
            self._narrow(value, bounds.low, bounds.high)

    def _narrow(self, value: Value, low: int = INT_MIN, high: int = INT_MAX) -> None:
        old = self.of(value)
        new = Range(max(old.low, low), min(old.high, high))
        # An empty range means that this code never runs. The rules expect none, so it is not kept.
        if new != old and new.low <= new.high:
            self._facts[value].append((self._block, new))

    def _assume(self, relation: Relation) -> None:
        op, left, right = relation
        if op is ops.NE:
            self._exclude(left, right)
            self._exclude(right, left)
        elif op is ops.EQ:
            self._order(left, right, least_gap=0)
            self._order(right, left, least_gap=0)
        else:
            self._order(left, right, least_gap=1 if op is ops.LT else 0)

    def _order(self, lesser: Value, greater: Value, least_gap: int) -> None:
        self._narrow(lesser, high=self.of(greater).high - least_gap)
        self._narrow(greater, low=self.of(lesser).low + least_gap)
        self._orders[lesser, greater] = self._block

    def _exclude(self, value: Value, excluded: Value) -> None:
        """A range can lose only an end."""
        if isinstance(excluded, Int):
            if self.of(value).low == excluded.value:
                self._narrow(value, low=excluded.value + 1)
            if self.of(value).high == excluded.value:
                self._narrow(value, high=excluded.value - 1)

    def _bound_counters(self, loop: Loop) -> None:
        """Another way out of the loop only makes the turns fewer, so these bounds still hold."""
        induction = Induction(loop, self._loops)
        turns = count_turns(induction) if induction.basic else None
        if turns is None:
            return
        for phi, progression in induction.basic.items():
            step = progression.step.constant
            if step is None:
                continue
            if turns.number is not None:
                self._bound_by_travel(phi, induction.initial(phi), step * (turns.number - 1))
            elif step in (1, -1):
                self._bound_by_guard(phi, step, induction, turns)

    def _bound_by_travel(self, phi: Instruction, initial: Value, travel: int) -> None:
        """It goes straight from its first value to its last, unless that would wrap round."""
        start = self.of(initial)
        low, high = start.low + min(travel, 0), start.high + max(travel, 0)
        if low >= INT_MIN and high <= INT_MAX:
            self._narrow(phi, low, high)

    def _bound_by_guard(
        self, phi: Instruction, step: int, induction: Induction, turns: Turns
    ) -> None:
        """Look for a test before the loop which shows that its last value is not behind its first.

        It moves by ones, and by less than 2**32 in all, so it then stays between the two.
        """
        first = induction.basic[phi].whole_start()
        last = first + turns.after_first.scaled(step)
        for op, lesser, greater in guards(induction.loop.preheader, induction.dominators):
            if op not in (ops.LT, ops.LE):
                continue
            # A strict test is of the value one step beyond the last.
            end = last + step if op is ops.LT else last
            if step == 1 and induction.equals(lesser, first) and induction.equals(greater, end):
                self._assume(Relation(ops.LE, lesser, phi))
                self._assume(Relation(op, phi, greater))
                return
            if step == -1 and induction.equals(greater, first) and induction.equals(lesser, end):
                self._assume(Relation(ops.LE, phi, greater))
                self._assume(Relation(op, lesser, phi))
                return
