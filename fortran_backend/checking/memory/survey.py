"""What the facts of a whole program show, so that a check is made only where it could fail.

Every address in a fact is a *root* plus offsets. A root is a constant address, a parameter, storage
that was taken at run time, or an address that was recalled from memory.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from fortran_backend.checking.kinds import Kind, Kinds
from fortran_backend.ir import ops
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.facts import Fact, Says, is_passing, root_and_steps
from fortran_backend.ir.program import Data, Function, Module, callee
from fortran_backend.ir.values import Address, Instruction, Parameter, Value
from fortran_backend.runtime.interface import Shadow

LOCKS = {Shadow.CONSTANT: Kind.CONSTANT, Shadow.HELD: Kind.DO_VARIABLE, Shadow.SHARED: Kind.ALIAS}
NO_LOCKS = Shadow(0)


def root_of(fact: Fact) -> Value:
    return root_and_steps(fact.args[0])[0]


def passed_by(call: Instruction) -> dict[int, Fact]:
    """The arguments that are addresses of data, by their numbers from 0."""
    arguments = enumerate(call.args[1:])
    return {n: each for n, each in arguments if isinstance(each, Fact) and is_passing(each)}


def may_meet(one: Value, other: Value) -> bool:
    """Whether two roots are of the same storage, as far as one function can see."""
    if isinstance(one, Address) and isinstance(other, Address):
        return one.symbol is other.symbol and one.low < other.high and other.low < one.high
    return one is other


class _Binding(NamedTuple):
    root: Value
    parameter: Parameter


class Survey:
    def __init__(self, module: Module, kinds: Kinds) -> None:
        self.graph = CallGraph(module)
        self.facts = {
            function: [each for each in function.instructions() if isinstance(each, Fact)]
            for function in module.defined_functions()
        }
        self.targets = {call: callee(call) for each in self.graph.calls.values() for call in each}
        """Found before any function has further parameters, while its calls still fit it."""
        self.used: set[Value] = set()
        """The roots that need a shadow."""
        self.changed: set[Value] = set()
        """Among them, each parameter through which a call may store."""
        self.held: dict[Instruction, list[Fact]] = {}
        """For each call, the variables of loops that it might reach."""
        self._wanted = NO_LOCKS
        for lock, kind in LOCKS.items():
            self._wanted |= lock if kind in kinds else NO_LOCKS
        self._locks: dict[Value, Shadow] = defaultdict(lambda: NO_LOCKS)
        self._held_statics: dict[object, set[Address]] = defaultdict(set)
        self._named_by_several = self._find_named_by_several()
        self._find_uses()
        if Kind.DO_VARIABLE in kinds:
            self._find_held()
        self._follow_calls()

    def locks(self, root: Value) -> Shadow:
        """Those that may be on the storage when it is reached from this root."""
        if isinstance(root, Address) and isinstance(root.symbol, Data):
            is_held = any(may_meet(root, each) for each in self._held_statics[root.symbol])
            return Shadow.HELD if is_held else NO_LOCKS
        return self._locks[root] & self._wanted

    def _find_uses(self) -> None:
        for facts in self.facts.values():
            for fact in facts:
                if fact.says not in (Says.RECEIVES, Says.RECEIVES_TEXT, Says.PASSES_VALUE):
                    self.used.add(root_of(fact))
                if fact.says in (Says.CHANGES, Says.LENDS):
                    self.changed.add(root_of(fact))
                elif fact.says is Says.KEEPS:
                    kept, _ = root_and_steps(fact.args[1])
                    self.used.add(kept)
                    self.changed.add(kept)

    def _find_named_by_several(self) -> set[Data]:
        """The static storage that more than one function names, as they may a COMMON block."""
        namers: dict[Data, set[Function]] = defaultdict(set)
        for function, facts in self.facts.items():
            for root in map(root_of, facts):
                if isinstance(root, Address) and isinstance(root.symbol, Data):
                    namers[root.symbol].add(function)
        return {data for data, functions in namers.items() if len(functions) > 1}

    def _find_held(self) -> None:
        """A call may reach a loop's variable as an argument, or by a name of its own."""
        for call, holds in self._calls_in_loops():
            passed = [root_of(each) for each in passed_by(call).values()]
            self.held[call] = []
            for hold in holds:
                root = root_of(hold)
                if isinstance(root, Address) and root.symbol in self._named_by_several:
                    self._held_statics[root.symbol].add(root)
                    self.held[call].append(hold)
                elif any(may_meet(root, each) for each in passed):
                    self.held[call].append(hold)

    def _calls_in_loops(self) -> Iterator[tuple[Instruction, list[Fact]]]:
        for function in self.facts:
            holds: list[Fact] = []
            for each in function.instructions():
                if isinstance(each, Fact) and each.says is Says.HOLDS:
                    holds.append(each)
                elif each.op is ops.CALL and holds:
                    yield each, holds
                    holds = []

    def _follow_calls(self) -> None:
        """Locks go from an argument to its parameter, and changes go the other way."""
        bindings: dict[_Binding, None] = {}
        for calls in self.graph.calls.values():
            for call in calls:
                passed = passed_by(call)
                locks = self._locks_at(call, passed)
                for target in [named] if (named := self.targets[call]) else self.graph.indirect:
                    for number, parameter in enumerate(target.parameters):
                        if number in passed:
                            self._locks[parameter] |= locks[number]
                            bindings[_Binding(root_of(passed[number]), parameter)] = None
        is_settled = False
        while not is_settled:
            is_settled = True
            for root, parameter in bindings:
                if isinstance(root, Parameter) and self._locks[root] not in self._locks[parameter]:
                    self._locks[parameter] |= self._locks[root]
                    is_settled = False
                if parameter in self.changed and root not in self.changed:
                    self.changed.add(root)
                    is_settled = False

    def _locks_at(self, call: Instruction, passed: dict[int, Fact]) -> dict[int, Shadow]:
        """The locks that each argument may have because of this call itself."""
        roots = {number: root_of(fact) for number, fact in passed.items()}
        held = [root_of(hold) for hold in self.held.get(call, ())]
        locks = {}
        for number, root in roots.items():
            locks[number] = self.locks(root) if isinstance(root, Address) else NO_LOCKS
            if passed[number].says is Says.PASSES_VALUE:
                locks[number] |= Shadow.CONSTANT
            if any(may_meet(root, each) for each in held):
                locks[number] |= Shadow.HELD
        for one, other in combinations(roots, 2):
            if Shadow.CONSTANT not in locks[one] and self._may_share(roots[one], roots[other]):
                locks[one] |= Shadow.SHARED
                locks[other] |= Shadow.SHARED
        return locks

    def _may_share(self, one: Value, other: Value) -> bool:
        """A dummy may stand for storage that its function also knows by name."""
        return may_meet(one, other) or any(
            isinstance(dummy, Parameter)
            and isinstance(named, Address)
            and named.symbol in self._named_by_several
            for dummy, named in ((one, other), (other, one))
        )
