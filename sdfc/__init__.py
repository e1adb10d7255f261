"""SDF, FORTRAN 77 and four course languages, compiled to MIPS or WebAssembly.

The names in `__all__` are the Python API, which docs/python-api.md describes. Everything else in
this project's packages is internal.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sdfc.api import (
        Result,
        SourceError,
        compile,  # noqa: A004
        expand,
        restructure,
        run,
        translate,
    )

__all__ = ["Result", "SourceError", "compile", "expand", "restructure", "run", "translate"]
__version__ = "0.1.0"


def __getattr__(name: str) -> object:
    # The commands import this package too, and must not pay for the whole compiler.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from sdfc import api

    return getattr(api, name)
