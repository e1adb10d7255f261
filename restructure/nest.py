"""From a plan to an outline: the code of each step, and what each jump comes down to.

Code is made for a given `follow`: the step that comes next if control runs off its end.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass
from itertools import zip_longest

from cards.limits import MAX_CHAIN
from restructure import shapes
from restructure.outline import Action, Comment, GoTo, Item, Jump, Loop, Mark, within
from restructure.plan import Plan
from restructure.shapes import Run, around
from restructure.simplify import copy_of_exit
from restructure.steps import Kind, Step
from restructure.units import Unfit


@dataclass
class _OpenLoop:
    item: Loop
    leads_to: Step
    is_left: bool = False


class Nester:
    def __init__(
        self, plan: Plan, end: Step, end_returns: bool, jumped_to: Container[Step] = ()
    ) -> None:
        """The steps of `jumped_to` are reached by jumps, even where an *IF would do."""
        self.awkward: list[Step] = []
        """The steps that some jump reaches only by leaving a loop that runs once."""
        self.wrapped: dict[Step, list[Run]] = defaultdict(list)
        """For each step, the code that is put in an *IF because a test skips from it to there."""
        self._jumped_to = jumped_to
        self._plan = plan
        self._end = end
        self._end_returns = end_returns
        self._loops: list[_OpenLoop] = []
        self._unplaced: dict[Step, set[Jump]] = defaultdict(set)
        """The jumps to each step that is still to come, which have no loop to leave yet."""
        self._destinations: dict[Step, Step] = {}
        self._depth = 0

    def outline(self) -> list[Item]:
        return self._code(self._plan.steps[0], self._end).items

    def _code(self, step: Step, follow: Step) -> Run:
        """Of a step and all that it dominates. Code in a row takes no recursion."""
        self._depth += 1
        if self._depth > MAX_CHAIN:
            raise Unfit(step.statement.at.position, f"it branches more than {MAX_CHAIN:,} deep")
        plan, run = self._plan, Run()
        while True:
            start = len(run.items)
            if step in plan.labelled:
                run.add(Run([Mark(step)], size=1))
            later = plan.after_loop(step) if plan.is_header(step) else plan.after_step(step)
            if plan.is_header(step):
                run.add(self._loop(step, later[0] if later else follow))
            elif not later and len(step.next) == 1 and self._is_in_line(step):
                run.add(self._statement(step))
                step = step.next[0]
                continue
            else:
                run.add(self._own(step, later[0] if later else follow))
            self._add_in_turn(run, start, later[:-1], later[-1] if later else follow)
            if not later or not self._arrive(run, start, later[-1]):
                self._depth -= 1
                return run
            step = later[-1]

    def _is_in_line(self, step: Step) -> bool:
        is_choice = step.kind in (Kind.SWITCH, Kind.CASES)  # It may have only its default.
        return not is_choice and self._plan.is_written_at(step, step.next[0])

    def _add_in_turn(self, run: Run, start: int, steps: list[Step], follow: Step) -> None:
        for step, following in zip_longest(steps, steps[1:], fillvalue=follow):
            if self._arrive(run, start, step):
                run.add(self._code(step, following))

    def _arrive(self, run: Run, start: int, step: Step) -> bool:
        """Bring the jumps from `start` on to the end of a run. Returns whether the step that is to
        be written there is needed: a jump that led to it may have gone straight on."""
        if jumps := self._unplaced.pop(step, None):
            self._wrap(run, start, step, jumps)
        if run.falls or step in self._plan.labelled:
            return True
        comments = Run(falls=False)
        while step.is_exit or (step.kind is Kind.JUMP and not self._plan.is_header(step)):
            comments.items += [Comment(step.notes)] if step.notes else []
            if step.is_exit or not self._plan.is_written_at(step, step.next[0]):
                run.add(comments)
                return False
            step = step.next[0]
        return True

    def _wrap(self, run: Run, start: int, step: Step, jumps: set[Jump]) -> None:
        """Put a loop that runs once round the end of a run, for some jumps to leave."""
        first = start
        while not any(item in jumps for item in within([run.items[first]]) if type(item) is Jump):
            first += 1
        # The jumps to a label in it may come before the first that leaves, and should not enter.
        if not any(isinstance(item, Mark) for item in run.items[first:]):
            start = first
        loop = Loop(step, once=True, body=run.items[start:])
        for jump in jumps:
            jump.loop = loop
        loop.body += [Jump(loop)] if run.falls else []
        run.items[start:] = [loop]
        run.falls, run.size, run.depth = True, run.size + 2, run.depth + 1
        self.awkward.append(step)

    def _statement(self, step: Step) -> Run:
        if step.kind in (Kind.ACT, Kind.RETURN, Kind.PASTE):
            return Run([Action(step)], bool(step.next), 1, 0, step.rank)
        if step.kind is Kind.LEAP:
            return Run([GoTo(step.named[0])], False, 1)
        return Run([Comment(step.notes)] if step.notes and step.kind is not Kind.END else [])

    def _own(self, step: Step, follow: Step) -> Run:
        """Of a step, and of those that are written at its jumps."""
        match step.kind:
            case Kind.TEST:
                return self._alternative(step, follow)
            case Kind.SWITCH | Kind.CASES:
                ways = list(dict.fromkeys(step.next))
                if step.kind is Kind.SWITCH:
                    ways.sort(key=lambda way: self._rank(step, way))
                return shapes.selection(step, {way: self._way(step, way, follow) for way in ways})
        run = self._statement(step)
        return run.add(self._way(step, step.next[0], follow)) if step.next else run

    def _alternative(self, test: Step, follow: Step) -> Run:
        if test.next[0] is test.next[1]:
            # It decides nothing, but may call a function.
            nothing = shapes.ways_of(test, [Run(), Run()], [1, 0])
            return shapes.alternative(test, *nothing).add(self._way(test, test.next[0], follow))
        runs = [self._way(test, way, follow) for way in test.next]
        for empty, other in (runs, runs[::-1]) if not test.join else ():
            if empty.is_blank and other.size > 1:
                self._skip(empty, other, follow)
        ranks = [self._rank(test, way) for way in test.next]
        return shapes.alternative(test, *shapes.ways_of(test, runs, ranks))

    def _skip(self, empty: Run, skipped: Run, follow: Step) -> None:
        """Put a jump in the empty way of a test, if that reads better than wrapping the other."""
        is_jumped_to = follow in self._jumped_to
        jump = self._jump_at_hand(follow) if is_jumped_to or skipped.is_bulky else None
        if jump is not None or is_jumped_to:
            empty.add(Run([jump or self._jump_ahead(follow)], False, 1))
        else:
            self.wrapped[follow].append(Run(size=skipped.size, depth=skipped.depth))

    def _rank(self, source: Step, target: Step) -> int:
        """A jump stands where its source does."""
        return target.rank if self._plan.is_written_at(source, target) else source.rank

    def _loop(self, header: Step, follow: Step) -> Run:
        is_counted = header.kind is Kind.TURN
        loop = _OpenLoop(Loop(header), header.next[1] if is_counted else follow)
        self._loops.append(loop)
        later = self._plan.after_step(header)
        inner = later[0] if later else header
        body = self._way(header, header.next[0], inner) if is_counted else self._own(header, inner)
        self._add_in_turn(body, 0, later, header)
        self._loops.pop()
        loop.item.body = body.items
        run = around(loop.item, header, [body], loop.is_left)
        return run.add(self._way(header, header.next[1], follow)) if is_counted else run

    def _way(self, source: Step, target: Step, follow: Step) -> Run:
        if self._plan.is_cut(source, target):
            return Run([GoTo(target)], False, 1)
        if self._plan.is_written_at(source, target):
            return self._code(target, follow)
        if self._destination(target) is self._destination(follow):
            return Run()
        return Run([self._jump_at_hand(target) or self._jump_ahead(target)], False, 1)

    def _jump_ahead(self, target: Step) -> Jump:
        self._unplaced[target].add(jump := Jump(None))
        return jump

    def _jump_at_hand(self, target: Step) -> Item | None:
        """One that needs no new loop."""
        destination = self._destination(target)
        if destination.is_exit:
            return Action(copy_of_exit(destination))
        if destination is self._end and self._end_returns:
            return Action(Step(Kind.RETURN, destination.statement))
        for loop in reversed(self._loops):
            if destination is loop.item.step:
                return Jump(loop.item, repeats=True)
            if destination is self._destination(loop.leads_to):
                loop.is_left = True
                return Jump(loop.item)
        return Jump(None) if destination is self._end else None

    def _destination(self, step: Step) -> Step:
        """Where control goes on to through steps that do nothing; in a ring of them, to any one."""
        chain: set[Step] = set()
        while step not in self._destinations:
            if step.kind is not Kind.JUMP or self._plan.is_header(step) or step in chain:
                self._destinations[step] = step
            else:
                chain.add(step)
                step = step.next[0]
        self._destinations |= dict.fromkeys(chain, self._destinations[step])
        return self._destinations[step]
