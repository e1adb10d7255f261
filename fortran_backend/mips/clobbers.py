"""A routine's clobbers: the registers that its callers may find changed.

They are read from the finished code, so no stage has to report the registers that it uses.
"""

from fortran_backend.mips import registers
from fortran_backend.mips.machine import MachineFunction
from fortran_backend.mips.runs import Run, writes


def find_clobbers(function: MachineFunction, runs: list[Run]) -> int:
    """A caller never sees what is written on a path that ends the program, so that is left out.

    A delay slot belongs to the run of its branch, and so counts if either path returns.
    """
    written = 0
    for run in _leading_to_a_return(runs):
        for inst in run.instructions():
            written |= writes(inst)
    restored = function.must_save | 1 << registers.SP
    return written & ~restored | function.extra_clobbers | registers.LOST_IN_EVERY_CALL


def _leading_to_a_return(runs: list[Run]) -> set[Run]:
    predecessors: dict[Run, list[Run]] = {run: [] for run in runs}
    for run in runs:
        for successor in run.successors():
            predecessors[successor].append(run)
    pending = [run for run in runs if run.returns]
    found = set(pending)
    while pending:
        for run in predecessors[pending.pop()]:
            if run not in found:
                found.add(run)
                pending.append(run)
    return found
