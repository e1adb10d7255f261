"""`--structured`: the constructs that are written, and where labels must stay."""

import re
from random import Random

import pytest

from cards.diagnostics import SourceError
from sdfc import api
from tests import harness
from tests.sdf import structured
from tests.sdf.decks import block, expanded, gfortran_output, main, sub
from tests.sdf.tangled import Tangle


def written(text):
    return [card[6:] for card in api.expand(text, sequence=False, structured=True).splitlines()]


def body(*lines, more=""):
    return expanded(main(*lines) + more, structured=True)


def assert_all_forms_print(text, expected):
    cards = api.expand(text, structured=True)
    assert harness.run(cards).stdout == expected
    assert gfortran_output(cards) == expected
    assert gfortran_output(api.expand(text, structured=True, free_form=True), True) == expected


def test_each_structure_has_its_construct():
    text = main(
        "*LOOP I=1,N",
        "*LOOP SCAN",
        "*IF (.NOT. MORE) *LEAVE SCAN",
        "*SELECT /K+1/ C1,C2,C3,C4,REST",
        "*CASE C1,C3,C2",
        "*IF (A) *SKIP I",
        "*CASE REST",
        "*SKIP SCAN",
        "*ELSE",
        "*IF (A) *THEN",
        "*LEAVE I",
        "*ELSEIF (B) *THEN",
        "*LABEL UNUSED",
        "*ELSE",
        "*LEAVE SCAN",
        *["*END"] * 4,
    )
    assert written(text) == [
        "I_LOOP: DO I=1,N",
        "   DO WHILE (MORE)",
        "      SELECT CASE (K+1)",
        "      CASE (1:3)",
        "         IF (A) CYCLE I_LOOP",
        "      CASE (5)  ! REST",
        "         CYCLE",
        "      CASE DEFAULT",
        "         IF (A) THEN",
        "            EXIT I_LOOP",
        "         ELSE IF (B) THEN",
        "         ELSE",
        "            EXIT",
        "         END IF",
        "      END SELECT",
        "   END DO",
        "END DO I_LOOP",
    ]


@pytest.mark.parametrize(
    ("declaration", "condition", "opposite"),
    [
        ("SAVE", "DONE", ".NOT.DONE"),
        ("SAVE", ".NOT.(A.OR.B)", "A.OR.B"),
        ("SAVE", ".NOT.A.OR.B", ".NOT.(.NOT.A.OR.B)"),
        ("SAVE", ".NOT.X.GT.Y", "X.GT.Y"),
        ("SAVE", "X.EQ.Y", "X.NE.Y"),
        ("SAVE", "X.GT.Y", ".NOT.(X.GT.Y)"),
        ("SAVE", "I.GT.N+1", "I.LE.N+1"),
        ("SAVE", "I.GT.1E3", ".NOT.(I.GT.1E3)"),
        ("SAVE", "I<MAX(X,Y)", ".NOT.(I<MAX(X,Y))"),
        ("REAL N", "I.GT.N", ".NOT.(I.GT.N)"),
        ("IMPLICIT REAL (N)", "I.GT.N", ".NOT.(I.GT.N)"),
        ("INCLUDE 'N'", "I.GT.N", ".NOT.(I.GT.N)"),
        ("INTEGER A(9)", "A(I)>=0", "A(I)<0"),
    ],
)
def test_condition_of_do_while(declaration, condition, opposite):
    lines = body(declaration, "*LOOP L", f"*IF ({condition}) *LEAVE L", "CALL S", "*END")
    assert lines[1:] == [f"DOWHILE({opposite})", "CALLS", "ENDDO"]


def test_block_that_is_pasted_twice_has_two_names():
    try_ = sub("TRY", "*IF (K.GT.1) *LEAVE TRY", "K = K + 1")
    assert written(main("K = TRY_BLOCK", "*CALL TRY", "*CALL TRY") + try_)[1:] == [
        line
        for name in ("TRY", "TRY_BLOCK_2")
        for line in (
            f"{name}: BLOCK",
            f"   IF (K.GT.1) EXIT {name}",
            "   K = K + 1",
            f"END BLOCK {name}",
        )
    ]


def test_loop_that_ends_a_block_needs_no_block():
    lines = body("*LOOP I=1,9", "*IF (A) *LEAVE M", "*END", "END")
    assert lines == ["DOI=1,9", "IF(A)EXIT", "ENDDO", "END"]


def test_block_that_is_entered_is_a_do():
    lines = body("REAL A", "CALL S", "*IF (B) *ENTER M", "CALL T", "END")
    assert lines == ["REALA", "DO", "CALLS", "IF(B)CYCLE", "EXIT", "ENDDO", "CALLT", "END"]


