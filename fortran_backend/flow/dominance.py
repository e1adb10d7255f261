"""An order in which a graph's forward edges all go down the page, and its dominator tree."""

from heapq import heappop, heappush

from fortran_backend.flow.cycles import Cycles, Graph
from fortran_backend.ir.graph import meeting


class Dominance:
    """Edges that are cut are left out of it."""

    def __init__(self, graph: Graph, cycles: Cycles) -> None:
        self._forward = [
            [target for target in dict.fromkeys(successors) if cycles.goes_forward(node, target)]
            for node, successors in enumerate(graph)
        ]
        self.sources: list[list[int]] = [[] for _ in graph]
        """Of each node's forward edges."""
        for node, targets in enumerate(self._forward):
            for target in targets:
                self.sources[target].append(node)
        self.order = self._lowest_first()
        self.parent = self._parents()
        self._children: list[list[int]] = [[] for _ in graph]
        self.size = [1] * len(graph)
        """How many nodes each dominates, itself included."""
        for node in reversed(self.order[1:]):
            self._children[self.parent[node]].append(node)
            self.size[self.parent[node]] += self.size[node]

    def dominated_by(self, node: int) -> list[int]:
        found = [node]
        for each in found:
            found += self._children[each]
        return found

    def common(self, one: int, other: int) -> int:
        """The nearest node that dominates both. One that is above another has a greater size."""
        while one != other:
            if self.size[one] < self.size[other]:
                one = self.parent[one]
            else:
                other = self.parent[other]
        return one

    def _lowest_first(self) -> list[int]:
        """Of the nodes whose sources have all been taken, the lowest comes next."""
        waiting = [len(sources) for sources in self.sources]
        order, ready = [], [0]
        while ready:
            order.append(node := heappop(ready))
            for target in self._forward[node]:
                waiting[target] -= 1
                if not waiting[target]:
                    heappush(ready, target)
        return order

    def _parents(self) -> list[int]:
        """Without cycles, one pass is enough: a node's sources all have their parents."""
        place = {node: number for number, node in enumerate(self.order)}
        above = [0]
        for node in self.order[1:]:
            places = sorted([place[source] for source in self.sources[node]], reverse=True)
            above.append(meeting(places, above))
        return [self.order[above[place[node]]] for node in range(len(place))]
