"""Missing procedures beside syntax errors, and the warning for a call that may be skipped."""

import re

import pytest

from tests import harness
from tests.fortran.marked import assert_only_diagnostic, program


@pytest.mark.parametrize(
    ("statements", "missing"),
    [
        ("CALL S; CALL GONE; END; SUBROUTINE S; FROB X", ["GONE"]),
        ("CALL S(1); X = F(1); END; SUBROUTINE S(A,,B); CALL A; CALL GONE", ["F", "GONE"]),
        ("CALL S(1); END; SUBRUTINE S(A); X = 1", []),
        ("CALL E; END; SUBROUTINE S; ENTRY E(; X = 1", []),
        ("X = F(1.); ENDD; REAL FUNCTION F(G); F = G(1)", []),
        ("REAL A(10; REAL B(2); X = A(1) + B(1) + SQRT(2.); Y = F(X)", ["F"]),
        ("IMPLICIT NONE; REAL X,,; X = F(1.)", ["F"]),
        ("LOGICAL L,,; G(X) = X > 0 .AND. L; Y = G(1.)", []),
        ("PARAMETER (N = ); REAL(N) A(N); X = A(1)", []),
        ("IF (X >) THEN; Y = F(1); END IF", ["F"]),
        ("INCLUDE 'none'; PROGRAM P; CALL S", []),
        ("PROGRAM P; INCLUDE 'none'; X = A(1); CALL GONE", ["GONE"]),
        ("EXTERNAL P; FROB; CALL S(P); CONTAINS; SUBROUTINE S(Q); CALL Q; CALL T; END", ["P", "T"]),
    ],
)
def test_missing_procedures_come_with_the_syntax_error(statements, missing):
    errors = [each for each in harness.diagnose(program(statements)) if ": error: " in each]
    assert re.findall(r"the procedure (\w+) is not defined", "\n".join(errors)) == missing
    assert len(errors) == len(missing) + 1


USE = "IF (I > 0 .AND. @F(X) > 0) STOP; END; FUNCTION F(A); "
SKIPPED = ", but is not called when the first operand decides this .AND."
KEPT = ", which is kept between calls"


@pytest.mark.parametrize(
    ("body", "change"),
    [
        ("A = 1; F = 1", "changes X"),
        ("CALL S(A); F = 1; END; SUBROUTINE S(B); B = 1", "changes X"),
        ("COMMON N; N = 1; F = 1", "changes N in COMMON"),
        ("COMMON N; F = G(N); END; FUNCTION G(K); K = 1; G = 1", "changes N in COMMON"),
        ("N = N + 1; F = N", f"changes N{KEPT}"),
        ("SAVE; IF (A < 0) N = 1; N = 5 * N; F = N", f"changes N{KEPT}"),
        ("DATA N /1/; F = G(N); END; FUNCTION G(K); K = 5 * K; G = K", f"changes N{KEPT}"),
        (
            "DATA K /0/; IF (K == 0) THEN; N = 1; K = 1; END IF; N = 5 * N; F = N",
            f"changes N{KEPT}",
        ),
        ("DATA K /0/; IF (K == 0) THEN; K = 1; ELSE; K = 0; END IF; F = K", f"changes K{KEPT}"),
        ("IF (N < 5) N = N + 1; F = N", f"changes N{KEPT}"),
        ("CALL S; F = 1; END; RECURSIVE SUBROUTINE S; PRINT *, 1; CALL S", "does input or output"),
        ("G(Y) = Y * RAND(); F = G(A)", "changes the sequence of random numbers"),
    ],
)
def test_a_skipped_call_that_changes_something(body, change):
    assert_only_diagnostic(program(USE + body), "warning", f"F {change}{SKIPPED}")


