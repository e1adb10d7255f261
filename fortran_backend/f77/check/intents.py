"""A dummy that is declared INTENT(IN) is not changed."""

from cards.diagnostics import Diagnostics
from fortran_backend.f77.check.uses import Action, uses_in
from fortran_backend.f77.symbols import Scope


def check_intents(scope: Scope, diagnostics: Diagnostics) -> None:
    """For a unit that has no other errors."""
    if not any(symbol.intent == "IN" for symbol in (*scope.symbols.values(), *scope.borrowed)):
        return
    for use in uses_in(scope):
        variable = use.variable
        if use.action is Action.WRITE and variable.symbol.intent == "IN":
            text = f"{variable.symbol.name} is INTENT(IN), so it cannot be changed"
            diagnostics.error(variable.at.position, text)
