"""Checking expressions, conditions and calls."""

from cards.diagnostics import Diagnostics, Note
from cards.spelling import did_you_mean
from course_languages.dana import tree
from course_languages.dana.parse_expressions import RELATIONS
from course_languages.dana.symbols import Formal, Routine, Unit, Variable
from course_languages.dana.types import BYTE, CONDITION, INT, UNTYPED, Type
from course_languages.layout import Damage
from course_languages.tokens import Token

_ADVICE = {
    (INT, BYTE): "; extend() makes an int of a byte",
    (BYTE, INT): "; shrink() makes a byte of an int",
}
_FOREIGN_NAMES = dict.fromkeys(
    ("print", "printf", "write", "writeln", "writeInt"),
    "; the library has writeInteger, writeByte, writeChar and writeString",
) | dict.fromkeys(
    ("input", "scanf", "read", "readln", "readInt"),
    "; the library has readInteger, readByte, readChar and readString",
)
_FOR_CONDITIONS = {"!": "not", "&": "and", "|": "or"}


class ExpressionChecker:
    """For the body of one unit. An error leaves its expression `UNTYPED`, so it causes no more."""

    def __init__(
        self, unit: Unit, diagnostics: Diagnostics, damage: Damage, undeclared: set[str]
    ) -> None:
        """`undeclared` has the names that have been reported, in any unit."""
        self.unit = unit
        self.diagnostics = diagnostics
        self.damage = damage
        self._undeclared = undeclared

    def error(self, at: Token, text: str, *notes: Note) -> Type:
        self.diagnostics.error(at.position, text, *notes)
        return UNTYPED

    def expect(self, expression: tree.Expression, wanted: Type, role: str) -> None:
        given = self.type_of(expression)
        if UNTYPED not in (wanted, given) and not wanted.accepts(given):
            advice = _ADVICE.get((wanted, given), "")
            self.error(_start(expression), f"{role} must be {wanted}, not {given}{advice}")

    def condition(self, expression: tree.Expression) -> None:
        if (given := self.type_of(expression)) not in (CONDITION, BYTE, UNTYPED):
            advice = "; compare it with 0" if given == INT else ""
            self.error(_start(expression), f"expected a condition or a byte, not {given}{advice}")

    def type_of(self, expression: tree.Expression) -> Type:
        match expression:
            case tree.Name():
                expression.type = self._name(expression)
            case tree.Element():
                expression.type = self._element(expression)
            case tree.Call():
                expression.type = self.call(expression, "function")
            case tree.Parenthesised():
                expression.type = self.type_of(expression.inner)
            case tree.Unary():
                expression.type = self._unary(expression)
            case tree.Binary():
                expression.type = self._binary(expression)
        return expression.type

    def _find(self, name: Token) -> Variable | Routine | None:
        if name.text in self.damage.doubtful_names:
            return None
        symbol = self.unit.find(name.text)
        self.unit.uses_undeclared_name |= symbol is None
        is_excused = name.text in self._undeclared or self.damage.may_hide_name(name.text)
        if symbol is None and not is_excused:
            self._undeclared.add(name.text)
            places = (unit.declared_later.get(name.text) for unit in self.unit.outwards())
            if later := next(filter(None, places), None):
                note = "move this before the use; for a unit, a 'decl' there is enough"
                self.error(name, f"{name} is used before it is declared", (later.position, note))
            else:
                self.error(name, f"{name} is not declared{self._guess(name.text)}")
        return symbol

    def _guess(self, name: str) -> str:
        known = [*self.unit.visible_names(), "true", "false"]
        return did_you_mean(name, known) or _FOREIGN_NAMES.get(name, "")

    def _name(self, name: tree.Name) -> Type:
        match self._find(name.at):
            case Variable() as variable:
                name.variable = variable
                for storage in filter(None, (variable.storage, variable.length)):
                    self.unit.frame.note_use(storage)
                return variable.type
            case Routine() as routine:
                advice = f"; a call is written {name.name}(...)" if routine.result else ""
                self.error(name.at, f"{name.name} is a {routine.kind}, not a variable{advice}")
        return UNTYPED

    def _element(self, element: tree.Element) -> Type:
        array = self.type_of(element.array)
        self.expect(element.index, INT, "a subscript")
        if array == UNTYPED:
            return UNTYPED
        at, index = _start(element.index), _literal_value(element.index)
        if not array.bounds:
            return self.error(at, f"only an array takes a subscript, and this one follows {array}")
        if index < 0 or index >= (array.bounds[0] or index + 1):
            text = f"the subscript {index} is outside {array}, which counts from 0"
            self.diagnostics.warning(at.position, text)
        return array.element

    def _unary(self, unary: tree.Unary) -> Type:
        if unary.operator == "not":
            self.condition(unary.operand)
            return CONDITION
        wanted = BYTE if unary.operator == "!" else INT
        given = self.type_of(unary.operand)
        if given in (wanted, UNTYPED):
            return given
        advice = _for_conditions(unary.operator, given)
        return self.error(unary.at, f"'{unary.operator}' takes {wanted}, not {given}{advice}")

    def _binary(self, binary: tree.Binary) -> Type:
        operator = binary.operator
        if operator in ("and", "or"):
            self.condition(binary.left)
            self.condition(binary.right)
            return CONDITION
        left, right = self.type_of(binary.left), self.type_of(binary.right)
        if UNTYPED in (left, right):
            return UNTYPED
        is_logical = operator in "&|"
        if left == right and (left == BYTE or (left == INT and not is_logical)):
            return CONDITION if operator in RELATIONS else left
        wanted = "two bytes" if is_logical else "two ints or two bytes"
        advice = _for_conditions(operator, left, right)
        if {left, right} == {INT, BYTE} and not is_logical:
            advice = _ADVICE[INT, BYTE]
        return self.error(binary.at, f"'{operator}' takes {wanted}, not {left} and {right}{advice}")

    def call(self, call: tree.Call, kind: str) -> Type:
        """`kind` is what the place of the call needs: a function or a procedure."""
        callee = self._callee(call, kind)
        if callee is None:
            for argument in call.arguments:
                self.type_of(argument)
            return UNTYPED
        call.callee = callee
        if isinstance(callee, Unit):
            self.unit.frame.note_call(callee.frame)
        for number, formal in enumerate(callee.formals):
            self._argument(call.arguments[number], formal, f"argument {number + 1} of {call.name}")
        return callee.result or UNTYPED

    def _callee(self, call: tree.Call, kind: str) -> Routine | None:
        match self._find(call.at):
            case None:
                return None
            case Variable():
                text = f"{call.name} is a variable, not a {kind}"
                text += f"; a subscript is written {call.name}[...]" * (kind == "function")
            case Routine(result=None) if kind == "function":
                text = f"{call.name} is a procedure, so it has no value"
            case Routine(result=Type()) if kind == "procedure":
                text = f"{call.name} is a function, so its value must be used"
            case Unit(uses_undeclared_name=True) as unit if len(unit.formals) < len(call.arguments):
                return None  # That name may be the parameter that it lacks.
            case Routine(formals=formals) if len(formals) != len(call.arguments):
                wanted = f"{len(formals)} argument{'s' * (len(formals) != 1)}"
                text = f"{call.name} takes {wanted}, not {len(call.arguments)}"
            case routine:
                return routine
        self.error(call.at, text)
        return None

    def _argument(self, argument: tree.Expression, formal: Formal, role: str) -> None:
        self.expect(argument, formal.type, role)
        if not formal.is_address or not formal.type.accepts(argument.type):
            return
        if isinstance(argument, tree.Name):
            argument.variable.is_passed_by_reference = True
        elif not isinstance(argument, tree.LValue):
            text = f"{role} is passed by reference, so it must be a variable, element or string"
            self.error(_start(argument), text)


def _start(expression: tree.Expression) -> Token:
    while isinstance(expression, tree.Binary):
        expression = expression.left
    return expression.at


def _literal_value(index: tree.Expression) -> int:
    """For any but a number with an optional sign, 0, which is within every array."""
    match index:
        case tree.Constant(value=value) if index.type == INT:
            return value
        case tree.Unary(operator="-", operand=tree.Constant(value=value)) if index.type == INT:
            return -value
    return 0


def _for_conditions(operator: str, *operands: Type) -> str:
    is_meant = CONDITION in operands and operator in _FOR_CONDITIONS
    return f"; for conditions, write '{_FOR_CONDITIONS[operator]}'" if is_meant else ""
