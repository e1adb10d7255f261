"""The operations.

A signature lists the operand types, then the result's: `i` is i32, `s` f32, `d` f64, `f` either
float type, `t` any type (the same throughout), `v` void, and `*` any operands.
"""

BY_NAME: dict[str, "Op"] = {}


class Op:
    __slots__ = ("commutes", "is_load", "is_pure", "is_store", "name", "signature", "width")

    def __init__(
        self, name: str, signature: str, pure: bool = True, commutes: bool = False, width: int = 0
    ) -> None:
        self.name = name
        self.signature = signature
        self.is_pure = pure
        """The result depends on the operands alone, and computing it early does no harm."""
        self.commutes = commutes
        self.is_load = name.startswith("load")
        self.is_store = name.startswith("store")
        self.width = width
        """Bytes accessed, for any load or store but the plain one."""
        BY_NAME[name] = self

    def __repr__(self) -> str:
        return self.name


LEAF = Op("leaf", "", pure=False)
"""Stands for the operation of a value that is not an instruction."""

ADD = Op("add", "ii>i", commutes=True)
SUB = Op("sub", "ii>i")
MUL = Op("mul", "ii>i", commutes=True)
DIV = Op("div", "ii>i")
"""Truncates. A zero divisor gives any value: front ends put a `check` first."""
DIV_UNSIGNED = Op("div_unsigned", "ii>i")
REM = Op("rem", "ii>i")
MUL_HIGH = Op("mul_high", "ii>i", commutes=True)
MUL_HIGH_UNSIGNED = Op("mul_high_unsigned", "ii>i", commutes=True)
AND = Op("and", "ii>i", commutes=True)
OR = Op("or", "ii>i", commutes=True)
XOR = Op("xor", "ii>i", commutes=True)
SHL = Op("shl", "ii>i")
"""Shifts take their count modulo 32."""
SHR = Op("shr", "ii>i")
SAR = Op("sar", "ii>i")
LEADING_ZEROS = Op("leading_zeros", "i>i")
OFFSET = Op("offset", "ii>i")
"""An address plus bytes. Unlike `add`, it promises to reach only what its first operand may."""

EQ = Op("eq", "ii>i", commutes=True)
NE = Op("ne", "ii>i", commutes=True)
LT = Op("lt", "ii>i")
LE = Op("le", "ii>i")
LT_UNSIGNED = Op("lt_unsigned", "ii>i")

FADD = Op("fadd", "ff>f", commutes=True)
FSUB = Op("fsub", "ff>f")
FMUL = Op("fmul", "ff>f", commutes=True)
FDIV = Op("fdiv", "ff>f")
FNEG = Op("fneg", "f>f")
FABS = Op("fabs", "f>f")
FSQRT = Op("fsqrt", "f>f")
FEQ = Op("feq", "ff>i", commutes=True)
FLT = Op("flt", "ff>i")
FLE = Op("fle", "ff>i")

TO_FLOAT = Op("to_float", "i>f")
TO_INT = Op("to_int", "f>i")
WIDEN = Op("widen", "s>d")
NARROW = Op("narrow", "d>s")
FLOAT_BITS = Op("float_bits", "s>i")
FROM_BITS = Op("from_bits", "i>s")
LOW_WORD = Op("low_word", "d>i")
HIGH_WORD = Op("high_word", "d>i")
FROM_WORDS = Op("from_words", "ii>d")
"""From the low word and the high word."""

SELECT = Op("select", "itt>t")
PHI = Op("phi", "*>t", pure=False)
"""Its operands are in the order of the block's predecessors."""

LOAD = Op("load", "i>t", pure=False)
"""All but the unaligned loads and stores need an address that is a multiple of their width."""
LOAD_U8 = Op("load_u8", "i>i", pure=False, width=1)
LOAD_I8 = Op("load_i8", "i>i", pure=False, width=1)
LOAD_I16 = Op("load_i16", "i>i", pure=False, width=2)
LOAD_UNALIGNED = Op("load_unaligned", "i>i", pure=False, width=4)
STORE_UNALIGNED = Op("store_unaligned", "ii>v", pure=False, width=4)
STORE = Op("store", "it>v", pure=False)
STORE_8 = Op("store_8", "ii>v", pure=False, width=1)
STORE_16 = Op("store_16", "ii>v", pure=False, width=2)

CALL = Op("call", "*>t", pure=False)
"""The first operand is the address of the function."""
SYSCALL = Op("syscall", "*>i", pure=False)
"""A number and its arguments, which mean what the target's system takes them to."""
STACK_POINTER = Op("stack_pointer", ">i", pure=False)
STACK_ROOTS = Op("stack_roots", ">i", pure=False)
"""The stack pointer, with every caller's registers saved above it, for a collector to scan."""
CHECK = Op("check", "i>v", pure=False)
"""Ends the program with a located message unless the operand is non-zero."""
CHECK_RANGE = Op("check_range", "iii>v", pure=False)
"""The same unless low <= value <= high, for (value, low, high). `%` in the message is the value."""
LAST_CALL = Op("last_call", ">v", pure=False)
"""Does nothing. It marks a call that has become a jump, for the chain of calls."""
FACT = BY_NAME.pop(Op("fact", "*>i", pure=False).name)
"""See `facts.py`. It is gone before the IR is shown, so it has no text form."""

JUMP = Op("jump", ">v", pure=False)
BRANCH = Op("branch", "i>v", pure=False)
"""To the block's first successor if the operand is non-zero, else to its second."""
SWITCH = Op("switch", "i>v", pure=False)
RETURN = Op("return", "*>v", pure=False)
UNREACHABLE = Op("unreachable", ">v", pure=False)

TERMINATORS = frozenset({JUMP, BRANCH, SWITCH, RETURN, UNREACHABLE})
INT_COMPARISONS = frozenset({EQ, NE, LT, LE, LT_UNSIGNED})
FLOAT_COMPARISONS = frozenset({FEQ, FLT, FLE})
FLOAT_ORDERINGS = frozenset({FLT, FLE})
"""SPIM reports an exception when these meet a NaN, so they stay behind their guards."""
COMPARISONS = INT_COMPARISONS | FLOAT_COMPARISONS
OPPOSITES = {EQ: NE, NE: EQ, LT: LE, LE: LT}
"""What holds, with the operands swapped, when a comparison does not."""
