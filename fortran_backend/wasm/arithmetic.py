"""The code that turns an operation's operands, on the stack, into its result.

Every result is the one that MIPS gives, but for the bits of a NaN. An operand that is needed twice
waits in a scratch local; no other code runs meanwhile, so a few of those serve everywhere.
"""

from fortran_backend.ir import ops
from fortran_backend.ir.types import F32, F64, INT_MAX, INT_MIN, Type
from fortran_backend.ir.values import Instruction, Int, Value, floating
from fortran_backend.wasm.code import END, Inst, get, number, plain, put, tee

LEFT, RIGHT = "%left", "%right"
SCRATCH = {LEFT: "i32", RIGHT: "i32", "%f32": "f32", "%f64": "f64"}
"""The scratch locals, with their types."""

_UPPER_HALF = [("i64.const", 32), *plain("i64.shr_u", "i32.wrap_i64")]


def _high_product(extend: str) -> list[Inst]:
    return [put(RIGHT), (extend, None), get(RIGHT), *plain(extend, "i64.mul"), *_UPPER_HALF]


_FIXED: dict[ops.Op, list[Inst]] = {
    ops.ADD: plain("i32.add"),
    ops.OFFSET: plain("i32.add"),
    ops.SUB: plain("i32.sub"),
    ops.MUL: plain("i32.mul"),
    ops.MUL_HIGH: _high_product("i64.extend_i32_s"),
    ops.MUL_HIGH_UNSIGNED: _high_product("i64.extend_i32_u"),
    ops.AND: plain("i32.and"),
    ops.OR: plain("i32.or"),
    ops.XOR: plain("i32.xor"),
    ops.SHL: plain("i32.shl"),
    ops.SHR: plain("i32.shr_u"),
    ops.SAR: plain("i32.shr_s"),
    ops.LEADING_ZEROS: plain("i32.clz"),
    ops.EQ: plain("i32.eq"),
    ops.NE: plain("i32.ne"),
    ops.LT: plain("i32.lt_s"),
    ops.LE: plain("i32.le_s"),
    ops.LT_UNSIGNED: plain("i32.lt_u"),
    ops.WIDEN: plain("f64.promote_f32"),
    ops.NARROW: plain("f32.demote_f64"),
    ops.FLOAT_BITS: plain("i32.reinterpret_f32"),
    ops.FROM_BITS: plain("f32.reinterpret_i32"),
    ops.LOW_WORD: plain("i64.reinterpret_f64", "i32.wrap_i64"),
    ops.HIGH_WORD: [*plain("i64.reinterpret_f64"), *_UPPER_HALF],
    ops.FROM_WORDS: [
        put(RIGHT),
        *plain("i64.extend_i32_u"),
        get(RIGHT),
        *plain("i64.extend_i32_u"),
        ("i64.const", 32),
        *plain("i64.shl", "i64.or", "f64.reinterpret_i64"),
    ],
    ops.SELECT: plain("select"),
}
_FLOATING = {
    ops.FADD: "add",
    ops.FSUB: "sub",
    ops.FMUL: "mul",
    ops.FDIV: "div",
    ops.FNEG: "neg",
    ops.FABS: "abs",
    ops.FSQRT: "sqrt",
    ops.FEQ: "eq",
    ops.FLT: "lt",
    ops.FLE: "le",
}
_DIVISIONS = {ops.DIV: "i32.div_s", ops.DIV_UNSIGNED: "i32.div_u", ops.REM: "i32.rem_s"}
_NARROW_ACCESSES = {
    ops.LOAD_U8: "i32.load8_u",
    ops.LOAD_I8: "i32.load8_s",
    ops.LOAD_I16: "i32.load16_s",
    ops.STORE_8: "i32.store8",
    ops.STORE_16: "i32.store16",
}
_JUST_TOO_LOW = {F32: INT_MIN - 256.0, F64: INT_MIN - 1.0}
"""The greatest number of each type that truncates to less than the least integer."""
_FLOAT_TESTS = {f"{t.name}.{_FLOATING[op]}" for t in (F32, F64) for op in ops.FLOAT_COMPARISONS}
_OPPOSITES = {
    "i32.eq": "i32.ne",
    "i32.ne": "i32.eq",
    "i32.lt_s": "i32.ge_s",
    "i32.le_s": "i32.gt_s",
    "i32.lt_u": "i32.ge_u",
}


