"""Block layout: an order that needs few jumps, and then the branches and jumps that it needs."""

from itertools import zip_longest

from fortran_backend.mips import opcodes
from fortran_backend.mips.machine import Call, Fault, Inst, MachineBlock, MachineFunction

_LONGEST_COPIED_TAIL = 6


def lay_out(function: MachineFunction, optimise: bool) -> None:
    """Afterwards a branch or jump names its target, and is a block's last or last but one."""
    _skip_empty_blocks(function)
    order = _chain(function.blocks)
    if optimise and _copy_tails(order):
        _drop_unreachable(function)
        order = _chain(function.blocks)
    for block, following in zip_longest(order, order[1:]):
        _end_block(block, following)
    function.blocks = order


def _skip_empty_blocks(function: MachineFunction) -> None:
    def destination(block: MachineBlock) -> MachineBlock:
        seen = set()
        while len(block.code) == 1 and block.code[0].opcode is opcodes.J and block not in seen:
            seen.add(block)
            block = block.successors[0]
        for skipped in seen:
            skipped.successors = [block]
        return block

    for block in function.blocks:
        block.successors = [destination(successor) for successor in block.successors]
        block.table = [destination(entry) for entry in block.table]
    _drop_unreachable(function)


def _drop_unreachable(function: MachineFunction) -> None:
    reached = {function.blocks[0]}
    pending = [function.blocks[0]]
    while pending:
        for successor in pending.pop().successors:
            if successor not in reached:
                reached.add(successor)
                pending.append(successor)
    function.blocks = [block for block in function.blocks if block in reached]


def _chain(blocks: list[MachineBlock]) -> list[MachineBlock]:
    """Join blocks into fall-through chains, first where that saves the most jumps."""
    number = {block: n for n, block in enumerate(blocks)}
    edges = []
    for block in blocks:
        if not block.table:
            # A branch needs one of its two ways to fall through, or the rarer costs a jump.
            saving = min(block.edge_frequencies, default=0.0)
            for successor, frequency in zip(block.successors, block.edge_frequencies, strict=True):
                is_back = number[successor] <= number[block]
                if not is_back or len(block.successors) == 1:
                    edges.append((-saving, is_back, -frequency, number[block], number[successor]))
    following: dict[int, int] = {}
    preceded = set()
    other_end = list(range(len(blocks)))
    for *_, tail, head in sorted(edges):
        if tail not in following and head not in preceded and other_end[tail] != head:
            following[tail] = head
            preceded.add(head)
            first, last = other_end[tail], other_end[head]
            other_end[first], other_end[last] = last, first
    order = []
    for start in range(len(blocks)):
        link = None if start in preceded else start
        while link is not None:
            order.append(blocks[link])
            link = following.get(link)
    return order


def _copy_tails(order: list[MachineBlock]) -> bool:
    """Replace a jump to a short block that returns, or that usually jumps on, by a copy of it."""
    copied = False
    for block, following in zip_longest(order, order[1:]):
        if len(block.successors) != 1 or block.table or block.successors[0] is following:
            continue
        tail = block.successors[0]
        is_plain = not any(isinstance(i, Call) or isinstance(i.ref, Fault) for i in tail.code)
        if (
            is_plain
            and len(tail.code) <= _LONGEST_COPIED_TAIL
            and (tail.returns or _loops_back(tail))
        ):
            block.code[-1:] = [inst.copy() for inst in tail.code]
            share = block.frequency / tail.frequency
            block.successors = tail.successors.copy()
            block.edge_frequencies = [share * each for each in tail.edge_frequencies]
            copied = True
    return copied


def _loops_back(block: MachineBlock) -> bool:
    is_branch = len(block.successors) == 2 and not block.table
    return is_branch and block.loop is not None and block.loop.blocks[0] in block.successors


def _end_block(block: MachineBlock, following: MachineBlock | None) -> None:
    last = block.code[-1]
    if last.opcode in (opcodes.JR, opcodes.BREAK):
        return
    if last.opcode is opcodes.J:
        block.code.pop()
        untaken = block.successors[0]
    else:
        taken, untaken = block.successors
        is_rarer = block.edge_frequencies[0] < block.edge_frequencies[1]
        if taken is following or (untaken is not following and is_rarer):
            last.opcode, taken, untaken = opcodes.OPPOSITE[last.opcode], untaken, taken
        last.ref = taken
    if untaken is not following:
        block.code.append(Inst(opcodes.J, ref=untaken, position=last.position))
