"""Identities. Each gives a simpler value for an operation, or None.

The integer rules hold modulo 2**32, so none moves a term across `<` or `<=`. The floating rules
give the same number, down to the sign of a zero; a NaN stays a NaN, though maybe not the same one.
"""

import math
from collections.abc import Callable

from fortran_backend.ir import ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.evaluate import evaluate
from fortran_backend.ir.types import Type, wrap
from fortran_backend.ir.values import ONE, ZERO, Address, Float, Int, Value, floating, integer

_Rule = Callable[..., Value | None]


def simplify(out: Calculator, op: ops.Op, type_: Type, args: list[Value]) -> Value | None:
    """May reorder `args`, to put a constant second."""
    if isinstance(args[0], (Int, Float)):
        if constant := evaluate(op, type_, args):
            return constant
        if op.commutes:
            args.reverse()
    rule = _RULES.get(op)
    return rule(out, *args) if rule else None


def with_constant(value: Value, op: ops.Op) -> tuple[Value, int] | None:
    """The operands of `value`, if it is this operation with a constant."""
    if value.op is op and isinstance(constant := value.args[1], Int):
        return value.args[0], constant.value
    return None


def _add(out: Calculator, x: Value, y: Value) -> Value | None:
    if isinstance(y, Int):
        if isinstance(x, Address):
            # Unlike `offset`, a sum may reach beyond the extent, so the result has none.
            return x if y is ZERO else x.symbol.address(wrap(x.offset + y.value))
        if inner := with_constant(x, ops.ADD):
            return out.add(inner[0], inner[1] + y.value)
        if x.op is ops.SUB and isinstance(first := x.args[0], Int):
            return out.subtract(integer(first.value + y.value), x.args[1])
        return x if y is ZERO else None
    for one, other in ((x, y), (y, x)):
        if one.op is ops.SUB and one.args[1] is other:
            return one.args[0]
        if one.op is ops.SUB and one.args[0] is ZERO:
            return out.subtract(other, one.args[1])
    return None


def _subtract(out: Calculator, x: Value, y: Value) -> Value | None:
    if isinstance(y, Int):
        return out.add(x, -y.value)
    if isinstance(x, Address) and isinstance(y, Address) and x.symbol is y.symbol:
        return integer(x.offset - y.offset)
    (left, above), (right, below) = (
        with_constant(v, ops.ADD) or with_constant(v, ops.OFFSET) or (v, 0) for v in (x, y)
    )
    if left is right:
        return integer(above - below)
    if x.op in (ops.ADD, ops.OFFSET) and y in x.args:
        first, second = x.args
        return second if y is first else first
    if isinstance(x, Int) and below:
        return out.subtract(integer(x.value - below), right)
    return out.add(x, y.args[1]) if y.op is ops.SUB and y.args[0] is ZERO else None


def _multiply(out: Calculator, x: Value, y: Value) -> Value | None:
    if not isinstance(y, Int):
        return None
    if inner := with_constant(x, ops.MUL):
        return out.multiply(inner[0], inner[1] * y.value)
    if y is ZERO:
        return ZERO
    return _by_unit(out, x, y)


def _by_unit(out: Calculator, x: Value, y: Value) -> Value | None:
    """A product or quotient with 1 or -1."""
    if y is ONE:
        return x
    return out.negate(x) if y is integer(-1) else None


def _offset(out: Calculator, base: Value, step: Value) -> Value | None:
    """Constants move outwards, where they become the displacement of a load or store."""
    if isinstance(step, Int) and (step is ZERO or isinstance(base, Address)):
        return out.offset(base, step)
    if inner := with_constant(base, ops.OFFSET):
        if isinstance(step, Int):
            return out.offset(inner[0], inner[1] + step.value)
        return out.offset(out.offset(inner[0], step), inner[1])
    index, scale = with_constant(step, ops.MUL) or (step, 1)
    # The step of a loop's pointer is best left whole, outside the loop.
    if (shifted := with_constant(index, ops.ADD)) and base.op is not ops.PHI:
        return out.offset(out.offset(base, out.multiply(shifted[0], scale)), shifted[1] * scale)
    return None


