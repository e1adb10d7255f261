"""The instructions that we emit: how each is written and encoded, and what it touches."""

from typing import NamedTuple

from fortran_backend.ir.types import F32, F64, I32, Type
from fortran_backend.mips.registers import CONDITION, FLAG_COUNT, HI_LO

_RS, _RT, _RD, _SA = 21, 16, 11, 6


class Form(NamedTuple):
    """`text` names the target {t}, the sources {0} to {2} and the immediate or label {i}."""

    text: str
    target: int | None = None
    """The bit at which the target's number is encoded, as `sources` are for the sources."""
    sources: tuple[int, ...] = ()
    immediate: str = ""


_THREE = Form("{t}, {0}, {1}", _RD, (_RS, _RT))
_SHIFT_BY_REGISTER = Form("{t}, {0}, {1}", _RD, (_RT, _RS))
_SHIFT = Form("{t}, {0}, {i}", _RD, (_RT,), "shift")
_IMMEDIATE = Form("{t}, {0}, {i}", _RT, (_RS,), "half")
_UPPER = Form("{t}, {i}", _RT, (), "half")
_MULTIPLY = Form("{0}, {1}", None, (_RS, _RT))
_TO_MULTIPLIER = Form("{0}", None, (_RS,))
_FROM_MULTIPLIER = Form("{t}", _RD)
_LOAD = Form("{t}, {i}({0})", _RT, (_RS,), "half")
_STORE = Form("{1}, {i}({0})", None, (_RS, _RT), "half")
_LOAD_INDEXED = Form("{t}, {1}({0})", _SA, (_RS, _RT))
_STORE_INDEXED = Form("{2}, {1}({0})", None, (_RS, _RT, _RD))
_BRANCH_ON_TWO = Form("{0}, {1}, {i}", None, (_RS, _RT), "branch")
_BRANCH_ON_ONE = Form("{0}, {i}", None, (_RS,), "branch")
_BRANCH_ON_FLAG = Form("{i}", None, (), "branch")
_JUMP = Form("{i}", None, (), "jump")
_JUMP_REGISTER = Form("{0}", None, (_RS,))
_FLOAT_THREE = Form("{t}, {0}, {1}", _SA, (_RD, _RT))
_FLOAT_TWO = Form("{t}, {0}", _SA, (_RD,))
_FLOAT_FOUR = Form("{t}, {0}, {1}, {2}", _SA, (_RS, _RD, _RT))
_FLOAT_COMPARE = Form("{0}, {1}", None, (_RD, _RT))
_TO_FPU = Form("{0}, {t}", _RD, (_RT,))
_FROM_FPU = Form("{t}, {0}", _RT, (_RD,))

BY_NAME: dict[str, "Opcode"] = {}


class Opcode:
    __slots__ = (
        "bits", "flags_read", "flags_written", "form", "is_load", "is_store", "name", "reads",
        "transfers", "writes",
    )  # fmt: skip

    def __init__(self, name: str, form: Form, bits: int, reads: int = 0, writes: int = 0) -> None:
        self.name = name
        self.form = form
        self.bits = bits
        self.reads = reads
        self.writes = writes
        self.flags_read = (-reads,) if reads else ()
        self.flags_written = (-writes,) if writes else ()
        """The same as negative numbers, to stand in a list with registers, virtual or not."""
        self.is_load = form is _LOAD or form is _LOAD_INDEXED
        self.is_store = form is _STORE or form is _STORE_INDEXED
        self.transfers = form.immediate in ("branch", "jump") or form is _JUMP_REGISTER
        """Whether it is a branch, jump or call, and so has a delay slot."""
        BY_NAME[name] = self

    @property
    def mnemonic(self) -> str:
        return self.name.partition(" ")[0]

    def __repr__(self) -> str:
        return self.name


def _major(name: str, form: Form, code: int) -> Opcode:
    return Opcode(name, form, code << 26)


_SPECIAL2, _COP1, _COP1X = 0x1C << 26, 0x11 << 26, 0x13 << 26
_FORMATS = {F32: ("s", 0), F64: ("d", 1)}


def _floating(
    name: str, form: Form, bits: int, reads: int = 0, writes: int = 0
) -> dict[Type, Opcode]:
    return {
        type_: Opcode(f"{name}.{suffix}", form, _COP1 | (16 + code) << 21 | bits, reads, writes)
        for type_, (suffix, code) in _FORMATS.items()
    }


def _multiply_add(name: str, bits: int) -> dict[Type, Opcode]:
    return {
        type_: Opcode(f"{name}.{suffix}", _FLOAT_FOUR, _COP1X | bits | code)
        for type_, (suffix, code) in _FORMATS.items()
    }


LABEL = Opcode("label", Form(""), 0)
NOP = Opcode("nop", Form(""), 0)
SYSCALL = Opcode("syscall", Form(""), 0x0C, writes=HI_LO)
BREAK = Opcode("break", Form("0"), 0x0D)
"""Stands where control cannot come, as after a call that ends the program. SPIM wants a code."""
LI = Opcode("li", Form("{t}, {i}", _RT, (), "constant"), 0)
LA = Opcode("la", Form("{t}, {i}"), 0)
"""For the simulators only."""

