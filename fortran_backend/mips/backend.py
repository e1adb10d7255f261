"""The back end for MIPS, as the driver sees it.

Each method imports what only it needs, since importing is much of a small program's compile time.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from fortran_backend.backend import LibraryCode, Line, Linking
from fortran_backend.hosting.runs import Invocation, Outcome
from fortran_backend.ir.program import Data, Module
from fortran_backend.mips.elf import write_elf
from fortran_backend.mips.library import compile_library
from fortran_backend.mips.link import link
from fortran_backend.mips.program import Program
from fortran_backend.runtime.library import Library

if TYPE_CHECKING:
    from fortran_backend.mips.target import Target


class Mips:
    title = "MIPS"
    text_suffix = ".s"

    def __init__(self, target: Target) -> None:
        self._target = target

    def compile_library(self, module: Module) -> LibraryCode:
        return compile_library(module, self._target)

    def link(self, module: Module, library: Library, linking: Linking) -> Program:
        program = link(module, library, self._target, linking)
        if linking.debug_folder is None:
            return program
        from fortran_backend.mips.dwarf.describe import describe

        assert module.description
        debugging = describe(program, module.description, linking.debug_folder)
        return program._replace(debugging=debugging)

    def objects(self, program: Program) -> Iterable[Data]:
        return program.objects()

    def text(self, program: Program, file_name: str) -> Iterator[Line]:
        from fortran_backend.mips.assembly import assembly_lines

        return assembly_lines(program, file_name)

    def executable(self, program: Program) -> bytes:
        return write_elf(program)

    def load(self, file: bytes) -> bytes:
        from fortran_backend.mips.loading import for_emulator

        return for_emulator(file)

    def run(self, executable: bytes, invocation: Invocation) -> Outcome:
        from fortran_backend.mips import emulator

        return emulator.run(executable, invocation)
