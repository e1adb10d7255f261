"""Which labels SDF/3 operators get, and where they go."""

import pytest

from sdfc import api
from tests.sdf.decks import assert_report, main, reports, squeezed, sub, translated


def test_lowest_unused_labels_in_order_of_appearance():
    made = translated("*LABEL A", "..1|X=Y", "*LABEL B", "..3|Y=X", "*LABEL C")
    assert made == ["..2|CONTINUE", "..1|X=Y", "..4|CONTINUE", "..3|Y=X", "..5|CONTINUE"]


def test_a_block_has_999_labels():
    labels = [f"*LABEL L{n}" for n in range(1000)]
    assert translated(*labels[:999])[-1] == "..999|CONTINUE"
    assert_report(main(*labels), "1001:10: error", "split it")


@pytest.mark.parametrize(
    "declaration",
    [
        "PROGRAM P",
        "SUBROUTINE S(A, *)",
        "CHARACTER*(*) FUNCTION F(A)",
        "BLOCK DATA",
        "IMPLICIT NONE",
        "DOUBLE PRECISION D",
        "PARAMETER (N=1)",
        "DATA (A(I), I=1,2) /2*0./",
        "10|FORMAT (I3)",
        "ENTRY E(A)",
        "NAMELIST /L/ A",
        "SQUARE(X) = X*X",
    ],
)
def test_entry_follows_what_is_not_executable(declaration):
    made = translated(declaration, "SAVE", "X=Y", "*ENTER M")
    assert made[1:4] == ["SAVE", "..1|CONTINUE", "X=Y"]


@pytest.mark.parametrize(
    ("declaration", "first"),
    [
        ("REAL A(5)", "A(I)=0"),
        ("REAL FUNCTIONS(5)", "FUNCTIONS(I)=0"),
        ("COMMON /C/ B, A(5)", "A(I)=0"),
        ("CHARACTER*8 S", "S(I:J)=T"),
        ("INCLUDE 'arrays.inc'", "A(I)=0"),
        ("SAVE", "REAL=1"),
        ("SAVE", "DATA(1)=1"),
    ],
)
def test_entry_precedes_an_assignment_that_looks_like_a_declaration(declaration, first):
    made = translated("SUBROUTINE U(I)", declaration, first, "*ENTER M")
    assert made[2:4] == ["..1|CONTINUE", first]


def test_entry_looks_through_calls_of_declarations():
    text = main("*CALL OUTER", "*CALL WORK", "*ENTER M")
    text += sub("OUTER", "*CALL INNER") + sub("INNER", "REAL X") + sub("WORK", "X=Y")
    assert squeezed(api.translate(text))[1:4] == ["*CALLOUTER", "..1|CONTINUE", "*CALLWORK"]


def test_entry_of_a_pasted_block_knows_its_callers_arrays():
    text = sub("B", "A(I)=0", "*ENTER B") + main("REAL A(5)", "*CALL B")
    assert squeezed(api.translate(text))[1:3] == ["..1|CONTINUE", "A(I)=0"]


def test_entry_cannot_fall_inside_a_pasted_block():
    text = main("*CALL B", "*ENTER M")
    assert_report(text + sub("B", "REAL X", "X=Y"), "2:10: error", "split it")
    assert reports(text + sub("B", "DATA X /1./", "X=Y")) == []


def test_exit_precedes_the_fortran_end():
    assert translated("*LEAVE M", "END", "=C done") == ["GOTO..1", "..1|CONTINUE", "END"]


def test_exit_precedes_a_pasted_fortran_end():
    text = main("*LEAVE M", "*CALL FIN") + sub("FIN", "END")
    assert squeezed(api.translate(text))[1:4] == ["GOTO..1", "..1|CONTINUE", "*CALLFIN"]


def test_exit_follows_an_end_if():
    assert translated("IF (P) THEN", "*LEAVE M", "END IF")[-2:] == ["ENDIF", "..1|CONTINUE"]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (main("*LEAVE M", "END", "SUBROUTINE S", "END"), 2),
        (main("X=Y", "END", "SUBROUTINE S", "*ENTER M", "END"), 5),
        (main("*LEAVE M", "*CALL FIN") + sub("FIN", "STOP", "END"), 2),
        (main("X=Y", "*CALL FIN", "SUBROUTINE S", "*ENTER M", "END") + sub("FIN", "END"), 5),
    ],
)
def test_no_jump_out_of_a_program_unit(text, line):
    assert_report(text, f"{line}:10: error", "past the END")


def test_a_jump_names_the_innermost_loop_before_the_block():
    assert translated("*LOOP M", "*LOOP M", "*LEAVE M", "*END", "*SKIP M", "*END") == [
        *("..1|CONTINUE", "..2|CONTINUE", "GOTO..3"),
        *("GOTO..2", "..3|CONTINUE", "GOTO..1", "GOTO..1"),
    ]


def test_goto_may_enter_any_structure_but_a_counted_loop():
    made = translated("*GOTO IN", "*LOOP L", "*IF (P) *THEN", "*LABEL IN", "*END", "*END")
    assert (made[0], made[3]) == ("GOTO..2", "..2|CONTINUE")


@pytest.mark.parametrize(
    ("lines", "made"),
    [
        (["10|*CALL B"], ["10|CONTINUE", "*CALLB"]),
        (["..1|*LABEL A"], ["..1|CONTINUE", "..2|CONTINUE"]),
        (
            ["10|*LOOP I=J,K", "20|*END"],
            ["10|CONTINUE", "DO..1I=J,K", "20|CONTINUE", "..1|CONTINUE"],
        ),
    ],
)
def test_label_on_an_operator(lines, made):
    assert translated(*lines) == made


def test_label_on_the_end_of_a_block():
    made = squeezed(api.translate("      *MAIN M\n..1   *END\n"))
    assert made == ["*MAINM", "..1|CONTINUE", "*END"]
