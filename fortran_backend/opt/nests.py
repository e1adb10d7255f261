"""Nests of two counted loops, and their addresses as linear functions of both counters.

    outer: head         a straight path, with guards that may skip the inner loop
           inner: ...   one block, which makes the same number of turns each time
           tail         any branches, up to the outer loop's only exit

There is no call or check in it, so once it is begun it runs to its end.
"""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.loops import Loop, Loops
from fortran_backend.ir.program import Block
from fortran_backend.ir.values import Instruction, Value
from fortran_backend.opt.induction import Induction, Progression
from fortran_backend.opt.polynomials import Polynomial
from fortran_backend.opt.turns import count_turns

_LARGEST_NEST = 160
_HARMLESS = frozenset(op for op in ops.BY_NAME.values() if op.is_pure or op.is_load or op.is_store)
_ALLOWED = _HARMLESS | {ops.JUMP, ops.BRANCH}


class Part(IntEnum):
    """Of one outer turn, in order."""

    PROBE = 0
    """What the head can do without a store. It has all the guards."""
    SETUP = 1
    """The rest of the head."""
    INNER = 2
    TAIL = 3


class Linear(NamedTuple):
    """On turn j of the outer loop and i of the inner, from 0, it is start + j*outer + i*inner."""

    start: Polynomial
    outer: Polynomial
    inner: Polynomial


class Reference(NamedTuple):
    access: Instruction
    part: Part
    address: Linear | None


class Nest(NamedTuple):
    outer: Induction
    inner: Induction
    outer_later: Polynomial
    """The turns after the first, as an unsigned number."""
    inner_later: Polynomial
    head: list[Block]
    probe: list[Instruction]
    setup: list[Instruction]
    tail: list[Block]
    references: list[Reference]

    @property
    def body(self) -> Block:
        return self.inner.loop.header


def may_be_nest(loop: Loop) -> bool:
    """A quick first look."""
    if len(loop.children) != 1 or len(loop.children[0].blocks) != 1 or loop.size > _LARGEST_NEST:
        return False
    return all(each.op in _ALLOWED for block in loop.blocks for each in block.code)


def find_nest(loop: Loop, loops: Loops) -> Nest | None:
    """The loops must have preheaders and exit blocks of their own."""
    if not may_be_nest(loop) or [source for source, _ in loop.exits()] != loop.latches:
        return None
    (child,) = loop.children
    head, tail = _head(loop, child), _tail(loop, child)
    if not head or not tail:
        return None
    outer, inner = Induction(loop, loops), Induction(child, loops)
    outer_turns, inner_turns = count_turns(outer), count_turns(inner)
    if not outer_turns or not inner_turns:
        return None
    inner_later = _in_outer_terms(inner_turns.after_first, outer)
    if not inner_later or inner_later.moves:
        return None
    probe, setup = _divide_head(head)
    if any(each.op is ops.BRANCH for each in setup):
        return None
    # Only a progression's next value is known before the tail has run.
    awaited = {phi for phi in loop.header.phis if phi not in outer.basic}
    before_tail = [*probe, *setup, *child.header.phis, *child.header.code]
    if any(not awaited.isdisjoint(each.args) for each in before_tail):
        return None
    parts = {
        Part.PROBE: probe,
        Part.SETUP: setup,
        Part.INNER: child.header.code,
        Part.TAIL: [each for block in tail for each in block.code],
    }
    references = [
        Reference(each, part, linear(each.args[0], outer, inner if part is Part.INNER else None))
        for part, code in parts.items()
        for each in code
        if each.op.is_load or each.op.is_store
    ]
    later = outer_turns.after_first
    return Nest(outer, inner, later, inner_later.start, head, probe, setup, tail, references)


def _head(loop: Loop, child: Loop) -> list[Block] | None:
    path = [child.preheader]
    while path[0] is not loop.header:
        if len(path[0].predecessors) != 1 or path[0].phis:
            return None
        path.insert(0, path[0].predecessors[0])
    return path


def _tail(loop: Loop, child: Loop) -> list[Block] | None:
    """The blocks that may follow the inner loop, if they make no cycle. The latch is the last.

    A cycle with two ways in is no loop, and may begin at a block that a guard leads to. But every
    cycle has an edge that goes back in the order of the blocks.
    """
    reached = {target for _, target in child.exits()}
    tail: list[Block] = []
    passed: set[Block] = set()
    for block in loop.blocks[1:]:
        passed.add(block)
        if block in reached:
            tail.append(block)
            if not passed.isdisjoint(block.successors):
                return None
            reached.update(block.successors)
    return tail


def _divide_head(head: list[Block]) -> tuple[list[Instruction], list[Instruction]]:
    """The setup is the stores, the loads that follow one, and whatever uses those loads."""
    probe: list[Instruction] = []
    setup: list[Instruction] = []
    for block in head:
        for each in block.code:
            follows_store = each.op.is_load and bool(setup)
            if each.op.is_store or follows_store or any(arg in setup for arg in each.args):
                setup.append(each)
            elif each.op is not ops.JUMP:
                probe.append(each)
    return probe, setup


def linear(value: Value, outer: Induction, inner: Induction | None) -> Linear | None:
    """`inner` is given for a value that is used in the inner loop."""
    own = (inner or outer).of(value)
    if own is None:
        return None
    if inner is None:
        return Linear(own.whole_start(), own.step, Polynomial())
    start, step = _in_outer_terms(own.whole_start(), outer), _in_outer_terms(own.step, outer)
    if start is None or step is None or step.moves:
        return None
    return Linear(start.start, start.step, step.start)


def _in_outer_terms(polynomial: Polynomial, outer: Induction) -> Progression | None:
    """What the inner loop does not change, as a progression of the outer, with no base."""
    start = step = Polynomial()
    for monomial, coefficient in polynomial.terms.items():
        product = Progression(None, Polynomial() + coefficient)
        for value in monomial:
            factor = outer.of(value)
            following = factor and outer.product(product, factor)
            if not following:
                return None
            product = following
        start, step = start + product.start, step + product.step
    return Progression(None, start, step)
