"""A dummy, COMMON variable or array element that a loop updates is kept in a register there.

    loop: %s = load %p                    %s0 = load %p
          store %p, (add %s, %x)    loop: %s = phi %s0, (add %s, %x)
                                    exit: store %p, ...

The accesses are moved to a new slot, which promotion then removes.
"""

from collections import defaultdict

from fortran_backend.ir import ops
from fortran_backend.ir.frequency import Frequencies
from fortran_backend.ir.loops import Loop, Loops
from fortran_backend.ir.program import Function, Module
from fortran_backend.ir.types import VOID
from fortran_backend.ir.values import Instruction, Value
from fortran_backend.opt.invariants import first_turn, may_end_program
from fortran_backend.opt.loop_shape import AtEnd, has_loops, shaped_loops
from fortran_backend.opt.memory import Accessible, Memory, are_apart

_MOST_PER_LOOP = 16
_MOST_EXITS = 8
_LOAD_AND_STORE = 2.5
"""What the accesses before and after the loop cost, with a margin."""


def promote_in_loops(module: Module) -> None:
    memory = Memory(module)
    accessible = Accessible(memory.calls)
    for function in filter(has_loops, module.defined_functions()):
        loops = shaped_loops(function, own_exits=True)
        frequencies = Frequencies(loops).of_block
        moved: set[Instruction] = set()
        for loop in loops.inner_first:
            survey = _Survey(loop, loops, memory, moved)
            groups = [
                (sum(frequencies[access.block] for access in group), group)
                for group in survey.updated()
            ]
            for gain, group in sorted(groups, key=lambda pair: -pair[0])[:_MOST_PER_LOOP]:
                first = group[0]
                is_safe = accessible.covers(first.args[0], first.access_size)
                is_safe = is_safe or not survey.certain.isdisjoint(group)
                pays = gain > _LOAD_AND_STORE * frequencies[loop.preheader]
                if is_safe and pays and survey.is_alone(group, function):
                    moved.update(_move(function, loop, group))


class _Survey:
    """The memory that one loop uses."""

    def __init__(self, loop: Loop, loops: Loops, memory: Memory, moved: set[Instruction]) -> None:
        self._loop = loop
        self._memory = memory
        self._by_place: dict[int, list[Instruction]] = defaultdict(list)
        self._by_address: dict[Value, list[Instruction]] = defaultdict(list)
        self._used_by_calls = 0
        self.certain: set[Instruction] = set()
        may_have_ended = False
        for block, is_reached in first_turn(loop, loops):
            for instruction in block.code:
                op = instruction.op
                if (op.is_load or op.is_store) and instruction not in moved:
                    self._by_place[memory.bit(instruction.args[0])].append(instruction)
                    self._by_address[instruction.args[0]].append(instruction)
                    if is_reached and not may_have_ended:
                        self.certain.add(instruction)
                elif op in (ops.CALL, ops.SYSCALL):
                    reads, writes = memory.effects(instruction)
                    self._used_by_calls |= reads | writes
                may_have_ended = may_have_ended or may_end_program(instruction, memory)

    def updated(self) -> list[list[Instruction]]:
        """The accesses of each invariant address that is stored to, always as one type."""
        if len(self._loop.exits()) > _MOST_EXITS:
            return []
        return [
            group
            for address, group in self._by_address.items()
            if not self._loop.defines(address)
            and any(access.op.is_store for access in group)
            and not any(access.op.width for access in group)
            and len({(a.args[1] if a.op.is_store else a).type for a in group}) == 1
        ]

    def is_alone(self, group: list[Instruction], function: Function) -> bool:
        first = group[0]
        address = first.args[0]
        conflicts = self._memory.conflicts(address, function) | self._memory.bit(address)
        others = (a for bit, found in self._by_place.items() if bit & conflicts for a in found)
        own = set(group)
        return not conflicts & self._used_by_calls and all(
            other in own or are_apart(other, first) for other in others
        )


def _move(function: Function, loop: Loop, group: list[Instruction]) -> list[Instruction]:
    """Gives all the accesses of the new slot."""
    address = group[0].args[0]
    type_ = next(access.args[1].type for access in group if access.op.is_store)
    slot = function.new_slot("held", type_.size, type_.size).address()
    before = AtEnd(loop.preheader)
    before.emit(ops.STORE, VOID, [slot, before.emit(ops.LOAD, type_, [address])])
    accesses = [*group, loop.preheader.code[-2]]
    for _, block in loop.exits():
        position = block.code[0].position
        final = Instruction(ops.LOAD, type_, [slot], position, block)
        block.code[:0] = final, Instruction(ops.STORE, VOID, [address, final], position, block)
        accesses.append(final)
    for access in group:
        access.args[0] = slot
    return accesses
