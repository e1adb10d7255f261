"""A static guess at how often each block and edge runs, for one call of its function."""

from fortran_backend.ir import ops
from fortran_backend.ir.loops import Loop, Loops
from fortran_backend.ir.program import Block, callee
from fortran_backend.ir.values import Int

TURNS_PER_LOOP = 8
_HOTTEST = 1e30
_COLDEST = 1e-6


class Frequencies:
    def __init__(self, loops: Loops) -> None:
        self._loops = loops
        self.of_block: dict[Block, float] = {}
        self.of_edge: dict[tuple[Block, Block], float] = {}
        self._entered: dict[Loop, float] = {}
        self._exit_counts: dict[Loop, int] = {}
        self._doomed: set[Block] = set()
        """The blocks that end the program without passing through another loop."""
        order = loops.dominators.order
        for block in reversed(order):
            if block.code[-1].op is not ops.RETURN and self._doomed.issuperset(block.successors):
                self._doomed.add(block)
        for block in order:
            self._visit(block)

    def _visit(self, block: Block) -> None:
        edges = self.of_edge
        inflow = 0.0
        for source in block.predecessors:
            inflow += edges.get((source, block), 0.0)
        frequency = max(inflow, _COLDEST) if block.predecessors else 1.0
        loop = self._loops.innermost.get(block)
        if loop and loop.header is block:
            self._entered[loop] = frequency
            frequency = min(frequency * TURNS_PER_LOOP, _HOTTEST)
        self.of_block[block] = frequency
        if len(block.successors) == 1:
            edges[block, block.successors[0]] = frequency
            return
        staying = {}
        for successor in block.successors:
            if loop and successor not in loop.members:
                edges[block, successor] = min(self._exit_flow(loop, successor), frequency / 2)
                frequency -= edges[block, successor] / len(block.successors)
            else:
                staying[successor] = self._weight(block, successor)
        total = sum(staying.values())
        for successor, weight in staying.items():
            edges[block, successor] = frequency * weight / total

    def _exit_flow(self, loop: Loop, target: Block) -> float:
        """What leaves a loop is what entered it, shared among its exits."""
        while loop.parent and target not in loop.parent.members:
            loop = loop.parent
        if loop not in self._exit_counts:
            self._exit_counts[loop] = sum(to not in self._doomed for _, to in loop.exits())
        count = self._exit_counts[loop]
        if count and target in self._doomed:
            return _COLDEST
        return self._entered[loop] / max(count, 1)

    def _weight(self, block: Block, successor: Block) -> float:
        """How likely an edge is, against 1 for one of which nothing is known."""
        if successor in self._doomed and block not in self._doomed:
            return 0.001
        if _is_seldom_run(successor):
            return 0.001
        weight = 1.0
        ahead = successor.successors[0] if len(successor.successors) == 1 else successor
        entered = self._loops.innermost.get(ahead)
        if entered and entered.header is ahead and block not in entered.members:
            weight *= 8
        elif len(successor.predecessors) == 1 and _does_input_or_output(successor):
            weight /= 8
        condition = block.code[-1].args[0]
        if block.code[-1].op is ops.BRANCH and successor is block.successors[0]:
            if condition.op is ops.FEQ:
                weight /= 4
            elif condition.op in (ops.EQ, ops.NE):
                bias = 1.5 if isinstance(condition.args[1], Int) else 2.5
                weight *= bias if condition.op is ops.NE else 1 / bias
        return weight


def _is_seldom_run(block: Block) -> bool:
    targets = (callee(each) for each in block.code if each.op is ops.CALL)
    return any(f is not None and f.is_seldom_called for f in targets)


def _does_input_or_output(block: Block) -> bool:
    for instruction in block.code:
        target = callee(instruction) if instruction.op is ops.CALL else None
        if target and not target.blocks and target.behaviour.has_state:
            return True
    return False
