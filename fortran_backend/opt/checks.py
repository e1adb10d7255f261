"""Removing the checks that cannot fail, and the comparisons whose outcome is known."""

from fortran_backend.ir import ops
from fortran_backend.ir.program import Function
from fortran_backend.ir.types import INT_MAX, INT_MIN
from fortran_backend.ir.values import ONE, ZERO, Check, Instruction, Int, Value, integer
from fortran_backend.opt.ranges import Ranges


def remove_checks(function: Function) -> None:
    if not any(isinstance(each, Check) for block in function.blocks for each in block.code):
        return  # The comparisons alone seldom repay the analysis.
    ranges = Ranges(function)
    needless: set[Instruction] = set()
    outcomes: dict[Value, Value] = {}
    for instruction in ranges.walk():
        op, args = instruction.op, instruction.args
        if op is ops.CHECK_RANGE:
            value, low, high = args
            has_low, has_high = ranges.is_at_most(low, value), ranges.is_at_most(value, high)
            if has_low and has_high:
                needless.add(instruction)
            elif not (isinstance(low, Int) and isinstance(high, Int)):
                args[1:] = (
                    integer(INT_MIN) if has_low else low,
                    integer(INT_MAX) if has_high else high,
                )
        elif op is ops.CHECK:
            least, greatest = ranges.of(args[0])
            if least > 0 or greatest < 0:
                needless.add(instruction)
        elif op in (ops.LT, ops.LE, ops.EQ, ops.NE) and (outcome := _outcome(instruction, ranges)):
            outcomes[instruction] = outcome
    for block in {check.block for check in needless}:
        block.code = [instruction for instruction in block.code if instruction not in needless]
    function.substitute(outcomes)


def _outcome(comparison: Instruction, ranges: Ranges) -> Value | None:
    op, (left, right) = comparison.op, comparison.args
    is_below, is_above = ranges.is_below(left, right), ranges.is_below(right, left)
    if op in (ops.EQ, ops.NE):
        return integer(op is ops.NE) if is_below or is_above else None
    if is_below or (op is ops.LE and ranges.is_at_most(left, right)):
        return ONE
    return ZERO if is_above or (op is ops.LT and ranges.is_at_most(right, left)) else None
