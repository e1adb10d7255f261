"""What a branch shows about the integers that it compares."""

from collections.abc import Iterator
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.graph import Dominators
from fortran_backend.ir.program import Block
from fortran_backend.ir.values import ZERO, Value

_FURTHEST_GUARD = 6


class Relation(NamedTuple):
    """`left op right`, for one of eq, ne, lt and le."""

    op: ops.Op
    left: Value
    right: Value

    def negated(self) -> "Relation":
        return Relation(ops.OPPOSITES[self.op], left=self.right, right=self.left)


def relation_on_edge(source: Block, target: Block) -> Relation | None:
    if source.terminator.op is not ops.BRANCH:
        return None
    condition = source.terminator.args[0]
    if condition.op in ops.OPPOSITES:
        if_taken = Relation(condition.op, *condition.args)
    else:
        if_taken = Relation(ops.NE, condition, ZERO)
    return if_taken if target is source.successors[0] else if_taken.negated()


def relation_on_entry(block: Block) -> Relation | None:
    """It holds in every block that this one dominates, since a value never changes."""
    if len(block.predecessors) != 1:
        return None
    return relation_on_edge(block.predecessors[0], block)


def guards(block: Block, dominators: Dominators) -> Iterator[Relation]:
    """Some relations that hold in a block: those of its nearest dominators."""
    for _ in range(_FURTHEST_GUARD):
        if relation := relation_on_entry(block):
            yield relation
        if block not in dominators.parent:
            return
        block = dominators.parent[block]
