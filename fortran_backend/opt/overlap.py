"""Withdrawing the promise that a dummy has no alias, where a call plainly breaks it.

    CALL ADD(X, X, Y)               the same variable twice, and one of the two is changed
    CALL STEP(T)                    T is in COMMON, and STEP changes it by either name

The standard forbids both, but old programs do them, and they must run alike with and without -O.
"""

from collections import defaultdict

from fortran_backend.ir.program import Data, Function, Module, callee
from fortran_backend.ir.values import Address, Instruction, Parameter
from fortran_backend.opt.memory import Memory, parameter_bit, split


def find_overlaps(module: Module) -> None:
    memory = Memory(module)
    origins: dict[Parameter, set[Address]] = defaultdict(set)
    """The static variables that each parameter may be."""
    for function in reversed(memory.calls.callees_first()):
        for call in memory.calls.calls[function]:
            target = callee(call)
            for each in [target] if target else memory.calls.indirect:
                if each.blocks and len(each.parameters) == len(call.args) - 1:
                    _compare(call, each, memory, origins)


def _compare(
    call: Instruction, target: Function, memory: Memory, origins: dict[Parameter, set[Address]]
) -> None:
    reads, writes = memory.reads[target], memory.writes[target]
    alike: dict[object, list[int]] = defaultdict(list)
    for number, (arg, parameter) in enumerate(zip(call.args[1:], target.parameters, strict=True)):
        if not (reads | writes) & parameter_bit(number):
            continue
        root = memory.root(arg)
        alike[split(arg)].append(number)
        if isinstance(root, Parameter):
            origins[parameter] |= origins[root]
            if not root.is_unaliased:
                alike["passed on"].append(number)
        elif root and isinstance(root.symbol, Data):
            origins[parameter].add(root)
        clashes = reads | writes if writes & parameter_bit(number) else writes
        if any(
            memory.overlapping(a.symbol, a.low, a.low + 1) & clashes for a in origins[parameter]
        ):
            parameter.is_unaliased = False
    for numbers in alike.values():
        if len(numbers) > 1 and any(writes & parameter_bit(number) for number in numbers):
            for number in numbers:
                target.parameters[number].is_unaliased = False
