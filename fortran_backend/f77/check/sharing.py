"""What may share storage with what, over the whole program. Lowering promises no more than this."""

from cards.diagnostics import Diagnostics
from fortran_backend.f77.check.aliases import find_aliases
from fortran_backend.f77.check.alignment import propagate_alignment
from fortran_backend.f77.check.bindings import bind_calls
from fortran_backend.f77.check.internals import allow_for_captures
from fortran_backend.f77.check.overruns import find_overruns
from fortran_backend.f77.check.padding import pad_common
from fortran_backend.f77.check.uses import uses_in
from fortran_backend.f77.expressions import Overrun
from fortran_backend.f77.symbols import Program


def settle_sharing(program: Program, diagnostics: Diagnostics, assume_overlap: bool) -> None:
    uses = [use for scope in program.scopes for use in uses_in(scope)]
    bindings = bind_calls(program)
    find_overruns(uses, bindings, diagnostics)
    if assume_overlap:
        for scope in program.scopes:
            for symbol in scope.symbols.values():
                symbol.overrun, symbol.may_have_alias = Overrun.EITHER, True
    else:
        find_aliases(uses, bindings, diagnostics)
        allow_for_captures(program, bindings)
    # Overruns decide where padding may go, and padding decides what is aligned.
    pad_common(program, uses)
    propagate_alignment(bindings)
