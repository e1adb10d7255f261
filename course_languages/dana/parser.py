"""The grammar of units and statements: a method for each rule, named after it."""

from contextlib import suppress
from itertools import islice, takewhile

from cards.diagnostics import Mistake
from cards.limits import MAX_CHAIN, MAX_NESTING, too_deep, too_long
from course_languages.dana import tree
from course_languages.dana.offside import AUTO_END
from course_languages.dana.parse_expressions import ExpressionParser
from course_languages.dana.types import Type
from course_languages.tokens import (
    CHARACTER,
    END_OF_FILE,
    INTEGER,
    INVALID,
    NAME,
    STRING,
    Abandoned,
    Token,
)

_LOCAL_STARTS = ("def", "decl", "var")
_BLOCK_ENDS = (AUTO_END, "end", END_OF_FILE)
_STOPS = ("begin", "end")
_ONLY_IN_EXPRESSIONS = (INTEGER, CHARACTER, "true", "false", "-", "!")


class Parser(ExpressionParser):
    _open_begins = 0

    def program(self) -> tree.Definition:
        if self.token.kind != "def":
            with self.recovering(_STOPS):
                raise self.expected("'def', which begins the main unit")
            self.diagnostics.stop_if_errors()
        main = self._definition()
        if self.token.kind != END_OF_FILE and not self.diagnostics.error_count:
            text = (
                f"'{self.token}' is outside {main.header.name}, which must hold the whole program"
            )
            self.diagnostics.error(self.token.position, text)
        self.diagnostics.stop_if_errors()
        return main

    def _definition(self) -> tree.Definition:
        guide, errors = self.token, self.diagnostics.error_count
        unit = tree.Definition(tree.Header(guide, "this unit", None, []), [], [])
        with self.recovering(_STOPS):
            self.advance()
            unit.header = self._header()
        offside = None
        with self.nested():
            while self.token.kind in (*_LOCAL_STARTS, INVALID):
                offside = offside or (self.token if self.is_offside(guide) else None)
                with self.recovering(_STOPS):
                    unit.locals += self._local_definition()
        if offside and self.token.kind != "begin" and errors == self.diagnostics.error_count:
            self.diagnostics.error(
                offside.position,
                f"{unit.header.name} has no body before this '{offside}', which is not indented "
                f"beyond the 'def' of line {guide.position.line}",
            )
        unit.body = self._block(guide, is_sound=errors == self.diagnostics.error_count)
        return unit

    def _local_definition(self) -> list[tree.Local]:
        if self.token.kind == "def":
            return [self._definition()]
        if self.accept("decl"):
            return [self._header()]
        self.expect("var")
        names = self._names("is")
        type_ = self._type(may_be_open=False)
        return [tree.Declarator(name, name.text, type_) for name in names]

    def _header(self) -> tree.Header:
        name = self.expect(NAME, "a name")
        if self.token.kind == "(":
            raise self.token.mistake(f"parameters follow a colon, as in '{name}: n as int'")
        result = self._data_type() if self.accept("is") else None
        if result and self.token.kind == "[":
            raise self.token.mistake("a function cannot return an array")
        if self.token.kind == ":" and self._colon_ends_header():
            self.diagnostics.error(
                self.advance().position, "only parameters have a ':' before them"
            )
        groups = self.list_of(self._parameter_group) if self.accept(":") else []
        return tree.Header(name, name.text, result, [each for group in groups for each in group])

    def _colon_ends_header(self) -> bool:
        """As it would in Python."""
        following = takewhile(lambda token: token.kind == NAME, islice(self.ahead(), 1, None))
        is_last_on_line = self.peek().position.line != self.token.position.line
        return is_last_on_line and self.peek(1 + len([*following])).kind != "as"

    def _parameter_group(self) -> list[tree.Declarator]:
        if self.token.kind == "ref":
            raise self.token.mistake("'ref' goes before the type, as in 'n as ref int'")
        names = self._names("as")
        ref = self.accept("ref")
        type_ = self._type(may_be_open=True)
        if ref and type_.bounds:
            raise ref.mistake("an array is always passed by reference: leave out 'ref'")
        return [tree.Declarator(name, name.text, type_, bool(ref)) for name in names]

    def _names(self, closer: str) -> list[Token]:
        names = [self.expect(NAME, "a name")]
        while name := self.accept(NAME):
            names.append(name)
        if self.token.kind == ",":
            raise self.token.mistake("names of one type are separated by blanks, not commas")
        self.expect(closer, f"'{closer}' and a type")
        return names

    def _data_type(self) -> Type:
        if self.token.kind not in ("int", "byte"):
            raise self.expected("'int' or 'byte'")
        return Type(self.advance().kind)

    def _type(self, may_be_open: bool) -> Type:
        base = self._data_type().base
        bounds: list[int | None] = []
        while bracket := self.accept("["):
            if len(bounds) == MAX_NESTING:
                raise too_deep(bracket.position)
            if self.token.kind != "]":
                bounds.append(self._bound())
            elif may_be_open and not bounds:
                bounds.append(None)
            else:
                raise self.token.mistake("only the first size of a parameter can be left out")
            self.expect("]")
        return Type(base, tuple(bounds))

    def _bound(self) -> int:
        size = self.expect(INTEGER, "a positive integer constant")
        if not size.value:
            raise size.mistake("an array has at least one element")
        return int(size.value)

    def _block(self, guide: Token, is_sound: bool) -> list[tree.Statement]:
        """If not `is_sound`, an error before the block may have taken its statements."""
        with self.nested():
            if begin := self.accept("begin"):
                return self._explicit_block(begin)
            with self.guided_by(guide):
                return self._indented_block(guide, is_sound)

    def _indented_block(self, guide: Token, is_sound: bool) -> list[tree.Statement]:
        body = self._statements(is_sound)
        while self.token.kind == "end" and not self._open_begins:
            self.diagnostics.error(self.advance().position, "this 'end' has no 'begin'")
            body += self._statements(is_sound=False)
        if self.token.kind == "end":
            self.diagnostics.error(
                self.token.position,
                f"the '{guide}' of line {guide.position.line} has no 'begin', so this 'end' must "
                "start a line, no further right than it",
            )
        return body

    def _explicit_block(self, begin: Token) -> list[tree.Statement]:
        self._open_begins += 1
        with self.guided_by(None):
            body = self._statements(is_sound=True)
            if not self.accept("end"):
                self.diagnostics.error(begin.position, "this 'begin' is never closed by 'end'")
        self._open_begins -= 1
        return body

    def _statements(self, is_sound: bool) -> list[tree.Statement]:
        with suppress(Abandoned), self.diagnostics.recovering:
            if is_sound and self.token.kind in _BLOCK_ENDS:
                raise self.expected("a statement, if only 'skip'")
        body = []
        while self.token.kind not in _BLOCK_ENDS:
            if self.token.kind in ("def", "begin", "elif", "else"):
                self._misplaced_structure()
                continue
            with self.recovering(_STOPS):
                body.append(self._statement())
        return body

    def _misplaced_structure(self) -> None:
        """Is parsed all the same, so that its parts cause no more errors."""
        token = self.token
        if token.kind == "def":
            self.diagnostics.error(token.position, _too_late(token))
            self._definition()
        elif token.kind == "begin":
            text = "'begin' can only open the block of a 'def', 'if', 'elif', 'else' or 'loop'"
            self.diagnostics.error(token.position, text)
            self._block(token, is_sound=False)
        else:
            text = f"this '{token}' has no 'if'"
            if self.guide and self.guide.kind in ("if", "elif"):
                text += f": it is within the '{self.guide}' of line {self.guide.position.line}; "
                text += "to continue that, it must start a line, no further right"
            self.diagnostics.error(token.position, text)
            self._arm()

    def _statement(self) -> tree.Statement:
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
                return tree.Return(token, self.expression())
            case "if":
                return self._if()
            case "loop":
                return self._loop()
            case "break" | "continue":
                self.advance()
                name = self.expect(NAME, "the name of a loop") if self.accept(":") else None
                return (tree.Break if token.kind == "break" else tree.Continue)(token, name)
            case "var" | "decl":
                raise token.mistake(_too_late(token))
        if token.kind == STRING or (token.kind == NAME and self.peek().kind in (":=", "[", "=")):
            return self._assignment()
        if token.kind == NAME:
            return self._procedure_call()
        raise self.expected("a statement")

    def _assignment(self) -> tree.Assignment:
        target = self.l_value()
        if self.token.kind == "=":
            raise self.token.mistake("'=' compares; an assignment is written with ':='")
        self.expect(":=")
        return tree.Assignment(target.at, target, self.expression())

    def _procedure_call(self) -> tree.ProcedureCall:
        name = self.advance()
        following = self.token
        is_same_line = following.position.line == name.position.line
        if name.text in ("while", "for") and is_same_line and following.kind in (NAME, "(", "true"):
            self.diagnostics.stop(name.mistake(f"there is no '{name}'; use 'loop' and 'break'"))
        if following.kind == "(":
            text = f"a procedure's arguments follow a colon, as in '{name}: 1, 2'"
            raise following.mistake(f"{text}, and a function's value must be used")
        is_argument = following.kind in _ONLY_IN_EXPRESSIONS or (
            following.kind == STRING and self.peek().kind != "["
        )
        if is_argument and is_same_line:
            raise following.mistake(f"expected ':' between {name} and its arguments")
        arguments = self.list_of(self._whole_expression) if self.accept(":") else []
        return tree.ProcedureCall(name, tree.Call(name, name.text, arguments))

    def _whole_expression(self) -> tree.Expression:
        self.start_chain()
        return self.expression()

    def _if(self) -> tree.If:
        statement = tree.If(self.token, [self._arm()])
        while self.token.kind == "elif":
            if len(statement.arms) == MAX_CHAIN:
                self.diagnostics.stop(too_long(self.token.position))
            statement.arms.append(self._arm())
        if self.token.kind == "else":
            statement.arms.append(self._arm())
        return statement

    def _arm(self) -> tree.Arm:
        guide, condition, is_sound = self.token, None, False
        with self.recovering(_STOPS):
            if self.advance().kind != "else":
                condition = self._whole_expression()
            if self.token.kind == ":=":
                raise self.token.mistake("':=' assigns; a comparison is written with '='")
            if guide.kind == "else" and self.token.kind == "if":
                raise guide.mistake("write 'else if' as 'elif'")
            self._colon()
            is_sound = True
        return tree.Arm(condition, self._block(guide, is_sound))

    def _colon(self) -> None:
        last = self.peek(-1)
        if self.token.kind != ":" and self.token.position.line != last.position.line:
            end = last.position._replace(offset=last.position.offset + len(last.text))
            raise Mistake(end, "expected ':' at the end of this line")
        self.expect(":")

    def _loop(self) -> tree.Loop:
        guide, name, is_sound = self.token, None, False
        with self.recovering(_STOPS):
            self.advance()
            name = self.accept(NAME)
            self._colon()
            is_sound = True
        return tree.Loop(guide, name.text if name else None, self._block(guide, is_sound))


def _too_late(keyword: Token) -> str:
    return f"'{keyword}' cannot be among statements: it belongs before the body of a unit"
