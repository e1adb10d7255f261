"""The run-time library's rule that IMPLICIT gives a name its type, but does not declare it.

A misspelt use is then of a name that is not declared. A misspelt declaration is of one that is not
used. Procedures need no rule, since every one that is called must be defined.
"""

from cards.diagnostics import Diagnostics
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.symbols import Role, Scope, Symbol
from fortran_backend.runtime.interface import CONSTANTS


def check_spelling(scope: Scope, diagnostics: Diagnostics) -> None:
    declared = _declared_names(scope.unit)
    for symbol in scope.symbols.values():
        if problem := _problem(symbol, declared):
            diagnostics.error(symbol.at.position, f"{symbol.name} {problem}")


def _declared_names(unit: tree.Unit) -> set[str]:
    """Those in a type, DIMENSION or COMMON statement."""
    names: set[str] = set()
    for statement in unit.body:
        if isinstance(statement, tree.Declaration):
            names.update(each.name for each in statement.declarators)
        elif isinstance(statement, tree.Common):
            names.update(each.name for group in statement.groups for each in group.members)
    return names


def _problem(symbol: Symbol, declared: set[str]) -> str | None:
    if symbol.name in CONSTANTS:
        return "is a shared number, so it cannot be declared"
    if symbol.is_dummy or symbol.is_result:
        return None
    if symbol.is_by_value:
        return "is not a dummy, so it cannot be a VALUE"
    if symbol.role is Role.VARIABLE and symbol.name not in declared:
        return "is not declared"
    if symbol.role is Role.UNDECIDED and symbol.name in declared:
        return "is declared, but never used"
    if symbol.role is Role.STATEMENT_FUNCTION:
        # The library has none, and this is how a misspelt view or array would be taken.
        return "is not an array or a view of memory"
    return None
