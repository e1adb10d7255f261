"""Range analysis: the least and greatest value that an integer can have, where it is used."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from fortran_backend.ir import ops
from fortran_backend.ir.loops import Loop
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.types import I32, INT_MAX, INT_MIN
from fortran_backend.ir.values import Instruction, Int, Value
from fortran_backend.opt.induction import Induction, Relation, relation_on_edge
from fortran_backend.opt.loop_shape import shaped_loops

Range = tuple[int, int]
ANY: Range = (INT_MIN, INT_MAX)

_FIXED = {
    ops.LOAD_U8: (0, 0xFF),
    ops.LOAD_I8: (-0x80, 0x7F),
    ops.LOAD_I16: (-0x8000, 0x7FFF),
    ops.LEADING_ZEROS: (0, 32),
    **dict.fromkeys(ops.COMPARISONS, (0, 1)),
}


class Ranges:
    """Ask about a value while `walk` is at the instruction that uses it."""

    def __init__(self, function: Function) -> None:
        self._loops = shaped_loops(function)
        self._dominates = self._loops.dominators.dominates
        self._block = function.entry
        self._facts: dict[Value, list[tuple[Block, Range]]] = defaultdict(list)
        """For each value, narrower and narrower ranges, and the block from which each holds."""
        self._everywhere: dict[Value, Range] = {}
        """What is known where a value is made, for the phis that it reaches."""
        self._orders: dict[tuple[Value, Value], Block] = {}

    def walk(self) -> Iterator[Instruction]:
        seen: set[Block] = set()
        for block in self._loops.dominators.preorder():
            self._block = block
            sources = block.predecessors
            if len(sources) == 1 and (relation := relation_on_edge(sources[0], block)):
                self._assume(relation)
            loop = self._loops.innermost.get(block)
            if loop and loop.header is block:
                self._enter(loop)
            for phi in block.phis if all(map(seen.__contains__, sources)) else ():
                self._define(
                    phi, _union(*(self._everywhere.get(a) or self.of(a) for a in phi.args))
                )
            seen.add(block)
            for instruction in block.code.copy():
                yield instruction
                self._learn(instruction)

    def of(self, value: Value) -> Range:
        if isinstance(value, Int):
            return value.value, value.value
        facts = self._facts.get(value)
        while facts and not self._dominates(facts[-1][0], self._block):
            facts.pop()
        return facts[-1][1] if facts else ANY

    def is_at_most(self, low: Value, high: Value) -> bool:
        known = self._orders.get((low, high))
        if low is high or (known and self._dominates(known, self._block)):
            return True
        return self.of(low)[1] <= self.of(high)[0]

    def _narrow(self, value: Value, bounds: Range) -> None:
        low, high = self.of(value)
        if (bounds[0] > low or bounds[1] < high) and not isinstance(value, Int):
            self._facts[value].append((self._block, (max(low, bounds[0]), min(high, bounds[1]))))

    def _assume(self, relation: Relation) -> None:
        op, left, right = relation
        if op is ops.NE:
            for one, other in ((left, right), (right, left)):
                low, high = self.of(one)
                if isinstance(other, Int):
                    self._narrow(one, (low + (low == other.value), high - (high == other.value)))
            return
        gap = op is ops.LT
        self._narrow(left, (INT_MIN, self.of(right)[1] - gap))
        self._narrow(right, (self.of(left)[0] + gap, INT_MAX))
        self._orders[left, right] = self._block
        if op is ops.EQ:
            self._assume(Relation(ops.LE, right, left))

    def _learn(self, instruction: Instruction) -> None:
        if instruction.op is ops.CHECK_RANGE:
            value, low, high = instruction.args
            self._assume(Relation(ops.LE, low, value))
            self._assume(Relation(ops.LE, value, high))
        elif instruction.type is I32:
            bounds = _FIXED.get(instruction.op) or self._result(instruction)
            if INT_MIN <= bounds[0] <= bounds[1] <= INT_MAX:
                self._define(instruction, bounds)

    def _define(self, value: Value, bounds: Range) -> None:
        if bounds != ANY:
            self._everywhere[value] = bounds
            self._narrow(value, bounds)

    def _result(self, instruction: Instruction) -> Range:
        op, args = instruction.op, instruction.args
        if op is ops.SELECT:
            return self._of_select(instruction)
        if op not in _BINARY:
            return ANY
        return _BINARY[op](*self.of(args[0]), *self.of(args[1]))

    def _of_select(self, select: Instruction) -> Range:
        condition, one, other = select.args
        first, second = self.of(one), self.of(other)
        if condition.op in (ops.LT, ops.LE) and {*condition.args} == {one, other}:
            extreme = min if condition.args[0] is one else max
            return extreme(first[0], second[0]), extreme(first[1], second[1])
        return _union(first, second)

    def _enter(self, loop: Loop) -> None:
        """Bound the variables that count from one known value to another."""
        induction = Induction(loop, self._loops)
        turns = induction.turns() if induction.basic else None
        for phi, progression in induction.basic.items():
            step = progression.step.constant
            if not turns or not step:
                continue
            start = induction.initial(phi)
            if turns.constant is not None and turns.constant > 0:
                travel = step * (turns.constant - 1)
                low, high = self.of(start)
                if low + travel >= INT_MIN and high + travel <= INT_MAX:
                    self._narrow(phi, (low + min(travel, 0), high + max(travel, 0)))
                continue
            last = progression.whole_start() + (turns + -1).scaled(step)
            for op, *pair in induction.guards() if abs(step) == 1 else ():
                near, far = pair[::step]
                is_order = op in (ops.LT, ops.LE) and induction.equals(
                    near, progression.whole_start()
                )
                if is_order and induction.equals(far, last + (step if op is ops.LT else 0)):
                    self._assume(Relation(ops.LE, *(near, phi)[::step]))
                    self._assume(Relation(op, *(phi, far)[::step]))
                    break


def _union(*ranges: Range) -> Range:
    return min(low for low, _ in ranges), max(high for _, high in ranges)


def _product(a: int, b: int, c: int, d: int) -> Range:
    corners = (a * c, a * d, b * c, b * d)
    return min(corners), max(corners)


def _remainder(a: int, b: int, c: int, d: int) -> Range:
    largest = max(abs(c), abs(d)) - 1
    return (0 if a >= 0 else -largest), (min(b, largest) if b >= 0 else 0)


_BINARY: dict[ops.Op, Callable[[int, int, int, int], Range]] = {
    ops.ADD: lambda a, b, c, d: (a + c, b + d),
    ops.SUB: lambda a, b, c, d: (a - d, b - c),
    ops.MUL: _product,
    ops.DIV: lambda a, b, c, d: (
        (min(-(-a // c), a // d if a >= 0 else 0), max(b // c, 0)) if c > 0 else ANY
    ),
    ops.REM: _remainder,
    ops.AND: lambda a, b, c, d: (
        (0, min(b if a >= 0 else d, d if c >= 0 else b)) if max(a, c) >= 0 else ANY
    ),
    ops.SHR: lambda a, b, c, d: (
        (0, (b if a >= 0 else 0xFFFFFFFF) >> c) if 0 <= c <= d < 32 else ANY
    ),
    ops.SAR: lambda a, b, c, d: (a >> c, b >> c) if 0 <= c == d < 32 else ANY,
}
