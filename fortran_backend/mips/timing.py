"""How long each instruction takes on the processor that we tune for, a MIPS 24Kf.

It issues one instruction a cycle, in order, as soon as the operands and the unit are ready.
"""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from fortran_backend.ir.types import F32, F64, I32, Type
from fortran_backend.mips import opcodes
from fortran_backend.mips.machine import Inst
from fortran_backend.mips.opcodes import Opcode


class Unit(IntEnum):
    OTHER = 0
    MULTIPLIER = 1
    FPU = 2


class Timing(NamedTuple):
    latency: int
    """The cycles from its issue until its result can be used."""
    unit: Unit = Unit.OTHER
    occupies: int = 1
    """The cycles until its unit can start another."""


ADDRESS_DELAY = 1
"""A load or store needs its base register this much sooner than other operands."""


def _floats(*tables: dict[Type, Opcode], types: tuple[Type, ...] = (F32, F64)) -> list[Opcode]:
    return [table[type_] for table in tables for type_ in types]


_PRODUCTS = (opcodes.FMUL, opcodes.MADD, opcodes.MSUB)
_ROWS: list[tuple[Timing, Iterable[Opcode]]] = [
    (Timing(1), opcodes.BY_NAME.values()),
    (Timing(2), [opcodes.LB, opcodes.LBU, opcodes.LH, opcodes.LWL, opcodes.LWR, opcodes.LOAD[I32]]),
    (Timing(3), _floats(opcodes.LOAD, opcodes.LOAD_INDEXED)),
    (Timing(1, Unit.MULTIPLIER), [opcodes.MULT, opcodes.MULTU, opcodes.MTHI, opcodes.MTLO]),
    (Timing(5, Unit.MULTIPLIER), [opcodes.MUL, opcodes.MFHI, opcodes.MFLO]),
    (Timing(36, Unit.MULTIPLIER, 36), [opcodes.DIV, opcodes.DIVU]),
    (Timing(2, Unit.FPU), [opcodes.MFC1, opcodes.MFHC1, opcodes.MTC1, opcodes.MTHC1]),
    (Timing(2, Unit.FPU), _floats(opcodes.FEQ, opcodes.FLT, opcodes.FLE)),
    (Timing(4, Unit.FPU), _floats(opcodes.FADD, opcodes.FSUB, opcodes.FABS, opcodes.FNEG)),
    (Timing(4, Unit.FPU), _floats(opcodes.MOVE, opcodes.MOVN, opcodes.MOVZ)),
    (Timing(4, Unit.FPU), [*_floats(opcodes.MOVT, opcodes.MOVF, opcodes.FROM_WORD), opcodes.WIDEN]),
    (Timing(4, Unit.FPU), _floats(*_PRODUCTS, types=(F32,))),
    (Timing(5, Unit.FPU, 2), _floats(*_PRODUCTS, types=(F64,))),
    (Timing(5, Unit.FPU), _floats(opcodes.TRUNCATE)),
    (Timing(6, Unit.FPU), [opcodes.NARROW]),
    (Timing(17, Unit.FPU, 14), _floats(opcodes.FDIV, opcodes.FSQRT, types=(F32,))),
    (Timing(32, Unit.FPU, 29), _floats(opcodes.FDIV, opcodes.FSQRT, types=(F64,))),
]
TIMINGS = {opcode: timing for timing, row in _ROWS for opcode in row}
TIMINGS |= {
    variant: TIMINGS[opcode]
    for opcode, variants in opcodes.ON_OTHER_FLAGS.items()
    for variant in variants.values()
}


class Pipeline:
    """Counts the cycles of straight code that finds its caches warm."""

    def __init__(self) -> None:
        self.now = 0
        self._ready: dict[int, int] = {}
        self._idle = [0] * len(Unit)

    def run(self, code: Iterable[Inst]) -> int:
        """Gives the cycles that this code took."""
        ready, idle, began = self._ready, self._idle, self.now
        now = began
        for inst in code:
            opcode = inst.opcode
            latency, unit, occupies = TIMINGS[opcode]
            for register in inst.sources:
                if register in ready and ready[register] > now:
                    now = ready[register]
            for flag in opcode.flags_read:
                now = max(now, ready.get(flag, 0))
            if (opcode.is_load or opcode.is_store) and inst.sources[0] in ready:
                now = max(now, ready[inst.sources[0]] + ADDRESS_DELAY)
            if idle[unit] > now:
                now = idle[unit]
            if inst.target:
                ready[inst.target] = now + latency
            for flag in opcode.flags_written:
                ready[flag] = now + latency
            idle[unit] = now + occupies
            now += 1
        self.now = now
        return now - began
