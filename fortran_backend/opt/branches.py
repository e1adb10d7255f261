"""Branch simplification: constant branches, empty blocks, and blocks that only follow another."""

from fortran_backend.ir import edges, ops
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.values import Int, Value
from fortran_backend.opt.constants import possible_targets


def simplify_branches(function: Function) -> None:
    for block in function.blocks:
        if len(block.successors) > 1 and isinstance(chooser := block.terminator.args[0], Int):
            edges.keep_only_successor(block, possible_targets(block, chooser)[0])
    edges.remove_unreachable_blocks(function)
    replacements: dict[Value, Value] = {}
    for block in function.blocks:
        if block.phis and len(block.predecessors) == 1:
            replacements.update((phi, phi.args[0]) for phi in block.phis)
            block.phis = []
    function.substitute(replacements)
    has_bypassed = False
    for block in reversed(function.blocks):
        if len(block.code) == 1 and not block.phis and block.terminator.op is ops.JUMP:
            _bypass(block)
            has_bypassed = True
    if has_bypassed:
        edges.remove_unreachable_blocks(function)
    absorbed: set[Block] = set()
    for block in function.blocks:
        while block not in absorbed and (following := _only_follower(block)):
            _absorb(block, following)
            absorbed.add(following)
    function.blocks = [block for block in function.blocks if block not in absorbed]


def _bypass(empty: Block) -> None:
    target = empty.successors[0]
    if target is empty:
        return
    values = edges.incoming(empty, target)
    for source in empty.predecessors.copy():
        if target not in source.successors:
            edges.redirect(source, empty, target, values)
        elif len(source.successors) == 2 and edges.incoming(source, target) == values:
            # Both ways lead to the same place with the same values, so the test decides nothing.
            edges.keep_only_successor(source, target)


def _only_follower(block: Block) -> Block | None:
    if len(block.successors) != 1:
        return None
    following = block.successors[0]
    return following if len(following.predecessors) == 1 and not following.phis else None


def _absorb(block: Block, following: Block) -> None:
    for instruction in following.code:
        instruction.block = block
    block.code[-1:] = following.code
    block.successors = following.successors
    for successor in block.successors:
        edges.replace_predecessor(successor, following, block)
