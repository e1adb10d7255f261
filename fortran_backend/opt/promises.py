"""Where putting a call's arguments in place of its parameters would lose a useful `unaliased`.

    CALL AXPY(N, T, A(1,K), A(1,J))

Inside AXPY, a load from one column may pass a store to the other. In the caller both are parts of
A, and it may not. This is a question of speed alone: either answer gives a right program.
"""

from itertools import combinations

from fortran_backend.ir.addresses import Root
from fortran_backend.ir.loops import Loops
from fortran_backend.ir.places import Atlas
from fortran_backend.ir.program import Function, Module
from fortran_backend.ir.values import Address, Instruction
from fortran_backend.opt.loop_shape import has_loops

_Pair = tuple[int, int]
"""Two parameters, by their places among a call's operands."""


class Promises:
    def __init__(self, module: Module) -> None:
        self._atlas = Atlas(module)
        self._pairs: dict[Function, set[_Pair]] = {}

    def lost_at(self, call: Instruction, target: Function) -> set[int]:
        """The places of the operands that this call's own function cannot tell apart."""
        if target not in self._pairs:
            self._pairs[target] = self._useful_pairs(target)
        root, args = self._atlas.root, call.args
        return {
            number
            for one, other in self._pairs[target]
            if _may_meet(root(args[one]), root(args[other]))
            for number in (one, other)
        }

    def _useful_pairs(self, function: Function) -> set[_Pair]:
        """Those that one inner loop uses, storing through at least one."""
        promised: dict[Root, int] = {
            each: number for number, each in enumerate(function.parameters, 1) if each.is_unaliased
        }
        if len(promised) < 2 or not has_loops(function):
            return set()
        pairs = set()
        for loop in Loops(function).inner_first:
            if loop.children:
                continue
            used, stored = set(), set()
            for access in (each for block in loop.blocks for each in block.code):
                is_access = access.op.is_load or access.op.is_store
                if is_access and (number := promised.get(self._atlas.root(access.args[0]))):
                    used.add(number)
                    if access.op.is_store:
                        stored.add(number)
            pairs |= {pair for pair in combinations(sorted(used), 2) if not stored.isdisjoint(pair)}
        return pairs


def _may_meet(one: Root, other: Root) -> bool:
    if one is None or other is None or one is other:
        return True
    if isinstance(one, Address) and isinstance(other, Address):
        return one.symbol is other.symbol and one.low < other.high and other.low < one.high
    return False
