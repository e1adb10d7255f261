"""The intrinsic functions, on arguments that are already evaluated."""

import math
from collections.abc import Callable, Sequence
from functools import reduce

from fortran_backend.f77.lower.data import (
    Datum,
    Text,
    at_least_zero,
    compare_text,
    first_byte,
)
from fortran_backend.f77.lower.later_intrinsics import LATER_SCALAR, complex_by_twin, in_double
from fortran_backend.ir import ops
from fortran_backend.ir.arithmetic import Pair, complex_function, precision
from fortran_backend.ir.runtime_calls import ProgramBuilder as Builder
from fortran_backend.ir.types import F32, F64, I32, VOID
from fortran_backend.ir.values import ONE, ZERO, Value, floating, integer, zero

_BELOW_HALF = {F32: 0.5 - 2.0**-25, F64: math.nextafter(0.5, 0)}
_WORD_BITS = 32


def apply(b: Builder, operation: str, args: Sequence[Datum], bits: int = _WORD_BITS) -> Datum:
    """`bits` is the width of an integer argument's type."""
    texts = [arg for arg in args if isinstance(arg, Text)]
    if texts:
        return _on_text(b, operation, *texts)
    if args and isinstance(args[0], Pair):
        return _on_complex(b, operation, args[0])
    values = [arg for arg in args if isinstance(arg, Value)]
    if operation == "ishft":
        return _shift(b, values[0], values[1], bits)
    if operation == "shiftr":
        return _shift(b, values[0], b.negate(values[1]), bits)
    if operation == "ishftc":
        size = values[2] if len(values) > 2 else integer(bits)
        return b.runtime("rotate_bits", values[0], values[1], size, result=I32)
    if operation in _SCALAR:
        return _SCALAR[operation](b, *values)
    if operation in ops.BY_NAME:
        op = ops.BY_NAME[operation]
        if op.is_pure:
            return (
                b.unary(op, values[0]) if len(values) == 1 else b.binary(op, values[0], values[1])
            )
        return b.emit(op, I32, values)
    return b.runtime(f"{precision(values[0].type)}_{operation}", *values, result=values[0].type)


def _on_text(b: Builder, operation: str, text: Text, other: Text | None = None) -> Value:
    if other and operation == "index":
        return b.runtime("find_text", *text[:2], *other[:2], result=I32)
    if other:
        return compare_text(b, operation, text, other)
    if operation == "len_trim":
        return b.runtime("trimmed_length", text.address, text.length, result=I32)
    return text.length if operation == "len" else first_byte(b, text)


def _on_complex(b: Builder, operation: str, z: Pair) -> Datum:
    match operation:
        case "imaginary":
            return z.imaginary
        case "conjugate":
            return Pair(z.real, b.negate(z.imaginary))
        case "abs" if z.real.type is F32:
            # In double precision the squares of singles neither overflow nor lose digits.
            squares = [b.binary(ops.FMUL, x, x) for x in (b.convert(part, F64) for part in z)]
            return b.convert(b.unary(ops.FSQRT, b.binary(ops.FADD, *squares)), F32)
        case "sqrt" | "exp" | "log" if z.real.type is F32:
            return complex_function(b, f"rough_{operation}", z)
        case "abs":
            return b.runtime("hypotenuse", *z, result=F64)
    return complex_by_twin(b, operation, z) or complex_function(b, operation, z)


def _absolute(b: Builder, x: Value) -> Value:
    if x.type.is_float:
        return b.unary(ops.FABS, x)
    sign = b.binary(ops.SAR, x, _WORD_BITS - 1)
    return b.subtract(b.binary(ops.XOR, x, sign), sign)


def _sign(b: Builder, size: Value, sign: Value) -> Value:
    """As with gfortran's -fno-sign-zero, a zero of either sign counts as positive."""
    magnitude = _absolute(b, size)
    return b.select(b.compare("<", sign, zero(sign.type)), b.negate(magnitude), magnitude)


def _nearest_integer(b: Builder, x: Value) -> Value:
    # Adding exactly a half would round up the last number below one.
    return b.convert(b.binary(ops.FADD, x, _sign(b, floating(x.type, _BELOW_HALF[x.type]), x)), I32)


