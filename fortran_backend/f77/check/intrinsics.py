"""Checking a call of an intrinsic procedure."""

from functools import reduce

from fortran_backend.f77 import intrinsics, types
from fortran_backend.f77.check.conversions import as_bits, convert
from fortran_backend.f77.expressions import (
    BitPattern,
    Conversion,
    Expression,
    IntrinsicCall,
    start_of,
)
from fortran_backend.f77.intrinsics import Intrinsic
from fortran_backend.f77.tokens import Token


def check_argument_count(at: Token, intrinsic: Intrinsic, count: int) -> None:
    if intrinsic.least <= count <= intrinsic.most:
        return
    wanted = str(intrinsic.least)
    if intrinsic.most > intrinsic.least:
        wanted += " or more" if intrinsic.most == intrinsics.ANY_NUMBER else f" to {intrinsic.most}"
    raise at.mistake(f"the number of arguments of {at.text} is {wanted} and not {count}")


def intrinsic_call(at: Token, intrinsic: Intrinsic, arguments: list[Expression]) -> Expression:
    """The arguments are already checked as expressions."""
    operation = intrinsic.operation
    _check_types(at, intrinsic, arguments)
    first = common = arguments[0].type if arguments else types.UNTYPED
    if first.is_numeric:
        common = reduce(types.promoted, (argument.type for argument in arguments))
    type_ = intrinsics.result_type(intrinsic, common, first)
    if operation == "convert" or (operation == "complex" and len(arguments) == 1):
        if isinstance(arguments[0], BitPattern) and type_ != first:
            return convert(as_bits(arguments[0], type_.part), type_)
        return Conversion(at, arguments[0], type=type_)
    if operation == "complex":
        arguments = [
            as_bits(each, type_.part) if isinstance(each, BitPattern) else convert(each, type_.part)
            for each in arguments
        ]
    elif first.is_real:
        arguments = [convert(argument, common) for argument in arguments]
    if operation in ("max", "min"):
        return convert(IntrinsicCall(at, operation, arguments, type=common), type_)
    return IntrinsicCall(at, operation, arguments, type=type_)


def _check_types(at: Token, intrinsic: Intrinsic, arguments: list[Expression]) -> None:
    for argument in arguments:
        is_part = argument.type.is_complex and len(arguments) > 1
        if intrinsics.letter_of(argument.type) not in intrinsic.accepts or is_part:
            raise start_of(argument).mistake(f"{at.text} does not take {argument.type} here")
        if argument.type.base != arguments[0].type.base and intrinsic.operation != "complex":
            raise start_of(argument).mistake(f"the arguments of {at.text} must have one type")
