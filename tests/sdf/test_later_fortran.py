"""SDF around the statements that came after FORTRAN 77."""

import pytest

from tests import harness
from tests.sdf.decks import assert_report, expanded, main, reports, sub, translated

INTERFACE = ("INTERFACE", "FUNCTION G(X)", "REAL X(2)", "END FUNCTION", "END INTERFACE")
INNER = ("CONTAINS", "SUBROUTINE S", "END SUBROUTINE", "FUNCTION F()", "END")


def squeeze(*lines):
    return [line.replace(" ", "") for line in lines]


@pytest.mark.parametrize(
    "declarations",
    [
        ("INTEGER, PARAMETER :: N = 3", "REAL(KIND=8) :: A(N) = 0"),
        ("REAL, SAVE, DIMENSION(3) :: B, A",),
        ("BYTE A(3)", "NAMELIST /L/ A", "F(I) = I"),
        ("PURE SUBROUTINE S(A)", "DIMENSION A(3)", "INTENT(IN OUT) A"),
        ("REAL(8) FUNCTION F(A) RESULT(R)", "CHARACTER(LEN=2) A(3)"),
        ("INTEGER I; REAL A(3); SAVE",),
        ("REAL A(3)", *INTERFACE, "SAVE :: A"),
    ],
)
def test_enter_follows_the_declarations(declarations):
    assert translated(*declarations, "A(I) = 1", "*ENTER M") == squeeze(
        *declarations, "..1|CONTINUE", "A(I) = 1", "GOTO ..1"
    )


@pytest.mark.parametrize(
    "first",
    ["REAL: DO", "DATA: BLOCK", "SELECT CASE (I)", "TYPE *, I", "INTENT(1) = 2", "BYTE = 1"],
)
def test_enter_precedes_executable_statements(first):
    assert translated(first, "*ENTER M")[0] == "..1|CONTINUE"


def test_enter_has_no_place_within_a_line():
    assert_report(main("INTEGER I; I = 1", "*ENTER M"), "2:10", "this line mixes declarations")


def test_leave_precedes_contains():
    assert translated(*INTERFACE, "*LEAVE M", "BLOCK", "END BLOCK", *INNER, "END") == squeeze(
        *INTERFACE, "GOTO ..1", "BLOCK", "END BLOCK", "..1|CONTINUE", *INNER, "END"
    )


def test_leave_precedes_a_pasted_contains():
    deck = main("*LEAVE M", "*CALL INNER", "END") + sub("INNER", *INNER)
    assert expanded(deck) == squeeze("GOTO 1", "1|CONTINUE", *INNER, "END")


def test_leave_in_a_later_unit():
    lines = translated(*INNER, "END", "SUBROUTINE T", "*LEAVE M", "END")
    assert lines[-3:] == ["GOTO..1", "..1|CONTINUE", "END"]


@pytest.mark.parametrize("jump", ["*LEAVE M", "*ENTER M"])
def test_no_jump_out_of_an_internal_procedure(jump):
    deck = main("X = 1", "CONTAINS", "SUBROUTINE S", jump, "END", "END")
    assert_report(deck, "5:10", "would jump past the END")


def test_each_procedure_has_its_own_labels():
    lines = ("1|X = 1", "CONTAINS", "SUBROUTINE S", "1|X = 2; END", "SUBROUTINE T", "1|END", "END")
    assert reports(main(*lines)) == []


def test_end_select_and_end_block_end_no_unit():
    deck = main("1|X = 1", "END SELECT", "END BLOCK", "1|X = 2")
    assert_report(deck, "5:1", "label 1 is defined twice")


@pytest.mark.parametrize(
    "statement",
    [
        "TYPE ..7, X",
        "IF (L) ACCEPT ..7, X",
        "ENCODE (5, ..7, B) X",
        "DECODE (5, ..7, B, ERR=..7) X",
        "FLUSH (6, ERR=..7)",
        "READ (5, ..7, ADVANCE='NO', EOR=..7) X",
        "ROWS: DO ..7 I = 1, 2",
        "X = 1; GOTO ..7",
        "X = 1; ROWS: DO ..7 I = 1, 2; WRITE (6, ..7) I",
        "IF (X) ..7, ..7, ..7; Y = Z",
    ],
)
def test_relative_labels(statement):
    assert expanded(main(statement, "..7|END"))[0] == statement.replace("..7", "1").replace(" ", "")


def test_no_label_in_an_assignment_after_a_semicolon():
    assert_report(main("GOTO ..1; X = ..1", "..1|END"), "2:24", "FORTRAN takes no label here")


@pytest.mark.parametrize(
    ("statement", "fresh"),
    [
        ("TYPE 1, X", 2),
        ("ACCEPT 1", 2),
        ("FLUSH (6, ERR=1)", 2),
        ("A: DO 1 I = 3, 4", 2),
        ("X = 3; GOTO 1", 2),
        ("TYPE *, 1", 1),
        ("TYPE1 = 1", 1),
    ],
)
def test_fresh_labels_avoid_those_that_are_named(statement, fresh):
    assert expanded(main(statement, "..5|END"))[-1] == f"{fresh}|END"


def test_punch_among_other_statements():
    deck = main("PUNCH 10; X = 1; IF (L) PUNCH 10, X")
    assert expanded(deck, punch_unit=7) == ["WRITE(7,10);X=1;IF(L)WRITE(7,10)X"]


def test_a_deck_with_later_statements_runs():
    deck = main(
        "INTEGER, DIMENSION(2) :: A = (/5, 6/)",
        "I = I + 1; CALL SHOW",
        "*IF (I .LT. 2) *ENTER M",
        "*LEAVE M",
        "PRINT *, 'NEVER'",
        "CONTAINS",
        "SUBROUTINE SHOW",
        "PICK: SELECT CASE (I)",
        "CASE (1)",
        "*CALL PUT",
        "CASE DEFAULT",
        "*CALL PUT",
        "END SELECT PICK",
        "END SUBROUTINE",
        "END",
    ) + sub("PUT", "J = A(I); PRINT ..1, J", "..1|FORMAT (I1)")
    assert harness.run(deck, name="t.sdf").stdout == "5\n6\n"
