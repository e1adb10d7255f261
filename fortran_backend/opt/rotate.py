"""Loop rotation: a test at the top moves to the bottom, with a copy before the loop.

    top:  branch %c, body, done                 branch %c, body, done
    body: ...                             body: ...
          jump top                              branch %c2, body, done

Each turn saves a jump, and the body is sure to run once the loop is entered.
"""

from fortran_backend.ir import ops
from fortran_backend.ir.program import Function
from fortran_backend.opt.cloning import Cloner
from fortran_backend.opt.loop_shape import has_loops, shaped_loops

_LARGEST_HEADER = 14


def rotate_loops(function: Function) -> None:
    if not has_loops(function):
        return
    cloner = Cloner(function)
    for loop in shaped_loops(function).inner_first:
        header, latch = loop.header, loop.latches[0]
        tests_first = header.terminator.op is ops.BRANCH and not loop.members.issuperset(
            header.successors
        )
        if tests_first and len(latch.successors) == 1 and len(header.code) <= _LARGEST_HEADER:
            cloner.copy_for_edge(loop.preheader, header)
    cloner.finish()
