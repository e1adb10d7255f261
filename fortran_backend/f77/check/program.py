"""Checking a whole program: each unit, and then every call against what it calls."""

from cards.diagnostics import Diagnostics
from cards.progress import Progress, reported, unheard
from cards.source import Position
from fortran_backend.f77 import statements as tree
from fortran_backend.f77 import types
from fortran_backend.f77.arrays import shape_of
from fortran_backend.f77.check.damage import Damage
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.check.intents import check_intents
from fortran_backend.f77.check.kinds import warn_of_cut_patterns
from fortran_backend.f77.check.missing import describe_missing
from fortran_backend.f77.check.never_called import forget_needless_calls
from fortran_backend.f77.check.sharing import settle_sharing
from fortran_backend.f77.check.skipped import warn_of_skipped_calls
from fortran_backend.f77.check.spelling import check_spelling
from fortran_backend.f77.check.storage import check_total_size
from fortran_backend.f77.check.units import check_unit
from fortran_backend.f77.expressions import (
    Constant,
    Expression,
    Label,
    ProcedureCall,
    ProcedureName,
    Variable,
    start_of,
)
from fortran_backend.f77.symbols import Procedure, Program, Role, Scope, Symbol
from fortran_backend.f77.tokens import Token
from fortran_backend.frontend import Settings


def check_program(
    units: list[tree.Unit],
    start: Position,
    diagnostics: Diagnostics,
    settings: Settings,
    is_library: bool = False,
    progress: Progress = unheard,
) -> Program:
    """`start` is blamed if there is no unit at all."""
    program = Program(is_library, settings.real_8)
    headers = [s for unit in units for s in (unit.header, *unit.body) if isinstance(s, tree.Header)]
    defined = {header.name.text for header in headers if header.name and header.kind != "PROGRAM"}
    sound = [unit for unit in units if not unit.is_damaged]
    for unit in reported(sound, "checking", progress):
        host = Scope(unit)
        check_unit(Typer(host, program, defined, diagnostics))
        for scope in (host, *host.internals):
            program.scopes.append(scope)
            _define_procedures(scope, program, diagnostics)
        if is_library:
            check_spelling(host, diagnostics)
    if not diagnostics.error_count:  # A statement with an error is left half checked.
        for scope in program.scopes:
            forget_needless_calls(scope, program)
    if len(sound) < len(units):
        _report_missing(Damage(units), program, defined, diagnostics)
        diagnostics.stop_if_errors()
    mains = [unit.header.at.position for unit in units if unit.header.kind == "PROGRAM"]
    if len(mains) > 1:
        diagnostics.error(
            mains[1], "this is a second main program", (mains[0], "the first is here")
        )
    if not mains and not is_library:
        diagnostics.error(
            units[0].header.at.position if units else start, "there is no main program"
        )
    check_total_size(program, diagnostics)
    for scope in program.scopes:
        for symbol, at in scope.passed_procedures:
            passed = _definition(symbol, at, program, diagnostics)
            if passed and passed.gives_length:
                text = f"the length of {symbol.name} varies, so it cannot be an argument"
                diagnostics.error(at.position, text)
        for call in scope.calls:
            if procedure := _definition(call.symbol, call.at, program, diagnostics):
                _compare(call, procedure, diagnostics)
    _warn_of_idle_calls(program, diagnostics)
    diagnostics.stop_if_errors()
    if diagnostics.error_count:  # It is only to be listed, and the rest needs every callee.
        return program
    for scope in program.scopes:
        check_intents(scope, diagnostics)
        warn_of_cut_patterns(scope, diagnostics)
    diagnostics.stop_if_errors()
    if not is_library:  # It has only this compiler, and relies on the skipping.
        warn_of_skipped_calls(program, diagnostics)
    settle_sharing(program, diagnostics, settings.assume_overlap)
    return program


def _define_procedures(scope: Scope, program: Program, diagnostics: Diagnostics) -> None:
    for procedure in scope.procedures if scope.kind in ("SUBROUTINE", "FUNCTION") else ():
        first = program.procedures.setdefault(procedure.link_name, procedure)
        if first is not procedure and procedure.header.name and not scope.host:
            note = (first.header.at.position, "first here")
            text = f"there are two procedures named {procedure.name}"
            diagnostics.error(procedure.header.name.position, text, note)


