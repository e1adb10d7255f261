"""Jump threading: a way into a block that decides its branch gets its own copy of the block.

    a:    jump test                             a:    jump yes
    test: %found = phi a: 1, b: %x              test: branch %x, yes, no
          branch %found, yes, no

Flags, and inlined LOGICAL functions, leave this shape.
"""

from fortran_backend.ir import edges, ops
from fortran_backend.ir.evaluate import evaluate
from fortran_backend.ir.graph import reverse_postorder
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.values import Instruction, Int, Value
from fortran_backend.opt.cloning import Cloner
from fortran_backend.opt.constants import possible_targets

_LARGEST_COPY = 8


def thread_jumps(function: Function) -> None:
    candidates = [
        block
        for block in function.blocks
        if block.phis and len(block.successors) > 1 and len(block.code) <= _LARGEST_COPY
    ]
    if not candidates:
        return
    number = {block: n for n, block in enumerate(reverse_postorder(function))}
    # Threading through a loop's header would give the loop a second way in.
    candidates = [b for b in candidates if all(number[p] < number[b] for p in b.predecessors)]
    cloner = Cloner(function)
    for block in candidates:
        for source in block.predecessors.copy():
            if isinstance(outcome := _outcome(block, source), Int):
                copy = cloner.copy_for_edge(source, block)
                edges.keep_only_successor(copy, possible_targets(copy, outcome)[0])
    cloner.finish()


def _outcome(block: Block, source: Block) -> Value | None:
    known: dict[Value, Value] = dict(zip(block.phis, edges.incoming(source, block), strict=True))
    chooser = block.terminator.args[0]
    if (
        isinstance(chooser, Instruction)
        and chooser.op in ops.COMPARISONS
        and chooser.block is block
    ):
        return evaluate(chooser.op, chooser.type, [known.get(arg, arg) for arg in chooser.args])
    return known.get(chooser)
