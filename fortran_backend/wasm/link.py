"""From a module to a whole program: generating its code, and adding the library that it needs."""

import marshal
from typing import NamedTuple

from cards.diagnostics import Diagnostic, SourceError
from fortran_backend.backend import LibraryCode, Linking
from fortran_backend.ir.program import ENTRY_NAME, Data, Module
from fortran_backend.ir.types import wrap
from fortran_backend.runtime import endings
from fortran_backend.runtime.library import Library
from fortran_backend.wasm import memory, system
from fortran_backend.wasm.code import UNREACHABLE, Routine, Signature, number
from fortran_backend.wasm.codegen import generate
from fortran_backend.wasm.table import Table, build_table

_START_UP = Routine(
    "%start",
    ((), ()),
    [],
    {},
    [("call", ENTRY_NAME), number(0), ("call", endings.EXIT_ROUTINE), UNREACHABLE],
)


class Program(NamedTuple):
    imports: dict[str, Signature]
    routines: list[Routine]
    """The start-up code first."""
    summaries: dict[str, str]
    """What each of the library's routines does."""
    table: Table
    objects: list[Data]
    memory: memory.MemoryMap
    shown: dict[str, int]
    """The constants that it exports."""

    def address(self, name: str, offset: int) -> int:
        places = self.table.rows if name in self.table.rows else self.memory.addresses
        return wrap(places[name] + offset)


def compile_library(module: Module) -> LibraryCode:
    routines, collectors, _ = generate(module, set())
    packed = {routine.name: marshal.dumps(tuple(routine)) for routine in routines}
    references = {routine.name: sorted(routine.references()) for routine in routines}
    return LibraryCode(references, (packed, collectors))


def link(module: Module, library: Library, linking: Linking) -> Program:
    packed, collectors = library.code
    own, _, stack_bytes = generate(module, collectors, linking.verify, linking.progress)
    called = set(endings.endings_of(module)).union(*(routine.references() for routine in own))
    names, borrowed_data = library.needed_by(called)
    borrowed = [Routine(*marshal.loads(packed[name])) for name in names]
    if module.is_traced:
        borrowed = [_with_errors_diverted(routine, library) for routine in borrowed]
    if stack_bytes is not None:
        stack_bytes += sum(routine.frame_bytes for routine in borrowed)
    objects = [*module.data.values(), *borrowed_data]
    if not memory.fits(objects):
        text = "the variables take more than the 2 GiB that a module can have"
        raise SourceError(
            Diagnostic("error", module.functions[ENTRY_NAME].position or "sdfc", text)
        )
    plan = memory.lay_out(objects, stack_bytes)
    table = build_table([*own, *borrowed])
    called.update(*(library.entries[name].references for name in names))
    imports = {name: each for name, each in system.IMPORTS.items() if name in called}
    summaries = {name: library.entries[name].summary for name in names}
    routines = [_START_UP, *own, *table.added, *borrowed]
    watched = [module.counters.table] if module.counters else []
    return Program(imports, routines, summaries, table, objects, plan, _bounds(watched, plan))


def _with_errors_diverted(routine: Routine, library: Library) -> Routine:
    if not endings.exits_after_error(routine.name, library.entries[routine.name].references):
        return routine
    old, new = ("call", endings.EXIT_ROUTINE), ("call", endings.EXIT_WITH_CHAIN)
    return routine._replace(code=[new if inst == old else inst for inst in routine.code])


def _bounds(objects: list[Data], plan: memory.MemoryMap) -> dict[str, int]:
    bounds = {}
    for data in objects:
        start, end = system.bounds_exports(data.name)
        bounds[start] = plan.addresses[data.name]
        bounds[end] = bounds[start] + data.size
    return bounds
