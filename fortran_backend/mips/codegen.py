"""The back end's stages, in order, for every function of a module."""

from collections.abc import Callable, Mapping

from cards.progress import Progress, reported, unheard
from fortran_backend.ir.accesses import describe_accesses
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.kept import drop_body
from fortran_backend.ir.memory import Memory
from fortran_backend.ir.program import ENTRY_NAME, Function
from fortran_backend.mips.allocate import allocate
from fortran_backend.mips.clobbers import find_clobbers
from fortran_backend.mips.delay_slots import fill_delay_slots, with_empty_delay_slots
from fortran_backend.mips.flatten import flatten, without_unused_labels
from fortran_backend.mips.frames import build_frame
from fortran_backend.mips.layout import lay_out
from fortran_backend.mips.machine import Inst, MachineFunction, Routine
from fortran_backend.mips.placement import Placement
from fortran_backend.mips.runs import split_into_runs
from fortran_backend.mips.scheduling import schedule_after_allocation, schedule_before_allocation
from fortran_backend.mips.select import select
from fortran_backend.mips.target import Target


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
    # The simulators have no pipeline, and their users read the code.
    memory = Memory(module) if optimise and not target.is_simulator else None
    graph = memory.calls if memory else CallGraph(module)
    has_slots = not target.is_simulator
    clobbers = dict(library_clobbers)
    routines: dict[Function, Routine] = {}
    unfilled: dict[Function, list[Inst]] = {}
    for function in reported(list(graph.callees_first()), "generating code", progress):
        accesses = describe_accesses(function, memory) if memory else {}
        machine = select(function, target, placement, clobbers, optimise, accesses)
        homes = None
        if module.description:
            from fortran_backend.mips.homes import find_homes

            homes = find_homes(function, machine, module.description, optimise)
        ends_program = function.is_compact and not function.can_return
        drop_body(function)
        is_called = bool(graph.sites[function]) or function in graph.indirect
        machine.saves_nothing = ends_program or (function.name == ENTRY_NAME and not is_called)
        if memory:
            _schedule(machine, schedule_before_allocation, verify)
        allocate(machine, optimise)
        if memory:
            _schedule(machine, schedule_after_allocation, verify)
        frame_bytes = build_frame(machine, target)
        if homes:
            homes.note_frame(machine.slot_offsets, frame_bytes)
        lay_out(machine, optimise and not function.is_compact)
        code, tables = flatten(machine, target, module)
        code = without_unused_labels(code, tables)
        if verify:
            unfilled[function] = [inst.copy() for inst in code]
        if has_slots and optimise:
            code = fill_delay_slots(code, tables, target, frame_bytes, module.data)
        elif has_slots:
            code = with_empty_delay_slots(code)
        clobbers[function.name] = find_clobbers(machine, split_into_runs(code, tables, has_slots))
        routines[function] = Routine(
            function.name, code, tables, clobbers[function.name], homes=homes
        )
    if verify:
        from fortran_backend.mips.verifier import verify_routine

        for function, code in unfilled.items():
            verify_routine(routines[function], code, target, clobbers, module.data)
    return [routines[function] for function in module.functions.values() if function in routines]


def _schedule(
    function: MachineFunction, schedule: Callable[[MachineFunction], None], verify: bool
) -> None:
    if not verify:
        schedule(function)
        return
    from fortran_backend.mips.verifier.order import check_order

    before = {block: block.code.copy() for block in function.blocks}
    schedule(function)
    for block, code in before.items():
        if block.code != code:
            check_order(function, code, block.code)
