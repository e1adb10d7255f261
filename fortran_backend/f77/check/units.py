"""Checking one program unit: the order of its statements, and each executable one."""

from itertools import takewhile

from fortran_backend.f77 import statements as tree
from fortran_backend.f77 import types
from fortran_backend.f77.check.arrays.statements import check_assignment, check_where
from fortran_backend.f77.check.control import Control
from fortran_backend.f77.check.data import initialise
from fortran_backend.f77.check.declarations import Declarations
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.check.interfaces import declare_interfaces
from fortran_backend.f77.check.internals import find_captures, name_internals, tell_host_the_type
from fortran_backend.f77.check.loops import check_loop_control
from fortran_backend.f77.check.passed_on import declare_passed_procedures
from fortran_backend.f77.check.selections import check_case, check_overlaps, check_selector
from fortran_backend.f77.check.storage import lay_out_locals, lay_out_shared
from fortran_backend.f77.check.transfers import check_input_output
from fortran_backend.f77.expressions import (
    Expression,
    Label,
    ProcedureCall,
    Reference,
    Variable,
    start_of,
)
from fortran_backend.f77.parse.where import with_where_gathered


def check_unit(typer: Typer) -> None:
    declarations = _declare(typer)
    if typer.scope.unit.internals:
        _check_with_internals(typer, declarations)
    else:
        _check_body(typer, declarations)
        _lay_out(typer)


def _check_with_internals(host: Typer, declarations: Declarations) -> None:
    """The host needs its functions' types; they need its names, and may give them their roles."""
    name_internals(host.scope, host.diagnostics)
    internals = [host.for_scope(scope) for scope in host.scope.internals]
    functions = {each: _declare(each) for each in internals if each.scope.kind == "FUNCTION"}
    for function in functions:
        with host.diagnostics.recovering:
            tell_host_the_type(function.scope)
    _check_body(host, declarations)
    for internal in internals:
        _check_body(internal, functions.get(internal) or _declare(internal))
        _lay_out(internal)
    _lay_out(host)
    find_captures(host.scope, host.diagnostics)


def _declare(typer: Typer) -> Declarations:
    scope, recovering = typer.scope, typer.diagnostics.recovering
    unit = scope.unit
    declarations = Declarations(typer)
    for header in (unit.header, *(each for each in unit.body if isinstance(each, tree.Header))):
        with recovering:
            declarations.procedure(header)
    # Specifications go first: DATA and statement functions may stand among them.
    for statement in takewhile(_may_precede_specification, unit.body):
        if isinstance(statement, tree.Interface):
            declare_interfaces(statement, typer, _declare)
        elif isinstance(statement, tree.Specification):
            with recovering:
                declarations.declare(statement)
    declarations.finish()
    return declarations


def _check_body(typer: Typer, declarations: Declarations) -> None:
    unit, recovering = typer.scope.unit, typer.diagnostics.recovering
    lay_out_shared(declarations, typer)
    declare_passed_procedures(typer.scope, typer.defined)
    body = _Body(typer, declarations)
    for statement in with_where_gathered(unit.body, typer.diagnostics):
        body.add(statement)
    body.control.finish()
    for data in declarations.initial:
        with recovering:
            initialise(data, typer)


def _lay_out(typer: Typer) -> None:
    scope = typer.scope
    lay_out_locals(scope, typer.diagnostics)
    results = [each.result for each in scope.procedures if each.result]
    for result in results:
        if result.type.is_character != results[0].type.is_character:
            text = "either every entry of a function is CHARACTER, or none is"
            typer.diagnostics.error(result.at.position, text)


def _may_precede_specification(statement: tree.Statement) -> bool:
    match statement:
        case tree.Assignment(target=Reference(arguments=list(), substring=None)):
            return True
    return not isinstance(statement, tree.Executable)


