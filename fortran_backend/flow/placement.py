"""Where each node's code is written, so that every jump goes to the end of something around it,
or to the start of a loop around it.

The method is that of Ramsey's "Beyond Relooper" (2022): a node with one way in is written at that
jump, and one where paths meet follows its dominator. As in Baker's "An algorithm for structuring
flowgraphs" (1977), a node that cannot come round again is normally written after its loop.
"""

from collections import defaultdict
from collections.abc import Callable, Container

from fortran_backend.flow.cycles import Cycles
from fortran_backend.flow.dominance import Dominance

Hospitality = Callable[[int, int], bool]
"""Whether the loop with this header takes in this node, which is not one of its members."""


class Placement:
    def __init__(
        self, cycles: Cycles, dominance: Dominance, takes_in: Hospitality, apart: Container[int]
    ) -> None:
        """The nodes of `apart` are not written at a jump, even if they have only one."""
        self.at_jump: set[int] = set()
        self.after_node: dict[int, list[int]] = defaultdict(list)
        """What follows a node's code, in order; for a header, inside its loop."""
        self.after_loop: dict[int, list[int]] = defaultdict(list)
        self._cycles = cycles
        self._dominance = dominance
        self._takes_in = takes_in
        self._around: dict[int, int | None] = {0: None}
        """The header of the innermost loop that each node is written in, not counting its own."""
        for node in dominance.order[1:]:
            parent = dominance.parent[node]
            left = self._outermost_left(parent, node)
            self._around[node] = self._innermost(parent) if left is None else self._around[left]
            if left is not None:
                self.after_loop[left].append(node)
            elif len(dominance.sources[node]) > 1 or node in apart:
                self.after_node[parent].append(node)
            else:
                self.at_jump.add(node)

    def _innermost(self, node: int) -> int | None:
        return node if node in self._cycles.members else self._around[node]

    def _outermost_left(self, parent: int, node: int) -> int | None:
        """What is written in a loop is in those around it too, so any of them may refuse it."""
        loop, left = self._innermost(parent), None
        while loop is not None and node not in self._cycles.members[loop]:
            if not self._may_stay_in(loop, node):
                left = loop
            loop = self._around[loop]
        return left

    def _may_stay_in(self, loop: int, node: int) -> bool:
        # A source that is written after the loop would have to jump back into it.
        sources = self._dominance.sources[node]
        return self._takes_in(loop, node) and all(self._is_in(loop, each) for each in sources)

    def _is_in(self, loop: int, node: int) -> bool:
        around = self._innermost(node)
        while around is not None and around != loop:
            around = self._around[around]
        return around == loop
