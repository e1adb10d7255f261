"""Integer overflow, in one word or two.

An integer of less than a word is worked on in a whole one, which holds any sum or product of two.
"""

from functools import partial, reduce

from fortran_backend.checking.kinds import Kind, Kinds
from fortran_backend.checking.reports import require, require_range
from fortran_backend.checking.wording import in_operation, in_statement
from fortran_backend.ir import ops
from fortran_backend.ir.operations import CONVERT, NEGATE, Operation, Parts
from fortran_backend.ir.runtime_calls import ProgramBuilder as Builder
from fortran_backend.ir.types import F64, INT_MAX, INT_MIN
from fortran_backend.ir.values import ONE, ZERO, Int, Value, floating, integer

_WORD_BITS = 32
_SUMS = {"+": "+", "-": "-", "dim": "-"}
"""DIM takes the difference first, so it is wrong whenever that overflows."""


def check_operands(b: Builder, operation: Operation, kinds: Kinds) -> None:
    """What the operands alone show. A machine may trap on such a division, so this comes first."""
    name, x, y = operation.name, operation.operands[0], operation.operands[-1]
    if name == "**" and Kind.INVALID in kinds:
        is_defined = _either(b, _differs(b, x, 0), _is_natural(b, y))
        text = in_statement("zero is raised to a negative power", operation)
        require(b, is_defined, Kind.INVALID, text)
    if Kind.OVERFLOW not in kinds:
        return
    least = -(1 << operation.bits - 1)
    if name in (NEGATE, "abs"):
        _require(b, _differs(b, x, least), operation)
    elif name == "/":
        _require(b, _either(b, _differs(b, x, least), _differs(b, y, -1)), operation)
    elif name == "sign":
        _require(b, _either(b, _differs(b, x, least), b.compare("<", y[-1], ZERO)), operation)
    elif name == CONVERT and len(x) > len(operation.result):
        _require(b, b.compare("==", x[1], _sign(b, x[0])), operation)
    if name == CONVERT and operation.bits < _WORD_BITS:
        _require_width(b, x[0], operation)


def check_result(b: Builder, operation: Operation) -> None:
    name = operation.name
    if name not in (*_SUMS, "*", "**"):
        return
    x, y = operation.operands
    if allowed := _allowed_by_constant(operation):
        _require_range(b, *allowed, operation)
    elif name == "**":
        estimate = b.runtime("double_to_integer_power", _double(b, x), _exponent(b, y), result=F64)
        _require_near(b, estimate, operation)
        if operation.bits < _WORD_BITS:
            _require_width(b, operation.result[0], operation)
    elif operation.bits < _WORD_BITS:
        _require_width(b, operation.result[0], operation)
    elif name in _SUMS:
        fits = _sum_fits if operation.bits == _WORD_BITS else _wide_sum_fits
        _require(b, fits(b, operation), operation)
    elif operation.bits == _WORD_BITS:
        high = b.binary(ops.MUL_HIGH, x[0], y[0])
        _require(b, b.compare("==", high, _sign(b, operation.result[0])), operation)
    else:
        _require_near(b, b.binary(ops.FMUL, _double(b, x), _double(b, y)), operation)


def _allowed_by_constant(operation: Operation) -> tuple[Value, int, int] | None:
    """With one operand constant: the other, and its range. The optimiser can often prove that."""
    if operation.bits != _WORD_BITS or any(len(each) > 1 for each in operation.operands):
        return None
    name, ((x,), (y,)) = operation.name, operation.operands
    if name in ("+", "*") and isinstance(x, Int):
        x, y = y, x
    if not isinstance(y, Int):
        return None
    low, high = _range_for(_SUMS.get(name, name), y.value)
    return x, max(low, INT_MIN), min(high, INT_MAX)


