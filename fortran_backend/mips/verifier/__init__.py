"""Checking finished machine code.

It shares the table of opcodes with the stages that it checks, and none of their analyses.
"""

from collections.abc import Mapping

from fortran_backend.ir.program import Data
from fortran_backend.mips.machine import Inst, Routine
from fortran_backend.mips.target import Target
from fortran_backend.mips.verifier.flow import Flow, InvalidCode
from fortran_backend.mips.verifier.liveness import check_calls, live_registers
from fortran_backend.mips.verifier.returns import check_returns
from fortran_backend.mips.verifier.slots import SlotChecker

__all__ = ["InvalidCode", "verify_routine"]


def verify_routine(
    routine: Routine,
    unfilled: list[Inst],
    target: Target,
    clobbers: Mapping[str, int],
    data: Mapping[str, Data],
) -> None:
    """`unfilled` is the code before it had delay slots, and `clobbers` has every callee's."""
    finished = Flow(
        routine,
        routine.code,
        clobbers,
        has_slots=not target.is_simulator,
        is_simulator=target.is_simulator,
    )
    frame_bytes = check_returns(finished)
    original = Flow(routine, unfilled, clobbers, has_slots=False, is_simulator=target.is_simulator)
    live = live_registers(original)
    check_calls(original, live)
    if not target.is_simulator:
        SlotChecker(original, finished, live, frame_bytes, target, data).run()
