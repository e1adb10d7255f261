"""Checking a call of an intrinsic procedure."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import TYPE_CHECKING

from fortran_backend.f77 import intrinsics, types
from fortran_backend.f77.arrays import ArrayOperation, passed_storage
from fortran_backend.f77.check.arrays.elementwise import elementwise
from fortran_backend.f77.check.constants import evaluate, folded
from fortran_backend.f77.check.conversions import as_bits, convert, widen_patterns
from fortran_backend.f77.check.inquiries import asked_about, shape_inquiry, type_inquiry
from fortran_backend.f77.check.intrinsic_arguments import checked_argument, matched, require_type
from fortran_backend.f77.check.transfer import transfer
from fortran_backend.f77.expressions import (
    BitPattern,
    Constant,
    Conversion,
    Expression,
    IntrinsicCall,
    SystemCall,
    start_of,
)
from fortran_backend.f77.later_intrinsics import OTHER_FORMS
from fortran_backend.f77.signatures import Dummy, Intrinsic
from fortran_backend.f77.tokens import Token
from fortran_backend.f77.types import Type

if TYPE_CHECKING:
    from fortran_backend.f77.check.expressions import Typer

_LONGEST_FOLDED = 1 << 16
"""Of the strings that REPEAT makes."""


def check_intrinsic(
    typer: Typer, at: Token, intrinsic: Intrinsic, given: list[Expression]
) -> Expression:
    intrinsic = OTHER_FORMS.get((at.text, len(given)), intrinsic)
    written = matched(at, intrinsic, given)
    if intrinsic.operation == "loc":
        return IntrinsicCall(
            at, "loc", [_stored(typer.argument(*written.values()))], type=types.INTEGER
        )
    if intrinsic.operation == "type_inquiry":
        ((dummy, argument),) = written.items()
        asked = asked_about(typer, argument)
        require_type(at, dummy.accepts, asked)
        return type_inquiry(at, asked.type)
    kind = next(
        (typer.value(each) for dummy, each in written.items() if dummy.name == "KIND"), None
    )
    checked = {
        dummy: checked_argument(typer, at, intrinsic, dummy, argument)
        for dummy, argument in written.items()
        if dummy.name != "KIND"
    }

    def with_kind(type_: Type) -> Type:
        return typer.kinds.of_kind(type_, kind) if kind else type_

    def applied(*scalars: Expression) -> Expression:
        return _of_scalars(at, intrinsic, dict(zip(checked, scalars, strict=True)), with_kind)

    if intrinsic.is_elemental:
        operands = [*checked.values()]
        if intrinsic.result == "same":
            operands = widen_patterns(operands)
        return elementwise(applied, *operands)
    type_ = with_kind(intrinsics.result_type(intrinsic, types.UNTYPED, types.UNTYPED))
    if intrinsic.is_system:
        return SystemCall(at, intrinsic.operation, [*checked.values()], [*checked], type=type_)
    return _of_wholes(at, intrinsic.operation, {d.name: a for d, a in checked.items()}, type_)


def _stored(argument: Expression) -> Expression:
    """What LOC gives the address of."""
    stored = passed_storage(argument)
    if isinstance(stored, ArrayOperation) and stored.shape:
        raise start_of(stored).mistake(
            "LOC takes no array whose elements lie apart or are computed"
        )
    return stored


def _of_scalars(
    at: Token,
    intrinsic: Intrinsic,
    given: dict[Dummy, Expression],
    with_kind: Callable[[Type], Type],
) -> Expression:
    operation = intrinsic.operation
    alike = [argument for dummy, argument in given.items() if not dummy.accepts]
    others = [argument for dummy, argument in given.items() if dummy.accepts]
    first = alike[0].type if alike else types.UNTYPED
    common = _common_type(at, operation, alike)
    usual = intrinsics.result_type(intrinsic, common, first)
    type_ = with_kind(usual)
    if operation == "convert" or (operation == "complex" and len(alike) == 1):
        if isinstance(alike[0], BitPattern) and type_ != first:
            return convert(as_bits(alike[0], type_.part), type_)
        return Conversion(at, alike[0], type=type_)
    if operation == "complex":
        parts = [
            as_bits(each, type_.part) if isinstance(each, BitPattern) else convert(each, type_.part)
            for each in alike
        ]
        return IntrinsicCall(at, operation, parts, type=type_)
    if first.is_real or first.is_complex or (operation == "merge" and _mixes_widths(alike)):
        alike = [convert(argument, common) for argument in alike]
    worked_in = common if operation in ("max", "min") else usual
    if operation in ("nint", "floor", "ceiling") and type_.is_wide:
        worked_in = type_
    return convert(IntrinsicCall(at, operation, alike + others, type=worked_in), type_)


def _mixes_widths(arguments: list[Expression]) -> bool:
    return len({argument.type.is_wide for argument in arguments}) > 1


def _common_type(at: Token, operation: str, arguments: list[Expression]) -> Type:
    """The type that the arguments promote to."""
    if not arguments:
        return types.UNTYPED
    first = arguments[0].type
    for argument in arguments:
        if operation != "complex" and argument.type.base != first.base:
            raise start_of(argument).mistake(f"the arguments of {at.text} must have one type")
        if operation == "complex" and argument.type.is_complex and len(arguments) > 1:
            raise start_of(argument).mistake(f"{at.text} does not take {argument.type} here")
    if operation == "merge" and first.is_character:
        lengths = {argument.type.size for argument in arguments}
        if len(lengths - {types.UNKNOWN_LENGTH}) > 1:
            raise start_of(arguments[1]).mistake("the strings of MERGE must have one length")
        return types.character(min(lengths))
    return reduce(types.promoted, (each.type for each in arguments)) if first.is_numeric else first


def _of_wholes(at: Token, operation: str, given: dict[str, Expression], type_: Type) -> Expression:
    arguments = list(given.values())
    match operation:
        case "size" | "lbound" | "ubound" | "shape":
            return shape_inquiry(at, operation, arguments[0], given.get("DIM"), type_)
        case "transfer":
            return transfer(at, given["SOURCE"], given["MOLD"], given.get("SIZE"))
        case "len":
            return convert(IntrinsicCall(at, operation, arguments, type=types.INTEGER), type_)
        case "repeat":
            return _repeat(at, *arguments)
        case "selected_real_kind":
            if not given:
                raise at.mistake(f"{at.text} needs the argument P or R")
            arguments = [given.get(name, Constant(at, 0, type=types.INTEGER)) for name in "PR"]
    call = IntrinsicCall(at, operation, arguments, type=type_)
    return call if evaluate(call) is None else folded(call, "this")


def _repeat(at: Token, string: Expression, copies: Expression) -> Expression:
    text, count = evaluate(string), evaluate(copies)
    if isinstance(count, int) and count < 0:
        raise start_of(copies).mistake("the count of REPEAT is negative")
    if isinstance(text, str) and isinstance(count, int) and len(text) * count <= _LONGEST_FOLDED:
        return Constant(at, text * count, type=types.character(len(text) * count))
    return IntrinsicCall(at, "repeat", [string, copies], type=types.character(types.UNKNOWN_LENGTH))
