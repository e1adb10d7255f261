"""The back end's stages, in order, for every function of a module."""

from collections.abc import Mapping

from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.program import Function
from fortran_backend.mips.allocate import allocate
from fortran_backend.mips.delay_slots import fill_delay_slots, with_empty_delay_slots
from fortran_backend.mips.flatten import flatten, without_unused_labels
from fortran_backend.mips.frames import build_frame
from fortran_backend.mips.layout import lay_out
from fortran_backend.mips.machine import Routine
from fortran_backend.mips.placement import Placement
from fortran_backend.mips.select import select
from fortran_backend.mips.target import Target


def generate(
    placement: Placement, target: Target, library_clobbers: Mapping[str, int], optimise: bool
) -> list[Routine]:
    """Compile a module, which is used up. Callees go first, so callers know what they clobber."""
    module = placement.module
    clobbers = dict(library_clobbers)
    routines: dict[Function, Routine] = {}
    for function in CallGraph(module).callees_first():
        machine = select(function, target, placement, clobbers, optimise)
        function.blocks = []
        allocate(machine, optimise)
        build_frame(machine, target)
        lay_out(machine, optimise)
        code, tables = flatten(machine, target, module)
        code = without_unused_labels(code, tables)
        if not target.is_simulator:
            code = (
                fill_delay_slots(code, tables, target) if optimise else with_empty_delay_slots(code)
            )
        routines[function] = Routine(function.name, code, tables, machine.clobbers)
        clobbers[function.name] = machine.clobbers
    return [routines[function] for function in module.functions.values() if function in routines]
