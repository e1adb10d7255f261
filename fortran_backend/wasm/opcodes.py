"""The instructions that we use: how each is encoded, and what kind of immediate it takes."""

from enum import Enum, auto
from typing import NamedTuple


class Takes(Enum):
    NOTHING = auto()
    NEW_LABEL = auto()
    """It opens a construct. The label may be None."""
    CLOSING = auto()
    LABEL = auto()
    LABELS = auto()
    """The last is for any other value."""
    LOCAL = auto()
    GLOBAL = auto()
    ROUTINE = auto()
    SIGNATURE = auto()
    DISPLACEMENT = auto()
    INTEGER = auto()
    IMAGE = auto()
    """The bytes of a floating constant."""
    PLACE = auto()
    """A routine's or some data's name, and an offset. It is written as an `i32.const`."""
    COLUMN = auto()
    """A signature, written as the `i32.const` that is its column in the table; see `table.py`."""
    POSITION = auto()
    """No instruction: where in the source the next ones come from."""


class Opcode(NamedTuple):
    code: bytes
    takes: Takes


TYPES = {"i32": 0x7F, "i64": 0x7E, "f32": 0x7D, "f64": 0x7C}
_NO_RESULT = 0x40
_I32_CONST = 0x41


def _run(first: int, prefix: str, names: str) -> dict[str, Opcode]:
    """Instructions with no immediate, whose codes follow each other."""
    return {
        prefix + name: Opcode(bytes([code]), Takes.NOTHING)
        for code, name in enumerate(names.split(), first)
    }


def _with(takes: Takes, *code: int) -> Opcode:
    return Opcode(bytes(code), takes)


def _access(code: int, width: int) -> Opcode:
    """The alignment that follows the code is only a hint, so any address will do."""
    return _with(Takes.DISPLACEMENT, code, width.bit_length() - 1)


_INTEGER_ARITHMETIC = (
    "clz ctz popcnt add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u"
)
_FLOAT_ARITHMETIC = "abs neg ceil floor trunc nearest sqrt add sub mul div"
_FLOAT_COMPARISONS = "eq ne lt gt le ge"

OPCODES = {
    "position": _with(Takes.POSITION),
    "unreachable": _with(Takes.NOTHING, 0x00),
    "block": _with(Takes.NEW_LABEL, 0x02, _NO_RESULT),
    "loop": _with(Takes.NEW_LABEL, 0x03, _NO_RESULT),
    "if": _with(Takes.NEW_LABEL, 0x04, _NO_RESULT),
    "else": _with(Takes.NOTHING, 0x05),
    "end": _with(Takes.CLOSING, 0x0B),
    "br": _with(Takes.LABEL, 0x0C),
    "br_if": _with(Takes.LABEL, 0x0D),
    "br_table": _with(Takes.LABELS, 0x0E),
    "return": _with(Takes.NOTHING, 0x0F),
    "call": _with(Takes.ROUTINE, 0x10),
    "call_indirect": _with(Takes.SIGNATURE, 0x11),
    **_run(0x1A, "", "drop select"),
    "local.get": _with(Takes.LOCAL, 0x20),
    "local.set": _with(Takes.LOCAL, 0x21),
    "local.tee": _with(Takes.LOCAL, 0x22),
    "global.get": _with(Takes.GLOBAL, 0x23),
    "global.set": _with(Takes.GLOBAL, 0x24),
    "i32.load": _access(0x28, 4),
    "f32.load": _access(0x2A, 4),
    "f64.load": _access(0x2B, 8),
    "i32.load8_s": _access(0x2C, 1),
    "i32.load8_u": _access(0x2D, 1),
    "i32.load16_s": _access(0x2E, 2),
    "i32.store": _access(0x36, 4),
    "f32.store": _access(0x38, 4),
    "f64.store": _access(0x39, 8),
    "i32.store8": _access(0x3A, 1),
    "i32.store16": _access(0x3B, 2),
    "memory.grow": _with(Takes.NOTHING, 0x40, 0),
    "i32.const": _with(Takes.INTEGER, _I32_CONST),
    "address": _with(Takes.PLACE, _I32_CONST),
    "column": _with(Takes.COLUMN, _I32_CONST),
    "i64.const": _with(Takes.INTEGER, 0x42),
    "f32.const": _with(Takes.IMAGE, 0x43),
    "f64.const": _with(Takes.IMAGE, 0x44),
    **_run(0x45, "i32.", "eqz eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u"),
    **_run(0x5B, "f32.", _FLOAT_COMPARISONS),
    **_run(0x61, "f64.", _FLOAT_COMPARISONS),
    **_run(0x67, "i32.", _INTEGER_ARITHMETIC),
    **_run(0x79, "i64.", _INTEGER_ARITHMETIC),
    **_run(0x8B, "f32.", _FLOAT_ARITHMETIC),
    **_run(0x99, "f64.", _FLOAT_ARITHMETIC),
    **_run(0xA7, "i32.", "wrap_i64"),
    **_run(0xAC, "i64.", "extend_i32_s extend_i32_u"),
    **_run(0xB2, "f32.", "convert_i32_s"),
    **_run(0xB6, "", "f32.demote_f64 f64.convert_i32_s"),
    **_run(0xBB, "", "f64.promote_f32 i32.reinterpret_f32 i64.reinterpret_f64"),
    **_run(0xBE, "", "f32.reinterpret_i32 f64.reinterpret_i64"),
    "i32.trunc_sat_f32_s": _with(Takes.NOTHING, 0xFC, 0),
    "i32.trunc_sat_f64_s": _with(Takes.NOTHING, 0xFC, 2),
}
