"""The chain of calls after a run-time error."""

import pytest

from fortran_backend.checking.kinds import Kind
from fortran_backend.mips.target import LINUX, SPIM
from fortran_backend.runtime.library import load_library
from tests import harness
from tests.harness import both_levels, cards

NESTED = cards(
    "PROGRAM DEMO", "READ *, I", "CALL OUTER(1)", "CALL OUTER(I)", "STOP 2", "END",
    "SUBROUTINE OUTER(I)", "IF (INNER(I) .EQ. 0) READ *, J", "END",
    "FUNCTION INNER(I)", "INTEGER A(3)", "DATA A/1, 0, 1/", "INNER = A(I)", "END",
)  # fmt: skip


def chain(result):
    assert result.status == 2
    return result.stderr.splitlines()[1:]


@both_levels
@harness.every_machine
def test_a_failed_check_and_an_error_of_the_library(machine, optimise):
    def run(stdin):
        return harness.run(NESTED, stdin, machine=machine, optimise=optimise, check=True)

    assert run("4\n").stderr.splitlines() == [
        "t.f:13: error: the subscript of A is 4, outside 1:3",
        "  in INNER, at t.f:13",
        "  called from OUTER, at t.f:8",
        "  called from DEMO, at t.f:4",
    ]
    assert chain(run("2\nx\n")) == ["  in OUTER, at t.f:8", "  called from DEMO, at t.f:4"]


@both_levels
def test_no_chain_follows_a_stop_or_an_error_in_the_main_program(optimise):
    assert harness.run(NESTED, "3\n", optimise=optimise, check=True) == (2, "", "STOP 2\n")
    assert chain(harness.run(NESTED, "x\n", optimise=optimise, check=True)) == []
    assert chain(harness.run(NESTED, "2\nx\n", optimise=optimise)) == []


@both_levels
def test_entries_and_dummy_procedures(optimise):
    text = cards(
        "EXTERNAL E", "CALL APPLY(E)", "END",
        "SUBROUTINE APPLY(F)", "CALL F(0)", "END",
        "SUBROUTINE S", "RETURN", "ENTRY E(N)", "PRINT *, 1/N", "END",
    )  # fmt: skip
    assert chain(harness.run(text, name="5%.f", optimise=optimise, check=True)) == [
        "  in S, at 5%.f:10",
        "  called from APPLY, at 5%.f:5",
        "  called from the main program, at 5%.f:2",
    ]


def descent(*statements):
    return cards(
        "COMMON M", "READ *, N, M", "CALL DOWN(N)", "CALL FAIL", "END",
        "RECURSIVE SUBROUTINE DOWN(N)", "COMMON M", *statements, "END",
        "SUBROUTINE FAIL", "COMMON M", "PRINT *, 1/(M + 1)", "END",
    )  # fmt: skip


LAST_CALLS = descent("IF (N .EQ. 0) M = M/M - 2", "IF (N .GT. 0) CALL DOWN(N - 1)")
EARLY_CALLS = descent("IF (N .GT. 0) CALL DOWN(N - 1)", "IF (N .EQ. 50) M = M/M - 2")


@both_levels
def test_a_deep_chain_is_abridged(optimise):
    again = "  called from DOWN, at t.f:9"
    assert chain(harness.run(LAST_CALLS, "5000 0", optimise=optimise, check=True)) == [
        "  in DOWN, at t.f:8",
        *[again] * 14,
        f"  ... {5002 - 20} more calls",
        *[again] * 4,
        "  called from the main program, at t.f:3",
    ]


@both_levels
@pytest.mark.parametrize("text", [LAST_CALLS, EARLY_CALLS], ids=["last", "early"])
def test_calls_that_have_returned_leave_the_chain(text, optimise):
    assert chain(harness.run(text, "5000 1", optimise=optimise, check=True)) == [
        "  in FAIL, at t.f:13",
        "  called from the main program, at t.f:4",
    ]


@both_levels
def test_frames_that_a_deeper_recursion_overwrote_are_only_counted(optimise):
    text = EARLY_CALLS.replace("50", "3000")
    assert chain(harness.run(text, "5000 0", optimise=optimise, check=True)) == [
        "  in DOWN, at t.f:9",
        "  ... 1996 more calls",
        *["  called from DOWN, at t.f:8"] * 4,
        "  called from the main program, at t.f:3",
    ]


def test_recursion_that_becomes_a_loop_still_takes_no_stack():
    result = harness.run(LAST_CALLS, "5000000 1", machine="qemu", optimise=True, check=True)
    assert chain(result)[0] == "  in FAIL, at t.f:13"


@pytest.mark.parametrize("machine", ["qemu", "spim"])
def test_an_exhausted_stack(machine):
    kinds = frozenset({Kind.RECURSION})
    result = harness.run(EARLY_CALLS, "100000000 1", machine=machine, check=True, kinds=kinds)
    assert result.stderr.startswith("t.f:8: error: the stack is exhausted")
    assert chain(result)[0] == "  in DOWN, at t.f:8" and len(chain(result)) == 21


PASCAL = """program top;
procedure half(n: integer);
begin write(2 div n) end;
begin
half(0) end.
"""
SIMPLEFORTRAN = "call half(0)\nend\nsubroutine half(integer n)\nwrite 2 / n\nend\n"
COURSES = {
    "t.sp": (PASCAL, 3, "top", 5),
    "t.p600": (PASCAL, 3, "top", 5),
    "t.dana": ("def top\n  def half: n as int\n    writeInteger: 2 / n\n  half: 0\n", 3, "top", 4),
    "t.sf": (SIMPLEFORTRAN, 4, "the main program", 1),
}


@both_levels
@harness.emulator_and_spim
@pytest.mark.parametrize("name", COURSES)
def test_the_course_languages(name, machine, optimise):
    text, line, main, call = COURSES[name]
    assert chain(harness.run(text, name=name, machine=machine, optimise=optimise, check=True)) == [
        f"  in half, at {name}:{line}",
        f"  called from {main}, at {name}:{call}",
    ]


@pytest.mark.parametrize("target", [SPIM, LINUX], ids=["spim", "linux"])
def test_the_linker_can_divert_every_error(target):
    """It could not, if the library had inlined the routine that it diverts."""
    for name, entry in load_library(target).entries.items():
        starts_error = not {"__begin_error", "__show_place"}.isdisjoint(entry.references)
        if (starts_error and name != "__begin_error") or name == "__end_error":
            assert not {"__end_error", "__finish"}.isdisjoint(entry.references), name
