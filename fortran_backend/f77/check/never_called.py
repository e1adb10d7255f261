"""Calls that can never be made, whose procedures the program need not define.

PARAMETER (PARALLEL = .FALSE.)
UNUSED(X) = TABLE(X)                    as an included file may have it
IF (PARALLEL) CALL START_WORKERS
"""

from collections.abc import Iterator
from dataclasses import dataclass

from cards.trees import nodes_in
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.check.constants import evaluate
from fortran_backend.f77.expressions import Expression, ProcedureCall
from fortran_backend.f77.symbols import Program, Role, Scope


@dataclass
class _OpenIf:
    start: int
    """Where the present branch begins in the unit's body."""
    value: object
    """Of the present branch's condition, or None if it is not constant."""
    is_settled: bool = False
    """Whether an earlier branch is sure to be taken instead."""


def forget_needless_calls(scope: Scope, program: Program) -> None:
    """Those of undefined procedures. Lowering leaves them out."""
    undefined = {
        call
        for call in scope.calls
        if not call.symbol.is_dummy and call.symbol.link_name not in program.procedures
    }
    if not undefined:
        return
    never = nodes_in([*_unused_definitions(scope), *_expressions(_never_run(scope))])
    needless = {
        each
        for each in never
        if isinstance(each, ProcedureCall) and each in undefined and not each.type.is_character
    }
    scope.calls = [call for call in scope.calls if call not in needless]


def _unused_definitions(scope: Scope) -> Iterator[Expression]:
    for symbol in scope.symbols.values():
        if symbol.role is Role.STATEMENT_FUNCTION and symbol.definition and not symbol.is_used:
            yield symbol.definition


def _expressions(statements: Iterator[tree.Statement]) -> Iterator[object]:
    for statement in statements:
        action = statement.action if isinstance(statement, tree.LogicalIf) else statement
        for part in (statement, action):
            yield from (each for each in vars(part).values() if isinstance(each, Expression))


def _never_run(scope: Scope) -> Iterator[tree.Statement]:
    blocks: list[_OpenIf] = []
    for index, statement in enumerate(scope.body):
        match statement:
            case tree.LogicalIf() if _is_false(evaluate(statement.condition)):
                yield statement.action
            case tree.BlockIf():
                blocks.append(_OpenIf(index + 1, evaluate(statement.condition)))
            case tree.Else() | tree.EndIf() if blocks:
                block = blocks.pop()
                branch = scope.body[block.start : index]
                is_passed_over = block.is_settled or _is_false(block.value)
                if is_passed_over and not any(each.label in scope.jump_targets for each in branch):
                    yield from branch
                if isinstance(statement, tree.Else):
                    value = evaluate(statement.condition) if statement.condition else True
                    blocks.append(_OpenIf(index + 1, value, block.is_settled or bool(block.value)))


def _is_false(value: object) -> bool:
    return value is not None and not value
