"""The grammar of the statements that hold no other."""

from collections.abc import Callable

from course_languages.simplefortran import tree
from course_languages.simplefortran.parse_declarations import DECLARATION_STARTS, DeclarationParser
from course_languages.simplefortran.parse_expressions import OPERAND_STARTS
from course_languages.tokens import (
    END_OF_FILE,
    INTEGER,
    LIST_FUNCTION,
    NAME,
    Abandoned,
    Token,
)

BODY_ENDS = ("end", "else", "endif", "enddo", END_OF_FILE)
_STATEMENT_STARTS = ("write", "read", "call", "if", "do", "goto", "continue", "return", "stop")
KEYWORD_STARTS = (*_STATEMENT_STARTS, *DECLARATION_STARTS, *BODY_ENDS, "subroutine", "function")


class SimpleStatementParser(DeclarationParser):
    def begins_statement(self) -> bool:
        """Or anything else that can follow one."""
        after_label = int(self.token.kind == INTEGER)
        return self.peek(after_label).kind in KEYWORD_STARTS or self.is_assignment(after_label)

    def end_statement(self, separator: str = "") -> None:
        """Refuses what is left of the line, unless it is another statement."""
        if not self.is_on_same_line() or self.begins_statement():
            return
        token = self.token
        if separator and token.kind in (*OPERAND_STARTS, "list"):
            raise token.mistake(f"{separator} is missing before '{token}'")
        raise self.unexpected("the end of the statement")

    def simple_statement(self, is_after_if: bool) -> tree.Statement:
        at = self.token
        if at.kind in (NAME, LIST_FUNCTION):
            return self._assignment()
        rules: dict[str, Callable[[], tree.Statement]] = {
            "goto": lambda: self._goto_statement(at),
            "call": lambda: self._call_statement(at),
            "read": lambda: tree.Read(at, self._transferred(at, self._variable)),
            "write": lambda: tree.Write(at, self._transferred(at, self._expression)),
            "continue": lambda: tree.Continue(at),
            "return": lambda: tree.Return(at),
            "stop": lambda: tree.Stop(at),
        }
        if at.kind not in rules:
            raise (
                self.expected("a simple statement")
                if is_after_if
                else self.unexpected("a statement")
            )
        statement = rules[self.advance().kind]()
        if at.kind == "return" and self.is_on_same_line() and not self.begins_statement():
            raise self.token.mistake("'return' takes no value: assign that to the function's name")
        self.end_statement("a comma between the items" if at.kind in ("read", "write") else "")
        return statement

    def _assignment(self) -> tree.Assignment:
        at = self.token
        target = self._target()
        self.refuse_update_operator(at, "=")
        if (self.token.kind, self.peek().kind) == (":", "="):
            raise self.token.mistake("an assignment is written with '=', not ':='")
        if self.token.kind != "=" and at.kind == NAME and at.value not in self.variables:
            if self.token.kind == "," and self.is_on_same_line():
                raise at.mistake(f"expected a type or a keyword before '{at}'")
            if not self.is_on_same_line():
                raise at.mistake(f"expected a type, 'call' or another keyword before '{at}'")
        self.expect("=")
        statement = tree.Assignment(at, target, self._expression())
        self.end_statement("an operator")
        return statement

    def _call_statement(self, at: Token) -> tree.Call:
        if (self.peek(1).kind, self.peek(2).kind) == ("(", ")"):
            raise self.peek().mistake("a call with no arguments has no parentheses")
        return tree.Call(at, self._variable())

    def _transferred(
        self, keyword: Token, element: Callable[[], tree.Expression]
    ) -> list[tree.Expression]:
        if self.token.kind == "*" or (self.token.kind, self.peek().kind) == ("(", "*"):
            text = f"there are no units or formats: the items follow, as in '{keyword.kind} a, b'"
            is_blamed = keyword.text.lower() != keyword.kind
            raise Abandoned() if is_blamed else self.token.mistake(text)
        return self._items(element)

    def _label(self) -> Token:
        return self.expect(INTEGER, "a label")

    def _goto_statement(self, at: Token) -> tree.Statement:
        self._refuse_next_statement("a label")
        if not (name := self.accept(NAME)):
            return tree.Goto(at, None, [self._label()])
        self.expect(",")
        self.expect("(")
        labels = self.list_closed_by(")", self._label)
        return tree.Goto(at, tree.Reference(name, str(name.value), []), labels)
