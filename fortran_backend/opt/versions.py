"""An inner loop gets a second version, without the range checks that one test before it can make.

loop: check_range %i, 1, 100        branch (all turns' %i are in 1..100), fast, loop
      load (@a + 4*%i)              fast: load (@a + 4*%i)
                                    loop: as it was, so that it fails where it would have
"""

from fortran_backend.ir import edges, ops
from fortran_backend.ir.program import Function
from fortran_backend.ir.values import ONE, ZERO, Instruction, Value
from fortran_backend.opt.cloning import Cloner
from fortran_backend.opt.induction import Induction, Progression
from fortran_backend.opt.loop_shape import AtEnd, has_loops, shaped_loops
from fortran_backend.opt.turns import count_turns

_LARGEST_COPIED = 150


def make_unchecked_versions(function: Function) -> None:
    if not has_loops(function) or not any(i.op is ops.CHECK_RANGE for i in function.instructions()):
        return
    loops, cloner = shaped_loops(function, own_exits=True), Cloner(function)
    for loop in loops.inner_first:
        if not loop.children and loop.size <= _LARGEST_COPIED:
            _split(Induction(loop, loops), cloner)
    cloner.finish()


def _split(induction: Induction, cloner: Cloner) -> None:
    loop, turns, checks = induction.loop, count_turns(induction), _foreseeable_checks(induction)
    # Beside a call, or in a loop that may end early, the checks are not worth the copy.
    has_call = any(i.op is ops.CALL for block in loop.blocks for i in block.code)
    if not turns or not checks or has_call or len(loop.exits()) > 1:
        return
    header, preheader = loop.header, loop.preheader
    before = AtEnd(preheader)
    later_turns = induction.computed(before, None, turns.after_first)
    all_pass: Value = ONE
    for check, (base, start, step) in checks.items():
        first, (_, low, high) = induction.computed(before, base, start), check.args
        tests = [before.compare("<=", low, first), before.compare("<=", first, high)]
        if stride := step.constant_term:
            # With the first in range, the room to the bound ahead is right as an unsigned number.
            # If it holds a stride for each later turn, no value passes that bound or wraps round.
            room = before.subtract(high, first) if stride > 0 else before.subtract(first, low)
            steps = room if abs(stride) == 1 else before.binary(ops.DIV_UNSIGNED, room, abs(stride))
            tests.append(before.logical_not(before.binary(ops.LT_UNSIGNED, steps, later_turns)))
        if ZERO in tests:
            return
        for test in tests:
            all_pass = test if all_pass is ONE else before.binary(ops.AND, all_pass, test)
    if all_pass is not ONE:
        blocks, values = cloner.copy(loop.blocks)
        carried = [values.get(each, each) for each in edges.incoming(induction.latch, header)]
        edges.add_predecessor(blocks[header], preheader, edges.incoming(preheader, header))
        edges.add_predecessor(blocks[header], blocks[induction.latch], carried)
        edges.replace_with_branch(preheader, all_pass, header, blocks[header])
    for block in loop.blocks:
        block.code = [instruction for instruction in block.code if instruction not in checks]


def _foreseeable_checks(induction: Induction) -> dict[Instruction, Progression]:
    """Those with fixed bounds, of a value that moves by a constant on each turn."""
    loop = induction.loop
    return {
        check: progression
        for block in loop.blocks
        for check in block.code
        if check.op is ops.CHECK_RANGE and not any(map(loop.defines, check.args[1:]))
        if (progression := induction.of(check.args[0])) and progression.step.constant is not None
    }
