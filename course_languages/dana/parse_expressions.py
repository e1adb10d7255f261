"""The grammar of expressions and conditions."""

from contextlib import suppress

from cards.diagnostics import Diagnostics, Mistake
from course_languages.dana import tree, types
from course_languages.dana.names import Names
from course_languages.dana.offside import OffsideCursor
from course_languages.tokens import CHARACTER, INTEGER, NAME, STRING, Abandoned, Token

RELATIONS = {"=": "==", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_OR, _AND, _NOT, _RELATION, _SUM, _PRODUCT = range(6)
_PRECEDENCE = {"or": _OR, "and": _AND} | dict.fromkeys(RELATIONS, _RELATION)
_PRECEDENCE |= dict.fromkeys("+-|", _SUM) | dict.fromkeys("*/%&", _PRODUCT)
OPERAND_STARTS = (NAME, INTEGER, CHARACTER, STRING, "true", "false", "(", "!", "not")


class ExpressionParser(OffsideCursor):
    def __init__(self, tokens: list[Token], diagnostics: Diagnostics) -> None:
        super().__init__(tokens, diagnostics)
        self.names = Names(tokens)
        self._is_in_condition = False

    def whole_expression(self, is_condition: bool = False) -> tree.Expression:
        self.start_chain()
        self._is_in_condition = is_condition
        return self.expression()

    def after_l_value(self) -> str:
        """The kind of the token that follows the name or string here and its subscripts."""
        return self.peek(self.past_brackets(1, "[", "]", never_inside=":=")).kind

    def is_next_statement(self) -> bool:
        """Whether a line begins here with a name that cannot continue the line before."""
        if self.token.kind != NAME or not self.starts_line():
            return False
        following = self.after_l_value()
        if self.names.is_only_routine(self.token):
            return following != "("
        return following == ":=" or (following == ":" and not self._is_in_condition)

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
        if self.is_next_statement():
            raise self.expected("an expression")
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
        if token.kind == NAME and self.names.is_only_routine(token) and self.peek().kind == ":":
            self._refuse_call_with_colon()
        if token.kind in (NAME, STRING):
            return self.l_value()
        raise self.expected("an expression")

    def _refuse_call_with_colon(self) -> None:
        if self._is_in_condition:
            return  # The colon may be that of the `if`.
        name, colon = self.advance(), self.advance()
        first, arguments = self.token, "..."
        if self.is_on_same_line():
            with suppress(Mistake, Abandoned), self.nested():
                self.list_of(self.expression)
                arguments = self.text_since(first)
        raise colon.mistake(f"a function is called as {name}({arguments}); ':' is for procedures")

    def _function_call(self) -> tree.Call:
        name = self.advance()
        self.expect("(")
        if self.is_next_statement():
            raise self.expected("')'")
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
