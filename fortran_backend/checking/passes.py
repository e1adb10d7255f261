"""The passes that add checks to a module as it was lowered, before it is optimised."""

from fortran_backend.frontend import Settings
from fortran_backend.ir.program import Module


def add_checks(module: Module, settings: Settings) -> None:
    """Does nothing to a program that is compiled without `--check` or `--check-all`."""
