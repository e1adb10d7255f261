"""Complex arithmetic and powers, for the front ends that have them."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from fortran_backend.ir import ops
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import F32, F64, I32, Type
from fortran_backend.ir.values import ONE, Int, Value, floating, zero


class Pair(NamedTuple):
    real: Value
    imaginary: Value


_Number = TypeVar("_Number")
LARGEST_EXPANDED_POWER = 256


def precision(type_: Type) -> str:
    """How the library's names tell the two floating types apart."""
    return "single" if type_ is F32 else "double"


def complex_operation(b: ProgramBuilder, operator: str, left: Pair, right: Pair) -> Pair:
    if operator in "+-":
        return Pair(*(b.arithmetic(operator, x, y) for x, y in zip(left, right, strict=True)))
    if operator == "/":
        return _complex_quotient(b, left, right)
    (a, c), (x, y) = left, right
    return Pair(
        b.binary(ops.FSUB, b.binary(ops.FMUL, a, x), b.binary(ops.FMUL, c, y)),
        b.binary(ops.FADD, b.binary(ops.FMUL, a, y), b.binary(ops.FMUL, c, x)),
    )


def complex_by_real(b: ProgramBuilder, operator: str, left: Pair, right: Value) -> Pair:
    """A product or quotient with a real number, which needs no cross terms."""
    return Pair(*(b.arithmetic(operator, part, right) for part in left))


def _complex_quotient(b: ProgramBuilder, top: Pair, bottom: Pair) -> Pair:
    """Smith's method, which divides through by the larger part so that nothing overflows early."""
    type_ = top.real.type
    cells = [b.temporary(type_.size, type_.size) for _ in top]
    steep, flat, done = b.new_block(), b.new_block(), b.new_block()
    b.branch(b.compare("<", *(b.unary(ops.FABS, part) for part in bottom)), steep, flat)
    for block, (small, large) in ((steep, bottom), (flat, bottom[::-1])):
        b.block = block
        ratio = b.binary(ops.FDIV, small, large)
        scale = b.binary(ops.FADD, b.binary(ops.FMUL, small, ratio), large)
        real, imaginary = (b.binary(ops.FMUL, part, ratio) for part in top)
        if block is steep:
            parts = b.binary(ops.FADD, real, top.imaginary), b.binary(ops.FSUB, imaginary, top.real)
        else:
            parts = b.binary(ops.FADD, imaginary, top.real), b.binary(ops.FSUB, top.imaginary, real)
        for cell, part in zip(cells, parts, strict=True):
            b.store(cell, b.binary(ops.FDIV, part, scale))
        b.jump(done)
    b.block = done
    return Pair(*(b.load(type_, cell) for cell in cells))


def complex_function(b: ProgramBuilder, name: str, *args: Pair) -> Pair:
    """The library has these in double precision only."""
    cells = [b.temporary(F64.size, F64.size) for _ in range(2)]
    b.runtime(f"complex_{name}", *(b.convert(part, F64) for pair in args for part in pair), *cells)
    return Pair(*(b.convert(b.load(F64, cell), args[0].real.type) for cell in cells))


def scalar_power(b: ProgramBuilder, base: Value, exponent: Value) -> Value:
    type_ = base.type
    if exponent.type.is_float:
        if exponent is floating(type_, 2.0):
            return b.binary(ops.FMUL, base, base)
        return b.runtime(f"{precision(type_)}_power", base, exponent, result=type_)
    if isinstance(exponent, Int) and abs(exponent.value) <= LARGEST_EXPANDED_POWER:
        one = ONE if type_ is I32 else floating(type_, 1.0)
        power = by_squaring(base, abs(exponent.value), lambda x, y: b.arithmetic("*", x, y)) or one
        if exponent.value >= 0:
            return power
        if type_.is_float:
            return b.binary(ops.FDIV, one, power)
    name = "integer_power" if type_ is I32 else f"{precision(type_)}_to_integer_power"
    return b.runtime(name, base, exponent, result=type_)


def complex_power(b: ProgramBuilder, base: Pair, exponent: Value | Pair) -> Pair:
    if isinstance(exponent, Pair):
        return complex_function(b, "power", base, exponent)
    type_ = base.real.type
    one = Pair(floating(type_, 1.0), zero(type_))
    if isinstance(exponent, Int) and abs(exponent.value) <= LARGEST_EXPANDED_POWER:
        base = base if exponent.value >= 0 else _complex_quotient(b, one, base)
        count = abs(exponent.value)
        return by_squaring(base, count, lambda x, y: complex_operation(b, "*", x, y)) or one
    return changed_by_library(b, f"raise_{precision(type_)}_complex", base, exponent)


def changed_by_library(b: ProgramBuilder, routine: str, z: Pair, argument: Value) -> Pair:
    """The routine changes its first argument."""
    type_ = z.real.type
    cell = b.temporary(2 * type_.size, type_.size)
    parts = (cell, cell.plus(type_.size))
    for address, part in zip(parts, z, strict=True):
        b.store(address, part)
    b.runtime(routine, cell, argument)
    return Pair(*(b.load(type_, address) for address in parts))


def by_squaring(
    base: _Number, count: int, multiply: Callable[[_Number, _Number], _Number]
) -> _Number | None:
    """None for the empty product."""
    result = base if count & 1 else None
    while count := count >> 1:
        base = multiply(base, base)
        if count & 1:
            result = base if result is None else multiply(result, base)
    return result
