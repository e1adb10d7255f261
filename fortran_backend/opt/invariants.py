"""Invariant motion: what is the same on every turn of a loop is done once, before it.

loop: %k = load %n                    %k = load %n
      %x = mul %k, 8                  %x = mul %k, 8
      ...                       loop: ...
"""

from fortran_backend.ir import ops
from fortran_backend.ir.frequency import Frequencies
from fortran_backend.ir.loops import Loop
from fortran_backend.ir.memory import Memory, memory_of
from fortran_backend.ir.program import Block, Function, Module
from fortran_backend.ir.values import Check, Instruction
from fortran_backend.opt.accessible import Accessible
from fortran_backend.opt.certainty import Certainty
from fortran_backend.opt.loads import written_in_loops
from fortran_backend.opt.loop_shape import AtEnd, has_loops, shaped_loops
from fortran_backend.opt.numbering import is_pure_call

_WORTH_MOVING = 1.5
"""How many times as often as the preheader a block must be thought to run."""


def hoist_invariants(module: Module) -> None:
    memory = memory_of(module)
    accessible, certainty = Accessible(module, memory.calls), Certainty(memory)
    for function in filter(has_loops, module.defined_functions()):
        _hoist(function, memory, accessible, certainty)


def _hoist(
    function: Function, memory: Memory, accessible: Accessible, certainty: Certainty
) -> None:
    loops = shaped_loops(function)
    frequencies = Frequencies(loops).of_block
    written = written_in_loops(loops, memory)

    def can_move(instruction: Instruction, loop: Loop, is_sure: bool) -> bool:
        for arg in instruction.args:
            if loop.defines(arg):
                return False
        if instruction.op.is_pure:
            return is_sure or instruction.op not in ops.FLOAT_ORDERINGS
        if instruction.op.is_load:
            is_changed = memory.conflicts(instruction.args[0], function).meets(written[loop])
            return not is_changed and (is_sure or accessible.covers(instruction))
        # A check fails on the first turn or never, and nothing before it there could be seen. A
        # pure call cannot fail, but may be too slow to make in vain.
        return is_sure and (isinstance(instruction, Check) or is_pure_call(instruction))

    for loop in loops.inner_first:
        before = AtEnd(loop.preheader)
        least = _WORTH_MOVING * frequencies[loop.preheader]
        busy = {
            block: None
            for block in loop.blocks
            if loops.innermost[block] is loop and frequencies[block] >= least
        }
        for instruction, is_sure in certainty.walk(loop.blocks):
            if instruction.block in busy and can_move(instruction, loop, is_sure):
                before.take(instruction)
        for block in busy:
            _keep_the_rest(block, loop, before)


def _keep_the_rest(block: Block, loop: Loop, before: AtEnd) -> None:
    code, block.code = block.code, []
    for instruction in code:
        if instruction.block is block:
            if instruction.op is ops.FSUB:
                _add_instead(instruction, loop, before)
            block.code.append(instruction)


def _add_instead(difference: Instruction, loop: Loop, before: AtEnd) -> None:
    """`x - a*y` as `x + (-a)*y` for an invariant `a`: the machine adds a product in one step."""
    minuend, product = difference.args
    if product.op is not ops.FMUL or minuend.op is ops.FMUL or not loop.defines(product):
        return
    varying, fixed = product.args
    if not loop.defines(varying):
        varying, fixed = fixed, varying
    if not loop.defines(fixed):
        block, factors = difference.block, [varying, before.negate(fixed)]
        block.code.append(Instruction(ops.FMUL, product.type, factors, difference.position, block))
        difference.op, difference.args = ops.FADD, [minuend, block.code[-1]]
