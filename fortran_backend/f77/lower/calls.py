"""Calls of external and dummy procedures.

A direct call is made to fit the procedure's own signature, whatever the caller wrote.
"""

from __future__ import annotations

from itertools import zip_longest
from typing import TYPE_CHECKING

from fortran_backend.f77 import types
from fortran_backend.f77.expressions import Expression, Label, ProcedureCall
from fortran_backend.f77.lower import data
from fortran_backend.f77.lower.automatic import call_for_result
from fortran_backend.f77.lower.internals import captured_arguments
from fortran_backend.f77.lower.linkage import has_result_place, returned_type
from fortran_backend.f77.symbols import Procedure
from fortran_backend.ir import ops
from fortran_backend.ir.types import I32, VOID
from fortran_backend.ir.values import ZERO, Value, integer

if TYPE_CHECKING:
    from fortran_backend.f77.lower.expressions import Lowering


def lower_call(unit: Lowering, call: ProcedureCall) -> data.Datum:
    """The function's value; for a subroutine, the number of the alternate return to take."""
    b, symbol = unit.b, call.symbol
    arguments = [each for each in call.arguments if not isinstance(each, Label)]
    if symbol.is_dummy:
        result, target = call.type, unit.base(symbol)
        returned = I32 if len(arguments) < len(call.arguments) else returned_type(result)
        passed = [_passed(unit, argument) for argument in arguments]
        lengths = [
            p[1] for p, each in zip(passed, arguments, strict=True) if each.type.is_character
        ]
        args = [address for address, _ in passed] + lengths
    elif symbol.link_name not in unit.linkage.program.procedures:
        # `check/never_called.py` has shown that control cannot come here.
        is_subroutine = call.type is types.UNTYPED
        return ZERO if is_subroutine else data.convert(b, ZERO, types.INTEGER, call.type)
    else:
        procedure = unit.linkage.program.procedures[symbol.link_name]
        function = unit.linkage.functions[procedure]
        result = procedure.result.type if procedure.result else types.UNTYPED
        target, returned = function.address(), function.result
        args = _fitted(unit, arguments, procedure) + captured_arguments(unit, procedure)
    if symbol.gives_length:
        unit.facts.hold_loop_variables()
        return call_for_result(unit, target, args)
    if result.is_character:
        length = unit.length(symbol)
        room = max(call.type.size, result.size) if call.type.size >= 0 else call.type.size
        text = unit.text_buffer(length, room)
        address = unit.facts.result_place(text.address, integer(room) if room >= 0 else length)
        unit.facts.hold_loop_variables()
        b.emit(ops.CALL, VOID, [target, address, length, *args])
        return text
    place = [data.new_temporary(b, result)] if has_result_place(result) else []
    unit.facts.hold_loop_variables()
    value: data.Numeric = b.emit(ops.CALL, returned, [target, *place, *args])
    if place:
        value = data.load(b, place[0], result)
    if call.type is types.UNTYPED:
        return value if returned is I32 and result is types.UNTYPED else ZERO
    return data.convert(b, ZERO if result is types.UNTYPED else value, result, call.type)


def _passed(unit: Lowering, argument: Expression) -> tuple[Value, Value]:
    address, length = unit.argument(argument)
    return unit.facts.passed(argument, address, length), length


def _fitted(unit: Lowering, arguments: list[Expression], procedure: Procedure) -> list[Value]:
    values, lengths = [], []
    for argument, dummy in zip_longest(arguments, procedure.passed_dummies):
        if dummy is None:
            unit.argument(argument)
            continue
        value: Value
        length: Value
        if argument is None:
            value, length = unit.linkage.absent_argument(), ZERO
        elif dummy.is_by_value:
            value, length = unit.scalar(argument), ZERO
        else:
            value, length = _passed(unit, argument)
        values.append(value)
        if dummy.type.is_character:
            lengths.append(length)
    return values + lengths
