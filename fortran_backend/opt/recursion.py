"""Recursion: a last call of the function itself becomes a jump, and a small one is opened once.

%r = call @f, %m                    jump start          (with %m for the parameter)
return %r
"""

from fortran_backend.ir import edges, ops
from fortran_backend.ir.processor import Processor
from fortran_backend.ir.program import Block, Function, callee
from fortran_backend.ir.types import VOID
from fortran_backend.ir.values import Instruction, Value
from fortran_backend.opt.cloning import copy_blocks
from fortran_backend.opt.inline import inline_calls, needs_own_frame

_LARGEST_OPENED = 36
_MOST_CALLS_OPENED = 2
_MOST_GROWTH = 200
"""On a pipeline, where each copy of a branch is also predicted apart, this is the only limit."""


def reduce_recursion(function: Function, processor: Processor) -> None:
    # A call may be given the address of a slot.
    if function.slots or not _own_calls(function):
        return
    if needs_own_frame(function):
        return
    # Where the stack is checked, endless recursion must end in that error and not in a loop.
    is_checked = any(each.op is ops.STACK_POINTER for each in function.instructions())
    if not is_checked and (last_calls := list(filter(_is_last, _own_calls(function)))):
        _make_loop(function, last_calls)
        if needs_own_frame(function):
            return
    calls = _own_calls(function)
    if processor.is_pipelined:
        is_small = function.size * len(calls) <= _MOST_GROWTH
    else:
        is_small = function.size <= _LARGEST_OPENED and len(calls) <= _MOST_CALLS_OPENED
    if is_small:
        body = Function(function.name, function.parameters, function.result)
        body.source_name = function.source_name
        copy_blocks(body, function.blocks, {})
        inline_calls(function, dict.fromkeys(calls, body))


def _own_calls(function: Function) -> list[Instruction]:
    return [call for call in function.calls() if callee(call) is function]


def _is_last(call: Instruction) -> bool:
    """Whether the function does nothing after this call but return, with its result if any."""
    block = call.block
    result: Value = call
    if block.code[-2] is not call:
        return False
    if block.terminator.op is ops.JUMP and len((after := block.successors[0]).code) == 1:
        handed = dict(zip(edges.incoming(block, after), after.phis, strict=True))
        block, result = after, handed.get(call, call)
    return block.terminator.op is ops.RETURN and block.terminator.args in ([], [result])


def _make_loop(function: Function, calls: list[Instruction]) -> None:
    start = function.entry
    function.blocks.insert(0, Block())
    parameters = function.parameters
    phis = [Instruction(ops.PHI, each.type, [], function.position, start) for each in parameters]
    function.substitute(dict(zip(parameters, phis, strict=True)))
    start.phis = phis
    edges.end_with_jump(function.entry, start, function.position, parameters)
    for call in calls:
        block = call.block
        for successor in block.successors:
            edges.remove_predecessor(successor, block)
        del block.code[-2:]
        if function.is_traced:
            block.code.append(Instruction(ops.LAST_CALL, VOID, [], call.position, block))
        edges.end_with_jump(block, start, call.position, call.args[1:])
    edges.remove_unreachable_blocks(function)
    # One turn's arguments may be another's in a different order.
    for parameter in parameters:
        parameter.is_unaliased = False
