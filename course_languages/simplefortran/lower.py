"""Lowering a program: its storage, its units and their statements."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from course_languages import library, lists, strings
from course_languages.simplefortran import tree, types
from course_languages.simplefortran.describe import describe
from course_languages.simplefortran.lower_expressions import (
    Datum,
    ExpressionLowering,
    machine_type,
    parts,
)
from course_languages.simplefortran.symbols import Area, Program, Subprogram
from course_languages.simplefortran.types import Type
from fortran_backend.ir import ops
from fortran_backend.ir.arithmetic import Pair
from fortran_backend.ir.counters import Counters, count, count_calls
from fortran_backend.ir.descriptions import Description, Notation
from fortran_backend.ir.graph import components
from fortran_backend.ir.program import UNNAMED_MAIN, Block, Data, Function, Module
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import F32, I32, INT_MAX, VOID
from fortran_backend.ir.values import ONE, Parameter, Value, zero


def lower_program(program: Program, describes: bool = False, counts: bool = False) -> Module:
    module = Module()
    module.description = Description(Notation.FORTRAN) if describes else None
    module.counters = Counters() if counts else None
    functions = {unit: module.add_function(_signature(unit)) for unit in program.units}
    areas: dict[Area, Data] = {}
    for unit in program.units:
        for symbol in (symbol for scope in unit.scopes for symbol in scope.symbols.values()):
            if (area := symbol.area) and area not in areas:
                name = (
                    f"{area.name}.common" if symbol.block else f"{functions[unit].name}.{area.name}"
                )
                areas[area] = module.add_data(Data(name, area.size, 4, bytes(area.contents)))
    for group in components(program.units, lambda unit: [call.callee for call, _ in unit.calls]):
        for unit in group:
            b = ProgramBuilder(module, functions[unit])
            lowering = _UnitLowering(b, functions, areas, set(group))
            lowering.run(unit)
            if module.description:
                module.description.procedures[b.function] = describe(unit, lowering, areas)
    roots = [data for area, data in areas.items() if area.holds_lists]
    library.add_entry(module, functions[program.units[0]], roots)
    return module


def _signature(unit: Subprogram) -> Function:
    """A complex goes by value as two reals, and is returned through a first parameter."""
    result = unit.result.type if unit.result else None
    parameters = [Parameter("result", I32, is_unaliased=True)] if result == types.COMPLEX else []
    for each in unit.parameters:
        count = 2 if each.type == types.COMPLEX and not each.is_by_reference else 1
        type_ = I32 if each.is_by_reference else machine_type(each.type)
        parameters += [Parameter(each.name, type_) for _ in range(count)]
    returned = machine_type(result) if result and result != types.COMPLEX else VOID
    name = f"{unit.name}_" if unit.name else "main.unit"
    return Function(name, parameters, returned, unit.unit.at.position)


class _UnitLowering(ExpressionLowering):
    def run(self, unit: Subprogram) -> None:
        b = self.b
        b.function.source_name = unit.name or UNNAMED_MAIN
        count_calls(b, b.function.source_name, has_heading=bool(unit.name))
        self._result = unit.result
        self._blocks: dict[tree.Statement, Block] = defaultdict(b.new_block)
        incoming = iter(b.function.parameters)
        if result := unit.result:
            nothing = zero(machine_type(result.type))
            initial = Pair(nothing, nothing) if result.type == types.COMPLEX else nothing
            self.addresses[result] = self.in_temporary(initial, result.type)
            if result.type == types.COMPLEX:
                next(incoming)
        for parameter in unit.parameters:
            given: Datum = next(incoming)
            if isinstance(given, Value) and parameter.is_by_reference:
                self.addresses[parameter] = given
            else:
                if isinstance(given, Value) and parameter.type == types.COMPLEX:
                    given = Pair(given, next(incoming))
                self.addresses[parameter] = self.in_temporary(given, parameter.type)
            for bound in parameter.dimensions:
                if not isinstance(bound, int):
                    self.bounds[bound] = b.load(I32, self.addresses[bound])
        self._body(unit.unit.body)
        self._return()
        b.finish()

    def _return(self) -> None:
        b, result = self.b, self._result
        value = parts(self.load(self.addresses[result], result.type)) if result else []
        if result and result.type == types.COMPLEX:
            self.store(b.function.parameters[0], Pair(*value), result.type)
            value = []
        b.return_(*value)

    def _body(self, body: tree.Body) -> None:
        for statement in body.statements:
            self.b.position = statement.at.position
            if statement.label:
                self.b.continue_at(self._blocks[statement])
            count(self.b, statement.at.position)
            self.strings.release()
            self._statement(statement)

    def _statement(self, statement: tree.Statement) -> None:
        b = self.b
        match statement:
            case tree.Assignment(target=target):
                with b.assigning(target.symbol.name if isinstance(target, tree.Variable) else ""):
                    self.store(self.address(target), self.value(statement.value), target.type)
            case tree.Goto():
                self._goto(statement)
            case tree.If():
                then, otherwise, after = b.new_block(), b.new_block(), b.new_block()
                b.branch(self.scalar(statement.condition), then, otherwise)
                for block, body in ((then, statement.then), (otherwise, statement.otherwise)):
                    b.block = block
                    self._body(body or tree.Body([], []))
                    b.jump(after)
                b.block = after
            case tree.Do():
                with self._loop(statement.control):
                    self._body(statement.body)
            case tree.Call():
                self.value(statement.call)
            case tree.Read():
                self._items(statement.items, is_input=True)
            case tree.Write():
                self._items(statement.items, is_input=False)
                b.runtime("show_line_end")
            case tree.Return():
                self._return()
            case tree.Stop():
                b.runtime("finish", 0)
                b.unreachable()

    def _goto(self, goto: tree.Goto) -> None:
        b, targets = self.b, [self._blocks[target] for target in goto.targets]
        if goto.selector is None:
            b.jump(targets[0])
            return
        value, onward = self.scalar(goto.selector), b.new_block()
        if isinstance(goto, tree.ArithmeticIf):
            b.branch(b.compare("<", value, zero(value.type)), targets[0], onward)
            b.block = onward
            b.branch(b.compare("==", value, zero(value.type)), targets[1], targets[2])
        else:
            b.switch(value, dict(enumerate(targets, 1)), onward)
            b.block = onward

    @contextmanager
    def _loop(self, control: tree.LoopControl) -> Iterator[None]:
        """The body runs first; then the variable itself is stepped and compared."""
        b = self.b
        first, last = self.scalar(control.first), self.scalar(control.last)
        step = self.scalar(control.step) if control.step else ONE
        b.position = control.variable.at.position
        if step is not ONE:
            b.check_range(step, 1, INT_MAX, "the step of this loop is %; it must be at least 1")
        variable = self.address(control.variable)
        b.store(variable, first)
        body, after = b.new_block(), b.new_block()
        b.continue_at(body)
        yield
        b.position = control.variable.at.position
        current = b.load(I32, variable)
        following = b.add(current, step)
        b.store(variable, following)
        # A step that wraps past the largest integer ends the loop.
        if step is ONE:
            goes_on = b.compare("<", current, last)
        else:
            has_grown = b.compare("<", current, following)
            goes_on = b.binary(ops.AND, has_grown, b.compare("<=", following, last))
        b.branch(goes_on, body, after)
        b.block = after

    def _items(self, items: list[tree.Expression], is_input: bool) -> None:
        for item in items:
            if isinstance(item, tree.ImpliedDo):
                with self._loop(item.control):
                    self._items(item.items, is_input)
            elif is_input:
                self._read(self.address(item), item.type)
            else:
                self._write(self.value(item), item.type)

    def _read(self, address: Value, type_: Type) -> None:
        b = self.b
        if type_ == types.STRING:
            strings.read(b, address)
        elif type_ == types.REAL:
            library.read_real(b, address)
        elif type_ == types.COMPLEX:
            library.read(b, "take_mark", ord("("), result=VOID)
            for distance, closer in ((0, ord(":")), (F32.size, ord(")"))):
                library.read_real(b, b.offset(address, distance), closer)
                library.read(b, "take_mark", closer, result=VOID)
        else:
            self.store(address, library.read(b, f"take_{type_}"), type_)

    def _write(self, value: Datum, type_: Type) -> None:
        b = self.b
        if isinstance(value, Pair):
            for mark, part in zip("(:", value, strict=True):
                library.show(b, mark)
                b.runtime("show_real", part)
            library.show(b, ")")
        elif type_ == types.EMPTY_LIST:
            lists.show_empty(b)
        elif type_.is_list:
            element = type_.element
            lists.show(b, value, lambda at: self._write(self.load(at, element), element))
        elif type_ == types.LOGICAL:
            words = (b.module.constant(word) for word in (b".TRUE.\0", b".FALSE.\0"))
            b.runtime("show_string", b.select(value, *words))
        else:
            b.runtime(f"show_{type_}", value)
