"""What each pure operation gives for constant operands, exactly as the machine would."""

import math
import operator
from collections.abc import Callable, Sequence

from fortran_backend.ir import ops
from fortran_backend.ir.types import INT_MAX, INT_MIN, Type
from fortran_backend.ir.values import Float, Int, Value, float_from_image, floating, integer

_WORD = 0xFFFFFFFF


def quotient(dividend: int, divisor: int) -> int:
    magnitude = abs(dividend) // abs(divisor)
    return magnitude if (dividend < 0) == (divisor < 0) else -magnitude


_INTEGER: dict[ops.Op, Callable[..., int]] = {
    ops.ADD: operator.add,
    ops.OFFSET: operator.add,
    ops.SUB: operator.sub,
    ops.MUL: operator.mul,
    ops.DIV: quotient,
    ops.DIV_UNSIGNED: lambda a, b: (a & _WORD) // (b & _WORD),
    ops.REM: lambda a, b: a - quotient(a, b) * b,
    ops.MUL_HIGH: lambda a, b: a * b >> 32,
    ops.MUL_HIGH_UNSIGNED: lambda a, b: (a & _WORD) * (b & _WORD) >> 32,
    ops.AND: operator.and_,
    ops.OR: operator.or_,
    ops.XOR: operator.xor,
    ops.SHL: lambda a, b: a << (b & 31),
    ops.SHR: lambda a, b: (a & _WORD) >> (b & 31),
    ops.SAR: lambda a, b: a >> (b & 31),
    ops.LEADING_ZEROS: lambda a: 32 - (a & _WORD).bit_length(),
    ops.EQ: operator.eq,
    ops.NE: operator.ne,
    ops.LT: operator.lt,
    ops.LE: operator.le,
    ops.LT_UNSIGNED: lambda a, b: a & _WORD < b & _WORD,
    ops.FEQ: operator.eq,
    ops.FLT: operator.lt,
    ops.FLE: operator.le,
}

# A double holds over twice a single's digits, so rounding these twice is rounding them once.
_FLOATING: dict[ops.Op, Callable[..., float]] = {
    ops.FADD: operator.add,
    ops.FSUB: operator.sub,
    ops.FMUL: operator.mul,
    ops.FDIV: operator.truediv,
    ops.FNEG: operator.neg,
    ops.FABS: abs,
    ops.FSQRT: math.sqrt,
    ops.TO_FLOAT: float,
    ops.WIDEN: float,
    ops.NARROW: float,
}


def evaluate(op: ops.Op, type_: Type, args: Sequence[Value]) -> Int | Float | None:
    """The constant result; None if an operand is not constant or the machine must decide."""
    numbers = []
    for arg in args:
        if not isinstance(arg, (Int, Float)):
            return None
        numbers.append(arg.value)
    try:
        if op in _INTEGER:
            return integer(int(_INTEGER[op](*numbers)))
        if op in _FLOATING:
            result = _FLOATING[op](*numbers)
            return None if math.isnan(result) else floating(type_, result)
    except (ZeroDivisionError, ValueError):
        return None
    if op is ops.TO_INT:
        return integer(int(numbers[0])) if INT_MIN <= numbers[0] <= INT_MAX else None
    if op in (ops.FROM_BITS, ops.FROM_WORDS):
        words = b"".join(int(number).to_bytes(4, "little", signed=True) for number in numbers)
        return float_from_image(type_, words)
    if op in (ops.FLOAT_BITS, ops.LOW_WORD, ops.HIGH_WORD) and isinstance(args[0], Float):
        start = 4 if op is ops.HIGH_WORD else 0
        return integer(int.from_bytes(args[0].image[start : start + 4], "little"))
    return None


def read_constant(op: ops.Op, type_: Type, contents: bytes, offset: int) -> Int | Float:
    """What a load finds in memory that holds `contents` and then zeros."""
    size = op.width or type_.size
    image = contents[offset : offset + size].ljust(size, b"\0")
    if type_.is_float:
        return float_from_image(type_, image)
    return integer(int.from_bytes(image, "little", signed=op is not ops.LOAD_U8))
