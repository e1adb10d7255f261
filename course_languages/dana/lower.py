"""Lowering a program: its units and their statements."""

from course_languages import library
from course_languages.dana import tree
from course_languages.dana.describe import describe
from course_languages.dana.lower_expressions import ExpressionLowering, is_one_byte
from course_languages.dana.symbols import Unit, Variable
from course_languages.frames import Frame, Layout
from fortran_backend.ir import ops
from fortran_backend.ir.counters import Counters, count, count_calls
from fortran_backend.ir.descriptions import Description, Notation
from fortran_backend.ir.facts import Says, keep_address, state
from fortran_backend.ir.program import Block, Module
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32, VOID
from fortran_backend.ir.values import ZERO, Parameter, Value


def lower_program(
    units: list[Unit],
    checks_subscripts: bool,
    describes: bool = False,
    counts: bool = False,
    states_facts: bool = False,
) -> Module:
    module = Module()
    module.wants_facts = states_facts
    module.description = Description(Notation.C) if describes else None
    module.counters = Counters() if counts else None
    layout = Layout(module, [unit.frame for unit in units])
    for unit in units:
        parameters = []
        for each in (variable for variable in unit.variables if variable.is_parameter):
            parameters.append(Parameter(each.name, I32, is_reference=each.holds_address))
            if each.length and checks_subscripts:
                parameters.append(Parameter(each.length.name, I32))
        layout.define(unit.frame, parameters, I32 if unit.result else VOID, unit.at.position)
    for unit in units:
        b = ProgramBuilder(module, layout.functions[unit.frame])
        frame = Frame(b, layout, unit.frame)
        _UnitLowering(b, frame, checks_subscripts).run(unit)
        if module.description:
            module.description.procedures[b.function] = describe(unit, frame)
    library.add_entry(module, layout.functions[units[0].frame], [])
    return module


class _UnitLowering(ExpressionLowering):
    def run(self, unit: Unit) -> None:
        b = self.b
        self._starts: dict[tree.Loop, Block] = {}
        self._ends: dict[tree.Loop, Block] = {}
        count_calls(b, unit.name)
        incoming = iter(b.function.parameters)
        for variable in unit.variables:
            if variable.is_parameter:
                self._receive(variable, next(incoming))
                if variable.length and self.checks_subscripts:
                    b.store(self.frame.address(variable.length), next(incoming))
            elif not variable.type.bounds:
                b.store(self.frame.address(variable.storage), ZERO, _store(variable))
            elif not unit.parent:
                self.frame.clear(variable.storage)
            if variable.type.bounds and not unit.parent:
                self._state_whole(Says.SETS, variable)  # Programs rely on these zeros.
            elif not variable.is_parameter:
                self._state_whole(Says.CLEARS, variable)
        self._block(unit.body)
        b.position = unit.at.position
        if unit.result:
            b.fail(f"the function {unit.name} reached its end without a 'return'")
        else:
            b.return_()
        b.finish()

    def _receive(self, parameter: Variable, given: Value) -> None:
        home = self.frame.address(parameter.storage)
        if parameter.holds_address:
            keep_address(self.b, home, given)
        else:
            self.b.store(home, given, _store(parameter))
            self._state_whole(Says.SETS, parameter)

    def _state_whole(self, says: Says, variable: Variable) -> None:
        home = self.frame.address(variable.storage)
        state(self.b, says, variable.name, home, variable.storage.size, alignment=I32.size)

    def _block(self, body: list[tree.Statement]) -> None:
        for statement in body:
            self.b.position = statement.at.position
            if not isinstance(statement, tree.If | tree.Loop):
                count(self.b, statement.at.position)
            self._statement(statement)

    def _statement(self, statement: tree.Statement) -> None:
        b = self.b
        match statement:
            case tree.Assignment(target=target):
                store = ops.STORE_8 if is_one_byte(target) else ops.STORE
                with b.assigning(_variable_name(target)):
                    address = self.address(target)
                    b.store(address, self.value(statement.value), store)
                self.state(Says.SETS, target, address)
            case tree.ProcedureCall():
                self.call(statement.call)
            case tree.Exit():
                b.return_()
            case tree.Return():
                b.return_(self.value(statement.value))
            case tree.If():
                self._if(statement)
            case tree.Loop():
                self._loop(statement)
            case tree.Break():
                b.jump(self._ends[statement.loop])
            case tree.Continue():
                b.jump(self._starts[statement.loop])

    def _if(self, statement: tree.If) -> None:
        b = self.b
        after = b.new_block()
        for arm in statement.arms:
            body, otherwise = b.new_block(), b.new_block()
            if arm.condition:
                is_first = arm is statement.arms[0]
                count(b, (statement if is_first else arm.condition).at.position)
                self.branch(arm.condition, body, otherwise)
                b.block = body
            self._block(arm.body)
            b.jump(after)
            b.block = otherwise
        b.continue_at(after)

    def _loop(self, loop: tree.Loop) -> None:
        b = self.b
        self._starts[loop], self._ends[loop] = b.new_block(), b.new_block()
        b.continue_at(self._starts[loop])
        count(b, loop.at.position)
        self._block(loop.body)
        b.jump(self._starts[loop])
        b.block = self._ends[loop]


def _variable_name(target: tree.LValue) -> str:
    while isinstance(target, tree.Element):
        target = target.array
    return target.name if isinstance(target, tree.Name) else ""


def _store(variable: Variable) -> ops.Op:
    return ops.STORE_8 if variable.is_one_byte and not variable.holds_address else ops.STORE
