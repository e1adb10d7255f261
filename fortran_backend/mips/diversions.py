"""Sending a program's errors to the routines that show the chain of calls.

This is done to finished code, so the library has no hook for which other programs would pay. No
routine here returns, so it does not matter which registers each uses.
"""

from fortran_backend.mips.flatten import FAULT_ROUTINE
from fortran_backend.mips.machine import Link, Routine
from fortran_backend.mips.program import EXIT_ROUTINE

FAULT_WITH_CHAIN = "__fault_with_chain"
_EXIT_WITH_CHAIN = "__finish_with_chain"
CHAIN_ROUTINES = (FAULT_WITH_CHAIN, _EXIT_WITH_CHAIN)
_ERROR_END = "__end_error"
_ERROR_STARTS = ("__begin_error", "__show_place")


def divert_errors(own: list[Routine], library: list[Routine]) -> None:
    # Only the program's own checks have frames after their messages.
    for routine in own:
        _divert(routine, FAULT_ROUTINE, FAULT_WITH_CHAIN)
    # A routine that starts an error's message may have its end inlined.
    for routine in library:
        if routine.name == _ERROR_END or not routine.references().isdisjoint(_ERROR_STARTS):
            _divert(routine, EXIT_ROUTINE, _EXIT_WITH_CHAIN)


def _divert(routine: Routine, old: str, new: str) -> None:
    for inst in routine.code:
        if inst.ref == Link("whole", old):
            inst.ref = Link("whole", new)
