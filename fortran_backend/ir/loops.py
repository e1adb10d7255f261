"""Natural loops and their nesting.

Not every cycle is a loop: not one with two ways in, nor one round more than `DEEPEST_NEST` levels.
"""

from __future__ import annotations

from fortran_backend.ir.graph import dominators_of
from fortran_backend.ir.kept import kept_with_graph
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.values import Instruction, Value

DEEPEST_NEST = 40
"""Passes look at a block once for each loop around it, and gain nothing from the outermost."""


class Loop:
    def __init__(self, header: Block) -> None:
        self.header = header
        self.parent: Loop | None = None
        self.children: list[Loop] = []
        self.depth = 1
        self.blocks: list[Block] = []
        """In reverse postorder, with those of inner loops."""
        self.members: set[Block] = set()

    @property
    def latches(self) -> list[Block]:
        return [block for block in self.header.predecessors if block in self.members]

    @property
    def entries(self) -> list[Block]:
        return [block for block in self.header.predecessors if block not in self.members]

    @property
    def preheader(self) -> Block:
        """Meaningful once the loop has a single way in."""
        return self.entries[0]

    def exits(self) -> list[tuple[Block, Block]]:
        """The edges that leave the loop."""
        return [(b, s) for b in self.blocks for s in b.successors if s not in self.members]

    def defines(self, value: Value) -> bool:
        return isinstance(value, Instruction) and value.block in self.members

    @property
    def size(self) -> int:
        return sum(len(block.code) for block in self.blocks)


class Loops:
    def __init__(self, function: Function) -> None:
        self.dominators = dominators_of(function)
        self.inner_first: list[Loop] = []
        self.innermost: dict[Block, Loop] = {}
        number = self.dominators.number
        for header in reversed(self.dominators.order):
            if len(header.predecessors) < 2:
                continue
            latches = [
                block
                for block in header.predecessors
                if number.get(block, -1) >= number[header]
                and self.dominators.dominates(header, block)
            ]
            if latches:
                self._claim(Loop(header), latches)
        if len(self.inner_first) > DEEPEST_NEST:
            self._drop_outermost()
        for loop in reversed(self.inner_first):
            if loop.parent:
                loop.depth = loop.parent.depth + 1
                loop.parent.children.append(loop)
        self._gather_blocks()

    def _claim(self, loop: Loop, pending: list[Block]) -> None:
        """Walk back from the latches, taking free blocks and adopting the loops met."""
        self.inner_first.append(loop)
        self.innermost[loop.header] = loop
        while pending:
            block = pending.pop()
            inner = self.innermost.get(block)
            if inner is None:
                if block in self.dominators.number:
                    self.innermost[block] = loop
                    pending += block.predecessors
                continue
            while inner.parent:
                inner = inner.parent
            if inner is not loop:
                inner.parent = loop
                pending += inner.header.predecessors

    def _drop_outermost(self) -> None:
        levels = dict.fromkeys(self.inner_first, 1)
        for loop in self.inner_first:
            if loop.parent:
                levels[loop.parent] = max(levels[loop.parent], levels[loop] + 1)
        kept = {loop for loop in self.inner_first if levels[loop] <= DEEPEST_NEST}
        self.inner_first = [loop for loop in self.inner_first if loop in kept]
        self.innermost = {block: loop for block, loop in self.innermost.items() if loop in kept}
        for loop in self.inner_first:
            if loop.parent not in kept:
                loop.parent = None

    def _gather_blocks(self) -> None:
        for block, loop in self.innermost.items():
            loop.blocks.append(block)
        for loop in self.inner_first:
            loop.blocks.sort(key=self.dominators.number.__getitem__)
            loop.members = set(loop.blocks)
            if loop.parent:
                loop.parent.blocks += loop.blocks

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Loops):
            return NotImplemented
        return self._outline() == other._outline()

    def _outline(self) -> list[tuple[int, list[Block], set[Block]]]:
        return [(loop.depth, loop.blocks, loop.members) for loop in self.inner_first]

    def depth(self, block: Block) -> int:
        loop = self.innermost.get(block)
        return loop.depth if loop else 0


@kept_with_graph
def loops_of(function: Function) -> Loops:
    return Loops(function)
