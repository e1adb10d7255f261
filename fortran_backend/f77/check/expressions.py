"""Giving expressions their meaning and type."""

from collections.abc import Callable, Set
from functools import partial

from cards.diagnostics import Diagnostics, Mistake
from fortran_backend.f77 import intrinsics, types
from fortran_backend.f77.arrays import ArrayOperation, Section
from fortran_backend.f77.check.arrays.constructors import check_constructor
from fortran_backend.f77.check.arrays.elementwise import elementwise, scalar
from fortran_backend.f77.check.arrays.functions import ARRAY_FUNCTIONS, array_function
from fortran_backend.f77.check.arrays.sections import subscripted, with_lone_triplet
from fortran_backend.f77.check.constants import evaluate, folded
from fortran_backend.f77.check.conversions import adopt_type, as_assigned, convert, widen_patterns
from fortran_backend.f77.check.intrinsics import check_intrinsic
from fortran_backend.f77.check.kinds import Kinds
from fortran_backend.f77.expressions import (
    Binary,
    BitPattern,
    ComplexConstant,
    Constant,
    Constructor,
    Conversion,
    Expression,
    IntrinsicCall,
    KeywordArgument,
    Label,
    Literal,
    ProcedureCall,
    ProcedureName,
    Reference,
    Substring,
    Triplet,
    Unary,
    Variable,
    start_of,
)
from fortran_backend.f77.numeric_model import too_large
from fortran_backend.f77.signatures import Intrinsic
from fortran_backend.f77.symbols import Program, Role, Scope, Symbol, with_article
from fortran_backend.f77.tokens import Token
from fortran_backend.f77.types import Type
from fortran_backend.ir.types import INT_MAX
from fortran_backend.runtime.interface import CONSTANTS

_RELATIONS = ("==", "!=", "<", "<=", ">", ">=")
_LOGICAL_OPERATORS = (".AND.", ".OR.", ".EQV.", ".NEQV.")


