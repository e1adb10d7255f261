"""Withdrawing the promise that a dummy has no alias, where a call plainly breaks it.

    CALL ADD(A(1,J), A(1,J))        the same variable twice, and one of the two is changed
    CALL STEP(T)                    T is in COMMON, and STEP changes it by either name

The standard forbids both, but old programs do them, and they must run alike with and without -O.
Withdrawing a promise is always safe, so each test here may err on that side.
"""

from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.addresses import Root
from fortran_backend.ir.memory import Memory
from fortran_backend.ir.places import NOWHERE, UNKNOWN, Places
from fortran_backend.ir.program import Data, Function, Module, callee
from fortran_backend.ir.values import Address, Instruction, Parameter, Value

_MOST_COMPARED = 200
"""Of the operations in two addresses, before they are taken to be the same."""


class _Binding(NamedTuple):
    """One argument of a call, which the callee uses.

    A parameter that promises nothing counts too: it can be the other name of one that does, here or
    in a call further on.
    """

    parameter: Parameter
    address: Value
    root: Root
    is_written: bool


def find_overlaps(module: Module) -> None:
    if any(each.is_unaliased for f in module.defined_functions() for each in f.parameters):
        _Search(module).run()


class _Search:
    def __init__(self, module: Module) -> None:
        self._memory = Memory(module)
        self._statics: dict[Parameter, Places] = defaultdict(lambda: NOWHERE)
        """The regions of static data that each parameter may overlap."""
        self._changed: set[Function] = set()

    def run(self) -> None:
        """Callers first. What is learnt of a function that was already visited brings it back."""
        calls = self._memory.calls
        order = calls.callees_first()[::-1]
        self._changed = set(order)
        while self._changed:
            for function in order:
                if function in self._changed:
                    self._changed.remove(function)
                    for call in calls.calls[function]:
                        self._visit(call)

    def _visit(self, call: Instruction) -> None:
        named = callee(call)
        for target in [named] if named else self._memory.calls.indirect:
            if not target.blocks:
                continue  # The library is compiled already.
            bindings = self._bindings(call, target)
            for binding in bindings:
                self._compare_with_statics(binding, target)
            for one, other in combinations(bindings, 2):
                if (one.is_written or other.is_written) and self._plainly_meet(one, other):
                    self._withdraw(one.parameter, target)
                    self._withdraw(other.parameter, target)

    def _bindings(self, call: Instruction, target: Function) -> list[_Binding]:
        atlas = self._memory.atlas
        reads, writes, keeps = self._memory.summaries[target]
        # What has escaped may be used through any unknown address.
        reads |= keeps if reads.meets(UNKNOWN) else NOWHERE
        writes |= keeps if writes.meets(UNKNOWN) else NOWHERE
        bindings = []
        for parameter, arg in zip(target.parameters, call.args[1:], strict=False):
            place = atlas.place(parameter)
            if place.meets(reads) or place.meets(writes):
                bindings.append(_Binding(parameter, arg, atlas.root(arg), place.meets(writes)))
        return bindings

    def _compare_with_statics(self, binding: _Binding, target: Function) -> None:
        statics = self._statics_at(binding.root)
        if statics - self._statics[binding.parameter]:
            self._statics[binding.parameter] |= statics
            self._changed.add(target)
        reads, writes, _ = self._memory.summaries[target]
        if statics.meets(writes) or (binding.is_written and statics.meets(reads)):
            self._withdraw(binding.parameter, target)

    def _statics_at(self, root: Root) -> Places:
        if isinstance(root, Parameter):
            return self._statics[root]
        if isinstance(root, Address) and isinstance(root.symbol, Data):
            return self._memory.atlas.overlapping(root)
        return NOWHERE

    def _plainly_meet(self, one: _Binding, other: _Binding) -> bool:
        first, second = one.root, other.root
        if isinstance(first, Parameter) and isinstance(second, Parameter):
            if not first.is_unaliased and not second.is_unaliased:
                return True  # The caller's own dummies may be one variable.
            return first is second and _are_written_alike(one.address, other.address)
        if isinstance(first, Parameter) and isinstance(second, Address):
            return self._statics[first].meets(self._memory.place(second))
        if isinstance(first, Address) and isinstance(second, Parameter):
            return self._statics[second].meets(self._memory.place(first))
        return _are_written_alike(one.address, other.address)

    def _withdraw(self, parameter: Parameter, function: Function) -> None:
        if parameter.is_unaliased:
            parameter.is_unaliased = False
            self._changed.add(function)


def _are_written_alike(one: Value, other: Value) -> bool:
    """Whether two values are the same expression, though its variables were loaded twice."""
    pending = [(one, other)]
    for _ in range(_MOST_COMPARED):
        if not pending:
            return True
        left, right = pending.pop()
        if left is right:
            continue
        if isinstance(left, Address) and isinstance(right, Address):
            if left.symbol is not right.symbol or left.offset != right.offset:
                return False
        elif left.op is not right.op or left.op in (ops.LEAF, ops.PHI):
            return False
        elif left.op is ops.CALL:
            # Each call has temporaries of its own for arguments, so only the callees are compared.
            pending.append((left.args[0], right.args[0]))
        else:
            pending += zip(left.args, right.args, strict=True)
    return True
