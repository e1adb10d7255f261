"""The grammar of expressions and conditions."""

from course_languages.dana import tree, types
from course_languages.dana.offside import OffsideCursor
from course_languages.tokens import CHARACTER, INTEGER, NAME, STRING, Token

RELATIONS = {"=": "==", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_OR, _AND, _NOT, _RELATION, _SUM, _PRODUCT = range(6)
_PRECEDENCE = {"or": _OR, "and": _AND} | dict.fromkeys(RELATIONS, _RELATION)
_PRECEDENCE |= dict.fromkeys("+-|", _SUM) | dict.fromkeys("*/%&", _PRODUCT)


class ExpressionParser(OffsideCursor):
    def expression(self, lowest: int = _OR) -> tree.Expression:
        """With no operator that binds less tightly than `lowest`."""
        left = self._negation() if lowest <= _NOT and self.token.kind == "not" else self._factor()
        while (level := _PRECEDENCE.get(self.token.kind, -1)) >= lowest:
            operator = self._operator()
            left = tree.Binary(operator, operator.kind, left, self.expression(level + 1))
            if level == _RELATION and self.token.kind in RELATIONS:
                raise self.token.mistake("comparisons cannot be chained; join them with 'and'")
        return left

    def _operator(self) -> Token:
        self.extend_chain(self.token)
        return self.advance()

    def _negation(self) -> tree.Expression:
        with self.nested():
            return tree.Unary(self.advance(), "not", self.expression(_NOT))

    def _factor(self) -> tree.Expression:
        token = self.token
        if self.accept("+", "-", "!"):
            with self.nested():
                return tree.Unary(token, token.kind, self._factor())
        if self.accept("("):
            with self.nested():
                inner = self.expression()
            self.expect(")")
            return tree.Parenthesised(token, inner)
        if self.accept(INTEGER):
            return tree.Constant(token, int(token.value), type=types.INT)
        if self.accept(CHARACTER):
            return tree.Constant(token, int(token.value), type=types.BYTE)
        if self.accept("true", "false"):
            return tree.Constant(token, int(token.kind == "true"), type=types.BYTE)
        if token.kind == NAME and self.peek().kind == "(":
            return self._function_call()
        if token.kind in (NAME, STRING):
            return self.l_value()
        raise self.expected("an expression")

    def _function_call(self) -> tree.Call:
        name = self.advance()
        self.expect("(")
        with self.nested():
            arguments = self.list_closed_by(")", self.expression, may_be_empty=True)
        return tree.Call(name, name.text, arguments)

    def l_value(self) -> tree.LValue:
        token = self.advance()
        place: tree.LValue = tree.Name(token, token.text)
        if token.kind == STRING:
            text = str(token.value)
            place = tree.String(token, text, type=types.Type("byte", (len(text) + 1,)))
        while self.token.kind == "[":
            self._operator()
            with self.nested():
                place = tree.Element(token, place, self.expression())
            if self.token.kind == ",":
                raise self.token.mistake("each subscript has its own brackets, as in a[i][j]")
            self.expect("]")
        return place
