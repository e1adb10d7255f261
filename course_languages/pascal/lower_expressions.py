"""Lowering expressions and calls. Operands are evaluated from left to right, all of them."""

from collections.abc import Iterator
from contextlib import contextmanager

from course_languages import lists, strings
from course_languages.frames import Frame
from course_languages.pascal import sets, storing, symbols, tree, types
from course_languages.pascal.parse_expressions import RELATIONS
from course_languages.pascal.storing import machine_type
from course_languages.pascal.types import Type
from fortran_backend.ir import ops
from fortran_backend.ir.operations import NEGATE
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import F32, I32
from fortran_backend.ir.values import Value, floating, integer, zero

_ON_WORDS = {"and": ops.AND, "or": ops.OR, "mod": ops.REM}


class ExpressionLowering:
    def __init__(self, b: ProgramBuilder, frame: Frame) -> None:
        self.b = b
        self.frame = frame
        self.opened_records: dict[tree.With, Value] = {}
        self._strings = strings.Workspace(b)
        self._indexed_cells: list[Value] = []

    @contextmanager
    def evaluating(self) -> Iterator[None]:
        """Goes round a statement or a condition, whose temporaries last until its end."""
        outer, self._indexed_cells = self._indexed_cells, []
        self._strings.release()
        yield
        for content in self._indexed_cells:
            self.b.runtime("keep_alive", content)
        self._indexed_cells = outer

    def value(self, expression: tree.Expression) -> Value:
        """Of any type but a set."""
        b = self.b
        match expression:
            case tree.Constant(value=str(text)):
                return strings.constant(b, text)
            case tree.Constant(value=int(number)):
                return integer(number)
            case tree.Constant(value=float(real)):
                return floating(F32, real)
            case tree.Unary():
                return self._unary(expression)
            case tree.Binary(right=tree.Expression(type=types.Set())):
                return self._on_sets(expression)
            case tree.Binary(right=tree.Expression(type=types.STRING)):
                return self._on_strings(expression)
            case tree.Binary(
                left=tree.Unary(operator="length", operand=list_),
                right=tree.Constant(value=0),
            ) if expression.operator in RELATIONS and isinstance(list_.type, types.List):
                return lists.compare_length_with_zero(
                    b, RELATIONS[expression.operator], self.value(list_)
                )
            case tree.Binary():
                return self._binary(expression)
            case tree.Collection(type=types.List(element=element)):
                return lists.written_out(
                    b,
                    expression.items,
                    element.size,
                    lambda address, item: self.assign(item, element, address),
                )
            case tree.Call():
                return self._call(expression)
        return storing.load(b, self.address(expression), expression.type)

    def members(self, expression: tree.Expression, may_change: bool) -> sets.Members:
        """`may_change` says that a call may change a variable before the set has been used."""
        b, type_ = self.b, expression.type
        assert isinstance(type_, types.Set)
        match expression:
            case tree.Unary():
                return self.members(expression.operand, may_change)
            case tree.Binary():
                left = self.members(expression.left, may_change)
                right = self.members(expression.right, may_change)
                return sets.Combined(expression.operator, left, right)
            case tree.Collection():
                return sets.Listed([self._interval(i) for i in expression.items], type_.element)
        variable = sets.Stored(self.address(expression), type_)
        if not may_change:
            return variable
        copy = sets.Stored(b.temporary(type_.size), type_)
        sets.store(b, copy, variable)
        return copy

    def _interval(self, item: tree.Expression) -> sets.Interval:
        low, high = tree.ends_of(item)
        first = self.value(low)
        return sets.Interval(first, first if high is low else self.value(high))

    def assign(self, expression: tree.Expression, target: Type, address: Value) -> None:
        b, position = self.b, tree.start_of(expression).position
        if isinstance(target, types.Set):
            members = self.members(expression, expression.has_call)
            b.position = position
            sets.store(b, sets.Stored(address, target), members)
        elif isinstance(target, types.Array) and isinstance(expression, tree.Constant):
            length = min(len(str(expression.value)) + 1, target.size)
            b.runtime("move_bytes", address, self.value(expression), length)
        else:
            value = self.value(expression)
            b.position = position
            storing.assign(b, address, value, expression.type, target)

    def address(self, expression: tree.Expression) -> Value:
        b = self.b
        match expression:
            case tree.Variable(symbol=symbols.OpenedField() as opened):
                return storing.field_address(b, self.opened_records[opened.statement], opened.field)
            case tree.Variable(symbol=symbols.Variable() as variable):
                address = self.frame.address(variable.storage)
                return b.load(I32, address) if variable.is_by_reference else address
            case tree.FieldOf(record=tree.Expression(type=types.Record(fields=fields)) as record):
                return storing.field_address(b, self.address(record), fields[expression.name])
            case tree.Element():
                return self._element(expression)
        assert isinstance(expression, tree.ListPart)
        head = self.value(expression.operand)
        b.position = expression.at.position
        address = lists.part(b, expression.function, head)
        self._indexed_cells += [address] * expression.type.has_subscripts
        return address

    def _element(self, element: tree.Element) -> Value:
        b, array = self.b, element.array.type
        address = self.address(element.array)
        subscripts = [self.value(subscript) for subscript in element.subscripts]
        b.position = element.at.position
        if not isinstance(array, types.Array):
            message = f"the index of the string {element.at} is %, outside its length"
            b.check_range(subscripts[0], 1, strings.length(b, address), message)
            return b.offset(address, b.add(subscripts[0], -1))
        stride = array.size
        for subscript, index in zip(subscripts, array.indices, strict=True):
            message = index.complaint(f"a subscript of {element.at}")
            b.check_range(subscript, index.low, index.high, message)
            stride //= index.count
            address = b.offset(address, b.multiply(b.add(subscript, -index.low), stride))
        return address

    def _unary(self, unary: tree.Unary) -> Value:
        b, operand = self.b, self.value(unary.operand)
        b.position = unary.at.position
        match unary.operator:
            case "-":
                return b.operation(NEGATE, [operand], lambda: b.negate(operand))
            case "not":
                return b.logical_not(operand)
            case "length" if unary.operand.type is types.STRING:
                return strings.length(b, operand)
            case "length":
                return lists.length(b, operand)
        return operand

    def _binary(self, binary: tree.Binary) -> Value:
        b, operator = self.b, binary.operator
        left, right = self.value(binary.left), self.value(binary.right)
        b.position = binary.at.position
        if isinstance(binary.type, types.List):
            return lists.join(b, left, right)
        if F32 in (left.type, right.type, machine_type(binary.type)):
            left, right = b.convert(left, F32), b.convert(right, F32)
        if operator in ("/", "div", "mod"):
            b.check(b.compare("!=", right, zero(right.type)), "division by zero")
        if operator in RELATIONS:
            return b.compare(RELATIONS[operator], left, right)
        if operator in _ON_WORDS:
            return b.binary(_ON_WORDS[operator], left, right)
        if left.type.is_float:
            return b.arithmetic(operator, left, right)
        operator = "/" if operator == "div" else operator
        return b.operation(operator, [left, right], lambda: b.arithmetic(operator, left, right))

    def _on_sets(self, binary: tree.Binary) -> Value:
        if binary.operator == "in":
            element = self.value(binary.left)
            return sets.contains(self.b, self.members(binary.right, binary.right.has_call), element)
        left = self.members(binary.left, binary.has_call)
        right = self.members(binary.right, binary.has_call)
        return sets.compare(self.b, RELATIONS[binary.operator], left, right)

    def _on_strings(self, binary: tree.Binary) -> Value:
        return self._strings.operation(
            RELATIONS.get(binary.operator, binary.operator),
            binary.at.position,
            self.value(binary.left),
            lambda: self.value(binary.right),
            binary.right.has_call,
        )

    def _call(self, call: tree.Call) -> Value:
        b, passed = self.b, []
        for argument, parameter in zip(call.arguments, call.callee.parameters, strict=True):
            if not parameter.is_by_reference:
                value = self.value(argument)
                b.position = tree.start_of(argument).position
                passed.append(storing.converted(b, value, argument.type, parameter.type))
            elif isinstance(argument, tree.Constant):
                passed.append(self._strings.copy(self.value(argument)))
            else:
                passed.append(self.address(argument))
        b.position = call.at.position
        return self.frame.call(call.callee.frame, *passed)
