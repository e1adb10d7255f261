"""Labels inside the library's routines, made short enough to stand before an instruction.

`__show_string.L4` becomes `L17`. Other names have a `_` or a `.`, or are `main`.
"""

import re

from fortran_backend.ir.program import LIBRARY_PREFIX
from fortran_backend.mips import opcodes
from fortran_backend.mips.machine import Link, Routine
from fortran_backend.mips.program import Program

SHORT_LABEL = re.compile(r"L\d+:")


def with_short_labels(program: Program) -> Program:
    start_up, *others = program.routines
    routines = [start_up]
    names: dict[str, str] = {}
    for routine in others:
        if routine.name.startswith(LIBRARY_PREFIX):
            for inst in routine.code:
                if inst.opcode is opcodes.LABEL and isinstance(inst.ref, Link):
                    names[inst.ref.name] = f"L{len(names) + 1}"
            routines.append(_renamed(routine, names))
        else:
            routines.append(routine)
    return program._replace(routines=routines)


def _renamed(routine: Routine, names: dict[str, str]) -> Routine:
    code = [inst.copy() for inst in routine.code]
    for inst in code:
        if isinstance(inst.ref, Link) and inst.ref.name in names:
            inst.ref = Link(inst.ref.part, names[inst.ref.name])
    tables = {name: [names[each] for each in labels] for name, labels in routine.tables.items()}
    return routine._replace(code=code, tables=tables)
