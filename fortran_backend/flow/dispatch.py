"""Making a graph reducible without copying any node.

A cycle with several ways in gets a *dispatcher* as its only one. Each edge that came to an old way
in now passes a *chooser*, which notes where the edge was going, and the dispatcher sends it there:

    0 -> 1, 2               0 -> choose 1, choose 2
    1 -> 2                  1 -> choose 2               choose n -> dispatcher
    2 -> 1                  2 -> choose 1               dispatcher -> 1, 2

Nothing comes between a chooser and its dispatcher, so one variable serves for all the notes.
"""

from fortran_backend.flow.cycles import Graph
from fortran_backend.ir.graph import components

_SHARED = -1


class Dispatching:
    """The nodes that it adds come after the others. Each node's edges keep their order."""

    def __init__(self, graph: Graph) -> None:
        self.graph = [list(successors) for successors in graph]
        self.choices: dict[int, int] = {}
        """For each chooser, the edge that its dispatcher is to take. Other new nodes dispatch."""
        self._sources: list[set[int]] = [set() for _ in graph]
        for node, successors in enumerate(graph):
            for successor in successors:
                self._sources[successor].add(node)
        parts = [set(range(len(graph)))]
        while parts:
            for cycle in self._cycles_among(parts.pop()):
                entries = [node for node in sorted(cycle) if not self._sources[node] <= cycle]
                if len(entries) == 1:
                    parts.append(cycle - {entries[0]})
                else:
                    self._add_dispatcher(cycle, entries)
                    parts.append(cycle)

    def _cycles_among(self, nodes: set[int]) -> list[set[int]]:
        graph = self.graph
        parts = components(sorted(nodes), lambda node: [n for n in graph[node] if n in nodes])
        return [set(part) for part in parts if len(part) > 1]

    def _add_dispatcher(self, cycle: set[int], entries: list[int]) -> None:
        """A loop that an entry heads by itself is left alone, so that it stays fast."""
        owners = self._owners(cycle, entries)
        crossings = [
            (source, choice)
            for choice, entry in enumerate(entries)
            for source in sorted(self._sources[entry])
            if owners.get(source) != entry
        ]
        dispatcher = self._add_node(entries)
        for source, choice in crossings:
            entry, chooser = entries[choice], self._add_node([dispatcher])
            self.choices[chooser] = choice
            self.graph[source] = [chooser if n == entry else n for n in self.graph[source]]
            self._sources[entry].remove(source)
            self._sources[chooser].add(source)

    def _owners(self, cycle: set[int], entries: list[int]) -> dict[int, int]:
        """For each node, the entry that control must have passed last, if that is always one."""
        inner = cycle - set(entries)
        owners = {entry: entry for entry in entries}
        pending = entries.copy()
        while pending:
            node = pending.pop()
            for successor in self.graph[node]:
                if successor in inner and owners.get(successor) not in (owners[node], _SHARED):
                    owners[successor] = _SHARED if successor in owners else owners[node]
                    pending.append(successor)
        return owners

    def _add_node(self, successors: list[int]) -> int:
        node = len(self.graph)
        self.graph.append(successors.copy())
        self._sources.append(set())
        for successor in successors:
            self._sources[successor].add(node)
        return node
