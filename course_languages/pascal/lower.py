"""Lowering a program: its subprograms and their statements."""

from course_languages import library
from course_languages.frames import Frame, Layout
from course_languages.pascal import storing, transfers, tree, types
from course_languages.pascal.describe import describe
from course_languages.pascal.lower_expressions import ExpressionLowering
from course_languages.pascal.storing import machine_type
from course_languages.pascal.symbols import Subprogram
from fortran_backend.ir.counters import Counters, count, count_calls
from fortran_backend.ir.descriptions import Description, Notation
from fortran_backend.ir.program import Module
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import F32, I32, VOID
from fortran_backend.ir.values import ZERO, Parameter, Value, zero


def lower_program(
    subprograms: list[Subprogram], describes: bool = False, counts: bool = False
) -> Module:
    module = Module()
    module.description = Description(Notation.PASCAL) if describes else None
    module.counters = Counters() if counts else None
    layout = Layout(module, [each.frame for each in subprograms])
    for each in subprograms:
        parameters = [
            Parameter(p.storage.name, I32 if p.is_by_reference else machine_type(p.type))
            for p in each.parameters
        ]
        result = machine_type(each.result.type) if each.result else VOID
        layout.define(each.frame, parameters, result, each.at.position)
    for each in subprograms:
        b = ProgramBuilder(module, layout.functions[each.frame])
        frame = Frame(b, layout, each.frame)
        _StatementLowering(b, frame).subprogram(each)
        if module.description:
            module.description.procedures[b.function] = describe(each, frame)
    # A var parameter may be all that is left of a cell.
    roots = [
        layout.statics[variable.storage]
        for each in subprograms
        for variable in each.variables
        if variable.storage in layout.statics
        and (variable.type.holds_lists or variable.is_by_reference)
    ]
    library.add_entry(module, layout.functions[subprograms[0].frame], roots)
    return module


def _variable_name(target: tree.Expression) -> str:
    while isinstance(target, tree.Element | tree.FieldOf):
        target = target.array if isinstance(target, tree.Element) else target.record
    return str(target.symbol.at.value) if isinstance(target, tree.Variable) else ""


class _StatementLowering(ExpressionLowering):
    def subprogram(self, subprogram: Subprogram) -> None:
        b, frame, result = self.b, self.frame, subprogram.result
        count_calls(b, subprogram.frame.name)
        for parameter, given in zip(subprogram.parameters, b.function.parameters, strict=False):
            held = types.INTEGER if parameter.is_by_reference else parameter.type
            storing.store(b, frame.address(parameter.storage), given, held)
        for variable in subprogram.variables[len(subprogram.parameters) :]:
            if variable.type is types.STRING:
                storing.store(b, frame.address(variable.storage), ZERO, types.CHAR)
            elif variable.type is types.REAL:
                b.store(frame.address(variable.storage), zero(F32))
            else:
                frame.clear(variable.storage)
        assert subprogram.body
        self._statement(subprogram.body)
        b.return_(*[storing.load(b, frame.address(result.storage), result.type)] if result else [])
        b.finish()

    def _statement(self, statement: tree.Statement) -> None:
        self.b.position = statement.at.position
        if not isinstance(statement, tree.Compound | tree.If | tree.While):
            count(self.b, statement.at.position)
        with self.evaluating():
            self._action(statement)

    def _condition(self, condition: tree.Expression) -> Value:
        self.b.position = tree.start_of(condition).position
        with self.evaluating():
            return self.value(condition)

    def _action(self, statement: tree.Statement) -> None:
        b = self.b
        match statement:
            case tree.Compound():
                for each in statement.statements:
                    self._statement(each)
            case tree.Assignment(target=target):
                with b.assigning(_variable_name(target)):
                    self.assign(statement.value, target.type, self.address(target))
            case tree.If():
                self._if(statement)
            case tree.While():
                test = b.new_block()
                b.continue_at(test)
                count(b, statement.at.position)
                with b.when(self._condition(statement.condition)):
                    self._statement(statement.body)
                    b.jump(test)
            case tree.For():
                self._for(statement)
            case tree.With():
                self.opened_records[statement] = self.address(statement.record)
                self._statement(statement.body)
            case tree.ProcedureCall():
                self.value(statement.call)
            case tree.Read():
                for item in statement.items:
                    transfers.read(b, self.address(item), item.type)
            case tree.Write():
                for item in statement.items:
                    if isinstance(item.type, types.Set):
                        transfers.write_set(b, self.members(item, item.has_call), item.type.element)
                    else:
                        transfers.write(b, self.value(item), item.type)
                b.runtime("show_line_end")

    def _if(self, statement: tree.If) -> None:
        b, after = self.b, self.b.new_block()
        for arm in statement.arms:
            count(b, tree.start_of(arm.condition).position)
            with b.when(self._condition(arm.condition)):
                self._statement(arm.body)
                b.jump(after)
        if statement.otherwise:
            self._statement(statement.otherwise)
        b.continue_at(after)

    def _for(self, loop: tree.For) -> None:
        b, before = self.b, "<" if loop.step > 0 else ">"
        first, last = self.value(loop.first), self.value(loop.last)
        variable = self.address(loop.variable)
        b.store(variable, first)
        with b.when(b.compare(f"{before}=", first, last)):
            body, after = b.new_block(), b.new_block()
            b.continue_at(body)
            self._statement(loop.body)
            b.position = loop.at.position
            # Comparing before the step ends a loop that runs up to the largest integer.
            current = b.load(I32, variable)
            b.store(variable, b.add(current, loop.step))
            b.branch(b.compare(before, current, last), body, after)
            b.block = after
