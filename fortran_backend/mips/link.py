"""From a module to a whole program: generating its code, and adding the library that it needs."""

from cards.diagnostics import Diagnostic, Diagnostics, SourceError
from fortran_backend.backend import Linking
from fortran_backend.ir.program import ENTRY_NAME, Module
from fortran_backend.ir.types import align
from fortran_backend.mips.codegen import generate
from fortran_backend.mips.library import MachineLibrary
from fortran_backend.mips.machine import Link, Routine
from fortran_backend.mips.placement import NEAR_BYTES, Placement
from fortran_backend.mips.program import (
    START_DATA,
    START_ROUTINE,
    Program,
    arrange,
    data_bytes,
    simulator_routine,
)
from fortran_backend.mips.target import Target
from fortran_backend.runtime import endings
from fortran_backend.runtime.library import Library

_MOST_SIMULATED_BYTES = 1536 << 20
"""Their data starts at 256 MiB, and the heap and the stack lie between it and 2048 MiB."""
_MARS_DATA_BYTES = (4 << 20) - (64 << 10) - (32 << 10)
"""Its 4 MiB, less what lies before `.data` and what the heap needs for the standard units."""


def link(module: Module, library: Library, target: Target, linking: Linking) -> Program:
    compiled = MachineLibrary(library)
    last = endings.endings_of(module)
    declared = [name for name, function in module.functions.items() if not function.blocks]
    _, possible = library.needed_by([*declared, *last, endings.FAULT_ROUTINE])
    taken = sum(align(data.size, 8) for data in possible if data.name in compiled.near)
    placement = Placement(module, target, NEAR_BYTES - taken)
    clobbers = {name: compiled.clobbers[name] for name in declared}
    routines = generate(
        placement, target, clobbers, linking.optimise, linking.verify, linking.progress
    )
    called = set(last).union(*(routine.references() for routine in routines))
    names, objects = library.needed_by(called)
    if target.is_simulator:
        called.add(simulator_routine([*module.data.values(), *objects]))
        names, objects = library.needed_by(called)
    if any(data.name == START_DATA for data in objects):
        names.append(START_ROUTINE)
    borrowed = [compiled.routine(name) for name in names]
    if module.is_traced:
        _divert_errors(routines, borrowed)
    routines += borrowed
    objects = [*module.data.values(), *objects]
    if target.is_simulator and data_bytes(objects) > _MOST_SIMULATED_BYTES:
        limit = f"{_MOST_SIMULATED_BYTES >> 20} MiB of SPIM and MARS"
        text = f"the variables take more than the {limit}; use --target linux"
        raise SourceError(
            Diagnostic("error", module.functions[ENTRY_NAME].position or "sdfc", text)
        )
    near = placement.near | compiled.near
    program = arrange(target, routines, objects, near, placement.far_offsets)
    _warn_of_size(module, program, linking.diagnostics)
    return program


def _divert_errors(own: list[Routine], borrowed: list[Routine]) -> None:
    for routine in own:
        _divert(routine, endings.FAULT_ROUTINE, endings.FAULT_WITH_CHAIN)
    for routine in borrowed:
        if endings.exits_after_error(routine.name, routine.references()):
            _divert(routine, endings.EXIT_ROUTINE, endings.EXIT_WITH_CHAIN)


def _divert(routine: Routine, old: str, new: str) -> None:
    for inst in routine.code:
        if inst.ref == Link("whole", old):
            inst.ref = Link("whole", new)


def _warn_of_size(module: Module, program: Program, diagnostics: Diagnostics) -> None:
    """SPIM can be given more room, but MARS cannot."""
    size = data_bytes([*program.far, *program.far_zero])
    if program.target.is_simulator and size > _MARS_DATA_BYTES:
        text = (
            f"the data takes {size >> 10} KiB, and MARS has room for {_MARS_DATA_BYTES >> 10}; "
            "use the spim command that heads the assembly, or --run"
        )
        diagnostics.warning(module.functions[ENTRY_NAME].position or "sdfc", text)
