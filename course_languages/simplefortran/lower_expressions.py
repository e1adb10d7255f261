"""Lowering expressions and calls. Operands are evaluated from left to right, all of them.

A string is the address of its characters, a list that of its first cell, and a complex a `Pair`.
"""

from collections.abc import Mapping, Set
from functools import partial, reduce

from course_languages import lists, strings
from course_languages.simplefortran import tree, types
from course_languages.simplefortran.parse_expressions import RELATIONS
from course_languages.simplefortran.symbols import Area, Subprogram, Symbol
from course_languages.simplefortran.types import Type
from fortran_backend.ir import arithmetic, ops
from fortran_backend.ir import types as ir
from fortran_backend.ir.arithmetic import Pair
from fortran_backend.ir.operations import CONVERT, NEGATE
from fortran_backend.ir.program import Data, Function
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.stack_checks import check_stack
from fortran_backend.ir.values import ONE, ZERO, Value, floating, integer, zero

Datum = Value | Pair


def machine_type(type_: Type) -> ir.Type:
    return ir.F32 if type_ in (types.REAL, types.COMPLEX) else ir.I32


def parts(datum: Datum) -> list[Value]:
    return [*datum] if isinstance(datum, Pair) else [datum]


class ExpressionLowering:
    def __init__(
        self,
        b: ProgramBuilder,
        functions: Mapping[Subprogram, Function],
        areas: Mapping[Area, Data],
        cycle: Set[Subprogram],
    ) -> None:
        """A call of a subprogram in `cycle` may lead back to this one."""
        self.b = b
        self._functions = functions
        self._areas = areas
        self._cycle = cycle
        self.strings = strings.Workspace(b)
        self.addresses: dict[Symbol, Value] = {}
        self.bounds: dict[Symbol, Value] = {}
        """The value that each adjustable dimension had on entry."""

    def load(self, address: Value, type_: Type) -> Datum:
        b = self.b
        if type_ == types.COMPLEX:
            return Pair(b.load(ir.F32, address), b.load(ir.F32, b.offset(address, 4)))
        if type_ == types.STRING:
            return address
        return b.load(machine_type(type_), address, ops.LOAD_U8 if type_.size == 1 else ops.LOAD)

    def store(self, address: Value, datum: Datum, type_: Type) -> None:
        for number, part in enumerate(parts(datum)):
            if type_ == types.STRING:
                strings.assign(self.b, address, part)
            else:
                op = ops.STORE_8 if type_.size == 1 else ops.STORE
                self.b.store(self.b.offset(address, 4 * number), part, op)

    def in_temporary(self, datum: Datum, type_: Type) -> Value:
        address = self.b.temporary(type_.size)
        self.store(address, datum, type_)
        return address

    def scalar(self, expression: tree.Expression) -> Value:
        value = self.value(expression)
        assert isinstance(value, Value)
        return value

    def value(self, expression: tree.Expression) -> Datum:
        b, type_ = self.b, expression.type
        match expression:
            case tree.Constant(value=str(text)) if type_ == types.STRING:
                return strings.constant(b, text)
            case tree.Constant(value=str(text)):
                return integer(ord(text))
            case tree.Constant(value=int(number)):
                return integer(number)
            case tree.Constant(value=float(real)):
                return floating(ir.F32, real)
            case tree.Unary():
                return self._unary(expression)
            case tree.Binary(
                left=tree.Unary(operator="length", operand=list_), right=tree.Constant(value=0)
            ) if expression.operator in RELATIONS and list_.type.is_list:
                return lists.compare_length_with_zero(
                    b, RELATIONS[expression.operator], self.scalar(list_)
                )
            case tree.Binary():
                return self._binary(expression)
            case tree.Conversion():
                return self._converted(
                    self.scalar(expression.operand), expression.operand.type, type_
                )
            case tree.ListOf(items=[first, *_]):
                return lists.written_out(b, expression.items, first.type.size, self._initialise)
            case tree.ListOf():
                return ZERO
            case tree.Invocation():
                return self._call(expression)
        return self.load(self.address(expression), type_)

    def _initialise(self, address: Value, expression: tree.Expression) -> None:
        self.store(address, self.value(expression), expression.type)

    def address(self, expression: tree.Expression) -> Value:
        """Of an l-value; any other value is put in a temporary."""
        if isinstance(expression, tree.Variable):
            return self._variable(expression)
        if not isinstance(expression, tree.ListPart):
            return self.in_temporary(self.value(expression), expression.type)
        cell = self.scalar(expression.operand)
        self.b.position = expression.at.position
        return lists.part(self.b, expression.function, cell)

    def extent(self, dimension: int | Symbol) -> Value:
        return integer(dimension) if isinstance(dimension, int) else self.bounds[dimension]

    def _variable(self, variable: tree.Variable) -> Value:
        b, symbol = self.b, variable.symbol
        if symbol.area:
            end = symbol.offset + symbol.size
            address: Value = self._areas[symbol.area].address(symbol.offset, symbol.offset, end)
        else:
            address = self.addresses[symbol]
        subscripts = [self.scalar(subscript) for subscript in variable.subscripts]
        extents = [self.extent(dimension) for dimension in symbol.dimensions]
        if subscripts and not extents:
            is_complex = symbol.type == types.COMPLEX
            extents = [integer(2) if is_complex else strings.length(b, address)]
        stride: Value = integer(variable.type.size)
        distances = []
        for subscript, extent in zip(subscripts, extents, strict=False):
            b.position = variable.at.position
            b.check_range(
                subscript, 1, extent, f"a subscript of {symbol.name} is %, outside its bounds"
            )
            distances.append(b.multiply(b.add(subscript, -1), stride))
            stride = b.multiply(stride, extent)
        return reduce(b.offset, reversed(distances), address)

    def _converted(self, value: Value, source: Type, target: Type) -> Datum:
        b = self.b
        if not target.is_list:
            number = b.operation(CONVERT, [value], partial(b.convert, value, machine_type(target)))
            return Pair(number, zero(ir.F32)) if target == types.COMPLEX else number

        def convert(new: Value, old: Value) -> None:
            element = b.load(machine_type(source.element), old)
            b.store(new, b.convert(element, machine_type(target.element)))

        # Integers and reals cannot share cells, so the list is copied.
        return lists.copied(b, value, target.element.size, convert)

    def _unary(self, unary: tree.Unary) -> Datum:
        b, operand = self.b, self.value(unary.operand)
        if isinstance(operand, Pair):
            return Pair(*map(b.negate, operand)) if unary.operator == "-" else operand
        match unary.operator:
            case "-":
                return b.operation(NEGATE, [operand], lambda: b.negate(operand))
            case ".not.":
                return b.logical_not(operand)
            case "length" if unary.operand.type.is_list:
                return lists.length(b, operand)
            case "length":
                return strings.length(b, operand)
        return operand

    def _binary(self, binary: tree.Binary) -> Datum:
        b, operator = self.b, binary.operator
        if binary.left.type == types.STRING:
            return self._on_strings(binary)
        left, right = self.value(binary.left), self.value(binary.right)
        b.position = binary.at.position
        if operator == "/":
            b.check(self._is_nonzero(right), "division by zero")
        elif operator == "**" and isinstance(right, Value):
            is_product = b.logical_not(b.compare("<", right, zero(right.type)))
            if is_product is not ONE:
                b.check(b.binary(ops.OR, is_product, self._is_nonzero(left)), "division by zero")
        if isinstance(left, Pair):
            if operator == "**" or isinstance(right, Value):
                return arithmetic.complex_power(b, left, right)
            if operator not in RELATIONS:
                return arithmetic.complex_operation(b, operator, left, right)
            equal = b.binary(ops.AND, *map(partial(b.compare, "=="), left, right))
            return equal if operator == ".eq." else b.logical_not(equal)
        assert isinstance(right, Value)
        if operator in RELATIONS:
            return b.compare(RELATIONS[operator], left, right)
        if binary.type.is_list:
            return lists.join(b, left, right)
        match operator:
            case ":":
                return Pair(left, right)
            case ".and." | ".or.":
                return b.binary(ops.AND if operator == ".and." else ops.OR, left, right)
        compute = partial(b.arithmetic, operator, left, right)
        if operator == "**":
            compute = partial(arithmetic.scalar_power, b, left, right)
        return compute() if left.type.is_float else b.operation(operator, [left, right], compute)

    def _is_nonzero(self, number: Datum) -> Value:
        tests = [self.b.compare("!=", part, zero(part.type)) for part in parts(number)]
        return reduce(partial(self.b.binary, ops.OR), tests)

    def _on_strings(self, binary: tree.Binary) -> Value:
        return self.strings.operation(
            RELATIONS.get(binary.operator, binary.operator),
            binary.at.position,
            self.scalar(binary.left),
            partial(self.scalar, binary.right),
            binary.right_has_call,
        )

    def _call(self, call: tree.Invocation) -> Datum:
        b, callee = self.b, call.callee
        passed: dict[Symbol, list[Value]] = {}
        for argument, parameter in zip(call.arguments, callee.parameters, strict=True):
            is_place = parameter.is_by_reference
            passed[parameter] = (
                [self.address(argument)] if is_place else parts(self.value(argument))
            )
        for argument, parameter in zip(call.arguments, callee.parameters, strict=True):
            if isinstance(argument, tree.Variable) and parameter.dimensions:
                self._check_size(argument, parameter, passed)
        b.position = call.at.position
        if callee in self._cycle:
            check_stack(b)
        place = [b.temporary(call.type.size)] if call.type == types.COMPLEX else []
        result = b.call(
            self._functions[callee], *place, *(v for each in passed.values() for v in each)
        )
        return self.load(place[0], call.type) if place else result

    def _check_size(
        self, array: tree.Variable, parameter: Symbol, passed: Mapping[Symbol, list[Value]]
    ) -> None:
        """The callee checks subscripts against its own bounds, so those must fit the array."""
        b = self.b

        def wanted(dimension: int | Symbol) -> Value:
            if isinstance(dimension, int):
                return integer(dimension)
            (given,) = passed[dimension]
            return b.load(ir.I32, given) if dimension.is_by_reference else given

        # A product of doubles cannot wrap round.
        needed, held = (
            reduce(partial(b.binary, ops.FMUL), (b.convert(extent, ir.F64) for extent in extents))
            for extents in (
                map(wanted, parameter.dimensions),
                map(self.extent, array.symbol.dimensions),
            )
        )
        message = f"{array.symbol.name} is smaller than the parameter {parameter.name}"
        b.position = array.at.position
        b.check(b.compare("<=", needed, held), message)
