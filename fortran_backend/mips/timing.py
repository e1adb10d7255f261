"""How long each instruction takes on the processor that we tune for, a MIPS 24Kf.

It issues one instruction a cycle, in order, as soon as the operands and the unit are ready. The
latencies are those of `ir/processor.py`, which the optimiser asks too.
"""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.processor import IN_ORDER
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


def _of(op: ops.Op, type_: Type, unit: Unit = Unit.OTHER, occupies: int = 1) -> Timing:
    """For an instruction that does just what an operation of the IR does."""
    return Timing(IN_ORDER.latency(op, type_), unit, occupies)


# The rest share an operation's latency between two instructions.
_FETCH = _of(ops.MUL_HIGH, I32, Unit.MULTIPLIER)
_DIVIDING = IN_ORDER.latency(ops.DIV) - _FETCH.latency
_TRANSFER = Timing(2, Unit.FPU)
_TRUNCATION = Timing(IN_ORDER.latency(ops.TO_INT) - _TRANSFER.latency, Unit.FPU)
_CONVERSION = Timing(IN_ORDER.latency(ops.TO_FLOAT, F64) - _TRANSFER.latency, Unit.FPU)

_PRODUCTS = (opcodes.FMUL, opcodes.MADD, opcodes.MSUB)
_FLOAT_MOVES = (opcodes.MOVE, opcodes.MOVN, opcodes.MOVZ, opcodes.MOVT, opcodes.MOVF)
_ROWS: list[tuple[Timing, Iterable[Opcode]]] = [
    (Timing(1), opcodes.BY_NAME.values()),
    (_of(ops.LOAD, I32), [opcodes.LB, opcodes.LBU, opcodes.LH, opcodes.LOAD[I32]]),
    (_of(ops.LOAD, I32), [opcodes.LWL, opcodes.LWR]),
    (_of(ops.LOAD, F64), _floats(opcodes.LOAD, opcodes.LOAD_INDEXED)),
    (Timing(1, Unit.MULTIPLIER), [opcodes.MULT, opcodes.MULTU, opcodes.MTHI, opcodes.MTLO]),
    (_of(ops.MUL, I32, Unit.MULTIPLIER), [opcodes.MUL]),
    (_FETCH, [opcodes.MFHI, opcodes.MFLO]),
    (Timing(_DIVIDING, Unit.MULTIPLIER, _DIVIDING), [opcodes.DIV, opcodes.DIVU]),
    (_TRANSFER, [opcodes.MFC1, opcodes.MFHC1, opcodes.MTC1, opcodes.MTHC1]),
    (_of(ops.FLT, I32, Unit.FPU), _floats(opcodes.FEQ, opcodes.FLT, opcodes.FLE)),
    (_of(ops.FADD, F64, Unit.FPU), _floats(opcodes.FADD, opcodes.FSUB, opcodes.FABS, opcodes.FNEG)),
    (_of(ops.SELECT, F64, Unit.FPU), _floats(*_FLOAT_MOVES)),
    (_of(ops.FMUL, F32, Unit.FPU), _floats(*_PRODUCTS, types=(F32,))),
    (_of(ops.FMUL, F64, Unit.FPU, occupies=2), _floats(*_PRODUCTS, types=(F64,))),
    (_TRUNCATION, _floats(opcodes.TRUNCATE)),
    (_CONVERSION, _floats(opcodes.FROM_WORD)),
    (_of(ops.WIDEN, F64, Unit.FPU), [opcodes.WIDEN]),
    (_of(ops.NARROW, F32, Unit.FPU), [opcodes.NARROW]),
    (_of(ops.FDIV, F32, Unit.FPU, occupies=14), _floats(opcodes.FDIV, opcodes.FSQRT, types=(F32,))),
    (_of(ops.FDIV, F64, Unit.FPU, occupies=29), _floats(opcodes.FDIV, opcodes.FSQRT, types=(F64,))),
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
