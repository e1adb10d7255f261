"""The grammar of headers, variables and types."""

from itertools import islice, takewhile

from cards.limits import MAX_NESTING, too_deep
from cards.spelling import closest
from course_languages.dana import tree
from course_languages.dana.parse_statements import SimpleStatementParser
from course_languages.dana.types import Type
from course_languages.tokens import INTEGER, NAME, Token

_FOREIGN_TYPES = {"integer": "int", "char": "byte", "bool": "byte", "boolean": "byte"}
_MOST_NAMES_AHEAD = 50


class DeclarationParser(SimpleStatementParser):
    def variables(self) -> list[tree.Local]:
        names = self._names("is")
        type_ = self._type(may_be_open=False)
        self._end_declaration("'var'")
        return [tree.Declarator(name, name.text, type_) for name in names]

    def after_names(self, distance: int = 0) -> str:
        """The kind of the token that follows the names at this distance, on their line."""
        line = self.peek(distance).position.line
        while self.peek(distance).kind == NAME:
            distance += 1
            if distance > _MOST_NAMES_AHEAD or self.peek(distance).position.line != line:
                return ""
        return self.peek(distance).kind

    def _declared_name(self) -> Token:
        if self.token.kind == NAME and not (self.starts_line() and self.peek().kind == ":="):
            return self.advance()
        self.damage.has_lost_names = True
        raise self.expected("a name")

    def _end_declaration(self, separator: str) -> None:
        """Refuses what is left of the line, if it is more of the declaration."""
        if not self.is_on_same_line():
            return
        token = self.token
        if token.kind == NAME and self.after_names() in ("as", "is"):
            raise token.mistake(f"expected {separator} before '{token}'")
        if token.kind in ("int", "byte", INTEGER, "]"):
            missing = "is" if token.kind in ("int", "byte") else "["
            raise token.mistake(f"expected '{missing}' before '{token}'")
        if not self.may_follow_statement():
            raise self.expected("the end of the declaration")

    def header(self) -> tree.Header:
        name = self._declared_name()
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
        self._end_declaration("','" if groups else "':'")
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
        names = [self._declared_name()]
        while self.token.kind == NAME and not (
            self.starts_line() and self.peek().kind in (":=", ":")
        ):
            names.append(self.advance())
        if self.token.kind == "[":
            raise self.token.mistake(f"sizes follow the type, as in 'a {closer} int [10]'")
        if self.token.kind == ",":
            raise self.token.mistake("names of one type are separated by blanks, not commas")
        self.expect(closer, f"'{closer}' and a type")
        return names

    def _data_type(self) -> Type:
        if self.token.kind not in ("int", "byte"):
            word = self.token
            meant = _FOREIGN_TYPES.get(word.text) or closest(word.text, ("int", "byte"))
            if meant and word.kind == NAME:
                raise word.mistake(f"a type is 'int' or 'byte'; did you mean '{meant}'?")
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
