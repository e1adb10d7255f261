"""The back end's stages, in order, for every function of a module."""

from collections.abc import Set
from typing import NamedTuple

from cards.diagnostics import Diagnostic, SourceError
from cards.progress import Progress, reported, unheard
from fortran_backend.ir import edges
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.program import Function, Module
from fortran_backend.ir.stack_checks import has_stack_checks
from fortran_backend.ir.types import INT_MAX
from fortran_backend.ir.verifier import verify
from fortran_backend.runtime.endings import FAULT_ROUTINE, FAULT_WITH_CHAIN
from fortran_backend.runtime.interface import WASM_STACK_MARGIN
from fortran_backend.wasm.code import Routine
from fortran_backend.wasm.frames import ballast_for, place_slots, with_frame
from fortran_backend.wasm.roots import show_roots
from fortran_backend.wasm.select import select

_MOST_PARAMETERS = 1000
_MOST_LOCALS = 50_000
"""Engines agree on these limits. `binary.py` has the one on a routine's size."""


class Generated(NamedTuple):
    routines: list[Routine]
    collectors: set[str]
    """The routines during which the collector may run."""
    stack_bytes: int | None
    """The most that the routines' frames take at once; None if a recursion has frames."""


def generate(
    module: Module,
    library_collectors: Set[str],
    verifies: bool = False,
    progress: Progress = unheard,
) -> Generated:
    """Compile a module, which is used up."""
    functions = module.defined_functions()
    for function in functions:
        edges.remove_unreachable_blocks(function)
    graph = CallGraph(module)
    collectors = show_roots(module, graph, library_collectors)
    if verifies:
        verify(module)
    is_checked = has_stack_checks(module) and not module.is_library
    fault_routine = FAULT_WITH_CHAIN if module.is_traced else FAULT_ROUTINE
    routines = {}
    for function in reported(functions, "generating code", progress):
        offsets, needed = place_slots(function)
        most_passed = max((len(call.args) - 1 for call in function.calls()), default=0)
        routine = select(function, offsets, module, fault_routine)
        if is_checked and function in graph.recursive:
            needed += ballast_for(routine, most_passed)
        routines[function] = with_frame(routine, needed)
        _check_limits(function, routines[function], most_passed)
    if any(routines[function].frame_bytes for function in graph.recursive):
        stack_bytes = None
    else:
        stack_bytes = sum(routine.frame_bytes for routine in routines.values())
        stack_bytes += WASM_STACK_MARGIN if is_checked else 0
    return Generated(list(routines.values()), collectors, stack_bytes)


def _check_limits(function: Function, routine: Routine, most_passed: int) -> None:
    if max(len(routine.parameters), most_passed) > _MOST_PARAMETERS:
        text = f"WebAssembly passes at most {_MOST_PARAMETERS} arguments and lengths in a call"
    elif len(routine.parameters) + len(routine.locals) > _MOST_LOCALS:
        text = f"this procedure needs more than WebAssembly's {_MOST_LOCALS} locals; try -O0"
    elif routine.frame_bytes > INT_MAX:
        text = "this procedure's variables take more than the 2 GiB that a module can have"
    else:
        return
    raise SourceError(Diagnostic("error", function.position or "sdfc", text))
