"""Checking a program: its units, their scopes and their statements."""

from collections.abc import Iterator
from contextlib import contextmanager

from cards.diagnostics import Diagnostics
from cards.limits import MAX_STATIC_BYTES, too_large
from course_languages.layout import Damage
from course_languages.simplefortran import tree, types
from course_languages.simplefortran.declarations import declare_body, declare_parameters
from course_languages.simplefortran.expressions import Typer, assignable
from course_languages.simplefortran.passing import check_passing
from course_languages.simplefortran.symbols import Program, Scope, Subprogram, recovering
from course_languages.tokens import Token


def check_program(units: list[tree.Unit], diagnostics: Diagnostics, damage: Damage) -> Program:
    program = Program(damage)
    program.units = [Subprogram(unit) for unit in units]
    for each in program.units[1:]:
        declare_parameters(each, diagnostics)
        if each.unit.is_unread:
            continue
        if (first := program.subprograms.setdefault(each.name, each)) is not each:
            damage.doubtful_names.add(each.name)
            note = (first.unit.at.position, "first here")
            diagnostics.error(
                each.unit.at.position, f"there are two subprograms named {each.name}", note
            )
    for each in program.units:
        _Checker(each, program, diagnostics).body(each.unit.body)
    check_passing(program, diagnostics)
    for each in program.units:
        if each.result and not each.result.is_changed and not diagnostics.error_count:
            diagnostics.error(
                each.unit.at.position, f"the function {each.name} is never given a value"
            )
    scopes = (scope for each in program.units for scope in each.scopes)
    areas = {s.area: None for scope in scopes for s in scope.symbols.values() if s.area}
    if sum(area.size for area in areas) > MAX_STATIC_BYTES:
        diagnostics.add(too_large(max(areas, key=lambda area: area.size).at.position).diagnostic)
    diagnostics.stop_if_errors()
    return program


class _Checker(Typer):
    def body(self, body: tree.Body) -> None:
        declare_body(body, self.scope, self.program, self.diagnostics)
        for statement in body.statements:
            if label := statement.label:
                first = self.scope.labels.setdefault(int(label.value), statement)
                if first is not statement and first.label:
                    text = f"label {label} is defined twice in this scope"
                    self.diagnostics.error(
                        label.position, text, (first.label.position, "first here")
                    )
        for statement in body.statements:
            with recovering(self.diagnostics):
                self._statement(statement)

    def _inner_body(self, body: tree.Body, at: Token) -> None:
        outer, self.scope = self.scope, Scope(at, self.scope)
        self.owner.scopes.append(self.scope)
        self.body(body)
        self.scope = outer

    def _statement(self, statement: tree.Statement) -> None:
        match statement:
            case tree.Assignment():
                statement.target = self.changed(statement.target)
                statement.value = assignable(self.value(statement.value), statement.target.type)
            case tree.Goto():
                self._goto(statement)
            case tree.If():
                with recovering(self.diagnostics):
                    statement.condition = self.typed(statement.condition, types.LOGICAL)
                for body in filter(None, (statement.then, statement.otherwise)):
                    self._inner_body(body, statement.at)
            case tree.Do():
                with self._loop(statement.control):
                    self._inner_body(statement.body, statement.at)
            case tree.Call():
                if not isinstance(statement.call, tree.Reference):
                    raise statement.call.at.mistake(f"{statement.call.at} is not a subroutine")
                statement.call = self.invocation(statement.call, is_statement=True)
            case tree.Read() | tree.Write():
                self._items(statement.items, isinstance(statement, tree.Read))
            case tree.Return() if self.owner.unit.name is None:
                raise statement.at.mistake("return belongs in a subprogram; the main unit has stop")

    def _goto(self, goto: tree.Goto) -> None:
        for label in goto.labels:
            number = int(label.value)
            found = [
                scope.labels[number] for scope in self.scope.outwards() if number in scope.labels
            ]
            goto.targets += found[:1]
            is_excused = self.program.damage.may_hide_label(number) or number in self.unknown_labels
            if not found and not is_excused:
                self.unknown_labels.add(number)
                text = f"label {label} is not defined in this scope or one around it"
                self.diagnostics.error(label.position, text)
        if goto.selector:
            allowed = (
                types.SCALAR_NUMBERS if isinstance(goto, tree.ArithmeticIf) else (types.INTEGER,)
            )
            goto.selector = self.typed(goto.selector, *allowed)

    @contextmanager
    def _loop(self, control: tree.LoopControl) -> Iterator[None]:
        outer = self.loop_variables
        with recovering(self.diagnostics):
            control.first = self.typed(control.first, types.INTEGER)
            control.last = self.typed(control.last, types.INTEGER)
            control.step = control.step and self.typed(control.step, types.INTEGER)
            variable = control.variable = self.changed(control.variable)
            if not isinstance(variable, tree.Variable) or variable.type != types.INTEGER:
                raise variable.at.mistake(f"a loop's variable must be integer, not {variable.type}")
            self.loop_variables |= {variable.symbol}
        try:
            yield
        finally:
            self.loop_variables = outer

    def _items(self, items: list[tree.Expression], is_input: bool) -> None:
        for number, item in enumerate(items):
            with recovering(self.diagnostics):
                items[number] = self._item(item, is_input)

    def _item(self, item: tree.Expression, is_input: bool) -> tree.Expression:
        if isinstance(item, tree.ImpliedDo):
            with self._loop(item.control):
                self._items(item.items, is_input)
            return item
        if not is_input:
            return item if isinstance(item, tree.Constant) else self.value(item)
        target = self.changed(item)
        if target.type.is_list:
            raise item.at.mistake("a list cannot be read whole; read its elements")
        return target