def _report_missing(
    damage: Damage, program: Program, defined: set[str], diagnostics: Diagnostics
) -> None:
    """For a program of which some units cannot be checked."""
    used = [use for scope in program.scopes for use in scope.procedures_used]
    used += damage.procedures_used(Program(program.is_library, program.real_8), defined)
    for symbol, at in used:
        if symbol.link_name not in program.procedures and not damage.may_define(symbol.name):
            _definition(symbol, at, program, diagnostics)


def _definition(
    symbol: Symbol, at: Token, program: Program, diagnostics: Diagnostics
) -> Procedure | None:
    if symbol.is_dummy or symbol.role is not Role.EXTERNAL:
        return None
    if symbol.link_name not in program.procedures:
        diagnostics.error(at.position, describe_missing(symbol, at, program))
    return program.procedures.get(symbol.link_name)


def _warn_of_idle_calls(program: Program, diagnostics: Diagnostics) -> None:
    """An unused statement function needs no procedure, but may be meant as an assignment."""
    seen = {call for scope in program.scopes for call in scope.calls}
    functions = [symbol for scope in program.scopes for symbol in scope.symbols.values()]
    for function, call in ((each, call) for each in functions for call in each.calls):
        is_defined = call.symbol.is_dummy or call.symbol.link_name in program.procedures
        if call not in seen and not is_defined:
            seen.add(call)
            diagnostics.warning(
                call.at.position,
                f"{call.symbol.name} is not defined, and the statement function {function.name}"
                " is never used; if they are arrays, declare their bounds",
            )


def _compare(call: ProcedureCall, procedure: Procedure, diagnostics: Diagnostics) -> None:
    """Old programs rely on mismatches, so these are warnings."""
    name, at = procedure.name, call.at

    def warn(where: Token, text: str) -> None:
        diagnostics.warning(where.position, text, (procedure.header.at.position, f"{name} is here"))

    result = procedure.result.type if procedure.result else types.UNTYPED
    if result.is_character != call.type.is_character:
        called, defined = (
            "a subroutine" if each is types.UNTYPED else each for each in (call.type, result)
        )
        text = f"{name} is {called} here, but is defined as {defined}"
        diagnostics.error(at.position, text, (procedure.header.at.position, f"{name} is here"))
    elif procedure.gives_length != call.symbol.gives_length:
        text = f"the length of {name} must vary both in its definition and in an INTERFACE here"
        diagnostics.error(at.position, text, (procedure.header.at.position, f"{name} is here"))
    elif bool(procedure.result) == call.symbol.is_subroutine:
        warn(at, f"{name} is a {procedure.scope.kind}, but is not called as one")
    elif result != call.type and result.size != types.UNKNOWN_LENGTH:
        warn(at, f"{name} is {call.type} here, but is defined as {result}")
    if len(call.arguments) != len(procedure.dummies):
        warn(at, f"{name} has {len(procedure.dummies)} dummies, but is given {len(call.arguments)}")
    for argument, dummy in zip(call.arguments, procedure.dummies, strict=False):
        is_text = isinstance(argument, Constant) and isinstance(argument.value, str)
        if procedure.header.is_elemental and shape_of(argument):
            text = "an ELEMENTAL procedure cannot be applied to an array; use a loop"
            diagnostics.error(start_of(argument).position, text)
        elif problem := _mismatch(argument, dummy):
            warn(start_of(argument), problem)
        if is_text and dummy and not dummy.type.is_character:
            argument.type = types.HOLLERITH


def _mismatch(argument: Expression, dummy: Symbol | None) -> str | None:
    if dummy is None or isinstance(argument, Label):
        agrees = dummy is None and isinstance(argument, Label)
        return None if agrees else "an alternate return is matched with an ordinary argument"
    if isinstance(argument, ProcedureName):
        return None if not dummy.dimensions else f"a procedure is passed to the array {dummy.name}"
    if dummy.role is Role.EXTERNAL:
        return f"the dummy {dummy.name} is a procedure; declare this argument EXTERNAL"
    both_text = argument.type.is_character and dummy.type.is_character
    if argument.type == types.HOLLERITH or both_text:
        return None
    if argument.type != dummy.type:
        return f"{argument.type} is passed to the dummy {dummy.name}, which is {dummy.type}"
    variable = argument if isinstance(argument, Variable) else None
    is_array = bool(shape_of(argument))
    if dummy.dimensions and not is_array and not (variable and variable.symbol.dimensions):
        return f"a scalar is passed to the array {dummy.name}"
    if not dummy.dimensions and is_array:
        return f"an array is passed to the scalar {dummy.name}"
    return None
