"""Recursion without RECURSIVE."""

import pytest

from fortran_backend.checking.kinds import ALL_KINDS, Kind
from tests import harness
from tests.harness import both_levels, cards

# Each calls A again if it reads 2, and not if it reads 1. The line is that of the wrong call.
CYCLES = {
    "mutual": (9, [
        "READ *, N", "CALL A(N)", "CALL A(N)", "END",
        "SUBROUTINE A(N)", "IF (N .GT. 1) CALL B(N - 1)", "END",
        "RECURSIVE SUBROUTINE B(N)", "CALL A(N)", "END",
    ]),
    "entry": (6, [
        "READ *, N", "CALL A(N)", "CALL E", "END",
        "SUBROUTINE B", "CALL E", "END",
        "SUBROUTINE A(N)", "IF (N .GT. 1) CALL B", "ENTRY E", "END",
    ]),
    "dummy": (10, [
        "EXTERNAL A, B", "READ *, N", "IF (N .EQ. 1) CALL A(B, 2)", "CALL A(A, N)", "END",
        "SUBROUTINE B(F, N)", "END",
        "SUBROUTINE A(F, N)", "EXTERNAL F", "IF (N .GT. 1) CALL F(F, 1)", "END",
    ]),
    "alternate return": (11, [
        "READ *, N", "CALL A(N, *10)", "10 CALL A(N, *20)", "20 END",
        "SUBROUTINE A(N, *)", "IF (N .EQ. 1) RETURN 1", "K = L()", "END",
        "FUNCTION L()", "L = 0", "CALL A(1, *30)", "30 END",
    ]),
}  # fmt: skip


@both_levels
@pytest.mark.parametrize("name", CYCLES)
def test_only_a_call_of_an_active_procedure_is_reported(name, optimise):
    line, statements = CYCLES[name]
    text, settings = cards(*statements), {"optimise": optimise, "check": True}
    assert harness.run(text, "1", kinds=ALL_KINDS, **settings) == (0, "", "")
    status, _, errors = harness.run(text, "2", kinds=ALL_KINDS, **settings)
    message = "A is called while it is active, but is not RECURSIVE [recursion]"
    assert (status, errors.splitlines()[0]) == (2, f"t.f:{line}: error: {message}")
    assert harness.run(text, "2", kinds=ALL_KINDS - {Kind.RECURSION}, **settings) == (0, "", "")


@both_levels
def test_a_recursive_procedure_may_recur(optimise):
    text = cards(
        "PRINT '(I3)', K(5)", "END",
        "RECURSIVE FUNCTION K(N)", "K = 1", "IF (N .GT. 1) K = N*K(N - 1)", "END",
    )  # fmt: skip
    assert harness.run(text, optimise=optimise, check=True, kinds=ALL_KINDS) == (0, "120\n", "")


def test_a_procedure_on_no_cycle_is_left_alone():
    text = cards("CALL A", "END", "SUBROUTINE A", "CALL B", "END", "SUBROUTINE B", "END")
    module = harness.compilation(text, check=True, kinds=frozenset({Kind.RECURSION})).module()
    assert module.data == {}
