"""A dummy, COMMON variable or array element that a loop updates is kept in a register there.

    loop: %s = load %p                    %s0 = load %p
          store %p, (add %s, %x)    loop: %s = phi %s0, (add %s, %x)
                                    exit: store %p, ...

The accesses are moved to a new slot, which promotion then removes. Where the loop might have
stored nothing, a store at its exit would be invented; so its stores stay, and only its loads go.
"""

from collections import defaultdict

from fortran_backend.ir import ops
from fortran_backend.ir.addresses import are_apart
from fortran_backend.ir.frequency import Frequencies
from fortran_backend.ir.loops import Loop, loops_of
from fortran_backend.ir.memory import Memory, memory_of
from fortran_backend.ir.places import NOWHERE, Places
from fortran_backend.ir.program import Block, Data, Function, Module
from fortran_backend.ir.types import VOID
from fortran_backend.ir.values import Address, Instruction, Value
from fortran_backend.opt.accessible import Accessible
from fortran_backend.opt.certainty import Certainty
from fortran_backend.opt.loop_shape import AtEnd, has_loops, shaped_loops

_MOST_PER_LOOP = 16
_MOST_EXITS = 8
_LOAD_AND_STORE = 2.5
"""What the accesses before and after the loop cost, with a margin."""

_Group = list[Instruction]
"""The accesses of one address in one loop."""


def promote_in_loops(module: Module) -> None:
    memory = memory_of(module)
    accessible, certainty = Accessible(module, memory.calls), Certainty(memory)
    for function in filter(has_loops, module.defined_functions()):
        if not any(map(_stores_at_invariant_address, loops_of(function).inner_first)):
            continue
        loops = shaped_loops(function, own_exits=True)
        frequencies = Frequencies(loops).of_block
        held: set[Value] = set()
        for loop in loops.inner_first:
            if not _stores_at_invariant_address(loop):
                continue
            survey = _Survey(function, loop, memory, accessible, certainty, held)
            groups = sorted(survey.updated(), key=lambda each: -_cost(each, frequencies))
            least_gain = _LOAD_AND_STORE * frequencies[loop.preheader]
            chosen = []
            for group in groups[:_MOST_PER_LOOP]:
                stores_can_wait = survey.can_store_at_exits(group)
                saved = [access for access in group if stores_can_wait or access.op.is_load]
                pays = _cost(saved, frequencies) > least_gain
                if pays and survey.can_load_before(group) and survey.is_alone(group):
                    chosen.append((group, stores_can_wait))
            for group, stores_can_wait in chosen:
                held.add(_hold(function, loop, group, stores_can_wait))


def _stores_at_invariant_address(loop: Loop) -> bool:
    stores = (each for block in loop.blocks for each in block.code if each.op.is_store)
    return not all(loop.defines(store.args[0]) for store in stores)


def _cost(accesses: list[Instruction], frequencies: dict[Block, float]) -> float:
    return sum(frequencies[access.block] for access in accesses)


class _Survey:
    """The memory that one loop uses, apart from the slots that this pass has made."""

    def __init__(
        self,
        function: Function,
        loop: Loop,
        memory: Memory,
        accessible: Accessible,
        certainty: Certainty,
        held: set[Value],
    ) -> None:
        self._function = function
        self._loop = loop
        self._memory = memory
        self._accessible = accessible
        self._by_place: dict[Places, list[Instruction]] = defaultdict(list)
        self._by_address: dict[Value, _Group] = defaultdict(list)
        self._used_by_calls = NOWHERE
        self._sure: set[Instruction] = set()
        for instruction, is_sure in certainty.walk(loop.blocks):
            op, args = instruction.op, instruction.args
            if (op.is_load or op.is_store) and args[0] not in held:
                self._by_place[memory.place(args[0])].append(instruction)
                self._by_address[args[0]].append(instruction)
                if is_sure:
                    self._sure.add(instruction)
            elif op is ops.CALL or op is ops.SYSCALL:
                reads, writes = memory.effects(instruction)
                self._used_by_calls |= reads | writes

    def updated(self) -> list[_Group]:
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

    def can_load_before(self, group: _Group) -> bool:
        return not self._sure.isdisjoint(group) or self._accessible.covers(group[0])

    def can_store_at_exits(self, group: _Group) -> bool:
        if any(access.op.is_store and access in self._sure for access in group):
            return True  # Each exit comes after a store, which is only put off.
        # Otherwise the old value may be written back. That is harmless if the bytes can be written
        # and have no other name, through which they could have changed unseen.
        address = group[0].args[0]
        if not isinstance(address, Address) or not self._accessible.covers(group[0]):
            return False
        is_constant = isinstance(address.symbol, Data) and address.symbol.is_constant
        return not is_constant and self._memory.is_reached_only_by_name(address)

    def is_alone(self, group: _Group) -> bool:
        """Whether nothing else in the loop may touch the group's bytes."""
        first = group[0]
        address = first.args[0]
        conflicts = self._memory.conflicts(address, self._function) | self._memory.place(address)
        if conflicts.meets(self._used_by_calls):
            return False
        return all(
            other.args[0] is address or are_apart(other, first)
            for place, accesses in self._by_place.items()
            if place.meets(conflicts)
            for other in accesses
        )


def _hold(function: Function, loop: Loop, group: _Group, stores_can_wait: bool) -> Address:
    """Gives the new slot."""
    address = group[0].args[0]
    type_ = next(access.args[1].type for access in group if access.op.is_store)
    slot = function.new_slot("held", type_.size, type_.size).address()
    before = AtEnd(loop.preheader)
    before.emit(ops.STORE, VOID, [slot, before.emit(ops.LOAD, type_, [address])])
    for access in group:
        if access.op.is_store and not stores_can_wait:
            block = access.block
            block.code.insert(block.code.index(access), access.copy_into(block))
        access.args[0] = slot
    if stores_can_wait:
        # An exit may also be an inner loop's. That loop's value is newer, so this store goes first.
        for _, block in loop.exits():
            position = block.code[0].position
            final = Instruction(ops.LOAD, type_, [slot], position, block)
            block.code[:0] = final, Instruction(ops.STORE, VOID, [address, final], position, block)
    return slot
