"""The loops of a graph, and the edges that keep it from being reducible."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from fortran_backend.ir.graph import components

Graph = Sequence[Sequence[int]]
Edge = tuple[int, int]
_TRIED = 4
"""How many of a cycle's entries are considered for a cut."""


def cycles_among(
    nodes: set[int], successors: Callable[[int, set[int]], list[int]]
) -> list[set[int]]:
    """The strongly connected parts that have an edge. `successors` keeps to the set given."""
    parts = map(set, components(sorted(nodes), lambda node: successors(node, nodes)))
    return [part for part in parts if successors(min(part), part)]


class Cycles:
    """A strongly connected part with one way in is a loop, and may hold more without its header."""

    def __init__(self, graph: Graph) -> None:
        self.members: dict[int, set[int]] = {}
        """Of each loop, by its header; those of inner loops included."""
        self.cut: set[Edge] = set()
        """Edges that close a cycle with several ways in. No nest can express them."""
        self._graph = graph
        self._sources: list[list[int]] = [[] for _ in graph]
        for node, successors in enumerate(graph):
            for successor in dict.fromkeys(successors):
                self._sources[successor].append(node)
        parts = [set(range(len(graph)))]
        while parts:
            for cycle in cycles_among(parts.pop(), self._successors):
                entries = self._entries(cycle)
                if len(entries) == 1:
                    self.members[entries[0]] = cycle
                    parts.append(cycle - {entries[0]})
                else:
                    self.cut.update(self._cheapest_cut(cycle, entries))
                    parts.append(cycle)

    def goes_forward(self, source: int, target: int) -> bool:
        """Such edges make no cycle, and reach every node."""
        is_back = source in self.members.get(target, ())
        return not is_back and (source, target) not in self.cut

    def _successors(self, node: int, among: set[int]) -> list[int]:
        return [n for n in self._graph[node] if n in among and (node, n) not in self.cut]

    def _entries(self, cycle: set[int]) -> list[int]:
        return [
            node
            for node in sorted(cycle)
            if any(s not in cycle and (s, node) not in self.cut for s in self._sources[node])
        ]

    def _cheapest_cut(self, cycle: set[int], entries: list[int]) -> list[Edge]:
        """The edges by which one entry is reached from the others. It stays reachable from outside.

        An edge that goes down the page counts double, since cutting it changes the order.
        """
        cuts = (self._edges_from_others(each, cycle, entries) for each in entries[:_TRIED])
        return min(cuts, key=lambda edges: sum(1 + (source < target) for source, target in edges))

    def _edges_from_others(self, entry: int, cycle: set[int], entries: list[int]) -> list[Edge]:
        found = [other for other in entries if other != entry]
        unseen = cycle - set(entries)
        for node in found:
            new = list(dict.fromkeys(self._successors(node, unseen)))
            unseen.difference_update(new)
            found += new
        return [(node, entry) for node in found if self._successors(node, {entry})]
