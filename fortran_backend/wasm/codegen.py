"""The back end's stages, in order, for every function of a module."""

from collections.abc import Set
from typing import NamedTuple

from cards.diagnostics import Diagnostic, SourceError
from cards.progress import Progress, reported, unheard
from fortran_backend.ir import edges, ops
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.kept import drop_body
from fortran_backend.ir.program import Function, Module, callee
from fortran_backend.ir.stack_checks import has_stack_checks
from fortran_backend.ir.values import Instruction
from fortran_backend.runtime.endings import FAULT_ROUTINE, FAULT_WITH_CHAIN
from fortran_backend.wasm.code import Routine
from fortran_backend.wasm.frames import frame_of, show_roots, weight_of
from fortran_backend.wasm.select import select

_MOST_PARAMETERS = 1000
_MOST_LOCALS = 50_000
"""Every engine has these two limits."""


class Generated(NamedTuple):
    routines: list[Routine]
    collectors: set[str]
    """The routines during which the collector may run, the given ones included."""
    stack_bytes: int | None
    """The most that the routines' frames take at once; None if a recursion has frames."""


def generate(module: Module, collectors: Set[str], progress: Progress = unheard) -> Generated:
    """Compile a module, which is used up."""
    graph = CallGraph(module)
    found = _collectors(module, graph, collectors)
    calls_any = any(function.name in found for function in graph.indirect)

    def may_collect(call: Instruction) -> bool:
        target = callee(call)
        return target.name in found if target else calls_any

    is_checked = has_stack_checks(module) and not module.is_library
    fault_routine = FAULT_WITH_CHAIN if module.is_traced else FAULT_ROUTINE
    functions = module.defined_functions()
    routines = {}
    for function in reported(functions, "generating code", progress):
        edges.remove_unreachable_blocks(function)
        weight = weight_of(function) if is_checked and function in graph.recursive else 0
        if function.name in found:
            show_roots(function, may_collect)
        routines[function] = select(function, frame_of(function, weight), module, fault_routine)
        _check_limits(function, routines[function])
    # Only now, since `callee` takes a function with no body to fit any call.
    for function in functions:
        drop_body(function)
    is_unbounded = any(routines[function].frame_bytes for function in graph.recursive)
    all_frames = sum(routine.frame_bytes for routine in routines.values())
    return Generated(list(routines.values()), found, None if is_unbounded else all_frames)


def _collectors(module: Module, graph: CallGraph, given: Set[str]) -> set[str]:
    found = set(given)

    def starts_collecting(instruction: Instruction) -> bool:
        target = callee(instruction) if instruction.op is ops.CALL else None
        return instruction.op is ops.STACK_ROOTS or (target is not None and target.name in given)

    if module.is_library or not given.isdisjoint(module.functions):
        for group in graph.components:
            is_direct = any(starts_collecting(i) for each in group for i in each.instructions())
            if is_direct or any(to.name in found for each in group for to in graph.callees[each]):
                found.update(function.name for function in group)
    return found


def _check_limits(function: Function, routine: Routine) -> None:
    passed = [len(call.args) - 1 for call in function.calls()]
    if max([len(routine.parameters), *passed]) > _MOST_PARAMETERS:
        text = f"WebAssembly passes at most {_MOST_PARAMETERS} arguments and lengths in a call"
    elif len(routine.parameters) + len(routine.locals) > _MOST_LOCALS:
        text = f"this procedure needs more than WebAssembly's {_MOST_LOCALS} locals; try -O0"
    else:
        return
    raise SourceError(Diagnostic("error", function.position or "sdfc", text))
