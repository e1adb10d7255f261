"""What a name can stand for, and the scopes that hold names."""

from __future__ import annotations

from collections.abc import Iterator

from cards.diagnostics import Mistake
from cards.trees import node
from course_languages import frames
from course_languages.pascal import tree
from course_languages.pascal.types import Field, Type
from course_languages.tokens import Token


@node
class Symbol:
    at: Token


@node
class NamedConstant(Symbol):
    type: Type
    value: int | float | str


@node
class NamedType(Symbol):
    type: Type


@node
class Variable(Symbol):
    type: Type
    storage: frames.Variable
    is_by_reference: bool = False


@node
class OpenedField(Symbol):
    """A field that a `with` has made visible."""

    statement: tree.With
    field: Field

    @property
    def type(self) -> Type:
        return self.field.type


@node
class Broken(Symbol):
    """Its declaration was wrong. Each use raises that mistake again, which is reported once."""

    mistake: Mistake


class Subprogram(Symbol):
    """Or the main program."""

    def __init__(self, heading: tree.Unit, parent: Subprogram | None) -> None:
        super().__init__(heading.name)
        self.kind = heading.kind
        self.frame: frames.Unit = frames.Unit(str(self.at.value), parent.frame if parent else None)
        self.scope: Scope = Scope(parent.scope if parent else None)
        self.parameters: list[Variable] = []
        self.variables: list[Variable] = []
        """The parameters, then the result, then the rest."""
        self.result: Variable | None = None
        self.is_result_assigned = False
        self.body: tree.Compound | None = None

    def new_variable(self, at: Token, type_: Type, is_by_reference: bool = False) -> Variable:
        storage = self.frame.declare(str(at.value), 4 if is_by_reference else type_.size)
        self.variables.append(Variable(at, type_, storage, is_by_reference))
        return self.variables[-1]


class Scope:
    def __init__(self, parent: Scope | None) -> None:
        self.parent = parent
        self.symbols: dict[str, Symbol] = {}
        self.gap: Mistake | None = None
        """A reported mistake that has cost this scope a declaration, of who knows what name."""

    def outwards(self) -> Iterator[Scope]:
        scope: Scope | None = self
        while scope:
            yield scope
            scope = scope.parent

    def add(self, symbol: Symbol) -> None:
        first = self.symbols.setdefault(str(symbol.at.value), symbol)
        if first is not symbol:
            raise declared_twice(symbol.at, first.at)

    def find(self, name: str) -> Symbol | None:
        scope: Scope | None = self
        while scope and name not in scope.symbols:
            scope = scope.parent
        symbol = scope.symbols[name] if scope else None
        if isinstance(symbol, Broken):
            raise symbol.mistake.with_traceback(None)
        return symbol


def declared_twice(at: Token, first: Token) -> Mistake:
    return at.mistake(f"{at} is declared twice", (first.position, "it is first declared here"))


def describe(symbol: Symbol) -> str:
    if isinstance(symbol, Subprogram):
        return "the program" if symbol.kind == "program" else f"a {symbol.kind}"
    kinds = {NamedConstant: "a constant", NamedType: "a type", OpenedField: "a field"}
    return kinds.get(type(symbol), "a variable")
