"""The grammar of the statements that hold no block."""

from course_languages.dana import tree
from course_languages.dana.parse_expressions import OPERAND_STARTS, ExpressionParser
from course_languages.tokens import NAME, STRING, Token

LOCAL_STARTS = ("def", "decl", "var")
_SIMPLE_STARTS = ("skip", "exit", "return", "break", "continue")
_FOLLOWERS = (*LOCAL_STARTS, *_SIMPLE_STARTS, "if", "elif", "else", "loop", "begin", "end")
_ONLY_AFTER_OPERANDS = (*"+-*/%&|<>()[],", "<=", ">=", "<>", "and", "or")


class SimpleStatementParser(ExpressionParser):
    def simple_statement(self) -> tree.Statement:
        statement = self._bare_statement()
        if self.is_on_same_line() and not self.may_follow_statement():
            raise self._left_over(statement)
        return statement

    def may_follow_statement(self) -> bool:
        """False only for what is sure to be refused."""
        token = self.token
        if token.kind not in (NAME, STRING):
            return token.kind in _FOLLOWERS
        following = self.after_l_value()
        if following in (":=", "="):
            return True
        is_operand = self.peek().kind in _ONLY_AFTER_OPERANDS or self.names.is_only_variable(token)
        return token.kind == NAME and not is_operand

    def _left_over(self, statement: tree.Statement) -> Exception:
        token = self.token
        if token.kind not in OPERAND_STARTS:
            return self.expected("the end of the statement")
        match statement:
            case tree.ProcedureCall(call=tree.Call(arguments=[])):
                return token.mistake(f"expected ':' between {statement.at} and its arguments")
            case tree.ProcedureCall():
                return token.mistake(f"expected ',' or an operator before '{token}'")
            case tree.Assignment() | tree.Return():
                return token.mistake(f"expected an operator before '{token}'")
        return self.expected("the end of the statement")

    def _bare_statement(self) -> tree.Statement:
        token = self.token
        self.start_chain()
        match token.kind:
            case "skip":
                return tree.Skip(self.advance())
            case "exit":
                return tree.Exit(self.advance())
            case "return":
                self.advance()
                if not self.accept(":"):
                    raise token.mistake("write 'return: value', or 'exit' in a procedure")
                return tree.Return(token, self.whole_expression())
            case "break" | "continue":
                self.advance()
                name = self._loop_name() if self.accept(":") else None
                return (tree.Break if token.kind == "break" else tree.Continue)(token, name)
        if token.kind == STRING or (token.kind == NAME and self._is_assignment()):
            return self._assignment()
        if token.kind == NAME:
            return self._procedure_call()
        if token.kind in (":=", ":"):
            raise token.mistake(f"expected a name before '{token}'")
        raise self.unexpected("a statement")

    def _loop_name(self) -> Token:
        if self.starts_line() and self.token.text not in self.names.loops:
            raise self.expected("the name of a loop")
        return self.expect(NAME, "the name of a loop")

    def _is_assignment(self) -> bool:
        name, following = self.token, self.peek()
        if following.position.line == name.position.line and following.text:
            return following.kind in (":=", "[", "=") or self.names.is_only_variable(name)
        return following.kind in (":=", "[") and not self.names.is_only_routine(name)

    def _assignment(self) -> tree.Assignment:
        first = self.token
        target = self.l_value()
        if self.token.kind == "=":
            raise self.token.mistake("'=' compares; an assignment is written with ':='")
        self.refuse_update_operator(first, ":=")
        self.expect(":=")
        return tree.Assignment(target.at, target, self.whole_expression())

    def _procedure_call(self) -> tree.ProcedureCall:
        name = self.advance()
        if self.token.kind == "(" and self.is_on_same_line():
            text = f"a procedure's arguments follow a colon, as in '{name}: 1, 2'"
            if self.peek().kind == ")":
                text = f"a procedure with no arguments is called by its name alone: '{name}'"
            raise self.token.mistake(f"{text}, and a function's value must be used")
        if self.token.kind == "-" and self.is_on_same_line():
            raise self.token.mistake(f"expected ':' between {name} and its arguments")
        arguments = self.list_of(self.whole_expression) if self.accept(":") else []
        return tree.ProcedureCall(name, tree.Call(name, name.text, arguments))
