"""Which of a unit's statements a profile counts."""

from itertools import pairwise

from cards.source import Position
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.symbols import Role, Scope, Symbol
from fortran_backend.ir.counters import Site, count, step
from fortran_backend.ir.runtime_calls import ProgramBuilder

_WITHOUT_CODE = (tree.Header, tree.End, tree.EndDo, tree.EndConstruct, tree.Block)


class StatementCounter:
    """Does nothing unless the module is to be profiled."""

    def __init__(self, b: ProgramBuilder, scope: Scope) -> None:
        self._b = b
        self._counters = b.module.counters
        self._pastes: dict[int, Position] = {}
        """By identity, since a chain of them may be long."""
        self._passed_over: set[int] = set()
        if self._counters is None:
            return
        # Of the statements that one SDF operator becomes, the last does its work. Any before that
        # close the arm above.
        for statement, following in pairwise(scope.body):
            at, next_at = statement.at.position, following.at.position
            if at[:3] == next_at[:3] and at.pasted_by is next_at.pasted_by:
                self._passed_over.add(id(statement))
        for statement in scope.unit.body:
            symbol = scope.symbols.get(statement.at.text)
            is_function = symbol is not None and symbol.role is Role.STATEMENT_FUNCTION
            if is_function and isinstance(statement, tree.Assignment):
                site = Site(statement.at.position, b.function)
                self._counters.shared[symbol] = self._counters.add(site)

    def count_pastes(self, statement: tree.Statement) -> None:
        """Counts the `*CALL`s and INCLUDEs that this is the first statement of."""
        paste = statement.at.position.pasted_by
        if self._counters is None:
            return
        while paste and id(paste) not in self._pastes:
            self._pastes[id(paste)] = paste
            if not isinstance(statement, tree.Header | tree.End):
                step(self._b, self._counters.add(Site(paste, None)))
            paste = paste.pasted_by

    def count(self, statement: tree.Statement) -> None:
        if not isinstance(statement, _WITHOUT_CODE) and id(statement) not in self._passed_over:
            count(self._b, statement.at.position)


def count_evaluation(b: ProgramBuilder, statement_function: Symbol) -> None:
    if counters := b.module.counters:
        step(b, counters.shared[statement_function])
