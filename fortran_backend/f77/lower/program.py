"""Lowering a program: a function for each unit, and one more for each of several entries."""

from cards.progress import Progress, reported, unheard
from fortran_backend.checking.kinds import MEMORY_KINDS
from fortran_backend.f77 import types
from fortran_backend.f77.lower import data
from fortran_backend.f77.lower.automatic import fix_sizes, give_result
from fortran_backend.f77.lower.expressions import Lowering
from fortran_backend.f77.lower.internals import captured_parameters, receive_captured
from fortran_backend.f77.lower.linkage import Linkage, dummy_parameters, result_parameters
from fortran_backend.f77.lower.statements import Body
from fortran_backend.f77.lower.variable_facts import gives_result, passed_on, receive_texts
from fortran_backend.f77.symbols import Procedure, Program, Scope, Symbol
from fortran_backend.frontend import Settings
from fortran_backend.ir.counters import Counters, count_calls
from fortran_backend.ir.program import Function, Module
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32, VOID
from fortran_backend.ir.values import ZERO, Parameter, Value, integer


def lower_program(program: Program, settings: Settings, progress: Progress = unheard) -> Module:
    check, one_trip = settings.check, settings.one_trip
    linkage = Linkage(program)
    linkage.module.wants_facts = bool(settings.kinds & MEMORY_KINDS)
    linkage.module.counters = Counters() if settings.counts else None
    for procedure, function in linkage.functions.items():
        function.parameters += captured_parameters(procedure.scope)
    described = []
    for scope in reported(program.scopes, "lowering", progress):
        if len(scope.procedures) > 1:
            unit = _lower_entries(scope, linkage, check, one_trip)
        elif scope.kind != "BLOCK DATA":
            unit = _lower_procedure(scope.procedures[0], linkage, check, one_trip)
        else:
            continue
        if settings.describes:
            described.append(unit)
    if settings.describes:
        from fortran_backend.f77.lower.describe import describe

        linkage.module.description = describe(linkage, described)
    return linkage.module


def _lower_procedure(
    procedure: Procedure, linkage: Linkage, check: bool, one_trip: bool
) -> Lowering:
    function, result = linkage.functions[procedure], procedure.result
    b = ProgramBuilder(linkage.module, function)
    unit = Lowering(procedure.scope, linkage, b, check)
    count_calls(b, function.source_name, has_heading=bool(procedure.name))
    hidden = _hidden_parameters(procedure, function)
    if result and result.type.is_character:
        unit.addresses[result], unit.lengths[result] = hidden
    elif result:
        unit.addresses[result] = _zeroed(b, result.type)
    parameters = receive_captured(unit, function.parameters[len(hidden) :])
    receive_texts(b, *_by_dummy(procedure.passed_dummies, parameters))
    _receive(unit, procedure.passed_dummies, parameters)
    if result and procedure.gives_length:
        give_result(unit, result, hidden[0])
    place = unit.addresses[result] if result else ZERO

    def leave(alternate: Value) -> None:
        if result:
            gives_result(b, result, place, unit.length(result))
        _return(b, procedure, place, alternate)

    Body(unit, leave, one_trip).lower()
    b.finish()
    return unit


def _lower_entries(scope: Scope, linkage: Linkage, check: bool, one_trip: bool) -> Lowering:
    """One body takes the entry's number, the place of the result, and every entry's dummies."""
    first = linkage.functions[scope.procedures[0]]
    dummies = list({dummy: None for each in scope.procedures for dummy in each.passed_dummies})
    number, place, length = Parameter("entry", I32), *result_parameters(types.character(1))
    parameters = dummy_parameters(dummies)
    shared = Function(
        f"{first.name}.Entries", [number, place, length, *parameters], I32, first.position
    )
    b = ProgramBuilder(linkage.module, linkage.module.add_function(shared))
    unit = Lowering(scope, linkage, b, check)
    for procedure in scope.procedures:
        if procedure.result:
            unit.addresses[procedure.result], unit.lengths[procedure.result] = place, length
    _receive(unit, dummies, parameters)
    body = Body(unit, b.return_, one_trip)
    start = b.new_block()
    entries = {n: body.entries[each.header] for n, each in enumerate(scope.procedures) if n}
    b.switch(number, entries, start)
    b.block = start
    body.lower()
    b.finish()
    for index, procedure in enumerate(scope.procedures):
        _lower_entry(index, procedure, dummies, shared, linkage)
    return unit


def _lower_entry(
    number: int, procedure: Procedure, dummies: list[Symbol], shared: Function, linkage: Linkage
) -> None:
    function, result = linkage.functions[procedure], procedure.result
    b = ProgramBuilder(linkage.module, function)
    count_calls(b, procedure.name, body=shared if number == 0 else None)
    hidden = _hidden_parameters(procedure, function)
    addresses, lengths = _by_dummy(procedure.passed_dummies, function.parameters[len(hidden) :])
    place: list[Value] = [ZERO, ZERO]
    if result:
        # The results of all the entries share storage, so it has room for the largest type.
        place = [*hidden] if result.type.is_character else [_zeroed(b, types.DOUBLE_COMPLEX), ZERO]
    receive_texts(b, addresses, lengths)
    addresses = {dummy: passed_on(b, dummy, address) for dummy, address in addresses.items()}
    args = [addresses.get(dummy) or linkage.absent_argument() for dummy in dummies]
    args += [lengths.get(dummy, ZERO) for dummy in dummies if dummy.type.is_character]
    given = passed_on(b, result, place[0]) if result else ZERO
    alternate = b.call(shared, number, given, place[1], *args)
    if result:
        is_assumed = result.type.size == types.UNKNOWN_LENGTH
        gives_result(b, result, place[0], place[1] if is_assumed else integer(result.type.size))
    _return(b, procedure, place[0], alternate)
    b.finish()


def _hidden_parameters(procedure: Procedure, function: Function) -> list[Parameter]:
    count = len(result_parameters(procedure.result.type)) if procedure.result else 0
    return function.parameters[:count]


def _zeroed(b: ProgramBuilder, type_: types.Type) -> Value:
    return data.in_temporary(b, data.from_image(b"", type_), type_)


def _by_dummy(
    dummies: list[Symbol], parameters: list[Parameter]
) -> tuple[dict[Symbol, Value], dict[Symbol, Value]]:
    texts = [dummy for dummy in dummies if dummy.type.is_character]
    lengths = parameters[len(dummies) :]
    return dict(zip(dummies, parameters, strict=False)), dict(zip(texts, lengths, strict=True))


def _receive(unit: Lowering, dummies: list[Symbol], parameters: list[Parameter]) -> None:
    values, lengths = _by_dummy(dummies, parameters)
    unit.lengths |= lengths
    for dummy, value in values.items():
        unit.addresses[dummy] = unit.b.variable(value) if dummy.is_by_value else value
    fix_sizes(unit)
    for dummy in dummies:
        if dummy.dimensions:
            unit.shape(dummy)
    unit.facts.receive(dummies)


def _return(b: ProgramBuilder, procedure: Procedure, place: Value, alternate: Value) -> None:
    """`place` holds the value of a function."""
    function, result = b.function, procedure.result
    if result is None or result.type.is_character:
        b.return_(*([] if function.result is VOID else [alternate]))
        return
    value = data.load(b, place, result.type)
    if isinstance(value, Value):
        b.return_(value)
    else:
        data.store(b, function.parameters[0], value, result.type)
        b.return_()
