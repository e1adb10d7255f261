"""The shape that the loop passes rely on, and inserting code at its edges."""

from fortran_backend.ir import edges, ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.loops import Loops, loops_of
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.types import Type
from fortran_backend.ir.values import Instruction, Value


def shaped_loops(function: Function, own_exits: bool = False) -> Loops:
    """Give each loop a preheader and one latch; and if asked, exit blocks that only it reaches."""
    loops = loops_of(function)
    # All is found before anything changes, since `loops` knows nothing of new blocks. A new block
    # is given only edges to one header, so it leaves those to the other headers as they were.
    gatherings = []
    for loop in loops.inner_first:
        latches, entries = loop.latches, loop.entries
        if len(latches) > 1:
            gatherings.append((latches, loop.header))
        if len(entries) > 1 or len(entries[0].successors) > 1:
            gatherings.append((entries, loop.header))
    leaving = _exits(loops) if own_exits else []
    new_target: dict[tuple[Block, Block], Block] = {}
    for sources, header in gatherings:
        middle = edges.gather_edges(function, sources, header)
        new_target.update(((source, header), middle) for source in sources)
    for source, old_target in leaving:
        target = new_target.get((source, old_target), old_target)
        if len(target.predecessors) > 1:
            edges.split_edge(function, source, target)
    return loops_of(function)


def _exits(loops: Loops) -> list[tuple[Block, Block]]:
    return list(dict.fromkeys(edge for loop in loops.inner_first for edge in loop.exits()))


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
