"""What lies beyond the language. Each such feature gets one error in a program, which names it.

A statement is looked at here only when it cannot be parsed, or when it opens a definition that the
language does not have. So no program within the language can be refused by these patterns.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cards.diagnostics import Diagnostic, Diagnostics
from cards.shapes import NAME, action_start, is_assignment
from cards.source import Position
from cards.statement import Statement

_VERDICT = "not supported"

MODULES = "modules and USE are"
DERIVED_TYPES = "derived types are"
POINTERS = "pointers are"
ALLOCATION = "ALLOCATABLE arrays and ALLOCATE are"
STRUCTURES = "STRUCTURE and RECORD are"
ROUTINES_IN_C = "routines in C (BIND, ISO_C_BINDING and %VAL) are"
GENERICS = "generic and abstract interfaces are"
BLOCK_DECLARATIONS = "declarations in a BLOCK are"


class _Sign(NamedTuple):
    pattern: str
    feature: str
    is_sequel: bool = False
    """Whether it comes with other features, and so is not worth an error after one of theirs."""


def _attribute(word: str) -> str:
    """As a statement of its own, or in a declaration with `::`."""
    return rf"{word}(?:::|[A-Z(])|.*,{word}(?:,.*)?::"


_SIGNS = (
    _Sign(r"ENUM(?:,|ERATOR)|ENDENUM", "ENUM is"),
    _Sign(r"USE.*ISO_C_BINDING|BIND\(C|.*BIND\(C[,)]|.*[(,]%(?:VAL|REF|LOC)\(", ROUTINES_IN_C),
    _Sign(rf"USE(?:,|::|{NAME}(?:,|$))", MODULES),
    _Sign(r"(?:TYPE|CLASS)\(.*\)(?:[A-Z]|.*::)|.*%[A-Z]|IMPLICITTYPE\(", DERIVED_TYPES, True),
    _Sign(_attribute("POINTER"), POINTERS),
    _Sign(_attribute("ALLOCATABLE"), ALLOCATION),
    _Sign(r"(?:DE)?ALLOCATE\(", ALLOCATION, True),
    _Sign(r"(?:END)?ASSOCIATE", "ASSOCIATE is"),
    _Sign(r"NULLIFY\(|.*=>", POINTERS, True),
    _Sign(r"RECORD/", STRUCTURES, True),
    _Sign(rf"(?:{NAME}:)?(?:FORALL|DOCONCURRENT)\(|ENDFORALL", "FORALL and DO CONCURRENT are"),
    _Sign(r"PROCEDURE(?:\(|::)", GENERICS, True),
    _Sign(_attribute("OPTIONAL"), "OPTIONAL arguments are"),
)
_AFTERMATH = {
    STRUCTURES: r".*[A-Z0-9_$)]\.[A-Z]",
    GENERICS: r".*\.[A-Z]+\.",
    POINTERS: r".*\(:[,)]",
    ALLOCATION: r".*\(:[,)]",
}
"""Statements that say no more than that a feature was used: a field, an operator, a shape."""

_DEFINITION = re.compile(
    rf"""(?P<MODULE>MODULE(?!PROCEDURE){NAME}$|SUBMODULE\()
    | (?P<TYPE>TYPE(?:(?:,.*)?::)?{NAME}$)
    | (?P<STRUCTURE>STRUCTURE/)
    | (?P<INTERFACE>INTERFACE[A-Z]|ABSTRACTINTERFACE$)""",
    re.VERBOSE,
)
_DEFINED = {
    "MODULE": MODULES,
    "TYPE": DERIVED_TYPES,
    "STRUCTURE": STRUCTURES,
    "INTERFACE": GENERICS,
}
_MOST_COMPONENTS = 2_000
"""How far an END TYPE is looked for, since `TYPE NAME` may also be an output statement."""


class Boundary:
    def __init__(self, diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics
        self._refused: set[str] = set()

    def refuse(self, feature: str, at: Position) -> None:
        if feature not in self._refused:
            self._refused.add(feature)
            self._diagnostics.error(at, f"{feature} {_VERDICT}")

    def refuses_statement(self, statement: Statement, error: Diagnostic) -> bool:
        """Whether a statement that cannot be parsed belongs to one of the features."""
        sign = _sign_in(statement.text)
        earlier = self._refused & _AFTERMATH.keys()
        if sign is None and any(re.match(_AFTERMATH[each], statement.text) for each in earlier):
            return True
        if error.text.endswith(_VERDICT):
            # The parser has named the feature itself, at a better place.
            feature = sign.feature if sign else error.text
            if feature not in self._refused:
                self._refused.add(feature)
                self._diagnostics.add(error)
            return True
        if sign and not (sign.is_sequel and self._refused):
            self.refuse(sign.feature, statement.position())
        return sign is not None

    def refuses_definition(self, statements: Sequence[Statement], first: int) -> int | None:
        """If a module, a type or their like begins at `first`, the index of its last statement."""
        opening = _DEFINITION.match(statements[first].text)
        if opening is None or is_assignment(opening.string):
            return None
        word = opening.lastgroup or ""
        if word == "MODULE":
            last: int | None = _end_of_module(statements, first)
        elif word == "TYPE":
            last = _end_of_type(statements, first)
        else:
            last = _end_of(word, statements, first)
        if last is not None:
            self.refuse(_DEFINED[word], statements[first].position())
        return last


def _sign_in(text: str) -> _Sign | None:
    start = action_start(text)
    # An assignment's target may begin like any keyword, so a blank hides its beginning.
    texts = [f" {text}"] if is_assignment(text, start) else [text, text[start:]]
    return next((sign for sign in _SIGNS for each in texts if re.match(sign.pattern, each)), None)


def _end_of_module(statements: Sequence[Statement], first: int) -> int:
    """Its END MODULE, or failing that the first plain END."""
    plain_end = None
    for index in range(first + 1, len(statements)):
        text = statements[index].text
        if text.startswith(("ENDMODULE", "ENDSUBMODULE")):
            return index
        if (opening := _DEFINITION.match(text)) and opening["MODULE"] and plain_end:
            break
        if text == "END" and plain_end is None:
            plain_end = index
    return plain_end or len(statements) - 1


def _end_of_type(statements: Sequence[Statement], first: int) -> int | None:
    for index in range(first + 1, min(first + _MOST_COMPONENTS, len(statements))):
        text = statements[index].text
        if text.startswith("ENDTYPE") and not is_assignment(text):
            return index
        if text == "END" or _DEFINITION.match(text):
            break
    return None


def _end_of(word: str, statements: Sequence[Statement], first: int) -> int:
    """The END that matches, past any nested definitions; `first` itself if there is none."""
    depth = 1
    for index in range(first + 1, len(statements)):
        text = statements[index].text
        depth += text.startswith(word) - text.startswith(f"END{word}")
        if depth == 0:
            return index
    return first