def operands_of(instruction: Instruction) -> list[Value]:
    """In the order in which they go on the stack: a choice's test and a call's target come last."""
    if instruction.op is ops.SELECT or instruction.op is ops.CALL:
        return [*instruction.args[1:], instruction.args[0]]
    return instruction.args


def code_for(instruction: Instruction) -> list[Inst]:
    """Of a pure operation."""
    op = instruction.op
    if op in _FIXED:
        return _FIXED[op]
    if op in _FLOATING:
        return plain(f"{instruction.args[0].type.name}.{_FLOATING[op]}")
    if op in _DIVISIONS:
        return _division(op, instruction.args[1])
    if op is ops.TO_INT:
        return _truncation(instruction.args[0].type)
    assert op is ops.TO_FLOAT
    return plain(f"{instruction.type.name}.convert_i32_s")


def access_for(access: Instruction) -> str:
    if access.op in _NARROW_ACCESSES:
        return _NARROW_ACCESSES[access.op]
    return f"{access.type.name}.load" if access.op.is_load else f"{access.args[1].type.name}.store"


def jump_unless(code: list[Inst], label: str) -> None:
    """Add a jump that is taken if the code leaves zero on the stack."""
    if _turn_round(code):
        code.append(("br_if", label))
    else:
        code += [*plain("if", "else"), ("br", label), END]


def open_unless(code: list[Inst]) -> None:
    """Open an `if` that is entered if the code leaves zero on the stack."""
    code += plain("if") if _turn_round(code) else plain("if", "else")


def _turn_round(code: list[Inst]) -> bool:
    """Not a comparison of reals: it has no opposite, and its negation is not fused with a jump."""
    last = code[-1][0]
    if last in _FLOAT_TESTS:
        return False
    if last in _OPPOSITES:
        code[-1] = (_OPPOSITES[last], None)
    else:
        code += plain("i32.eqz")
    return True


def _division(op: ops.Op, divisor: Value) -> list[Inst]:
    """The IR's never traps, since it may be done early. WebAssembly's would, in two cases."""
    divide = plain(_DIVISIONS[op])
    if isinstance(divisor, Int) and divisor.value not in (0, -1):
        return divide
    # A zero divisor may give anything, so it is taken for 1.
    if op is not ops.DIV:
        return [tee(RIGHT), get(RIGHT), *plain("i32.eqz", "i32.or"), *divide]
    # The least integer over -1 must wrap. So for 0 and -1, a product is divided by 1.
    is_ordinary = [get(RIGHT), number(1), *plain("i32.add"), number(1), *plain("i32.gt_u")]
    multiply = [("if", None), get(LEFT), get(RIGHT), *plain("i32.mul"), put(LEFT)]
    replace = [*is_ordinary, *plain("i32.eqz"), *multiply, number(1), put(RIGHT), *plain("end")]
    return [put(RIGHT), put(LEFT), *replace, get(LEFT), get(RIGHT), *divide]


def _truncation(type_: Type) -> list[Inst]:
    """MIPS gives the greatest integer for a NaN, and for a number that is too large either way."""
    name, kept = type_.name, f"%{type_.name}"
    too_low = (f"{name}.const", floating(type_, _JUST_TOO_LOW[type_]).image)
    saturated = [tee(kept), *plain(f"i32.trunc_sat_{name}_s")]
    return [*saturated, number(INT_MAX), get(kept), too_low, *plain(f"{name}.gt", "select")]
