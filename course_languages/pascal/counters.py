"""The rule that the body of a `for` leaves its variable alone."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from cards.diagnostics import Diagnostics
from course_languages import frames
from course_languages.pascal import symbols, tree, types

_Place = tuple[object, int]
"""A variable or a `with`, and an offset in it."""


class Counters:
    """A change in the body is an error. One in a subprogram that it calls is a warning, since
    the program may never get there."""

    def __init__(self) -> None:
        self._open: list[tree.Variable] = []
        self._changes: dict[frames.Unit, dict[_Place, tree.Expression]] = defaultdict(dict)
        self._calls: list[tuple[tree.Call, tree.Variable]] = []

    @contextmanager
    def counting(self, variable: tree.Expression) -> Iterator[None]:
        outer = self._open
        self._open = [*outer, variable] if isinstance(variable, tree.Variable) else outer
        yield
        self._open = outer

    def note_change(self, target: tree.Expression, unit: frames.Unit) -> None:
        if target.type is types.INTEGER and (place := _place_of(target)):
            if place in map(_place_of, self._open):
                text = f"{target.at} cannot be changed inside the loop that it counts"
                raise target.at.mistake(text)
            self._changes[unit].setdefault(place, target)

    def note_call(self, call: tree.Call) -> None:
        self._calls += [(call, variable) for variable in self._open]

    def warn_of_calls(self, diagnostics: Diagnostics) -> None:
        found: dict[tuple[frames.Unit, object], tree.Expression | None] = {}
        for call, variable in self._calls:
            if not isinstance(variable.symbol, symbols.Variable):
                continue
            key = call.callee.frame, variable.symbol
            if key not in found:
                found[key] = self._change_from(*key)
            if change := found[key]:
                text = f"{call.at} may change {variable.at}, which counts this loop"
                diagnostics.warning(call.at.position, text, (change.at.position, "it does so here"))

    def _change_from(
        self, callee: frames.Unit, variable: symbols.Variable
    ) -> tree.Expression | None:
        # A new activation of the variable's owner has a variable of its own.
        seen, pending = {variable.storage.owner}, [callee]
        while pending:
            if (unit := pending.pop()) not in seen:
                if change := self._changes[unit].get((variable, 0)):
                    return change
                seen.add(unit)
                pending += unit.callees
        return None


def _place_of(variable: tree.Expression) -> _Place | None:
    """None if it depends on a subscript or a list."""
    match variable:
        case tree.Variable(symbol=symbols.OpenedField() as opened):
            root, start = _place_of(opened.statement.record) or (opened.statement, 0)
            return root, start + opened.field.offset
        case tree.Variable():
            return variable.symbol, 0
        case tree.FieldOf(record=tree.Expression(type=types.Record(fields=fields)) as record):
            whole = _place_of(record)
            return whole and (whole[0], whole[1] + fields[variable.name].offset)
    return None