ADDU = Opcode("addu", _THREE, 0x21)
SUBU = Opcode("subu", _THREE, 0x23)
AND = Opcode("and", _THREE, 0x24)
OR = Opcode("or", _THREE, 0x25)
XOR = Opcode("xor", _THREE, 0x26)
NOR = Opcode("nor", _THREE, 0x27)
SLT = Opcode("slt", _THREE, 0x2A)
SLTU = Opcode("sltu", _THREE, 0x2B)
MUL = Opcode("mul", _THREE, _SPECIAL2 | 0x02, writes=HI_LO)
CLZ = Opcode("clz", Form("{t}, {0}", _RD, (_RS,), "target again"), _SPECIAL2 | 0x20)
SLL = Opcode("sll", _SHIFT, 0x00)
SRL = Opcode("srl", _SHIFT, 0x02)
SRA = Opcode("sra", _SHIFT, 0x03)
SLLV = Opcode("sllv", _SHIFT_BY_REGISTER, 0x04)
SRLV = Opcode("srlv", _SHIFT_BY_REGISTER, 0x06)
SRAV = Opcode("srav", _SHIFT_BY_REGISTER, 0x07)
ADDIU = _major("addiu", _IMMEDIATE, 0x09)
SLTI = _major("slti", _IMMEDIATE, 0x0A)
SLTIU = _major("sltiu", _IMMEDIATE, 0x0B)
ANDI = _major("andi", _IMMEDIATE, 0x0C)
ORI = _major("ori", _IMMEDIATE, 0x0D)
XORI = _major("xori", _IMMEDIATE, 0x0E)
LUI = _major("lui", _UPPER, 0x0F)
MULT = Opcode("mult", _MULTIPLY, 0x18, writes=HI_LO)
MULTU = Opcode("multu", _MULTIPLY, 0x19, writes=HI_LO)
DIV = Opcode("div", _MULTIPLY, 0x1A, writes=HI_LO)
DIVU = Opcode("divu", _MULTIPLY, 0x1B, writes=HI_LO)
MFHI = Opcode("mfhi", _FROM_MULTIPLIER, 0x10, reads=HI_LO)
MFLO = Opcode("mflo", _FROM_MULTIPLIER, 0x12, reads=HI_LO)
MTHI = Opcode("mthi", _TO_MULTIPLIER, 0x11, writes=HI_LO)
MTLO = Opcode("mtlo", _TO_MULTIPLIER, 0x13, writes=HI_LO)

LB = _major("lb", _LOAD, 0x20)
LH = _major("lh", _LOAD, 0x21)
LBU = _major("lbu", _LOAD, 0x24)
# Each of these moves the part of an unaligned word that lies in one aligned word.
LWL = _major("lwl", _LOAD, 0x22)
LWR = _major("lwr", _LOAD, 0x26)
SWL = _major("swl", _STORE, 0x2A)
SWR = _major("swr", _STORE, 0x2E)
SB = _major("sb", _STORE, 0x28)
SH = _major("sh", _STORE, 0x29)
LOAD = {
    I32: _major("lw", _LOAD, 0x23),
    F32: _major("lwc1", _LOAD, 0x31),
    F64: _major("ldc1", _LOAD, 0x35),
}
STORE = {
    I32: _major("sw", _STORE, 0x2B),
    F32: _major("swc1", _STORE, 0x39),
    F64: _major("sdc1", _STORE, 0x3D),
}
LOADED_BYTES = {LB: 1, LBU: 1, LH: 2, LWL: 1, LWR: 1} | {LOAD[each]: each.size for each in LOAD}
"""How many aligned bytes must exist at a load's address. `lwl` and `lwr` stay in that word."""
LOAD_INDEXED = {
    F32: Opcode("lwxc1", _LOAD_INDEXED, _COP1X),
    F64: Opcode("ldxc1", _LOAD_INDEXED, _COP1X | 1),
}
STORE_INDEXED = {
    F32: Opcode("swxc1", _STORE_INDEXED, _COP1X | 8),
    F64: Opcode("sdxc1", _STORE_INDEXED, _COP1X | 9),
}

BEQ = _major("beq", _BRANCH_ON_TWO, 0x04)
BNE = _major("bne", _BRANCH_ON_TWO, 0x05)
BLEZ = _major("blez", _BRANCH_ON_ONE, 0x06)
BGTZ = _major("bgtz", _BRANCH_ON_ONE, 0x07)
BLTZ = _major("bltz", _BRANCH_ON_ONE, 0x01)
BGEZ = Opcode("bgez", _BRANCH_ON_ONE, 0x01 << 26 | 1 << _RT)
BC1F = Opcode("bc1f", _BRANCH_ON_FLAG, _COP1 | 8 << _RS, reads=CONDITION)
BC1T = Opcode("bc1t", _BRANCH_ON_FLAG, _COP1 | 8 << _RS | 1 << _RT, reads=CONDITION)
J = _major("j", _JUMP, 0x02)
JAL = _major("jal", _JUMP, 0x03)
JR = Opcode("jr", _JUMP_REGISTER, 0x08)
"""A return, unless its `ref` names the jump table that its register was loaded from."""
JALR = Opcode("jalr", _JUMP_REGISTER, 31 << _RD | 0x09)