def _whole(routine: str) -> Callable[[Builder, Value], Value]:
    def call(b: Builder, x: Value) -> Value:
        return b.runtime(f"single_{routine}" if x.type is F32 else routine, x, result=x.type)

    return call


def _modulo(b: Builder, x: Value, y: Value) -> Value:
    return in_double("real_remainder")(b, x, y) if x.type.is_float else b.divide(ops.REM, x, y)


def _extreme(relation: str) -> Callable[..., Value]:
    def choose(b: Builder, *args: Value) -> Value:
        return reduce(lambda best, x: b.select(b.compare(relation, x, best), x, best), args)

    return choose


def _low_bits(b: Builder, count: Value) -> Value:
    mask = b.subtract(b.binary(ops.SHL, ONE, count), 1)
    return b.select(b.compare("<", count, integer(_WORD_BITS)), mask, integer(-1))


def _shift(b: Builder, x: Value, count: Value, bits: int) -> Value:
    if bits < _WORD_BITS:
        x = b.binary(ops.AND, x, (1 << bits) - 1)
    is_right = b.compare("<", count, ZERO)
    shifted = b.select(is_right, b.binary(ops.SHR, x, b.negate(count)), b.binary(ops.SHL, x, count))
    keeps_some = b.binary(ops.LT_UNSIGNED, b.add(count, bits - 1), 2 * bits - 1)
    return b.select(keeps_some, shifted, ZERO)


def _extract(b: Builder, x: Value, first: Value, count: Value) -> Value:
    return b.binary(ops.AND, b.binary(ops.SHR, x, first), _low_bits(b, count))


def _not(b: Builder, x: Value) -> Value:
    return b.binary(ops.XOR, x, -1)


def _move_bits(b: Builder, x: Value, first: Value, count: Value, into: Value, at: Value) -> Value:
    kept = b.binary(ops.AND, into, _not(b, b.binary(ops.SHL, _low_bits(b, count), at)))
    return b.binary(ops.OR, kept, b.binary(ops.SHL, _extract(b, x, first, count), at))


def _character(b: Builder, code: Value) -> Text:
    address = b.temporary(1, 1)
    b.store(address, code, ops.STORE_8)
    return Text(address, ONE, 1)


def _exit(b: Builder, status: Value = ZERO) -> Value:
    b.runtime("finish", status)
    b.unreachable()
    return ZERO


_SCALAR: dict[str, Callable[..., Datum]] = {
    "abs": _absolute,
    "sign": _sign,
    "nint": _nearest_integer,
    "mod": _modulo,
    "max": _extreme(">"),
    "min": _extreme("<"),
    "truncate": _whole("truncated"),
    "round": _whole("rounded"),
    "sqrt": lambda b, x: b.unary(ops.FSQRT, x),
    "dim": lambda b, x, y: at_least_zero(b, b.arithmetic("-", x, y)),
    "dprod": lambda b, x, y: b.binary(ops.FMUL, b.convert(x, F64), b.convert(y, F64)),
    "complex": lambda b, x, y: Pair(x, y),
    "char": _character,
    "not": _not,
    "ibset": lambda b, x, bit: b.binary(ops.OR, x, b.binary(ops.SHL, ONE, bit)),
    "ibclr": lambda b, x, bit: b.binary(ops.AND, x, _not(b, b.binary(ops.SHL, ONE, bit))),
    "btest": lambda b, x, bit: _extract(b, x, bit, ONE),
    "ibits": _extract,
    "lshift": lambda b, x, count: b.binary(ops.SHL, x, count),
    "rshift": lambda b, x, count: b.binary(ops.SAR, x, count),
    "mvbits": _move_bits,
    "seconds": lambda b: b.convert(b.runtime("processor_time", result=F64), F32),
    "cpu_time": lambda b, old: b.convert(b.runtime("processor_time", result=F64), old.type),
    "exit": _exit,
    "call_at": lambda b, address: b.emit(ops.CALL, VOID, [address]),
    **LATER_SCALAR,
}
