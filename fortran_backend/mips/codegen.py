"""The back end's stages, in order, for every function of a module."""

from collections.abc import Mapping

from cards.progress import Progress, reported, unheard
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.program import ENTRY_NAME, Function
from fortran_backend.mips.allocate import allocate
from fortran_backend.mips.clobbers import find_clobbers
from fortran_backend.mips.delay_slots import fill_delay_slots, with_empty_delay_slots
from fortran_backend.mips.flatten import flatten, without_unused_labels
from fortran_backend.mips.frames import build_frame
from fortran_backend.mips.layout import lay_out
from fortran_backend.mips.machine import Inst, Routine
from fortran_backend.mips.placement import Placement
from fortran_backend.mips.runs import split_into_runs
from fortran_backend.mips.select import select
from fortran_backend.mips.target import Target
from fortran_backend.mips.verifier import verify_routine


def generate(
    placement: Placement,
    target: Target,
    library_clobbers: Mapping[str, int],
    optimise: bool,
    verify: bool = False,
    progress: Progress = unheard,
) -> list[Routine]:
    """Compile a module, which is used up. Callees go first, so callers know what they clobber."""
    module = placement.module
    graph = CallGraph(module)
    has_slots = not target.is_simulator
    clobbers = dict(library_clobbers)
    routines: dict[Function, Routine] = {}
    unfilled: dict[Function, list[Inst]] = {}
    for function in reported(list(graph.callees_first()), "generating code", progress):
        machine = select(function, target, placement, clobbers, optimise)
        function.blocks = []
        is_called = bool(graph.sites[function]) or function in graph.indirect
        machine.saves_nothing = function.name == ENTRY_NAME and not is_called
        allocate(machine, optimise)
        frame_bytes = build_frame(machine, target)
        lay_out(machine, optimise)
        code, tables = flatten(machine, target, module)
        code = without_unused_labels(code, tables)
        if verify:
            unfilled[function] = [inst.copy() for inst in code]
        if has_slots and optimise:
            code = fill_delay_slots(code, tables, target, frame_bytes, module.data)
        elif has_slots:
            code = with_empty_delay_slots(code)
        clobbers[function.name] = find_clobbers(machine, split_into_runs(code, tables, has_slots))
        routines[function] = Routine(function.name, code, tables, clobbers[function.name])
    for function, code in unfilled.items():
        verify_routine(routines[function], code, target, clobbers, module.data)
    return [routines[function] for function in module.functions.values() if function in routines]
