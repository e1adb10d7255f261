"""The loops of a graph, and the edges that keep it from being reducible."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from fortran_backend.ir.graph import components

Graph = Sequence[Sequence[int]]
Edge = tuple[int, int]


class Cycles:
    """Each strongly connected part is a loop, and so is each that is left without its header."""

    def __init__(self, graph: Graph) -> None:
        self.members: dict[int, set[int]] = {}
        """Of each loop, by its header; those of inner loops included."""
        self.side_entries: set[Edge] = set()
        """The edges that enter a loop elsewhere than at its header. No nest can express them."""
        self._graph = graph
        self._sources: list[list[int]] = [[] for _ in graph]
        for node, successors in enumerate(graph):
            for successor in successors:
                self._sources[successor].append(node)
        parts = [set(range(len(graph)))]
        while parts:
            for cycle in self._cycles_among(parts.pop()):
                header = self._keep_one_entry(cycle)
                self.members[header] = cycle
                parts.append(cycle - {header})

    def goes_forward(self, source: int, target: int) -> bool:
        """Such edges make no cycle, and reach every node."""
        is_back = source in self.members.get(target, ())
        return not is_back and (source, target) not in self.side_entries

    def _cycles_among(self, nodes: set[int]) -> list[set[int]]:
        def successors(node: int) -> list[int]:
            return [each for each in self._graph[node] if each in nodes]

        parts = components(sorted(nodes), successors)
        return [set(part) for part in parts if len(part) > 1 or part[0] in self._graph[part[0]]]

    def _keep_one_entry(self, cycle: set[int]) -> int:
        """The header is the node that most edges enter by, so that the fewest are side entries."""
        entering = [
            (source, node)
            for node in cycle
            for source in self._sources[node]
            if source not in cycle and (source, node) not in self.side_entries
        ]
        counts = Counter(node for _, node in entering)
        header = min(counts, key=lambda node: (-counts[node], node))
        self.side_entries.update(edge for edge in entering if edge[1] != header)
        return header
