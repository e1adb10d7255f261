"""Induction analysis: the values that change equally on each turn of a loop.

    loop: %i = phi 1, %j                    %i is 1 + k on turn k
          %p = offset @a, (mul %i, 8)       %p is @a + 8 + 8k
          %j = add %i, 1

All of it is arithmetic modulo 2**32, as the machine's is, so it holds even where values wrap
round. For the same reason it says nothing of which value is the greater: see `turns.py`.
"""

from __future__ import annotations

from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.addresses import without_offsets
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.loops import Loop, Loops
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import Address, Instruction, Int, Value
from fortran_backend.opt.polynomials import Polynomial
from fortran_backend.opt.relations import Relation, relation_on_edge

LINEAR = frozenset({ops.ADD, ops.SUB, ops.MUL, ops.OFFSET})
_MOST_TERMS = 7
_HIGHEST_DEGREE = 3
_DEEPEST = 12
_NOTHING = Polynomial()


class Progression(NamedTuple):
    """On turn k, from 0, the value is base + start + k*step. An invariant has no step.

    `base` keeps an address's root apart, so that an address made anew has the same one.
    """

    base: Value | None
    start: Polynomial
    step: Polynomial = _NOTHING

    @property
    def moves(self) -> bool:
        return bool(self.step.terms)

    def whole_start(self) -> Polynomial:
        return self.start + Polynomial.of(self.base) if self.base else self.start


class Induction:
    """Of one loop that has a preheader and one latch."""

    def __init__(self, loop: Loop, loops: Loops) -> None:
        self.loop = loop
        self.latch = loop.latches[0]
        self.dominators = loops.dominators
        self._ranks: dict[Value, tuple[int, int]] = {}
        self._known: dict[Value, Progression | None] = {}
        self.basic: dict[Instruction, Progression] = {}
        """The header's phis that are progressions. All others are made from these."""
        for phi in loop.header.phis:
            if phi.type is I32 and (step := self._step(phi)):
                first = self._invariant(self.initial(phi))
                if not self._moves_by_offsets(phi):
                    first = Progression(None, first.whole_start())
                self.basic[phi] = first._replace(step=step)
        self._known.update(self.basic.items())

    def initial(self, phi: Instruction) -> Value:
        return phi.args[self.loop.header.predecessors.index(self.loop.preheader)]

    def following(self, phi: Instruction) -> Value:
        return phi.args[self.loop.header.predecessors.index(self.latch)]

    def continues_while(self) -> Relation | None:
        """The latch's test, if failing it leaves the loop."""
        if self.loop.members.issuperset(self.latch.successors):
            return None
        return relation_on_edge(self.latch, self.loop.header)

    def _step(self, phi: Instruction) -> Polynomial | None:
        """What a turn adds to a phi, if its next value is the phi with only invariants added."""
        step, value = _NOTHING, self.following(phi)
        while value is not phi:
            if value.op not in (ops.ADD, ops.SUB, ops.OFFSET) or not self.loop.defines(value):
                return None
            earlier, amount = value.args
            if value.op is ops.ADD and not self.loop.defines(earlier):
                earlier, amount = amount, earlier
            if self.loop.defines(amount):
                return None
            added = self._invariant(amount).whole_start()
            step = step - added if value.op is ops.SUB else step + added
            value = earlier
        return step if step.terms else None

    def _moves_by_offsets(self, phi: Instruction) -> bool:
        """Only then does it keep its root: a sum may reach beyond the root's extent."""
        return without_offsets(self.following(phi)) is phi

    def _invariant(self, value: Value) -> Progression:
        found = self.of(value)
        assert found, "what the loop does not define is always a progression"
        return found

    def of(self, value: Value, depth: int = 0) -> Progression | None:
        if value not in self._known:
            found = self._from_operands(value, depth)
            if found is None and not self.loop.defines(value):
                found = Progression(None, Polynomial.of(value))
            self._known[value] = found
        return self._known[value]

    def _from_operands(self, value: Value, depth: int) -> Progression | None:
        if isinstance(value, Int):
            return Progression(None, _NOTHING + value.value)
        if isinstance(value, Address):
            return Progression(value.plus(-value.offset), _NOTHING + value.offset)
        if value.op not in LINEAR or depth >= _DEEPEST:
            return None
        left, right = self.of(value.args[0], depth + 1), self.of(value.args[1], depth + 1)
        if left is None or right is None:
            return None
        if value.op is ops.ADD:
            found: Progression | None = _sum(left, right)
        elif value.op is ops.SUB:
            found = _difference(left, right)
        elif value.op is ops.MUL:
            found = self.product(left, right)
        else:
            found = self._moved_address(value.args[0], left, right)
        return found if found and _is_small(found) else None

    def product(self, left: Progression, right: Progression) -> Progression | None:
        """(a + kb)(c + kd) is ac + k(bc + ad) + k*k*bd, so b or d must be zero."""
        if left.moves and right.moves:
            return None
        a, c = left.whole_start(), right.whole_start()
        step = left.step.times(c, self.rank) + right.step.times(a, self.rank)
        return Progression(None, a.times(c, self.rank), step)

    def _moved_address(
        self, address: Value, before: Progression, distance: Progression
    ) -> Progression | None:
        if before.base:
            start = before.start + distance.whole_start()
            return Progression(before.base, start, before.step + distance.step)
        if before.moves:
            return _sum(before, distance)  # It has no root to keep.
        if self.loop.defines(address):
            return None  # A base must be at hand before the loop.
        return Progression(address, distance.whole_start(), distance.step)

    def rank(self, value: Value) -> tuple[int, int]:
        """Lower for a value that is known sooner; values of one block go by when they were met."""
        if value not in self._ranks:
            place = (
                self.dominators.number.get(value.block, 0) if isinstance(value, Instruction) else -1
            )
            self._ranks[value] = (place, len(self._ranks))
        return self._ranks[value]

    def computed(self, out: Calculator, base: Value | None, polynomial: Polynomial) -> Value:
        value = polynomial.computed(out, self.rank)
        return out.offset(base, value) if base else value

    def equals(self, invariant: Value, polynomial: Polynomial) -> bool:
        return self._invariant(invariant).whole_start().terms == polynomial.terms


def _sum(left: Progression, right: Progression) -> Progression:
    return Progression(None, left.whole_start() + right.whole_start(), left.step + right.step)


def _difference(left: Progression, right: Progression) -> Progression:
    return Progression(None, left.whole_start() - right.whole_start(), left.step - right.step)


def _is_small(progression: Progression) -> bool:
    """A larger one would cost more to compute again than it could save."""
    start, step = progression.start.terms, progression.step.terms
    degree = max(map(len, start), default=0)
    return len(start) + len(step) <= _MOST_TERMS and degree <= _HIGHEST_DEGREE
