"""Messages speak of what was written, and say what to write. A body begins at 2:10."""

import pytest

from tests import harness
from tests.sdf.decks import assert_report, block, main, reports, sub

OTHERS = sub("WALK", "K = 1") + block("*MAIN S", "SUBROUTINE SOLVE(X)", "END")

CASES = [
    (["*IF (K) *THEN", "*END"], "2:14: error: the condition is INTEGER, not LOGICAL"),
    (["*IF (K.EQ.1) *THEN", "*ELSEIF (X) *THEN", "*END"], "3:18: error: the condition is REAL"),
    (["*IF (.NOT.K) *THEN", "*END"], "2:15: error: .NOT. cannot be applied to INTEGER"),
    (["*SELECT /X/ A", "*CASE A", "*END"], "2:19: warning: the selector is REAL, and is truncated"),
    (["*LOOP I=1,3", "I = 2", "*END"], "3:10: error: I cannot be changed inside the *LOOP"),
    (["LOGICAL L", "*LOOP L=1,3", "*END"], "3:16: error: a *LOOP variable cannot be LOGICAL"),
    (
        ["IF (K.GT.0) THEN", "*IF (K.EQ.1) *THEN", "ELSE", "*END", "ENDIF"],
        "4:10: warning: this ELSE is directly inside an *IF, but belongs to the IF of line 2",
    ),
    (
        ["*IF (K.EQ.1) *THEN", "   *IF (K.EQ.2) *THEN", "*ELSE", "*END", "*LOOP I=1,2", "*END"],
        "3:13: error: this *IF is not closed",
    ),
    (
        ["*IF (K.EQ.1) *THEN", "   *LOOP I=1,2", "      K = I", "*ELSE", "*END"],
        "3:13: error: this *LOOP is not closed",
    ),
    (
        ["*LOOP I=1,2", "   *IF (K.EQ.1) *THEN", "   *END", "*LOOP J=1,2", "*END"],
        "2:10: error: this *LOOP is not closed",
    ),
    (["*IF (K.EQ.1) X = 1"], "write IF without the *"),
    (["*IF (K.EQ.1) THEN"], "write *THEN"),
    (["*IF (K.EQ.1) LEAVE M"], "write *LEAVE"),
    (["*IF (K.EQ.1) *CALL WALK"], "between *IF (...) *THEN and *END"),
    (["IF (K.EQ.1) *LEAVE M"], "2:10: error: before an SDF operator, write *IF"),
    (["CALL WALK"], "WALK is a block, not a subroutine; write *CALL WALK"),
    (["*CALL SOLVE"], "write CALL without the *"),
    (["*CALL SOLVE(X)"], "a block takes no arguments"),
    (["*CALL WLAK"], "did you mean WALK?"),
    (["CALL SLOVE(X)"], "did you mean SOLVE?"),
    (["X = SQTR(2.)"], "did you mean SQRT?"),
    (["IMPLICIT NONE", "INTEGER TOTAL", "TOTAL = TOTLA"], "did you mean TOTAL?"),
    (["PRNIT *, X"], "did you mean PRINT?"),
    (["*LEVAE M"], "did you mean *LEAVE?"),
    (["*DO I=1,2"], "a loop begins with *LOOP"),
    (["*LOOP STEPS", "*LEAVE STEP", "*END"], "did you mean STEPS?"),
    (["*GOTO FINIS", "*LABEL FINISH"], "did you mean FINISH?"),
    (["*SELECT /K/ GREEN", "*CASE GREN", "*END"], "did you mean GREEN?"),
]


@pytest.mark.parametrize(("lines", "words"), CASES, ids=[words for _, words in CASES])
def test_a_mistake_gets_one_helpful_message(lines, words):
    (message,) = harness.diagnose(main(*lines, "END") + OTHERS, "t.sdf")
    assert words in message


def test_indentation_means_nothing_where_every_structure_is_closed():
    lines = ["*LOOP I=1,2", "   *IF (I.EQ.2) *THEN", "PRINT *, I", "*END", "   *END", "END"]
    assert harness.run(main(*lines), name="t.sdf").stdout.split() == ["2"]


@pytest.mark.parametrize(
    ("header", "character"),
    [
        ("*BEGIN\u2009B", "THIN SPACE"),
        ("*BE\u200bGIN B", "ZERO WIDTH"),
        ("*MA\u04c0N B", "CYRILLIC"),
    ],
)
def test_header_with_a_rare_character_draws_a_warning(header, character):
    assert_report(main("END") + f"      {header}\n", "4:" + str(7 + _ascii_part(header)), character)


def test_commentary_in_cyrillic_is_no_header():
    assert reports(main("END") + "      *ЗНАК B\n") == []


def _ascii_part(text):
    return next(index for index, character in enumerate(text) if not character.isascii())
