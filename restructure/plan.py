"""Where each step is written. The graph work is `fortran_backend.flow`; here are the choices."""

from fortran_backend.f77 import statements as tree
from fortran_backend.flow.cycles import Cycles
from fortran_backend.flow.dominance import Dominance
from fortran_backend.flow.placement import Placement
from restructure.names import redefined_by
from restructure.ranges import Ranges
from restructure.steps import Kind, Step, reached
from restructure.units import Unfit

_LONGEST_WAY_OUT = 12
"""The most steps that move into a loop from the text after it, to the jump that leaves it."""


def redefines(step: Step) -> set[str]:
    if step.tail:
        return step.tail.redefines
    return redefined_by(step.statement) if step.kind in (Kind.ACT, Kind.COUNT) else set()


class Plan:
    def __init__(self, start: Step, end: Step) -> None:
        between = [step for step in reached([start])[1:] if step is not end]
        self.steps = [start, *sorted(between, key=lambda step: step.rank), end]
        self._number = {step: number for number, step in enumerate(self.steps)}
        self._ranges = Ranges(self.steps)
        self.labelled = {other for step in self.steps[1:] for other in step.named}
        """The steps that a jump reaches by a label."""
        self._graph = self._edges(end)
        self._cycles = Cycles(self._graph)
        self._dominance = Dominance(self._graph, self._cycles)
        if self._raise_labels():
            self._dominance = Dominance(self._graph, self._cycles)
        self._kept_out: dict[int, int | None] = {}
        self._spans: dict[int, range] = {}
        self.labelled.update(self.steps[target] for _, target in self._cycles.cut)
        joins = [step.join for step in self.steps if step.join and self._is_later(step, step.join)]
        apart = {self._number[step] for step in (*self.labelled, *start.named, *joins, end)}
        self._placement = Placement(self._cycles, self._dominance, self._takes_in, apart)

    def is_header(self, step: Step) -> bool:
        return self._number[step] in self._cycles.members

    def is_cut(self, source: Step, target: Step) -> bool:
        return (self._number[source], self._number[target]) in self._cycles.cut

    def is_written_at(self, source: Step, target: Step) -> bool:
        number = self._number[target]
        is_first_way = self._dominance.parent[number] == self._number[source]
        return is_first_way and number in self._placement.at_jump

    def after_step(self, step: Step) -> list[Step]:
        return [self.steps[n] for n in self._placement.after_node.get(self._number[step], ())]

    def after_loop(self, header: Step) -> list[Step]:
        return [self.steps[n] for n in self._placement.after_loop.get(self._number[header], ())]

    def dominated_by(self, step: Step, limit: int) -> list[Step] | None:
        """None if there are more than `limit`."""
        number = self._number[step]
        if self._dominance.size[number] > limit:
            return None
        return [self.steps[each] for each in self._dominance.dominated_by(number)]

    def _edges(self, end: Step) -> list[list[int]]:
        """Besides the flow, there are edges that only say what is to be written after what."""
        edges = {step: list(step.next) for step in self.steps}
        for step in self.steps:
            for other in (*step.named, step.join):
                if other and self._is_later(step, other) and not self._ranges.entered(step, other):
                    edges[step].append(other)
            if step.kind is Kind.TURN:
                edges[step].append(step)  # It is a loop even if it never comes round.
        edges[self.steps[0]].append(end)
        self._reach_labelled(edges)
        return [[self._number[other] for other in edges[step]] for step in self.steps]

    def _is_later(self, step: Step, other: Step) -> bool:
        return other in self._number and other.rank > step.rank

    def _reach_labelled(self, edges: dict[Step, list[Step]]) -> None:
        """What only a label leads to goes at the end of its counted loop, or of the procedure."""
        ways_on = edges.__getitem__
        placed = set(reached(self.steps[:1], ways_on=ways_on))
        for step in self.steps:
            if step in self.labelled and step not in placed:
                edges[step.loop if step.loop in edges else self.steps[0]].append(step)
                reached([step], placed, ways_on)
        from_start = set(reached(self.steps[:1], ways_on=ways_on))
        for step in self.steps:
            if step in self.labelled and step not in from_start:
                text = "a jump comes here, into a loop that cannot have begun"
                raise Unfit(step.statement.at.position, text)

    def _raise_labels(self) -> bool:
        """Have each label written outside the branches that do not hold its jumps, since Fortran
        has no jump into a block. A label stays in its loops. Returns whether any is raised."""
        jumps = list(self._cycles.cut)
        for number, step in enumerate(self.steps[1:], 1):
            jumps += [(number, self._number[other]) for other in step.named]
        above: dict[int, int] = {}
        for source, target in jumps:
            parent = above.get(target, self._dominance.parent[target])
            common = self._dominance.common(parent, source)
            if common != parent and not self._enters_loop(common, target):
                above[target] = common
        for target, common in above.items():
            self._graph[common].append(target)
        return bool(above)

    def _enters_loop(self, source: int, target: int) -> bool:
        return bool(self._ranges.entered(self.steps[source], self.steps[target])) or any(
            target in members and target != header and source not in members
            for header, members in self._cycles.members.items()
        )

    def _takes_in(self, header: int, node: int) -> bool:
        """Whether a step that leaves a loop is written inside it, before a *LEAVE."""
        loop, step = self.steps[header], self.steps[node]
        if step.kind is Kind.TURN:
            return True  # It goes with its DO statement.
        if loop.kind is Kind.TURN:
            if step is loop.next[1]:
                return False
            if self._ranges.holds(loop, step) and not step.tail:
                return True
        elif self._stands_inside(header, node):
            return True
        elif node == self._main_way_out(header):
            return False
        return self._may_move_into(header, node)

    def _may_move_into(self, header: int, node: int) -> bool:
        leaves_loop_itself = self._dominance.parent[node] in self._cycles.members[header]
        if leaves_loop_itself and len(self._dominance.sources[node]) > 1:
            return False
        moved = self.dominated_by(self.steps[node], _LONGEST_WAY_OUT)
        if moved is None or any(step in self.labelled for step in moved):
            return False
        loop = self.steps[header].statement
        if self.steps[header].kind is not Kind.TURN:
            return True
        # No statement in the range of a DO may change its variable.
        assert isinstance(loop, tree.Do) and loop.control
        return all(loop.control.variable.at.text not in redefines(step) for step in moved)

    def _stands_inside(self, header: int, node: int) -> bool:
        """Whether it, and all that only it leads to, lie between the loop's own statements."""
        if header not in self._spans:
            members = self._cycles.members[header]
            self._spans[header] = range(min(members), max(members) + 1)
        span = self._spans[header]
        if node not in span or self._dominance.size[node] > len(span):
            return False
        return all(each in span for each in self._dominance.dominated_by(node))

    def _main_way_out(self, header: int) -> int | None:
        """The one that follows a named loop. If two go on to something else, neither does."""
        if header not in self._kept_out:
            members = self._cycles.members[header]
            outside = {other for node in members for other in self._graph[node]} - members
            ways = [node for node in sorted(outside) if not self._stands_inside(header, node)]
            going_on = [node for node in ways if not self._is_short_end(node)]
            main = max(ways, key=self._dominance.size.__getitem__, default=None)
            if going_on:
                main = going_on[0] if len(going_on) == 1 else None
            self._kept_out[header] = main
        return self._kept_out[header]

    def _is_short_end(self, node: int) -> bool:
        steps = self.dominated_by(self.steps[node], _LONGEST_WAY_OUT)
        if steps is None or len(self._dominance.sources[node]) > 1:
            return False
        return all(other in steps for step in steps for other in step.next)
