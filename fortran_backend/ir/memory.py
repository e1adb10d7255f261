"""What each function and call may touch, and which accesses may touch the same bytes.

Nothing here looks at types, since old programs pun freely. It rests on two promises of the IR:

1. What is reached from a constant address by `offset` lies within that address's extent.
2. Bytes that are changed during a call, and that the call really reaches through an `unaliased`
   parameter, are reached in no other way. So no pass may add a store that the program would not
   have made: that could reach bytes of which the parameter promised nothing.

An address *escapes* when it is used as anything but an address: stored, returned, added to, or
given to a function that lets it escape. Only then can an address with no root equal it, or reach
any other byte of its extent. Not even such an address reaches a variable that has never escaped.

A library routine is taken to call none of the program's functions. The one that does, to run a main
unit that has lists, is called by an entry that touches none of that unit's variables.
"""

from collections import defaultdict
from itertools import compress
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.addresses import Root
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.places import NOWHERE, UNKNOWN, WORLD, Atlas, Places
from fortran_backend.ir.program import Data, Function, Module, callee
from fortran_backend.ir.values import Address, Check, Instruction, Int, Parameter, Value

_MAY_HAVE_ROOT = frozenset({ops.LEAF, ops.OFFSET, ops.PHI})


class Effects(NamedTuple):
    reads: Places
    writes: Places


class Summary(NamedTuple):
    """Of a function with all that it calls. A parameter's place means its own parameter."""

    reads: Places
    writes: Places
    keeps: Places
    """The parameters that it lets escape."""


