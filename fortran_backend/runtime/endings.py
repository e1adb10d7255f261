"""The routines that end a program, which a back end calls by itself.

A program that shows its chain of calls has its errors sent to other routines. That is done to
finished code, so the library has no hook for which other programs would pay. No routine here
returns, so it does not matter which registers each uses.
"""

from collections.abc import Collection

from cards.source import Position, from_display
from fortran_backend.ir.program import Module

EXIT_ROUTINE = "__finish"
"""Closes the files and ends the program with the status that it is given."""
FAULT_ROUTINE = "__fault"
"""Takes a file name and a message, each ending in a zero byte; a line; and a value."""
FAULT_WITH_CHAIN = "__fault_with_chain"
"""In its place for the program's own checks, which alone have frames after their messages."""
EXIT_WITH_CHAIN = "__finish_with_chain"
_ERROR_END = "__end_error"
_ERROR_STARTS = ("__begin_error", "__show_place")


def endings_of(module: Module) -> list[str]:
    """Those that are linked even if the module names none."""
    return [EXIT_ROUTINE, *((FAULT_WITH_CHAIN, EXIT_WITH_CHAIN) if module.is_traced else ())]


def fault_text(module: Module, message: str, at: Position | None) -> str:
    """The name of the data that is FAULT_ROUTINE's first argument."""
    text = from_display(f"{at.source.name if at else ''}\0{message}\0")
    return module.constant(text.encode("latin-1")).symbol.name


def exits_after_error(routine: str, references: Collection[str]) -> bool:
    """Whether a library routine's exit is to show the chain.

    One that starts an error's message may have its end inlined.
    """
    return routine == _ERROR_END or any(name in references for name in _ERROR_STARTS)
