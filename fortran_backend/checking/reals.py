"""Floating overflow, division by zero and invalid operations, found from their results.

%p = fmul %a, %x            %d = fsub %s, %s        (a NaN, unless %s is finite)
%s = fadd %p, %y            branch (feq %d, %d), on, rare
                            rare: checks of the fmul, then of the fadd; jump on

An operation is at fault only if it makes an infinity of finite numbers, or a NaN of what are not
NaNs. So one that passes an infinity or a NaN along goes on.
"""

from functools import reduce

from fortran_backend.checking.kinds import Kind, Kinds
from fortran_backend.checking.reports import require
from fortran_backend.checking.wording import in_operation, in_statement
from fortran_backend.ir import ops
from fortran_backend.ir.operations import CONVERT, NEGATE, Operation, Parts, Point
from fortran_backend.ir.program import LIBRARY_PREFIX, Function
from fortran_backend.ir.runtime_calls import ProgramBuilder as Builder
from fortran_backend.ir.types import F64, I32
from fortran_backend.ir.values import ONE, ZERO, Value, integer, zero
from fortran_backend.runtime.interface import Made

KINDS = frozenset({Kind.REAL_OVERFLOW, Kind.REAL_DIVISION, Kind.INVALID})

_HARMLESS = frozenset(
    {NEGATE, "sign", "max", "min", "truncate", "round", "complex", "imaginary", "conjugate"}
)
_INFINITE_ONLY_AT_POLES = frozenset({"log", "log10", "atanh", "tand"})
_POLE_AT_ZERO = frozenset({"**", "gamma", "besy0", "besy1", "cotan", "cotand"})
_DIAGNOSIS = "real_made"


def tested_together(function: Function) -> dict[int, list[Operation]]:
    """For each operation whose result is tested, by its number: those that the test serves.

    A sum or a product is not finite if an operand is not, nor is a quotient if its dividend is
    not. So the operand needs no test of its own, provided that no call or branch comes between.
    """
    stretches = _stretches(function)
    groups: dict[int, list[Operation]] = {}
    makers: dict[tuple[Parts, int | None], int] = {}
    for number, operation in enumerate(function.operations):
        if not _may_fail(operation):
            continue
        stretch = stretches.get(operation.end)
        group: list[Operation] = []
        for operand in _operands_shown_by_result(operation):
            if (operand, stretch) in makers:
                group += groups.pop(makers.pop((operand, stretch)))
        groups[number] = [*group, operation]
        makers[operation.result, stretch] = number
    return groups


def _stretches(function: Function) -> dict[Point, int]:
    """Points have the same number if they are in one block, with no call between them."""
    numbers: dict[Point, int] = {}
    for block in function.blocks:
        stretch = numbers[block] = len(numbers)
        for instruction in block.code:
            if instruction.op is ops.CALL:
                stretch = len(numbers)
            numbers[instruction] = stretch
    return numbers


def _operands_shown_by_result(operation: Operation) -> list[Parts]:
    if operation.name in ("+", "-", "*"):
        return operation.operands
    return operation.operands[:1] if operation.name == "/" else []


def _may_fail(operation: Operation) -> bool:
    result, first = operation.result[0], operation.operands[0]
    if not result.type.is_float or not first[0].type.is_float:
        return False
    if operation.name == CONVERT:
        return result.type.size < first[0].type.size
    if operation.name == "abs":
        return len(first) > 1
    return operation.name not in _HARMLESS


def check_group(b: Builder, group: list[Operation], kinds: Kinds) -> None:
    first, *others = group[-1].result
    # This is zero if every part is finite, and else a NaN.
    probe = b.binary(ops.FSUB, first, first)
    for part in others:
        probe = b.binary(ops.FMUL, probe, part)
    rare, onward = b.new_block(), b.new_block()
    b.branch(b.binary(ops.FEQ, probe, probe), onward, rare)
    b.block = rare
    for operation in group:
        b.position = operation.position
        _diagnose(b, operation, kinds)
    b.continue_at(onward)
    b.module.functions[LIBRARY_PREFIX + _DIAGNOSIS].is_seldom_called = True


def _diagnose(b: Builder, operation: Operation, kinds: Kinds) -> None:
    operands = [_worst(b, each) for each in operation.operands if each[0].type.is_float]
    made = b.runtime(_DIAGNOSIS, operands[0], operands[-1], _worst(b, operation.result), result=I32)
    if len(operation.result) == 1:
        is_bounded = b.compare("!=", made, integer(Made.INFINITY))
        is_valid = b.compare("<", made, integer(Made.NAN))
    else:
        # Finite complex numbers make a NaN only by way of an infinity in some step.
        is_valid = b.compare("!=", made, integer(Made.NAN_OF_INFINITY))
        is_bounded = b.select(is_valid, b.compare("==", made, integer(Made.NOTHING)), ONE)
    if Kind.INVALID in kinds:
        require(b, is_valid, Kind.INVALID, in_operation("invalid operands", operation))
    at_pole = _is_at_pole(b, operation)
    if Kind.REAL_DIVISION in kinds and at_pole is not ZERO:
        text = in_operation("an infinite result", operation)
        if operation.name == "/":
            text = in_statement("real division by zero", operation)
        require(b, b.select(at_pole, is_bounded, ONE), Kind.REAL_DIVISION, text)
    if Kind.REAL_OVERFLOW in kinds:
        text = in_operation("real overflow", operation)
        require(b, b.select(at_pole, ONE, is_bounded), Kind.REAL_OVERFLOW, text)


def _worst(b: Builder, number: Parts) -> Value:
    """As a double, the part that is furthest from being finite."""
    parts = [b.convert(part, F64) for part in number]
    return parts[0] if len(parts) == 1 else b.runtime("worse_part", *parts, result=F64)


def _is_at_pole(b: Builder, operation: Operation) -> Value:
    """Whether an infinite result is the exact one, which IEEE 754 calls a division by zero."""
    if operation.name in _INFINITE_ONLY_AT_POLES:
        return ONE
    if operation.name == "/":
        return _is_zero(b, operation.operands[1])
    return _is_zero(b, operation.operands[0]) if operation.name in _POLE_AT_ZERO else ZERO


def _is_zero(b: Builder, number: Parts) -> Value:
    tests = [b.compare("==", part, zero(part.type)) for part in number]
    return reduce(lambda one, other: b.binary(ops.AND, one, other), tests)
