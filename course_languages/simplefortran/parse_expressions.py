"""The grammar of expressions, and of the items of `read` and `write`."""

from collections.abc import Callable

from course_languages.layout import LayoutCursor
from course_languages.simplefortran import tree, types
from course_languages.tokens import (
    CHARACTER,
    INTEGER,
    LIST_FUNCTION,
    LOGICAL,
    NAME,
    REAL,
    STRING,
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
OPERAND_STARTS = (NAME, LIST_FUNCTION, *_CONSTANTS, "(", "[", "length", "new", ".not.")


class ExpressionParser(LayoutCursor):
    def is_assignment(self, distance: int = 0) -> bool:
        """Whether a variable and `=` are this far ahead."""
        if self.peek(distance).kind not in (NAME, LIST_FUNCTION):
            return False
        return self.peek(self.past_brackets(distance + 1, "(", ")", never_inside="=")).kind == "="

    def _refuse_next_statement(self, what: str) -> None:
        """An assignment that begins a line is no part of the statement before it."""
        if self.starts_line() and self.is_assignment():
            raise self.expected(what)

    def _name(self) -> Token:
        self._refuse_next_statement("a name")
        return self.expect(NAME, "a name")

    def _simple_constant(self, what: str) -> tree.Constant:
        if self.token.kind not in _CONSTANTS:
            raise self.expected(what)
        token = self.advance()
        return tree.Constant(token, token.value, type=_CONSTANTS[token.kind])

    def _loop_control(self) -> tree.LoopControl:
        name = self.expect(NAME, "a name")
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
        self._refuse_next_statement("a name")
        return self._target()

    def _target(self) -> tree.Expression:
        if function := self.accept(LIST_FUNCTION):
            self.extend_chain(function, len(function.text))
            return tree.ListPart(
                function, str(function.value), self.parenthesised(self._expression)
            )
        name, arguments = self.expect(NAME, "a name"), []
        if self.accept("("):
            arguments = self.list_closed_by(")", self._expression)
        return tree.Reference(name, str(name.value), arguments)

    def _expression(self, lowest: int = _OR) -> tree.Expression:
        with self.nested():
            left = self._operand()
            while (level := _PRECEDENCE.get(self.token.kind, -1)) >= lowest:
                operator = self.advance()
                if operator.kind == "/" and self.token.kind == "=":
                    raise operator.mistake("write /= as .ne.")
                self.extend_chain(operator)
                right = self._expression(level if level == _POWER else level + 1)
                if level == _RELATION and self.token.kind in RELATIONS:
                    raise self.token.mistake("comparisons cannot be chained; join them with .and.")
                left = tree.Binary(operator, operator.kind, left, right)
            return left

    def _operand(self) -> tree.Expression:
        at = self.token
        self._refuse_next_statement("an expression")
        for operators, level in ((("+", "-"), _PRODUCT), ((".not.",), _RELATION)):
            if self.accept(*operators):
                if self.token.kind in operators:
                    raise self.token.mistake(f"{self.token} cannot follow {at}; use parentheses")
                return tree.Unary(at, at.kind, self._expression(level))
        if at.kind in (NAME, LIST_FUNCTION):
            return self._target()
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
