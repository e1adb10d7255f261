"""Showing the collector the values that WebAssembly's locals hide from it.

    %a = call @__new_cell, ...          %a = call @__new_cell, ...
                                        store $roots, %a
    %b = call @__new_cell, ...    ->    %b = call @__new_cell, ...
    store %b, %a                        store %b, %a

A *root* is an integer that is still needed after a call that may collect. It is stored in a word of
the frame as soon as it is made, and cells never move, so it is not loaded again. The word is
cleared once the root is dead, so that a list which the function has finished with is not kept.

That shows all that MIPS's registers would. An argument that the caller needs no more is the
callee's root if it is anyone's. An address that the optimiser has moved outside its cell keeps
nothing on either machine, so front ends hold the true one with KEEP_ALIVE.
"""

from collections.abc import Callable, Container, Set
from itertools import count

from fortran_backend.ir import ops
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.graph import dominators_of
from fortran_backend.ir.liveness import Liveness
from fortran_backend.ir.program import Block, Function, Module, callee
from fortran_backend.ir.types import I32, VOID
from fortran_backend.ir.values import ZERO, Instruction, Value

_NO_ADDRESSES = ops.COMPARISONS | {ops.TO_INT, ops.LOAD_U8, ops.LOAD_I8, ops.LOAD_I16}
"""No language with lists can make an address of a truth value, a real or a part of a word."""


def show_roots(module: Module, graph: CallGraph, in_library: Set[str]) -> set[str]:
    """Gives the functions during which the collector may run. `in_library` has the library's."""
    if not module.is_library and in_library.isdisjoint(module.functions):
        return set()  # The program has no lists.
    collectors = set(in_library)

    def may_collect(instruction: Instruction) -> bool:
        if instruction.op is not ops.CALL:
            return instruction.op is ops.STACK_ROOTS
        targets = [target] if (target := callee(instruction)) else graph.indirect
        return any(each.name in collectors for each in targets)

    # Callees come first. If one member of a recursion may collect, then so may all.
    for group in graph.components:
        if any(may_collect(each) for function in group for each in function.instructions()):
            collectors.update(function.name for function in group)
    for function in module.defined_functions():
        if function.name in collectors:
            _Rooter(function, may_collect).run()
    return collectors


class _Rooter:
    """Each block starts with the words that its dominator left in use.

    A root is live only where its definition dominates, and is live all the way down the dominator
    tree from there. So its word is in use wherever it is live, and no other root takes it.
    """

    def __init__(self, function: Function, may_collect: Callable[[Instruction], bool]) -> None:
        self._function = function
        self._liveness = Liveness(function)
        self._across = {
            call: live
            for block in function.blocks
            for call, live in self._liveness.across_calls(block)
            if may_collect(call)
        }
        self._roots = {
            value
            for value in set[Value]().union(*self._across.values())
            if value.type is I32 and value.op not in _NO_ADDRESSES
        }

    def run(self) -> None:
        if not self._roots:
            return
        self._slot = self._function.new_slot("roots", 0, I32.size)
        dominators = dominators_of(self._function)
        before_collecting = self._leading_to_calls()
        words_after: dict[Block, dict[Value, int]] = {}
        for block in filter(before_collecting.__contains__, dominators.order):
            is_entry = block is self._function.entry
            self._words = {} if is_entry else words_after[dominators.parent[block]].copy()
            self._rewrite(block, [*self._function.parameters] if is_entry else [*block.phis])
            words_after[block] = self._words

    def _leading_to_calls(self) -> set[Block]:
        """Elsewhere, as on the way to an error, the words no longer matter."""
        found = {call.block for call in self._across}
        pending = list(found)
        while pending:
            new = set(pending.pop().predecessors) - found
            found |= new
            pending += new
        return found

    def _rewrite(self, block: Block, arriving: list[Value]) -> None:
        code, block.code = block.code, []
        self._clear_all_but(self._liveness.on_entry[block], code[0])
        for value in arriving:
            self._keep(value, code[0])
        for instruction in code:
            if instruction in self._across:
                self._clear_all_but(self._across[instruction], instruction)
            elif instruction is code[-1] and block.successors:
                self._clear_all_but(self._liveness.passed_on(block), instruction)
            block.code.append(instruction)
            self._keep(instruction, instruction)

    def _keep(self, value: Value, beside: Instruction) -> None:
        if value in self._roots:
            in_use = set(self._words.values())
            self._words[value] = word = next(each for each in count() if each not in in_use)
            self._slot.size = max(self._slot.size, I32.size * (word + 1))
            self._store(word, value, beside)

    def _clear_all_but(self, live: Container[Value], beside: Instruction) -> None:
        for value in [each for each in self._words if each not in live]:
            self._store(self._words.pop(value), ZERO, beside)

    def _store(self, word: int, value: Value, beside: Instruction) -> None:
        args = [self._slot.address(I32.size * word), value]
        beside.block.code.append(Instruction(ops.STORE, VOID, args, beside.position, beside.block))
