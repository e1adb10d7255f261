"""What is sure to run. Only that may be done early, if doing it could fail.

Control may never come to an instruction because it takes another branch, leaves the region, goes
round a cycle for ever, fails a check, or makes a call that does not come back.
"""

from collections.abc import Iterator, Sequence

from fortran_backend.ir import ops
from fortran_backend.ir.memory import Memory
from fortran_backend.ir.program import Block, Function, callee
from fortran_backend.ir.values import Check, Instruction
from fortran_backend.opt.loop_shape import has_loops


def blocks_on_every_path(region: Sequence[Block]) -> set[Block]:
    """The blocks that control reaches from the region's first, if no instruction stops it.

    All paths are followed together, a block at a time, and each waits at the next block that it
    comes to. Where all wait at one block, none can miss it. Once any path leaves the region or
    goes back, nothing further is sure. So any order is safe, and reverse postorder finds most.
    """
    ahead = set(region)
    waiting = {region[0]}
    sure = set()
    for block in region:
        ahead.remove(block)
        if block not in waiting:
            continue
        waiting.remove(block)
        if not waiting:
            sure.add(block)
        if not block.successors or not ahead.issuperset(block.successors):
            break
        waiting.update(block.successors)
    return sure


class Certainty:
    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._may_not_return: set[Function] = set(memory.calls.recursive)
        """The program's functions that may run for ever. A library routine that may must have
        state, which is taken to end the program."""
        for function in memory.calls.callees_first():
            callees = memory.calls.callees[function]
            if has_loops(function) or not self._may_not_return.isdisjoint(callees):
                self._may_not_return.add(function)

    def walk(self, region: Sequence[Block]) -> Iterator[tuple[Instruction, bool]]:
        """Each instruction, and whether it is sure to run once the first block starts.

        If the caller moves an instruction out of its block, it no longer stands in the others' way.
        """
        on_every_path = blocks_on_every_path(region)
        may_have_stopped = False
        for block in region:
            for instruction in block.code:
                yield instruction, block in on_every_path and not may_have_stopped
                if not may_have_stopped and instruction.block is block:
                    may_have_stopped = self._may_stop(instruction)

    def sure_to_run(self, region: Sequence[Block]) -> set[Instruction]:
        return {instruction for instruction, is_sure in self.walk(region) if is_sure}

    def _may_stop(self, instruction: Instruction) -> bool:
        """Input and output count too: a failure must not come before them that came after."""
        if instruction.op is ops.CALL or instruction.op is ops.SYSCALL:
            if self._memory.may_end_program(instruction):
                return True
            return callee(instruction) in self._may_not_return
        return isinstance(instruction, Check)
