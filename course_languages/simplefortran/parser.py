"""The grammar of units and of the statements that hold others: a method for each rule."""

from collections.abc import Iterator
from contextlib import contextmanager

from cards.diagnostics import Diagnostics, Mistake
from course_languages.layout import indentation
from course_languages.simplefortran import tree, types
from course_languages.simplefortran.lexicon import with_keywords_respaced
from course_languages.simplefortran.parse_declarations import DECLARATION_STARTS
from course_languages.simplefortran.parse_expressions import RELATIONS
from course_languages.simplefortran.parse_statements import (
    BODY_ENDS,
    KEYWORD_STARTS,
    SimpleStatementParser,
)
from course_languages.tokens import (
    END_OF_FILE,
    INTEGER,
    INVALID,
    NAME,
    Abandoned,
    Token,
)

_STOPS = frozenset({*BODY_ENDS, "then", "do"})
_AFTER_OPERANDS = (*RELATIONS, ".and.", ".or.", *"+-*/", "**")
_MIDDLES_AND_CLOSERS = ("else", "endif", "enddo")
_FOREIGN_STATEMENTS = {
    "program": "the main unit has no heading",
    "implicit": "there is no 'implicit': every variable is declared",
    "dimension": "there is no 'dimension': sizes go in the declaration, as in 'real a(10)'",
    "while": "there is no 'while': use 'if' and 'goto'",
    "for": "there is no 'for': write 'do i = first, last'",
}


