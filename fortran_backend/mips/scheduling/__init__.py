"""Instruction scheduling: ordering each block so that the processor seldom waits for a result.

    ldc1  f0, 0(p)                  ldc1  f0, 0(p)
    add.d f0, f0, f8   (waits 2)    ldc1  f2, 8(p)
    ldc1  f2, 8(p)                  add.d f0, f0, f8   (waits 1)
    add.d f2, f2, f8   (waits 2)    add.d f2, f2, f8

It is done twice. Before allocation, values have registers of their own and can pass each other
freely. Afterwards, the loads of spills and constants are there to be placed too.
"""

from collections import Counter
from collections.abc import Iterator, Set

from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.intervals import live_on_exit
from fortran_backend.mips.machine import Call, Inst, MachineBlock, MachineFunction, MachineLoop
from fortran_backend.mips.registers import FIRST_VIRTUAL
from fortran_backend.mips.scheduling.dependences import find_dependences
from fortran_backend.mips.scheduling.flags import spread_flags
from fortran_backend.mips.scheduling.ordering import best_order
from fortran_backend.mips.scheduling.pressure import FLOAT_BANK, INTEGER_BANK, Bank, Pressure
from fortran_backend.mips.timing import Pipeline

_LONGEST_STRETCH = 300
_COLD = 0.01
_NEGLIGIBLE_SHARE = 0.01
_ROOM = (len(registers.INTEGER_ORDER) - 2, len(registers.FLOAT_ORDER) - 1)
"""By bank, less what the return address and a reload need."""
_MOST_CONSTANTS_KEPT = 4
"""In each bank. To load one again costs a cycle, less than the stalls that keeping it may cause."""
_LEAST_ROOM = 7
"""Where a loop's other values would leave less, some of them are better spilled."""
_FIXED = frozenset((*registers.INTEGER_ORDER, *registers.FLOAT_ORDER, registers.AT))


def schedule_before_allocation(function: MachineFunction) -> None:
    demand = None
    for block in _worth_ordering(function):
        if block.loop:
            spread_flags(block)
        for stretch in _stalling_stretches(block, is_allocated=False):
            demand = demand or _Demand(function)
            code = block.code[stretch]
            followers = find_dependences(code, _heirs(block))
            block.code[stretch] = best_order(code, followers, demand.pressure(block, stretch))


def schedule_after_allocation(function: MachineFunction) -> None:
    for block in _worth_ordering(function):
        for stretch in _stalling_stretches(block, is_allocated=True):
            code = block.code[stretch]
            ordered = best_order(code, find_dependences(code, {}), None)
            if _cycles(ordered, block) < _cycles(code, block):
                block.code[stretch] = ordered


def _worth_ordering(function: MachineFunction) -> list[MachineBlock]:
    """Leaves out what seldom runs, and what lies outside loops that far outweigh it."""
    hottest = max(block.frequency for block in function.blocks)
    least_outside_loops = max(_COLD, hottest * _NEGLIGIBLE_SHARE)
    return [
        block
        for block in function.blocks
        if block.frequency >= (_COLD if block.loop else least_outside_loops)
    ]


def _cycles(code: list[Inst], block: MachineBlock) -> int:
    """A whole loop is timed on its second turn, which may wait for the first."""
    pipeline = Pipeline()
    if block.loop and block.loop.blocks[0] is block and len(code) == len(block.code):
        pipeline.run(code)
    return pipeline.run(code)


def _stalling_stretches(block: MachineBlock, is_allocated: bool) -> Iterator[slice]:
    """Runs of code that are worth ordering. Each ends with an instruction that nothing may pass."""
    start = 0
    for end, inst in enumerate(block.code, 1):
        is_barrier = isinstance(inst, Call) or (not is_allocated and _uses_fixed_register(inst))
        if is_barrier or end == len(block.code) or end - start == _LONGEST_STRETCH:
            length = end - start
            if length > 2 and _cycles(block.code[start:end], block) > length:
                yield slice(start, end)
            start = end


def _uses_fixed_register(inst: Inst) -> bool:
    """Arguments and results stay by their call, so that the allocator has those registers too."""
    return inst.target in _FIXED or not _FIXED.isdisjoint(inst.sources)


def _heirs(block: MachineBlock) -> dict[int, list[int]]:
    """The registers that are copied to phis' on the way out of a block, with the phis'."""
    ways_out = [block, *(each for each in block.successors if len(each.predecessors) == 1)]
    copies = (inst for each in ways_out for inst in each.code if inst.opcode in opcodes.MOVES)
    heirs: dict[int, list[int]] = {}
    for copy in copies:
        if copy.target >= FIRST_VIRTUAL:
            heirs.setdefault(copy.sources[0], []).append(copy.target)
    return heirs


class _Demand:
    """Which values of a function want registers, and where."""

    def __init__(self, function: MachineFunction) -> None:
        self._function = function
        self._live_on_exit = live_on_exit(function)
        self._used: dict[MachineLoop, set[int]] = {}

    def _bank(self, register: int) -> Bank:
        type_ = self._function.types[register]
        return FLOAT_BANK if type_ and type_.is_float else INTEGER_BANK

    def _used_in(self, loop: MachineLoop) -> Set[int]:
        if loop not in self._used:
            self._used[loop] = _virtual_registers([i for block in loop.blocks for i in block.code])
        return self._used[loop]

    def pressure(self, block: MachineBlock, stretch: slice) -> Pressure:
        constants = self._function.recipes.keys()
        live = set(self._live_on_exit[block])
        for inst in reversed(block.code[stretch.stop :]):
            live.discard(inst.target)
            live.update(inst.sources)
        code = block.code[stretch]
        # A value that is live throughout takes the same room whatever the order.
        throughout = live - {inst.target for inst in code}
        counted = _virtual_registers(code) - constants - throughout
        room = list(_ROOM)
        if block.loop:
            # What a loop does not use can wait in memory at no cost to it.
            used = self._used_in(block.loop)
            bystanders = {each for each in live if each in used}
            kept = Counter(self._bank(each) for each in used if each in constants)
            for bank, count in kept.items():
                room[bank] -= min(count, _MOST_CONSTANTS_KEPT)
        else:
            bystanders = {each for each in live if each >= FIRST_VIRTUAL}
        for register in bystanders - counted:
            if register not in constants:
                room[self._bank(register)] -= 1
        room = [max(each, _LEAST_ROOM) for each in room]
        return Pressure(code, {each: self._bank(each) for each in counted}, live, room)


def _virtual_registers(code: list[Inst]) -> set[int]:
    return {each for inst in code for each in (inst.target, *inst.sources) if each >= FIRST_VIRTUAL}
