"""Procedures that lack EXTERNAL, and are passed on before the call that shows what they are.

SUBROUTINE SOLVE(F)
CALL START(F)           F would be taken for a variable here,
CALL F(1)               were it not for this
"""

from collections.abc import Set

from cards.trees import nodes_in
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.expressions import Reference
from fortran_backend.f77.symbols import Role, Scope


def declare_passed_procedures(scope: Scope, defined: Set[str]) -> None:
    """Follows the declarations. `defined` names the program's own procedures."""
    actions = [each for each in scope.unit.body if isinstance(each, tree.Executable)]
    passed: set[str] = set()
    named: set[str] = set()
    targets: set[Reference] = set()
    for item in nodes_in(actions):
        if isinstance(item, tree.Assignment) and isinstance(item.target, Reference):
            targets.add(item.target)
        elif isinstance(item, tree.Call) and isinstance(item.call, Reference):
            if item.call.name in passed:
                _declare(item.call, scope, defined)
            passed |= _lone_names(item.call) - named
        elif isinstance(item, Reference):
            named.add(item.name)
            if item.arguments is not None and item not in targets:
                if item.name in passed and not item.substring:
                    _declare(item, scope, defined)
                passed |= _lone_names(item) - named


def _lone_names(call: Reference) -> set[str]:
    references = (each for each in call.arguments or () if isinstance(each, Reference))
    return {each.name for each in references if each.arguments is None and not each.substring}


def _declare(call: Reference, scope: Scope, defined: Set[str]) -> None:
    symbol = scope.symbol(call.at)
    may_be_procedure = symbol.is_dummy or symbol.name in defined
    is_free = symbol.role is Role.UNDECIDED and not symbol.dimensions and not symbol.is_result
    if may_be_procedure and is_free:
        symbol.role = Role.EXTERNAL
