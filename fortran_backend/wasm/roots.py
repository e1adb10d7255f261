"""Showing the collector the values that WebAssembly's locals hide from it.

    %a = call @__new_cell, ...          %a = call @__new_cell, ...
                                        store $roots, %a
    %b = call @__new_cell, ...    ->    %b = call @__new_cell, ...
    store %b, %a                        store %b, %a

A *root* is an integer that is still needed after a call that may collect. It is stored in a word of
the frame as soon as it is made, and cells never move, so it is not loaded again. Before each such
call the other words are cleared, so that a list which the function has finished with is not kept.

That shows all that MIPS's registers would. An argument that the caller needs no more is the
callee's root if it is anyone's. An address that the optimiser has moved outside its cell keeps
nothing on either machine, so front ends hold the true one with KEEP_ALIVE.
"""

from collections.abc import Callable, Iterable, Set
from itertools import count, groupby

from fortran_backend.ir import ops
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.graph import dominators_of
from fortran_backend.ir.insertion import Inserter
from fortran_backend.ir.liveness import Liveness
from fortran_backend.ir.program import Block, Function, Module, callee
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ZERO, Instruction, Symbol, Value

_NO_ADDRESSES = ops.COMPARISONS | {ops.TO_INT, ops.LOAD_U8, ops.LOAD_I8, ops.LOAD_I16}
"""Languages with lists have types, so no address is ever held as a real or made from these."""
_MOST_CLEARED_SINGLY = 8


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
            _root_function(Inserter(module, function), may_collect)
    return collectors


_Needs = dict[Instruction, set[Value]]
"""The roots of each call that may collect."""


def _root_function(b: Inserter, may_collect: Callable[[Instruction], bool]) -> None:
    function, liveness = b.function, Liveness(b.function)
    needs = {
        call: {each for each in live if each.type is I32 and each.op not in _NO_ADDRESSES}
        for block in function.blocks
        for call, live in liveness.across_calls(block)
        if may_collect(call)
    }
    words = _assign_words(function, liveness, needs)
    if not words:
        return
    size = max(words.values()) + 1
    slot = function.new_slot("roots", I32.size * size, I32.size)
    stale = _stale_words(function, needs, words, set(range(size)))
    for block in function.blocks:
        just_made = _arriving(block, function)
        for instruction in b.before_each(block):
            _store(b, slot, just_made, words)
            _clear(b, slot, stale.get(instruction, set()))
            just_made = [instruction]


def _arriving(block: Block, function: Function) -> list[Value]:
    return [*function.parameters] if block is function.entry else [*block.phis]


def _assign_words(function: Function, liveness: Liveness, needs: _Needs) -> dict[Value, int]:
    """No two roots that are live at once have the same word.

    Of two such roots, one is live where the other is made. Its definition then dominates that
    place, and it is live all the way down the dominator tree, so it is among those that are held.
    """
    roots = set[Value]().union(*needs.values())
    dominators = dominators_of(function)
    words: dict[Value, int] = {}
    held_after: dict[Block, set[Value]] = {}
    for block in dominators.order if roots else ():
        is_entry = block is function.entry
        held = (
            set() if is_entry else held_after[dominators.parent[block]] & liveness.on_entry[block]
        )
        for value in (*_arriving(block, function), *block.code):
            if isinstance(value, Instruction) and value in needs:
                held &= needs[value]
            if value in roots:
                in_use = {words[each] for each in held}
                words[value] = next(word for word in count() if word not in in_use)
                held.add(value)
        held_after[block] = held
    return words


def _stale_words(
    function: Function, needs: _Needs, words: dict[Value, int], every: set[int]
) -> dict[Instruction, set[int]]:
    """At each call, the words that have none of its roots, but on some path have not been cleared.

    At first that is every word, since a frame starts with what earlier ones left.
    """
    stale = {}
    filled_after: dict[Block, set[int]] = {block: set() for block in function.blocks}
    has_changed = True
    while has_changed:
        has_changed = False
        for block in dominators_of(function).order:
            filled = every.copy() if block is function.entry else set()
            filled.update(*(filled_after[each] for each in block.predecessors))
            for value in (*_arriving(block, function), *block.code):
                if isinstance(value, Instruction) and value in needs:
                    kept = {words[root] for root in needs[value]}
                    stale[value], filled = filled - kept, kept
                if value in words:
                    filled.add(words[value])
            if filled != filled_after[block]:
                filled_after[block], has_changed = filled, True
    return stale


def _store(b: Inserter, slot: Symbol, values: Iterable[Value], words: dict[Value, int]) -> None:
    for value in values:
        if value in words:
            b.store(slot.address(I32.size * words[value]), value)


def _clear(b: Inserter, slot: Symbol, words: set[int]) -> None:
    """A long run takes one call, or many roots that die on many paths would take too much code."""
    # Along a run, a word's number less its rank stays the same.
    for _, pairs in groupby(enumerate(sorted(words)), lambda pair: pair[1] - pair[0]):
        run = [word for _, word in pairs]
        if len(run) > _MOST_CLEARED_SINGLY:
            b.runtime("fill_bytes", slot.address(I32.size * run[0]), 0, I32.size * len(run))
        else:
            for word in run:
                b.store(slot.address(I32.size * word), ZERO)
