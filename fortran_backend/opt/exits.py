"""A counter that cannot pass its limit is tested for reaching it.

    branch (le 1, %n), loop             branch (le 1, %n), loop
    loop: branch (lt %i, %n), loop      loop: branch (ne %i, %n), loop

The loop can then be counted even after its guard has been found needless and removed.
"""

from fortran_backend.ir import ops
from fortran_backend.ir.program import Function
from fortran_backend.opt.induction import Induction
from fortran_backend.opt.loop_shape import AtEnd, has_loops, shaped_loops
from fortran_backend.opt.turns import count_turns


def exit_on_equality(function: Function) -> None:
    if not has_loops(function):
        return
    loops = shaped_loops(function)
    for loop in loops.inner_first:
        induction = Induction(loop, loops)
        test, latch = induction.continues_while(), induction.latch
        if test and test.op is ops.LT and count_turns(induction):
            op = ops.NE if latch.successors[0] is loop.header else ops.EQ
            latch.terminator.args[0] = AtEnd(latch).binary(op, test.left, test.right)
