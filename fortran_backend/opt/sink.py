"""Sinking: a computation moves down to the rarer block that needs it, and a loop's step to its end.

A variable stepped before its last use would need a second register, and a copy on every turn.
"""

from functools import reduce

from fortran_backend.ir import ops
from fortran_backend.ir.frequency import Frequencies
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.values import Instruction, Int, Value
from fortran_backend.opt.loop_shape import shaped_loops

Users = dict[Value, list[Instruction]]


def sink(function: Function) -> None:
    loops = shaped_loops(function, own_exits=True)
    frequencies = Frequencies(loops).of_block
    _separate_addresses(function)
    users = function.users()
    dominators = loops.dominators
    arrivals: dict[Block, list[Instruction]] = {block: [] for block in dominators.order}
    for block in reversed(dominators.order):
        kept = []
        for instruction in reversed(block.code):
            target = block
            if instruction.op.is_pure and instruction in users:
                # Its operands dominate it, so they still have their values wherever it dominates.
                places = _places(instruction, users[instruction])
                if block not in places:
                    target = reduce(dominators.common, places)
            if target is block:
                kept.append(instruction)
                continue
            around = loops.innermost.get(target)
            stays_out = around is None or block in around.members
            is_rarer = frequencies[target] < frequencies[block] * 0.99
            if stays_out and (is_rarer or _steps_a_phi(instruction, users)):
                instruction.block = target
                arrivals[target].append(instruction)
            else:
                kept.append(instruction)
        block.code = list(reversed(kept))
    for block, arrived in arrivals.items():
        block.code[:0] = reversed(arrived)
        if block in loops.innermost:
            _delay_steps(block, users)


def _separate_addresses(function: Function) -> None:
    """An access beside a loop's pointer uses a displacement, so it need not wait for the step."""
    steps = {
        arg
        for block in function.blocks
        for phi in block.phis
        for arg in phi.args
        if arg.op in (ops.ADD, ops.OFFSET) and arg.args[0] is phi and isinstance(arg.args[1], Int)
    }
    for block in function.blocks if steps else ():
        code, block.code = block.code, []
        for instruction in code:
            address = (
                instruction.args[0] if instruction.op.is_load or instruction.op.is_store else None
            )
            if address in steps and isinstance(address, Instruction):
                block.code.append(address.copy_into(block))
                instruction.args[0] = block.code[-1]
            block.code.append(instruction)


def _places(value: Instruction, users: list[Instruction]) -> list[Block]:
    """Where a value is needed."""
    places = []
    for user in users:
        if user.op is ops.PHI:
            ways = zip(user.block.predecessors, user.args, strict=True)
            places += [source for source, arg in ways if arg is value]
        else:
            places.append(user.block)
    return places


def _steps_a_phi(instruction: Instruction, users: Users) -> bool:
    if instruction.op not in (ops.ADD, ops.OFFSET):
        return False
    return instruction.args[0].op is ops.PHI and instruction.args[0] in users.get(instruction, ())


def _delay_steps(block: Block, users: Users) -> None:
    """Put each step just before the first instruction that needs it."""
    waiting: dict[Value, Instruction] = {}
    code = []
    for instruction in block.code[:-1]:
        for arg in instruction.args:
            if arg in waiting:
                code.append(waiting.pop(arg))
        if _steps_a_phi(instruction, users):
            waiting[instruction] = instruction
        else:
            code.append(instruction)
    block.code[:-1] = [*code, *waiting.values()]
