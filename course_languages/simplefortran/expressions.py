"""Giving expressions their meaning and type."""

from collections.abc import Sequence

from cards.diagnostics import Diagnostics
from cards.spelling import did_you_mean
from course_languages.simplefortran import tree, types
from course_languages.simplefortran.declarations import check_string_length
from course_languages.simplefortran.parse_expressions import RELATIONS
from course_languages.simplefortran.symbols import AlreadyReported, Program, Subprogram, Symbol
from course_languages.simplefortran.tree import Expression
from course_languages.simplefortran.types import Type
from course_languages.tokens import Token

_BUILT_IN = ("length", "new", "car", "cdr")
_FOREIGN_NAMES = {
    "true": "; did you mean .true.?",
    "false": "; did you mean .false.?",
    "len": "; did you mean length?",
} | dict.fromkeys(("mod", "abs", "sqrt", "min", "max"), "; FORTRAN's functions are not built in")


class Typer:
    def __init__(self, owner: Subprogram, program: Program, diagnostics: Diagnostics) -> None:
        self.owner = owner
        self.scope = owner.scopes[0]
        self.loop_variables: frozenset[Symbol] = frozenset()
        self.program = program
        self.diagnostics = diagnostics
        self.unknown_labels: set[int] = set()
        self._unknown: set[str] = set()

    def value(self, expression: Expression) -> Expression:
        match expression:
            case tree.Reference():
                result = self._reference(expression)
                if is_whole_array(result):
                    raise wrong_shape(result, f"the array {result.at} needs subscripts here")
                return result
            case tree.Constant():
                check_string_length(expression)
            case tree.Unary():
                return self._unary(expression)
            case tree.Binary():
                self._binary(expression)
            case tree.ListOf():
                return self._list(expression.at, [self.value(item) for item in expression.items])
            case tree.ListPart():
                self._list_part(expression)
            case _ if type(expression) is Expression:
                raise AlreadyReported
        return expression

    def typed(self, expression: Expression, *allowed: Type) -> Expression:
        result = self.value(expression)
        if result.type not in allowed:
            wanted = " or ".join(map(str, allowed))
            raise start_of(result).mistake(f"expected {wanted}, but this is {result.type}")
        return result

    def changed(self, expression: Expression) -> Expression:
        """Something that is given a value."""
        target = self.value(expression)
        if not has_address(target):
            raise target.at.mistake(f"{target.at} is a function, so this cannot be given a value")
        if isinstance(target, tree.Variable):
            refuse_loop_variable(target, self.loop_variables)
            target.symbol.is_changed = True
        return target

    def _reference(self, reference: tree.Reference) -> Expression:
        at, arguments, result = reference.at, reference.arguments, self.owner.result
        symbol = self.scope.find(reference.name)
        if symbol is None and result and result.name == reference.name and not arguments:
            symbol = result
        if symbol is None:
            return self.invocation(reference, is_statement=False)
        if symbol.is_faulty or reference.name in self.program.damage.doubtful_names:
            raise AlreadyReported
        variable = tree.Variable(at, symbol, [], type=symbol.type)
        if not arguments:
            return variable
        bounds: Sequence[int | Symbol | None] = symbol.dimensions
        if not bounds and symbol.type not in (types.COMPLEX, types.STRING):
            hides = "; it hides the subprogram" * (reference.name in self.program.subprograms)
            raise wrong_shape(variable, f"{at} is {symbol.type}, so it takes no subscripts{hides}")
        if not bounds:
            is_complex = symbol.type == types.COMPLEX
            variable.type, bounds = (types.REAL, [2]) if is_complex else (types.CHARACTER, [None])
        if len(arguments) != len(bounds):
            raise wrong_shape(
                variable, f"the number of subscripts of {at} is {len(bounds)}, not {len(arguments)}"
            )
        variable.subscripts = [self.typed(argument, types.INTEGER) for argument in arguments]
        for subscript, bound in zip(variable.subscripts, bounds, strict=True):
            if isinstance(subscript, tree.Constant) and isinstance(subscript.value, int):
                if subscript.value < 1:
                    raise subscript.at.mistake("subscripts count from 1")
                if isinstance(bound, int) and subscript.value > bound:
                    text = f"this subscript of {at} is above its bound, {bound}"
                    self.diagnostics.warning(subscript.at.position, text)
        return variable

    def invocation(self, reference: tree.Reference, is_statement: bool) -> Expression:
        at = reference.at
        callee = self.program.subprograms.get(reference.name)
        if reference.name in self.program.damage.doubtful_names:
            raise AlreadyReported
        if self.scope.find(reference.name):
            raise at.mistake(f"{at} is a variable, not a subroutine")
        if callee is None:
            raise self._undeclared(reference, is_statement)
        note = (callee.unit.at.position, f"{at} is here")
        if bool(callee.result) == is_statement:
            use = (
                "a function: use it in an expression" if is_statement else "a subroutine: use call"
            )
            raise at.mistake(f"{at} is {use}", note)
        if len(reference.arguments) != len(callee.parameters):
            counts = f"{len(callee.parameters)}, not {len(reference.arguments)}"
            raise at.mistake(f"the number of arguments of {at} is {counts}", note)
        arguments = [
            self._reference(each) if isinstance(each, tree.Reference) else self.value(each)
            for each in reference.arguments
        ]
        type_ = callee.result.type if callee.result else types.UNTYPED
        call = tree.Invocation(at, callee, arguments, type=type_)
        self.owner.calls.append((call, self.loop_variables))
        return call

    def _undeclared(self, reference: tree.Reference, is_statement: bool) -> Exception:
        """A name is reported once in a unit, and that of a subroutine once in all."""
        name, program = reference.name, self.program
        reported = program.unknown_subprograms if is_statement else self._unknown
        if name in reported or program.damage.may_hide_name(name):
            return AlreadyReported()
        reported.add(name)
        variables = [each for scope in self.scope.outwards() for each in scope.symbols]
        known = [*program.subprograms]
        if not is_statement:
            known = [*variables, *known, *(_BUILT_IN if reference.arguments else ())]
        advice = _FOREIGN_NAMES.get(name) or did_you_mean(name, known)
        return reference.at.mistake(f"{reference.at} is not declared{advice}")

    def _unary(self, unary: tree.Unary) -> Expression:
        operator = unary.operator
        if operator == "new":
            return self._list(unary.at, [self.value(unary.operand)])
        allowed = {".not.": (types.LOGICAL,), "+": types.NUMBERS, "-": types.NUMBERS}.get(operator)
        operand = self.typed(unary.operand, *allowed) if allowed else self.value(unary.operand)
        unary.operand, unary.type = operand, operand.type
        if operator == "length":
            if not operand.type.is_list and operand.type != types.STRING:
                raise wrong_shape(operand, f"length takes a list or a string, not {operand.type}")
            unary.type = types.INTEGER
        elif (
            operator == "-"
            and isinstance(operand, tree.Constant)
            and isinstance(operand.value, int)
        ):
            return tree.Constant(unary.at, -operand.value, type=operand.type)
        return unary

    def _binary(self, binary: tree.Binary) -> None:
        left = self.value(binary.left)
        calls_before = len(self.owner.calls)
        right = self.value(binary.right)
        binary.right_has_call = len(self.owner.calls) > calls_before
        operator = binary.operator
        common = _operand_type(operator, left, right)
        if common is None:
            refuse_if_blamed(left, right)
            sign = operator if operator == ":" else binary.at
            raise binary.at.mistake(f"{sign} cannot combine {left.type} and {right.type}")
        if common == Type("integer", is_list=True) and types.REAL in (
            left.type.element,
            right.type.element,
        ):
            self.diagnostics.warning(binary.at.position, "reals are truncated to join this list")
        is_whole_power = operator == "**" and right.type == types.INTEGER
        binary.left = converted(left, common)
        binary.right = right if is_whole_power else converted(right, common)
        binary.type = types.LOGICAL if operator in RELATIONS else common
        binary.type = types.COMPLEX if operator == ":" else binary.type

    def _list(self, at: Token, items: list[Expression]) -> Expression:
        for item in items:
            if item.type.is_list or item.type == types.STRING:
                raise start_of(item).mistake(
                    f"the elements of a list cannot be of type {item.type}"
                )
            if item.type != items[0].type:
                text = f"the elements of this list are {items[0].type}, but this is {item.type}"
                raise start_of(item).mistake(text)
        type_ = Type(items[0].type.base, is_list=True) if items else types.EMPTY_LIST
        return tree.ListOf(at, items, type=type_)

    def _list_part(self, part: tree.ListPart) -> None:
        operand = part.operand = self.value(part.operand)
        if not operand.type.is_list or operand.type == types.EMPTY_LIST:
            what = "[], which has no elements" if operand.type.is_list else operand.type
            raise wrong_shape(operand, f"{part.at} takes a list, but this is {what}")
        part.type = operand.type.element if "a" in part.function else operand.type


