"""Which values are still needed after each call."""

from fortran_backend.ir import ops
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.values import Instruction, Parameter, Value

_Values = dict[Value, None]
"""A set that keeps its order, so that the code does not vary from run to run."""


def live_across_calls(function: Function) -> dict[Instruction, list[Value]]:
    """The parameters and results that were made before each call, and are used after it."""
    found = {}
    for block, live in _live_at_ends(function).items():
        for instruction in reversed(block.code):
            live.pop(instruction, None)
            if instruction.op is ops.CALL:
                found[instruction] = list(live)
            live.update((arg, None) for arg in instruction.args if _is_computed(arg))
    return found


def _live_at_ends(function: Function) -> dict[Block, _Values]:
    """Each use is traced back to the value's definition. A phi's is at the end of a predecessor."""
    at_end: dict[Block, _Values] = {block: {} for block in function.blocks}

    def trace(value: Value, blocks: list[Block]) -> None:
        home = _home(value, function)
        while blocks:
            block = blocks.pop()
            if value not in at_end[block]:
                at_end[block][value] = None
                if block is not home:
                    blocks += block.predecessors

    for block in function.blocks:
        for phi in block.phis:
            for value, predecessor in zip(phi.args, block.predecessors, strict=True):
                if _is_computed(value):
                    trace(value, [predecessor])
        for instruction in block.code:
            for value in filter(_is_computed, instruction.args):
                if _home(value, function) is not block:
                    trace(value, block.predecessors.copy())
    return at_end


def _home(value: Value, function: Function) -> Block:
    return value.block if isinstance(value, Instruction) else function.entry


def _is_computed(value: Value) -> bool:
    return isinstance(value, (Instruction, Parameter))
