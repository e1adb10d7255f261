"""When several turns of a nest's outer loop may be made side by side.

They then run in this order: the probes, the setups, the inner loops turn by turn, the tails. That
puts some accesses of a later outer turn ahead of some of an earlier one. The results are the same
if no such pair, with a store in it, has a byte in common.

The proof is about the *distance* in bytes from the earlier turn's address to the later turn's. It
knows nothing of subscripts, so it holds for a program that runs off the end of a column. What
cannot be settled now becomes a condition, to be tested before the nest.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.memory import Memory
from fortran_backend.ir.program import Function
from fortran_backend.ir.values import ZERO, Value
from fortran_backend.opt.nests import Linear, Nest, Part, Reference
from fortran_backend.opt.polynomials import Polynomial, Rank

_LONGEST_SWEEP = 2**28
"""A distance is a start and at most four sweeps, so its range is at most `_WIDEST`."""
_WIDEST = 4 * _LONGEST_SWEEP
_LONGEST_UNKNOWN_STRIDE = 2**15
_MOST_CONDITIONS = 20
_CLOSE = 64
"""Bytes. A longer stride has room between its steps, and a nearer miss is not worth a test."""
_NOTHING = Polynomial()


class Below(NamedTuple):
    """left < right, as unsigned numbers."""

    left: Polynomial
    right: Polynomial

    def computed(self, out: Calculator, rank: Rank) -> Value:
        left, right = self.left.computed(out, rank), self.right.computed(out, rank)
        return out.binary(ops.LT_UNSIGNED, left, right)


class RemainderWithin(NamedTuple):
    """least <= (value modulo stride) <= most, where 0 < least and most < stride.

    A stride of zero therefore fails, whatever the division gives. A negative one fails the test
    of its sweep.
    """

    value: Polynomial
    stride: Polynomial
    least: Polynomial
    most: Polynomial

    def computed(self, out: Calculator, rank: Rank) -> Value:
        value, stride, least, most = (each.computed(out, rank) for each in self)
        if self.value.constant is None or self.stride.constant is not None:
            value = out.binary(ops.REM, value, stride)
        # A constant is left undivided: within one stride of zero it needs no division, and
        # further off it fails the test, which is safe.
        remainder = out.add(value, out.select(out.compare("<", value, ZERO), stride, ZERO))
        return out.binary(
            ops.AND, out.compare("<=", least, remainder), out.compare("<=", remainder, most)
        )


Condition = Below | RemainderWithin


class _Range(NamedTuple):
    """The numbers from lowest to lowest + width, modulo 2**32."""

    lowest: Polynomial
    width: Polynomial = _NOTHING

    def plus(self, other: _Range) -> _Range:
        return _Range(self.lowest + other.lowest, self.width + other.width)


class Dependences:
    def __init__(self, nest: Nest, function: Function, memory: Memory) -> None:
        self._nest = nest
        self._function = function
        self._memory = memory
        self._conditions: dict[object, Condition] = {}
        self._is_hopeless = False

    def conditions(self, turns: int, in_step: bool) -> list[Condition] | None:
        """What must hold for so many turns to go side by side; None if they cannot.

        `in_step` is for inner bodies that are mixed, rather than put one after another.
        """
        self._conditions, self._is_hopeless = {}, False
        for earlier, later in product(self._nest.references, repeat=2):
            if _changes_order(earlier, later) and self._may_meet(earlier, later):
                self._separate(earlier, later, turns, in_step)
                if self._is_hopeless or len(self._conditions) > _MOST_CONDITIONS:
                    return None
        return list(self._conditions.values())

    def _may_meet(self, one: Reference, other: Reference) -> bool:
        if not one.access.op.is_store and not other.access.op.is_store:
            return False
        conflicts = self._memory.conflicts(one.access.args[0], self._function)
        return conflicts.meets(self._memory.place(other.access.args[0]))

    def _separate(self, earlier: Reference, later: Reference, turns: int, in_step: bool) -> None:
        """They share a byte just when -(the later's size) < distance < the earlier's size."""
        first, second = earlier.address, later.address
        if first is None or second is None:
            self._is_hopeless = True
            return
        ahead, behind = earlier.access.access_size, later.access.access_size
        inner = self._inner_distances(first, second, in_step)
        roots = [self._memory.place(each.access.args[0]) for each in (earlier, later)]
        stride = _common_wide_stride(first, second) if roots[0] == roots[1] else None
        for outer in self._outer_distances(first, second, turns):
            if stride and not _plainly_near_zero(outer, ahead, behind):
                self._fall_between_steps(outer, stride, ahead, behind)
            else:
                self._stay_clear(outer.plus(inner), ahead, behind)

    def _outer_distances(self, first: Linear, second: Linear, turns: int) -> Iterator[_Range]:
        """The distances that there may be when both inner loops are on their first turn."""
        gap = second.start - first.start
        if first.outer.terms == second.outer.terms:
            # They move together, so it matters only how many turns apart they are.
            for apart in range(1, turns):
                yield _Range(gap + second.outer.scaled(apart))
        else:
            # Take any turn but the last for the earlier, and any but the first for the later.
            steps = self._nest.outer_later + -1
            both = self._sweep(second.outer, steps).plus(self._sweep(first.outer.scaled(-1), steps))
            yield _Range(gap + second.outer).plus(both)

    def _inner_distances(self, first: Linear, second: Linear, in_step: bool) -> _Range:
        """What the inner counters may add to the distance, for a pair whose order changes."""
        # This is called for every pair, so that the strides are always tested for their length.
        steps, back = self._nest.inner_later, first.inner.scaled(-1)
        if not back.terms or first.inner.terms != second.inner.terms:
            return self._sweep(second.inner, steps).plus(self._sweep(back, steps))
        # They move together. The later overtakes only what the earlier does on a further turn,
        # or on the same one if the bodies are mixed.
        if in_step:
            return self._sweep(back, steps)
        return _Range(back).plus(self._sweep(back, steps + -1))

    def _sweep(self, stride: Polynomial, steps: Polynomial) -> _Range:
        """The multiples of a stride, from 0 to `steps`. They are required not to wrap round."""
        if not stride.terms:
            return _Range(_NOTHING)
        length = _magnitude(stride)
        longest = length.constant
        if longest is None:
            # This also fails if the stride's sign was guessed wrongly.
            longest = _LONGEST_UNKNOWN_STRIDE
            self._require(Below(length, _NOTHING + longest))
        self._require(Below(steps, _NOTHING + _LONGEST_SWEEP // abs(longest)))
        width = length.times(steps, self._nest.outer.rank)
        return _Range(_NOTHING if length is stride else width.scaled(-1), width)

    def _stay_clear(self, distances: _Range, ahead: int, behind: int) -> None:
        """All the distances lie on one side of those at which bytes are shared."""
        highest = distances.lowest + distances.width
        low, high = distances.lowest.constant, highest.constant
        if low is not None and ahead <= low < _WIDEST:
            return  # The later access is always above the earlier.
        if high is not None and -_WIDEST < high <= -behind:
            return  # It is always below.
        if any(end is not None and abs(end) < _CLOSE for end in (low, high)):
            self._is_hopeless = True
            return
        # A shared byte means that highest + behind - 1 is from 0 to width + ahead + behind - 2.
        self._require(Below(distances.width + (ahead + behind - 2), highest + (behind - 1)))

    def _fall_between_steps(
        self, outer: _Range, stride: Polynomial, ahead: int, behind: int
    ) -> None:
        """Two rows of a matrix, say. The inner counters add only multiples of the stride.

        So it is enough that the outer distances keep clear of every multiple. The sweeps are too
        short to carry a distance all the way round 2**32, where that would not follow.
        """
        most = stride - outer.width + -behind
        self._require(RemainderWithin(outer.lowest, stride, _NOTHING + ahead, most))

    def _require(self, condition: Condition) -> None:
        numbers = [each.constant for each in condition]
        match condition, numbers:
            case Below(), [int(left), int(right)]:
                self._is_hopeless |= left % 2**32 >= right % 2**32
            case RemainderWithin(), [int(value), int(stride), int(least), int(most)]:
                self._is_hopeless |= not least <= value % stride <= most
            case _:
                key = tuple(frozenset(each.terms.items()) for each in condition)
                self._conditions[key] = condition


def _changes_order(earlier: Reference, later: Reference) -> bool:
    return later.part < earlier.part or later.part is earlier.part is Part.INNER


def _magnitude(stride: Polynomial) -> Polynomial:
    """The stride itself, or its negative. A variable is guessed to be positive."""
    return stride if max(stride.terms.values()) > 0 else stride.scaled(-1)


def is_wide(stride: Polynomial) -> bool:
    return stride.constant is None or abs(stride.constant) > _CLOSE


def _common_wide_stride(first: Linear, second: Linear) -> Polynomial | None:
    """The inner loop's one stride, if the outer loop moves by little within it."""
    strides = [each.inner for each in (first, second) if each.inner.terms]
    if not strides or strides[0].terms != strides[-1].terms or not is_wide(strides[0]):
        return None
    if is_wide(first.outer) or is_wide(second.outer):
        return None
    return _magnitude(strides[0])


def _plainly_near_zero(distances: _Range, ahead: int, behind: int) -> bool:
    low = distances.lowest.constant
    return low is not None and -behind < low < ahead
