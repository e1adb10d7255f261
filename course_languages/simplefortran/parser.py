"""The grammar: a method for each rule, named after it."""

from collections.abc import Callable

from course_languages.simplefortran import tree, types
from course_languages.tokens import (
    CHARACTER,
    END_OF_FILE,
    INTEGER,
    LIST_FUNCTION,
    LOGICAL,
    NAME,
    REAL,
    STRING,
    Cursor,
    Token,
)

_OR, _AND, _NOT, _RELATION, _SUM, _PRODUCT, _POWER = range(7)
RELATIONS = {".eq.": "==", ".ne.": "!=", ".lt.": "<", ".le.": "<=", ".gt.": ">", ".ge.": ">="}
_PRECEDENCE = {".or.": _OR, ".and.": _AND, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_PRECEDENCE |= {"**": _POWER} | dict.fromkeys(RELATIONS, _RELATION)
_CONSTANTS = {
    INTEGER: types.INTEGER,
    REAL: types.REAL,
    LOGICAL: types.LOGICAL,
    CHARACTER: types.CHARACTER,
    STRING: types.STRING,
}
_DECLARATIONS = (*types.BASES, "common", "data")
_FORTRAN_HABITS = {
    "go to": "write 'goto' as one word",
    "program": "the main unit has no heading",
    "print": "there is no 'print': write 'write'",
    "implicit": "there is no 'implicit': every variable is declared",
}
_BODY_ENDS = ("end", "else", "endif", "enddo", END_OF_FILE)
_STOPS = frozenset({*_BODY_ENDS, "then", "do"})


class Parser(Cursor):
    def program(self) -> list[tree.Unit]:
        units = [tree.Unit(self.token, None, None, [], self._unit_body())]
        while self.token.kind != END_OF_FILE:
            unit = tree.Unit(self.token, "", None, [], tree.Body([], []))
            with self.recovering(_STOPS):
                self._header(unit)
            unit.body = self._unit_body(is_sound=bool(unit.name))
            units.append(unit)
        return units

    def _unit_body(self, is_sound: bool = True) -> tree.Body:
        body = self._body(is_sound)
        while not self.accept("end") and (is_sound or self.token.kind != END_OF_FILE):
            is_last = self.token.kind == END_OF_FILE
            with self.recovering(_STOPS):
                raise self.expected("a statement or 'end'")
            if is_last:
                break
            self._body(needs_statement=False)
        return body

    def _header(self, unit: tree.Unit) -> None:
        if self.token.kind in types.BASES:
            unit.result = types.Type(self.advance().kind, bool(self.accept("list")))
            self.expect("function")
        else:
            if self.token.kind == "function":
                raise self.token.mistake("a function's type comes before 'function'")
            self.expect("subroutine", "a function or subroutine after 'end'")
        unit.at = self.expect(NAME, "a name")
        unit.name = str(unit.at.value)
        if unit.result or self.token.kind == "(":
            self.expect("(", "'(' and at least one parameter")
            base = ""
            while not unit.parameters or self.accept(","):
                if not base or self.token.kind in types.BASES:
                    base = self._type()
                unit.parameters.append(self._variable_declaration(base))
            self.expect(")", "',' or ')'")

    def _type(self) -> str:
        if self.token.kind not in types.BASES:
            raise self.expected("a type")
        return self.advance().kind

    def _body(self, needs_statement: bool = True) -> tree.Body:
        body, is_missing = tree.Body([], []), needs_statement
        with self.nested():
            while self.token.kind not in _BODY_ENDS:
                self.start_chain()
                self._refuse_fortran()
                is_missing = False
                with self.recovering(_STOPS):
                    if self.token.kind not in _DECLARATIONS:
                        body.statements.append(self._labelled_statement())
                        continue
                    if body.statements:
                        text = "declarations come before the statements of their scope"
                        self.diagnostics.error(self.token.position, text)
                    body.declarations += self._declaration()
                    is_missing = needs_statement and not body.statements
        if is_missing:
            self.diagnostics.error(self.token.position, "expected a statement; 'continue' will do")
        return body

    def _refuse_fortran(self) -> None:
        """What follows a habit of FORTRAN's would only be misread, so the parser stops there."""
        first, second, third = (self.peek(distance) for distance in range(3))
        words = f"{first.text} {second.text}".lower()
        advice = _FORTRAN_HABITS.get(words)
        if first.kind == NAME and second.kind not in ("=", "("):
            advice = advice or _FORTRAN_HABITS.get(str(first.value))
        elif first.kind == "do" and second.kind == INTEGER and third.kind == NAME:
            advice = "a loop has no label, and is closed by 'enddo'"
        elif "function" in (second.kind, third.kind) and first.kind in types.BASES:
            advice = "expected 'end' before the next subprogram"
        if advice:
            self.diagnostics.stop(first.mistake(advice))

    def _close(self, closer: str, opener: Token) -> None:
        if self.token.kind == "end" and f"end{self.peek().kind}" == closer:
            self.diagnostics.error(self.advance().position, f"write '{closer}' as one word")
            self.advance()
        else:
            self.expect(closer, f"'{closer}' for the '{opener}' of line {opener.position.line}")

    def _declaration(self) -> list[tree.Declarator | tree.Common | tree.Data]:
        if self.accept("data"):
            return [*self.list_of(self._data)]
        if not self.accept("common"):
            base = self._type()
            return [*self.list_of(lambda: self._variable_declaration(base))]
        blocks: list[tree.Declarator | tree.Common | tree.Data] = []
        while not blocks or self.token.kind == "/":
            self.expect("/")
            name = self._name()
            self.expect("/")
            blocks.append(tree.Common(name, str(name.value), self.list_of(self._name)))
        return blocks

    def _name(self) -> Token:
        return self.expect(NAME, "a name")

    def _variable_declaration(self, base: str) -> tree.Declarator:
        type_ = types.Type(base, bool(self.accept("list")))
        name, dimensions = self._name(), []
        if self.accept("("):
            dimensions = self.list_closed_by(
                ")", lambda: self.accept(NAME) or self.expect(INTEGER, "a size")
            )
        return tree.Declarator(name, str(name.value), type_, dimensions)

    def _data(self) -> tree.Data:
        name = self._name()
        self.expect("/")
        values = self.list_closed_by("/", self._value)
        return tree.Data(name, str(name.value), values)

    def _value(self) -> tree.DataValue:
        at = self.token
        repeat: int | None = 1
        if self.token.kind == INTEGER and self.peek().kind == "*":
            repeat = int(self.advance().value)
            self.advance()
        elif self.accept("*"):
            repeat = None
        sign = self.accept("+", "-")
        if not (opening := self.accept("(")):
            return tree.DataValue(at, repeat, sign, self._simple_constant("a constant"))
        real = self.expect(REAL, "a real constant")
        self.expect(":")
        factor = -1 if (inner := self.accept("+", "-")) and inner.kind == "-" else 1
        value = complex(
            float(real.value), factor * float(self.expect(REAL, "a real constant").value)
        )
        self.expect(")")
        return tree.DataValue(at, repeat, sign, tree.Constant(opening, value, type=types.COMPLEX))

    def _simple_constant(self, what: str) -> tree.Constant:
        if self.token.kind not in _CONSTANTS:
            raise self.expected(what)
        token = self.advance()
        return tree.Constant(token, token.value, type=_CONSTANTS[token.kind])

    def _labelled_statement(self) -> tree.Statement:
        label = self.accept(INTEGER)
        is_loop = self.token.kind == "do"
        statement = self._loop_statement() if is_loop else self._statement(may_branch=True)
        statement.label = label
        return statement

    def _statement(self, may_branch: bool) -> tree.Statement:
        """Anything but a loop."""
        at = self.token
        if at.kind in (NAME, LIST_FUNCTION):
            target = self._variable()
            if at.value == "elseif" and self.token.kind == "then":
                self.diagnostics.stop(at.mistake("write 'else if', and an 'endif' for each 'if'"))
            self.expect("=")
            return tree.Assignment(at, target, self._expression())
        rules: dict[str, Callable[[], tree.Statement]] = {
            "goto": lambda: self._goto_statement(at),
            "if": lambda: self._if_statement(at, may_branch),
            "call": lambda: tree.Call(at, self._variable()),
            "read": lambda: tree.Read(at, self._items(self._variable)),
            "write": lambda: tree.Write(at, self._items(self._expression)),
            "continue": lambda: tree.Continue(at),
            "return": lambda: tree.Return(at),
            "stop": lambda: tree.Stop(at),
        }
        if at.kind not in rules:
            raise self.expected("a statement" if may_branch else "a simple statement")
        return rules[self.advance().kind]()

    def _label(self) -> Token:
        return self.expect(INTEGER, "a label")

    def _goto_statement(self, at: Token) -> tree.Statement:
        if not (name := self.accept(NAME)):
            return tree.Goto(at, None, [self._label()])
        self.expect(",")
        self.expect("(")
        labels = self.list_closed_by(")", self._label)
        return tree.Goto(at, tree.Reference(name, str(name.value), []), labels)

    def _if_statement(self, at: Token, may_branch: bool) -> tree.Statement:
        value: tree.Expression = tree.Expression(at)
        errors = self.diagnostics.error_count
        with self.recovering(_STOPS):
            value = self.parenthesised(self._expression)
        if may_branch and self.accept("then"):
            then = self._body()
            otherwise = self._body() if self.accept("else") else None
            self._close("endif", at)
            return tree.If(at, value, then, otherwise)
        if errors < self.diagnostics.error_count or value.at is at:
            return tree.Continue(at)
        if self.token.kind == INTEGER:
            labels = self.list_of(self._label)
            if len(labels) != 3:
                raise labels[0].mistake("an arithmetic if needs three labels")
            return tree.ArithmeticIf(at, value, labels)
        with self.nested():
            return tree.If(at, value, tree.Body([], [self._statement(may_branch=False)]), None)

    def _loop_statement(self) -> tree.Statement:
        at = self.advance()
        control = None
        with self.recovering(_STOPS):
            control = self._loop_control()
        body = self._body()
        self._close("enddo", at)
        return tree.Do(at, control, body) if control else tree.Continue(at)

    def _loop_control(self) -> tree.LoopControl:
        name = self._name()
        self.expect("=")
        first = self._expression()
        self.expect(",")
        last = self._expression()
        step = self._expression() if self.accept(",") else None
        return tree.LoopControl(tree.Reference(name, str(name.value), []), first, last, step)

    def _items(
        self, element: Callable[[], tree.Expression], in_loop: bool = False
    ) -> list[tree.Expression]:
        items = []
        while True:
            items.append(self._implied_do(element) if self._opens_implied_do() else element())
            if (in_loop and self.peek(2).kind == "=") or not self.accept(","):
                return items

    def _opens_implied_do(self) -> bool:
        depth, before = 0, ("", "")
        for token in self.ahead():
            depth += {"(": 1, ")": -1}.get(token.kind, 0)
            if depth <= 0 or token.kind == "=":
                return depth > 0 and before[0] == ","
            before = before[1], token.kind
        return False

    def _implied_do(self, element: Callable[[], tree.Expression]) -> tree.Expression:
        with self.nested():
            opening = self.advance()
            items = self._items(element, in_loop=True)
            self.expect(",")
            loop = tree.ImpliedDo(opening, items, self._loop_control())
            self.expect(")")
            return loop

    def _variable(self) -> tree.Expression:
        if function := self.accept(LIST_FUNCTION):
            self.extend_chain(function, len(function.text))
            return tree.ListPart(
                function, str(function.value), self.parenthesised(self._expression)
            )
        name, arguments = self._name(), []
        if self.accept("("):
            arguments = self.list_closed_by(")", self._expression)
        return tree.Reference(name, str(name.value), arguments)

    def _expression(self, lowest: int = _OR) -> tree.Expression:
        with self.nested():
            left = self._operand()
            while (level := _PRECEDENCE.get(self.token.kind, -1)) >= lowest:
                operator = self.advance()
                self.extend_chain(operator)
                right = self._expression(level if level == _POWER else level + 1)
                if level == _RELATION and self.token.kind in RELATIONS:
                    raise self.token.mistake("comparisons cannot be chained; join them with .and.")
                left = tree.Binary(operator, operator.kind, left, right)
            return left

    def _operand(self) -> tree.Expression:
        at = self.token
        for operators, level in ((("+", "-"), _PRODUCT), ((".not.",), _RELATION)):
            if self.accept(*operators):
                if self.token.kind in operators:
                    raise self.token.mistake(f"{self.token} cannot follow {at}; use parentheses")
                return tree.Unary(at, at.kind, self._expression(level))
        if at.kind in (NAME, LIST_FUNCTION):
            return self._variable()
        if self.accept("length", "new"):
            return tree.Unary(at, at.kind, self.parenthesised(self._expression))
        if self.accept("["):
            items = self.list_closed_by("]", self._expression, may_be_empty=True)
            return tree.ListOf(at, items)
        if not self.accept("("):
            return self._simple_constant("an expression")
        first = self._expression()
        second = self._expression() if self.accept(":") else None
        self.expect(")")
        return tree.Binary(at, ":", first, second) if second else tree.Unary(at, "()", first)
