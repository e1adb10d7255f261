"""Invariant motion: what is the same on every turn of a loop is done once, before it."""

from collections.abc import Iterator

from fortran_backend.ir import ops
from fortran_backend.ir.frequency import Frequencies
from fortran_backend.ir.loops import Loop, Loops
from fortran_backend.ir.program import Block, Function, Module
from fortran_backend.ir.values import Check, Instruction
from fortran_backend.opt.loads import written_in_loops
from fortran_backend.opt.loop_shape import AtEnd, has_loops, shaped_loops
from fortran_backend.opt.memory import WORLD, Accessible, Memory
from fortran_backend.opt.numbering import is_pure_call

_WORTH_MOVING = 1.5
"""How many times as often as the preheader a block must be thought to run."""


def hoist_invariants(module: Module) -> None:
    memory = Memory(module)
    accessible = Accessible(memory.calls)
    for function in filter(has_loops, module.defined_functions()):
        _hoist(function, memory, accessible)


def first_turn(loop: Loop, loops: Loops) -> Iterator[tuple[Block, bool]]:
    """The loop's blocks, and whether the first turn reaches each unless the program ends."""
    latch = loop.latches[0]
    may_have_left = False
    for block in loop.blocks:
        yield block, not may_have_left and loops.dominators.dominates(block, latch)
        may_have_left = may_have_left or not loop.members.issuperset(block.successors)


def may_end_program(instruction: Instruction, memory: Memory) -> bool:
    if instruction.op in (ops.CALL, ops.SYSCALL):
        return bool(memory.effects(instruction)[1] & WORLD)
    return isinstance(instruction, Check)


def _hoist(function: Function, memory: Memory, accessible: Accessible) -> None:
    loops = shaped_loops(function)
    frequencies = Frequencies(loops).of_block
    written = written_in_loops(loops, memory)

    def can_move(instruction: Instruction, loop: Loop, is_certain: bool) -> bool:
        op = instruction.op
        if not op.is_load:
            return op.is_pure or (
                is_certain and (isinstance(instruction, Check) or is_pure_call(instruction))
            )
        address = instruction.args[0]
        is_safe = is_certain or accessible.covers(address, instruction.access_size)
        return is_safe and not memory.conflicts(address, function) & written[loop]

    for loop in loops.inner_first:
        before = AtEnd(loop.preheader)
        least = _WORTH_MOVING * frequencies[loop.preheader]
        may_have_ended = False
        for block, is_reached in first_turn(loop, loops):
            is_worth_it = loops.innermost[block] is loop and frequencies[block] >= least
            code, block.code = block.code, []
            for instruction in code:
                is_invariant = is_worth_it and not any(map(loop.defines, instruction.args))
                if is_invariant and can_move(instruction, loop, is_reached and not may_have_ended):
                    before.take(instruction)
                    continue
                if instruction.op is ops.FSUB and is_worth_it:
                    _add_instead(instruction, loop, before)
                block.code.append(instruction)
                may_have_ended = may_have_ended or may_end_program(instruction, memory)


def _add_instead(difference: Instruction, loop: Loop, before: AtEnd) -> None:
    """`x - a*y` as `x + (-a)*y` for an invariant `a`: the machine adds a product in one step."""
    minuend, product = difference.args
    if product.op is not ops.FMUL or minuend.op is ops.FMUL or not loop.defines(product):
        return
    varying, fixed = sorted(product.args, key=loop.defines, reverse=True)
    if not loop.defines(fixed):
        block, factors = difference.block, [varying, before.negate(fixed)]
        block.code.append(Instruction(ops.FMUL, product.type, factors, difference.position, block))
        difference.op, difference.args = ops.FADD, [minuend, block.code[-1]]
