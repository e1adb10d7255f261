"""The values of constant expressions, and their bytes in memory."""

import cmath
import math
import operator
import struct
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from fortran_backend.f77 import types
from fortran_backend.f77.arrays import ArrayConstant
from fortran_backend.f77.check.bit_constants import BIT_OPERATIONS, bit_operation
from fortran_backend.f77.check.later_constants import BY_TYPE, LATER_OPERATIONS
from fortran_backend.f77.expressions import (
    Binary,
    BitPattern,
    Constant,
    ConstantValue,
    Conversion,
    Expression,
    IntrinsicCall,
    Substring,
    Unary,
    Variable,
)
from fortran_backend.f77.numeric_model import huge_integer
from fortran_backend.f77.symbols import Symbol
from fortran_backend.f77.types import Type
from fortran_backend.ir.decimals import nearest_float
from fortran_backend.ir.evaluate import quotient
from fortran_backend.ir.types import F32
from fortran_backend.ir.values import floating

_ELEMENTARY = "sqrt exp log log10 sin cos tan asin acos atan atan2 sinh cosh tanh"
_RELATIONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def _power(base: Any, exponent: Any) -> Any:
    if isinstance(base, int) and abs(base) > 1:
        return base ** min(exponent, 64) if exponent >= 0 else 0
    if isinstance(base, float):
        return math.pow(base, exponent)
    return base**exponent


def _elementary(name: str) -> Callable[..., Any]:
    return lambda *xs: getattr(cmath if isinstance(xs[0], complex) else math, name)(*xs)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: quotient(a, b) if isinstance(a, int) else a / b,
    "**": _power,
    "//": operator.add,
    ".AND.": operator.and_,
    ".OR.": operator.or_,
    ".EQV.": operator.eq,
    ".NEQV.": operator.ne,
    **_RELATIONS,
    "abs": abs,
    "max": max,
    "min": min,
    "mod": lambda a, b: a - quotient(a, b) * b if isinstance(a, int) else math.fmod(a, b),
    "sign": lambda a, b: -abs(a) if b < 0 else abs(a),
    "dim": lambda a, b: max(a - b, 0),
    "dprod": operator.mul,
    "truncate": math.trunc,
    **dict.fromkeys(("round", "nint"), lambda x: int(x + math.copysign(0.49999999999999994, x))),
    "complex": complex,
    "imaginary": lambda z: z.imag,
    "conjugate": lambda z: z.conjugate(),
    "char": lambda code: chr(code & 0xFF),
    "ichar": lambda text: ord(text[:1] or " "),
    "len_trim": lambda text: len(text.rstrip(" ")),
    "index": lambda text, part, back=False: (text.rfind if back else text.find)(part) + 1,
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "not": operator.invert,
    **{name: _elementary(name) for name in _ELEMENTARY.split()},
    **LATER_OPERATIONS,
}
_UNARY: dict[str, Callable[[Any], Any]] = {"-": operator.neg, ".NOT.": operator.not_}


def evaluate(expression: Expression, known: Mapping[Symbol, int] = {}) -> ConstantValue | None:
    """The value of a checked expression, or None if it is not constant."""
    operands: list[Expression]
    function: Callable[..., Any]
    match expression:
        case Constant():
            return expression.value
        case Variable(symbol=Symbol(definition=Constant(value=str(text))), substring=part) if part:
            return _constant_substring(text, part, known)
        case Variable(symbol=Symbol(definition=ArrayConstant() as array), subscripts=[_, *_]):
            return _constant_element(array, expression, known)
        case Variable():
            return known.get(expression.symbol)
        case Unary():
            function = _UNARY.get(expression.operator, lambda value: value)
            operands = [expression.operand]
        case Conversion():
            function, operands = (lambda value: value), [expression.operand]
        case Binary():
            function = _OPERATIONS[expression.operator]
            operands = [expression.left, expression.right]
        case IntrinsicCall(operation="len") if expression.arguments[0].type.size >= 0:
            return expression.arguments[0].type.size
        case IntrinsicCall() if expression.operation in _OPERATIONS:
            function, operands = _OPERATIONS[expression.operation], expression.arguments
        case IntrinsicCall() if expression.operation in BY_TYPE:
            function = partial(BY_TYPE[expression.operation], expression.type)
            operands = expression.arguments
        case IntrinsicCall(arguments=[first, *_]) if (
            expression.operation in BIT_OPERATIONS and first.type.size >= types.INTEGER.size
        ):
            function = partial(bit_operation, expression.operation, 8 * first.type.size)
            operands = expression.arguments
        case _:
            return None
    values: list[Any] = []
    for operand in operands:
        values.append(evaluate(operand, known))
        if values[-1] is None or isinstance(values[-1], bytes):
            return None
    if expression.type.is_logical and isinstance(values[0], str):
        values = [value.ljust(max(map(len, values))) for value in values]
    try:
        return converted(function(*values), expression.type)
    except ZeroDivisionError:
        raise expression.at.mistake("this constant expression divides by zero") from None
    except (OverflowError, ValueError):
        raise expression.at.mistake(f"this value is out of range for {expression.type}") from None


