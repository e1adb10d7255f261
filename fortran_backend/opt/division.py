"""Division by a constant, as shifts or as Granlund and Montgomery's multiplication.

A remainder by anything but a power of two stays a `div`: that is two instructions, against seven.
"""

import itertools

from fortran_backend.ir import ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.types import INT_MAX
from fortran_backend.ir.values import Instruction, Int, Value
from fortran_backend.opt.intervals import Range
from fortran_backend.opt.ranges import Ranges


def divide_by_constants(function: Function) -> None:
    if not any(map(_is_by_constant, function.instructions())):
        return
    ranges = Ranges(function)
    found = {each: ranges.of(each.args[0]) for each in ranges.walk() if _is_by_constant(each)}
    replacements: dict[Value, Value] = {}
    blocks: dict[Block, None] = dict.fromkeys(each.block for each in found)
    for block in blocks:
        code, block.code = block.code, []
        for instruction in code:
            out = Calculator(block, instruction.position)
            if instruction in found and (value := _cheaper(out, instruction, found[instruction])):
                replacements[instruction] = value
            else:
                block.code.append(instruction)
    function.substitute(replacements)


def _is_by_constant(instruction: Instruction) -> bool:
    if instruction.op not in (ops.DIV, ops.REM):
        return False
    divisor = instruction.args[1]
    return isinstance(divisor, Int) and 1 < abs(divisor.value) <= INT_MAX


def _cheaper(out: Calculator, division: Instruction, bounds: Range) -> Value | None:
    dividend, divisor = division.args
    assert isinstance(divisor, Int)
    size = abs(divisor.value)
    is_power = size.bit_count() == 1
    if division.op is ops.REM:
        return out.binary(ops.AND, dividend, size - 1) if is_power and bounds[0] >= 0 else None
    quotient = (_by_shifting if is_power else _by_multiplying)(out, dividend, size, bounds)
    return quotient if divisor.value > 0 else out.negate(quotient)


def _by_shifting(out: Calculator, dividend: Value, size: int, bounds: Range) -> Value:
    shift = size.bit_length() - 1
    if bounds[0] < 0:
        # A shift rounds down, so a negative number is first raised by size - 1.
        sign = dividend if shift == 1 else out.binary(ops.SAR, dividend, 31)
        dividend = out.add(dividend, out.binary(ops.SHR, sign, 32 - shift))
    return out.binary(ops.SAR, dividend, shift)


def _by_multiplying(out: Calculator, dividend: Value, size: int, bounds: Range) -> Value:
    multiplier, shift = _reciprocal(size, largest=max(-bounds[0], bounds[1]))
    if bounds[0] >= 0:
        return out.binary(
            ops.SHR, out.binary(ops.MUL_HIGH_UNSIGNED, dividend, multiplier), shift - 32
        )
    high = out.binary(ops.MUL_HIGH, dividend, multiplier)
    if multiplier > INT_MAX:
        # The signed multiplication took it for 2**32 less than it is.
        high = out.add(high, dividend)
    # The shift rounds down, so a negative quotient is then raised by 1.
    return out.subtract(out.binary(ops.SAR, high, shift - 32), out.binary(ops.SAR, dividend, 31))


def _reciprocal(size: int, largest: int) -> tuple[int, int]:
    """A multiplier and a shift that divide by `size`, which is no power of two.

    The multiplier is 2**shift / size rounded up. With it, x / size comes out too far from zero by
    |x| * excess / (size * 2**shift). While that is under 1 / size, no integer is passed.
    """
    for shift in itertools.count(32):
        multiplier = (1 << shift) // size + 1
        excess = multiplier * size - (1 << shift)
        if largest * excess < 1 << shift:
            break
    return multiplier, shift