def _operand_type(operator: str, left: Expression, right: Expression) -> Type | None:
    """The type in which an operator works on these operands, if it can."""
    pair = {left.type, right.type}
    if operator in (".and.", ".or."):
        return types.LOGICAL if pair == {types.LOGICAL} else None
    if pair <= set(types.NUMBERS):
        common = max(pair, key=types.NUMBERS.index)
        is_ordering = RELATIONS.get(operator, "=")[0] in "<>"
        is_real_only = (
            is_ordering or operator == ":" or (operator == "**" and right.type != types.INTEGER)
        )
        if common == types.COMPLEX and is_real_only:
            return None
        return types.REAL if operator == ":" else common
    if operator == "+" and left.type.is_list and right.type.is_list:
        # A list that is written out takes the type of the other operand.
        for fixed, written in ((left, right), (right, left)):
            adapts = isinstance(written, tree.ListOf) or written.type == types.EMPTY_LIST
            if len(pair) == 1 or (adapts and types.is_assignable(written.type, fixed.type)):
                is_mixed = isinstance(fixed, tree.ListOf) and Type("real", is_list=True) in pair
                return Type("real", is_list=True) if is_mixed else fixed.type
        return None
    if pair == {types.STRING} and (operator == "+" or operator in RELATIONS):
        return types.STRING
    return types.CHARACTER if pair == {types.CHARACTER} and operator in RELATIONS else None