class Typer:
    def __init__(
        self, scope: Scope, program: Program, defined: Set[str], diagnostics: Diagnostics
    ) -> None:
        self.scope = scope
        self.diagnostics = diagnostics
        self.program = program
        self.kinds = Kinds(program, diagnostics)
        self.defined = defined
        """The names of the program's own procedures."""
        self.expansion_size = 0
        """Grows with the size of what is checked, statement functions counted as expanded."""

    def for_scope(self, scope: Scope) -> "Typer":
        return Typer(scope, self.program, self.defined, self.diagnostics)

    def value(self, expression: Expression) -> Expression:
        """A scalar value."""
        return scalar(self.any_rank(expression))

    def any_rank(self, expression: Expression) -> Expression:
        """A scalar, a whole array, or an `ArrayOperation`."""
        self.expansion_size += 1
        match expression:
            case Reference():
                return self.reference(expression)
            case Constant(value=int(number)) if number > INT_MAX:
                raise too_large(expression.at)
            case BitPattern():
                self.scope.bit_patterns.append(expression)
                return expression
            case Constant():
                return expression
            case Literal():
                kind = expression.kind and self.value(expression.kind)
                return self.kinds.constant(expression, kind)
            case Unary(operator="-", operand=Constant(value=int(number))) if number > INT_MAX:
                return Constant(expression.at, -number, type=types.INTEGER)
            case Binary():
                left, right = self.any_rank(expression.left), self.any_rank(expression.right)
                left, right = widen_patterns([left, right])
                return elementwise(partial(self.combined, expression), left, right)
            case Unary():
                operand = self.any_rank(expression.operand)
                return elementwise(partial(self._unary, expression), operand)
            case Constructor():
                return check_constructor(self, expression)
            case Triplet():
                raise expression.at.mistake("only the subscript of an array can be a range")
            case ComplexConstant():
                return self._complex(expression)
            case KeywordArgument():
                text = f"{expression.name}= is not allowed here"
                raise expression.at.mistake(f"{text}; only an intrinsic's arguments have keywords")
        raise expression.at.mistake("expected a value here")

    def value_or_array(self, expression: Expression) -> Expression:
        """A scalar or a whole array."""
        result = self.any_rank(expression)
        return scalar(result) if isinstance(result, ArrayOperation) else result

    def typed(self, expression: Expression, test: Callable[[Type], bool], what: str) -> Expression:
        return _of_type(self.value(expression), test, what)

    def integer(self, expression: Expression) -> Expression:
        return self.typed(expression, lambda type_: type_.is_integer, "an INTEGER")

    def logical(self, expression: Expression) -> Expression:
        return self.typed(expression, lambda type_: type_.is_logical, "a LOGICAL")

    def index(self, expression: Expression) -> Expression:
        return self.as_index(self.value(expression))

    def as_index(self, value: Expression) -> Expression:
        """An integer; as in gfortran, a real is truncated."""
        result = _of_type(value, lambda each: each.is_integer or each.is_real, "an INTEGER")
        return result if result.type.is_integer else convert(result, types.INTEGER)

    def variable(self, expression: Expression, may_be_array: bool = False) -> Variable:
        """Something that is given a value."""
        result = self.designator(expression)
        if isinstance(result, Section) or not may_be_array:
            scalar(result)
        assert isinstance(result, Variable)
        return result

    def designator(self, expression: Expression) -> Variable | Section:
        """A variable, a whole array or a section."""
        symbol = self.scope.find(expression.at.text)
        if isinstance(expression, Reference) and expression.arguments is not None:
            is_array = (symbol and symbol.dimensions) or self._view(expression)
            if not is_array:
                raise _refuse_subscripts(expression)
        result = self.any_rank(expression)
        if isinstance(result, Conversion) and result.operand.type == types.BYTE:
            result = result.operand
        if isinstance(result, Section) and result.element.symbol.role is not Role.CONSTANT:
            return result
        if not isinstance(result, Variable) or result.symbol.role is Role.CONSTANT:
            what = "an expression"
            if symbol and isinstance(expression, Reference):
                what = f"{with_article(symbol.role)}, {symbol.name}"
            raise start_of(result).mistake(f"expected a variable, but this is {what}")
        return result

    def assignable(self, value: Expression, type_: Type) -> Expression:
        if value.type.is_character and not type_.is_character:
            raise start_of(value).mistake(f"{value.type} cannot be converted to {type_}")
        return as_assigned(value, type_, self.diagnostics)

    def _unary(self, unary: Unary, operand: Expression) -> Expression:
        unary.operand, unary.type = operand, operand.type
        is_fit = operand.type.is_logical if unary.operator == ".NOT." else operand.type.is_numeric
        if unary.operator != "()" and not is_fit:
            if unary.at.is_from_translation:
                raise operand.at.mistake(f"the condition is {operand.type}, not LOGICAL")
            raise unary.at.mistake(f"{unary.operator} cannot be applied to {operand.type}")
        is_plain = isinstance(operand, Constant) and not isinstance(operand.value, bytes)
        if is_plain or operand.type == types.HOLLERITH:
            return folded(unary, "this") if is_plain else operand
        return unary

    def combined(self, binary: Binary, left: Expression, right: Expression) -> Expression:
        """The operands are checked scalars."""
        operator = binary.operator
        if left.type != right.type:
            left, right = adopt_type(left, right), adopt_type(right, left)
        is_arithmetic = operator not in ("//", *_LOGICAL_OPERATORS)
        if left.type.is_numeric and right.type.is_numeric and is_arithmetic:
            common = types.promoted(left.type, right.type)
            if operator[0] in "<>" and common.is_complex:
                raise binary.at.mistake("complex numbers can be compared only with .EQ. and .NE.")
            if operator != "**" or not right.type.is_integer:
                right = convert(right, common)
            left = convert(left, common)
            binary.type = types.LOGICAL if operator in _RELATIONS else common
        elif left.type.is_character and right.type.is_character and operator in ("//", *_RELATIONS):
            is_known = min(left.type.size, right.type.size) >= 0
            length = left.type.size + right.type.size if is_known else types.UNKNOWN_LENGTH
            binary.type = types.character(length) if operator == "//" else types.LOGICAL
        elif left.type.is_logical and right.type.is_logical and operator in _LOGICAL_OPERATORS:
            binary.type = max(left.type, right.type)
        else:
            text = f"{binary.at.text} cannot combine {left.type} and {right.type}"
            if left.type.is_logical and right.type.is_logical and operator in ("==", "!="):
                text += "; use .EQV. or .NEQV."
            raise binary.at.mistake(text)
        binary.left, binary.right = left, right
        return binary

    def _complex(self, pair: ComplexConstant) -> Expression:
        parts = [
            folded(self.typed(part, lambda t: t.is_integer or t.is_real, "a number"), "this part")
            for part in (pair.real, pair.imaginary)
        ]
        reals = [part.type for part in parts if part.type.is_real]
        type_ = types.promoted(types.COMPLEX, max(reals, default=self.program.default(types.REAL)))
        return folded(IntrinsicCall(pair.at, "complex", [*parts], type=type_), "this")

    def reference(self, reference: Reference) -> Expression:
        at, arguments = reference.at, reference.arguments
        if self.program.is_library and reference.name in CONSTANTS:
            shared = Constant(at, CONSTANTS[reference.name], type=types.INTEGER)
            return self._named_constant(reference, shared)
        symbol = self._view(reference) or self.scope.symbol(at)
        if symbol.role is Role.CONSTANT and isinstance(symbol.definition, Constant):
            return self._named_constant(reference, symbol.definition)
        if symbol.role is Role.MEMORY and arguments:
            view = Variable(at, symbol, [self.integer(arguments[0])], type=symbol.type)
            return convert(view, types.INTEGER)
        if arguments is not None and not symbol.dimensions:
            if reference.substring:
                raise _refuse_subscripts(reference)
            return self._function(at, symbol, arguments)
        if symbol.role not in (Role.VARIABLE, Role.CONSTANT):
            self.scope.decide(at, Role.VARIABLE)
        variable = Variable(at, symbol, [], type=self.scope.type_of(symbol, at))
        if symbol.dimensions:
            reference = with_lone_triplet(reference)
        if reference.substring:
            variable.substring = reference.substring
            variable.type = self._substring(at, variable.type, reference.substring)
        if reference.arguments is None:
            return variable
        if len(reference.arguments) != len(symbol.dimensions):
            counts = f"{len(symbol.dimensions)} and not {len(reference.arguments)}"
            note = (symbol.at.position, "declared here")
            raise at.mistake(f"the number of subscripts of {symbol.name} is {counts}", note)
        return subscripted(self, variable, reference.arguments)

    def _view(self, reference: Reference) -> Symbol | None:
        if not self.program.is_library or reference.name not in intrinsics.MEMORY_VIEWS:
            return None
        symbol = self.scope.decide(reference.at, Role.MEMORY)
        symbol.type = intrinsics.MEMORY_VIEWS[symbol.name]
        symbol.alignment = 1 if symbol.name == intrinsics.UNALIGNED_VIEW else symbol.type.size
        return symbol

    def _named_constant(self, reference: Reference, constant: Constant) -> Expression:
        at, substring = reference.at, reference.substring
        if reference.arguments is not None:
            raise _refuse_subscripts(reference)
        if substring is None:
            return Constant(at, constant.value, type=constant.type)
        # A substring of a constant is one of a hidden variable that holds it.
        holder = Symbol(at)
        holder.role, holder.type, holder.definition = Role.CONSTANT, constant.type, constant
        type_ = self._substring(at, constant.type, substring)
        return Variable(at, holder, [], substring, type=type_)

    def _substring(self, at: Token, type_: Type, substring: Substring) -> Type:
        if not type_.is_character:
            raise at.mistake(f"{at.text} is {type_}; only a CHARACTER has substrings")
        substring.first = substring.first and self.index(substring.first)
        substring.last = substring.last and self.index(substring.last)
        first = evaluate(substring.first) if substring.first else 1
        last = evaluate(substring.last) if substring.last else type_.size
        if isinstance(first, int) and isinstance(last, int) and (last >= 0 or substring.last):
            if first <= last and (first < 1 or last > type_.size >= 0):
                text = f"this substring lies outside {at.text}, which is {type_}"
                self.diagnostics.warning(at.position, text)
            return types.character(max(0, last - first + 1))
        is_single = _same(substring.first, substring.last)
        return types.character(1 if is_single else types.UNKNOWN_LENGTH)

    def intrinsic(self, symbol: Symbol, is_subroutine: bool = False) -> Intrinsic | None:
        """What a name means as an intrinsic, unless the program has another meaning for it."""
        name = symbol.name
        if not _may_be_intrinsic(symbol):
            return None
        if self.program.is_library and name in intrinsics.SYSTEM:
            return intrinsics.SYSTEM[name]
        if not is_subroutine and name in intrinsics.STANDARD:
            return self.program.intrinsic(name)
        if not self._may_be_extension(symbol):
            return None
        return intrinsics.SUBROUTINES.get(name) if is_subroutine else self.program.intrinsic(name)

    def _may_be_extension(self, symbol: Symbol) -> bool:
        """Unlike FORTRAN 77's own, a later intrinsic yields to any procedure of the program."""
        is_hidden = symbol.name in self.defined and symbol.role is not Role.INTRINSIC
        return _may_be_intrinsic(symbol) and not is_hidden

    def _function(self, at: Token, symbol: Symbol, arguments: list[Expression]) -> Expression:
        if symbol.role is Role.STATEMENT_FUNCTION:
            return self._statement_function(at, symbol, arguments)
        if symbol.name in ARRAY_FUNCTIONS and self._may_be_extension(symbol):
            symbol.role = Role.INTRINSIC
            return array_function(self, at, arguments)
        if intrinsic := self.intrinsic(symbol):
            symbol.role = Role.INTRINSIC
            return check_intrinsic(self, at, intrinsic, arguments)
        self._refuse_absent_intrinsic(at, symbol, is_subroutine=False)
        if symbol.is_result and any(each.name == symbol.name for each in self.scope.procedures):
            result, symbol = symbol, Symbol(at)
            symbol.role, symbol.type = Role.EXTERNAL, self.scope.type_of(result, at)
        elif symbol.role is Role.VARIABLE:
            raise at.mistake(f"{symbol.name} is a variable, not an array or a function")
        else:
            self.scope.decide(at, Role.EXTERNAL)
        type_ = self.scope.type_of(symbol, at)
        _require_length(symbol, at)
        return self._call(ProcedureCall(at, symbol, arguments, type=type_), is_subroutine=False)

    def subroutine_call(self, reference: Reference) -> Expression:
        at, arguments = reference.at, reference.arguments or []
        if reference.substring:
            raise at.mistake("expected a list of arguments")
        if intrinsic := self.intrinsic(self.scope.symbol(at), is_subroutine=True):
            return check_intrinsic(self, at, intrinsic, arguments)
        self._refuse_absent_intrinsic(at, self.scope.symbol(at), is_subroutine=True)
        symbol = self.scope.decide(at, Role.EXTERNAL)
        return self._call(ProcedureCall(at, symbol, arguments), is_subroutine=True)

    def _refuse_absent_intrinsic(self, at: Token, symbol: Symbol, is_subroutine: bool) -> None:
        """At once, before its want of a type or its keywords can be blamed."""
        is_internal = symbol.link_name != symbol.name
        is_own = symbol.is_dummy or is_internal or symbol.name in self.defined
        is_procedure = symbol.role in (Role.UNDECIDED, Role.EXTERNAL, Role.INTRINSIC)
        if is_procedure and not is_own and (text := intrinsics.absence(symbol.name, is_subroutine)):
            raise at.mistake(text)

    def _call(self, call: ProcedureCall, is_subroutine: bool) -> Expression:
        if call.symbol.is_subroutine not in (None, is_subroutine):
            raise call.at.mistake(f"{call.symbol.name} is used as both a function and a subroutine")
        is_own = any(each.name == call.symbol.name for each in self.scope.procedures)
        may_recur = self.scope.unit.header.is_recursive or self.scope.kind == "PROGRAM"
        if is_own and not may_recur and not call.symbol.is_dummy:
            raise call.at.mistake(f"{call.symbol.name} calls itself, so it must be RECURSIVE")
        call.symbol.is_subroutine = is_subroutine
        call.arguments = [
            argument if is_subroutine and isinstance(argument, Label) else self.argument(argument)
            for argument in call.arguments
        ]
        self.scope.calls.append(call)
        return call

    def argument(self, argument: Expression) -> Expression:
        at = argument.at
        is_name = isinstance(argument, Reference) and argument.arguments is None
        symbol = self.scope.find(at.text) if is_name else None
        if symbol is None or symbol.role not in (Role.EXTERNAL, Role.INTRINSIC):
            return self.any_rank(argument)
        if symbol.role is Role.INTRINSIC:
            intrinsic = self.intrinsic(symbol)
            if intrinsic is None or not intrinsics.is_passable(symbol.name, intrinsic):
                raise at.mistake(f"the intrinsic {symbol.name} cannot be an argument")
        _require_length(symbol, at)
        self.scope.passed_procedures.append((symbol, at))
        return ProcedureName(at, symbol, type=symbol.type)

    def _statement_function(self, at: Token, symbol: Symbol, given: list[Expression]) -> Expression:
        if len(given) != len(symbol.formals):
            counts = f"{len(symbol.formals)} and not {len(given)}"
            raise at.mistake(f"the number of arguments of {symbol.name} is {counts}")
        pairs = zip(given, symbol.formals, strict=True)
        arguments = [self.assignable(self.value(each), formal.type) for each, formal in pairs]
        self.expansion_size += symbol.expansion_size
        symbol.is_used = True
        self.scope.calls += [call for call in symbol.calls if call not in self.scope.calls]
        return ProcedureCall(at, symbol, arguments, type=symbol.type)