@pytest.mark.parametrize(
    "jump",
    [
        ["GO TO 9"],
        ["IF (X) 8, 8, 9"],
        ["GO TO (8, 9), K"],
        ["READ (5, *, END=9) K"],
        ["IF (A) CALL S(*9)"],
        ["ASSIGN 9 TO K", "GO TO K"],
        ["K = 1; GO TO 009"],
    ],
)
def test_only_the_structures_that_a_jump_enters_keep_their_labels(jump):
    inner = ["*IF (B) *THEN", "*LOOP L", "9|CALL S", "*END", "*END"]
    lines = body("*IF (A) *THEN", *jump, *inner, "8|CONTINUE", "*END")
    assert [line for line in lines if line.endswith(("THEN", "DO"))] == ["IF(A)THEN"]


@pytest.mark.parametrize(
    "held",
    [["ENTRY E"], ["INCLUDE 'X'"], ["END", "SUBROUTINE S"], ["IF (A) THEN"], ["EXIT"], ["=#if A"]],
)
def test_what_no_new_loop_may_hold(held):
    assert "DO" not in body("DO I=1,2", "*LOOP L", *held, "*END")


def test_corners_print_the_same():
    text = main(
        "COMMON /J/ UNUSED",
        "*CALL DATA1",
        "*CALL FIRST",
        "*CALL FORMS",
        "*LOOP X=1.,2.,.5",
        "*IF (X.LT.1.2) *SKIP X",
        "J = J + 1",
        "*END",
        "*SELECT /2/ A,B",
        "5|*CASE A",
        "*END",
        "PRINT 7, J, N",
        "END",
    )
    text += sub("DATA1", "*IF (.FALSE.) *LEAVE DATA1", "DATA N /4/")
    text += sub("FIRST", "*IF (.FALSE.) *LEAVE FIRST", "J = 3")
    text += sub("FORMS", "*IF (J.EQ.0) *LEAVE FORMS", "7|FORMAT (2I2)", "J = J + 1")
    assert_all_forms_print(text, " 6 4\n")


def test_procedures_that_are_first_called_in_a_block():
    leave = "*IF (.FALSE.) *LEAVE"
    text = main("EXTERNAL TWO, SHOW", "CALL S(TWO, SHOW)", "END")
    text += block(
        "*MAIN S",
        "SUBROUTINE S(F, P)",
        "REAL SQRT",
        "X = 0",
        *(f"*CALL {name}" for name in "ABC"),
        "END",
    )
    text += sub("A", f"{leave} A", "X = F()") + sub("B", f"{leave} B", "X = SQRT(X + 7)")
    text += sub("C", f"{leave} C", "CALL P(X)")
    text += block("*MAIN TWO", "FUNCTION TWO()", "TWO = 2", "END")
    text += block("*MAIN SHOW", "SUBROUTINE SHOW(X)", "PRINT '(F4.1)', X", "END")
    assert_all_forms_print(text, " 3.0\n")


def test_comments_case_and_line_breaks_are_kept():
    text = main(
        "x = 1",
        "=C     Why.",
        "*IF (a .and.  ! first",
        "     &|     b) *THEN",
        "*END ! last",
    )
    assert [line.strip() for line in written(text)] == [
        *("x = 1", "Why.", "first", "if (a .and.", "b) then", "last", "end if")
    ]


def test_cards_keep_their_sequence_field():
    cards = api.expand(block("*MAIN ABC", "*LOOP L", "*END"), structured=True).splitlines()
    assert [card[72:] for card in cards] == ["ABC   01", "ABC   02"]


def test_errors_are_those_of_the_usual_form():
    with pytest.raises(SourceError, match=r"t.sdf:3:1: error: label 1 is defined twice"):
        api.expand(main("1|A = 1", "1|A = 2"), name="t.sdf", structured=True)


@pytest.mark.parametrize("path", sorted(harness.ROOT.glob("examples/*.sdf")), ids=lambda p: p.stem)
def test_examples(path):
    given = path.with_suffix(".in")
    text = api.expand(path.read_bytes(), punch_unit=7, structured=True, free_form=True)
    result = harness.gfortran(text, given.read_bytes() if given.exists() else b"", "-ffree-form")
    assert result.stdout == path.with_suffix(".out").read_text()


@pytest.mark.parametrize("seed", [1, 2])
def test_random_programs_agree_with_their_structure(seed):
    blocks = structured.Generator(Random(seed)).blocks
    assert_all_forms_print(structured.source(blocks), structured.Interpreter(blocks).output())


def test_tangled_programs_agree_with_their_labelled_form(tmp_path):
    text = Tangle(Random(1)).program(units=16)
    expected = gfortran_output(api.expand(text))
    assert gfortran_output(api.expand(text, free_form=True), True) == expected
    assert_all_forms_print(text, expected)
    cards = api.expand(text, structured=True)
    assert all(re.search(word, cards) for word in ("DO WHILE", "END BLOCK", "GOTO", "EXIT I[0-9]"))
    # Without -std=legacy, a jump into a block draws a message.
    (tmp_path / "t.f").write_text(cards)
    assert harness.execute(["gfortran", "-fsyntax-only", tmp_path / "t.f"]) == (0, "", "")