def assignable(value: Expression, type_: Type) -> Expression:
    if not types.is_assignable(value.type, type_):
        refuse_if_blamed(value)
        raise start_of(value).mistake(f"a value of type {value.type} cannot be given to {type_}")
    return converted(value, type_)


def wrong_shape(use: Expression, text: str) -> Exception:
    """The fault may be in the variable's declaration, so only the first such use is reported."""
    if not isinstance(use, tree.Variable):
        return start_of(use).mistake(text)
    symbol = use.symbol
    if symbol.has_wrong_shape:
        return AlreadyReported()
    symbol.has_wrong_shape = True
    return use.at.mistake(text, (symbol.at.position, f"{symbol.name} is declared here"))


def refuse_if_blamed(*misfits: Expression) -> None:
    """A variable that has the wrong shape explains why these do not fit."""
    if any(isinstance(each, tree.Variable) and each.symbol.has_wrong_shape for each in misfits):
        raise AlreadyReported


def converted(value: Expression, type_: Type) -> Expression:
    if value.type in (type_, types.EMPTY_LIST):
        return value
    if isinstance(value, tree.ListOf):
        return tree.ListOf(
            value.at, [converted(item, type_.element) for item in value.items], type=type_
        )
    return tree.Conversion(value.at, value, type=type_)


def is_whole_array(expression: Expression) -> bool:
    if not isinstance(expression, tree.Variable):
        return False
    return bool(expression.symbol.dimensions) and not expression.subscripts


def has_address(expression: Expression) -> bool:
    """Whether it is an l-value, as the result of a list function is."""
    is_call = isinstance(expression, tree.Invocation) or expression.at.kind == "new"
    is_place = isinstance(expression, tree.Variable | tree.ListPart)
    return is_place or (is_call and expression.type.is_list)


def refuse_loop_variable(variable: tree.Variable, counting: frozenset[Symbol]) -> None:
    if variable.symbol in counting:
        raise variable.at.mistake(f"{variable.at} cannot be changed inside the loop that it counts")


def start_of(expression: Expression) -> Token:
    while isinstance(expression, tree.Binary) and expression.operator != ":":
        expression = expression.left
    return expression.at
