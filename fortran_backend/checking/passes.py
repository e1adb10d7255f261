"""The passes that add checks to a module as it was lowered, before it is optimised."""

from fortran_backend.checking.arithmetic import check_arithmetic
from fortran_backend.checking.chain import ask_for_chain
from fortran_backend.checking.kinds import Kind
from fortran_backend.checking.memory.instrument import add_memory_checks
from fortran_backend.checking.recursion import check_recursion
from fortran_backend.frontend import Settings
from fortran_backend.ir.program import Module


def add_checks(module: Module, settings: Settings) -> None:
    """For `--check` or `--check-all`."""
    if settings.kinds:
        # This is first, since the notes of operations refer to the code as it was lowered.
        check_arithmetic(module, settings.kinds)
        module.checks_stack = True
    add_memory_checks(module, settings.kinds)
    if Kind.RECURSION in settings.kinds:
        check_recursion(module)
    ask_for_chain(module)
