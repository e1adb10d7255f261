"""The run-time library as machine code: compiling it, and taking routines from it."""

import marshal
from itertools import pairwise

from fortran_backend.backend import LibraryCode
from fortran_backend.ir.program import Module
from fortran_backend.mips import opcodes
from fortran_backend.mips.codegen import generate
from fortran_backend.mips.machine import Inst, Link, Routine
from fortran_backend.mips.placement import Placement
from fortran_backend.mips.target import Target
from fortran_backend.runtime.library import Library

_NEAR_BYTES = 0x4000


def compile_library(module: Module, target: Target) -> LibraryCode:
    placement = Placement(module, target, _NEAR_BYTES)
    routines = [_without_breaks(each) for each in generate(placement, target, {}, optimise=True)]
    packed = {routine.name: _packed(routine) for routine in routines}
    clobbers = {routine.name: routine.clobbers for routine in routines}
    references = {routine.name: sorted(routine.references()) for routine in routines}
    return LibraryCode(references, (packed, clobbers, placement.near))


class MachineLibrary:
    def __init__(self, library: Library) -> None:
        self._entries = library.entries
        self._packed: dict[str, bytes]
        self.clobbers: dict[str, int]
        self.near: set[str]
        """The data that its code reaches from $gp."""
        self._packed, self.clobbers, self.near = library.code

    def routine(self, name: str) -> Routine:
        packed, tables = marshal.loads(self._packed[name])
        code = [
            Inst(opcodes.BY_NAME[opcode], target, sources, value, ref and Link(*ref))
            for opcode, target, sources, value, ref in packed
        ]
        return Routine(name, code, tables, self.clobbers[name], self._entries[name].summary)


def _packed(routine: Routine) -> bytes:
    code = [
        (
            i.opcode.name,
            i.target,
            tuple(i.sources),
            i.value,
            tuple(i.ref) if isinstance(i.ref, Link) else None,
        )
        for i in routine.code
    ]
    return marshal.dumps((code, routine.tables))


def _without_breaks(routine: Routine) -> Routine:
    """A `break` follows each call that ends the program. Only the verifier needs it."""
    code = [
        inst
        for before, inst in pairwise(routine.code)
        if not (before.opcode is opcodes.JAL and inst.opcode is opcodes.BREAK)
    ]
    return routine._replace(code=[routine.code[0], *code])
