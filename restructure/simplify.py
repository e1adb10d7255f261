"""Taking the labels and jumps out of a flow graph, so that only what the program does is left."""

from collections import Counter
from dataclasses import replace

from fortran_backend.f77 import statements as tree
from restructure.ranges import Ranges
from restructure.steps import Kind, Notes, Step, reached


def fuse_logical_ifs(steps: list[Step]) -> None:
    """One that does not jump is a single action, and stays as it was written."""
    for step in steps:
        if step.kind is Kind.TEST and isinstance(step.statement, tree.LogicalIf):
            action, after = step.next
            if action.kind is Kind.ACT and action.statement is step.statement.action:
                step.kind, step.condition, step.next = Kind.ACT, None, [after]
                step.named, step.trailers = action.named, step.trailers + action.trailers
                action.trailers = []


def drop_passes(steps: list[Step]) -> None:
    """The statement after a CONTINUE takes its label and its comments."""
    heirs: dict[Step, Step] = {}
    for step in sorted(steps, key=lambda step: -step.rank):
        if step.kind is Kind.PASS:
            heir = heirs[step] = heirs.get(step.next[0], step.next[0])
            heir.notes, step.notes = step.notes + heir.notes, Notes()
            heir.kept_labels = step.kept_labels + heir.kept_labels
            heir.label = step.label or heir.label
    _redirect(steps, heirs)


def exit_at_once(steps: list[Step], end_returns: bool) -> list[Step]:
    """A jump to a RETURN or a STOP becomes that statement. Returns the steps that it adds."""
    added: list[Step] = []
    last_copies: dict[Step, Step] = {}

    def make_exit(jump: Step) -> bool:
        (target,) = jump.next
        if target.is_exit:
            jump.kind, jump.statement, jump.next = target.kind, target.statement, []
            last_copies.setdefault(target, jump)
        elif target.kind is Kind.END and end_returns:
            jump.kind, jump.next = Kind.RETURN, []
        return not jump.next

    for step in reversed(reached(steps[:1])):
        if step.kind is Kind.JUMP and isinstance(step.statement, tree.Goto):
            make_exit(step)
        elif step.kind in (Kind.SIGN, Kind.SWITCH):
            exits = {}
            for target in dict.fromkeys(step.next):
                jump = Step(Kind.JUMP, step.statement, step.rank, step.loop, [target])
                if make_exit(jump):
                    exits[target] = jump
            step.next = [exits.get(target, target) for target in step.next]
            added += exits.values()
    live = set(reached(steps[:1]))
    for original, copy in last_copies.items():
        if original not in live:
            copy.notes, original.notes = copy.notes + original.notes, Notes()
    return added


def drop_jumps(start: Step) -> None:
    """Keep only those that hold comments or labels, or where paths meet."""
    steps = reached([start])
    ways_in = Counter(other for step in steps for other in (*step.next, *step.named, step.join))
    jumps = (step for step in steps if step.kind is Kind.JUMP and ways_in[step] == 1)
    dropped = {step for step in jumps if not (step.notes or step.kept_labels)}
    dropped -= _needed_apart(steps)
    heirs: dict[Step, Step] = {}
    for step in steps:
        # These make no cycle: it would have a second way in.
        chain = []
        while step in dropped and step not in heirs:
            chain.append(step)
            step = step.next[0]
        heirs |= dict.fromkeys(chain, heirs.get(step, step))
    _redirect(steps, heirs)


def _needed_apart(steps: list[Step]) -> set[Step]:
    """CASE statements stay as they are, so each needs a way of its own. And a jump into a counted
    loop needs both of its ends, or it would seem to be from or to the loop's own TURN."""
    needed = {arm for step in steps if step.kind is Kind.CASES for arm in step.next}
    ranges = Ranges(steps)
    for step in steps:
        for target in step.next:
            if ranges.entered(step, target):
                needed |= {step, target}
    return needed


def part_scanning_loops(start: Step) -> None:
    """In `1 I=I+1; IF (A(I).LT.X) GO TO 1; ...; GO TO 1` a reader sees one loop inside another."""
    steps = reached([start])
    ways_in = Counter(other for step in steps for other in (*step.next, *step.named))
    ways_back = Counter(other for step in steps for other in step.next if other.rank <= step.rank)
    for first in steps:
        if ways_back[first] < 2 or first.join:
            continue
        last = first
        while last.kind is Kind.ACT and last.next and ways_in[last.next[0]] == 1:
            last = last.next[0]
        if last.kind is Kind.TEST and first in last.next and last.join is None:
            inner = replace(first, kept_labels=[])
            last = inner if last is first else last
            last.next = [inner if other is first else other for other in last.next]
            first.kind, first.next, first.named = Kind.JUMP, [inner], []
            first.notes, first.trailers = Notes(), []


def keep_all_text(steps: list[Step], end: Step) -> None:
    """Hand what the dropped steps hold to the next one in the text that is left."""
    live = {*reached(steps[:1]), end}
    notes = Notes()
    for step in sorted(steps, key=lambda step: step.rank):
        if step in live:
            step.notes, notes = notes + step.notes, Notes()
        else:
            notes += step.notes
            end.trailers += step.trailers


def copy_of_exit(step: Step) -> Step:
    return replace(step, notes=Notes(), kept_labels=[])


def _redirect(steps: list[Step], heirs: dict[Step, Step]) -> None:
    for step in steps:
        step.next = [heirs.get(other, other) for other in step.next]
        step.named = [heirs.get(other, other) for other in step.named]
        step.join = step.join and heirs.get(step.join, step.join)
