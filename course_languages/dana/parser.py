"""The grammar of units and blocks: a method for each rule, named after it."""

from collections.abc import Iterator
from contextlib import contextmanager

from cards.diagnostics import Diagnostics, Mistake
from cards.limits import MAX_CHAIN, too_long
from cards.source import Position
from course_languages.dana import tree
from course_languages.dana.names import with_keywords_mended
from course_languages.dana.offside import AUTO_END
from course_languages.dana.parse_declarations import DeclarationParser
from course_languages.dana.parse_statements import LOCAL_STARTS
from course_languages.layout import indentation
from course_languages.tokens import END_OF_FILE, INVALID, NAME, STRING, Abandoned, Token

_BLOCK_ENDS = (AUTO_END, "end", END_OF_FILE)
_STOPS = ("begin", "end")
_KEYWORD_STATEMENTS = ("skip", "exit", "return", "break", "continue", "if", "loop")
_FOREIGN_LOOPS = ("while", "for", "repeat", "do")


class Parser(DeclarationParser):
    def __init__(self, tokens: list[Token], diagnostics: Diagnostics) -> None:
        super().__init__(with_keywords_mended(tokens, diagnostics), diagnostics)
        kinds = [token.kind for token in self.ahead()]
        self.unclosed["end"] = kinds.count("begin") - kinds.count("end")
        self.damage.declared_anywhere = self.names.routines | self.names.variables
        self._open_begins = 0
        self._cut_short_by: Position | None = None
        """A token that ended a block within a statement, and so may be the rest of that."""

    def program(self) -> tree.Definition:
        errors = self.reports
        if self.token.kind != "def":
            self.report(self.unexpected("'def', which begins the main unit"))
            self.damage.has_lost_names = True
        if self.token.kind in ("def", NAME):
            main = self._definition()
        else:
            main = self._unit(self.token, _unread_header(self.token), is_sound=False)
        is_in_step = errors == self.reports or self.token.kind == "def"
        is_outline_lost = self.damage.has_lost_names or self.damage.has_lost_scopes
        if self.token.kind != END_OF_FILE and is_in_step and not is_outline_lost:
            text = f"is outside {main.header.name}, which must hold the whole program"
            self.report(self.token.mistake(f"'{self.token}' {text}"))
            self.damage.has_lost_names = True
        return main

    @contextmanager
    def _declaring(self) -> Iterator[None]:
        """After an error inside, go on at the next line, and trust none of the names passed."""
        start = self._index
        try:
            yield
        except (Mistake, Abandoned) as error:
            self.report(error)
            self.skip_line(_STOPS)
            self.doubt_names_since(start)

    def _definition(self) -> tree.Definition:
        guide = self.token
        self.accept("def")
        header, is_sound = _unread_header(self.token), False
        with self._declaring():
            header, is_sound = self.header(), True
        return self._unit(guide, header, is_sound)

    def _unit(self, guide: Token, header: tree.Header, is_sound: bool) -> tree.Definition:
        unit, offside = tree.Definition(header, [], []), None
        errors = self.reports
        with self.nested():
            while self.token.kind in LOCAL_STARTS or self._is_local_without_keyword():
                offside = offside or (self.token if self.is_offside(guide) else None)
                unit.locals += self._local_definition()
        is_sound &= errors == self.reports
        if offside and is_sound and self.token.kind != "begin" and not self._lacks_begin(guide):
            text = (
                f"{header.name} has no body before this '{offside}', which is not indented "
                f"beyond the 'def' of line {guide.position.line}"
            )
            self.report(offside.mistake(text))
            self.damage.has_lost_scopes, is_sound = True, False
        unit.body = self._block(guide, is_sound)
        if is_sound and errors == self.reports:
            self.damage.intact_units.add(header.at.position)
        return unit

    def _local_definition(self) -> list[tree.Local]:
        if self.token.kind == "def":
            return [self._definition()]
        if self.token.kind not in LOCAL_STARTS:
            return self._local_without_keyword()
        with self._declaring():
            return [self.header()] if self.advance().kind == "decl" else self.variables()
        return []

    def _is_local_without_keyword(self) -> bool:
        """No statement begins in any of these ways."""
        token = self.token
        if token.kind == INVALID:
            return any(each.kind in ("is", "as") for each in self.rest_of_line())
        if token.kind in ("int", "byte") or self.after_names() in ("is", "as"):
            return True
        if token.kind != NAME:
            return False
        if self.peek().kind == ":":
            return self.after_names(2) == "as"
        # A name alone is no call if it is declared nowhere.
        if self.names.is_declared(token) or self.peek().position.line == token.position.line:
            return False
        return indentation(self.peek()) > indentation(token) or self.peek().kind == "begin"

    def _local_without_keyword(self) -> list[tree.Local]:
        first, start = self.token, self._index
        self.advance()
        self.skip_line(_STOPS)
        self.doubt_names_since(start)
        kinds = [token.kind for token in self._tokens[start : self._index]]
        has_header = ":" in kinds or first.text in self.names.called_for_a_value
        if first.kind in ("int", "byte"):
            self.report(first.mistake(f"variables are declared as in 'var x is {first}'"))
            return []
        if first.text in self.names.defined:
            keyword = "decl"
        elif indentation(self.token) > indentation(first) and self.token.kind != "begin":
            keyword = "def"
        else:
            keyword = "def" if has_header or "is" not in kinds else "var"
        mistake = first.mistake(f"expected '{keyword}' before '{first}'")
        self.report(Abandoned() if first.kind == INVALID else mistake)
        if keyword != "def":
            return []
        return [self._unit(first, _unread_header(first), is_sound=False)]

    def _block(self, guide: Token, is_sound: bool) -> list[tree.Statement]:
        """If not `is_sound`, an error before the block may have taken its statements."""
        with self.nested():
            if begin := self.accept("begin"):
                return self._explicit_block(guide, begin)
            if not self._lacks_begin(guide):
                with self.guided_by(guide):
                    return self._indented_block(guide, is_sound)
            at = self._missing_part()
            if is_sound:
                self.report(Mistake(at, "expected 'begin', since this block is closed by 'end'"))
            self.unclosed["end"] += 1
            return self._explicit_block(guide, guide)

    def _missing_part(self) -> Position:
        """A blank line before this token, or else the end of the token before."""
        at = self.missing_line()
        return self.peek(-1).end if at == self.token.position else at

    def _lacks_begin(self, guide: Token) -> bool:
        """Whether the program has an `end` too many, and one is laid out as this block's."""
        if self.unclosed["end"] >= 0:
            return False
        if self.is_on_same_line():
            kinds = [token.kind for token in self.rest_of_line()]
            return kinds.count("end") > kinds.count("begin")
        closer = self.first_within(indentation(self.token) - 1)
        return closer.kind == "end" and indentation(closer) >= indentation(guide)

    def _indented_block(self, guide: Token, is_sound: bool) -> list[tree.Statement]:
        body = self._statements(guide, is_sound)
        while self.token.kind == "end" and not self._open_begins:
            self.report(self.advance().mistake("this 'end' has no 'begin'"))
            body += self._statements(guide, is_sound=False)
        if self.token.kind == "end" and is_sound:
            text = (
                f"the '{guide}' of line {guide.position.line} has no 'begin', so this 'end' must "
                "start a line, no further right than it"
            )
            self.report(self.token.mistake(text))
        return body

    def _explicit_block(self, guide: Token, begin: Token) -> list[tree.Statement]:
        margins = [indentation(begin), indentation(guide)]
        if not self.is_on_same_line():
            margins = [margin for margin in margins if margin < indentation(self.token)]
        margin = max(margins, default=None)
        self._open_begins += 1
        with self.guided_by(None):
            body = self._statements(guide, is_sound=True, margin=margin)
            if self._has_lost_end(margin) or not self.accept("end"):
                self.report(self.missing_closer("end", begin))
        self._open_begins -= 1
        return body

    def _has_lost_end(self, margin: int | None) -> bool:
        return margin is not None and self.unclosed["end"] > 0 and self.has_left(margin, ("end",))

    def _statements(
        self, guide: Token, is_sound: bool, margin: int | None = None
    ) -> list[tree.Statement]:
        """`margin` is the indentation of a `begin` block's heading, if its body has more."""
        if is_sound and self.token.kind in _BLOCK_ENDS:
            at = self._missing_part() if self.starts_line() else self.token.position
            text = f"expected a statement, if only 'skip', in the block of this '{guide}'"
            self.report(Mistake(at, text, *self.why_block_ends()))
        body: list[tree.Statement] = []
        while self.token.kind not in _BLOCK_ENDS and not self._has_lost_end(margin):
            if self.token.kind in LOCAL_STARTS:
                self._late_definitions()
            elif self.token.kind in ("begin", "elif", "else"):
                self._misplaced_block()
            elif self.token.kind == "if":
                body.append(self._if(self.token, self._arm()))
            elif self.token.kind == "loop":
                body.append(self._loop())
            else:
                body += self._simple_statements()
        return body

    def _late_definitions(self) -> None:
        """What is misplaced is parsed all the same, so that its parts cause no more errors."""
        text = "cannot be among statements: it belongs before the body of a unit"
        self.report(self.token.mistake(f"'{self.token}' {text}"))
        while self.token.kind in LOCAL_STARTS:
            for local in self._local_definition():
                named = local.header if isinstance(local, tree.Definition) else local
                self.damage.doubtful_names.add(named.name)

    def _misplaced_block(self) -> None:
        token = self.token
        if token.kind == "begin":
            text = "'begin' can only open the block of a 'def', 'if', 'elif', 'else' or 'loop'"
            self.report(token.mistake(text))
            self._block(token, is_sound=False)
            return
        text = f"this '{token}' has no 'if'"
        if self.guide and self.guide.kind in ("if", "elif"):
            text += f": it is within the '{self.guide}' of line {self.guide.position.line}; "
            text += "to continue that, it must start a line, no further right"
        self.report(token.mistake(text))
        self._if(token, self._arm())

    def _simple_statements(self) -> list[tree.Statement]:
        """Those of one line. After an error none is kept: each may be a part of the wrong one."""
        start, first = self._index, self.token
        try:
            statements = [self.simple_statement()]
            while self.is_on_same_line() and self.token.kind in (NAME, STRING):
                statements.append(self.simple_statement())
        except (Mistake, Abandoned) as error:
            stopped, self._index = self._index, start
            if heading := self._heading_without_keyword():
                self.report(heading)
                return [self._headless_block()]
            self._index = stopped
            is_the_rest = first.position == self._cut_short_by and stopped == start
            self.report(Abandoned() if is_the_rest else error)
            if self.token.kind == AUTO_END:
                self._cut_short_by = self.token.position
            self._skip_statement(start)
            return []
        return statements

    def _skip_statement(self, start: int) -> None:
        first = self._tokens[start]
        if self._index == start:
            self.advance()
        self.skip_line(_STOPS)
        while self._continues_line_of(first):
            self.advance()
            self.skip_line(_STOPS)
        if any(token.kind == "is" for token in self._tokens[start : self._index]):
            self.doubt_names_since(start)

    def _continues_line_of(self, first: Token) -> bool:
        if self.token.kind in _BLOCK_ENDS or self.may_follow_statement():
            return False
        return indentation(self.token) > indentation(first)

    def _heading_without_keyword(self) -> Exception | None:
        """For a line that is no statement, the error if it reads as the heading of a block."""
        first, line = self.token, self.rest_of_line()
        kinds = [token.kind for token in line]
        below = self.peek(len(line))
        is_indented = indentation(below) > indentation(first)
        has_block = "begin" in kinds or (
            kinds[-1] == ":" and (is_indented or below.kind == "begin")
        )
        if first.text in _FOREIGN_LOOPS and not self.names.is_declared(first):
            return first.mistake(f"there is no '{first}'; use 'loop' and 'break'")
        if first.kind == ":" and (has_block or self.peek().kind in _KEYWORD_STATEMENTS):
            return first.mistake("expected 'loop' or 'else' before ':'")
        is_name_alone = kinds[:2] == [NAME, ":"]
        if is_name_alone and has_block:
            return first.mistake(f"expected 'if', 'elif' or 'loop' before '{first}'")
        is_call = is_name_alone and not self.names.is_only_variable(first)
        if not is_call and self.can_read(self._condition):
            return first.mistake("expected 'if' or 'elif' before this condition")
        return None

    def _headless_block(self) -> tree.If:
        guide = self.advance()
        self._skip_heading()
        return self._if(guide, tree.Arm(None, self._block(guide, is_sound=False)))

    def _if(self, guide: Token, first: tree.Arm) -> tree.If:
        statement = tree.If(guide, [first])
        while self.token.kind == "elif" or self._is_else_if():
            if len(statement.arms) == MAX_CHAIN:
                self.diagnostics.stop(too_long(self.token.position))
            statement.arms.append(self._arm())
        if self.token.kind == "else":
            statement.arms.append(self._arm())
        return statement

    def _is_else_if(self) -> bool:
        word, following = self.token, self.peek()
        is_same_line = word.position.line == following.position.line
        return (word.kind, following.kind) == ("else", "if") and is_same_line

    def _arm(self) -> tree.Arm:
        guide, condition, is_sound = self.token, None, False
        has_condition = guide.kind != "else" or self._is_else_if()
        if self._is_else_if():
            self.report(self.advance().mistake("write 'else if' as 'elif'"))
        self.advance()
        with self._heading():
            if has_condition:
                condition = self._condition()
            else:
                self._colon()
            is_sound = True
        return tree.Arm(condition, self._block(guide, is_sound))

    @contextmanager
    def _heading(self) -> Iterator[None]:
        try:
            yield
        except (Mistake, Abandoned) as error:
            self.report(error)
            self._skip_heading()

    def _skip_heading(self) -> None:
        """A condition may go on over the next line, which then has the colon at its end."""
        self.skip_line(_STOPS)
        if self.peek(-1).kind == ":" or not self.starts_line():
            return
        kinds = [token.kind for token in self.rest_of_line()]
        has_keyword = any(kind in _KEYWORD_STATEMENTS for kind in kinds)
        is_heading = kinds[0] in ("elif", "else", *LOCAL_STARTS) or has_keyword
        if kinds[-1] == ":" and not is_heading:
            self.advance()
            self.skip_line(_STOPS)

    def _condition(self) -> tree.Expression:
        """With its colon."""
        condition = self.whole_expression(is_condition=True)
        if self.token.kind == ":=":
            raise self.token.mistake("':=' assigns; a comparison is written with '='")
        if self.token.text == "then":
            raise self.token.mistake("there is no 'then': write ':'")
        self._colon()
        return condition

    def _colon(self) -> None:
        if self.token.kind != ":" and self.starts_line():
            raise Mistake(self.peek(-1).end, "expected ':' at the end of this line")
        self.expect(":")

    def _loop(self) -> tree.Loop:
        guide, name, is_sound = self.advance(), None, False
        with self._heading():
            if not self.starts_line() or self.can_read(self._name_and_start_of_loop):
                name = self.accept(NAME)
            self._colon()
            is_sound = True
        return tree.Loop(guide, name.text if name else None, self._block(guide, is_sound))

    def _name_and_start_of_loop(self) -> None:
        """On the line below a `loop` that lacks its colon, a call begins as a loop's name does."""
        self.expect(NAME)
        self.expect(":")
        if not self.may_follow_statement():
            raise Abandoned


def _unread_header(at: Token) -> tree.Header:
    return tree.Header(at, at.text if at.kind == NAME else "this unit", None, [], is_unread=True)
