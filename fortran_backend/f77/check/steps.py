"""A unit's statements as they matter to a call that is skipped: what runs on a usual call.

Left out are a part that fills a table on the first call, the last words before a STOP, and the
report of an error.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass
from typing import NamedTuple

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.check.uses import Action, Use, uses_of
from fortran_backend.f77.expressions import (
    Constant,
    Expression,
    IntrinsicCall,
    Label,
    ProcedureCall,
    Variable,
)
from fortran_backend.f77.symbols import Scope, Symbol

Call = ProcedureCall | IntrinsicCall
_STRAIGHT = (tree.InputOutput, tree.Call, tree.Assignment, tree.Continue)


class Step(NamedTuple):
    statement: tree.Statement
    uses: list[Use]
    calls: list[Call]
    labels: list[int]
    """Those that it names."""


def parts_of(root: tree.Statement | Expression) -> Iterator[object]:
    """Every node below this one, and in the statement functions that it uses."""
    pending: list[object] = [root]
    expanded: set[Symbol] = set()
    while pending:
        part = pending.pop()
        if isinstance(part, list | tuple):
            pending += part
        elif isinstance(part, dict):
            pending += part.values()
        elif is_dataclass(part):
            yield part
            pending += [getattr(part, each.name) for each in fields(part) if each.repr]
        if isinstance(part, ProcedureCall) and part.symbol not in expanded:
            expanded.add(part.symbol)
            pending.append(part.symbol.definition)


def usual_steps(scope: Scope, may_stop: Callable[[Call], bool]) -> list[Step]:
    """A logical IF comes as a block IF."""
    steps = [_step(each) for statement in scope.body for each in _as_blocks(statement)]
    unusual = {*_first_call_only(steps), *_last_words(steps), *_complaints(steps, may_stop)}
    return _without(steps, unusual)


def steps_when_false(steps: list[Step]) -> Iterator[tuple[Symbol, list[Step]]]:
    """Each dummy that is the whole condition of an IF, with what runs if it is false."""
    skipped: dict[Symbol, set[int]] = defaultdict(set)
    for test, guarded in _guarded_ranges(steps):
        match test.statement:
            # Steps that a GO TO jumps over do not follow the test at once, and run if it is false.
            case tree.BlockIf(condition=Variable(symbol=flag)) if (
                flag.is_dummy and steps[guarded.start - 1] is test
            ):
                skipped[flag].update(guarded)
    for flag, numbers in skipped.items():
        yield flag, _without(steps, numbers)


def _without(steps: list[Step], numbers: set[int]) -> list[Step]:
    return [
        step._replace(statement=_bare(step.statement), uses=[], calls=[]) if n in numbers else step
        for n, step in enumerate(steps)
    ]


def _as_blocks(statement: tree.Statement) -> list[tree.Statement]:
    if not isinstance(statement, tree.LogicalIf):
        return [statement]
    test = tree.BlockIf(statement.at, statement.condition, label=statement.label)
    return [test, statement.action, tree.EndIf(statement.at)]


def _bare(statement: tree.Statement) -> tree.Statement:
    """With no effect but on the flow of control."""
    is_straight = isinstance(statement, _STRAIGHT)
    return tree.Continue(statement.at, label=statement.label) if is_straight else statement


def _step(statement: tree.Statement) -> Step:
    parts = list(parts_of(statement))
    calls = [part for part in parts if isinstance(part, Call)]
    labels = [part.number for part in parts if isinstance(part, Label)]
    return Step(statement, uses_of(statement), calls, labels)


def _last_words(steps: list[Step]) -> Iterator[int]:
    stops = False
    for number in reversed(range(len(steps))):
        statement = steps[number].statement
        if isinstance(statement, tree.Halt):
            stops = statement.kind != "PAUSE"
        elif stops and isinstance(statement, _STRAIGHT):
            yield number
        else:
            stops = False


def _complaints(steps: list[Step], may_stop: Callable[[Call], bool]) -> Iterator[int]:
    """Each CALL under an IF that gives a message to a procedure which may end the program."""
    for number in {number for _, guarded in _guarded_ranges(steps) for number in guarded}:
        step = steps[number]
        calls = step.calls if isinstance(step.statement, tree.Call) else []
        if any(_has_message(call) and may_stop(call) for call in calls):
            yield number


def _has_message(call: Call) -> bool:
    return any(
        isinstance(each, Constant) and isinstance(each.value, str) for each in call.arguments
    )


def _first_call_only(steps: list[Step]) -> Iterator[int]:
    """The steps under a test of a flag which only they set, as in `IF (FIRST) THEN`."""
    writes: dict[Symbol, list[int]] = defaultdict(list)
    for number, step in enumerate(steps):
        for use in step.uses:
            if use.action is Action.WRITE:
                writes[use.variable.symbol].append(number)
    for test, guarded in _guarded_ranges(steps):
        tested = [use.variable.symbol for use in test.uses]
        if any(symbol.is_dummy or symbol.is_result for symbol in tested):
            continue
        for flag in tested:
            setters = writes[flag]
            if setters and all(_settles(flag, steps, each, guarded) for each in setters):
                yield from (*guarded, *setters)


def _settles(flag: Symbol, steps: list[Step], setter: int, guarded: range) -> bool:
    """Whether a step sets the flag for good: among those guarded, or just after their END IF."""
    statement, uses = steps[setter][:2]
    if setter in guarded:
        return sum(use.variable.symbol is flag for use in uses) == 1
    follows = setter == guarded.stop + 1 and isinstance(steps[guarded.stop].statement, tree.EndIf)
    return (
        follows and isinstance(statement, tree.Assignment) and isinstance(statement.value, Constant)
    )


def _guarded_ranges(steps: list[Step]) -> Iterator[tuple[Step, range]]:
    """Each IF with its first arm; or, if that is a GO TO, with the steps that it jumps over."""
    places = {step.statement.label: number for number, step in enumerate(steps)}
    arms: list[int] = []
    for number, (statement, *_) in enumerate(steps):
        if isinstance(statement, tree.Else | tree.EndIf):
            start = arms.pop()
            first = steps[start + 1].statement
            if isinstance(steps[start].statement, tree.Else):
                pass
            elif isinstance(first, tree.Goto):
                yield steps[start], range(number + 1, places[first.target.number])
            else:
                yield steps[start], range(start + 1, number)
        if isinstance(statement, tree.BlockIf | tree.Else):
            arms.append(number)
