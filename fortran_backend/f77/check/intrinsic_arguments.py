"""Matching the arguments of an intrinsic procedure with its dummies, and checking each."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fortran_backend.f77 import intrinsics
from fortran_backend.f77.arrays import shape_of
from fortran_backend.f77.check.arrays.elementwise import scalar
from fortran_backend.f77.check.arrays.sections import as_array
from fortran_backend.f77.expressions import Expression, KeywordArgument, start_of
from fortran_backend.f77.signatures import ANY_NUMBER, Dummy, Intrinsic
from fortran_backend.f77.tokens import Token

if TYPE_CHECKING:
    from fortran_backend.f77.check.expressions import Typer


def matched(at: Token, intrinsic: Intrinsic, given: list[Expression]) -> dict[Dummy, Expression]:
    """The arguments as they are written, in the order of the dummies."""
    _check_count(at, intrinsic, len(given))
    dummies = intrinsics.dummies_of(intrinsic, len(given))
    found = by_keyword(at, [dummy.name for dummy in dummies], given)
    for dummy in dummies:
        if not dummy.is_optional and dummy.name not in found:
            raise at.mistake(f"{at.text} needs the argument {dummy.name}")
    return {dummy: found[dummy.name] for dummy in dummies if dummy.name in found}


def by_keyword(at: Token, keywords: list[str], given: list[Expression]) -> dict[str, Expression]:
    """An argument with no keyword of its own has the one in its place."""
    found: dict[str, Expression] = {}
    has_keyword = False
    for number, argument in enumerate(given):
        if isinstance(argument, KeywordArgument):
            has_keyword = True
            if argument.name not in keywords:
                raise argument.at.mistake(f"{at.text} takes only {', '.join(keywords)}")
            if argument.name in found:
                raise argument.at.mistake(f"the argument {argument.name} is given twice")
            found[argument.name] = argument.value
        elif has_keyword:
            raise start_of(argument).mistake("after a keyword, every argument needs one")
        elif number >= len(keywords):
            raise start_of(argument).mistake(f"{at.text} has no more arguments")
        else:
            found[keywords[number]] = argument
    return found


def _check_count(at: Token, intrinsic: Intrinsic, count: int) -> None:
    if intrinsic.least <= count <= intrinsic.most:
        return
    wanted = str(intrinsic.least)
    if intrinsic.most > intrinsic.least:
        wanted += " or more" if intrinsic.most == ANY_NUMBER else f" to {intrinsic.most}"
    raise at.mistake(f"the number of arguments of {at.text} is {wanted} and not {count}")


def checked_argument(
    typer: Typer, at: Token, intrinsic: Intrinsic, dummy: Dummy, written: Expression
) -> Expression:
    value = typer.designator(written) if dummy.is_changed else typer.any_rank(written)
    if dummy.least_size:
        shape = shape_of(value)
        if len(shape) != 1 or (shape[0] is not None and shape[0] < dummy.least_size):
            wanted = f"an array of rank 1, with at least {dummy.least_size} elements,"
            raise start_of(value).mistake(f"{at.text} takes {wanted} here")
    elif dummy.has_any_rank and dummy.is_changed and shape_of(value):
        value = as_array(value)
    elif not dummy.has_any_rank and (not intrinsic.is_elemental or intrinsic.result == "none"):
        scalar(value)
    require_type(at, dummy.accepts or intrinsic.accepts, value)
    return value


def require_type(at: Token, accepts: str, value: Expression) -> None:
    if intrinsics.letter_of(value.type) not in accepts:
        raise start_of(value).mistake(f"{at.text} does not take {value.type} here")
