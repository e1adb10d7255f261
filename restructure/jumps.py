"""The spelling of one procedure's jumps, with the names and labels that they need."""

from __future__ import annotations

from dataclasses import dataclass

from fortran_backend.f77 import statements as tree
from restructure.naming import Labels, Namer
from restructure.outline import GoTo, Item, Jump, Loop, Mark, Part, bodies
from restructure.steps import Kind, Step


@dataclass
class Counts:
    before: int = 0
    """Statements that are a GO TO of any form, or an arithmetic IF."""
    go_tos: int = 0
    leaves_and_skips: int = 0


class Jumps:
    def __init__(self, end: Step, namer: Namer, labels: Labels, counts: Counts) -> None:
        self.end = end
        self._namer = namer
        self._labels = labels
        self._counts = counts
        self._loop_names: dict[Loop, str] = {}
        self._symbolic: dict[Step, str] = {}
        self._far: dict[tuple[Loop | None, bool], int] = {}

    def survey(self, items: list[Item]) -> None:
        """Give a label to each step that a GO TO reaches. *GOTO can neither leave its block nor
        enter a counted loop, so for that the label is an absolute one."""
        marks: dict[Step, tuple[Item, ...]] = {}
        go_tos: dict[Step, list[tuple[Item, ...]]] = {}
        pending: list[tuple[list[Item], tuple[Item, ...]]] = [(items, ())]
        while pending:
            body, fences = pending.pop()
            for item in body:
                if isinstance(item, Mark):
                    marks[item.step] = fences
                elif isinstance(item, GoTo):
                    go_tos.setdefault(item.step, []).append(fences)
                inner = (*fences, item) if _is_fence(item) else fences
                pending += [(each, inner) for each in bodies(item)]
        for step, origins in go_tos.items():
            if step.kept_labels:
                continue
            if all(_is_in_reach(marks[step], origin) for origin in origins):
                self._symbolic[step] = self._namer.name(f"L{step.label or ''}")
            else:
                step.kept_labels = [step.label or self._labels.fresh()]

    def symbolic_label(self, step: Step) -> str | None:
        return self._symbolic.get(step)

    def loop_name(self, loop: Loop) -> str:
        if loop not in self._loop_names:
            self._loop_names[loop] = self._new_loop_name(loop)
        return self._loop_names[loop]

    def _new_loop_name(self, loop: Loop) -> str:
        step, statement = loop.step, loop.step.statement
        if loop.once:
            return self._namer.name(f"TO{step.label}" if step.label else "ONCE")
        if isinstance(statement, tree.Do) and statement.control and step.kind is Kind.TURN:
            return statement.control.variable.at.text
        if isinstance(statement, tree.Do) and statement.construct:
            return self._namer.name(statement.construct.text)
        return self._namer.name(f"LOOP{step.label}" if step.label else "REPEAT")

    def go_to(self, step: Step) -> str:
        self._counts.go_tos += 1
        name = self._symbolic.get(step)
        return f"*GOTO {name}" if name else f"GO TO {step.kept_labels[0]}"

    def near(self, jump: Jump, block: str) -> str:
        self._counts.leaves_and_skips += 1
        name = self.loop_name(jump.loop) if jump.loop else block
        return f"*SKIP {name}" if jump.repeats else f"*LEAVE {name}"

    def far(self, jump: Jump) -> str:
        """For one that leaves a part. The end of its loop is still to be written."""
        self._counts.go_tos += 1
        key = (jump.loop, jump.repeats)
        if key not in self._far:
            self._far[key] = self._labels.fresh()
        return f"GO TO {self._far[key]}"

    def far_labels(self, loop: Loop | None, repeats: bool) -> list[int]:
        return [self._far[loop, repeats]] if (loop, repeats) in self._far else []

    def count_action(self, statement: tree.Statement) -> None:
        action = statement.action if isinstance(statement, tree.LogicalIf) else statement
        self._counts.go_tos += isinstance(action, tree.AssignedGoto)


def _is_fence(item: Item) -> bool:
    is_counted = isinstance(item, Loop) and item.step.kind is Kind.TURN and not item.once
    return is_counted or isinstance(item, Part)


def _is_in_reach(mark: tuple[Item, ...], origin: tuple[Item, ...]) -> bool:
    """Each is the parts and counted loops around a place, from the outermost."""
    crossed = origin[len(mark) :]
    return origin[: len(mark)] == mark and not any(isinstance(item, Part) for item in crossed)
