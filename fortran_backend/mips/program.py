"""A linked program: its routines and its data, by section."""

from collections.abc import Iterable, Mapping, Set
from typing import NamedTuple

from fortran_backend.ir.program import ENTRY_NAME, Data
from fortran_backend.mips import opcodes
from fortran_backend.mips.delay_slots import with_empty_delay_slots
from fortran_backend.mips.machine import Inst, Link, Routine, label
from fortran_backend.mips.operands import load_label
from fortran_backend.mips.registers import A0, GP, SP, V0
from fortran_backend.mips.target import Target

EXIT_ROUTINE = "__finish"
"""Closes the files and ends the program with the status that it is given."""
START_ROUTINE = "__keep_start"
"""Is given the first stack pointer, where Linux has put the arguments and the environment."""
START_DATA = "__start_stack.common"
"""Where that routine keeps it. A program that does not reach this has no need of the routine."""
GP_LABEL = "_gp"
DATA_END_LABEL = "__data_end"
SPIM_DATA_BYTES = 0x10000
_SBRK = 9


class Program(NamedTuple):
    target: Target
    routines: list[Routine]
    """The start-up code first."""
    far: list[Data]
    near: list[Data]
    near_zero: list[Data]
    far_zero: list[Data]

    def tables(self) -> dict[str, list[str]]:
        return {name: to for routine in self.routines for name, to in routine.tables.items()}


def data_bytes(objects: Iterable[Data]) -> int:
    """Enough room for the objects in any order."""
    return sum(data.size + data.alignment - 1 for data in objects)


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
    is_large = data_bytes(objects) > SPIM_DATA_BYTES // 2
    keeps_start = any(routine.name == START_ROUTINE for routine in routines)
    routines = [_start_up(target, is_large, keeps_start), *routines]
    far, far_zero, initialised_near, near_zero = sections.values()
    return Program(target, routines, far, initialised_near, near_zero, far_zero)


def _start_up(target: Target, is_large: bool, keeps_start: bool) -> Routine:
    code = [] if target.is_simulator else load_label(target, GP, GP_LABEL)
    if keeps_start:
        code += [Inst(opcodes.ADDIU, A0, (SP,), 0)]
        code += [Inst(opcodes.JAL, ref=Link("whole", START_ROUTINE))]
    # MARS starts with a stack that is not aligned for doubles.
    code += [Inst(opcodes.SRL, SP, (SP,), 3), Inst(opcodes.SLL, SP, (SP,), 3)]
    if target.is_simulator and is_large:
        code += _claim_static_data(target)
    code += [
        Inst(opcodes.JAL, ref=Link("whole", ENTRY_NAME)),
        Inst(opcodes.LI, A0, (), 0),
        Inst(opcodes.JAL, ref=Link("whole", EXIT_ROUTINE)),
    ]
    if target.is_simulator:
        return Routine("main", code, {}, 0)
    return Routine("__start", with_empty_delay_slots(code), {}, 0)


def _claim_static_data(target: Target) -> list[Inst]:
    """Move the break past the data: SPIM maps only up to it, and MARS's heap starts there."""
    sbrk = [Inst(opcodes.LI, V0, (), _SBRK), Inst(opcodes.SYSCALL)]
    claimed = label("main.claimed")
    return [
        Inst(opcodes.LI, A0, (), 0),
        *sbrk,
        *load_label(target, A0, DATA_END_LABEL),
        Inst(opcodes.SUBU, A0, (A0, V0)),
        Inst(opcodes.BLEZ, 0, (A0,), 0, claimed.ref),
        *sbrk,
        claimed,
    ]
