"""Division by a constant, as shifts or as Granlund and Montgomery's multiplication.

Where division is slow, a remainder is found from its quotient, if that is cheap or needed anyway:

    %q = div %x, %y                 %q = div %x, %y
    %r = rem %x, %y                 %r = sub %x, (mul %q, %y)

That is the remainder's definition, and holds modulo 2**32 even for the least integer and -1.
"""

import itertools
from collections import defaultdict

from fortran_backend.ir import ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.graph import Dominators
from fortran_backend.ir.processor import Processor
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.types import INT_MAX
from fortran_backend.ir.values import Instruction, Int, Value
from fortran_backend.opt.intervals import Range
from fortran_backend.opt.ranges import Ranges

_CORRECTIONS = 5
"""The most shifts and sums that go with the two multiplications of a remainder."""


def reduce_divisions(function: Function, processor: Processor) -> None:
    divisions = [each for each in function.instructions() if each.op in (ops.DIV, ops.REM)]
    is_slow = processor.latency(ops.REM) > 2 * processor.latency(ops.MUL) + _CORRECTIONS
    paired = _paired_remainders(function, divisions) if is_slow else []
    bounds: dict[Instruction, Range] = {}
    if any(map(_is_by_constant, divisions)):
        ranges = Ranges(function)
        bounds = {each: ranges.of(each.args[0]) for each in ranges.walk() if _is_by_constant(each)}
    chosen = dict.fromkeys([*bounds, *paired])
    replacements: dict[Value, Value] = {}
    for block in dict.fromkeys(each.block for each in chosen):
        code, block.code = block.code, []
        for instruction in code:
            out = Calculator(block, instruction.position)
            value = None
            if instruction in bounds:
                value = _by_constant(out, instruction, bounds[instruction], is_slow)
            elif instruction in chosen:
                value = _remainder(out, instruction, out.binary(ops.DIV, *instruction.args))
            if value:
                replacements[instruction] = value
            else:
                block.code.append(instruction)
    function.substitute(replacements)


def _paired_remainders(function: Function, divisions: list[Instruction]) -> list[Instruction]:
    """Those with a quotient of the same operands, where one of the two is always reached first."""
    quotients: dict[tuple[Value, ...], list[Block]] = defaultdict(list)
    for each in divisions:
        if each.op is ops.DIV and not isinstance(each.args[1], Int):
            quotients[tuple(each.args)].append(each.block)
    remainders = [r for r in divisions if r.op is ops.REM and tuple(r.args) in quotients]
    if not remainders:
        return []
    dominates = Dominators(function).dominates
    return [
        each
        for each in remainders
        if any(
            dominates(block, each.block) or dominates(each.block, block)
            for block in quotients[tuple(each.args)]
        )
    ]


def _is_by_constant(instruction: Instruction) -> bool:
    if instruction.op not in (ops.DIV, ops.REM):
        return False
    divisor = instruction.args[1]
    return isinstance(divisor, Int) and 1 < abs(divisor.value) <= INT_MAX


def _by_constant(
    out: Calculator, division: Instruction, bounds: Range, is_slow: bool
) -> Value | None:
    dividend, divisor = division.args
    assert isinstance(divisor, Int)
    size = abs(divisor.value)
    is_power = size.bit_count() == 1
    if division.op is ops.REM and is_power and bounds.low >= 0:
        return out.binary(ops.AND, dividend, size - 1)
    if division.op is ops.REM and not is_slow:
        return None
    quotient = (_by_shifting if is_power else _by_multiplying)(out, dividend, size, bounds)
    if divisor.value < 0:
        quotient = out.negate(quotient)
    return _remainder(out, division, quotient) if division.op is ops.REM else quotient


def _remainder(out: Calculator, division: Instruction, quotient: Value) -> Value:
    dividend, divisor = division.args
    return out.subtract(dividend, out.multiply(quotient, divisor))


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
