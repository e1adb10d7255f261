"""SELECT CASE, BLOCK, construct names and ERROR STOP."""

import pytest

from fortran_backend.frontend import Settings
from fortran_backend.ir.printer import print_module
from tests import harness
from tests.fortran.marked import assert_only_diagnostic, cases, program


@cases("""
SELECT CASE (@X); CASE (1); END SELECT
    expected an INTEGER, a LOGICAL or a CHARACTER, but this is REAL
SELECT CASE (I); CASE (@'A'); END SELECT
    this value is CHARACTER*1, but the selector is INTEGER
SELECT CASE (I); CASE (@J); END SELECT
    the value of a CASE must be a constant expression
SELECT CASE (I); CASE (5); CASE (@1:9); END SELECT
    this CASE overlaps another
SELECT CASE (I); CASE (:3, 7); CASE (9, @:-9); END SELECT
    this CASE overlaps another
SELECT CASE ('A'); CASE ('A'); CASE (@'A  '); END SELECT
    this CASE overlaps another
SELECT CASE (I > 0); CASE (.TRUE.); CASE (@.NOT. .FALSE.); END SELECT
    this CASE overlaps another
SELECT CASE (I > 0); CASE (@.FALSE.:); END SELECT
    LOGICAL values have no ranges
SELECT CASE (I); CASE DEFAULT; @CASE DEFAULT; END SELECT
    this is a second CASE DEFAULT
SELECT CASE (I); @X = 1; Y = 2; CASE (1); END SELECT
    expected a CASE after SELECT CASE
SELECT CASE (I); CASE @1; END SELECT
    expected DEFAULT, or values in parentheses, but found '1'
@SELECT CASE (I); CASE (1)
    this SELECT CASE has no END SELECT
@CASE (1)
    this CASE has no SELECT CASE
SELECT CASE (I); CASE (1); DO; @CASE (2); END DO; END SELECT
    this CASE is inside a DO loop that has not ended
SELECT CASE (I); CASE (1); GO TO @5; 5 CASE (2); END SELECT
    label 5 is not a statement that can be jumped to
IF (I > 0) @SELECT CASE (I)
    a logical IF cannot control this statement
@BLOCK
    this BLOCK has no END BLOCK
@END BLOCK
    this END BLOCK has no BLOCK
@A: X = 1
    only DO, a block IF, SELECT CASE and BLOCK can have a name
A: DO; @END DO
    expected A, the name of this DO loop
A: IF (I > 0) THEN; ELSE @B; END IF A
    expected A, the name of this block IF
BLOCK; END BLOCK @B
    this BLOCK has no name
A: DO; END DO A; @A: BLOCK; END BLOCK A
    there are two constructs named A
A: DO; END DO A; DO; EXIT @A; END DO
    EXIT is not inside a construct named A
A: BLOCK; CYCLE @A; END BLOCK A
    CYCLE needs a DO loop, and A is not one
A: BLOCK; @EXIT; END BLOCK A
    EXIT is not inside a DO loop
ERROR STOP @1.5
    expected a number or a message, but this is REAL
""")
def test_mistakes(text, message):
    assert_only_diagnostic(text, "error", message)


def test_a_jump_into_a_case_gets_a_warning():
    text = program("GO TO @5; SELECT CASE (I); CASE (1); 5 X = 1; END SELECT")
    assert_only_diagnostic(text, "warning", "this jumps into a SELECT CASE from outside")


def test_only_short_ranges_go_into_the_switch():
    text = program("READ *, I; SELECT CASE (I); CASE (1:3); J = 1; CASE (4:99999); END SELECT")
    module = harness.compilation(text).front_end().lower(Settings())
    (switch,) = [line for line in print_module(module).splitlines() if "switch" in line]
    assert switch.count(":") == 3


@harness.every_machine
@pytest.mark.parametrize(
    ("code", "shown", "status"), [("", "", 1), ("3", "3", 3), ("'NO'", "NO", 1)]
)
def test_error_stop(code, shown, status, machine):
    result = harness.run(
        program(f"PRINT '(A)', 'A'; IF (I == 0) ERROR STOP {code}"), machine=machine
    )
    assert result.status == status
    assert result.stdout + result.stderr == f"A\nERROR STOP {shown}\n"
