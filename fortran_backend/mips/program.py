"""A linked program: its routines and its data, by section."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import TYPE_CHECKING, NamedTuple

from fortran_backend.ir.program import ENTRY_NAME, Data
from fortran_backend.mips import opcodes
from fortran_backend.mips.delay_slots import with_empty_delay_slots
from fortran_backend.mips.machine import Inst, Link, Routine
from fortran_backend.mips.operands import load_label
from fortran_backend.mips.registers import A0, A2, GP, RA, SP
from fortran_backend.mips.target import Target
from fortran_backend.runtime.endings import EXIT_ROUTINE

if TYPE_CHECKING:
    from fortran_backend.mips.dwarf.describe import Debugging

START_ROUTINE = "__keep_start"
"""Is given the first stack pointer, where Linux has put the arguments and the environment."""
START_DATA = "__start_stack.common"
"""Where that routine keeps it. A program that does not reach this has no need of the routine."""
_FIND_ROUTINE = "__find_simulator"
"""Is given the return address and the arguments that the simulator gave to `main`."""
_CLAIM_ROUTINE = "__claim_data"
"""Is given the end of the data too, which it keeps from the heap."""
GP_LABEL = "_gp"
DATA_END_LABEL = "__data_end"
SPIM_DATA_BYTES = 0x10000


class Program(NamedTuple):
    target: Target
    routines: list[Routine]
    """The start-up code first."""
    far: list[Data]
    near: list[Data]
    near_zero: list[Data]
    far_zero: list[Data]
    debugging: Debugging | None = None

    def objects(self) -> list[Data]:
        return [*self.far, *self.near, *self.near_zero, *self.far_zero]

    def tables(self) -> dict[str, list[str]]:
        return {name: to for routine in self.routines for name, to in routine.tables.items()}


def data_bytes(objects: Iterable[Data]) -> int:
    """Enough room for the objects in any order."""
    return sum(data.size + data.alignment - 1 for data in objects)


def simulator_routine(objects: Iterable[Data]) -> str:
    """The routine that the start-up code calls first under SPIM and MARS."""
    return _CLAIM_ROUTINE if data_bytes(objects) > SPIM_DATA_BYTES // 2 else _FIND_ROUTINE


def arrange(
    target: Target,
    routines: list[Routine],
    objects: list[Data],
    near: Set[str],
    far_offsets: Mapping[str, int],
) -> Program:
    """Objects whose offset the code relies on lead their section, in that order."""
    sections: dict[tuple[bool, bool], list[Data]] = {
        (is_near, is_zero): [] for is_near in (False, True) for is_zero in (False, True)
    }
    for data in sorted(objects, key=lambda each: (far_offsets.get(each.name, 1 << 32), each.size)):
        sections[data.name in near, not data.contents].append(data)
    routines = [_start_up(target, {routine.name for routine in routines}), *routines]
    far, far_zero, initialised_near, near_zero = sections.values()
    return Program(target, routines, far, initialised_near, near_zero, far_zero)


def _start_up(target: Target, linked: Set[str]) -> Routine:
    """Each step is its instructions, and what the assembly says beside the first."""
    steps: list[tuple[list[Inst], str]] = []
    if not target.is_simulator:
        steps.append((load_label(target, GP, GP_LABEL), "small data is reached from $gp"))
    if START_ROUTINE in linked:
        steps.append(([_copy(A0, SP), _call(START_ROUTINE)], "the arguments are on the stack"))
    # MARS starts with a stack that is not aligned for doubles.
    aligning = [Inst(opcodes.SRL, SP, (SP,), 3), Inst(opcodes.SLL, SP, (SP,), 3)]
    steps.append((aligning, "round $sp down to a multiple of 8"))
    if target.is_simulator:
        steps.append(([_copy(A0, RA)], "$ra is 0 in MARS, and not in SPIM"))
        if _CLAIM_ROUTINE in linked:
            steps.append((load_label(target, A2, DATA_END_LABEL), "the heap must lie past this"))
        finder = _CLAIM_ROUTINE if _CLAIM_ROUTINE in linked else _FIND_ROUTINE
        steps.append(([_call(finder)], "each has its own way to the console"))
    steps.append(([_call(ENTRY_NAME)], "run the program"))
    steps.append(([Inst(opcodes.LI, A0, (), 0)], "exit status 0"))
    steps.append(([_call(EXIT_ROUTINE)], "write what is due, and exit"))
    code = [inst for instructions, _ in steps for inst in instructions]
    remarks = {instructions[0]: remark for instructions, remark in steps}
    summary = "Start-up code: execution begins here."
    if target.is_simulator:
        return Routine("main", code, {}, 0, summary, remarks)
    return Routine("__start", with_empty_delay_slots(code), {}, 0, summary, remarks)


def _copy(to: int, source: int) -> Inst:
    return Inst(opcodes.ADDIU, to, (source,), 0)


def _call(name: str) -> Inst:
    return Inst(opcodes.JAL, ref=Link("whole", name))
