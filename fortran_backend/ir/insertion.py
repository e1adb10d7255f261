"""Adding code between the instructions of a finished function."""

from collections.abc import Iterator

from fortran_backend.ir import edges
from fortran_backend.ir.program import Block, Function, Module
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.values import Instruction


class Inserter(ProgramBuilder):
    """If what is built has branches, `finish` must follow."""

    def __init__(self, module: Module, function: Function) -> None:
        super().__init__(module, function)
        function.blocks.remove(self.block)

    def before_each(self, block: Block) -> Iterator[Instruction]:
        """Each instruction of a block. What is built meanwhile goes before it, at its position."""
        code, successors = block.code, block.successors
        block.code, self.block = [], block
        for instruction in code:
            self.position = instruction.position
            yield instruction
            instruction.block = self.block
            self.block.code.append(instruction)
        if self.block is not block:
            self.block.successors = successors
            for successor in successors:
                edges.replace_predecessor(successor, block, self.block)
