"""Inlining, from the leaves up: small functions, those called once, and larger hot ones."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from cards.source import Position
from fortran_backend.ir import edges, ops
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.frequency import TURNS_PER_LOOP, Frequencies
from fortran_backend.ir.loops import Loops
from fortran_backend.ir.program import Block, Function, Module, Slot, callee
from fortran_backend.ir.types import VOID
from fortran_backend.ir.values import Address, Instruction, Symbol, Value
from fortran_backend.opt.cloning import copy_blocks
from fortran_backend.opt.promises import Promises

_CALL_COST = 6
_LIMITS = ((TURNS_PER_LOOP**2 / 2, 160), (TURNS_PER_LOOP / 2, 60), (0.2, 16))
"""A call thought to be made this often takes a function of up to this size."""
_LARGEST_CALLER = 2500
_DEEPEST = 30
"""Of bodies inside bodies, since each is copied again with the one around it."""
_LARGEST_FRAME = 256
_LARGEST_RECURSIVE = 36
_FREE_GROWTH = 2000
_LIBRARY_LIMIT = 14
_LIBRARY_LIMIT_FOR_ARITHMETIC = 90


def inline(module: Module) -> None:
    graph = CallGraph(module)
    heat = _call_frequencies(graph)
    sizes = {function: function.size for function in graph.calls}
    budget = _FREE_GROWTH + sum(sizes.values()) // 4
    promises = Promises(module)
    depths = dict.fromkeys(sizes, 0)
    movable = {function for function in sizes if not needs_own_frame(function)}
    for function in graph.callees_first():
        chosen: dict[Instruction, Function] = {}
        for call in sorted(graph.calls[function], key=heat.__getitem__, reverse=True):
            target = callee(call)
            if target not in movable or not _can_inline(target, function, graph):
                continue
            if depths[target] == _DEEPEST:
                continue
            if module.processor.is_pipelined and promises.lost_at(call, target):
                continue
            growth = sizes[target] - _CALL_COST - len(call.args)
            if function.is_compact or target.is_compact:
                is_worth_it = growth <= 0
            elif module.is_library:
                is_worth_it = _suits_library(target, growth, heat[call])
            elif len(graph.sites[target]) == 1 and target not in graph.indirect:
                is_worth_it = sizes[function] + growth <= _LARGEST_CALLER
            else:
                limit = next((size for often, size in _LIMITS if heat[call] >= often), 0)
                is_worth_it = growth <= min(limit, max(budget, 0))
                if is_worth_it:
                    budget -= growth
            if is_worth_it:
                chosen[call] = target
                sizes[function] += sizes[target]
                depths[function] = max(depths[function], depths[target] + 1)
        if chosen:
            inline_calls(function, chosen)


def _call_frequencies(graph: CallGraph) -> dict[Instruction, float]:
    entered: dict[Function, float] = defaultdict(float)
    heat = {}
    for function in reversed(graph.callees_first()):
        if not graph.calls[function]:
            continue
        often = entered[function] if graph.sites[function] else 1.0
        if function in graph.recursive or function in graph.indirect:
            often = max(often, 1.0) * TURNS_PER_LOOP**2
        frequencies = Frequencies(Loops(function)).of_block
        for call in graph.calls[function]:
            heat[call] = min(often * frequencies[call.block], 1e30)
            target = callee(call)
            if target and (target.is_for_checks or not function.is_for_checks):
                entered[target] += heat[call]
    return heat


def needs_own_frame(function: Function) -> bool:
    """`stack_roots` saves the registers of its function's callers, but not the function's own.

    In a caller's body it would hide that caller's pointers from the collector. And the calls that
    `last_call` marks stay in the chain of calls until their function returns.
    """
    return any(each.op in (ops.STACK_ROOTS, ops.LAST_CALL) for each in function.instructions())


def _can_inline(target: Function, caller: Function, graph: CallGraph) -> bool:
    if target is caller:
        return False
    if target in graph.recursive:
        # Within a cycle of calls, this turns mutual recursion into plain recursion.
        return caller in graph.recursive and not target.slots and target.size <= _LARGEST_RECURSIVE
    return caller not in graph.recursive or sum(s.size for s in target.slots) <= _LARGEST_FRAME


def _suits_library(target: Function, growth: int, heat: float) -> bool:
    """The library must stay small for SPIM; only its arithmetic needs every instruction."""
    is_arithmetic = any(parameter.type.is_float for parameter in target.parameters)
    if is_arithmetic and all(i.op.width == 0 for i in target.instructions()):
        return growth <= (_LIBRARY_LIMIT_FOR_ARITHMETIC if heat > 0.2 else 0)
    return growth <= (_LIBRARY_LIMIT if heat >= 0.5 else 0)


def inline_calls(function: Function, chosen: Mapping[Instruction, Function]) -> None:
    """`chosen` has the body that takes the place of each call."""
    results: dict[Value, Value] = {}
    for block in [block for block in function.blocks if not chosen.keys().isdisjoint(block.code)]:
        code, successors, last = block.code, block.successors, block
        block.code = []
        for instruction in code:
            if instruction in chosen:
                last = _splice(function, last, instruction, chosen[instruction], results)
            else:
                instruction.block = last
                last.code.append(instruction)
        last.successors = successors
        for successor in successors:
            edges.replace_predecessor(successor, block, last)
    function.substitute(results)
    edges.remove_unreachable_blocks(function)


def _splice(
    function: Function,
    block: Block,
    call: Instruction,
    target: Function,
    results: dict[Value, Value],
) -> Block:
    """End `block` with a copy of the callee; gives the block where the caller goes on."""
    values: dict[Value, Value] = dict(zip(target.parameters, call.args[1:], strict=True))
    slots: dict[Symbol, Slot] = {}
    for arg in (arg for instruction in target.instructions() for arg in instruction.args):
        if isinstance(arg, Address) and isinstance(slot := arg.symbol, Slot):
            if slot not in slots:
                slots[slot] = function.new_slot(slot.name, slot.size, slot.alignment)
            values[arg] = slots[slot].address(arg.offset, arg.low, arg.high)
    copies = copy_blocks(function, target.blocks, values)
    if function.is_traced:
        _note_call(copies.values(), target.source_name, call.position)
    edges.end_with_jump(block, copies[target.entry], call.position)
    after = function.new_block()
    if call.type is not VOID:
        after.phis.append(Instruction(ops.PHI, call.type, [], call.position, after))
        results[call] = after.phis[0]
    for copy in copies.values():
        if copy.terminator.op is ops.RETURN:
            ending = copy.code.pop()
            edges.end_with_jump(copy, after, ending.position, ending.args)
    return after


def _note_call(body: Iterable[Block], name: str, call: Position | None) -> None:
    """Keep an inlined call in the positions of its body, for the chain of calls."""
    outer = ((name, call), *call.inlined) if call else ()
    for block in body:
        for instruction in block.code:
            if at := instruction.position:
                instruction.position = at._replace(inlined=at.inlined + outer)
