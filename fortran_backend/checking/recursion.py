"""Recursion without RECURSIVE.

A procedure that lies on a possible cycle of calls, and may not recur, gets a word that is set while
it is active. Each call on the cycle that may enter it tests the word, so the error names that call.
"""

from fortran_backend.checking.kinds import Kind
from fortran_backend.checking.reports import require
from fortran_backend.ir import ops
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.insertion import Inserter
from fortran_backend.ir.program import Data, Function, Module, callee
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ONE, ZERO, Instruction, Value


def check_recursion(module: Module) -> None:
    graph = CallGraph(module)
    for group in graph.components:
        words: dict[Function, Value] = {
            function: module.add_data(Data(f"{function.name}.Active", I32.size, I32.size)).address()
            for function in group
            if function in graph.recursive and not function.may_recur
        }
        # A wrapper has no call to blame: its caller's test is of the procedure behind it.
        for function in group if words else ():
            if function.source_name:
                _instrument(Inserter(module, function), graph, words)


def _instrument(b: Inserter, graph: CallGraph, words: dict[Function, Value]) -> None:
    own_word = words.get(b.function)
    for block in b.function.blocks:
        is_start = block is b.function.entry
        for instruction in b.before_each(block):
            if own_word and is_start:
                b.store(own_word, ONE)
                is_start = False
            if own_word and instruction.op is ops.RETURN:
                b.store(own_word, ZERO)
            elif instruction.op is ops.CALL:
                _check_call(b, instruction, graph, words)


def _check_call(
    b: Inserter, call: Instruction, graph: CallGraph, words: dict[Function, Value]
) -> None:
    named = callee(call)
    for target in [named] if named else graph.indirect:
        body = _body_behind(target, graph)
        if body not in words:
            continue
        is_safe = b.logical_not(b.load(I32, words[body]))
        if not named:
            is_safe = b.binary(ops.OR, is_safe, b.compare("!=", call.args[0], target.address()))
        text = f"{body.source_name} is called while it is active, but is not RECURSIVE"
        require(b, is_safe, Kind.RECURSION, text)


def _body_behind(function: Function, graph: CallGraph) -> Function:
    """Each ENTRY, and an internal procedure that is passed, is reached through a wrapper."""
    if function.source_name:
        return function
    return next((each for each in graph.callees.get(function, ()) if each.source_name), function)
