"""The numeric functions of Fortran 90 and later, on arguments that are already evaluated."""

from collections.abc import Callable

from fortran_backend.f77 import types
from fortran_backend.f77.later_intrinsics import OF_ONE_REAL
from fortran_backend.f77.numeric_model import (
    INTEGER_KINDS,
    MODELS,
    NO_PRECISION,
    NO_RANGE,
    Model,
    integer_range,
)
from fortran_backend.ir import ops
from fortran_backend.ir.arithmetic import Pair, complex_function, precision
from fortran_backend.ir.runtime_calls import ProgramBuilder as Builder
from fortran_backend.ir.types import F32, F64, I32
from fortran_backend.ir.values import ZERO, Value, floating, integer, zero


def in_double(name: str) -> Callable[..., Value]:
    """A routine of the library whose one precision serves for both."""

    def call(b: Builder, *args: Value) -> Value:
        widened = [b.convert(arg, F64) if arg.type.is_float else arg for arg in args]
        return b.convert(b.runtime(name, *widened, result=F64), args[0].type)

    return call


def _model(x: Value) -> Model:
    return MODELS[types.REAL if x.type is F32 else types.DOUBLE]


def _modulo(b: Builder, a: Value, p: Value) -> Value:
    rest = in_double("real_remainder")(b, a, p) if a.type.is_float else b.divide(ops.REM, a, p)
    nothing = zero(a.type)
    has_wrong_sign = b.select(
        b.compare("<", p, nothing), b.compare(">", rest, nothing), b.compare("<", rest, nothing)
    )
    return b.select(has_wrong_sign, b.arithmetic("+", rest, p), rest)


def _floor(b: Builder, x: Value) -> Value:
    whole = b.convert(x, I32)
    return b.subtract(whole, b.compare("<", x, b.convert(whole, x.type)))


def _ceiling(b: Builder, x: Value) -> Value:
    whole = b.convert(x, I32)
    return b.add(whole, b.compare(">", x, b.convert(whole, x.type)))


def _spacing(b: Builder, x: Value) -> Value:
    model = _model(x)
    return in_double("spacing_at")(b, x, integer(model.digits), floating(F64, model.tiny))


def _nearest(b: Builder, x: Value, direction: Value) -> Value:
    is_upward = b.compare(">=", direction, zero(direction.type))
    return b.runtime(f"{precision(x.type)}_nearest", x, is_upward, result=x.type)


def _selected_int_kind(b: Builder, digits: Value) -> Value:
    kind: Value = integer(NO_PRECISION)
    for size in reversed(INTEGER_KINDS):
        most = integer(integer_range(types.Type("INTEGER", size)))
        kind = b.select(b.compare("<=", digits, most), integer(size), kind)
    return kind


def _selected_real_kind(b: Builder, digits: Value, range_: Value) -> Value:
    kind: Value | None = None
    for type_, model in reversed(MODELS.items()):
        lacks = b.add(
            b.multiply(b.compare(">", digits, integer(model.precision)), NO_PRECISION),
            b.multiply(b.compare(">", range_, integer(model.range)), NO_RANGE),
        )
        kind = b.select(b.compare("==", lacks, ZERO), integer(type_.size), kind or lacks)
    assert kind
    return kind


_with_exponent = in_double("with_exponent")

LATER_SCALAR: dict[str, Callable[..., Value]] = {
    **{name: in_double(f"double_{name}") for name in (*OF_ONE_REAL, "atan2d", "hypot")},
    "modulo": _modulo,
    "floor": _floor,
    "ceiling": _ceiling,
    "isnan": lambda b, x: b.compare("!=", x, x),
    "exponent": lambda b, x: b.runtime("model_exponent", b.convert(x, F64), result=I32),
    "fraction": lambda b, x: _with_exponent(b, x, ZERO),
    "set_exponent": _with_exponent,
    "scale": in_double("times_power_of_two"),
    "spacing": _spacing,
    "rrspacing": lambda b, x: _with_exponent(b, b.unary(ops.FABS, x), integer(_model(x).digits)),
    "nearest": _nearest,
    "selected_int_kind": _selected_int_kind,
    "selected_real_kind": _selected_real_kind,
}

_TWINS = {"tan": "tanh", "sinh": "sin", "cosh": "cos"}


def complex_by_twin(b: Builder, operation: str, z: Pair) -> Pair | None:
    """For a function that the library has only as its twin: TAN(Z) is TANH(iZ)/i, and so on."""
    if operation not in _TWINS:
        return None
    w = complex_function(b, _TWINS[operation], Pair(b.negate(z.imaginary), z.real))
    return w if operation == "cosh" else Pair(w.imaginary, b.negate(w.real))