def _and(out: Calculator, x: Value, y: Value) -> Value | None:
    if not isinstance(y, Int):
        return x if x is y else None
    if inner := with_constant(x, ops.AND):
        return out.binary(ops.AND, inner[0], inner[1] & y.value)
    if y is ZERO:
        return ZERO
    cleared = _possible_bits(x) & ~y.value
    return None if cleared else x


def _possible_bits(value: Value) -> int:
    """Has a 1 wherever the value may have one."""
    if value.op in ops.COMPARISONS:
        return 1
    if value.op is ops.LOAD_U8:
        return 0xFF
    if shifted := with_constant(value, ops.SHR):
        return 0xFFFFFFFF >> (shifted[1] & 31)
    return 0xFFFFFFFF


def _keeps_with_zero(_: Calculator, x: Value, y: Value) -> Value | None:
    return x if y is ZERO else None


def _shift_left(out: Calculator, x: Value, count: Value) -> Value | None:
    return out.multiply(x, 1 << (count.value & 31)) if isinstance(count, Int) else None


def _divide_unsigned(out: Calculator, x: Value, y: Value) -> Value | None:
    if isinstance(y, Int) and y.value > 0 and y.value.bit_count() == 1:
        return out.binary(ops.SHR, x, y.value.bit_length() - 1)
    return None


def opposite(condition: Value) -> tuple[ops.Op, Value, Value] | None:
    """The comparison that holds just when this one does not.

    A floating one has none, since every comparison with a NaN fails.
    """
    if condition.op not in ops.OPPOSITES:
        return None
    op = ops.OPPOSITES[condition.op]
    left, right = condition.args
    if op.commutes:
        return op, left, right
    return op, right, left  # Not a < b is b <= a, and not a <= b is b < a.


def negation(out: Calculator, condition: Value) -> Value | None:
    found = opposite(condition)
    return out.binary(*found) if found else None


def _equality(op: ops.Op) -> _Rule:
    def rule(out: Calculator, x: Value, y: Value) -> Value | None:
        if isinstance(x, Address) and isinstance(y, Address) and x.symbol is y.symbol:
            return integer((x.offset == y.offset) == (op is ops.EQ))
        if x is y:
            return integer(op is ops.EQ)
        if not isinstance(y, Int):
            return None
        # A loop tests its next value, so that the last one need not be kept.
        if (inner := with_constant(x, ops.ADD)) and inner[0].op is not ops.PHI:
            return out.binary(op, inner[0], y.value - inner[1])
        if y is not ZERO:
            return None
        if x.op in ops.COMPARISONS:
            return x if op is ops.NE else negation(out, x)
        if x.op in (ops.SUB, ops.XOR):
            return out.binary(op, *x.args)
        if (inner := with_constant(x, ops.REM)) and inner[1] > 0 and inner[1].bit_count() == 1:
            return out.binary(op, out.binary(ops.AND, inner[0], inner[1] - 1), ZERO)
        return None

    return rule


def _select(out: Calculator, condition: Value, x: Value, y: Value) -> Value | None:
    if isinstance(condition, Int) or x is y:
        return y if condition is ZERO else x
    if (x, y) in ((ONE, ZERO), (ZERO, ONE)):
        return out.binary(ops.NE if x is ONE else ops.EQ, condition, ZERO)
    return None


def _is_zero(value: Value, sign: float) -> bool:
    return value is floating(value.type, math.copysign(0, sign))


def _is_number(value: Value) -> bool:
    """A constant whose negation is one too. That of a NaN is left to the machine, so a rule that
    moved a minus sign onto a NaN could go on moving it for ever."""
    return isinstance(value, Float) and not math.isnan(value.value)


def _float_add(out: Calculator, x: Value, y: Value) -> Value | None:
    if y.op is ops.FNEG:
        return out.binary(ops.FSUB, x, y.args[0])
    if x.op is ops.FNEG:
        return out.binary(ops.FSUB, y, x.args[0])
    return x if isinstance(y, Float) and _is_zero(y, -1) else None


