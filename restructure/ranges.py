"""Jumps into the ranges of counted loops."""

from restructure.steps import Kind, Step, reached


class Ranges:
    """Which counted loops a step is written in. A loop is known by its TURN."""

    def __init__(self, steps: list[Step]) -> None:
        self._outer = {step.next[0]: step.loop for step in steps if step.kind is Kind.COUNT}

    def holds(self, turn: Step, step: Step) -> bool:
        loop = step.loop
        while loop is not None and loop is not turn:
            loop = self._outer.get(loop)
        return loop is turn

    def entered(self, source: Step, target: Step) -> list[Step]:
        """The loops that an edge enters, other than by their DO statements."""
        loops = []
        loop = target.loop if source.kind is not Kind.COUNT else None
        while loop in self._outer and not self.holds(loop, source):
            assert loop
            loops.append(loop)
            loop = self._outer[loop]
        return loops


def leap_into_loops(start: Step) -> None:
    """Such a jump stays a GO TO, unless it ends an extended range. That moves into its loop."""
    steps = reached([start])
    ranges = Ranges(steps)
    outside: dict[Step, set[Step]] = {}
    leaps = []
    for step in steps:
        for target in dict.fromkeys(step.next):
            for turn in ranges.entered(step, target):
                if turn not in outside:
                    outside[turn] = _reached_without(turn, steps, ranges)
                if step in outside[turn]:
                    leaps.append((step, target))
                    break
    for step, target in leaps:
        leap = Step(Kind.LEAP, step.statement, step.rank, step.loop, named=[target])
        step.next = [leap if other is target else other for other in step.next]


def _reached_without(turn: Step, steps: list[Step], ranges: Ranges) -> set[Step]:
    """Where control can be without having begun a loop. What is left is its extended range."""
    named = [other for step in steps for other in step.named if not ranges.holds(turn, other)]
    inside = {step for step in steps if ranges.holds(turn, step)}
    starts = [steps[0], turn.next[1], *named]
    return set(reached(dict.fromkeys(starts), inside))
