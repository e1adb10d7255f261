"""Which actual arguments each dummy may stand for, in calls of dummy procedures too."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from fortran_backend.f77 import intrinsics, types
from fortran_backend.f77.arrays import passed_storage
from fortran_backend.f77.expressions import (
    Expression,
    Label,
    ProcedureCall,
    ProcedureName,
    Variable,
)
from fortran_backend.f77.symbols import Procedure, Program, Role, Symbol


@dataclass(eq=False)
class Binding:
    """A call, with one of the procedures that it may reach."""

    call: ProcedureCall
    callee: str
    arguments: dict[Symbol, Expression]
    """For each dummy that is given one."""
    procedure: Procedure | None
    """None for an intrinsic."""

    @property
    def variables(self) -> list[tuple[Symbol, Variable]]:
        """The dummies that are given the caller's own storage."""
        return [
            (dummy, argument)
            for dummy, argument in self.arguments.items()
            if isinstance(argument, Variable) and not dummy.is_by_value
        ]


def bind_calls(program: Program) -> list[Binding]:
    """A procedure passed to a dummy binds that dummy's calls, which may pass further ones."""
    calls: dict[Symbol, list[ProcedureCall]] = defaultdict(list)
    for scope in program.scopes:
        for call in scope.calls:
            calls[call.symbol].append(call)
    names = [*calls, *(name for scope in program.scopes for name, _ in scope.passed_procedures)]
    pending = [(name, name) for name in names if not name.is_dummy]
    """Pairs of a name, and a procedure that it has been found to stand for."""
    meanings: dict[Symbol, dict[tuple[str, Role], Symbol]] = defaultdict(dict)
    receivers: dict[Symbol, list[Symbol]] = defaultdict(list)
    bindings = []
    while pending:
        name, procedure = pending.pop()
        if (procedure.link_name, procedure.role) in meanings[name]:
            continue
        meanings[name][procedure.link_name, procedure.role] = procedure
        pending += [(dummy, procedure) for dummy in receivers[name]]
        is_own = procedure.role is Role.EXTERNAL
        definition = program.procedures[procedure.link_name] if is_own else None
        for call in calls[name]:
            given = [passed_storage(each) for each in call.arguments if not isinstance(each, Label)]
            arguments = dict(zip(_dummies(procedure, program), given, strict=False))
            bindings.append(Binding(call, procedure.name, arguments, definition))
            for dummy, argument in arguments.items():
                # A dummy procedure that is only passed on may lack its EXTERNAL statement.
                if isinstance(argument, ProcedureName | Variable):
                    receivers[argument.symbol].append(dummy)
                    pending += [(dummy, each) for each in meanings[argument.symbol].values()]
    return bindings


def _dummies(procedure: Symbol, program: Program) -> list[Symbol]:
    if procedure.role is Role.EXTERNAL:
        return program.procedures[procedure.link_name].passed_dummies
    intrinsic = program.intrinsic(procedure.name)
    if intrinsic is None:
        return []
    dummies = [Symbol(procedure.at) for _ in range(intrinsic.least)]
    for dummy in dummies:
        dummy.type = intrinsics.LETTERS.get(intrinsic.accepts[:1], types.UNTYPED)
    return dummies


def with_receivers(symbols: Iterable[Symbol], bindings: list[Binding]) -> set[Symbol]:
    """These variables, and every dummy that they are passed on to, at any depth."""
    receivers: dict[Symbol, list[Symbol]] = defaultdict(list)
    for binding in bindings:
        for dummy, argument in binding.variables:
            receivers[argument.symbol].append(dummy)
    found: set[Symbol] = set()
    pending = list(symbols)
    while pending:
        symbol = pending.pop()
        if symbol not in found:
            found.add(symbol)
            pending += receivers[symbol]
    return found
