"""The routines that a student's first programs link are compiled to be short rather than fast."""

from fortran_backend.ir import edges, ops
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.program import Block, Function, Module, callee
from fortran_backend.ir.types import VOID
from fortran_backend.ir.values import Instruction

_FILES = {"characters.sdf", "console.sdf", "keyboard.sdf", "program.sdf", "screen.sdf", "spim.sdf"}


def make_compact(module: Module) -> None:
    """Mark those routines, drop what follows calls that end the program, and share returns."""
    for function in CallGraph(module).callees_first():
        if function.position and function.position.source.name in _FILES:
            function.is_compact = True
            for block in function.blocks:
                _cut_after_last_call(block)
            edges.remove_unreachable_blocks(function)
            _share_returns(function)


def _share_returns(function: Function) -> None:
    """Leave one return, so that the code that restores registers stands once."""
    exits = [block for block in function.blocks if block.terminator.op is ops.RETURN]
    if len(exits) < 2:
        return
    last = function.new_block()
    if function.result is not VOID:
        last.phis.append(Instruction(ops.PHI, function.result, [], function.position, last))
    last.code.append(Instruction(ops.RETURN, VOID, [*last.phis], function.position, last))
    for block in exits:
        ending = block.code.pop()
        edges.end_with_jump(block, last, ending.position, ending.args)


def _cut_after_last_call(block: Block) -> None:
    for place, instruction in enumerate(block.code):
        if instruction.op is ops.CALL and _ends_program(callee(instruction)):
            for successor in block.successors:
                edges.remove_predecessor(successor, block)
            block.successors = []
            end = Instruction(ops.UNREACHABLE, VOID, [], instruction.position, block)
            block.code[place + 1 :] = [end]
            return


def _ends_program(function: Function | None) -> bool:
    return function is not None and bool(function.blocks) and not function.can_return
