"""Checking a program: its subprograms and their statements."""

from cards.diagnostics import Diagnostics, Mistake
from cards.source import Position
from course_languages.pascal import symbols, tree, types
from course_languages.pascal.brackets import as_list
from course_languages.pascal.declarations import Declarer
from course_languages.pascal.dialects import Dialect, Feature
from course_languages.pascal.symbols import Scope, Subprogram
from course_languages.pascal.tree import Expression, start_of
from course_languages.pascal.types import Type

DEEPEST_SUBPROGRAM = 10


def check_program(unit: tree.Unit, dialect: Dialect, diagnostics: Diagnostics) -> list[Subprogram]:
    """The main program, and then all the subprograms."""
    assert unit.block
    main = Subprogram(unit, None)
    main.scope.add(main)
    checker = _Checker(main, dialect, diagnostics)
    for error in diagnostics.found:
        if error.severity == "error" and isinstance(error.where, Position):
            checker.syntax_error = Mistake(error.where, error.text)
    checker.block(unit.block)
    diagnostics.stop_if_errors()
    checker.counters.warn_of_calls(diagnostics)
    return checker.subprograms


class _Checker(Declarer):
    def __init__(self, main: Subprogram, dialect: Dialect, diagnostics: Diagnostics) -> None:
        super().__init__(main, dialect, diagnostics)
        self.subprograms = [main]
        self._faults = 0
        """How many statements could not be checked; any of them might assign a result."""

    def block(self, block: tree.Block) -> None:
        self.declare(block)
        announced: dict[object, Subprogram] = {}
        for unit in block.subprograms:
            with self.declaring(unit.name):
                if unit.has_unread_parameters and self.syntax_error:
                    announced.pop(unit.name.value, None)
                    self._faults += 1
                    raise self.syntax_error
                if subprogram := announced.pop(unit.name.value, None):
                    _check_short_heading(unit, subprogram)
                else:
                    subprogram = self._new_subprogram(unit)
                if unit.block:
                    self._define(subprogram, unit.block)
                else:
                    announced[unit.name.value] = subprogram
        for at in (subprogram.at for subprogram in announced.values()):
            self.diagnostics.error(at.position, f"{at} is forward, but its body never follows")
        self.enclosing[-1].body = block.body
        self._statement(block.body)

    def _new_subprogram(self, unit: tree.Unit) -> Subprogram:
        if len(self.enclosing) > DEEPEST_SUBPROGRAM:
            raise unit.name.mistake(f"subprograms nest at most {DEEPEST_SUBPROGRAM} deep")
        if isinstance(earlier := self.scope.symbols.get(str(unit.name.value)), symbols.Broken):
            raise earlier.mistake
        subprogram = Subprogram(unit, self.enclosing[-1])
        self.heading(unit, subprogram)
        self.scope.add(subprogram)
        self.subprograms.append(subprogram)
        return subprogram

    def _define(self, subprogram: Subprogram, block: tree.Block) -> None:
        outer, self.scope = self.scope, subprogram.scope
        self.enclosing.append(subprogram)
        faults = self._faults
        self.block(block)
        self.enclosing.pop()
        self.scope = outer
        if subprogram.result and faults == self._faults and not subprogram.is_result_assigned:
            at = subprogram.at
            rival = subprogram.scope.symbols.get(str(at.value))
            notes = [(rival.at.position, "this declaration hides the result")] if rival else []
            text = f"the function never assigns its result to {at}"
            self.diagnostics.error(at.position, text, *notes)

    def _statement(self, statement: tree.Statement) -> None:
        self._faults += 1
        with self.diagnostics.recovering:
            match statement:
                case tree.Damaged():
                    return
                case tree.Compound():
                    for each in statement.statements:
                        self._statement(each)
                case tree.Assignment():
                    self._assignment(statement)
                case tree.If():
                    for arm in statement.arms:
                        arm.condition = self._part(arm.condition, types.BOOLEAN)
                        self._statement(arm.body)
                    if statement.otherwise:
                        self._statement(statement.otherwise)
                case tree.While():
                    statement.condition = self._part(statement.condition, types.BOOLEAN)
                    self._statement(statement.body)
                case tree.For():
                    self._for(statement)
                case tree.With():
                    self._with(statement)
                case tree.ProcedureCall():
                    self.call(statement.call, "procedure")
                case tree.Read():
                    statement.items = [self._read_item(item) for item in statement.items]
                case tree.Write():
                    statement.items = [self._write_item(item) for item in statement.items]
            self._faults -= 1

    def _part(self, expression: Expression, type_: Type) -> Expression:
        """An expression whose mistake leaves the rest of its statement to be checked."""
        with self.diagnostics.recovering:
            return self.typed(expression, type_)
        return expression

    def _assignment(self, assignment: tree.Assignment) -> None:
        target = assignment.target = self.changed(self.value(assignment.target))
        for each in self.enclosing:
            if isinstance(target, tree.Variable) and target.symbol is each.result:
                each.is_result_assigned = True
        is_text = types.is_character_array(target.type)
        if is_text and self._is_bare_string(assignment.value):
            return
        value = self.value(assignment.value)
        if is_text and value.type is types.STRING:
            self.dialect.require(Feature.STRINGS_TO_ARRAYS, start_of(value))
        assignment.value = self.given(value, target.type)

    def _is_bare_string(self, value: Expression) -> bool:
        """Where there is no string type, a string can only be written or fill an array."""
        is_string = isinstance(value, tree.Constant) and value.type is types.STRING
        return is_string and Feature.STRINGS not in self.dialect.features

    def _for(self, loop: tree.For) -> None:
        loop.first = self._part(loop.first, types.INTEGER)
        loop.last = self._part(loop.last, types.INTEGER)
        with self.diagnostics.recovering:
            variable = loop.variable = self.changed(self.value(loop.variable))
            if variable.type is not types.INTEGER:
                text = f"a for loop counts with an integer, but {variable.at} is {variable.type}"
                raise variable.at.mistake(text)
        with self.counters.counting(loop.variable):
            self._statement(loop.body)

    def _with(self, statement: tree.With) -> None:
        record = statement.record = self.value(statement.record)
        if not isinstance(record.type, types.Record):
            raise start_of(record).mistake(f"with takes a record, but this is {record.type}")
        outer, self.scope = self.scope, Scope(self.scope)
        for name, field in record.type.fields.items():
            self.scope.symbols[name] = symbols.OpenedField(statement.at, statement, field)
        self._statement(statement.body)
        self.scope = outer

    def _read_item(self, item: Expression) -> Expression:
        target = self.changed(self.value(item))
        if target.type.base not in types.BASIC.values():
            raise start_of(target).mistake(f"read takes the basic types, but this is {target.type}")
        return target

    def _write_item(self, item: Expression) -> Expression:
        value = item if self._is_bare_string(item) else as_list(self.value(item))
        if not _can_be_written(value.type):
            raise start_of(value).mistake(f"{value.type} cannot be written whole; write its parts")
        return value


def _check_short_heading(unit: tree.Unit, announced: Subprogram) -> None:
    at, note = unit.name, (announced.at.position, "it is declared forward here")
    if unit.block is None:
        raise symbols.declared_twice(at, announced.at)
    if unit.kind != announced.kind or unit.parameters or unit.result:
        raise at.mistake(f"after forward, the heading is only '{announced.kind} {at};'", note)


def _can_be_written(type_: Type) -> bool:
    while isinstance(type_, types.List):
        type_ = type_.element
    return types.is_character_array(type_) or not isinstance(type_, types.Array | types.Record)
