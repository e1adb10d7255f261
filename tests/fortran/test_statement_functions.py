"""A statement function needs the procedures that it names only if it is used."""

import pytest

from tests import harness
from tests.fortran.marked import program


@pytest.mark.parametrize("optimise", [False, True])
def test_an_unused_one_may_name_a_missing_procedure(optimise):
    source = program("V(I) = TABLE(I+1); W(I) = V(I); PRINT '(I2)', 1")
    assert harness.run(source, optimise=optimise).stdout == " 1\n"
    assert harness.diagnose(source) == [
        "1:14: warning: TABLE is not defined, and the statement function V is never used;"
        " if they are arrays, declare their bounds"
    ]


@pytest.mark.parametrize("use", ["X = V(1) + V(2)", "X = W(1)"])
def test_a_used_one_may_not(use):
    assert harness.diagnose(program(f"V(I) = TABLE(I+1); W(I) = V(I); {use}")) == [
        "1:14: error: the procedure TABLE is not defined in any of the program's files;"
        " if it is an array, declare its bounds"
    ]


@pytest.mark.parametrize("optimise", [False, True])
def test_one_that_only_an_internal_procedure_uses(optimise):
    source = program(
        "K(I) = NEXT(I); CALL S; CONTAINS; SUBROUTINE S; PRINT '(I2)', K(1); END SUBROUTINE; END; "
        "FUNCTION NEXT(I); NEXT = I + 1"
    )
    assert harness.run(source, optimise=optimise).stdout == " 2\n"
