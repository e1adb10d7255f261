"""From a module to a whole program: generating its code, and adding the library that it needs."""

from cards.diagnostics import Diagnostic, Diagnostics, SourceError
from cards.progress import Progress, unheard
from fortran_backend.ir.calls import remove_unused_symbols
from fortran_backend.ir.program import ENTRY_NAME, Behaviour, Module
from fortran_backend.ir.stack_checks import add_stack_checks
from fortran_backend.mips.codegen import generate
from fortran_backend.mips.diversions import CHAIN_ROUTINES, divert_errors
from fortran_backend.mips.flatten import FAULT_ROUTINE
from fortran_backend.mips.placement import NEAR_BYTES, Placement, align
from fortran_backend.mips.program import (
    EXIT_ROUTINE,
    START_DATA,
    START_ROUTINE,
    Program,
    arrange,
    data_bytes,
    simulator_routine,
)
from fortran_backend.mips.target import Target
from fortran_backend.runtime.interface import UNCHECKED_FRAME
from fortran_backend.runtime.library import Library

_MOST_SIMULATED_BYTES = 1536 << 20
"""Their data starts at 256 MiB, and the heap and the stack lie between it and 2048 MiB."""
_MARS_DATA_BYTES = (4 << 20) - (64 << 10) - (32 << 10)
"""Its 4 MiB, less what lies before `.data` and what the heap needs for the standard units."""


def resolve(module: Module, library: Library) -> None:
    """Drop what the program cannot reach, and say how the library routines that it calls behave."""
    remove_unused_symbols(module)
    for function in module.functions.values():
        if function.blocks:
            continue
        entry = library.entries.get(function.name)
        if entry is None or entry.signature != function.signature:
            text = f"the run-time library has no routine {function.name}{function.signature}"
            raise SourceError(Diagnostic("error", function.position or "sdfc", text))
        function.behaviour = Behaviour(*entry.behaviour)


def link(
    module: Module,
    library: Library,
    target: Target,
    optimise: bool,
    verify: bool = False,
    progress: Progress = unheard,
) -> Program:
    """Uses up a resolved module."""
    if target.is_simulator or module.checks_stack:
        add_stack_checks(module, UNCHECKED_FRAME)
        resolve(module, library)
    is_traced = any(function.is_traced for function in module.functions.values())
    if is_traced:
        from fortran_backend.checking.chain import add_chain

        add_chain(module)
        resolve(module, library)
    endings = [EXIT_ROUTINE, *(CHAIN_ROUTINES if is_traced else ())]
    declared = [name for name, function in module.functions.items() if not function.blocks]
    _, possible = library.needed_by([*declared, *endings, FAULT_ROUTINE])
    taken = sum(align(data.size, 8) for data in possible if data.name in library.near)
    placement = Placement(module, target, NEAR_BYTES - taken)
    clobbers = {name: library.entries[name].clobbers for name in declared}
    routines = generate(placement, target, clobbers, optimise, verify, progress)
    called = set(endings).union(*(routine.references() for routine in routines))
    names, objects = library.needed_by(called)
    if target.is_simulator:
        called.add(simulator_routine([*module.data.values(), *objects]))
        names, objects = library.needed_by(called)
    if any(data.name == START_DATA for data in objects):
        names.append(START_ROUTINE)
    borrowed = [library.routine(name) for name in names]
    if is_traced:
        divert_errors(routines, borrowed)
    routines += borrowed
    objects = [*module.data.values(), *objects]
    if target.is_simulator and data_bytes(objects) > _MOST_SIMULATED_BYTES:
        limit = f"{_MOST_SIMULATED_BYTES >> 20} MiB of SPIM and MARS"
        text = f"the variables take more than the {limit}; use --target linux"
        raise SourceError(
            Diagnostic("error", module.functions[ENTRY_NAME].position or "sdfc", text)
        )
    return arrange(target, routines, objects, placement.near | library.near, placement.far_offsets)


def warn_of_size(module: Module, program: Program, diagnostics: Diagnostics) -> None:
    """SPIM can be given more room, but MARS cannot."""
    size = data_bytes([*program.far, *program.far_zero])
    if program.target.is_simulator and size > _MARS_DATA_BYTES:
        text = (
            f"the data takes {size >> 10} KiB, and MARS has room for {_MARS_DATA_BYTES >> 10}; "
            "use the spim command that heads the assembly, or --run"
        )
        diagnostics.warning(module.functions[ENTRY_NAME].position or "sdfc", text)
