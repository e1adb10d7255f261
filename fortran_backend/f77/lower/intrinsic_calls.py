"""Calls of intrinsic procedures, with those that need more than their arguments' values."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from fortran_backend.f77 import types
from fortran_backend.f77.arrays import ArrayOperation
from fortran_backend.f77.expressions import Expression, IntrinsicCall, SystemCall, Variable
from fortran_backend.f77.intrinsics import CHANGED_ARGUMENTS
from fortran_backend.f77.lower import data
from fortran_backend.f77.lower.arrays.expressions import view_of
from fortran_backend.f77.lower.data import Datum, Text
from fortran_backend.f77.lower.intrinsics import apply
from fortran_backend.f77.lower.system import lower_system_call
from fortran_backend.f77.lower.wide import words
from fortran_backend.f77.lower.wide.conversions import clamped
from fortran_backend.f77.lower.wide.intrinsics import apply_wide
from fortran_backend.f77.lower.wide.words import Wide
from fortran_backend.ir import ops
from fortran_backend.ir.arithmetic import Pair
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ONE, ZERO, Int, Value, integer

if TYPE_CHECKING:
    from fortran_backend.f77.lower.expressions import Lowering


def is_uncopied(string: Expression) -> bool:
    """Whether this is a call whose value is still in the storage of an argument."""
    return isinstance(string, IntrinsicCall) and string.operation in ("trim", "merge")


def lower_intrinsic(unit: Lowering, call: IntrinsicCall) -> Datum:
    if isinstance(call, SystemCall):
        return lower_system_call(unit, call)
    if call.operation in _OPERATIONS:
        return _OPERATIONS[call.operation](unit, call)
    args = []
    for number, argument in enumerate(call.arguments):
        with unit.facts.silence(CHANGED_ARGUMENTS.get(call.operation) == number):
            args.append(unit.value(argument))
    return unit.operation(call.operation, args, call.type, lambda: _applied(unit, call, args))


def _applied(unit: Lowering, call: IntrinsicCall, args: list[Datum]) -> Datum:
    if result := apply_wide(unit.b, call.operation, args, call.type.is_wide):
        return result
    args = [clamped(unit.b, arg) if isinstance(arg, Wide) else arg for arg in args]
    bits = 8 * call.type.size if call.type.is_integer else 32
    return apply(unit.b, call.operation, args, bits)


def _length(unit: Lowering, call: IntrinsicCall) -> Value:
    (string,) = call.arguments
    if isinstance(string, Variable):
        return unit.argument(string)[1]
    with unit.facts.silence():
        if isinstance(string, ArrayOperation):
            return view_of(unit, string).size
        return unit.text(string).length


def _trim(unit: Lowering, call: IntrinsicCall) -> Text:
    text = unit.text(call.arguments[0])
    return text._replace(length=unit.b.runtime("trimmed_length", *text[:2], result=I32))


def _adjust(unit: Lowering, call: IntrinsicCall) -> Text:
    text = unit.text(call.arguments[0])
    result = unit.text_buffer(text.length, text.limit)
    routine = "adjust_left" if call.operation == "adjustl" else "adjust_right"
    unit.b.runtime(routine, result.address, *text[:2])
    return result


def _repeat(unit: Lowering, call: IntrinsicCall) -> Text:
    b = unit.b
    text, count = unit.text(call.arguments[0]), unit.scalar(call.arguments[1])
    b.check(b.compare(">=", count, ZERO), "the count of REPEAT is negative")
    limit = types.UNKNOWN_LENGTH
    if isinstance(count, Int) and text.limit >= 0:
        limit = count.value * text.limit
    result = unit.text_buffer(b.runtime("size_product", text.length, count, result=I32), limit)
    b.runtime("repeat_text", *result[:2], *text[:2])
    return result


def _search(unit: Lowering, call: IntrinsicCall) -> Value:
    b = unit.b
    text, other = (unit.text(argument) for argument in call.arguments[:2])
    back = unit.scalar(call.arguments[2]) if call.arguments[2:] else ZERO
    if call.operation != "index":
        wants_member = int(call.operation == "scan")
        return b.runtime("find_by_set", *text[:2], *other[:2], back, wants_member, result=I32)

    def find(routine: str) -> Value:
        return b.runtime(routine, *text[:2], *other[:2], result=I32)

    if isinstance(back, Int):
        return find("find_last_text" if back.value else "find_text")
    return b.select(back, find("find_last_text"), find("find_text"))


def _merge(unit: Lowering, call: IntrinsicCall) -> Datum:
    b = unit.b
    one, other = (unit.value(argument) for argument in call.arguments[:2])
    mask = b.compare("!=", unit.scalar(call.arguments[2]), ZERO)
    if isinstance(one, Text) and isinstance(other, Text):
        is_known = min(one.limit, other.limit) >= 0
        limit = max(one.limit, other.limit) if is_known else types.UNKNOWN_LENGTH
        length = one.length if call.type.size >= 0 else b.select(mask, one.length, other.length)
        return Text(b.select(mask, one.address, other.address), length, limit)
    if isinstance(one, Pair) and isinstance(other, Pair):
        return Pair(*(b.select(mask, x, y) for x, y in zip(one, other, strict=True)))
    if isinstance(one, Wide) and isinstance(other, Wide):
        return words.select(b, mask, one, other)
    assert isinstance(one, Value) and isinstance(other, Value)
    return b.select(mask, one, other)


def _bound_or_size(unit: Lowering, call: IntrinsicCall) -> Value:
    """Of a whole array. The bounds of an axis with no elements are 1 and 0."""
    b, array = unit.b, call.arguments[0]
    assert isinstance(array, Variable)
    if len(call.arguments) == 1:
        return unit.element_count(array)
    answers = []
    for lower, upper, _ in unit.shape(array.symbol):
        if upper is None:
            answers += [lower] if call.operation == "lbound" else []
        elif call.operation == "size":
            answers.append(data.at_least_zero(b, unit.extent(lower, upper)))
        elif call.operation == "lbound":
            answers.append(b.select(b.compare("<=", lower, upper), lower, ONE))
        else:
            answers.append(b.select(b.compare("<=", lower, upper), upper, ZERO))
    axis = unit.scalar(call.arguments[1])
    if not isinstance(axis, Int) or not 1 <= axis.value <= len(answers):
        b.check_range(axis, 1, len(answers), f"DIM is %, outside 1:{len(answers)}")
    result: Value = ZERO
    for number, answer in enumerate(answers, 1):
        result = b.select(b.binary(ops.EQ, axis, integer(number)), answer, result)
    return result


_OPERATIONS: dict[str, Callable[[Lowering, IntrinsicCall], Datum]] = {
    "loc": lambda unit, call: unit.argument(call.arguments[0])[0],
    "len": _length,
    "trim": _trim,
    "repeat": _repeat,
    "merge": _merge,
    **dict.fromkeys(("adjustl", "adjustr"), _adjust),
    **dict.fromkeys(("index", "scan", "verify"), _search),
    **dict.fromkeys(("size", "lbound", "ubound"), _bound_or_size),
}
