"""Induction analysis: the values that change equally on each turn, and how many turns there are."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.loops import Loop, Loops
from fortran_backend.ir.program import Block
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ZERO, Address, Instruction, Int, Value
from fortran_backend.opt.polynomials import Polynomial

LINEAR = frozenset({ops.ADD, ops.SUB, ops.MUL, ops.OFFSET})
_MOST_TERMS = 6
_DEEPEST = 12
_FURTHEST_GUARD = 6
_NOTHING = Polynomial()


class Progression(NamedTuple):
    """On turn k, from 0, the value is base + start + k*step. `base` keeps an address's origin."""

    base: Value | None
    start: Polynomial
    step: Polynomial = _NOTHING

    def whole_start(self) -> Polynomial:
        return self.start + Polynomial([((self.base,), 1)]) if self.base else self.start


class Relation(NamedTuple):
    """`left op right`, for one of eq, ne, lt and le."""

    op: ops.Op
    left: Value
    right: Value


def relation_on_edge(source: Block, target: Block) -> Relation | None:
    if source.terminator.op is not ops.BRANCH:
        return None
    condition = source.terminator.args[0]
    op, args = condition.op, condition.args
    if op not in ops.OPPOSITES:
        op, args = ops.NE, [condition, ZERO]
    if target is source.successors[0]:
        return Relation(op, args[0], args[1])
    return Relation(ops.OPPOSITES[op], args[1], args[0])


class Induction:
    """Of one loop that has a preheader and one latch."""

    def __init__(self, loop: Loop, loops: Loops) -> None:
        self.loop = loop
        self.latch = loop.latches[0]
        self._dominators = loops.dominators
        self._ranks: dict[Value, int] = {}
        self._known: dict[Value, Progression | None] = {}
        self.basic: dict[Instruction, Progression] = {}
        """The header's phis that are progressions."""
        for phi in loop.header.phis:
            if phi.type is I32 and (step := self._step(phi)):
                first = self.of(self.initial(phi))
                assert first
                self.basic[phi] = first._replace(step=step)
        self._known = {value: found for value, found in self._known.items() if found}
        self._known.update(self.basic.items())

    def initial(self, phi: Instruction) -> Value:
        return phi.args[self.loop.header.predecessors[0] is self.latch]

    def following(self, phi: Instruction) -> Value:
        return phi.args[self.loop.header.predecessors[1] is self.latch]

    def rank(self, value: Value) -> int:
        """Lower for a value that is known sooner."""
        if value not in self._ranks:
            place = (
                self._dominators.number.get(value.block, 0) + 1
                if isinstance(value, Instruction)
                else 0
            )
            self._ranks[value] = (place << 20) + len(self._ranks)
        return self._ranks[value]

    def _step(self, phi: Instruction) -> Polynomial | None:
        step, value = _NOTHING, self.following(phi)
        while value is not phi:
            if value.op not in (ops.ADD, ops.SUB, ops.OFFSET) or not self.loop.defines(value):
                return None
            chain, other = value.args
            if value.op is ops.ADD and not self.loop.defines(chain):
                chain, other = other, chain
            added = None if self.loop.defines(other) else self.of(other)
            if added is None:
                return None
            step += added.whole_start().scaled(-1 if value.op is ops.SUB else 1)
            value = chain
        return step if step.terms else None

    def of(self, value: Value, depth: int = 0) -> Progression | None:
        """An invariant is a progression with no step."""
        if value in self._known:
            return self._known[value]
        found = None
        if isinstance(value, Int):
            found = Progression(None, _NOTHING + value.value)
        elif isinstance(value, Address):
            found = Progression(value.plus(-value.offset), _NOTHING + value.offset)
        elif value.op in LINEAR and depth < _DEEPEST:
            left, right = self.of(value.args[0], depth + 1), self.of(value.args[1], depth + 1)
            found = self._combined(value, left, right) if left and right else None
        if found is None and not self.loop.defines(value):
            found = Progression(None, Polynomial([((value,), 1)]))
        self._known[value] = found
        return found

    def _combined(self, value: Value, left: Progression, right: Progression) -> Progression | None:
        first, second = left.whole_start(), right.whole_start()
        if value.op is ops.MUL:
            if left.step.terms and right.step.terms:
                return None
            step = left.step.times(second, self.rank) + right.step.times(first, self.rank)
            result = Progression(None, first.times(second, self.rank), step)
        elif value.op is ops.SUB:
            result = Progression(None, first - second, left.step - right.step)
        elif value.op is ops.ADD or (left.base is None and left.step.terms):
            result = Progression(None, first + second, left.step + right.step)
        elif left.base:
            result = Progression(left.base, left.start + second, left.step + right.step)
        elif not self.loop.defines(value.args[0]):
            result = Progression(value.args[0], second, right.step)
        else:
            return None
        is_small = len(result.start.terms) + len(result.step.terms) <= _MOST_TERMS + 1
        return result if is_small and max(map(len, result.start.terms), default=0) <= 3 else None

    def computed(self, out: Calculator, base: Value | None, polynomial: Polynomial) -> Value:
        value = polynomial.computed(out, self.rank)
        return out.offset(base, value) if base else value

    def guards(self) -> Iterator[Relation]:
        """Some relations that hold when the loop is entered."""
        block = self.loop.preheader
        for _ in range(_FURTHEST_GUARD):
            sources = block.predecessors
            if len(sources) == 1 and (relation := relation_on_edge(sources[0], block)):
                yield relation
            block = self._dominators.parent.get(block, block)

    def continues_while(self) -> Relation | None:
        is_exit = not self.loop.members.issuperset(self.latch.successors)
        return relation_on_edge(self.latch, self.loop.header) if is_exit else None

    def turns(self) -> Polynomial | None:
        """How often the latch is reached, from 1 to 2**32, if nothing else leaves the loop."""
        test = self.continues_while()
        left, right = (self.of(test.left), self.of(test.right)) if test else (None, None)
        if not test or not left or not right or test.op is ops.EQ:
            return None
        gap, closing = right.whole_start() - left.whole_start(), (left.step - right.step).constant
        if test.op is ops.NE and closing in (1, -1):
            return gap.scaled(closing) + 1
        if test.op is ops.NE:
            is_exact = closing and gap.constant is not None and gap.constant % closing == 0
            count = gap.constant_term // closing + 1 if closing and is_exact else 0
            return _NOTHING + count if count > 0 else None
        if closing != 1 or (left.step.terms and right.step.terms):
            return None
        # An order can be counted if it held a turn earlier, as the test copied by rotation shows,
        # or if it is strict and the sides start no further on than where they meet.
        earlier = [side.whole_start() - side.step for side in (left, right)]
        must_meet = test.op is ops.LT and self._held(
            ops.LE, left.whole_start(), right.whole_start()
        )
        if not must_meet and not self._held(test.op, *earlier):
            return None
        return gap + (2 if test.op is ops.LE else 1)

    def _held(self, op: ops.Op, left: Polynomial, right: Polynomial) -> bool:
        if left.constant is not None and right.constant is not None:
            return left.constant < right.constant + (op is ops.LE)
        return any(
            guard.op in (op, ops.LT)
            and self.equals(guard.left, left)
            and self.equals(guard.right, right)
            for guard in self.guards()
        )

    def equals(self, invariant: Value, polynomial: Polynomial) -> bool:
        found = self.of(invariant)
        return found is not None and found.whole_start().terms == polynomial.terms
