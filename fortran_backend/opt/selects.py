"""If-conversion: a branch round one cheap computation becomes a conditional move.

      branch %c, more, join                 %n = add %m, 1
more: %n = add %m, 1                        %r = select %c, %n, %m
join: %r = phi %m, more: %n
"""

from fortran_backend.ir import edges, ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.processor import Processor
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.values import ZERO, Instruction

_COSTLY = frozenset(
    {ops.DIV, ops.DIV_UNSIGNED, ops.REM, ops.FDIV, ops.FSQRT, ops.TO_INT, ops.TO_FLOAT, ops.SELECT}
)
_BRANCH_COST = 2
_LONGEST_ARM = 2


def convert_to_selects(function: Function, processor: Processor) -> None:
    for block in function.blocks:
        if block.terminator.op is ops.BRANCH and (block.predecessors or block is function.entry):
            _convert(block, processor)
    edges.remove_unreachable_blocks(function)


def _is_arm(block: Block) -> bool:
    """Whether this is a short way from a branch that does no harm if it runs when not chosen."""
    if len(block.predecessors) != 1 or len(block.successors) != 1 or block.phis:
        return False
    work = [instruction.op for instruction in block.code[:-1]]
    is_harmless = all(op.is_pure and op not in ops.FLOAT_ORDERINGS for op in work)
    return is_harmless and len(work) <= _LONGEST_ARM and _COSTLY.isdisjoint(work)


def _convert(block: Block, processor: Processor) -> None:
    arms = [each for each in block.successors if _is_arm(each)]
    ends = {each.successors[0] if each in arms else each for each in block.successors}
    if len(ends) != 1:
        # One successor may be the join itself, and look like an arm of something further on.
        arms = [arm for arm in arms if arm.successors[0] in block.successors][:1]
    if not arms:
        return
    join = arms[0].successors[0]
    ways = [edges.incoming(each if each in arms else block, join) for each in block.successors]
    choices = [pair for pair in zip(*ways, strict=True) if pair[0] is not pair[1]]
    moved = [instruction for arm in arms for instruction in arm.code[:-1]]
    constants = sum(x is not ZERO and x.op is ops.LEAF and y.op is ops.LEAF for x, y in choices)
    cost = len(moved) + 2 * len(choices) - 1 + constants / 2
    if cost > _BRANCH_COST + (len(arms) - 1) / 2 or join is block:
        return
    # Whatever needs the choice must wait for the work of both ways, and then for the move. A
    # branch that is wrongly predicted every time may well cost less than that.
    wait = sum(processor.latency(each.op, each.type) - 1 for each in moved)
    wait += sum(processor.latency(ops.SELECT, x.type) - 1 for x, _ in choices)
    if wait > processor.misprediction:
        return
    branch: Instruction = block.code.pop()
    for instruction in moved:
        instruction.block = block
    block.code += moved
    out = Calculator(block, branch.position)
    values = [x if x is y else out.select(branch.args[0], x, y) for x, y in zip(*ways, strict=True)]
    for arm in arms:
        del arm.code[:-1]
    for successor in block.successors:
        edges.remove_predecessor(successor, block)
    edges.end_with_jump(block, join, branch.position, values)
