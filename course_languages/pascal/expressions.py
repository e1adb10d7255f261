"""Giving names their meaning, and expressions their types."""

from collections.abc import Iterable

from cards.diagnostics import Diagnostics, Mistake
from cards.spelling import did_you_mean
from course_languages.pascal import symbols, tree, types
from course_languages.pascal.brackets import as_list, as_set, assignable, proposed_type
from course_languages.pascal.counters import Counters
from course_languages.pascal.dialects import Dialect, Feature
from course_languages.pascal.operators import binary_type
from course_languages.pascal.symbols import Scope, Subprogram, Symbol, describe
from course_languages.pascal.tree import Expression, has_address, start_of
from course_languages.pascal.types import Type
from course_languages.scanning import LIST_FUNCTION_NAME
from course_languages.strings import LONGEST_STRING
from course_languages.tokens import Token

_STRING_INDEX = types.Subrange("", types.INTEGER, 1, LONGEST_STRING)
_WITHOUT_STRINGS = "; here a string can only be written or fill an array of char, and 'a' is a char"
_STANDARD_PASCAL = {"writeln": "; write ends the line itself", "readln": "; use read"}


class Typer:
    """Works inside one subprogram at a time."""

    def __init__(self, main: Subprogram, dialect: Dialect, diagnostics: Diagnostics) -> None:
        self.dialect = dialect
        self.diagnostics = diagnostics
        self.enclosing = [main]
        """The subprograms whose text this is in, from the outermost."""
        self.scope: Scope = main.scope
        self.counters = Counters()
        self._unknown: dict[str, Mistake] = {}
        self._calls = 0

    def find(self, at: Token, keywords: Iterable[str] = ()) -> Symbol:
        """`keywords` are those that could stand here too, should the name be misspelt."""
        name = str(at.value)
        if symbol := self.scope.find(name):
            return symbol
        for scope in self.scope.outwards():
            if scope.gap:
                raise scope.gap.with_traceback(None)
        if name not in self._unknown:
            self._unknown[name] = at.mistake(self._why_unknown(at, keywords))
        # Later uses raise the first one's mistake, so it is reported once.
        raise self._unknown[name].with_traceback(None)

    def _why_unknown(self, at: Token, keywords: Iterable[str]) -> str:
        name = str(at.value)
        if name in self.dialect.other.keywords or LIST_FUNCTION_NAME.fullmatch(name):
            return self.dialect.foreign(str(at))
        known = [
            name if isinstance(symbol, symbols.OpenedField) else symbol.at.text
            for scope in self.scope.outwards()
            for name, symbol in scope.symbols.items()
        ]
        advice = _STANDARD_PASCAL.get(name) or did_you_mean(at.text, [*known, *keywords])
        return f"{at} is not declared{advice}"

    def value(self, expression: Expression) -> Expression:
        """Its type may be `Unsettled`."""
        calls = self._calls
        match expression:
            case tree.Name():
                expression = self._name(expression)
            case tree.Constant(value=str(text)):
                self.dialect.require(Feature.STRINGS, expression.at, _WITHOUT_STRINGS)
                check_string_length(text, expression.at)
            case tree.FieldOf():
                self._field(expression)
            case tree.Element():
                self._element(expression)
            case tree.ListPart():
                self._list_part(expression)
            case tree.Call():
                self.call(expression, "function")
            case tree.Unary():
                self._unary(expression)
            case tree.Binary():
                self._binary(expression)
            case tree.Range():
                expression.low = self.value(expression.low)
                expression.type = expression.low.type.base
                expression.high = self.typed(expression.high, expression.type)
            case tree.Collection():
                expression.items = [self.value(item) for item in expression.items]
                expression.type = proposed_type(expression.items)
                if Feature.LISTS not in self.dialect.features:
                    as_set(expression)
        expression.has_call = calls != self._calls
        return expression

    def typed(self, expression: Expression, *allowed: Type) -> Expression:
        result = self.value(expression)
        if result.type.base not in allowed:
            wanted = " or ".join(map(str, allowed))
            raise start_of(result).mistake(f"expected {wanted}, but this is {result.type}")
        return result

    def given(self, value: Expression, target: Type) -> Expression:
        """A checked value, as it is assigned or passed by value."""
        self._warn_if_outside(assignable(value, target), target)
        return value

    def changed(self, target: Expression) -> Expression:
        """A checked variable, as it is given a value."""
        if not has_address(target):
            raise target.at.mistake(f"{target.at} is a constant, so it cannot be changed")
        self.counters.note_change(target, self.enclosing[-1].frame)
        return target

    def _warn_if_outside(self, value: Expression, bounds: Type) -> None:
        if (
            isinstance(value, tree.Constant)
            and isinstance(value.value, int)
            and isinstance(bounds, types.Ordinal)
            and not bounds.low <= value.value <= bounds.high
        ):
            self.diagnostics.warning(value.at.position, f"{value.at} is outside {bounds.bounds}")

    def _name(self, name: tree.Name) -> Expression:
        at, symbol = name.at, self.find(name.at, ("true", "false"))
        match symbol:
            case symbols.NamedConstant():
                return tree.Constant(at, symbol.value, type=symbol.type)
            case symbols.OpenedField():
                return tree.Variable(at, symbol, type=symbol.type)
            case Subprogram(result=result) if result and symbol in self.enclosing:
                symbol = result
            case Subprogram(kind="function"):
                raise at.mistake(f"{at} is a function: it needs arguments, and cannot be set here")
        if not isinstance(symbol, symbols.Variable):
            raise at.mistake(f"{at} is {describe(symbol)}, not a value")
        self.enclosing[-1].frame.note_use(symbol.storage)
        return tree.Variable(at, symbol, type=symbol.type)

    def _field(self, field: tree.FieldOf) -> None:
        field.record = self.value(field.record)
        record = field.record.type
        if not isinstance(record, types.Record):
            raise field.at.mistake(f"this has no fields: its type, {record}, is not a record")
        if field.name not in record.fields:
            advice = did_you_mean(field.name, record.fields)
            raise field.at.mistake(f"{record} has no field {field.at}{advice}")
        field.type = record.fields[field.name].type

    def _element(self, element: tree.Element) -> None:
        at, array = element.at, self.value(element.array)
        if isinstance(array.type, types.Array):
            indices, element.type = array.type.indices, array.type.element
        elif array.type is types.STRING and has_address(array):
            indices, element.type = [_STRING_INDEX], types.CHAR
        else:
            what = f"of type {array.type}" if has_address(array) else "a constant"
            raise at.mistake(f"this takes no subscripts, since it is {what}")
        if len(element.subscripts) != len(indices):
            counts = f"{len(indices)}, not {len(element.subscripts)}"
            raise at.mistake(f"the number of subscripts of {array.type} is {counts}")
        element.array = array
        for number, index in enumerate(indices):
            element.subscripts[number] = self.typed(element.subscripts[number], index.base)
            self._warn_if_outside(element.subscripts[number], index)

    def _list_part(self, part: tree.ListPart) -> None:
        part.operand = as_list(self.value(part.operand))
        whole = part.operand.type
        if not isinstance(whole, types.List) or whole.element is types.NOTHING:
            what = "[], which has no elements" if isinstance(whole, types.List) else whole
            raise start_of(part.operand).mistake(f"{part.at} takes a list, but this is {what}")
        part.type = whole.element if "a" in part.function else whole

    def _binary(self, binary: tree.Binary) -> None:
        binary.left, binary.right = self.value(binary.left), self.value(binary.right)
        operands = binary.left.type, binary.right.type
        written = [each.element for each in operands if isinstance(each, types.Unsettled)]
        type_ = binary.type = binary_type(binary)
        is_integers = isinstance(type_, types.List) and type_.element.base is types.INTEGER
        if is_integers and types.REAL in written:
            self.diagnostics.warning(binary.at.position, f"reals are truncated to fit {type_}")

    def _unary(self, unary: tree.Unary) -> None:
        match unary.operator:
            case "not":
                unary.operand = self.typed(unary.operand, types.BOOLEAN)
            case "+" | "-":
                unary.operand = self.typed(unary.operand, *types.NUMBERS)
            case _:
                unary.operand = self.value(unary.operand)
        unary.type = unary.operand.type.base
        if unary.operator == "length":
            operand, unary.type = as_list(unary.operand), types.INTEGER
            if not isinstance(operand.type, types.List) and operand.type is not types.STRING:
                text = f"length takes a list or a string, not {operand.type}"
                raise start_of(operand).mistake(text)

    def call(self, call: tree.Call, kind: str) -> None:
        standard = ["read", "write"] if kind == "procedure" else []
        if kind == "function" and Feature.LISTS in self.dialect.features:
            standard = ["length", "new", "car", "cdr"]
        at, callee = call.at, self.find(call.at, standard)
        note = (callee.at.position, f"{at} is declared here")
        if not isinstance(callee, Subprogram) or callee.kind != kind:
            raise at.mistake(f"{at} is {describe(callee)}, not a {kind}", note)
        if len(call.arguments) != len(callee.parameters):
            counts = f"{len(callee.parameters)}, not {len(call.arguments)}"
            raise at.mistake(f"the number of arguments of {at} is {counts}", note)
        for number, parameter in enumerate(callee.parameters):
            call.arguments[number] = self._argument(call.arguments[number], parameter)
        call.callee, call.type = callee, callee.result.type if callee.result else types.NOTHING
        self.enclosing[-1].frame.note_call(callee.frame)
        self.counters.note_call(call)
        self._calls += 1

    def _argument(self, argument: Expression, parameter: symbols.Variable) -> Expression:
        value = self.value(argument)
        if not parameter.is_by_reference:
            return self.given(value, parameter.type)
        if isinstance(value, tree.Constant) and value.type is parameter.type is types.STRING:
            return value
        note = (parameter.at.position, f"{parameter.at} is declared here")
        if not has_address(value):
            raise start_of(value).mistake(
                f"the var parameter {parameter.at} needs a variable", note
            )
        if not types.are_same(value.type, parameter.type):
            text = f"the var parameter {parameter.at} is {parameter.type}, but this is {value.type}"
            raise start_of(value).mistake(text, note)
        return self.changed(value)


def check_string_length(text: str, at: Token) -> None:
    if len(text) > LONGEST_STRING:
        raise at.mistake(f"this string has {len(text)} characters; the most is {LONGEST_STRING}")
