"""The warning for a call that `.AND.` or `.OR.` may skip, where skipping it changes the results.

    IF (N .GT. 0 .AND. RAND() .LT. P) ...       later random numbers depend on whether N was 0

The standard allows either way, and compilers differ. `Lowering.branch` is what skips.
"""

from collections.abc import Iterator

from cards.diagnostics import Diagnostics
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.check.bindings import bind_calls
from fortran_backend.f77.check.changes import Changes
from fortran_backend.f77.check.steps import Call, parts_of
from fortran_backend.f77.expressions import Binary, Expression, Unary
from fortran_backend.f77.symbols import Program

_CONDITIONAL = (tree.LogicalIf, tree.BlockIf, tree.Else, tree.Do)


def warn_of_skipped_calls(program: Program, diagnostics: Diagnostics) -> None:
    skippable = [
        each
        for scope in program.scopes
        for statement in scope.body
        if isinstance(statement, _CONDITIONAL) and statement.condition
        for each in _skippable_calls(statement.condition)
    ]
    if not skippable:
        return
    changes = Changes(bind_calls(program))
    for operator, call in skippable:
        if change := changes.of_call(call):
            text = f"{call.at} {change}, but is not called when the first operand decides this"
            diagnostics.warning(call.at.position, f"{text} {operator}")


def _skippable_calls(condition: Expression) -> Iterator[tuple[str, Call]]:
    while True:
        match condition:
            case Unary():
                condition = condition.operand
            case Binary(operator=".AND." | ".OR."):
                for part in parts_of(condition.right):
                    if isinstance(part, Call):
                        yield condition.operator, part
                condition = condition.left
            case _:
                return
