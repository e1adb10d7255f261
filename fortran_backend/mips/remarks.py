"""Comments for the instructions whose operands do not say what they mean."""

from collections.abc import Iterator, Mapping

from fortran_backend.ir.program import Data
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.directives import quoted
from fortran_backend.mips.machine import Inst, Link, Routine
from fortran_backend.mips.target import Target

_LONGEST_QUOTE = 48
_SIMULATOR_SERVICES = {
    4: "print a string",
    8: "read a line",
    9: "get more memory",
    11: "print a character",
    12: "read a character",
    13: "open a file",
    14: "read from a file",
    15: "write to a file",
    16: "close a file",
    17: "exit with a status",
}


def remarks_on(routine: Routine, target: Target, objects: Mapping[str, Data]) -> dict[Inst, str]:
    remarks = dict(_on_data(routine, objects))
    if target.is_simulator:
        remarks.update(_on_system_calls(routine))
    return {**remarks, **routine.remarks}


def _on_data(routine: Routine, objects: Mapping[str, Data]) -> Iterator[tuple[Inst, str]]:
    """The variable or the string that a label stands for."""
    for inst in routine.code:
        if not isinstance(inst.ref, Link) or inst.ref.part == "hi" or inst.ref.name not in objects:
            continue
        data = objects[inst.ref.name]
        if inst.value in data.members:
            yield inst, data.members[inst.value]
        elif inst.value == 0 and (text := quoted(data)):
            yield inst, text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "..."


def _on_system_calls(routine: Routine) -> Iterator[tuple[Inst, str]]:
    """What each does, where its own run of instructions sets its number."""
    number: int | None = None
    for inst in routine.code:
        if inst.opcode is opcodes.SYSCALL and number and number in _SIMULATOR_SERVICES:
            yield inst, _SIMULATOR_SERVICES[number]
        ends_run = inst.opcode.transfers or inst.opcode in (opcodes.LABEL, opcodes.SYSCALL)
        if inst.opcode is opcodes.LI and inst.target == registers.V0:
            number = inst.value
        elif inst.target == registers.V0 or ends_run:
            number = None
