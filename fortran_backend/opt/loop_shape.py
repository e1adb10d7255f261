"""The shape that the loop passes rely on, and inserting code at its edges."""

from fortran_backend.ir import edges, ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.loops import Loops
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.types import Type
from fortran_backend.ir.values import Instruction, Value


def shaped_loops(function: Function, own_exits: bool = False) -> Loops:
    """Give each loop a preheader and one latch; and if asked, exit blocks that only it reaches."""
    loops = Loops(function)
    count = len(function.blocks)
    for loop in loops.inner_first:
        latches, entries = loop.latches, loop.entries
        if len(latches) > 1:
            loops.add_block(edges.gather_edges(function, latches, loop.header), loop)
        if len(entries) > 1 or len(entries[0].successors) > 1:
            loops.add_block(edges.gather_edges(function, entries, loop.header), loop.parent)
    if own_exits:
        leaving = {edge: None for loop in loops.inner_first for edge in loop.exits()}
        for source, target in leaving:
            if len(target.predecessors) > 1:
                edges.split_edge(function, source, target)
    return loops if len(function.blocks) == count else Loops(function)


def has_loops(function: Function) -> bool:
    """May be true of a function with none, but is quick."""
    seen = set()
    for block in function.blocks:
        seen.add(block)
        if not seen.isdisjoint(block.successors):
            return True
    return False


class AtEnd(Calculator):
    """Puts instructions before a block's terminator."""

    def __init__(self, block: Block) -> None:
        super().__init__(block, block.terminator.position)

    def emit(self, op: ops.Op, type_: Type, args: list[Value]) -> Value:
        instruction = Instruction(op, type_, args, self.position, self.block)
        self.take(instruction)
        return instruction

    def take(self, instruction: Instruction) -> None:
        instruction.block = self.block
        self.block.code.insert(-1, instruction)
