"""Programs that go wrong if the back end takes too much for granted."""

from tests import harness
from tests.harness import cards


@harness.every_machine
def test_a_guarded_load_from_outside_the_frame_is_not_done_early(machine):
    program = cards(
        *("CALL S(3, 8000)", "END", "RECURSIVE SUBROUTINE S(N, I)", "INTEGER K(4)"),
        *("K(N) = N", "IF (K(N/2 + N - N/2) .EQ. 9) CALL T(K(I) + 1)"),
        *("IF (N .GT. 1) CALL S(N - 1, 8000)", "PRINT *, K(N)", "END"),
        *("SUBROUTINE T(M)", "PRINT *, M", "END"),
    )
    result = harness.run(program, machine=machine, optimise=True)
    assert (result.status, result.stdout.split()) == (0, ["1", "2", "3"])


@harness.both_levels
def test_the_least_integer_is_below_a_bound_just_above_it(optimise):
    program = cards(
        *("INTEGER K(2)", "READ *, I", "CALL S(K, I - 1)", "END"),
        *("SUBROUTINE S(K, I)", "INTEGER K(-2147483647:*)", "PRINT *, K(I)", "END"),
    )
    result = harness.run(program, "-2147483647\n", optimise=optimise, check=True)
    assert result.status == 2
    assert "the subscript of K is -2147483648" in result.stderr


COUNTS_UP = """\
data @depth size 4 align 4
declare @__show_integer(%n i32) void

function @main_program() void
b0:
    %0 i32 = load @depth
    %1 i32 = add %0, 1
    store @depth, %1
    %2 i32 = lt %1, 3
    branch %2, b1, b2
b1:
    call @main_program
    jump b2
b2:
    call @__show_integer, %1
    return
"""


@harness.both_levels
def test_an_entry_that_is_called_saves_its_registers(optimise):
    result = harness.run(COUNTS_UP, name="t.ir", optimise=optimise)
    assert (result.status, result.stdout) == (0, "321")