@pytest.mark.parametrize(
    ("statements", "change"),
    [
        (
            "DO WHILE (.NOT. (I > 0 .AND. 1 + ABS(@RAND()) > 0)); END DO",
            "RAND changes the sequence of random numbers",
        ),
        (
            "N = 0; IF (I > 0 .AND. @F() > 0) STOP; CONTAINS; FUNCTION F(); N = 1; END",
            "F changes N",
        ),
        (
            "EXTERNAL G; CALL S(G); END; FUNCTION G(); READ *, G; END; "
            "SUBROUTINE S(F); IF (I > 0 .AND. @F() > 0) STOP",
            "F does input or output",
        ),
    ],
)
def test_other_skipped_calls(statements, change):
    assert_only_diagnostic(program(statements), "warning", change + SKIPPED)


@pytest.mark.parametrize(
    "body",
    [
        "T = A; T = T * T; F = T",
        "COMMON N; F = N",
        "SAVE; IF (A > 0) THEN; T = 1; ELSE; T = 2; END IF; F = T",
        "SAVE; IF (A > 0) GO TO 1; T = 1; GO TO 2; 1 T = 2; 2 F = T",
        "IF (A > 0) T = 1; F = 0; IF (A > 0) F = T",
        "REAL W(2); CALL S(W); F = W(1); END; SUBROUTINE S(V); REAL V(2); V(1) = 1",
        "DATA K /0/; SAVE T; IF (K == 0) THEN; T = T + 1; K = 1; END IF; F = T",
        "LOGICAL L; DATA L /.TRUE./; IF (L) THEN; T = 1; END IF; L = .FALSE.; F = T",
        "DATA N /0/; IF (N /= 0) GO TO 1; N = 5; T = 2; 1 F = T * N",
        "DATA E /0./; IF (E == 0) E = SQRT(2.); F = E",
        "CHARACTER*9 C; WRITE (C, '(F9.1)') A; READ (C, *) F",
        "F = 1; IF (A > 0) RETURN; PRINT *, 'WRONG'; STOP",
        "F = 1; IF (A < 0) CALL E('WRONG'); END; "
        "SUBROUTINE E(T); CHARACTER*(*) T; PRINT *, T; CALL H; END; SUBROUTINE H; STOP",
        "F = G(.FALSE.); END; FUNCTION G(L); LOGICAL L; SAVE T; G = T; IF (L) T = T + 1",
        "T = 0; CALL S; F = T; CONTAINS; SUBROUTINE S; T = T + 1; END",
    ],
)
def test_no_warning_for_a_function_that_changes_nothing(body):
    assert harness.diagnose(program(USE.replace("@", "") + body)) == []


@pytest.mark.parametrize(
    "use",
    ["IF (F(X) > 0 .AND. I > 0) STOP", "L = I > 0 .AND. F(X) > 0", "IF (L .OR. F(1.) > 0) STOP"],
)
def test_no_warning_where_nothing_is_lost(use):
    assert harness.diagnose(program(f"LOGICAL L; {use}; END; FUNCTION F(A); A = 1; F = 1")) == []


@pytest.mark.parametrize(
    "body",
    [
        "F = 1; IF (A < 0) CALL E('NOTE'); END; SUBROUTINE E(T); CHARACTER*(*) T; PRINT *, T",
        "F = G(.TRUE.); END; FUNCTION G(L); LOGICAL L; G = 1; IF (L) PRINT *",
        "F = G(.FALSE.); END; FUNCTION G(L); LOGICAL L; IF (L) GO TO 1; PRINT *; 1 G = 1",
    ],
)
def test_output_that_is_no_complaint_and_is_not_switched_off(body):
    assert_only_diagnostic(program(USE + body), "warning", f"F does input or output{SKIPPED}")


@pytest.mark.parametrize(("count", "warnings"), [("K - 1", 0), ("K - J", 0), ("K", 1), ("J", 1)])
def test_a_count_that_stops_short_of_the_element_draws_no_warning(count, warnings):
    source = program(
        f"REAL B(9); READ *, J, K; CALL ADD({count}, B(K), B(1), 1); END; "
        "SUBROUTINE ADD(N, A, Y, INC); REAL Y(*); L = 1; "
        "DO I = 1, N; Y(L) = Y(L) + A; L = L + INC; END DO"
    )
    assert len(harness.diagnose(source)) == warnings