class Parser(SimpleStatementParser):
    def __init__(self, tokens: list[Token], diagnostics: Diagnostics) -> None:
        super().__init__(with_keywords_respaced(tokens, diagnostics), diagnostics)
        self.damage.declared_anywhere = self.variables
        self.damage.possible_labels = {
            int(token.value)
            for token, before in zip(self._tokens, [None, *self._tokens], strict=False)
            if token.kind == INTEGER and not (before and _is_goto_on_line_of(before, token))
        }
        self._awaited: list[str] = []
        """The closers of the structures around the current token."""
        self._blamed_if: Token | None = None
        self._before_late_declaration: tree.Statement | None = None

    def program(self) -> list[tree.Unit]:
        units = []
        if not self.is_header():
            units.append(tree.Unit(self.token, None, None, [], self._unit_body(is_sound=True)))
        else:
            self.report(self.token.mistake("the main unit comes before the subprograms"))
            self.damage.has_lost_names = True
            units.append(tree.Unit(self.token, None, None, [], tree.Body([], [])))
        while self.token.kind != END_OF_FILE:
            unit = tree.Unit(self.token, "", None, [], tree.Body([], []), is_unread=True)
            with self._declaring():
                self._header(unit)
                unit.is_unread = False
            unit.body = self._unit_body(is_sound=not unit.is_unread)
            units.append(unit)
        return units

    def _unit_body(self, is_sound: bool) -> tree.Body:
        self._count_closers()
        body = self._body(needs_statement=is_sound)
        if not self.accept("end") and (is_sound or self.token.kind != END_OF_FILE):
            where = "before the next subprogram" if self.is_header() else "to close this unit"
            self.report(Mistake(self.missing_line(), f"expected 'end' {where}"))
        return body

    def _count_closers(self) -> None:
        """Up to the next subprogram."""
        self.unclosed.clear()
        for token in self.ahead():
            if token.kind in ("subroutine", "function"):
                break
            self.unclosed["endif"] += (token.kind == "then") - (token.kind == "endif")
            self.unclosed["enddo"] += (token.kind == "do") - (token.kind == "enddo")

    @contextmanager
    def _recovering(self) -> Iterator[None]:
        """After an error inside, go on at the next statement."""
        start, first = self._index, self.token
        try:
            yield
        except (Mistake, Abandoned) as error:
            self.report(error)
            if self._index == start and first.kind not in _STOPS:
                self.advance()
            self.skip_line(_STOPS)
            while self._continues_line_of(first):
                self.advance()
                self.skip_line(_STOPS)
            if self.token.kind == "then":
                self._resumed_at = self._index

    def _continues_line_of(self, first: Token) -> bool:
        if self.token.kind in _STOPS or self.begins_statement():
            return False
        return self.peek(-1).kind == "," or indentation(self.token) > indentation(first)

    @contextmanager
    def _declaring(self) -> Iterator[None]:
        """After an error inside, trust none of the names passed."""
        start, reports = self._index, self.reports
        with self._recovering():
            yield
        if self.reports > reports:
            self.doubt_names_since(start)
            self.damage.has_lost_names |= self._lacks_name(start)

    def _lacks_name(self, start: int) -> bool:
        """Whether the declaration just passed may have lost one of its names."""
        kinds = [token.kind for token in self._tokens[start : self._index]]
        before_names = (*types.BASES, "list", ",", "subroutine", "function")
        return any(
            kind in before_names and following in (",", "(", ")", INVALID, END_OF_FILE)
            for kind, following in zip(kinds, [*kinds[1:], END_OF_FILE], strict=False)
        )

    def _body(self, needs_statement: bool = True, opener: Token | None = None) -> tree.Body:
        """`opener` is the `if`, `else` or `do` whose body it is."""
        body, reports = tree.Body([], []), self.reports
        is_indented = opener and (
            self.is_on_same_line() or indentation(self.token) > indentation(opener)
        )
        with self.nested():
            while not self._ends_body(opener if is_indented else None):
                self.start_chain()
                if self.token.kind in DECLARATION_STARTS:
                    self._declarations(body)
                elif self.token.kind in _MIDDLES_AND_CLOSERS:
                    self._stray_closer()
                else:
                    self._add_statement(body)
        if needs_statement and not body.statements and reports == self.reports:
            text = "expected a statement; 'continue' will do"
            self.report(Mistake(self.missing_line(), text))
        return body

    def _ends_body(self, indented_from: Token | None) -> bool:
        if not self.is_assignment() and not self._is_foreign():
            self.mend_keyword(KEYWORD_STARTS)
        kind = self.token.kind
        if kind in ("end", END_OF_FILE) or self.is_header():
            return True
        if kind in _MIDDLES_AND_CLOSERS:
            closer = "endif" if kind == "else" else kind
            return closer in self._awaited or self._is_wrong_closer()
        return indented_from is not None and self._has_lost_closer(indented_from)

    def _is_foreign(self) -> bool:
        return self.token.kind == NAME and self.token.value in _FOREIGN_STATEMENTS

    def _is_wrong_closer(self) -> bool:
        """Whether this closes the innermost structure, but with the word for another kind."""
        if not self._awaited or self.unclosed[self._awaited[-1]] <= 0:
            return False
        if self.token.kind == "end":
            return self.peek().kind != END_OF_FILE and not self.is_header(1)
        return self.unclosed[self.token.kind] < 0

    def _has_lost_closer(self, opener: Token) -> bool:
        is_one_missing = self.unclosed[self._awaited[-1]] > 0
        return is_one_missing and self.has_left(indentation(opener), _MIDDLES_AND_CLOSERS)

    def _declarations(self, body: tree.Body) -> None:
        """Of several that come too late, only the first is blamed."""
        if body.statements and body.statements[-1] is not self._before_late_declaration:
            self._before_late_declaration = body.statements[-1]
            self.report(
                self.token.mistake("declarations come before the statements of their scope")
            )
        with self._declaring():
            declarations = self._declaration()
            self.end_statement("a comma")
            body.declarations += declarations

    def _stray_closer(self) -> None:
        word = self.advance()
        opener = "'do'" if word.kind == "enddo" else "'if ... then'"
        self.report(word.mistake(f"this '{word}' has no {opener}"))
        self.damage.has_lost_scopes = True
        if word.kind == "else":
            with self._awaiting("endif"):
                self._body(needs_statement=False)
            self.accept("endif")

    def _add_statement(self, body: tree.Body) -> None:
        start, first = self._index, self.token
        may_be_declaration = not body.statements and not self.begins_statement()
        with self._recovering():
            body.statements.append(self._labelled_statement())
            return
        if may_be_declaration:
            self.doubt_names_since(start)
        if self.accept("then"):
            body.statements.append(self._branches(first, tree.Expression(first)))

    def _labelled_statement(self) -> tree.Statement:
        label = self.accept(INTEGER)
        if label and not self.is_assignment():
            self.mend_keyword(KEYWORD_STARTS)
        if label and self.token.kind == INTEGER:
            raise self.expected("a statement")
        if label and self.token.kind in BODY_ENDS:
            raise label.mistake(
                f"'{self.token}' cannot have a label: put '{label} continue' before it"
            )
        if self.token.kind == "do":
            statement = self._loop_statement()
        elif not self.is_assignment() and self._is_foreign():
            statement = self._foreign_statement()
        elif self._lacks_do():
            self.report(self.token.mistake(f"expected 'do' before '{self.token}'"))
            self.unclosed["enddo"] += 1
            statement = self._loop(self.token)
        elif self.token.kind == "(" and self._opens_block():
            raise self.token.mistake("expected 'if' before this condition")
        else:
            statement = self._statement(may_branch=True)
        statement.label = label
        return statement

    def _foreign_statement(self) -> tree.Statement:
        word = self.token
        mistake = word.mistake(_FOREIGN_STATEMENTS[str(word.value)])
        if word.value not in ("while", "for") or self.unclosed["enddo"] >= 0:
            raise mistake
        self.report(mistake)
        self.unclosed["enddo"] += 1
        self.advance()
        self.skip_line(BODY_ENDS)
        self._loop_body(word)
        return tree.Continue(word)

    def _lacks_do(self) -> bool:
        return self.unclosed["enddo"] < 0 and self.can_read(self._loop_control)

    def _statement(self, may_branch: bool) -> tree.Statement:
        """Anything but a loop."""
        if self.token.kind == "if":
            return self._if_statement(self.advance(), may_branch)
        return self.simple_statement(is_after_if=not may_branch)

    def _if_statement(self, at: Token, may_branch: bool) -> tree.Statement:
        value: tree.Expression = tree.Expression(at)
        with self._recovering():
            value = self._condition()
        is_read = value.at is not at
        if is_read and not self.is_assignment():
            self.mend_keyword(("then", *KEYWORD_STARTS))
        if may_branch and self.accept("then"):
            return self._branches(at, value)
        if may_branch and self._lacks_then(at):
            if is_read:
                self.report(self.expected("'then'"))
            self.unclosed["endif"] += 1
            return self._branches(at, value)
        if not is_read:
            return tree.Continue(at)
        if self.token.kind == INTEGER:
            labels = self.list_of(self._label)
            if len(labels) != 3:
                raise labels[0].mistake("an arithmetic if needs three labels")
            return tree.ArithmeticIf(at, value, labels)
        with self.nested():
            return tree.If(at, value, tree.Body([], [self._statement(may_branch=False)]), None)

    def _opens_block(self) -> bool:
        return any(token.kind == "then" for token in self.rest_of_line())

    def _condition(self) -> tree.Expression:
        self.expect("(")
        value = self._expression()
        if self.token.kind == "=":
            raise self.token.mistake("'=' assigns; a comparison is written with .eq.")
        self.expect(")")
        if self.is_on_same_line() and self.token.kind in (")", ",", *_AFTER_OPERANDS):
            raise self.token.mistake(
                f"the condition ends before this '{self.token}': is a '(' missing?"
            )
        return value

    def _lacks_then(self, at: Token) -> bool:
        """Whether the unit has an `endif` too many, and this `if` is laid out as if it had one."""
        if self.unclosed["endif"] >= 0 or not self.starts_line():
            return False
        if indentation(self.token) <= indentation(at):
            return True
        return self.first_within(indentation(at)).kind in ("else", "endif")

    @contextmanager
    def _awaiting(self, closer: str) -> Iterator[None]:
        self._awaited.append(closer)
        try:
            yield
        finally:
            self._awaited.pop()

    def _branches(self, at: Token, condition: tree.Expression) -> tree.If:
        with self._awaiting("endif"):
            statement = tree.If(at, condition, self._body(opener=at), None)
            is_inner_if = False
            if not self._has_lost_closer(at) and (word := self.accept("else")):
                is_inner_if = self.token.kind == "if" and self.is_on_same_line()
                statement.otherwise = self._body(opener=word)
            if is_inner_if and word and (self.token.kind != "endif" or self._has_lost_closer(at)):
                self._blame_else_if(word, statement)
            else:
                self._close(at)
        return statement

    def _blame_else_if(self, word: Token, statement: tree.If) -> None:
        """A chain of them gets one error, and so does an `elseif`."""
        self.unclosed["endif"] -= 1
        line = statement.at.position.line
        text = (
            f"'else if' opens a second 'if', which needs its own 'endif'; "
            f"the 'if' of line {line} is left without one"
        )
        inner = statement.otherwise.statements[:1] if statement.otherwise else []
        is_blamed = word.text.lower() != "else" or any(each.at is self._blamed_if for each in inner)
        self.report(Abandoned() if is_blamed else word.mistake(text))
        self._blamed_if = statement.at

    def _close(self, opener: Token) -> None:
        closer, token = self._awaited[-1], self.token
        if token.kind == closer and not self._has_lost_closer(opener):
            self.advance()
        elif token.kind != closer and self._is_wrong_closer():
            text = f"the '{opener}' of line {opener.position.line} is closed by '{closer}'"
            self.report(self.advance().mistake(f"{text}, not '{token}'"))
            self.unclosed[closer] -= 1
            self.unclosed[token.kind] += 1
        else:
            self.report(self.missing_closer(closer, opener))

    def _loop_statement(self) -> tree.Statement:
        at = self.advance()
        if self.token.kind == INTEGER and self.is_assignment(1):
            self.report(at.mistake("a loop has no label, and is closed by 'enddo'"))
            self.advance()
            if self.unclosed["enddo"] > 0:
                self.unclosed["enddo"] -= 1
                with self._recovering():
                    self._loop_control()
                return tree.Continue(at)
        return self._loop(at)

    def _loop(self, at: Token) -> tree.Do:
        control = None
        with self._recovering():
            if self._is_foreign() and not self.is_assignment():
                raise self.token.mistake(_FOREIGN_STATEMENTS[str(self.token.value)])
            written = self._loop_control()
            self.end_statement("a comma or an operator")
            control = written
        return tree.Do(at, control or _unread_control(at), self._loop_body(at))

    def _loop_body(self, at: Token) -> tree.Body:
        with self._awaiting("enddo"):
            body = self._body(opener=at)
            self._close(at)
        return body


def _is_goto_on_line_of(word: Token, number: Token) -> bool:
    return word.kind == "goto" and word.position.line == number.position.line


def _unread_control(at: Token) -> tree.LoopControl:
    unread = tree.Expression(at)
    return tree.LoopControl(unread, unread, unread, None)
