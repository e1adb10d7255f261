"""What names stand for: variables, units and the library's routines."""

from __future__ import annotations

from typing import NamedTuple

from course_languages import frames
from course_languages.dana import tree
from course_languages.dana.types import BYTE, INT, TEXT, Type
from course_languages.tokens import Token


class Formal(NamedTuple):
    """What a caller must know of a parameter."""

    type: Type
    is_ref: bool = False

    @property
    def is_address(self) -> bool:
        return self.is_ref or bool(self.type.bounds)

    def __str__(self) -> str:
        return f"ref {self.type}" if self.is_ref else str(self.type)


class Variable:
    def __init__(self, declarator: tree.Declarator, is_parameter: bool, owner: frames.Unit) -> None:
        self.name = declarator.name
        self.at = declarator.at
        self.type = declarator.type
        self.is_parameter = is_parameter
        self.holds_address = is_parameter and Formal(self.type, declarator.is_ref).is_address
        self.is_passed_by_reference = False
        is_word = self.holds_address or not self.type.bounds
        self.storage = owner.declare(self.name, INT.size if is_word else self.type.size)
        self.length = owner.declare(f"{self.name}.length", INT.size) if self.type.is_open else None
        """Of an open array; it is passed, after the array, only where subscripts are checked."""

    @property
    def is_one_byte(self) -> bool:
        """A byte fills a word unless it is reached by address, which saves masking each load."""
        return self.type == BYTE and (self.holds_address or self.is_passed_by_reference)


class Routine:
    """Whatever can be called; one that is not a `Unit` belongs to the library."""

    def __init__(self, name: str, result: Type | None, *formals: Formal) -> None:
        self.name = name
        self.result = result
        self.formals = formals

    @property
    def kind(self) -> str:
        return "function" if self.result else "procedure"

    @property
    def signature(self) -> str:
        formals = f"({', '.join(map(str, self.formals))})"
        return f"{formals} {self.result}" if self.result else formals


class Unit(Routine):
    def __init__(self, header: tree.Header, parent: Unit | None) -> None:
        formals = (Formal(each.type, each.is_ref) for each in header.parameters)
        super().__init__(header.name, header.result, *formals)
        self.at = header.at
        self.parent = parent
        self.frame: frames.Unit = frames.Unit(self.name, parent.frame if parent else None)
        self.body: list[tree.Statement] = []
        self.is_defined = False
        self.is_unread = header.is_unread
        self.uses_undeclared_name = False
        self.means_library = False
        """It is only a `decl`, which repeats a routine of the library."""
        self.symbols: dict[str, Variable | Unit] = {}
        self.declared_later: dict[str, Token] = {}

    @property
    def variables(self) -> list[Variable]:
        """The parameters first."""
        return [each for each in self.symbols.values() if isinstance(each, Variable)]

    def outwards(self) -> list[Unit]:
        units = [self]
        while parent := units[-1].parent:
            units.append(parent)
        return units

    def visible_names(self) -> list[str]:
        """The innermost first."""
        return [*(name for unit in self.outwards() for name in unit.symbols), *LIBRARY]

    def find(self, name: str) -> Variable | Routine | None:
        units = self.outwards()
        for unit in units:
            if symbol := unit.symbols.get(name):
                is_library = isinstance(symbol, Unit) and symbol.means_library
                return LIBRARY[name] if is_library else symbol
        return units[-1] if units[-1].name == name else LIBRARY.get(name)


_INT, _BYTE, _TEXT = Formal(INT), Formal(BYTE), Formal(TEXT)
LIBRARY = {
    routine.name: routine
    for routine in (
        Routine("writeInteger", None, _INT),
        Routine("writeByte", None, _BYTE),
        Routine("writeChar", None, _BYTE),
        Routine("writeString", None, _TEXT),
        Routine("readInteger", INT),
        Routine("readByte", BYTE),
        Routine("readChar", BYTE),
        Routine("readString", None, _INT, _TEXT),
        Routine("extend", INT, _BYTE),
        Routine("shrink", BYTE, _INT),
        Routine("strlen", INT, _TEXT),
        Routine("strcmp", INT, _TEXT, _TEXT),
        Routine("strcpy", None, _TEXT, _TEXT),
        Routine("strcat", None, _TEXT, _TEXT),
    )
}