class _Body:
    def __init__(self, typer: Typer, declarations: Declarations) -> None:
        self._typer = typer
        self._scope = typer.scope
        self._declarations = declarations
        self.control = Control(typer.scope, typer.diagnostics)
        self._first_action: tree.Statement | None = None

    def add(self, statement: tree.Statement) -> None:
        recovering = self._typer.diagnostics.recovering
        with recovering:
            self.control.define_label(statement)
        with recovering:
            if isinstance(statement, tree.Specification) and self._first_action:
                text = "a declaration must come before the executable statements"
                raise statement.at.mistake(
                    text, (self._first_action.at.position, "the first is here")
                )
            if isinstance(statement, tree.Data):
                self._declarations.initial += statement.sets
            elif isinstance(statement, tree.Header):
                self._scope.body.append(statement)
            elif isinstance(statement, tree.Executable) and not self._defines_function(statement):
                self._first_action = self._first_action or statement
                self._scope.body.append(statement)
                self._executable(statement)
        with recovering:
            self.control.follow(statement)

    def _defines_function(self, statement: tree.Executable) -> bool:
        if self._first_action or not isinstance(statement, tree.Assignment):
            return False
        return self._declarations.statement_function(statement)

    def _executable(self, statement: tree.Executable) -> None:
        typer, control = self._typer, self.control
        if self._scope.kind == "BLOCK DATA" and not isinstance(statement, tree.End):
            raise statement.at.mistake("BLOCK DATA cannot hold an executable statement")
        match statement:
            case tree.Assignment():
                check_assignment(statement, typer, control)
            case tree.Where():
                check_where(statement, typer, control)
            case tree.LogicalIf():
                statement.condition = typer.logical(statement.condition)
                self._executable(statement.action)
            case tree.Goto():
                control.jump(statement.target)
            case tree.Call():
                self._call(statement)
            case tree.Do():
                self._do(statement)
            case tree.BlockIf() | tree.Else() if statement.condition:
                statement.condition = typer.logical(statement.condition)
            case tree.InputOutput():
                check_input_output(statement, typer, control)
            case tree.ArithmeticIf():
                control.jump(*statement.targets)
                statement.value = typer.typed(
                    statement.value, lambda t: t.is_integer or t.is_real, "an INTEGER or a REAL"
                )
            case tree.ComputedGoto():
                control.jump(*statement.targets)
                statement.selector = self._selector(typer.value(statement.selector))
            case tree.AssignedGoto():
                control.jump(*statement.targets)
                statement.variable = self._label_variable(statement.variable)
            case tree.Assign():
                variable = statement.variable = self._label_variable(statement.variable)
                control.assign(statement.assigned, control.change(variable))
            case tree.LoopJump():
                statement.opener = control.find_construct(statement)
            case tree.Select():
                check_selector(statement, typer)
            case tree.Case() if control.selection:
                check_case(statement, control.selection, typer)
            case tree.EndSelect() if control.selection:
                check_overlaps(control.selection, typer.diagnostics)
            case tree.Halt() if statement.code:
                statement.code = typer.typed(
                    statement.code,
                    lambda t: t.is_integer or t.is_character,
                    "a number or a message",
                )
            case tree.Return() if statement.alternate:
                if self._scope.kind != "SUBROUTINE":
                    raise statement.at.mistake("only a SUBROUTINE has alternate returns")
                statement.alternate = typer.integer(statement.alternate)

    def _selector(self, value: Expression) -> Expression:
        if value.type.is_real:
            text = f"the selector is {value.type}, and is truncated; gfortran refuses such cards"
            self._typer.diagnostics.warning(start_of(value).position, text)
        return self._typer.as_index(value)

    def _label_variable(self, expression: Expression) -> Variable:
        variable = self._typer.variable(expression)
        if variable.type != types.INTEGER:
            raise variable.at.mistake(
                f"a variable for a label must be INTEGER, not {variable.type}"
            )
        return variable

    def _call(self, statement: tree.Call) -> None:
        assert isinstance(statement.call, Reference)
        call = statement.call = self._typer.subroutine_call(statement.call)
        if isinstance(call, ProcedureCall):
            self.control.jump(*(each for each in call.arguments if isinstance(each, Label)))

    def _do(self, loop: tree.Do) -> None:
        if loop.condition:
            loop.condition = self._typer.logical(loop.condition)
        if loop.control:
            check_loop_control(loop.control, self._typer, self.control)
