"""What to say of a procedure that no file defines."""

import re

from cards.spelling import did_you_mean
from fortran_backend.f77 import intrinsics
from fortran_backend.f77.symbols import Program, Symbol
from fortran_backend.f77.tokens import Token


def describe_missing(symbol: Symbol, at: Token, program: Program) -> str:
    name = symbol.name
    if symbol.is_subroutine and _is_sdf_block(name, at):
        return f"{name} is a block, not a subroutine; write *CALL {name}"
    if known := intrinsics.absence(name, symbol.is_subroutine):
        return known
    text = f"the procedure {name} is not defined in any of the program's files"
    built_in = intrinsics.SUBROUTINES if symbol.is_subroutine else intrinsics.STANDARD
    if guess := did_you_mean(name, [*program.procedures, *built_in]):
        return text + guess
    if symbol.is_subroutine is False:
        return f"{text}; if it is an array, declare its bounds"
    return text


def _is_sdf_block(name: str, at: Token) -> bool:
    """Blocks are gone from the cards, but the call's position leads back to their file."""
    header = re.compile(rf" {{6}}\* *BEGIN +{re.escape(name)}\b", re.IGNORECASE)
    return any(map(header.match, at.position.source.lines))
