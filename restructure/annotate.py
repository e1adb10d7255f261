"""Giving steps what is no part of the flow: comments, formats, and what cannot be reached."""

from collections import Counter
from dataclasses import replace

from cards.card import Columns
from cards.statement import Statement
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.expressions import Label
from restructure.conditions import Never
from restructure.flow import Flow
from restructure.layout import whole
from restructure.steps import Kind, Notes, Step, labels_in, reached
from restructure.text import Text, first_card, is_included

UNREACHABLE = "C     Unreachable:"


def attach_comments(flow: Flow, text: Text) -> None:
    """Those of CASE, END SELECT, FORMAT and DATA stay in the text's table."""
    for step in flow.steps[1:]:
        statement = step.statement
        if isinstance(statement, tree.Case | tree.EndSelect) or statement not in text.notes:
            continue
        if isinstance(statement, tree.Else) and step.kind is Kind.JUMP:
            # Comments above an ELSE stay above it; the rest belongs to the new arm.
            if statement.condition is None:
                notes = text.notes[statement]
                step.notes, notes.comments = Notes(notes.comments), []
        elif step.kind is not Kind.COUNT:
            step.notes = text.notes.pop(statement)


def move_formats(flow: Flow, text: Text, has_macros: bool) -> set[tree.Statement]:
    """Give each FORMAT and DATA that moves to a step. Returns the formats that are used once."""
    # A FORMAT among the declarations may be in one branch of an #if.
    movable = text.passive if has_macros else flow.formats.values()
    single = _give_single_formats(flow, {each.label: each for each in movable})
    later = iter(flow.steps[1:])
    before, after = flow.steps[0], next(later)
    for statement in text.passive:
        line = first_card(statement).position().line
        while after.kind is not Kind.END and _line_of(after) <= line:
            before, after = after, next(later)
        if statement not in single:
            keeps_it = before.kind is Kind.ACT and bool(before.next)
            (before if keeps_it else flow.steps[-1]).trailers.append(statement)
    return single


def _give_single_formats(flow: Flow, movable: dict[int, tree.Statement]) -> set[tree.Statement]:
    actions = [step for step in flow.steps if step.kind is Kind.ACT]
    uses = Counter(label.number for step in actions for label in labels_in(step.statement))
    single: set[tree.Statement] = set()
    for step in actions:
        label = format_label(step.statement)
        statement = movable.get(label.number) if label and uses[label.number] == 1 else None
        if statement and not is_included(statement) and _has_own_line(statement):
            single.add(statement)
            if _is_plain_transfer(step.statement):
                step.own_format = statement
            else:
                step.trailers.append(statement)
    return single


def format_label(statement: tree.Statement) -> Label | None:
    specifier = statement.specifiers.get("FMT") if isinstance(statement, tree.InputOutput) else None
    return specifier if isinstance(specifier, Label) else None


def _has_own_line(statement: tree.Statement) -> bool:
    cards = statement.at.statement.cards
    return bool(cards) and ";" not in Statement(cards, Columns.BYTES).text


def _is_plain_transfer(statement: tree.Statement) -> bool:
    """Whether it is one that SDF has an operator for, with no IF before it."""
    word = statement.at
    has_idle_comma = word.statement.text.endswith(",")  # The operator would drop it.
    is_known = word.text in ("READ", "WRITE", "PRINT", "PUNCH")
    return is_known and word.index == 0 and not has_idle_comma


def _line_of(step: Step) -> int:
    return first_card(step.statement).position().line


def mark_unreachable(flow: Flow) -> None:
    """A jump that cannot be reached becomes a comment. Any other such statement is put behind
    a condition that never holds, so that the structure has a place for it."""
    live: set[Step] = set()
    reached(flow.steps[:1], live)
    last_live = flow.steps[0]
    for step in flow.steps[:-1]:
        statement = step.statement
        if step in live:
            last_live = step
        elif step.is_exit or isinstance(statement, tree.Goto | tree.LoopJump):
            if step.kind is not Kind.PASS:
                spelling = "".join(piece.text for piece in whole(statement.at.statement))
                step.notes += Notes([f"{UNREACHABLE} {spelling}"])
        elif step.kind not in (Kind.PASS, Kind.JUMP):
            step.notes = Notes([UNREACHABLE]) + step.notes
            live.add(_guard(last_live, step, flow))
            reached([step], live)
            last_live = step
    for step in flow.steps:
        if step.join not in live:
            step.join = step.join and step


def _guard(live: Step, dead: Step, flow: Flow) -> Step:
    """Make a step the test, since others lead to it. Returns the copy that does its work."""
    copy = replace(live, kept_labels=[])
    live.kind, live.next, live.named = Kind.TEST, [dead, copy], []
    live.condition = Never(dead.statement.at.statement)
    live.notes, live.trailers, live.join = Notes(), [], None
    flow.steps.insert(-1, copy)
    return copy
