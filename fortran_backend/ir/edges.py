"""Changing the control-flow graph, with predecessors and phis kept in step."""

from collections.abc import Sequence

from cards.source import Position
from fortran_backend.ir import ops
from fortran_backend.ir.graph import reverse_postorder
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.types import VOID
from fortran_backend.ir.values import Instruction, Value


def incoming(source: Block, target: Block) -> list[Value]:
    """What the phis of `target` receive from `source`."""
    if not target.phis:
        return []
    index = target.predecessors.index(source)
    return [phi.args[index] for phi in target.phis]


def add_predecessor(target: Block, source: Block, values: Sequence[Value] = ()) -> None:
    target.predecessors.append(source)
    for phi, value in zip(target.phis, values, strict=True):
        phi.args.append(value)


def remove_predecessor(target: Block, source: Block) -> None:
    index = target.predecessors.index(source)
    del target.predecessors[index]
    for phi in target.phis:
        del phi.args[index]


def replace_predecessor(target: Block, old: Block, new: Block) -> None:
    target.predecessors[target.predecessors.index(old)] = new


def end_with_jump(
    block: Block, target: Block, position: Position | None, values: Sequence[Value] = ()
) -> None:
    block.code.append(Instruction(ops.JUMP, VOID, [], position, block))
    block.successors = [target]
    add_predecessor(target, block, values)


def redirect(source: Block, old: Block, new: Block, values: Sequence[Value] = ()) -> None:
    """Move the edge from `source` to `old` onto `new`, which must not be a successor yet."""
    remove_predecessor(old, source)
    source.successors[source.successors.index(old)] = new
    add_predecessor(new, source, values)


def keep_only_successor(block: Block, target: Block) -> None:
    """Turn a branch or switch into a jump."""
    for successor in block.successors:
        if successor is not target:
            remove_predecessor(successor, block)
    block.successors = [target]
    block.code[-1] = Instruction(ops.JUMP, VOID, [], block.terminator.position, block)


def split_edge(function: Function, source: Block, target: Block) -> Block:
    middle = function.new_block()
    middle.code.append(Instruction(ops.JUMP, VOID, [], source.terminator.position, middle))
    middle.predecessors, middle.successors = [source], [target]
    source.successors[source.successors.index(target)] = middle
    replace_predecessor(target, source, middle)
    return middle


def gather_edges(function: Function, sources: Sequence[Block], target: Block) -> Block:
    """Send several edges to `target` through one new block."""
    if len(sources) == 1:
        return split_edge(function, sources[0], target)
    middle = function.new_block()
    middle.phis = [Instruction(ops.PHI, p.type, [], p.position, middle) for p in target.phis]
    for source in sources:
        redirect(source, target, middle, incoming(source, target))
    values = [phi.args[0] if len(set(phi.args)) == 1 else phi for phi in middle.phis]
    middle.phis = [phi for phi in middle.phis if len(set(phi.args)) > 1]
    end_with_jump(middle, target, sources[0].terminator.position, values)
    return middle


def split_critical_edges(function: Function) -> None:
    for block in function.blocks.copy():
        if len(block.successors) > 1:
            for successor in block.successors.copy():
                if len(successor.predecessors) > 1 or successor.phis:
                    split_edge(function, block, successor)


def remove_unreachable_blocks(function: Function) -> None:
    """Also leaves the blocks in reverse postorder."""
    order = reverse_postorder(function)
    if len(order) < len(function.blocks):
        reachable = set(order)
        for block in function.blocks:
            if block not in reachable:
                for successor in block.successors:
                    if successor in reachable:
                        remove_predecessor(successor, block)
    function.blocks = order


def replace_with_branch(block: Block, condition: Value, if_true: Block, if_false: Block) -> None:
    """Changes the block's terminator and successors; their predecessors are the caller's task."""
    block.code[-1] = Instruction(ops.BRANCH, VOID, [condition], block.terminator.position, block)
    block.successors = [if_true, if_false]
