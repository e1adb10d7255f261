"""Which parameters go by reference, and whether each argument suits its parameter."""

from collections import defaultdict

from cards.diagnostics import Diagnostics
from course_languages.simplefortran import tree, types
from course_languages.simplefortran.expressions import (
    assignable,
    has_address,
    is_whole_array,
    refuse_if_blamed,
    refuse_loop_variable,
    start_of,
)
from course_languages.simplefortran.symbols import Program, Symbol, recovering


def check_passing(program: Program, diagnostics: Diagnostics) -> None:
    _infer_references(program)
    for unit in program.units:
        for call, counting in unit.calls:
            # One slip can put several arguments out of step, so a call gets one error at most.
            with recovering(diagnostics):
                for number, parameter in enumerate(call.callee.parameters):
                    if not parameter.is_faulty and not parameter.has_wrong_shape:
                        argument = call.arguments[number]
                        call.arguments[number] = _passed(argument, parameter, counting)


def _infer_references(program: Program) -> None:
    """A parameter goes by reference if it is changed, or passed on to one that does."""
    givers: dict[Symbol, list[Symbol]] = defaultdict(list)
    for unit in program.units:
        for call, _ in unit.calls:
            for argument, parameter in zip(call.arguments, call.callee.parameters, strict=True):
                if isinstance(argument, tree.Variable):
                    givers[parameter].append(argument.symbol)
    parameters = {parameter for unit in program.units for parameter in unit.parameters}
    pending = [parameter for parameter in parameters if parameter.is_changed]
    while pending:
        changed = pending.pop()
        changed.is_by_reference = changed in parameters
        for giver in givers.pop(changed, ()):
            giver.is_changed = True
            pending.append(giver)


def _passed(
    argument: tree.Expression, parameter: Symbol, counting: frozenset[Symbol]
) -> tree.Expression:
    at = start_of(argument)
    array = (
        argument.symbol
        if isinstance(argument, tree.Variable) and is_whole_array(argument)
        else None
    )
    if not parameter.is_by_reference and not array:
        return assignable(argument, parameter.type)
    note = (parameter.at.position, f"{parameter.name} is declared here")
    if argument.type != parameter.type or not _same_shape(
        array.dimensions if array else [], parameter.dimensions
    ):
        refuse_if_blamed(argument)
        given = array.full_type if array else argument.type
        raise at.mistake(f"{parameter.name} is {parameter.full_type}, but this is {given}", note)
    if not has_address(argument) and argument.type != types.STRING:
        raise at.mistake(
            f"{parameter.name} is passed by reference, so this must be a variable", note
        )
    if isinstance(argument, tree.Variable):
        refuse_loop_variable(argument, counting)
    return argument


def _same_shape(given: list[int | Symbol], wanted: list[int | Symbol]) -> bool:
    """An adjustable dimension is checked when the program runs."""
    return len(given) == len(wanted) and all(
        one == other or isinstance(one, Symbol) or isinstance(other, Symbol)
        for one, other in zip(given, wanted, strict=True)
    )
