"""The grammar of declarations, and of the headers of subprograms."""

from cards.diagnostics import Diagnostics
from cards.spelling import closest
from course_languages.simplefortran import tree, types
from course_languages.simplefortran.parse_expressions import ExpressionParser
from course_languages.tokens import (
    INTEGER,
    NAME,
    REAL,
    Token,
)

DECLARATION_STARTS = (*types.BASES, "common", "data")
_BEFORE_OPERANDS = ("read", "write", "=", "+", "-", "*", "/")
_FOREIGN_KEYWORDS = {"print": "write", "int": "integer", "float": "real", "char": "character"}


class DeclarationParser(ExpressionParser):
    def __init__(self, tokens: list[Token], diagnostics: Diagnostics) -> None:
        super().__init__(tokens, diagnostics)
        self.variables: set[str] = set()
        """The names that have been declared so far, in any scope."""
        self._operands = {
            token.value
            for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False)
            if token.kind == NAME and (before.kind in _BEFORE_OPERANDS or after.kind == "=")
        }

    def mend_keyword(self, keywords: tuple[str, ...]) -> None:
        """Where no name can stand, one that is like a keyword is reported and read as that."""
        word = self.token
        if word.kind != NAME or word.value in self.variables or word.value in self._operands:
            return
        keyword = _FOREIGN_KEYWORDS.get(str(word.value)) or closest(str(word.value), keywords)
        if keyword and keyword in keywords:
            self.report(word.mistake(f"there is no '{word}'; did you mean '{keyword}'?"))
            self._tokens[self._index] = word._replace(kind=keyword)

    def is_header(self, distance: int = 0) -> bool:
        kinds = [self.peek(distance + step).kind for step in range(3)]
        if kinds[0] not in types.BASES:
            return kinds[0] in ("subroutine", "function")
        return kinds[1] == "function" or kinds[1:] == ["list", "function"]

    def _header(self, unit: tree.Unit) -> None:
        self.mend_keyword(("subroutine", "function", *types.BASES))
        if self.token.kind in types.BASES:
            unit.result = types.Type(self.advance().kind, bool(self.accept("list")))
            self.mend_keyword(("function",))
            self.expect("function")
        else:
            if self.token.kind == "function":
                raise self.token.mistake("a function's type comes before 'function'")
            if not self.accept("subroutine"):
                raise self.unexpected("a function or subroutine after 'end'")
        unit.at = self._name()
        unit.name = str(unit.at.value)
        if unit.result or self.token.kind == "(":
            self.expect("(", "'(' and at least one parameter")
            if self.token.kind == ")" and not unit.result:
                raise self.token.mistake("a subroutine with no parameters has no parentheses")
            base = ""
            while not unit.parameters or self.accept(","):
                if self.peek().kind in (NAME, "list"):
                    self.mend_keyword(types.BASES)
                if not base or self.token.kind in types.BASES:
                    base = self._type()
                unit.parameters.append(self._variable_declaration(base))
            self.expect(")", "',' or ')'")
        elif self.is_on_same_line() and self.token.kind in types.BASES:
            kinds = [token.kind for token in self.rest_of_line()]
            if kinds.count(")") > kinds.count("("):
                raise self.expected("'('")

    def _type(self) -> str:
        if self.token.kind not in types.BASES:
            raise self.expected("a type")
        return self.advance().kind

    def _declaration(self) -> list[tree.Declarator | tree.Common | tree.Data]:
        if self.accept("data"):
            return [*self.list_of(self._data)]
        if not self.accept("common"):
            base = self._type()
            if self.token.kind == self.peek().kind == ":":
                raise self.token.mistake("there is no '::': the names follow the type")
            if self.token.kind == "*":
                raise self.token.mistake(f"{base} has one size only; for text, there is string")
            return [*self.list_of(lambda: self._variable_declaration(base))]
        blocks: list[tree.Declarator | tree.Common | tree.Data] = []
        while not blocks or self.token.kind == "/":
            self.expect("/")
            name = self._name()
            self.expect("/")
            blocks.append(tree.Common(name, str(name.value), self.list_of(self._name)))
        return blocks

    def _variable_declaration(self, base: str) -> tree.Declarator:
        type_ = types.Type(base, bool(self.accept("list")))
        name, dimensions = self._name(), []
        self.variables.add(str(name.value))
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
