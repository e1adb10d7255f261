"""A procedure need not be defined if its calls can never be made."""

import pytest

import sdfc
from tests import harness
from tests.fortran.marked import program

CONSTANTS = "LOGICAL NO; PARAMETER (NO = .FALSE., N = 1); "


@pytest.mark.parametrize("optimise", [False, True])
@pytest.mark.parametrize(
    "statements",
    [
        "IF (NO) CALL GONE(X, *9); 9 CONTINUE",
        "G(X) = GONE(X)",
        "COMPLEX GONE; IF (N > 1) THEN; IF (I > 0) X = GONE(1); END IF",
        "IF (.NOT. NO) THEN; ELSE IF (I > 0) THEN; CALL GONE; ELSE; CALL LOST; END IF",
    ],
)
def test_the_program_runs_without_it(statements, optimise):
    source = program(f"{CONSTANTS}{statements}; PRINT '(I1)', 7")
    assert sdfc.run(source, language="fortran", optimise=optimise) == (0, "7\n", "")


@pytest.mark.parametrize(
    "statements",
    [
        "IF (N > 0) CALL GONE",
        "IF (I > 0) CALL GONE",
        "G(X) = GONE(X); H(X) = G(X); Y = H(1.)",
        "IF (NO) THEN; ELSE; CALL GONE; END IF",
        "IF (NO) THEN; END IF; CALL GONE",
        "GO TO 9; IF (NO) THEN; 9 CALL GONE; END IF",
    ],
)
def test_a_call_that_may_be_made_needs_it(statements):
    (error,) = (
        each for each in harness.diagnose(program(CONSTANTS + statements)) if "error" in each
    )
    assert "the procedure GONE is not defined" in error
