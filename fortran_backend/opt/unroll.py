"""Unrolling innermost loops: wholly if they have a few turns, or else several turns at a time.

loop: ...; %q = %p + 8              main: ... ... ... ...; %q = %p + 32
      branch (ne %q, %end), loop          branch (ne %q, %end - rest), main
                                    loop: as it was, for the rest
"""

from collections.abc import Mapping, Set
from typing import NamedTuple

from fortran_backend.ir import edges, ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.loops import Loop
from fortran_backend.ir.memory import Memory
from fortran_backend.ir.processor import Processor
from fortran_backend.ir.program import ENTRY_NAME, Block, Function, Module
from fortran_backend.ir.values import ZERO, Instruction, Int, Value
from fortran_backend.opt.cloning import Cloner
from fortran_backend.opt.induction import Induction
from fortran_backend.opt.late_stores import Traffic
from fortran_backend.opt.loop_shape import AtEnd, has_loops, shaped_loops
from fortran_backend.opt.turns import count_turns
from fortran_backend.opt.unroll_plan import Plan, best_plan

_MOST_WHOLE_TURNS = 16
_LARGEST_WHOLE = 200
_MOST_BLOCKS = 4
_LONGEST_STEP = 2**24
_FEWEST_TURNS_IF_RUN_ONCE = 5000


class _Counter(NamedTuple):
    """The loop ends when a step brings the phi to the limit."""

    phi: Instruction
    step: int
    limit: Value


class _Chain(NamedTuple):
    """Copies of a loop's body, one after another, with both ends open."""

    first: Block
    last: Block
    headers: list[Block]
    values: list[Mapping[Value, Value]]
    """Each copy's."""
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


def unroll_partly(module: Module) -> None:
    memory = Memory(module)
    for function in module.defined_functions():
        # All are planned first, since the roots of addresses cannot be traced in unfinished copies.
        planned = [
            (induction, counter, plan)
            for induction in _candidates(function)
            if (counter := _counter(induction))
            and (plan := _plan(function, induction, counter, memory, module.processor))
        ]
        cloner = Cloner(function)
        for induction, counter, plan in planned:
            if plan.may_leave_rest or plan.late_stores:
                _unroll_with_rest(cloner, function, induction, counter, plan)
            else:
                _unroll_evenly(cloner, induction, plan.factor)
        cloner.finish()


def _counter(induction: Induction) -> _Counter | None:
    test = induction.continues_while()
    if not test or test.op is not ops.NE or induction.loop.defines(test.right):
        return None
    for phi, progression in induction.basic.items():
        step = progression.step.constant
        if induction.following(phi) is test.left and step and abs(step) <= _LONGEST_STEP:
            return _Counter(phi, step, test.right)
    return None


def _plan(
    function: Function,
    induction: Induction,
    counter: _Counter,
    memory: Memory,
    processor: Processor,
) -> Plan | None:
    loop, turns = induction.loop, count_turns(induction)
    code = [instruction for block in loop.blocks for instruction in block.code]
    if len(loop.blocks) > _MOST_BLOCKS or any(each.op is ops.CHECK_RANGE for each in code):
        return None
    count = turns.number if turns else None
    if count and count < _FEWEST_TURNS_IF_RUN_ONCE and _runs_once(function, loop):
        return None
    traffic = Traffic(induction, counter.step, function, memory)
    return best_plan(induction, count, traffic, processor)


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
    headers: list[Block] = []
    copies: list[Mapping[Value, Value]] = []
    for _ in range(count):
        blocks, values = cloner.copy(loop.blocks)
        header, latch = blocks[loop.header], blocks[induction.latch]
        edges.remove_predecessor(_exit(induction), latch)
        if chain:
            _continue_at(chain, header)
        headers.append(header)
        copies.append(values)
        passed_on = [values.get(each, each) for each in carried]
        chain = _Chain(headers[0], latch, headers, copies, passed_on)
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


def _rest(out: Calculator, span: Value, step: int, factor: int) -> Value:
    """What is left of a span by the strides of `factor` steps that fit it, for a power of two.

    A step is an odd number times a power of two. Modulo 2**32, any span is that odd number times
    just one number of units, and masking these leaves what whole strides cannot cover. The mask
    keeps only low bits, so an inverse that is right in those bits serves to find the units.
    """
    power = step & -step
    odd, stride = step // power, factor * power
    units = out.multiply(span, pow(odd, -1, stride))
    return out.multiply(out.binary(ops.AND, units, stride - 1), odd)


def _unroll_with_rest(
    cloner: Cloner, function: Function, induction: Induction, counter: _Counter, plan: Plan
) -> None:
    """The copies go from the start to `middle`, and the original from there to the limit.

    No test that they skip could have met the limit, which lies at or beyond `middle`, even where
    values wrap round. A span of zero means all the way round, and is left to the original.
    """
    loop, (phi, step, limit) = induction.loop, counter
    header, preheader, exit_ = loop.header, loop.preheader, _exit(induction)
    start, before = induction.initial(phi), AtEnd(preheader)
    span = before.subtract(limit, start) if step > 0 else before.subtract(start, limit)
    rest = _rest(before, span, abs(step), plan.factor) if plan.may_leave_rest else ZERO
    middle = before.subtract(limit, rest) if step > 0 else before.add(limit, rest)
    chain = _chain(cloner, induction, plan.factor)
    if plan.late_stores:
        # Where the copies are not safe, they are given no turns.
        is_safe = plan.late_stores.is_safe(before, span)
        enters = before.binary(ops.NE, before.select(is_safe, rest, span), span)
        plan.late_stores.carry_out(chain.headers, chain.values)
    else:
        enters = before.binary(ops.NE, span, rest)
    edges.add_predecessor(chain.first, preheader, edges.incoming(preheader, header))
    edges.replace_with_branch(preheader, enters, chain.first, header)
    after = function.new_block()
    after.code = [chain.last.terminator.copy_into(after)]
    following = chain.values[-1][induction.following(phi)]
    edges.replace_with_branch(
        chain.last, AtEnd(chain.last).binary(ops.NE, following, middle), chain.first, after
    )
    edges.add_predecessor(chain.first, chain.last, chain.carried)
    edges.add_predecessor(after, chain.last)
    edges.replace_with_branch(after, AtEnd(after).binary(ops.NE, rest, ZERO), header, exit_)
    edges.add_predecessor(header, after, chain.carried)
    edges.add_predecessor(exit_, after, edges.incoming(induction.latch, exit_))
