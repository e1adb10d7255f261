"""Making a graph reducible without copying any node.

A cycle with several ways in gets a *dispatcher* as its only one. Each edge that came to an old way
in now passes a *chooser*, which notes where the edge was going, and the dispatcher sends it there:

    0 -> 1, 2               0 -> choose 1, choose 2
    1 -> 2                  1 -> choose 2               choose n -> dispatcher
    2 -> 1                  2 -> choose 1               dispatcher -> 1, 2

Nothing comes between a chooser and its dispatcher, so one variable serves for all the notes.

Afterwards an old way in is reached only from the dispatcher, or from nodes that it dominates. So a
cycle that is left within has one way in, or else has none of the old ones and is smaller. Those get
dispatchers in their turn. A chain of nodes with edges both ways could take a round for each link,
so the third dispatcher of a nest serves every node that has an edge from a higher one. That leaves
nothing for a fourth.
"""

from fortran_backend.flow.cycles import Graph, cycles_among

_SHARED = -1
"""The owner of a node that several ways in lead to."""
_MOST_AROUND = 2
"""How many dispatchers may be around one that is as selective as it can be."""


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
        parts = [(set(range(len(graph))), 0)]
        while parts:
            nodes, dispatchers_around = parts.pop()
            for cycle in cycles_among(nodes, self._successors):
                entries = {node for node in cycle if not self._sources[node] <= cycle}
                if len(entries) == 1:
                    parts.append((cycle - entries, dispatchers_around))
                    continue
                if dispatchers_around >= _MOST_AROUND:
                    entries |= self._reached_backwards(cycle)
                self._add_dispatcher(cycle, sorted(entries))
                parts.append((cycle, dispatchers_around + 1))

    def _successors(self, node: int, among: set[int]) -> list[int]:
        return [each for each in self.graph[node] if each in among]

    def _reached_backwards(self, cycle: set[int]) -> set[int]:
        """Those with an edge from a higher number. A cycle of several nodes must pass one."""
        return {to for node in cycle for to in self._successors(node, cycle) if to < node}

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