def _float_subtract(out: Calculator, x: Value, y: Value) -> Value | None:
    if y.op is ops.FNEG:
        return out.binary(ops.FADD, x, y.args[0])
    if y.op is ops.FMUL and _is_number(y.args[1]):
        # The machine can add a product in one instruction, but not subtract one.
        return out.binary(ops.FADD, x, out.binary(ops.FMUL, y.args[0], out.negate(y.args[1])))
    return x if isinstance(y, Float) and _is_zero(y, 1) else None


def _float_multiply(out: Calculator, x: Value, y: Value) -> Value | None:
    if not _is_number(y):
        return None
    if x.op is ops.FNEG:
        return out.binary(ops.FMUL, x.args[0], out.negate(y))
    if y is floating(y.type, 1.0):
        return x
    return out.negate(x) if y is floating(y.type, -1.0) else None


def _float_divide(out: Calculator, x: Value, y: Value) -> Value | None:
    """The reciprocal of a power of two is exact, if it is well within the range of the type."""
    if not isinstance(y, Float):
        return None
    fraction, _ = math.frexp(abs(y.value))
    if fraction == 0.5 and 1e-30 < abs(y.value) < 1e30:
        return out.binary(ops.FMUL, x, floating(y.type, 1 / y.value))
    return None


def _float_negate(out: Calculator, x: Value) -> Value | None:
    if x.op in (ops.FMUL, ops.FDIV) and _is_number(x.args[1]):
        return out.binary(x.op, x.args[0], out.negate(x.args[1]))
    return x.args[0] if x.op is ops.FNEG else None


def _float_less(out: Calculator, x: Value, y: Value) -> Value | None:
    """Underflow is gradual, so a - b is negative just when a < b.

    The same is not true of `<=`: the difference of two equal infinities is a NaN.
    """
    if x.op is ops.FSUB and _is_zero(y, 1):
        a, b = x.args
        return out.binary(ops.FLT, a, b)
    if y.op is ops.FSUB and _is_zero(x, 1):
        a, b = y.args
        return out.binary(ops.FLT, b, a)
    return None


def _undoes(inner: ops.Op, operand: int = 0) -> _Rule:
    return lambda _, x: x.args[operand] if x.op is inner else None


_RULES: dict[ops.Op, _Rule] = {
    ops.ADD: _add,
    ops.SUB: _subtract,
    ops.MUL: _multiply,
    ops.DIV: _by_unit,
    ops.DIV_UNSIGNED: _divide_unsigned,
    ops.REM: lambda _, x, y: ZERO if y in (ONE, integer(-1)) else None,
    ops.OFFSET: _offset,
    ops.AND: _and,
    **dict.fromkeys((ops.OR, ops.XOR, ops.SHR, ops.SAR), _keeps_with_zero),
    ops.SHL: _shift_left,
    ops.EQ: _equality(ops.EQ),
    ops.NE: _equality(ops.NE),
    ops.LT: lambda _, x, y: ZERO if x is y else None,
    ops.LE: lambda _, x, y: ONE if x is y else None,
    ops.SELECT: _select,
    ops.FADD: _float_add,
    ops.FSUB: _float_subtract,
    ops.FMUL: _float_multiply,
    ops.FDIV: _float_divide,
    ops.FNEG: _float_negate,
    ops.FABS: lambda out, x: (
        out.unary(ops.FABS, x.args[0]) if x.op in (ops.FABS, ops.FNEG) else None
    ),
    ops.FLT: _float_less,
    ops.NARROW: _undoes(ops.WIDEN),
    ops.FLOAT_BITS: _undoes(ops.FROM_BITS),
    ops.FROM_BITS: _undoes(ops.FLOAT_BITS),
    ops.LOW_WORD: _undoes(ops.FROM_WORDS, 0),
    ops.HIGH_WORD: _undoes(ops.FROM_WORDS, 1),
}
