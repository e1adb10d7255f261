"""The grammar of statements: a method for each rule, named after it."""

from collections.abc import Callable

from course_languages.pascal import tree
from course_languages.pascal.dialects import Feature
from course_languages.pascal.parse_expressions import ExpressionParser
from course_languages.scanning import LIST_FUNCTION_NAME
from course_languages.tokens import END_OF_FILE, INVALID, LIST_FUNCTION, NAME

SUBPROGRAMS = ("procedure", "function")
KEYWORD_STATEMENTS = frozenset({"begin", "if", "while", "for", "with", "read", "write"})
_STATEMENT_ENDS = frozenset({";", "end", "else", *SUBPROGRAMS})
_STOPS = _STATEMENT_ENDS | KEYWORD_STATEMENTS | {"then", "do"}
_MISSING_STATEMENTS = ("case", "repeat", "goto", "return")


class StatementParser(ExpressionParser):
    _inner_faults = 0

    def statements(self) -> list[tree.Statement]:
        """Those of a compound statement, and its `end`."""
        statements = self._up_to_semicolon()
        while self.accept(";"):
            statements += self._up_to_semicolon()
        self.expect("end")
        return statements

    def _up_to_semicolon(self) -> list[tree.Statement]:
        """One statement, unless there is a syntax error."""
        at, faults = self.token, self._own_faults
        statements = [self._statement()]
        while self.token.kind not in (";", "end", END_OF_FILE, *SUBPROGRAMS):
            statements.append(self._after_missing_separator())
        return statements if faults == self._own_faults else [tree.Damaged(at, statements)]

    @property
    def _own_faults(self) -> int:
        """Without those that finished compound statements have kept to themselves."""
        return self.faults - self._inner_faults

    def _compound_statement(self) -> tree.Compound:
        faults = self._own_faults
        compound = tree.Compound(self.advance(), self.statements())
        self._inner_faults += self._own_faults - faults
        return compound

    def _after_missing_separator(self) -> tree.Statement:
        at = self.token
        is_next_statement = self.starts_line() and at.kind in (NAME, LIST_FUNCTION)
        with self.skipping_to({at.kind} if is_next_statement else _STOPS):
            if at.kind == "else" and self.peek(-1).kind == ";":
                raise at.mistake("'else' has no 'if'; is there a ';' too many before it?")
            if at.kind in (NAME, LIST_FUNCTION, *KEYWORD_STATEMENTS):
                raise self.expected("';'" if self.starts_line() else "';' or 'end'")
            raise self.unexpected("';' or 'end'")
        # The rest of a statement whose beginning is lost.
        if self.accept("then"):
            arm = tree.Arm(tree.Expression(at), self._statement())
            return tree.If(at, [arm], self._statement() if self.accept("else") else None)
        self.accept("else", "do")
        return self._statement()

    def _statement(self) -> tree.Statement:
        at = self.token
        self.start_chain()
        with self.nested(), self.skipping_to(_STOPS):
            match at.kind:
                case "begin":
                    return self._compound_statement()
                case "if":
                    return self._if_statement()
                case "while":
                    return tree.While(self.advance(), self._condition("do"), self._statement())
                case "for":
                    return self._for_statement()
                case "with":
                    self.advance()
                    record = self.variable()
                    self.expect("do")
                    return tree.With(at, record, self._statement())
                case "read":
                    return tree.Read(self.advance(), self._items(self.variable))
                case "write":
                    return tree.Write(self.advance(), self._items(self.expression))
            if at.kind in (NAME, LIST_FUNCTION):
                return self._assignment_or_call()
            if at.kind not in _STATEMENT_ENDS | {END_OF_FILE}:
                raise self.unexpected("a statement")
        return tree.Compound(at, [])

    def _assignment_or_call(self) -> tree.Statement:
        at = self.token
        if at.kind == NAME and self.peek().kind not in (":=", "=", ".", "[", INVALID):
            if at.value in _MISSING_STATEMENTS and self.peek().kind not in {*_STATEMENT_ENDS, "("}:
                self._skip_foreign_statement()
                raise at.mistake(f"{self.dialect.name} has no {at.value} statement")
            call = self.call()
            if self.token.kind in (":=", ".") and LIST_FUNCTION_NAME.fullmatch(call.name):
                self.dialect.require(Feature.LISTS, at)
            return tree.ProcedureCall(at, call)
        target = self.variable()
        self.expect(":=")
        return tree.Assignment(at, target, self.expression())

    def _skip_foreign_statement(self) -> None:
        """To the `end` of a `case`, or to the `until` of a `repeat`."""
        unclosed = 0
        while self.token.kind not in (END_OF_FILE, *SUBPROGRAMS):
            word = self.advance().text.lower()
            if word in ("case", "repeat", "begin"):
                unclosed += 1
            elif word in ("end", "until"):
                unclosed -= 1
            if not unclosed:
                return

    def _condition(self, closer: str) -> tree.Expression:
        condition = tree.Expression(self.token)
        self.start_chain()
        with self.skipping_to(_STOPS):
            condition = self.expression()
            if self.token.kind != closer:
                self._missing_closer(closer)
        self.accept("then", "do")
        return condition

    def _missing_closer(self, closer: str) -> None:
        error = self.expected(f"'{closer}'")
        if self.token.kind != NAME or not self.starts_line():
            raise error
        self.report(error)

    def _if_statement(self) -> tree.Statement:
        statement = tree.If(self.token, [], None)
        while self.accept("if"):
            statement.arms.append(tree.Arm(self._condition("then"), self._statement()))
            if not self.accept("else"):
                return statement
        statement.otherwise = self._statement()
        return statement

    def _for_statement(self) -> tree.Statement:
        at, variable = self.advance(), self.reference()
        self.expect(":=")
        first = self.expression()
        direction = self.accept("downto") or self.expect("to", "'to' or 'downto'")
        step = 1 if direction.kind == "to" else -1
        return tree.For(at, variable, first, step, self._condition("do"), self._statement())

    def _items(self, item: Callable[[], tree.Expression]) -> list[tree.Expression]:
        self.expect("(")
        return self.list_closed_by(")", item)
