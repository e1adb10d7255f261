"""What can still be said of the procedures in units that syntax errors have damaged.

Missing procedures are reported in the same run as those errors. Since an unreadable statement may
have defined or declared any name in it, no such name is ever called missing.
"""

import re
from collections.abc import Iterator, Set
from dataclasses import replace

from cards.diagnostics import Diagnostic, Diagnostics
from cards.shapes import NAME
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.check.units import check_unit
from fortran_backend.f77.expressions import Reference
from fortran_backend.f77.symbols import Program, Scope, Symbol
from fortran_backend.f77.tokens import Token

_DECLARES_NOTHING = re.compile(
    rf"IF\(|ELSE|DO[0-9]|DOWHILE|CALL|GOTO|PRINT|READ|WRITE|FORMAT\(|(?!PARAMETER){NAME}="
)


class _Silence(Diagnostics):
    """A lost statement makes false errors of others."""

    def add(self, diagnostic: Diagnostic) -> None:
        pass


class Damage:
    def __init__(self, units: list[tree.Unit]) -> None:
        self._units = [unit for unit in units if unit.is_damaged]
        parts = [part for unit in self._units for part in _with_internals(unit)]
        headers = [s for unit in parts for s in (unit.header, *unit.body)]
        self._names = {s.name.text for s in headers if isinstance(s, tree.Header) and s.name}
        self._lost = "\n".join(text for unit in self._units for text in _lost_texts(unit))
        # An INCLUDE that stands where a unit should begin may hold whole procedures.
        openings = [unit.body[0] for unit in parts if unit.header.name is None and unit.body]
        self._lacks_file = any(map(_is_lost_file, openings))

    def may_define(self, name: str) -> bool:
        return self._lacks_file or name in self._names or _mentions(self._lost, name)

    def procedures_used(self, program: Program, defined: Set[str]) -> list[tuple[Symbol, Token]]:
        """Those that the damaged units surely call or pass."""
        return [
            use
            for unit in self._units
            if not unit.is_refused
            for use in _procedures_used(unit, program, defined)
        ]


def _procedures_used(
    unit: tree.Unit, program: Program, defined: Set[str]
) -> Iterator[tuple[Symbol, Token]]:
    statements = [statement for part in _with_internals(unit) for statement in part.body]
    subscripted = {name for statement in statements for name in _arrays_or_functions(statement)}
    lacks_file = any(map(_is_lost_file, statements))
    host = Scope(_sound_part(unit))
    check_unit(Typer(host, program, defined, _Silence()))
    for scope in (host, *host.internals):
        for symbol, at in scope.procedures_used:
            may_be_array = not symbol.is_subroutine and (lacks_file or symbol.name in subscripted)
            if not may_be_array:
                yield symbol, at


def _sound_part(unit: tree.Unit) -> tree.Unit:
    """Its declarations come first, so that none is missed; IMPLICIT NONE would hide calls."""
    kept = [each for each in unit.body if not isinstance(each, tree.Unreadable | tree.Implicit)]
    kept.sort(key=lambda statement: not isinstance(statement, tree.Specification))
    return replace(unit, body=kept, internals=[_sound_part(each) for each in unit.internals])


def _with_internals(unit: tree.Unit) -> list[tree.Unit]:
    parts = [unit]
    for part in parts:
        parts += part.internals
        parts += [body for s in part.body if isinstance(s, tree.Interface) for body in s.bodies]
    return parts


def _lost_texts(unit: tree.Unit) -> Iterator[str]:
    for part in _with_internals(unit):
        for statement in part.body:
            text = statement.at.statement.text
            # Where an END is lost, the next unit's REAL FUNCTION F(X) looks like a declaration.
            is_misread = isinstance(statement, tree.Declaration) and "FUNCTION" in text
            is_lost = isinstance(statement, tree.Unreadable) and not _DECLARES_NOTHING.match(text)
            if is_misread or is_lost:
                yield text


def _is_lost_file(statement: tree.Statement) -> bool:
    text = statement.at.statement.text
    return isinstance(statement, tree.Unreadable) and text.startswith("INCLUDE")


def _arrays_or_functions(statement: tree.Statement) -> list[str]:
    """The names that it shows to be arrays or statement functions, even if it cannot be checked."""
    match statement:
        case tree.Assignment(target=Reference(name=name)):
            return [name]
        case tree.Declaration():
            return [each.name for each in statement.declarators if each.bounds]
        case tree.Common():
            return [each.name for group in statement.groups for each in group.members]
    return []


def _mentions(text: str, name: str) -> bool:
    """Without blanks, only the end of a name can be told."""
    return re.search(rf"{re.escape(name)}(?![A-Z0-9_$])", text) is not None