def _constant_element(
    array: ArrayConstant, element: Variable, known: Mapping[Symbol, int]
) -> ConstantValue | None:
    number, stride = 0, 1
    for written, dimension in zip(element.subscripts, element.symbol.dimensions, strict=True):
        subscript, (lower, upper) = evaluate(written, known), dimension.constant_bounds or (1, 0)
        if not isinstance(subscript, int) or not lower <= subscript <= upper:
            return None
        number, stride = number + (subscript - lower) * stride, stride * (upper - lower + 1)
    value = array.values[number]
    if element.substring and isinstance(value, str):
        return _constant_substring(value, element.substring, known)
    return value


def _constant_substring(text: str, part: Substring, known: Mapping[Symbol, int]) -> str | None:
    first = evaluate(part.first, known) if part.first else 1
    last = evaluate(part.last, known) if part.last else len(text)
    if isinstance(first, int) and isinstance(last, int) and first > 0 and 0 <= last <= len(text):
        return text[first - 1 : last]
    return None


def converted(value: Any, type_: Type) -> ConstantValue:
    """A value as one of this type; raises OverflowError if it does not fit."""
    if type_.is_character:
        return value if type_.size < 0 else str(value[: type_.size].ljust(type_.size))
    if type_.is_logical:
        return bool(value)
    if type_.is_integer:
        most = huge_integer(type_ if type_.is_wide else types.INTEGER)
        if not -most - 1 <= int(value.real) <= most:
            raise OverflowError
        return int(value.real)
    if isinstance(value, int) and type_.part == types.REAL:
        # By way of a double, a 64-bit integer would be rounded twice.
        value = nearest_float(F32, str(int(value)))
    parts = [float(value.real), float(value.imag)]
    if type_.part == types.REAL:
        parts = [floating(F32, part).value for part in parts]
    if not all(map(math.isfinite, parts)):
        raise OverflowError
    return complex(*parts) if type_.is_complex else parts[0]


def folded(expression: Expression, what: str) -> Constant:
    if isinstance(expression, BitPattern):
        return expression
    value = evaluate(expression)
    if value is None:
        raise expression.at.mistake(f"{what} must be a constant expression")
    type_ = types.character(len(value)) if isinstance(value, str) else expression.type
    return Constant(expression.at, value, type=type_)


def integer_value(expression: Expression, what: str, known: Mapping[Symbol, int] = {}) -> int:
    value = evaluate(expression, known) if expression.type.is_integer else None
    if not isinstance(value, int):
        raise expression.at.mistake(f"{what} must be an integer constant expression")
    return value


def image(value: ConstantValue, type_: Type) -> bytes:
    """The bytes of a value of this type; text is cut or padded with blanks to fit."""
    if isinstance(value, str | bytes):
        text = value.encode("latin-1") if isinstance(value, str) else value
        return text[: type_.size].ljust(type_.size)
    if isinstance(value, int):
        return (value % (1 << 8 * type_.size)).to_bytes(type_.size, "little")
    parts = [value.real, value.imag] if type_.is_complex else [value]
    return struct.pack(f"<{len(parts)}{'f' if type_.part == types.REAL else 'd'}", *parts)
