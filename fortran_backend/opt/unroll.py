"""Unrolling innermost loops: wholly if they have a few turns, or else several turns at a time.

loop: ...; %q = %p + 8              main: ... ... ... ...; %q = %p + 32
      branch (ne %q, %end), loop          branch (ne %q, %end - rest), main
                                    loop: as it was, for the rest
"""

from collections.abc import Mapping, Set
from typing import NamedTuple

from fortran_backend.ir import edges, ops
from fortran_backend.ir.loops import Loop
from fortran_backend.ir.program import ENTRY_NAME, Block, Function
from fortran_backend.ir.values import ZERO, Instruction, Int, Value
from fortran_backend.opt.cloning import Cloner
from fortran_backend.opt.induction import Induction
from fortran_backend.opt.loop_shape import AtEnd, has_loops, shaped_loops
from fortran_backend.opt.turns import count_turns

_MOST_WHOLE_TURNS = 16
_LARGEST_WHOLE = 200
_LARGEST_UNROLLED = 112
_MOST_BLOCKS = 4
_USUAL_FACTOR = 4
_FEWEST_TURNS_IF_RUN_ONCE = 5000


class _Chain(NamedTuple):
    """Copies of a loop's body, one after another, with both ends open."""

    first: Block
    last: Block
    values: Mapping[Value, Value]
    """The last copy's."""
    carried: list[Value]
    """What the last copy has for the phis of the next."""


def unroll_wholly(function: Function) -> None:
    cloner = Cloner(function)
    for induction in _candidates(function):
        loop, turns = induction.loop, count_turns(induction)
        count = turns.number if turns else None
        if not count or count > _MOST_WHOLE_TURNS or count * _weight(loop) > _LARGEST_WHOLE:
            continue
        if count > 1 and _runs_once(function, loop) and count * _weight(loop) > 4 * count + 8:
            continue
        preheader, header = loop.preheader, loop.header
        if count > 1:
            chain = _chain(cloner, induction, count - 1)
            edges.redirect(preheader, header, chain.first, edges.incoming(preheader, header))
            _continue_at(chain, header)
        edges.keep_only_successor(induction.latch, _exit(induction))
    cloner.finish()


def unroll_partly(function: Function) -> None:
    cloner = Cloner(function)
    for induction in _candidates(function):
        loop, test, turns = induction.loop, induction.continues_while(), count_turns(induction)
        if (
            not test
            or test.op is not ops.NE
            or loop.defines(test.right)
            or len(loop.blocks) > _MOST_BLOCKS
            or any(i.op is ops.CHECK_RANGE for block in loop.blocks for i in block.code)
        ):
            continue
        phi = next(
            (each for each in induction.basic if induction.following(each) is test.left), None
        )
        step = induction.basic[phi].step.constant if phi else None
        count = turns.number if turns else None
        if (
            not phi
            or not step
            or (_runs_once(function, loop) and 0 < (count or 0) < _FEWEST_TURNS_IF_RUN_ONCE)
        ):
            continue
        most = _LARGEST_UNROLLED // _weight(loop)
        divisors = [
            factor for factor in range(2, min(most, 8) + 1) if count and count % factor == 0
        ]
        if divisors and (divisors[-1] >= min(most, _USUAL_FACTOR) - 1 or abs(step).bit_count() > 1):
            _unroll_evenly(cloner, induction, divisors[-1])
        elif abs(step).bit_count() == 1 and most >= _USUAL_FACTOR:
            _unroll_with_rest(cloner, function, induction, phi, step, test.right)
    cloner.finish()


def _candidates(function: Function) -> list[Induction]:
    if not has_loops(function):
        return []
    loops = shaped_loops(function, own_exits=True)
    return [
        Induction(loop, loops)
        for loop in loops.inner_first
        if not loop.children
        and loop.size <= _LARGEST_WHOLE
        and not any(i.op is ops.CALL for block in loop.blocks for i in block.code)
    ]


def _weight(loop: Loop) -> int:
    """The instructions that each copy adds: constant offsets fold away."""
    code = [instruction for block in loop.blocks for instruction in block.code]
    free = sum(i.op in (ops.OFFSET, ops.ADD) and isinstance(i.args[1], Int) for i in code)
    return max(len(code) - free - 2, 1)


def _runs_once(function: Function, loop: Loop) -> bool:
    return function.name == ENTRY_NAME and loop.depth == 1


def _exit(induction: Induction) -> Block:
    members: Set[Block] = induction.loop.members
    return next(block for block in induction.latch.successors if block not in members)


def _chain(cloner: Cloner, induction: Induction, count: int) -> _Chain:
    loop = induction.loop
    carried = edges.incoming(induction.latch, loop.header)
    chain = None
    for _ in range(count):
        blocks, values = cloner.copy(loop.blocks)
        header, latch = blocks[loop.header], blocks[induction.latch]
        edges.remove_predecessor(_exit(induction), latch)
        if chain:
            _continue_at(chain, header)
        first: Block = chain.first if chain else header
        chain = _Chain(first, latch, values, [values.get(each, each) for each in carried])
    assert chain
    return chain


def _continue_at(chain: _Chain, header: Block) -> None:
    edges.end_with_jump(chain.last, header, chain.last.code.pop().position, chain.carried)


def _unroll_evenly(cloner: Cloner, induction: Induction, factor: int) -> None:
    """The copies come first, and the original, with the only test, last."""
    header = induction.loop.header
    chain = _chain(cloner, induction, factor - 1)
    for source in header.predecessors.copy():
        edges.redirect(source, header, chain.first, edges.incoming(source, header))
    _continue_at(chain, header)


def _unroll_with_rest(
    cloner: Cloner,
    function: Function,
    induction: Induction,
    phi: Instruction,
    step: int,
    limit: Value,
) -> None:
    """The copies go from the start to `middle`, and the original from there to the limit.

    Their stride is a power of two, so masking the span leaves just what whole strides cannot cover,
    even where values wrap round. No test that they skip could have met the limit, which lies at or
    beyond `middle`. A span of zero means all the way round, and is left to the original.
    """
    loop = induction.loop
    header, preheader, exit_ = loop.header, loop.preheader, _exit(induction)
    start, before = induction.initial(phi), AtEnd(preheader)
    span = before.subtract(limit, start) if step > 0 else before.subtract(start, limit)
    rest = before.binary(ops.AND, span, _USUAL_FACTOR * abs(step) - 1)
    middle = before.subtract(limit, rest) if step > 0 else before.add(limit, rest)
    chain = _chain(cloner, induction, _USUAL_FACTOR)
    edges.add_predecessor(chain.first, preheader, edges.incoming(preheader, header))
    edges.replace_with_branch(preheader, before.binary(ops.NE, span, rest), chain.first, header)
    after = function.new_block()
    after.code = [chain.last.terminator.copy_into(after)]
    following = chain.values[induction.following(phi)]
    edges.replace_with_branch(
        chain.last, AtEnd(chain.last).binary(ops.NE, following, middle), chain.first, after
    )
    edges.add_predecessor(chain.first, chain.last, chain.carried)
    edges.add_predecessor(after, chain.last)
    edges.replace_with_branch(after, AtEnd(after).binary(ops.NE, rest, ZERO), header, exit_)
    edges.add_predecessor(header, after, chain.carried)
    edges.add_predecessor(exit_, after, edges.incoming(induction.latch, exit_))
