"""What the optimiser may know of the machine: its registers, and what things cost in cycles."""

from collections.abc import Mapping
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.types import F32, F64, I32, Type


class Processor(NamedTuple):
    is_pipelined: bool
    """Without a pipeline, each instruction costs 1, and code is not grown to hide a wait."""
    latencies: Mapping[tuple[ops.Op, Type], int]
    """By operation and type of result; 1 where there is no entry."""
    misprediction: int
    integer_registers: int = 26
    """How many a loop can fill with its own values."""
    float_registers: int = 16
    reorders: bool = False
    """Whether it finds other work during a wait by itself, so that turns need not interleave."""
    computes_late: bool = False
    """Whether arithmetic is put off until its result is stored or tested, while loads are not."""

    @property
    def stalls(self) -> bool:
        return self.is_pipelined and not self.reorders

    def latency(self, op: ops.Op, type_: Type = I32) -> int:
        """The cycles from the start of an operation until its result can be used."""
        return self.latencies.get((op, type_), 1)


_FLOATS = (F32, F64)
_IN_ORDER_LATENCIES = [
    (2, [ops.LOAD, ops.LOAD_U8, ops.LOAD_I8, ops.LOAD_I16, *ops.FLOAT_COMPARISONS], [I32]),
    (5, [ops.MUL, ops.MUL_HIGH, ops.MUL_HIGH_UNSIGNED], [I32]),
    (41, [ops.DIV, ops.DIV_UNSIGNED, ops.REM], [I32]),
    (7, [ops.TO_INT], [I32]),
    (3, [ops.LOAD], _FLOATS),
    (4, [ops.FADD, ops.FSUB, ops.FNEG, ops.FABS, ops.SELECT, ops.WIDEN], _FLOATS),
    (6, [ops.TO_FLOAT, ops.NARROW], _FLOATS),
    (4, [ops.FMUL], [F32]),
    (5, [ops.FMUL], [F64]),
    (17, [ops.FDIV, ops.FSQRT], [F32]),
    (32, [ops.FDIV, ops.FSQRT], [F64]),
]

IN_ORDER = Processor(
    is_pipelined=True,
    latencies={
        (op, type_): cycles
        for cycles, operations, types in _IN_ORDER_LATENCIES
        for op in operations
        for type_ in types
    },
    misprediction=4,
)
"""A pipeline that starts one instruction a cycle."""

INTERPRETER = Processor(is_pipelined=False, latencies={}, misprediction=0)

OUT_OF_ORDER = Processor(
    is_pipelined=True,
    latencies={(op, I32): 14 for op in (ops.DIV, ops.DIV_UNSIGNED, ops.REM)},
    misprediction=14,
    integer_registers=11,
    float_registers=15,
    reorders=True,
    computes_late=True,
)
"""Today's computers, as a WebAssembly engine uses them. The registers are those of x86-64."""