_OPPOSITES = {BEQ: BNE, BLEZ: BGTZ, BLTZ: BGEZ, BC1F: BC1T}
OPPOSITE = _OPPOSITES | {other: one for one, other in _OPPOSITES.items()}

FADD = _floating("add", _FLOAT_THREE, 0x00)
FSUB = _floating("sub", _FLOAT_THREE, 0x01)
FMUL = _floating("mul", _FLOAT_THREE, 0x02)
FDIV = _floating("div", _FLOAT_THREE, 0x03)
FSQRT = _floating("sqrt", _FLOAT_TWO, 0x04)
FABS = _floating("abs", _FLOAT_TWO, 0x05)
FNEG = _floating("neg", _FLOAT_TWO, 0x07)
TRUNCATE = _floating("trunc.w", _FLOAT_TWO, 0x0D)
FEQ = _floating("c.eq", _FLOAT_COMPARE, 0x32, writes=CONDITION)
FLT = _floating("c.lt", _FLOAT_COMPARE, 0x3C, writes=CONDITION)
FLE = _floating("c.le", _FLOAT_COMPARE, 0x3E, writes=CONDITION)
# Release 2 rounds the product before adding, so these give what two instructions would.
MADD = _multiply_add("madd", 0x20)
MSUB = _multiply_add("msub", 0x28)
NARROW = Opcode("cvt.s.d", _FLOAT_TWO, _COP1 | 17 << _RS | 0x20)
WIDEN = Opcode("cvt.d.s", _FLOAT_TWO, _COP1 | 16 << _RS | 0x21)
FROM_WORD = {
    F32: Opcode("cvt.s.w", _FLOAT_TWO, _COP1 | 20 << _RS | 0x20),
    F64: Opcode("cvt.d.w", _FLOAT_TWO, _COP1 | 20 << _RS | 0x21),
}
MFC1 = Opcode("mfc1", _FROM_FPU, _COP1)
MFHC1 = Opcode("mfhc1", _FROM_FPU, _COP1 | 3 << _RS)
MTC1 = Opcode("mtc1", _TO_FPU, _COP1 | 4 << _RS)
MTHC1 = Opcode("mthc1", _TO_FPU, _COP1 | 7 << _RS)

MOVE = {
    I32: Opcode("move", Form("{t}, {0}", _RD, (_RS,)), 0x25),
    **_floating("mov", _FLOAT_TWO, 0x06),
}
MOVES = frozenset(MOVE.values())
# A conditional move, like mthc1, lists its target as its last source, since it may keep it.
MOVZ = {I32: Opcode("movz", _THREE, 0x0A), **_floating("movz", _FLOAT_THREE, 0x12)}
MOVN = {I32: Opcode("movn", _THREE, 0x0B), **_floating("movn", _FLOAT_THREE, 0x13)}
_ON_FLAG = Form("{t}, {0}, {flag}", _RD, (_RS,))
_FLOAT_ON_FLAG = Form("{t}, {0}, {flag}", _SA, (_RD,))
MOVF = {
    I32: Opcode("movf", _ON_FLAG, 0x01, reads=CONDITION),
    **_floating("movf", _FLOAT_ON_FLAG, 0x11, reads=CONDITION),
}
MOVT = {
    I32: Opcode("movt", _ON_FLAG, 1 << _RT | 0x01, reads=CONDITION),
    **_floating("movt", _FLOAT_ON_FLAG, 1 << _RT | 0x11, reads=CONDITION),
}


def _on_flag(opcode: Opcode, flag: int) -> Opcode:
    name, text = f"{opcode.name} $fcc{flag}", opcode.form.text
    if opcode.writes:
        form = opcode.form._replace(text=f"$fcc{flag}, {text}")
        return Opcode(name, form, opcode.bits | flag << 8, writes=CONDITION << flag)
    form = opcode.form._replace(text=text.replace("{flag}", f"$fcc{flag}"))
    return Opcode(name, form, opcode.bits | flag << 18, reads=CONDITION << flag)


OTHER_FLAGS = range(1, FLAG_COUNT)
ON_OTHER_FLAGS = {
    opcode: {flag: _on_flag(opcode, flag) for flag in OTHER_FLAGS}
    for table in (FEQ, FLT, FLE, MOVF, MOVT)
    for opcode in table.values()
}
"""The comparisons and conditional moves on each flag but the first. The simulators have none."""
