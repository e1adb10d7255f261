"""The order of a function's blocks, and dominance between them."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property
from typing import TypeVar

from fortran_backend.ir.kept import kept_with_graph
from fortran_backend.ir.program import Block, Function

Node = TypeVar("Node", bound=Hashable)


def reverse_postorder(function: Function) -> list[Block]:
    """The reachable blocks; of two successors, the first comes first where it can."""
    order = []
    seen = {function.entry}
    stack = [(function.entry, reversed(function.entry.successors))]
    while stack:
        for successor in stack[-1][1]:
            if successor not in seen:
                seen.add(successor)
                stack.append((successor, reversed(successor.successors)))
                break
        else:
            order.append(stack.pop()[0])
    order.reverse()
    return order


class Dominators:
    """The dominator tree, by Cooper, Harvey and Kennedy's iteration."""

    def __init__(self, function: Function) -> None:
        self.order = reverse_postorder(function)
        self.number = {block: number for number, block in enumerate(self.order)}
        self._parents = self._parent_numbers()

    def _parent_numbers(self) -> list[int]:
        number = self.number
        parents = [0] * len(number)
        joins: list[tuple[int, list[int]]] = []
        for node, block in enumerate(self.order):
            if len(block.predecessors) == 1:
                parents[node] = number[block.predecessors[0]]
            elif block.predecessors:
                # Latest first, so that the walks up from a long chain of arms add up to one.
                sources = sorted([number[p] for p in block.predecessors if p in number])
                sources.reverse()
                joins.append((node, sources))
                # The first guess leaves out the edges from blocks that have no parent yet.
                parents[node] = meeting([each for each in sources if each < node], parents)
        # It is right unless one of those edges disagrees, as in a cycle with two ways in.
        changed = any(
            meeting(sources, parents) != parents[node]
            for node, sources in joins
            if sources[0] >= node
        )
        while changed:
            changed = False
            for node, sources in joins:
                if (common := meeting(sources, parents)) != parents[node]:
                    parents[node], changed = common, True
        return parents

    @cached_property
    def parent(self) -> dict[Block, Block]:
        """Of every block but the entry."""
        return {block: self.order[self._parents[n]] for n, block in enumerate(self.order) if n}

    @cached_property
    def _subtree(self) -> dict[Block, tuple[int, int]]:
        """Each subtree is an interval of a preorder numbering."""
        parents = self._parents
        sizes = [1] * len(parents)
        for number in range(len(parents) - 1, 0, -1):
            sizes[parents[number]] += sizes[number]
        starts, free = [0] * len(parents), [1] * len(parents)
        for number in range(1, len(parents)):
            starts[number] = free[parents[number]]
            free[parents[number]] += sizes[number]
            free[number] = starts[number] + 1
        return {block: (starts[n], starts[n] + sizes[n]) for n, block in enumerate(self.order)}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Dominators):
            return NotImplemented
        return self.order == other.order and self.parent == other.parent

    def dominates(self, above: Block, below: Block) -> bool:
        start, end = self._subtree[above]
        return start <= self._subtree[below][0] < end

    def preorder(self) -> list[Block]:
        """Every block after its dominators and its predecessors by forward edges."""
        return sorted(self.order, key=self._subtree.__getitem__)

    def common(self, one: Block, other: Block) -> Block:
        while not self.dominates(one, other):
            one = self.parent[one]
        return one

    @cached_property
    def frontiers(self) -> dict[Block, list[Block]]:
        frontiers: dict[Block, list[Block]] = {block: [] for block in self.order}
        for join in self.order:
            if len(join.predecessors) < 2:
                continue
            for block in join.predecessors:
                while block is not self.parent[join] and frontiers[block][-1:] != [join]:
                    frontiers[block].append(join)
                    block = self.parent[block]
        return frontiers


@kept_with_graph
def dominators_of(function: Function) -> Dominators:
    return Dominators(function)


def meeting(nodes: list[int], parents: list[int]) -> int:
    """The nearest common ancestor, in a tree where a parent's number is below its child's."""
    common = nodes[0]
    for other in nodes:
        while other != common:
            if other > common:
                other = parents[other]
            else:
                common = parents[common]
    return common


def components(
    nodes: Iterable[Node], successors: Callable[[Node], Iterable[Node]]
) -> Iterator[list[Node]]:
    """Tarjan's strongly connected components, each after all that it reaches."""
    lowest: dict[Node, float] = {}
    open_nodes: list[Node] = []
    for root in nodes:
        if root in lowest:
            continue
        lowest[root] = 0
        open_nodes.append(root)
        stack = [(root, 0, iter(successors(root)))]
        while stack:
            node, depth, remaining = stack[-1]
            for other in remaining:
                if other not in lowest:
                    lowest[other] = len(open_nodes)
                    stack.append((other, len(open_nodes), iter(successors(other))))
                    open_nodes.append(other)
                    break
                lowest[node] = min(lowest[node], lowest[other])
            else:
                stack.pop()
                if lowest[node] < depth:
                    lowest[stack[-1][0]] = min(lowest[stack[-1][0]], lowest[node])
                    continue
                component = open_nodes[depth:]
                del open_nodes[depth:]
                lowest.update(dict.fromkeys(component, float("inf")))
                yield component
