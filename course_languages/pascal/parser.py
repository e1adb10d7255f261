"""The grammar of declarations and statements: a method for each rule, named after it."""

from collections.abc import Callable
from typing import TypeVar

from course_languages.pascal import tree, types
from course_languages.pascal.dialects import Feature
from course_languages.pascal.parse_expressions import SIGNS, ExpressionParser
from course_languages.scanning import LIST_FUNCTION_NAME
from course_languages.tokens import (
    END_OF_FILE,
    INVALID,
    LIST_FUNCTION,
    NAME,
    REAL,
    STRING,
    Abandoned,
    Token,
)

_SECTIONS = ("const", "type", "var")
_SUBPROGRAMS = ("procedure", "function")
_PARTS = frozenset({*_SECTIONS, *_SUBPROGRAMS, "forward", "begin"})
_DEFINITION_ENDS = _PARTS | {";"}
_STATEMENT_ENDS = frozenset({";", "end", "else", *_SUBPROGRAMS})
_KEYWORD_STATEMENTS = frozenset({"begin", "if", "while", "for", "with", "read", "write"})
_MISSING_STATEMENTS = ("case", "repeat", "goto", "return")
_STRUCTURES = ("array", "set", "list", "record", "(")

_Definition = TypeVar("_Definition")


class Parser(ExpressionParser):
    def program(self) -> tree.Unit:
        unit = tree.Unit("program", self.token, [])
        unit.block = tree.Block([], [], [], [], tree.Compound(self.token, []))
        with self.skipping_to(_PARTS):
            self.expect("program")
            unit.name = self.name()
            if self.token.kind == "(":
                raise self.token.mistake("a program has no parameters")
            self.expect(";")
        with self.skipping_to(()):
            unit.block = self._block()
            self.expect(".", "'.' after the last 'end'")
            self.expect(END_OF_FILE, "nothing after the final '.'")
        return unit

    def _block(self) -> tree.Block:
        with self.nested():
            block = tree.Block([], [], [], [], tree.Compound(self.token, []))
            self._declarations(block)
            while self.token.kind in _SUBPROGRAMS or self.token.kind in _SECTIONS:
                if self.token.kind in _SUBPROGRAMS:
                    block.subprograms.append(self._subprogram())
                    continue
                order = "const, type, var, subprograms; each of those three words comes once"
                self.diagnostics.error(self.token.position, f"declarations go in the order {order}")
                self._declarations(block)
            block.body = self._compound_statement()
            return block

    def _declarations(self, block: tree.Block) -> None:
        block.constants += self._section("const", self._constant_definition)
        block.types += self._section("type", self._type_definition)
        block.variables += self._section("var", self._declaration)

    def _section(self, keyword: str, definition: Callable[[], _Definition]) -> list[_Definition]:
        definitions = []
        has_more = bool(self.accept(keyword))
        while has_more:
            self.start_chain()
            with self.skipping_to(_DEFINITION_ENDS):
                definitions.append(definition())
                if self.token.kind != ";":
                    raise self.expected("';'")
            self.accept(";")
            has_more = self.token.kind not in _PARTS | {END_OF_FILE} or self.is_keyword_as_name()
        return definitions

    def _constant_definition(self) -> tree.ConstantDefinition:
        name = self.name()
        self.expect("=")
        return tree.ConstantDefinition(name, self.expression())

    def _type_definition(self) -> tree.TypeDefinition:
        name = self.name()
        self.expect("=")
        return tree.TypeDefinition(name, self._structure())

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
        fields = []
        with self.skipping_to(_PARTS | {"end"}):
            fields.append(self._declaration())
            while separator := self.accept(";"):
                if self.token.kind == "end":
                    raise separator.mistake("the last field of a record has no ';' after it")
                fields.append(self._declaration())
            if self.token.kind != "end":
                raise self.expected("';' or 'end'")
        self.expect("end")
        if not fields:
            raise Abandoned
        return fields

    def _declaration(self, is_by_reference: bool = False) -> tree.Declaration:
        names = self.list_closed_by(":", self.name)
        return tree.Declaration(names, self._type_name(), is_by_reference)

    def _type_name(self) -> Token:
        at = self.token
        if at.kind in _STRUCTURES or self.peek().kind in ("..", "of"):
            self._structure()
            raise at.mistake("only a type's name can be here; declare this one under 'type'")
        return self.accept(*types.BASIC) or self.expect(NAME, "a type")

    def _subprogram(self) -> tree.Unit:
        unit = tree.Unit(self.advance().kind, self.token, [])
        with self.skipping_to(_PARTS - {"var"}):
            self.name()
            unit.parameters = self._formal_parameters()
            if unit.kind == "function" and (unit.parameters or self.token.kind == ":"):
                self.expect(":", "':' and the type of the result")
                unit.result = self._type_name()
            self.expect(";")
        unit.block = None if self.accept("forward") else self._block()
        with self.skipping_to(_PARTS):
            self.expect(";")
        return unit

    def _formal_parameters(self) -> list[tree.Declaration]:
        parameters: list[tree.Declaration] = []
        if self.accept("("):
            if self.token.kind == ")":
                raise self.token.mistake("a heading without parameters has no parentheses")
            while not parameters or self.accept(";"):
                parameters.append(self._declaration(bool(self.accept("var"))))
            self.expect(")", "';' or ')'")
        return parameters

    def _compound_statement(self) -> tree.Compound:
        compound = tree.Compound(self.expect("begin"), [self._statement()])
        while self.token.kind not in ("end", END_OF_FILE, *_SUBPROGRAMS):
            if not self.accept(";"):
                self._missing_separator()
            compound.statements.append(self._statement())
        self.expect("end")
        return compound

    def _missing_separator(self) -> None:
        is_new_line = self.token.position.line != self.peek(-1).position.line
        with self.skipping_to({*_STATEMENT_ENDS, *_KEYWORD_STATEMENTS, *[NAME] * is_new_line}):
            if self.token.kind == "else" and self.peek(-1).kind == ";":
                raise self.token.mistake("'else' has no 'if'; is there a ';' too many before it?")
            raise self.expected("';' or 'end'")
        self.accept("else")

    def _statement(self) -> tree.Statement:
        at = self.token
        self.start_chain()
        with self.nested(), self.skipping_to(_STATEMENT_ENDS | _KEYWORD_STATEMENTS):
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
            if at.kind not in _STATEMENT_ENDS:
                raise self.expected("a statement")
        return tree.Compound(at, [])

    def _assignment_or_call(self) -> tree.Statement:
        at = self.token
        if at.kind == NAME and self.peek().kind not in (":=", "=", ".", "[", INVALID):
            if at.value in _MISSING_STATEMENTS and self.peek().kind not in {*_STATEMENT_ENDS, "("}:
                self.diagnostics.stop(
                    at.mistake(f"{self.dialect.name} has no {at.value} statement")
                )
            call = self.call()
            if self.token.kind in (":=", ".") and LIST_FUNCTION_NAME.fullmatch(call.name):
                self.dialect.require(Feature.LISTS, at)
            return tree.ProcedureCall(at, call)
        target = self.variable()
        self.expect(":=")
        return tree.Assignment(at, target, self.expression())

    def _condition(self, closer: str) -> tree.Expression:
        condition = tree.Expression(self.token)
        self.start_chain()
        with self.skipping_to(_STATEMENT_ENDS | _KEYWORD_STATEMENTS | {closer}):
            condition = self.expression()
            if self.token.kind != closer:
                raise self.expected(f"'{closer}'")
        self.accept(closer)
        return condition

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
