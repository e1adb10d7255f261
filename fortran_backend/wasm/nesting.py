"""A flow graph as nested blocks, loops and ifs.

    0 -> 1, 2               <0> if <1> br $after2 end          inside block $after2
    1 -> 2                  <2>

`flow/placement.py` says where each node is written. A jump forward leaves a block that ends just
before its target, and a jump back restarts a loop.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from fortran_backend.flow.cycles import Cycles, Graph
from fortran_backend.flow.dispatch import Dispatching
from fortran_backend.flow.dominance import Dominance
from fortran_backend.flow.placement import Placement
from fortran_backend.wasm.arithmetic import jump_unless, open_unless
from fortran_backend.wasm.code import END, Inst, get, number, put

CHOICE = "%choice"
"""The local that tells a dispatcher where to go."""
_DISPATCH = "dispatch"
_IF_TRUE = 0
_Task = Callable[[], None]


class Node(NamedTuple):
    code: list[Inst]
    """If the node must choose an edge, this leaves on the stack what it chooses by."""
    on_edges: Sequence[list[Inst]]
    """What is done on the way to each successor. Without a table, the first is for true."""
    table: Sequence[int] = ()
    """The edge for each value. Nothing is done on these edges."""


def nest(graph: Graph, nodes: list[Node]) -> list[Inst]:
    dispatching = Dispatching(graph)
    for added in range(len(graph), len(dispatching.graph)):
        if added in dispatching.choices:
            nodes.append(Node([number(dispatching.choices[added]), put(CHOICE)], [[]]))
        else:
            edges = range(len(dispatching.graph[added]))
            nodes.append(Node([get(CHOICE)], [[] for _ in edges], edges))
    return _Nester(dispatching.graph, nodes, first_added=len(graph)).run()


def is_dispatching(loop_label: str) -> bool:
    return loop_label.startswith(_DISPATCH)


class _Nester:
    """It keeps a stack of tasks, since the nest may be deeper than Python can recurse."""

    def __init__(self, graph: Graph, nodes: list[Node], first_added: int) -> None:
        self._first_added = first_added
        self._graph = graph
        self._nodes = nodes
        self._cycles = Cycles(graph)
        self._dominance = Dominance(graph, self._cycles)
        # A table has only labels, so its targets cannot be written at the jump.
        in_tables = {to for node, each in enumerate(nodes) if each.table for to in graph[node]}
        self._placement = Placement(self._cycles, self._dominance, lambda *_: False, in_tables)
        self._code: list[Inst] = []
        self._tasks: list[_Task] = []
        self._jumps: Counter[str] = Counter()
        self._needless: set[int] = set()
        """The places in the code of blocks that nothing leaves by name, and of their ends."""

    def run(self) -> list[Inst]:
        self._write(0)
        while self._tasks:
            self._tasks.pop()()
        return [inst for place, inst in enumerate(self._code) if place not in self._needless]

    def _write(self, node: int) -> None:
        """With all that it dominates. What is opened first is closed last."""
        self._open_blocks(self._placement.after_loop.get(node, ()))
        if node in self._cycles.members:
            self._code.append(("loop", self._loop_label(node)))
            self._tasks.append(partial(self._code.append, END))
        self._open_blocks(self._placement.after_node.get(node, ()))
        self._code += self._nodes[node].code
        if table := self._nodes[node].table:
            assert not any(self._nodes[node].on_edges), "a table's edges have been split"
            self._code.append(("br_table", [self._jump_to(node, edge) for edge in table]))
        elif len(self._graph[node]) == 2:
            self._branch(node)
        elif self._graph[node]:
            self._follow(node, 0)

    def _open_blocks(self, followers: Sequence[int]) -> None:
        for follower in reversed(followers):
            self._tasks.append(partial(self._close_block, len(self._code), follower))
            self._code.append(("block", f"to{follower}"))

    def _close_block(self, opened_at: int, follower: int) -> None:
        code, label = self._code, f"to{follower}"
        last = len(code) - 1
        while code[last] == END:
            last -= 1
        if code[last] == ("br", label):  # Control falls through those ends to the same place.
            self._needless.add(last)
            self._jumps[label] -= 1
        if not self._jumps[label]:
            self._needless.update((opened_at, len(code)))
        code.append(END)
        self._write(follower)

    def _branch(self, node: int) -> None:
        """One edge is taken conditionally: a bare jump, or else the one with less code."""
        first = min((0, 1), key=lambda edge: self._bulk(node, edge))
        self._tasks.append(partial(self._follow, node, 1 - first))
        is_bare, code = self._bulk(node, first) == 0, self._code
        if is_bare and first == _IF_TRUE:
            code.append(("br_if", self._jump_to(node, first)))
        elif is_bare:
            jump_unless(code, self._jump_to(node, first))
        else:
            if first == _IF_TRUE:
                code.append(("if", None))
            else:
                open_unless(code)
            self._tasks.append(partial(code.append, END))
            self._tasks.append(partial(self._follow, node, first))

    def _bulk(self, node: int, edge: int) -> int:
        """Roughly how much code an edge leads to here. It is 0 only for a bare jump."""
        if self._is_written_here(node, edge):
            return 1 + self._dominance.size[self._graph[node][edge]]
        return 1 if self._nodes[node].on_edges[edge] else 0

    def _follow(self, node: int, edge: int) -> None:
        self._code += self._nodes[node].on_edges[edge]
        if self._is_written_here(node, edge):
            self._tasks.append(partial(self._write, self._graph[node][edge]))
        else:
            self._code.append(("br", self._jump_to(node, edge)))

    def _is_written_here(self, node: int, edge: int) -> bool:
        target = self._graph[node][edge]
        return target in self._placement.at_jump and self._cycles.goes_forward(node, target)

    def _jump_to(self, node: int, edge: int) -> str:
        target = self._graph[node][edge]
        if not self._cycles.goes_forward(node, target):
            return self._loop_label(target)
        label = f"to{target}"
        self._jumps[label] += 1
        return label

    def _loop_label(self, header: int) -> str:
        return f"{_DISPATCH if header >= self._first_added else 'loop'}{header}"
