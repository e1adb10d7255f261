"""How many turns a loop makes, if nothing but its latch's test ends it.

The test compares two progressions. Their *gap*, right less left, shrinks equally on each turn, and
the count follows from when it closes. Values wrap round, so each case says why none does so first.
"""

from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.types import INT_MAX, INT_MIN
from fortran_backend.ir.values import Check, Instruction
from fortran_backend.opt.certainty import blocks_on_every_path
from fortran_backend.opt.induction import Induction, Progression
from fortran_backend.opt.numbering import is_pure_call
from fortran_backend.opt.polynomials import Polynomial
from fortran_backend.opt.relations import guards


class Turns(NamedTuple):
    """From 1 to 2**32, which is more than a signed integer holds."""

    after_first: Polynomial
    """To be read as an unsigned number."""

    @property
    def number(self) -> int | None:
        """The true number, if it is constant."""
        later = self.after_first.constant
        return None if later is None else later % 2**32 + 1


def count_turns(induction: Induction) -> Turns | None:
    test = induction.continues_while()
    if test is None:
        return None
    left, right = induction.of(test.left), induction.of(test.right)
    if left is None or right is None:
        return None
    gap = right.whole_start() - left.whole_start()
    closing = (left.step - right.step).constant
    if not closing:
        return None
    if test.op is ops.NE:
        return _until_equal(gap, closing)
    # From here one side stands still, and the other comes towards it by ones.
    if closing != 1 or (left.moves and right.moves):
        return None
    if test.op is ops.LT and _starts_no_further_than_limit(induction, left, right):
        # It cannot wrap before it equals the limit, and there the test first fails.
        return Turns(gap)
    if test.op is ops.LE and _held_a_turn_earlier(induction, ops.LE, left, right):
        # It comes to the limit without wrapping, and the test fails on the step beyond.
        return Turns(gap + 1) if _can_pass_limit(induction, left, right) else None
    return None


def _until_equal(gap: Polynomial, closing: int) -> Turns | None:
    if closing in (1, -1):
        # The gap takes every value in turn, so it comes to zero, round the far side if need be.
        return Turns(gap.scaled(closing))
    distance = gap.constant
    if distance is None or distance % closing != 0 or distance // closing < 0:
        return None
    # It goes straight to zero. That is at most 2**31 away, so it was not zero modulo 2**32 before.
    return Turns(Polynomial() + distance // closing)


def _starts_no_further_than_limit(
    induction: Induction, left: Progression, right: Progression
) -> bool:
    if _is_known(induction, ops.LE, left.whole_start(), right.whole_start()):
        return True
    return _held_a_turn_earlier(induction, ops.LT, left, right)


def _held_a_turn_earlier(
    induction: Induction, op: ops.Op, left: Progression, right: Progression
) -> bool:
    """Rotation leaves such a test before the loop."""
    return _is_known(
        induction, op, left.whole_start() - left.step, right.whole_start() - right.step
    )


def _is_known(induction: Induction, order: ops.Op, left: Polynomial, right: Polynomial) -> bool:
    """Whether `left order right` holds when the loop is entered, for lt or le."""
    low, high = left.constant, right.constant
    if low is not None and high is not None:
        return low < high if order is ops.LT else low <= high
    return any(
        guard.op in (order, ops.LT)
        and induction.equals(guard.left, left)
        and induction.equals(guard.right, right)
        for guard in guards(induction.loop.preheader, induction.dominators)
    )


def _can_pass_limit(induction: Induction, left: Progression, right: Progression) -> bool:
    """There is no step beyond the greatest integer, or below the least."""
    if left.moves:
        limit, extreme = right.whole_start().constant, INT_MAX
    else:
        limit, extreme = left.whole_start().constant, INT_MIN
    if limit is not None:
        return limit != extreme
    # With such a limit this loop would run off the end of its array, which no program may do.
    addresses = (induction.of(each.args[0]) for each in accesses_of_every_turn(induction))
    return any(address and address.step.constant for address in addresses)


def accesses_of_every_turn(induction: Induction) -> set[Instruction]:
    """The loads and stores that are made again and again until the latch's test fails.

    There are none if anything else could leave the loop, end the program, or run for ever.
    """
    blocks = induction.loop.blocks
    on_every_path = blocks_on_every_path(blocks)
    if induction.latch not in on_every_path:
        return set()
    code = [instruction for block in blocks for instruction in block.code]
    if any(map(_may_stop, code)):
        return set()
    return {i for i in code if (i.op.is_load or i.op.is_store) and i.block in on_every_path}


def _may_stop(instruction: Instruction) -> bool:
    if instruction.op is ops.CALL:
        return not is_pure_call(instruction)
    return instruction.op is ops.SYSCALL or isinstance(instruction, Check)
