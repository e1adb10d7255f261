"""The grammar of expressions: a method for each rule, named after it."""

from collections.abc import Container, Iterator
from contextlib import contextmanager

from cards.diagnostics import Diagnostics, Mistake
from course_languages import scanning
from course_languages.pascal import tree, types
from course_languages.pascal.dialects import Dialect, Feature
from course_languages.pascal.lexicon import KEYWORDS
from course_languages.tokens import (
    CHARACTER,
    INTEGER,
    LIST_FUNCTION,
    LOGICAL,
    NAME,
    REAL,
    STRING,
    Abandoned,
    Cursor,
    Token,
)

RELATIONS = {"=": "==", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
SIGNS = ("+", "-")
_RELATION, _SUM, _PRODUCT, _FACTOR = range(4)
_PRECEDENCE = (
    dict.fromkeys((*RELATIONS, "in"), _RELATION)
    | dict.fromkeys((*SIGNS, "or"), _SUM)
    | dict.fromkeys(("*", "/", "div", "mod", "and"), _PRODUCT)
)
_CONSTANTS = {
    INTEGER: types.INTEGER,
    REAL: types.REAL,
    LOGICAL: types.BOOLEAN,
    CHARACTER: types.CHAR,
    STRING: types.STRING,
}


class ExpressionParser(Cursor):
    def __init__(self, tokens: list[Token], dialect: Dialect, diagnostics: Diagnostics) -> None:
        super().__init__(tokens, diagnostics)
        self.dialect = dialect
        self._skips = 0

    @property
    def faults(self) -> int:
        """Grows with every syntax error, even one that is not reported again."""
        return self._skips + self.diagnostics.error_count

    @contextmanager
    def skipping_to(self, stops: Container[str]) -> Iterator[None]:
        with super().skipping_to(stops):
            try:
                yield
            except (Mistake, Abandoned):
                self._skips += 1
                raise

    def report(self, error: Exception) -> None:
        """Go on from here, as if what is missing had been written."""
        with self.skipping_to({self.token.kind}):
            raise error

    def name(self) -> Token:
        at = self.token
        if at.kind in (*self.dialect.keywords, LIST_FUNCTION):
            where = f" in {self.dialect.name}, though not in {self.dialect.other.name}"
        elif self.is_keyword_as_name():
            where = ""
        elif at.kind != NAME and self.peek(-1).kind == ";":
            raise self.unexpected("a name")
        else:
            return self.expect(NAME, "a name")
        self.diagnostics.error(at.position, f"expected a name, but {at} is reserved{where}")
        return self.advance()._replace(value=at.text.lower())

    def is_keyword_as_name(self) -> bool:
        return self.token.kind in KEYWORDS and self.peek().kind in (",", ":", "=")

    def reference(self) -> tree.Name:
        name = self.name()
        return tree.Name(name, str(name.value))

    def expression(self, lowest: int = _RELATION) -> tree.Expression:
        with self.nested():
            left = self._operand()
            while (level := _PRECEDENCE.get(self.token.kind, -1)) >= lowest:
                operator = self.advance()
                self.extend_chain(operator)
                left = tree.Binary(operator, operator.kind, left, self.expression(level + 1))
                if level == _RELATION == _PRECEDENCE.get(self.token.kind):
                    text = "comparisons cannot be chained; put each of them in parentheses"
                    raise self.token.mistake(text)
            return left

    def _operand(self) -> tree.Expression:
        at = self.token
        if self.accept(*SIGNS):
            if self.token.kind in SIGNS:
                raise self.token.mistake(f"{self.token} cannot follow {at}; use parentheses")
            return tree.Unary(at, at.kind, self.expression(_PRODUCT))
        if self.accept("not"):
            return tree.Unary(at, "not", self.expression(_FACTOR))
        if at.kind == NAME and self.peek().kind == "(":
            return self.call()
        if at.kind in (NAME, LIST_FUNCTION):
            return self.variable()
        if self.accept("length"):
            return tree.Unary(at, "length", self.parenthesised(self.expression))
        if self.accept("new"):
            return tree.Collection(at, [self.parenthesised(self.expression)])
        if self.accept("["):
            items = self.list_closed_by("]", self._item, may_be_empty=True)
            return tree.Collection(at, items)
        if at.kind == "(":
            return tree.Unary(at, "()", self.parenthesised(self.expression))
        return self.constant("an expression")

    def constant(self, what: str) -> tree.Constant:
        if self.token.kind not in _CONSTANTS:
            raise self.expected(what)
        at = self.advance()
        value = ord(str(at.value)) if at.kind == CHARACTER else at.value
        return tree.Constant(at, value, type=_CONSTANTS[at.kind])

    def _item(self) -> tree.Expression:
        low = self.expression()
        if dots := self.accept(".."):
            self.dialect.require(Feature.SET_RANGES, dots)
            return tree.Range(low.at, low, self.expression())
        return low

    def call(self) -> tree.Call:
        name, arguments = self.name(), []
        if self.accept("("):
            if self.token.kind == ")":
                raise self.token.mistake("a call without arguments has no parentheses")
            arguments = self.list_closed_by(")", self.expression)
        return tree.Call(name, str(name.value), arguments)

    def variable(self) -> tree.Expression:
        at = self.token
        if self.accept(LIST_FUNCTION):
            self.extend_chain(at, len(at.text))
            variable: tree.Expression = tree.ListPart(
                at, str(at.value), self.parenthesised(self.expression)
            )
        else:
            variable = self.reference()
            if self.token.kind == "(" and scanning.LIST_FUNCTION_NAME.fullmatch(str(at.value)):
                self.dialect.require(Feature.LISTS, at)
        while selector := self.accept(".", "["):
            self.extend_chain(selector)
            if selector.kind == ".":
                field = self.name()
                variable = tree.FieldOf(field, variable, str(field.value))
            else:
                variable = tree.Element(
                    variable.at, variable, self.list_closed_by("]", self.expression)
                )
        return variable