def _of_type(value: Expression, test: Callable[[Type], bool], what: str) -> Expression:
    if not test(value.type):
        raise start_of(value).mistake(f"expected {what}, but this is {value.type}")
    return value


def _may_be_intrinsic(symbol: Symbol) -> bool:
    """Whether its unit has given the name no other meaning."""
    is_free = symbol.role is Role.UNDECIDED and not symbol.is_dummy
    return is_free or symbol.role is Role.INTRINSIC


def _require_length(function: Symbol, at: Token) -> None:
    is_found_later = function.is_dummy or function.gives_length
    if function.type.size == types.UNKNOWN_LENGTH and not is_found_later:
        raise at.mistake(f"the function {function.name} needs a length in this unit")


def _refuse_subscripts(reference: Reference) -> Mistake:
    return reference.at.mistake(f"{reference.name} is not an array")


def _same(one: Expression | None, other: Expression | None) -> bool:
    """Whether two integer expressions plainly have the same value."""
    match one, other:
        case Constant(value=first), Constant(value=second):
            return first == second
        case Variable() as a, Variable() as b:
            return a.symbol is b.symbol and all(map(_same, a.subscripts, b.subscripts))
        case Binary() as c, Binary() as d:
            return c.operator == d.operator and _same(c.right, d.right) and _same(c.left, d.left)
    return False