def _range_for(operator: str, constant: int) -> tuple[int, int]:
    """The least and greatest x for which `x operator constant` fits a word."""
    if operator == "+":
        return INT_MIN - constant, INT_MAX - constant
    if operator == "-":
        return INT_MIN + constant, INT_MAX + constant
    if operator == "*" and constant > 0:
        return -(-INT_MIN // constant), INT_MAX // constant
    if operator == "*" and constant < 0:
        return -(INT_MAX // -constant), INT_MIN // constant
    if operator == "**" and constant > 1:
        size_below_zero = -INT_MIN if constant % 2 else INT_MAX
        return -_root(size_below_zero, constant), _root(INT_MAX, constant)
    return INT_MIN, INT_MAX


def _root(number: int, degree: int) -> int:
    """Rounded down."""
    nearest: int = round(number ** (1 / degree))
    return nearest if nearest == 1 or nearest**degree <= number else nearest - 1


def _sum_fits(b: Builder, operation: Operation) -> Value:
    """Adding a negative number gives less, and adding another does not, unless the sum wraps."""
    (x,), (y,) = operation.operands
    if operation.name == "+":
        has_moved = b.compare("<", operation.result[0], x)
    else:
        has_moved = b.compare(">", b.subtract(x, y), x)
    return b.compare("==", has_moved, b.compare("<", y, ZERO))


def _wide_sum_fits(b: Builder, operation: Operation) -> Value:
    """A sum has overflowed just when its sign differs from those of both its terms.

    So has a difference, when the signs of the result and the second term differ from the first's.
    """
    left, right = operation.operands
    x, y = _top(b, left, operation), _top(b, right, operation)
    result = operation.result[-1]
    if operation.name == "dim":
        result = b.subtract(b.subtract(x, y), b.binary(ops.LT_UNSIGNED, left[0], right[0]))
    second = b.binary(ops.XOR, y, result if operation.name == "+" else x)
    return b.compare(">=", b.binary(ops.AND, b.binary(ops.XOR, x, result), second), ZERO)


def _require_near(b: Builder, estimate: Value, operation: Operation) -> None:
    """The estimate, in double precision, is right to far better than one part in 2**40.

    With n bits, a result that has wrapped is at least 2**n from the true one, and so at least
    2**(n-1) from the estimate. One that has not is within 2**(n-40) of it.
    """
    distance = b.unary(ops.FABS, b.binary(ops.FSUB, estimate, _double(b, operation.result)))
    tolerance = floating(F64, 2.0 ** (_WORD_BITS * len(operation.result) - 2))
    _require(b, b.compare("<", distance, tolerance), operation)


def _double(b: Builder, number: Parts) -> Value:
    low = b.convert(number[0], F64)
    if len(number) == 1:
        return low
    # The low word was taken as signed, so its top bit is owed to the high one.
    owed = b.convert(b.binary(ops.SHR, number[0], _WORD_BITS - 1), F64)
    high = b.binary(ops.FADD, b.convert(number[1], F64), owed)
    return b.binary(ops.FADD, b.binary(ops.FMUL, high, floating(F64, 2.0**_WORD_BITS)), low)


def _exponent(b: Builder, number: Parts) -> Value:
    """A word that is not negative, and with which the same bases overflow."""
    size = number[0]
    if len(number) > 1:
        is_small = b.compare("==", b.binary(ops.OR, number[1], _sign(b, size)), ZERO)
        size = b.select(is_small, size, integer(INT_MAX))
    return b.select(_is_natural(b, number), size, ZERO)


def _sign(b: Builder, word: Value) -> Value:
    return b.binary(ops.SAR, word, _WORD_BITS - 1)


def _top(b: Builder, operand: Parts, operation: Operation) -> Value:
    """The word that has its sign, once it is as wide as the result."""
    return operand[-1] if len(operand) == len(operation.result) else _sign(b, operand[0])


def _is_natural(b: Builder, number: Parts) -> Value:
    return b.compare(">=", number[-1], ZERO)


def _differs(b: Builder, number: Parts, constant: int) -> Value:
    if len(number) == 1 and constant < INT_MIN:
        return ONE
    tests = [
        b.compare("!=", word, integer(constant >> _WORD_BITS * place))
        for place, word in enumerate(number)
    ]
    return reduce(partial(_either, b), tests)


def _either(b: Builder, one: Value, other: Value) -> Value:
    return ONE if ONE in (one, other) else b.binary(ops.OR, one, other)


def _require(b: Builder, fits: Value, operation: Operation) -> None:
    require(b, fits, Kind.OVERFLOW, in_operation("integer overflow", operation))


def _require_width(b: Builder, word: Value, operation: Operation) -> None:
    limit = 1 << operation.bits - 1
    _require_range(b, word, -limit, limit - 1, operation)


def _require_range(b: Builder, word: Value, low: int, high: int, operation: Operation) -> None:
    if isinstance(word, Int):
        _require(b, integer(low <= word.value <= high), operation)
    elif (low, high) != (INT_MIN, INT_MAX):
        text = in_operation("integer overflow", operation)
        require_range(b, word, low, high, Kind.OVERFLOW, text)
