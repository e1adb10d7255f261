"""The hidden arguments of internal procedures, which follow all the others.

For each captured variable they are its address, and then its length and its bounds where those are
not constant. The host fixed these on entry, so they are passed as values.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from fortran_backend.f77 import types
from fortran_backend.f77.expressions import Constant, Expression, Overrun
from fortran_backend.f77.lower.linkage import Linkage, ir_name, is_unaliased, result_parameters
from fortran_backend.f77.lower.variable_facts import passed_on
from fortran_backend.f77.symbols import Procedure, Role, Scope, Symbol
from fortran_backend.ir.facts import Says, is_passing, keep_address, recall_address, state
from fortran_backend.ir.program import Data, Function
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32, VOID
from fortran_backend.ir.values import Parameter, Value

if TYPE_CHECKING:
    from fortran_backend.f77.lower.expressions import Lowering

_WORD = 4


def _has_own_length(symbol: Symbol) -> bool:
    return symbol.type.size == types.UNKNOWN_LENGTH


def _variable_bounds(symbol: Symbol) -> list[Expression]:
    bounds = [bound for dimension in symbol.dimensions for bound in dimension]
    return [bound for bound in bounds if bound and not isinstance(bound, Constant)]


def captured_parameters(scope: Scope) -> Iterator[Parameter]:
    for symbol in scope.captured:
        name = f"host_{ir_name(symbol.name)}"
        # An address that is handed down from a dummy keeps that dummy's promise.
        yield Parameter(name, I32, is_unaliased=symbol.is_dummy and is_unaliased(symbol))
        if _has_own_length(symbol):
            yield Parameter(f"{name}_length", I32)
        for _ in _variable_bounds(symbol):
            yield Parameter(f"{name}_bound", I32)


def receive_captured(unit: Lowering, parameters: list[Parameter]) -> list[Parameter]:
    """Gives the parameters that come before the hidden ones."""
    own_count = len(parameters) - len([*captured_parameters(unit.scope)])
    hidden = iter(parameters[own_count:])
    for symbol in unit.scope.captured:
        unit.addresses[symbol] = next(hidden)
        if _has_own_length(symbol):
            unit.lengths[symbol] = next(hidden)
        for bound in _variable_bounds(symbol):
            unit.fixed_bounds[bound] = next(hidden)
    for symbol in unit.scope.captured:
        unit.shape(symbol)
    return parameters[:own_count]


def captured_arguments(unit: Lowering, callee: Procedure) -> list[Value]:
    """The caller is the callee's host, or a sibling that has captured all that it has."""
    values = []
    for symbol in callee.scope.captured:
        values.append(unit.facts.passed_from(symbol, unit.base(symbol, Overrun.EITHER)))
        if _has_own_length(symbol):
            values.append(unit.length(symbol))
        values += [unit.fixed_bounds[bound] for bound in _variable_bounds(symbol)]
    return values


def passed_address(unit: Lowering, symbol: Symbol) -> Value:
    """Of a procedure that is an actual argument.

    Whoever calls it knows nothing of hidden arguments. So they are left in a static record, for a
    wrapper to pass on. One record is enough, since the host is not RECURSIVE.
    """
    b, linkage = unit.b, unit.linkage
    procedure = linkage.program.procedures.get(symbol.link_name)
    if symbol.role is not Role.EXTERNAL or procedure is None or not procedure.scope.captured:
        return linkage.procedure_address(symbol)
    values = captured_arguments(unit, procedure)
    if procedure not in linkage.closures:
        linkage.closures[procedure] = _wrap(linkage, procedure, values)
    wrapper, record = linkage.closures[procedure]
    for number, value in enumerate(values):
        cell = record.address().plus(_WORD * number)
        if is_passing(value):
            keep_address(b, cell, value)
        else:
            b.store(cell, value)
    return wrapper.address()


def _wrap(linkage: Linkage, procedure: Procedure, captured: list[Value]) -> tuple[Function, Data]:
    module, function, hidden_count = linkage.module, linkage.functions[procedure], len(captured)
    record = module.add_data(Data(f"{function.name}.Host", _WORD * hidden_count, _WORD))
    parameters = [Parameter(each.name, each.type) for each in function.parameters[:-hidden_count]]
    wrapper = Function(f"{function.name}.Passed", parameters, function.result, function.position)
    b = ProgramBuilder(module, module.add_function(wrapper))
    arguments: list[Value] = [*parameters]
    places = result_parameters(procedure.result.type) if procedure.result else []
    for number, dummy in enumerate(procedure.passed_dummies, len(places)):
        arguments[number] = passed_on(b, dummy, parameters[number])
    if procedure.result and procedure.result.type.is_character:
        arguments[0] = passed_on(b, procedure.result, parameters[0])
    for number, given in enumerate(captured):
        cell = record.address().plus(_WORD * number)
        if is_passing(given):
            arguments.append(state(b, Says.PASSES_ON, "", recall_address(b, cell)))
        else:
            arguments.append(b.load(I32, cell))
    result = b.call(function, *arguments)
    b.return_(*([] if function.result is VOID else [result]))
    b.finish()
    return wrapper, record
