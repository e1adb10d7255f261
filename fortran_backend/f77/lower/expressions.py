"""Lowering expressions, and finding where variables are."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

from fortran_backend.f77 import types
from fortran_backend.f77.arrays import Reduction, Transferred
from fortran_backend.f77.check.constants import image
from fortran_backend.f77.expressions import (
    Binary,
    Constant,
    Conversion,
    Expression,
    IntrinsicCall,
    Overrun,
    ProcedureCall,
    ProcedureName,
    Unary,
    Variable,
)
from fortran_backend.f77.lower import calls, data
from fortran_backend.f77.lower.arrays.expressions import view_of
from fortran_backend.f77.lower.arrays.statements import with_arrays_passed
from fortran_backend.f77.lower.arrays.views import Computed
from fortran_backend.f77.lower.assignments import concatenated_operands
from fortran_backend.f77.lower.counting import count_evaluation
from fortran_backend.f77.lower.data import Datum, Numeric, Text
from fortran_backend.f77.lower.internals import passed_address
from fortran_backend.f77.lower.intrinsic_calls import is_uncopied, lower_intrinsic
from fortran_backend.f77.lower.linkage import Linkage, ir_name
from fortran_backend.f77.lower.operations import noted
from fortran_backend.f77.lower.scratch import Scratch
from fortran_backend.f77.lower.variable_facts import VariableFacts
from fortran_backend.f77.lower.wide import words
from fortran_backend.f77.lower.wide.conversions import clamped, fits_word
from fortran_backend.f77.lower.wide.operators import wide_operation
from fortran_backend.f77.lower.wide.words import Wide
from fortran_backend.f77.symbols import Area, Role, Scope, Symbol
from fortran_backend.ir import arithmetic, ops
from fortran_backend.ir.arithmetic import Pair
from fortran_backend.ir.operations import CONVERT, NEGATE
from fortran_backend.ir.program import UNNAMED_MAIN, Block, Storage
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32, INT_MAX
from fortran_backend.ir.values import ONE, UNBOUNDED, ZERO, Int, Value, integer

_LOGICAL = {".AND.": ops.AND, ".OR.": ops.OR, ".EQV.": ops.EQ, ".NEQV.": ops.NE}
_LARGEST_TEXT_ON_STACK = 4096


class Axis(NamedTuple):
    lower: Value
    upper: Value | None
    stride: Value


class Lowering:
    """The expressions of one unit."""

    def __init__(self, scope: Scope, linkage: Linkage, b: ProgramBuilder, check: bool) -> None:
        self.scope = scope
        self.linkage = linkage
        self.b = b
        b.function.source_name = scope.procedures[0].name or UNNAMED_MAIN
        b.function.may_recur = scope.unit.header.is_recursive
        self.scratch = Scratch(b)
        self.facts = VariableFacts(self)
        self.addresses: dict[Symbol, Value] = {}
        self.lengths: dict[Symbol, Value] = {}
        """The lengths that callers pass, or that are worked out on entry."""
        self.is_checked = check
        self.fixed_bounds: dict[Expression, Value] = {}
        """The values that bounds had on entry, to this unit or to its host."""
        self.shapes: dict[Symbol, list[Axis]] = {}
        self.automatic: dict[Area, Storage] = {}
        self._is_in_bound = False

    def value(self, expression: Expression) -> Datum:
        b, type_ = self.b, expression.type
        match expression:
            case Variable() if type_.is_character:
                string = self.text_place(expression)
                self.facts.reads(expression, string.address, string.length)
                return string
            case Variable():
                address = self.address(expression)
                self.facts.reads(expression, address, type_.size)
                return data.load(b, address, type_, expression.symbol.alignment)
            case Computed(datum=Value() as word) if type_.is_wide:
                return words.extended(b, word)
            case Computed():
                return expression.datum
            case Constant(value=int(number)):
                return words.constant(number) if type_.is_wide else integer(int(number))
            case Constant(value=str(text)):
                return Text(
                    b.module.constant(text.encode("latin-1")), integer(len(text)), len(text)
                )
            case Constant():
                return data.from_image(image(expression.value, type_), type_)
            case Binary() if type_.is_logical and expression.left.type.is_character:
                with self.scratch.lifetime():
                    return self._binary(expression)
            case Binary():
                return self._fitted(self._binary(expression), type_)
            case Conversion():
                return self._conversion(expression)
            case Unary():
                return self._fitted(self._unary(expression), type_)
        # A string may lie in scratch storage, which must last until the string has been used.
        with nullcontext() if type_.is_character else self.scratch.lifetime():
            return self._call(expression)

    def _call(self, expression: Expression) -> Datum:
        match expression:
            case Reduction() | Transferred():
                return self.value(view_of(self, expression).element([]))
            case IntrinsicCall():
                return self._fitted(lower_intrinsic(self, expression), expression.type)
        assert isinstance(expression, ProcedureCall)
        if expression.symbol.role is Role.STATEMENT_FUNCTION:
            return self._statement_function(expression)
        with with_arrays_passed(self, expression) as call:
            return calls.lower_call(self, call)

    def operation(
        self, name: str, operands: list[Datum], result: types.Type, compute: Callable[[], Datum]
    ) -> Datum:
        """Compute an operation that the user wrote, and note it for the checks of arithmetic."""
        if not self.is_checked or self._may_lack_dummies:
            return compute()
        return noted(self.b, name, operands, result, compute)

    def _conversion(self, conversion: Conversion) -> Datum:
        operand, type_ = conversion.operand, conversion.type
        number = self.number(operand)
        compute = partial(data.convert, self.b, number, operand.type, type_)
        # A constant was judged when it was compiled, and 200 is allowed as a byte.
        if isinstance(operand, Constant) or not operand.type.is_numeric:
            return compute()
        return self.operation(CONVERT, [number], type_, compute)

    def _fitted(self, value: Datum, type_: types.Type) -> Datum:
        return data.fitted(self.b, value, type_) if isinstance(value, Value) else value

    def scalar(self, expression: Expression) -> Value:
        """In one register: an INTEGER*8 gives the nearest INTEGER, which has the same sign."""
        value = self.value(expression)
        if isinstance(value, Wide):
            return (words.is_nonzero if expression.type.is_logical else clamped)(self.b, value)
        assert isinstance(value, Value)
        return value

    def wide(self, expression: Expression) -> Wide:
        """An integer of any kind."""
        value = self.value(expression)
        assert isinstance(value, Value | Wide)
        return words.extended(self.b, value)

    def number(self, expression: Expression) -> Numeric:
        value = self.value(expression)
        assert not isinstance(value, Text)
        return value

    def text(self, expression: Expression) -> Text:
        value = self.value(expression)
        assert isinstance(value, Text)
        return value

    def assign(self, variable: Variable, value: Datum) -> None:
        if isinstance(value, Text):
            data.assign_text(self.b, self.answer_place(variable), value)
        else:
            address = self.address(variable)
            self.facts.writes(variable, address, variable.type.size)
            data.store(self.b, address, value, variable.type, variable.symbol.alignment)

    def answer_place(self, variable: Expression) -> Text:
        """A string that is about to be given a value."""
        assert isinstance(variable, Variable)
        string = self.text_place(variable)
        self.facts.writes(variable, string.address, string.length)
        return string

    def branch(self, condition: Expression, if_true: Block, if_false: Block) -> None:
        """Evaluates no more than it must, which old programs rely on in `I.LE.N .AND. A(I)...`."""
        match condition:
            case Unary(operator=".NOT."):
                self.branch(condition.operand, if_false, if_true)
            case Unary():
                self.branch(condition.operand, if_true, if_false)
            case Binary(operator=".AND." | ".OR."):
                second = self.b.new_block()
                if condition.operator == ".AND.":
                    self.branch(condition.left, second, if_false)
                else:
                    self.branch(condition.left, if_true, second)
                self.b.block = second
                self.branch(condition.right, if_true, if_false)
            case _:
                self.b.branch(self.scalar(condition), if_true, if_false)

    def _unary(self, unary: Unary) -> Datum:
        if unary.operator == ".NOT.":
            return self.b.logical_not(self.scalar(unary.operand))
        operand = self.value(unary.operand)
        if unary.operator != "-" or isinstance(operand, Text):
            return operand
        return self.operation(NEGATE, [operand], unary.type, partial(self._negated, operand))

    def _negated(self, operand: Numeric) -> Numeric:
        if isinstance(operand, Wide):
            return words.negate(self.b, operand)
        return (
            Pair(*map(self.b.negate, operand))
            if isinstance(operand, Pair)
            else self.b.negate(operand)
        )

    def _binary(self, binary: Binary) -> Datum:
        b, operator = self.b, binary.operator
        if operator == "//":
            return self.joined([self.text(each) for each in concatenated_operands(binary)])
        if operator in _LOGICAL:
            return b.binary(_LOGICAL[operator], self.scalar(binary.left), self.scalar(binary.right))
        if binary.left.type.is_wide or binary.right.type.is_wide:
            return self._wide_binary(binary)
        left, right = self.value(binary.left), self.value(binary.right)
        compute = partial(self._on_values, binary, left, right)
        return self.operation(operator, [left, right], binary.type, compute)

    def _on_values(self, binary: Binary, left: Datum, right: Datum) -> Datum:
        b, operator = self.b, binary.operator
        if isinstance(left, Value) and isinstance(right, Value):
            if binary.type.is_logical:
                return b.compare(operator, left, right)
            if operator == "**":
                return arithmetic.scalar_power(b, left, right)
            if operator == "/" and left.type is I32:
                return self._quotient(left, right)
            return b.arithmetic(operator, left, right)
        if isinstance(left, Text) and isinstance(right, Text):
            return data.compare_text(b, operator, left, right)
        assert isinstance(left, Pair) and isinstance(right, Value | Pair)
        if operator == "**" or isinstance(right, Value):
            return arithmetic.complex_power(b, left, right)
        if binary.type.is_logical:
            equal = b.binary(
                ops.AND, *(b.compare("==", x, y) for x, y in zip(left, right, strict=True))
            )
            return equal if operator == "==" else b.logical_not(equal)
        if operator in "*/" and _was_real(binary.right):
            return arithmetic.complex_by_real(b, operator, left, right.real)
        if operator == "*" and _was_real(binary.left):
            return arithmetic.complex_by_real(b, operator, right, left.real)
        return arithmetic.complex_operation(b, operator, left, right)

    def _wide_binary(self, binary: Binary) -> Datum:
        b, left, right = self.b, self.number(binary.left), self.wide(binary.right)
        if binary.operator == "/" and self._may_lack_dummies:
            right = words.select(b, words.is_nonzero(b, right), right, words.constant(1))
        compute = partial(wide_operation, b, binary.operator, left, right)
        return self.operation(binary.operator, [left, right], binary.type, compute)

    @property
    def _may_lack_dummies(self) -> bool:
        """Every entry works out every bound, even from dummies that it was not given."""
        return self._is_in_bound and len(self.scope.procedures) > 1

    def _quotient(self, dividend: Value, divisor: Value) -> Value:
        b = self.b
        if self._may_lack_dummies:
            divisor = b.select(b.compare("==", divisor, ZERO), ONE, divisor)
        return b.divide(ops.DIV, dividend, divisor)

    def joined(self, parts: list[Text]) -> Text:
        b = self.b
        starts: list[Value] = [ZERO, parts[0].length]
        for part in parts[1:]:
            starts.append(b.add(starts[-1], part.length))
        limits = [part.limit for part in parts]
        limit = sum(limits) if min(limits) >= 0 else types.UNKNOWN_LENGTH
        joined = self.text_buffer(starts[-1], limit)
        for part, start in zip(parts, starts, strict=False):
            data.assign_text(b, Text(b.offset(joined.address, start), part.length), part)
        return joined

    def text_buffer(self, length: Value, limit: int) -> Text:
        b = self.b
        if 0 <= limit <= _LARGEST_TEXT_ON_STACK:
            return Text(b.temporary(max(limit, 1)), length, limit)
        return Text(self.scratch.take(length), length, limit)

    def _statement_function(self, call: ProcedureCall) -> Datum:
        symbol = call.symbol
        assert symbol.definition
        self.facts.formals.update(symbol.formals)
        pairs = zip(symbol.formals, call.arguments, strict=True)
        self.addresses |= {
            formal: data.in_temporary(self.b, self.value(argument), formal.type)
            for formal, argument in pairs
        }
        count_evaluation(self.b, symbol)
        value = self.value(symbol.definition)
        if not isinstance(value, Text):
            return value
        size = symbol.type.size
        return Text(data.in_temporary(self.b, value, symbol.type), integer(size), size)

    def argument(self, argument: Expression) -> tuple[Value, Value]:
        """An actual argument's address and length."""
        b, type_ = self.b, argument.type
        if isinstance(argument, ProcedureName):
            symbol = argument.symbol
            address = self.base(symbol) if symbol.is_dummy else passed_address(self, symbol)
            return address, self.length(symbol)
        if isinstance(argument, Constant) and type_ == types.HOLLERITH:
            assert isinstance(argument.value, str | bytes)
            length = len(argument.value)
            padded = image(argument.value, types.character(data.padded_length(length)))
            return b.module.constant(padded, 8), integer(length)
        if isinstance(argument, Variable):
            if type_.is_character:
                return self.text_place(argument)[:2]
            return self.address(argument), integer(type_.size)
        value = self.value(argument)
        if not isinstance(value, Text):
            return data.in_temporary(b, value, type_), integer(type_.size)
        if isinstance(argument, Unary) or is_uncopied(argument):
            copy = self.text_buffer(value.length, value.limit)
            data.assign_text(b, copy, value)
            value = copy
        return value.address, value.length

    def base(self, symbol: Symbol, overrun: Overrun = Overrun.NONE) -> Value:
        if symbol in self.addresses:
            return self.addresses[symbol]
        area = symbol.area
        if area is None:
            assert symbol.definition
            return self.text(symbol.definition).address
        storage: Storage
        is_automatic = self.scope.unit.header.is_recursive or self.linkage.program.is_library
        if area.is_saved or not is_automatic:
            storage = self.linkage.storage(area, self.b.function)
        elif area in self.automatic:
            storage = self.automatic[area]
        else:
            storage = self.b.function.new_slot(ir_name(area.name), area.size, area.alignment)
            self.automatic[area] = storage
        if not area.is_shared:
            return storage.address()
        overrun |= symbol.overrun
        low = 0 if Overrun.DOWNWARD in overrun else symbol.offset
        high = UNBOUNDED if Overrun.UPWARD in overrun else symbol.offset + symbol.size
        return storage.address(symbol.offset, low, high)

    def length(self, symbol: Symbol) -> Value:
        """The size of one element."""
        is_assumed = symbol.type.size == types.UNKNOWN_LENGTH
        return self.lengths[symbol] if is_assumed else integer(symbol.type.size)

    def shape(self, symbol: Symbol) -> list[Axis]:
        """Bounds that vary are first asked for on entry, which is when they are fixed."""
        if symbol not in self.shapes:
            axes, stride = [], self.length(symbol)
            for dimension in symbol.dimensions:
                lower = self._fixed(dimension.lower)
                if dimension.lower.type.is_wide:
                    message = f"a lower bound of {symbol.name} is out of range for INTEGER"
                    self.b.check_range(lower, -INT_MAX, INT_MAX - 1, message)
                upper = self._fixed(dimension.upper) if dimension.upper else None
                axes.append(Axis(lower, upper, stride))
                if upper and dimension is not symbol.dimensions[-1]:
                    stride = self.b.multiply(self.extent(lower, upper), stride)
            self.shapes[symbol] = axes
        return self.shapes[symbol]

    def _fixed(self, bound: Expression) -> Value:
        if bound not in self.fixed_bounds:
            self.fixed_bounds[bound] = self.on_entry(bound)
        return self.fixed_bounds[bound]

    def on_entry(self, bound: Expression) -> Value:
        """The value of a bound or a length."""
        outer, self._is_in_bound = self._is_in_bound, True
        with self.facts.silence(self._may_lack_dummies):
            value = self.scalar(bound)
        self._is_in_bound = outer
        return value

    def extent(self, lower: Value, upper: Value) -> Value:
        if isinstance(lower, Int):
            return self.b.add(upper, 1 - lower.value)
        return self.b.add(self.b.subtract(upper, lower), 1)

    def element_count(self, variable: Variable) -> Value:
        """How many elements a reference covers; the greatest integer for an assumed size."""
        count: Value = ONE
        for lower, upper, _ in self.shape(variable.symbol) if variable.is_whole_array else ():
            if upper is None:
                return integer(INT_MAX)
            count = self.b.multiply(count, data.at_least_zero(self.b, self.extent(lower, upper)))
        return count

    def address(self, variable: Variable, may_be_outside: bool = False) -> Value:
        b, symbol = self.b, variable.symbol
        if symbol.role is Role.MEMORY:
            return self.scalar(variable.subscripts[0])
        address = self.base(symbol, variable.overrun)
        if not variable.subscripts:
            return address
        subscripts = [self._subscript(symbol, subscript) for subscript in variable.subscripts]
        axes = self.shape(symbol)
        if self.is_checked and not may_be_outside:
            self._check_subscripts(symbol, subscripts, axes)
        constant = 0
        # The last subscript usually changes least often, so its share can leave inner loops.
        for subscript, (lower, _, stride) in zip(subscripts[::-1], axes[::-1], strict=True):
            if isinstance(lower, Int) and isinstance(stride, Int):
                constant -= lower.value * stride.value
                if isinstance(subscript, Int):
                    constant += subscript.value * stride.value
                    continue
            else:
                subscript = b.subtract(subscript, lower)
            address = b.offset(address, b.multiply(subscript, stride))
        return b.offset(address, constant)

    def _subscript(self, array: Symbol, subscript: Expression) -> Value:
        if not subscript.type.is_wide:
            return self.scalar(subscript)
        value = self.wide(subscript)
        if self.is_checked:
            message = f"a subscript of {array.name} is out of range for INTEGER"
            self.b.check(fits_word(self.b, value), message)
        return value.low

    def _check_subscripts(self, symbol: Symbol, subscripts: list[Value], axes: list[Axis]) -> None:
        for number, (subscript, (lower, upper, _)) in enumerate(
            zip(subscripts, axes, strict=True), 1
        ):
            if number == len(axes) and symbol.is_dummy and upper is ONE:
                upper = None
            which = f"subscript {number}" if len(axes) > 1 else "the subscript"
            bounds = "its bounds"
            if isinstance(lower, Int) and isinstance(upper, Int):
                bounds = f"{lower.value}:{upper.value}"
            message = f"{which} of {symbol.name} is %, outside {bounds}"
            self.b.check_range(subscript, lower, upper or INT_MAX, message)

    def text_place(self, variable: Variable) -> Text:
        """Where a string is. Asking is no use of it."""
        b, symbol, substring = self.b, variable.symbol, variable.substring
        whole = Text(self.address(variable), self.length(symbol), symbol.type.size)
        if substring is None:
            return whole
        first = self.scalar(substring.first) if substring.first else ONE
        is_single = variable.type.size == 1
        last = (
            first if is_single else self.scalar(substring.last) if substring.last else whole.length
        )
        if self.is_checked:
            with b.when(ONE if is_single else b.compare("<=", first, last)):
                message = f"a substring of {symbol.name} {{}} at %, outside the string"
                b.check_range(first, ONE, whole.length, message.format("begins"))
                b.check_range(last, ONE, whole.length, message.format("ends"))
        address = b.offset(b.offset(whole.address, first), -1)
        if variable.type.size >= 0:
            return Text(address, integer(variable.type.size), variable.type.size)
        return Text(address, data.at_least_zero(b, self.extent(first, last)), whole.limit)


def _was_real(expression: Expression) -> bool:
    return isinstance(expression, Conversion) and not expression.operand.type.is_complex
