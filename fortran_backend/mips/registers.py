"""Registers and the calling convention.

Registers are numbers: 0 to 31 integer, 32 to 63 floating, and from 64 virtual. A set of machine
registers is a bit mask. Every caller of a function is compiled here, so the convention is o32's
with more argument registers and no home area. Only even floating registers are named, and each
stands for its pair.
"""

from collections.abc import Iterable

NAMES = [
    *("$zero", "$at", "$v0", "$v1"),
    *(f"$a{n}" for n in range(4)),
    *(f"$t{n}" for n in range(8)),
    *(f"$s{n}" for n in range(8)),
    *("$t8", "$t9", "$k0", "$k1", "$gp", "$sp", "$fp", "$ra"),
    *(f"$f{n}" for n in range(32)),
]
ZERO, AT, V0, V1, A0, A1, A2, A3 = range(8)
T8, T9, K0, K1, GP, SP, FP, RA = range(24, 32)
F0 = 32
FIRST_VIRTUAL = 64
HI_LO = 1 << 64
CONDITION = 1 << 65
"""Bits beside a register mask, for the multiplier's result and the FPU's first flag."""
FLAG_COUNT = 8
EVERY_CONDITION = sum(CONDITION << flag for flag in range(FLAG_COUNT))
STACK_ALIGNMENT = 8


def mask(registers: Iterable[int]) -> int:
    return sum(1 << register for register in set(registers))


def _floating(*numbers: int) -> tuple[int, ...]:
    return tuple(F0 + number for number in numbers)


_TEMPORARIES = tuple(range(8, 16))
_SAVED = (*range(16, 24), FP)
_SAVED_FLOATS = _floating(20, 22, 24, 26, 28, 30)

INTEGER_ARGUMENTS = (A0, A1, A2, A3, *_TEMPORARIES)
FLOAT_ARGUMENTS = _floating(12, 14, 16, 18, 10, 8)
INTEGER_ORDER = (V0, V1, *INTEGER_ARGUMENTS, T8, T9, *_SAVED, RA)
"""The registers that the allocator gives out, first choice first."""
FLOAT_ORDER = (*_floating(0, 2, 4, 6, 8, 10, 12, 14, 16, 18), *_SAVED_FLOATS)

ALLOCATABLE = mask(INTEGER_ORDER + FLOAT_ORDER)
CALLEE_SAVED = mask(_SAVED + _SAVED_FLOATS)
CALLER_SAVED = ALLOCATABLE & ~CALLEE_SAVED
LOST_IN_EVERY_CALL = mask((RA, AT, K1)) | HI_LO | EVERY_CONDITION
"""No value is kept in these across a call. The simulators' assemblers use $at unseen."""
UNKNOWN_CLOBBERS = CALLER_SAVED | LOST_IN_EVERY_CALL
"""The most that a routine may clobber, and so what an indirect or recursive call is taken to."""


def syscall_clobbers(is_simulator: bool) -> int:
    """The simulators change only the result's register, in the calls that the library makes."""
    return mask((V0,) if is_simulator else (AT, V0, V1, A3, *_TEMPORARIES, T8, T9))
