"""The grammar of programs and declarations: a method for each rule, named after it."""

from itertools import islice, takewhile
from typing import TypeVar

from cards.diagnostics import Mistake
from course_languages.pascal import tree, types
from course_languages.pascal.dialects import Feature
from course_languages.pascal.parse_expressions import SIGNS
from course_languages.pascal.parse_statements import (
    KEYWORD_STATEMENTS,
    SUBPROGRAMS,
    StatementParser,
)
from course_languages.tokens import END_OF_FILE, INTEGER, NAME, REAL, STRING, Abandoned, Token

_SECTIONS = ("const", "type", "var")
_ORDER = (*_SECTIONS, *SUBPROGRAMS)
_PARTS = frozenset({*_ORDER, "forward", "begin"})
_DEFINITION_ENDS = _PARTS | {";"}
_STRUCTURES = ("array", "set", "list", "record", "(")
_LOOKAHEAD = 60

_Definition = TypeVar("_Definition")


class Parser(StatementParser):
    is_outline_lost = False

    def program(self) -> tree.Unit:
        unit = tree.Unit("program", self.token, [])
        unit.block = tree.Block([], [], [], [], tree.Compound(self.token, []))
        with self.skipping_to(_DEFINITION_ENDS):
            self.expect("program")
            unit.name = self.name()
            if self.token.kind == "(":
                raise self.token.mistake("a program has no parameters")
            self._semicolon()
        if self.faults:
            self.accept(";")
        with self.skipping_to(()):
            self._block(unit.block)
            self.expect(".", "'.' after the last 'end'")
            if self.token.kind != END_OF_FILE:
                raise self.unexpected("nothing after the final '.'")
        unit.is_outline_lost = self.is_outline_lost
        return unit

    def _semicolon(self) -> None:
        """One that is missing before a keyword or the next definition leaves nothing in doubt."""
        if self.accept(";"):
            return
        is_next_item = self.token.kind == NAME and self.peek().kind in (",", ":", "=")
        if not is_next_item and self.token.kind not in _PARTS:
            raise self.expected("';'")
        self.report(self.expected("';'"))

    def _block(self, block: tree.Block) -> None:
        with self.nested():
            self._declarations(block)
            at = self.token
            if not self.accept("begin"):
                self.is_outline_lost = True
                self.report(self._missing_begin())
            block.body = tree.Compound(at, self.statements())

    def _missing_begin(self) -> Exception:
        """It starts a line: an empty one just above, if there is one, or else the current."""
        error, at = self.unexpected("'begin'"), self.token.position
        above = at._replace(line=at.line - 1, offset=0)
        has_room = self.peek(-1).end.line < above.line and not above.line_text.strip()
        if has_room and isinstance(error, Mistake) and self.token.kind != END_OF_FILE:
            return Mistake(above, f"expected 'begin' before '{self.token}'")
        return error

    def _declarations(self, block: tree.Block) -> None:
        section = ""
        while part := self._next_part(section):
            at = self.token
            if at.kind == part:
                self.advance()
                if part in _SECTIONS and section and _ORDER.index(part) <= _ORDER.index(section):
                    order = "const, type, var, subprograms; each of those three words comes once"
                    self.diagnostics.error(at.position, f"declarations go in the order {order}")
                    self.is_outline_lost = True
            elif part != section or part in SUBPROGRAMS:
                self.is_outline_lost = True
                self.report(self.unexpected(f"'{part}'"))
            section = part
            if part in SUBPROGRAMS:
                block.subprograms.append(self._subprogram(part))
            else:
                self._definition(part, block)

    def _next_part(self, section: str) -> str | None:
        """The keyword that what comes next has or needs; none for the statements."""
        kind, following = self.token.kind, self.peek().kind
        if section in _SECTIONS and self._is_keyword_declared(section):
            return section
        if kind in _ORDER:
            return kind
        if kind in (*KEYWORD_STATEMENTS, "end", END_OF_FILE):
            return None
        if kind == NAME and (heading := self._heading_ahead()):
            return heading
        if kind == NAME and following in (":=", "[", ".", "(", ";", "end"):
            is_definition = section in ("const", "type") and following in ("(", ";")
            return section if is_definition else None
        if kind == NAME and following == "=" and section != "type":
            if self._is_structure_ahead():
                return "type"
            return "var" if section == "var" else "const"
        if kind == NAME and following in (",", ":"):
            is_mistyped_constant = section == "const" and INTEGER in self._ahead_to_semicolon()
            return "const" if is_mistyped_constant else "var"
        return section if section in _SECTIONS else None

    def _is_keyword_declared(self, section: str) -> bool:
        """As in `type: char`; but `var : char` after the types only lacks its name."""
        if not self.is_keyword_as_name():
            return False
        later_sections = _SECTIONS[_SECTIONS.index(section) + 1 :]
        return self.token.kind not in later_sections

    def _ahead_to_semicolon(self) -> list[str]:
        """The kinds of the next few tokens, up to the first `;` outside parentheses."""
        kinds: list[str] = []
        for token in islice(self.ahead(), _LOOKAHEAD):
            kinds.append(token.kind)
            if token.kind == ";" and kinds.count("(") <= kinds.count(")"):
                break
        return kinds

    def _heading_ahead(self) -> str | None:
        if self.peek().kind == ";":
            return "procedure" if self.peek(2).kind in _PARTS else None
        kinds = self._ahead_to_semicolon() if self.peek().kind == "(" else []
        if ":" not in kinds:
            return None
        return "procedure" if kinds[-2] == ")" else "function"

    def _is_structure_ahead(self) -> bool:
        """Whether what follows a name and its `=` cannot be the value of a constant."""
        kinds = list(takewhile(lambda kind: kind != ";", self._ahead_to_semicolon()))
        if "of" in kinds or "record" in kinds:
            return True
        return "[" not in kinds and (".." in kinds or ("," in kinds and kinds[2] == "("))

    def _definition(self, section: str, block: tree.Block) -> None:
        self.start_chain()
        start = self.token
        with self.skipping_to(_DEFINITION_ENDS):
            if section == "const":
                block.constants.append(self._ended(self._constant_definition()))
            elif section == "type":
                block.types.append(self._ended(self._type_definition()))
            else:
                block.variables.append(self._ended(self._declaration()))
            return
        block.has_gaps = True
        if not self.accept(";") and self.token is start and start.kind == "forward":
            self.advance()

    def _ended(self, definition: _Definition) -> _Definition:
        self._semicolon()
        return definition

    def _constant_definition(self) -> tree.ConstantDefinition:
        name = self.name()
        self.expect("=")
        return tree.ConstantDefinition(name, self.expression())

    def _type_definition(self) -> tree.TypeDefinition:
        with self.skipping_to(_DEFINITION_ENDS | {"record"}):
            name = self.name()
            self.expect("=")
            if self.token.kind == NAME and self.peek().kind in (",", ":") and self._has_fields():
                self.report(self.expected("'record'"))
                return tree.TypeDefinition(name, tree.RecordType(self._fields()))
            return tree.TypeDefinition(name, self._structure())
        if self.accept("record"):
            self._fields()
        raise Abandoned

    def _has_fields(self) -> bool:
        return ":" in self._ahead_to_semicolon()

    def _structure(self) -> tree.Structure:
        at = self.token
        if at.value == "list" and self.peek().kind == "of":
            self.dialect.require(Feature.LISTS, at)
        if self.accept("array"):
            self.expect("[")
            indices = self.list_closed_by("]", self._limits)
            return tree.ArrayType(indices, self._element_type())
        if self.accept("set"):
            return tree.SetType(self._element_type())
        if self.accept("list"):
            return tree.ListType(self._element_type())
        if self.accept("record"):
            return tree.RecordType(self._fields())
        if self.accept("("):
            names = self.list_closed_by(")", self.name)
            return tree.EnumerationType(names)
        if at.kind in (*types.BASIC, NAME) and self.peek().kind == ";":
            raise at.mistake(f"a type cannot be another name for {at}; use {at} itself")
        return self._subrange()

    def _element_type(self) -> Token:
        self.expect("of")
        return self._type_name()

    def _limits(self) -> tree.Range | tree.Name:
        if self.token.kind in types.BASIC:
            raise self.token.mistake("an index is a range such as 'a'..'z', or a declared type")
        is_type = self.token.kind == NAME and self.peek().kind != ".."
        return self.reference() if is_type else self._subrange()

    def _subrange(self) -> tree.Range:
        low = self._limit()
        self.expect("..")
        return tree.Range(low.at, low, self._limit())

    def _limit(self) -> tree.Expression:
        sign = self.accept(*SIGNS)
        if self.token.kind in (REAL, STRING):
            raise self.token.mistake(f"a bound cannot be a {self.token.kind}")
        limit = self.reference() if self.token.kind == NAME else self.constant("a bound")
        if self.token.kind in (*SIGNS, "*", "div"):
            raise self.token.mistake("a bound cannot be an expression; declare it as a constant")
        return tree.Unary(sign, sign.kind, limit) if sign else limit

    def _fields(self) -> list[tree.Declaration]:
        """And the `end`. A record that has lost a field is given up."""
        fields: list[tree.Declaration] = []
        is_whole = True
        while True:
            count = len(fields)
            with self.skipping_to(_DEFINITION_ENDS | {"end"}):
                fields.append(self._field())
            if len(fields) == count:
                is_whole = False
                self.accept(";")
            if self.token.kind in _PARTS | {"end", END_OF_FILE} and not self.is_keyword_as_name():
                break
        self.expect("end")
        if not is_whole:
            raise Abandoned
        return fields

    def _field(self) -> tree.Declaration:
        field = self._declaration()
        if self.token.kind == ";" and self.peek().kind == "end":
            text = "the last field of a record has no ';' after it"
            self.diagnostics.error(self.advance().position, text)
        elif self.token.kind != "end":
            self._semicolon()
        return field

    def _declaration(self, is_by_reference: bool = False) -> tree.Declaration:
        names = self.list_closed_by(":", self.name)
        return tree.Declaration(names, self._type_name(), is_by_reference)

    def _type_name(self) -> Token:
        at = self.token
        if at.kind in _STRUCTURES or self.peek().kind in ("..", "of"):
            self._structure()
            raise at.mistake("only a type's name can be here; declare this one under 'type'")
        return self.accept(*types.BASIC) or self.expect(NAME, "a type")

    def _subprogram(self, kind: str) -> tree.Unit:
        unit = tree.Unit(kind, self.token, [])
        self._heading(unit)
        if not self.accept("forward"):
            unit.block = tree.Block([], [], [], [], tree.Compound(self.token, []))
            self._block(unit.block)
        with self.skipping_to(_PARTS):
            self._semicolon()
        return unit

    def _heading(self, unit: tree.Unit) -> None:
        is_outlined = False
        with self.skipping_to(_PARTS - {"var"}):
            self.name()
            is_outlined = self.token.kind == "("
            unit.parameters = self._formal_parameters()
            if unit.kind == "function" and (unit.parameters or self.token.kind == ":"):
                self.expect(":", "':' and the type of the result")
                unit.result = self._type_name()
            if self.token.kind not in _PARTS | {";"} and not self.starts_line():
                raise self.expected("';'" if unit.parameters else "'(' or ';'")
            self._semicolon()
            return
        unit.has_unread_parameters = True
        self.is_outline_lost |= not is_outlined

    def _formal_parameters(self) -> list[tree.Declaration]:
        parameters: list[tree.Declaration] = []
        if not self.accept("("):
            if self.token.kind == "var" and self._is_parenthesis_closed():
                raise self.expected("'('")
            return parameters
        if self.token.kind == ")":
            raise self.token.mistake("a heading without parameters has no parentheses")
        is_closed = self._is_parenthesis_closed()
        while not parameters or self.accept(";"):
            parameters.append(self._declaration(bool(self.accept("var"))))
            if not is_closed and self.peek().position.line > self.token.position.line:
                break
        self.expect(")", "';' or ')'" if is_closed else "')'")
        return parameters

    def _is_parenthesis_closed(self) -> bool:
        """Whether a `)` comes before anything that cannot be among parameters."""
        kinds = (token.kind for token in self.ahead())
        decisive = (_PARTS - {"var"}) | {"(", ")", END_OF_FILE}
        return next(kind for kind in kinds if kind in decisive) == ")"
