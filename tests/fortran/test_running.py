"""Behaviour that a program's standard output alone does not show."""

import pytest

from tests import harness
from tests.fortran.marked import program


def run_to_failure(statements, **settings):
    """`@` marks the statement that must fail, after the output that precedes it is written."""
    text = program(statements.replace("@", "PRINT '(A)', 'BEFORE'; @"))
    line = text[: text.index("@")].count("\n") + 1
    result = harness.run(text.replace("@", ""), "0\n", **settings)
    assert (result.status, result.stdout) == (2, "BEFORE\n")
    place, _, message = result.stderr.partition(": error: ")
    assert place == f"t.f:{line}"
    first, *chain = message.splitlines()
    assert settings.get("check") or not chain
    return first


@harness.both_levels
@pytest.mark.parametrize(
    ("statements", "message"),
    [
        ("READ *, I; @PRINT *, 1/I", "integer division by zero"),
        ("I = 0; @PRINT *, MOD(5, I)", "integer division by zero"),
        ("READ *, K; @DO 10 I = 1, 2, K; 10 PRINT *, I", "the step of this loop is zero"),
        (
            "ASSIGN 10 TO K; @GO TO K, (20); 10 STOP; 20 STOP",
            "K has not been ASSIGNed a label that this GO TO can take",
        ),
        ("ASSIGN 10 TO K; @PRINT K; 10 STOP", "K has not been ASSIGNed a format"),
    ],
)
def test_errors_that_are_always_caught(statements, message, optimise):
    assert run_to_failure(statements, optimise=optimise) == message


@harness.both_levels
@pytest.mark.parametrize(
    ("statements", "message"),
    [
        ("REAL A(3); READ *, I; @A(I) = 1", "the subscript of A is 0, outside 1:3"),
        ("REAL A(3, -1:1); I = 2; @X = A(1, I)", "subscript 2 of A is 2, outside -1:1"),
        (
            "REAL A(9); CALL S(A, 2); END; SUBROUTINE S(A, N); REAL A(N); @A(3) = 1",
            "the subscript of A is 3, outside its bounds",
        ),
        (
            "CHARACTER*4 C; READ *, I; @C(I:2) = 'A'",
            "a substring of C begins at 0, outside the string",
        ),
        (
            "CALL S('AB'); END; SUBROUTINE S(C); CHARACTER*(*) C; @I = ICHAR(C(2:3))",
            "a substring of C ends at 3, outside the string",
        ),
    ],
)
def test_errors_that_check_catches(statements, message, optimise):
    assert run_to_failure(statements, optimise=optimise, check=True) == message


def test_check_allows_dummies_declared_with_one_element_and_empty_substrings():
    text = program(
        "INTEGER K(5); CHARACTER C; CALL S(K); I = 2; PRINT '(2I2)', K(5), LEN(C(I:1)); END; "
        "SUBROUTINE S(K); INTEGER K(1); K(5) = 7"
    )
    assert harness.run(text, check=True) == (0, " 7 0\n", "")


@harness.both_levels
@pytest.mark.parametrize(("one_trip", "expected"), [(False, "  0  5  3\n"), (True, "111  6  3\n")])
def test_one_trip_loops(one_trip, expected, optimise):
    text = program(
        "DO 10 I = 5, 1; 10 K = K + 1; M = -1; DO 20 J = 1, 5, M; 20 K = K + 10; "
        "DO 30 X = 2, 1; 30 K = K + 100; DO 40 J = 1, 3; 40 N = N + 1; PRINT '(3I3)', K, I, N"
    )
    assert harness.run(text, one_trip=one_trip, optimise=optimise) == (0, expected, "")


def test_punch_writes_to_unit_7(tmp_path):
    text = program("PUNCH 10, 42; WRITE (7, 10) 43; 10 FORMAT (4HCARD, I3)")
    assert harness.run(text, folder=tmp_path) == (0, "", "")
    assert (tmp_path / "fort.7").read_text() == "CARD 42\nCARD 43\n"


@pytest.mark.parametrize(
    "statements",
    [
        "STOP",
        "STOP 00012",
        "STOP 'WHY'",
        "CALL EXIT(3)",
        "PAUSE 7; PRINT *, 1; PAUSE 'AGAIN'; PRINT *, 2",
    ],
)
def test_halting_is_as_in_gfortran(statements):
    text = program(statements)
    assert harness.run(text, "go\nno\n") == harness.gfortran(text, "go\nno\n")


def test_the_clock_does_not_run_backwards():
    text = program(
        "REAL*8 D; X = -1; D = -1; CALL CPU_TIME(X); CALL CPU_TIME(D); CALL SECOND(Y); "
        "PRINT *, X .GE. 0, REAL(D) .GE. X, Y .GE. X, SECOND() .GE. Y"
    )
    assert harness.run(text) == (0, " T T T T\n", "")


def test_input_to_a_format_leaves_its_twin_alone():
    formats = ("1 FORMAT(5HAAAAA)", "2 FORMAT(5HAAAAA)")
    text = harness.cards("READ 1", "PRINT 2", "PRINT 1", *formats, "END")
    assert harness.run(text, "hello\n").stdout == "AAAAA\nhello\n"
