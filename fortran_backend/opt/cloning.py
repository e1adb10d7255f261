"""Copying blocks."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from fortran_backend.ir import edges
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.types import VOID
from fortran_backend.ir.values import Instruction, Value
from fortran_backend.opt.ssa import repair


def copy_blocks(
    function: Function, blocks: Sequence[Block], values: dict[Value, Value]
) -> dict[Block, Block]:
    """Copies that refer to each other. `values` gives replacements, and gets each instruction's.

    An edge between a copy and a block that was not copied is known to the copy alone.
    """
    copies = {block: function.new_block() for block in blocks}
    for block, copy in copies.items():
        copy.phis = [phi.copy_into(copy) for phi in block.phis]
        copy.code = [instruction.copy_into(copy) for instruction in block.code]
        values.update(zip(block.phis + block.code, copy.phis + copy.code, strict=True))
        copy.predecessors = [copies.get(each, each) for each in block.predecessors]
        copy.successors = [copies.get(each, each) for each in block.successors]
    for copy in copies.values():
        for instruction in copy.phis + copy.code:
            instruction.args = [values.get(arg, arg) for arg in instruction.args]
    return copies


class Cloner:
    """Copies parts of one function. Until `finish`, uses outside a copy name the originals."""

    def __init__(self, function: Function) -> None:
        self._function = function
        self._copies: dict[Instruction, list[Instruction]] = defaultdict(list)

    def copy(self, blocks: Sequence[Block]) -> tuple[dict[Block, Block], Mapping[Value, Value]]:
        """A copy that leaves by the same edges. Its first block has no predecessors yet, and what
        led back to the first block is left for the caller to connect."""
        values: dict[Value, Value] = {}
        copies = copy_blocks(self._function, blocks, values)
        head = copies[blocks[0]]
        head.predecessors = []
        for phi in head.phis:
            phi.args = []
        for block, copy in copies.items():
            for successor in block.successors:
                if successor not in copies:
                    edges.add_predecessor(successor, copy, edges.incoming(block, successor))
        for original, twin in values.items():
            assert isinstance(original, Instruction) and isinstance(twin, Instruction)
            if original.type is not VOID:
                self._copies[original].append(twin)
        return copies, values

    def copy_for_edge(self, source: Block, block: Block) -> Block:
        """Give `source` a copy of its own of a successor that does not lead to itself."""
        copy = self.copy([block])[0][block]
        edges.redirect(source, block, copy, edges.incoming(source, block))
        return copy

    def finish(self) -> None:
        edges.remove_unreachable_blocks(self._function)
        repair(self._function, self._copies)
