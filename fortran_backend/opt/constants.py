"""Sparse conditional constant propagation, after Wegman and Zadeck.

    top:  %k = phi 1, %m
          branch (eq %k, 1), same, other        %k and %m are 1, and `other` never runs
    ...   %m = phi same: %k, other: 2

It assumes that code does not run until shown otherwise, and so sees through loops.
"""

from fortran_backend.ir import ops
from fortran_backend.ir.evaluate import evaluate
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.values import Address, Float, Instruction, Int, Switch, Value


def propagate_constants(function: Function) -> None:
    if not any(
        isinstance(arg, (Int, Float)) for b in function.blocks for p in b.phis for arg in p.args
    ):
        return
    users = function.users()
    values: dict[Value, Value] = {}
    """A constant, or the instruction itself if it varies; absent until it is reached."""
    edges: set[tuple[Block, Block]] = set()
    reached = {function.entry}
    pending = list(reversed(function.entry.code))

    def meaning(value: Value) -> Value | None:
        return values.get(value) if isinstance(value, Instruction) else value

    while pending:
        instruction = pending.pop()
        block, op = instruction.block, instruction.op
        if block not in reached or values.get(instruction) is instruction:
            continue
        if op in ops.TERMINATORS:
            chooser = meaning(instruction.args[0]) if len(block.successors) > 1 else instruction
            for target in possible_targets(block, chooser) if chooser else ():
                if (block, target) not in edges:
                    edges.add((block, target))
                    pending += reversed(
                        target.phis if target in reached else target.phis + target.code
                    )
                    reached.add(target)
            continue
        result: Value | None = instruction
        if op is ops.PHI:
            ways = zip(block.predecessors, instruction.args, strict=True)
            given = {meaning(arg) for source, arg in ways if (source, block) in edges} - {None}
            result = instruction if len(given) > 1 else next(iter(given), None)
        elif op.is_pure:
            args = [known for arg in instruction.args if (known := meaning(arg))]
            is_ready = len(args) == len(instruction.args)
            result = (evaluate(op, instruction.type, args) or instruction) if is_ready else None
        if result and result is not values.get(instruction):
            is_constant = isinstance(result, (Int, Float, Address)) and instruction not in values
            values[instruction] = result if is_constant else instruction
            pending += users.get(instruction, ())
    function.substitute({old: new for old, new in values.items() if new is not old})


def possible_targets(block: Block, chooser: Value) -> list[Block]:
    """Where a block can go when its branch or switch has this operand."""
    if not isinstance(chooser, Int):
        return block.successors
    last = block.terminator
    if isinstance(last, Switch):
        return [block.successors[last.cases.get(chooser.value, 0)]]
    if_true, if_false = block.successors
    return [if_true if chooser.value else if_false]
