"""What a module needs from the run-time library, on any target."""

from cards.diagnostics import Diagnostic, SourceError
from fortran_backend.backend import Target
from fortran_backend.ir.calls import remove_unused_symbols
from fortran_backend.ir.program import Behaviour, Module
from fortran_backend.ir.stack_checks import add_stack_checks
from fortran_backend.runtime.interface import UNCHECKED_FRAME
from fortran_backend.runtime.library import Library


def resolve(module: Module, library: Library) -> None:
    """Drop what the program cannot reach, and say how the library routines that it calls behave."""
    remove_unused_symbols(module)
    for function in module.functions.values():
        if function.blocks:
            continue
        entry = library.entries.get(function.name)
        if entry is None or entry.signature != function.signature:
            text = f"the run-time library has no routine {function.name}{function.signature}"
            raise SourceError(Diagnostic("error", function.position or "sdfc", text))
        function.behaviour = Behaviour(*entry.behaviour)


def complete(module: Module, library: Library, target: Target) -> None:
    """Add to a resolved module the checks that must follow the optimiser."""
    if target.needs_stack_checks or module.checks_stack:
        add_stack_checks(module, UNCHECKED_FRAME)
        resolve(module, library)
    if module.is_traced:
        from fortran_backend.checking.chain import add_chain

        add_chain(module)
        resolve(module, library)
