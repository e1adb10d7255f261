"""Which parameters and results are still needed at each place in a function."""

from collections.abc import Iterator

from fortran_backend.ir import ops
from fortran_backend.ir.edges import incoming
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.values import Instruction, Parameter, Value


class Liveness:
    """A phi uses its operand at the end of a predecessor, not in its own block."""

    def __init__(self, function: Function) -> None:
        self.on_entry: dict[Block, set[Value]] = {block: set() for block in function.blocks}
        """What each block needs of earlier ones, or passes on from them."""
        self._entry = function.entry
        for block in function.blocks:
            for value in _passed_to_phis(block):
                self._trace(value, block)
            for instruction in block.code:
                for value in instruction.args:
                    self._trace(value, block)

    def passed_on(self, block: Block) -> set[Value]:
        """What outlives the block, other than by way of a phi."""
        return set().union(*(self.on_entry[each] for each in block.successors))

    def across_calls(self, block: Block) -> Iterator[tuple[Instruction, set[Value]]]:
        """For each call, what was made before it and is used after it."""
        live = self.passed_on(block) | set(filter(_is_computed, _passed_to_phis(block)))
        for instruction in reversed(block.code):
            live.discard(instruction)
            if instruction.op is ops.CALL:
                yield instruction, live.copy()
            live.update(filter(_is_computed, instruction.args))

    def _trace(self, value: Value, user: Block) -> None:
        """From a use back to the definition."""
        if not _is_computed(value):
            return
        home = value.block if isinstance(value, Instruction) else self._entry
        pending = [user]
        while pending:
            block = pending.pop()
            if block is not home and value not in self.on_entry[block]:
                self.on_entry[block].add(value)
                pending += block.predecessors


def _passed_to_phis(block: Block) -> list[Value]:
    return [value for successor in block.successors for value in incoming(block, successor)]


def _is_computed(value: Value) -> bool:
    return isinstance(value, (Instruction, Parameter))
