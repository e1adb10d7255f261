"""Selecting comparisons: as a value, as a branch, or as a conditional move."""

from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.types import I32, INT_MAX, INT_MIN
from fortran_backend.ir.values import ONE, ZERO, Instruction, Int, Value, integer
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.machine import fits_signed, fits_unsigned
from fortran_backend.mips.opcodes import Opcode
from fortran_backend.mips.operands import Operands, in_same_block

_FLOAT_COMPARISONS = {ops.FEQ: opcodes.FEQ, ops.FLT: opcodes.FLT, ops.FLE: opcodes.FLE}
_BELOW = {0: opcodes.BLTZ, 1: opcodes.BLEZ}


class Test(NamedTuple):
    """A branch that is taken when some condition holds."""

    opcode: Opcode
    sources: tuple[int, ...]

    def negated(self, negate: bool = True) -> "Test":
        return Test(opcodes.OPPOSITE[self.opcode], self.sources) if negate else self


def branch_test(out: Operands, condition: Value, user: Instruction) -> Test:
    condition, negate = _without_negation(condition)
    if condition.op in (ops.EQ, ops.NE):
        opcode = opcodes.BEQ if condition.op is ops.EQ else opcodes.BNE
        return Test(opcode, tuple(map(out.register, condition.args))).negated(negate)
    if condition.op in (ops.LT, ops.LE):
        left, right, opposite = _as_less_than(condition)
        if isinstance(right, Int) and right.value in _BELOW:
            return Test(_BELOW[right.value], (out.register(left),)).negated(negate != opposite)
    return _flag_test(out, condition, user).negated(negate)


def range_tests(out: Operands, value: Value, low: Value, high: Value) -> list[Test]:
    """Branches of which one is taken unless low <= value <= high."""
    if isinstance(low, Int) and isinstance(high, Int) and 0 <= high.value - low.value < INT_MAX:
        shifted = out.register(value)
        if low.value and fits_signed(-low.value):
            shifted = out.compute(opcodes.ADDIU, (shifted,), -low.value)
        elif low.value:
            shifted = out.compute(opcodes.SUBU, (shifted, out.register(low)))
        inside = _below_unsigned(out, shifted, integer(high.value - low.value + 1))
        return [Test(opcodes.BEQ, (inside, registers.ZERO))]
    tests = []
    if isinstance(low, Int) and low.value in _BELOW:
        tests.append(Test(_BELOW[low.value], (out.register(value),)))
    elif not isinstance(low, Int) or low.value > INT_MIN:
        tests.append(Test(opcodes.BNE, (_less(out, value, low), registers.ZERO)))
    if high is not integer(INT_MAX):
        tests.append(Test(opcodes.BNE, (_less(out, high, value), registers.ZERO)))
    return tests


def select_comparison(out: Operands, comparison: Instruction, result: int) -> None:
    condition, negate = _without_negation(comparison)
    if not in_same_block(condition, comparison):
        condition, negate = comparison, False
    test = _flag_test(out, condition, comparison).negated(negate)
    if not test.sources:
        out.move_into(result, ONE)
        clear = opcodes.MOVF if test.opcode is opcodes.BC1T else opcodes.MOVT
        out.emit(clear[I32], result, (registers.ZERO, result))
    elif test.opcode is opcodes.BEQ:
        out.emit(opcodes.SLTIU, result, test.sources[:1], 1)
    elif condition.op in (ops.EQ, ops.NE):
        out.emit(opcodes.SLTU, result, (registers.ZERO, test.sources[0]))
    else:
        out.code[-1].target = result


def select_choice(out: Operands, choice: Instruction, result: int) -> None:
    condition, negate = _without_negation(choice.args[0])
    test = _flag_test(out, condition, choice).negated(negate)
    moved, kept = choice.args[1:]
    # The kept value is copied first, which costs nothing if it is not needed afterwards.
    if kept is ZERO or (moved.op is ops.PHI and kept.op is not ops.PHI):
        moved, kept, test = kept, moved, test.negated()
    source = out.register(moved)
    out.move_into(result, kept)
    opcode = {
        opcodes.BNE: opcodes.MOVN,
        opcodes.BEQ: opcodes.MOVZ,
        opcodes.BC1T: opcodes.MOVT,
        opcodes.BC1F: opcodes.MOVF,
    }[test.opcode][choice.type]
    out.emit(opcode, result, (source, *test.sources[:1], result))


def _without_negation(condition: Value) -> tuple[Value, bool]:
    negate = False
    while (
        condition.op in (ops.EQ, ops.NE)
        and condition.args[1] is ZERO
        and condition.args[0].op in ops.COMPARISONS
    ):
        negate ^= condition.op is ops.EQ
        condition = condition.args[0]
    return condition, negate


def _flag_test(out: Operands, condition: Value, user: Instruction) -> Test:
    """A test of the FPU's flag, or of one register against zero."""
    op = condition.op
    if op not in ops.COMPARISONS or not in_same_block(condition, user):
        return Test(opcodes.BNE, (out.register(condition), registers.ZERO))
    left, right = condition.args
    if op in _FLOAT_COMPARISONS:
        out.emit(_FLOAT_COMPARISONS[op][left.type], 0, (out.register(left), out.register(right)))
        return Test(opcodes.BC1T, ())
    if op is ops.LT_UNSIGNED:
        flag, opposite = _below_unsigned(out, out.register(left), right), False
    elif op in (ops.EQ, ops.NE):
        flag, opposite = _difference(out, left, right), op is ops.EQ
    else:
        left, right, opposite = _as_less_than(condition)
        flag = _less(out, left, right)
    return Test(opcodes.BNE, (flag, registers.ZERO)).negated(opposite)


def _as_less_than(comparison: Value) -> tuple[Value, Value, bool]:
    """The operands of an equivalent `<`, with any constant second, and whether it is negated."""
    left, right = comparison.args
    opposite = comparison.op is ops.LE
    if opposite:
        left, right = right, left
    if isinstance(left, Int) and left.value < INT_MAX:
        return right, integer(left.value + 1), not opposite
    return left, right, opposite


def _less(out: Operands, left: Value, right: Value) -> int:
    if isinstance(right, Int) and fits_signed(right.value):
        return out.compute(opcodes.SLTI, (out.register(left),), right.value)
    return out.compute(opcodes.SLT, (out.register(left), out.register(right)))


def _below_unsigned(out: Operands, left: int, right: Value) -> int:
    if isinstance(right, Int) and right.value >= 0 and fits_signed(right.value):
        return out.compute(opcodes.SLTIU, (left,), right.value)
    return out.compute(opcodes.SLTU, (left, out.register(right)))


def _difference(out: Operands, left: Value, right: Value) -> int:
    """A register that is zero just when two values are equal."""
    if right is ZERO:
        return out.register(left)
    if isinstance(right, Int) and fits_unsigned(right.value):
        return out.compute(opcodes.XORI, (out.register(left),), right.value)
    return out.compute(opcodes.XOR, (out.register(left), out.register(right)))
