"""Lowering expressions, conditions and calls. A byte's value is always from 0 to 255."""

from course_languages import strings
from course_languages.dana import tree
from course_languages.dana.lower_library import CHANGED_ARGUMENT, call_library, low_byte
from course_languages.dana.lower_strings import Text, call_checked
from course_languages.dana.parse_expressions import RELATIONS
from course_languages.dana.symbols import Unit
from course_languages.dana.types import BYTE
from course_languages.frames import Frame
from course_languages.tokens import STRING
from fortran_backend.ir import ops
from fortran_backend.ir.facts import Says, recall_address, state
from fortran_backend.ir.operations import NEGATE
from fortran_backend.ir.program import Block, Data
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ZERO, Value, integer

LITERAL = "string.literal"
"""How the names of strings that the program may change begin."""


class ExpressionLowering:
    def __init__(self, b: ProgramBuilder, frame: Frame, checks_subscripts: bool) -> None:
        self.b = b
        self.frame = frame
        self.checks_subscripts = checks_subscripts

    def value(self, expression: tree.Expression) -> Value:
        b = self.b
        match expression:
            case tree.Constant():
                return integer(expression.value)
            case tree.LValue():
                load = ops.LOAD_U8 if is_one_byte(expression) else ops.LOAD
                address = self.address(expression)
                self.state(Says.READS, expression, address)
                return b.load(I32, address, load)
            case tree.Call():
                return self.call(expression)
            case tree.Parenthesised(inner=operand) | tree.Unary(operator="+", operand=operand):
                return self.value(operand)
            case tree.Unary(operator="-"):
                value = self.value(expression.operand)
                return b.operation(NEGATE, [value], lambda: b.negate(value))
            case tree.Unary():
                return b.logical_not(self.value(expression.operand))
        assert isinstance(expression, tree.Binary)
        return self._binary(expression, self.value(expression.left), self.value(expression.right))

    def _binary(self, binary: tree.Binary, left: Value, right: Value) -> Value:
        b, operator = self.b, binary.operator
        b.position = binary.at.position
        match operator:
            case "/":
                return b.operation("/", [left, right], lambda: b.divide(ops.DIV, left, right))
            case "%":
                return b.divide(ops.REM, left, right)
            case "&":
                return b.binary(ops.AND, b.compare("!=", left, ZERO), b.compare("!=", right, ZERO))
            case "|":
                return b.compare("!=", b.binary(ops.OR, left, right), ZERO)
            case "+" | "-" | "*" if binary.type == BYTE:
                return low_byte(b, b.arithmetic(operator, left, right))
            case "+" | "-" | "*":
                return b.operation(
                    operator, [left, right], lambda: b.arithmetic(operator, left, right)
                )
        return b.compare(RELATIONS[operator], left, right)

    def branch(self, condition: tree.Expression, if_true: Block, if_false: Block) -> None:
        b = self.b
        match condition:
            case tree.Parenthesised():
                self.branch(condition.inner, if_true, if_false)
            case tree.Unary(operator="not" | "!"):
                self.branch(condition.operand, if_false, if_true)
            case tree.Binary(operator="and" | "or"):
                undecided = b.new_block()
                if condition.operator == "and":
                    self.branch(condition.left, undecided, if_false)
                else:
                    self.branch(condition.left, if_true, undecided)
                b.block = undecided
                self.branch(condition.right, if_true, if_false)
            case _:
                b.position = condition.at.position
                b.branch(self.value(condition), if_true, if_false)

    def address(self, place: tree.Expression) -> Value:
        b = self.b
        match place:
            case tree.Name(variable=variable):
                home = self.frame.address(variable.storage)
                return recall_address(b, home) if variable.holds_address else home
            case tree.String():
                # The program may change it, so no two share their bytes.
                data = Data(LITERAL, place.type.size, 1, place.value.encode("latin-1"))
                data.initialised = [range(data.size)]
                return b.module.add_data(data).address()
        assert isinstance(place, tree.Element)
        array, index = self.address(place.array), self.value(place.index)
        if self.checks_subscripts:
            self._check_subscript(place, index)
        return b.offset(array, b.multiply(index, place.type.size))

    def state(self, says: Says, place: tree.LValue, address: Value) -> None:
        name = _array_name(place)
        size = 1 if is_one_byte(place) else I32.size
        what = f"an element of {name}" if isinstance(place, tree.Element) else name
        state(self.b, says, what, address, size, alignment=size)

    def _check_subscript(self, element: tree.Element, index: Value) -> None:
        bound = element.array.type.bounds[0]
        name = _array_name(element)
        problem = f"outside 0 to {bound - 1}" if bound else "outside the array that was passed"
        self.b.position = element.at.position
        highest = self.b.add(self._length(element.array), -1)
        self.b.check_range(index, 0, highest, f"a subscript of {name} is %, {problem}")

    def _length(self, array: tree.Expression) -> Value:
        if isinstance(array, tree.Name) and array.variable.length:
            return self.b.load(I32, self.frame.address(array.variable.length))
        return integer(array.type.bounds[0] or 0)

    def call(self, call: tree.Call) -> Value:
        arguments = []
        for number, formal in enumerate(call.callee.formals):
            arguments.append(self._argument(call, number))
            if formal.type.is_open and self.checks_subscripts and isinstance(call.callee, Unit):
                arguments.append(self._length(call.arguments[number]))
        self.b.position = call.at.position
        if isinstance(call.callee, Unit):
            return self.frame.call(call.callee.frame, *arguments)
        if self.checks_subscripts and (texts := self._texts(call, arguments)):
            return call_checked(self.b, call.name, arguments, texts)
        return call_library(self.b, call.name, arguments)

    def _texts(self, call: tree.Call, values: list[Value]) -> list[Text]:
        return [
            Text(_array_name(argument), value, self._length(argument))
            for argument, value in zip(call.arguments, values, strict=True)
            if argument.type.bounds
        ]

    def _argument(self, call: tree.Call, number: int) -> Value:
        argument = call.arguments[number]
        may_change = isinstance(call.callee, Unit) or CHANGED_ARGUMENT.get(call.name) == number
        if isinstance(argument, tree.String) and not may_change:
            return strings.constant(self.b, argument.value)
        is_address = call.callee.formals[number].is_address
        if not is_address:
            return self.value(argument)
        address = self.address(argument)
        is_own = isinstance(call.callee, Unit)
        return state(self.b, Says.PASSES_ON, "", address) if is_own else address


def _array_name(place: tree.Expression) -> str:
    return "a string" if place.at.kind == STRING else place.at.text


def is_one_byte(place: tree.LValue) -> bool:
    return place.variable.is_one_byte if isinstance(place, tree.Name) else place.type == BYTE