class Memory:
    """Stays true while the module changes, so long as no function comes to touch more."""

    def __init__(self, module: Module) -> None:
        self.calls = CallGraph(module)
        self.atlas = atlas = Atlas(module)
        self.place = atlas.place
        self.summaries: dict[Function, Summary] = {}
        self._escaped = NOWHERE
        self._passed = NOWHERE
        self._plain_parameters: dict[Function, Places] = {}
        self._overlaps: dict[Places, Places] = {}
        self._conflicts: dict[tuple[Root, Function], Places] = {}
        for function in module.functions.values():
            summarise = self._own_accesses if function.blocks else self._declared
            self.summaries[function] = summarise(function)
        for group in self.calls.components:
            self._add_callees(group)
        self._escaped = atlas.with_overlaps(self._escaped - atlas.parameters)
        # A function's slots are made after its arguments are chosen, so no parameter points to one.
        passed = atlas.with_overlaps(self._passed - atlas.parameters) - atlas.slots
        self._exposed = passed | self._escaped
        """The regions that a parameter may point into."""
        # What a function does through a parameter is in its callers' summaries, by its true name.
        summaries = [self.summaries[function] for function in module.defined_functions()]
        self.ever_read = Places.union(each.reads for each in summaries) - atlas.parameters
        self.ever_written = Places.union(each.writes for each in summaries) - atlas.parameters

    def _declared(self, function: Function) -> Summary:
        def places(numbers: frozenset[int] | None) -> Places:
            if numbers is None:
                return UNKNOWN | self.atlas.parameters
            return Places.union(self.atlas.by_position[number] for number in numbers)

        behaviour = function.behaviour
        writes = places(behaviour.writes) | (WORLD if behaviour.has_state else NOWHERE)
        return Summary(places(behaviour.reads), writes, places(behaviour.keeps))

    def _own_accesses(self, function: Function) -> Summary:
        """What the function does apart from its calls."""
        loaded: set[Value] = set()
        stored: set[Value] = set()
        escaping: list[Value] = []
        reads = writes = NOWHERE
        for instruction in function.instructions():
            op, args = instruction.op, instruction.args
            if op.is_load:
                loaded.add(args[0])
            elif op.is_store:
                stored.add(args[0])
                escaping.append(args[1])
            elif op is ops.OFFSET:
                escaping.append(args[1])  # The result has the first operand's root.
            elif op is ops.EQ or op is ops.NE:
                pass  # No address can be made of the result.
            elif op.is_pure:
                escaping += args
            elif op is ops.PHI and self.atlas.root(instruction):
                pass  # The result has its operands' root.
            elif op is ops.CALL:
                pass  # The callee decides.
            else:
                escaping += args
                if op is ops.SYSCALL or op is ops.STACK_ROOTS:
                    reads, writes = reads | UNKNOWN, writes | UNKNOWN | WORLD
                elif isinstance(instruction, Check):
                    writes |= WORLD
        reads |= self.atlas.places(loaded)
        writes |= self.atlas.places(stored)
        escaped = self.atlas.places({each for each in escaping if each.op in _MAY_HAVE_ROOT})
        self._escaped |= escaped
        return Summary(reads, writes, escaped & self.atlas.parameters)

    def _add_callees(self, group: list[Function]) -> None:
        """Callees outside the group are complete. In a cycle, summaries grow until they agree."""
        while True:
            before = [self.summaries[function] for function in group]
            for function in group:
                self.summaries[function] = self._with_calls(function)
            if group[0] not in self.calls.recursive:
                return
            if before == [self.summaries[function] for function in group]:
                return

    def _with_calls(self, function: Function) -> Summary:
        reads, writes, keeps = self.summaries[function]
        # A call's effects are a union over its arguments, so those of one callee go together.
        by_callee: dict[Function | None, list[Instruction]] = defaultdict(list)
        for call in self.calls.calls[function]:
            by_callee[callee(call)].append(call)
        for calls in by_callee.values():
            called = self._summary_of_callee(calls[0])
            reads |= self._in_callers_terms(called.reads, calls)
            writes |= self._in_callers_terms(called.writes, calls)
            kept = self._arguments_in(called.keeps, calls)
            keeps |= kept & self.atlas.parameters
            self._escaped |= kept
        self._passed |= self._arguments_in(self.atlas.parameters, self.calls.calls[function])
        return Summary(reads, writes, keeps)

    def _summary_of_callee(self, call: Instruction) -> Summary:
        if target := callee(call):
            return self.summaries[target]
        # Any function whose address is taken may be called, and may do anything with any argument.
        possible = [self.summaries[target] for target in self.calls.indirect]
        anything = UNKNOWN | self.atlas.parameters
        reads = anything | Places.union(each.reads for each in possible)
        writes = anything | WORLD | Places.union(each.writes for each in possible)
        return Summary(reads, writes, self.atlas.parameters)

    def _arguments_in(self, parameters: Places, calls: list[Instruction]) -> Places:
        """The places that calls give for some of their callees' parameters."""
        if not parameters.meets(self.atlas.parameters):
            return NOWHERE
        # An argument beyond every function's last parameter is never looked at.
        is_wanted = self.atlas.which_positions(parameters)
        given = {arg: None for call in calls for arg in compress(call.args[1:], is_wanted)}
        return self.atlas.places(
            [arg for arg in given if not (isinstance(arg, Int) or arg.type.is_float)]
        )

    def _in_callers_terms(self, touched: Places, calls: list[Instruction]) -> Places:
        # The callee's slots are gone when it returns. It reaches the caller's only through
        # arguments, or through an escaped address, which is UNKNOWN.
        callees_own = self.atlas.parameters | self.atlas.slots
        return (touched - callees_own) | self._arguments_in(touched, calls)

    def effects(self, call: Instruction) -> Effects:
        """Of a call or a system call."""
        if call.op is ops.SYSCALL:
            return Effects(UNKNOWN, UNKNOWN | WORLD)
        reads = self._in_callers_terms(self._summary_of_callee(call).reads, [call])
        return Effects(reads, self.written_by(call))

    def written_by(self, call: Instruction) -> Places:
        """By a call or a system call."""
        if call.op is ops.SYSCALL:
            return UNKNOWN | WORLD
        return self._in_callers_terms(self._summary_of_callee(call).writes, [call])

    def may_end_program(self, call: Instruction) -> bool:
        """Or do input or output."""
        return call.op is ops.SYSCALL or self._summary_of_callee(call).writes.meets(WORLD)

    def conflicts(self, address: Value, function: Function) -> Places:
        """The places that may share a byte with an access at this address, in this function."""
        key = (self.atlas.root(address), function)
        if key not in self._conflicts:
            self._conflicts[key] = self._conflicts_of_root(*key)
        return self._conflicts[key]

    def _conflicts_of_root(self, root: Root, function: Function) -> Places:
        if root is None:
            return self._conflicts_of_unknown(function)
        if isinstance(root, Parameter):
            return self._conflicts_of_parameter(root, function)
        return self._conflicts_of_region(root, function)

    def _conflicts_of_unknown(self, function: Function) -> Places:
        """It may be any address that has escaped: here, or before it came as a plain parameter."""
        return UNKNOWN | self._escaped | self._plain(function) | self.summaries[function].keeps

    def _conflicts_of_parameter(self, parameter: Parameter, function: Function) -> Places:
        place, plain, kept = (
            self.place(parameter),
            self._plain(function),
            self.summaries[function].keeps,
        )
        if place.meets(plain):
            # It may be whatever any caller passes, and whatever an unknown address may be.
            return UNKNOWN | self._exposed | plain | kept
        if place.meets(kept):
            # The promise does not bar addresses that were made from the parameter itself.
            return place | UNKNOWN | plain
        return place

    def _conflicts_of_region(self, address: Address, function: Function) -> Places:
        if isinstance(address.symbol, Data) and address.symbol.is_constant:
            return NOWHERE  # Nothing changes it, so the order of its accesses never matters.
        place = self.place(address)
        if place not in self._overlaps:
            self._overlaps[place] = place | self.atlas.overlapping(address)
        conflicts = self._overlaps[place]
        if place.meets(self._escaped):
            conflicts |= UNKNOWN
        if place.meets(self._exposed):
            conflicts |= self._plain(function)
        return conflicts

    def is_reached_only_by_name(self, address: Address) -> bool:
        """Whether no parameter, `unaliased` or not, and no unknown address can reach its region."""
        return not self.place(address).meets(self._exposed)

    def allows_for(self, instruction: Instruction, function: Function) -> bool:
        """Whether a function's summary takes in what one of its instructions touches."""
        summary = self.summaries[function]
        if instruction.op is ops.CALL:
            return instruction in self.calls.calls[function]
        if not (instruction.op.is_load or instruction.op.is_store):
            return True
        touched = summary.reads if instruction.op.is_load else summary.writes
        place = self.place(instruction.args[0])
        has_escaped = place.meets(self._escaped | summary.keeps)
        return place.meets(touched) or (has_escaped and touched.meets(UNKNOWN))

    def _plain(self, function: Function) -> Places:
        """The parameters that promise nothing."""
        if function not in self._plain_parameters:
            pairs = zip(function.parameters, self.atlas.by_position, strict=False)
            self._plain_parameters[function] = Places.union(
                place for parameter, place in pairs if not parameter.is_unaliased
            )
        return self._plain_parameters[function]


def memory_of(module: Module) -> Memory:
    """For a pass. `Pass.run` says when the last one's result serves again."""
    if module.kept_memory is None:
        module.kept_memory = Memory(module)
    return module.kept_memory
