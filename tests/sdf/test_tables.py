"""The report's five translation tables, row by row, with labels given out in order."""

import pytest

from sdfc import api
from tests.sdf.decks import block, main, squeezed, sub, translated

either_header = pytest.mark.parametrize("word", ["*MAIN", "*BEGIN"])
either_jump = pytest.mark.parametrize(
    ("guard", "test"), [("", ""), ("*IF (P) ", "IF(P)")], ids=["always", "conditional"]
)


def whole_block(word, *lines):
    return squeezed(api.translate(block(f"{word} B", *lines) + main()))[:-2]


@either_header
def test_unmarked_block(word):
    assert whole_block(word, "X=Y", "*CALL C") == [f"{word}B", "X=Y", "*CALLC", "*END"]


@either_header
@either_jump
def test_enter_block(word, guard, test):
    made = whole_block(word, "X=Y", f"{guard}*ENTER B")
    assert made == [f"{word}B", "..1|CONTINUE", "X=Y", f"{test}GOTO..1", "*END"]


@either_header
@either_jump
def test_leave_block(word, guard, test):
    made = whole_block(word, f"{guard}*LEAVE B", "X=Y")
    assert made == [f"{word}B", f"{test}GOTO..1", "X=Y", "..1|CONTINUE", "*END"]


@either_jump
def test_symbolic_label(guard, test):
    made = translated("*LABEL BACK", f"{guard}*GOTO ON", "*GOTO BACK", "*LABEL ON")
    assert made == ["..1|CONTINUE", f"{test}GOTO..2", "GOTO..1", "..2|CONTINUE"]


def test_if():
    made = translated("*IF (P.OR.Q) *THEN", "A=B", "*END")
    assert made == ["IF(.NOT.(P.OR.Q))GOTO..1", "A=B", "..1|CONTINUE"]


def test_if_else():
    assert translated("*IF (P) *THEN", "A=B", "*ELSE", "C=D", "*END") == [
        *("IF(.NOT.(P))GOTO..1", "A=B"),
        *("GOTO..2", "..1|CONTINUE", "C=D"),
        "..2|CONTINUE",
    ]


def test_elseif():
    assert translated("*IF (P) *THEN", "A=B", "*ELSEIF (Q) *THEN", "C=D", "*END") == [
        *("IF(.NOT.(P))GOTO..1", "A=B"),
        *("GOTO..2", "..1|IF(.NOT.(Q))GOTO..2", "C=D"),
        "..2|CONTINUE",
    ]


def test_full_alternative():
    assert translated(
        "*IF (P) *THEN", "*ELSEIF (Q) *THEN", "*ELSEIF (R) *THEN", "*ELSE", "A=B", "*END"
    ) == [
        "IF(.NOT.(P))GOTO..1",
        *("GOTO..4", "..1|IF(.NOT.(Q))GOTO..2"),
        *("GOTO..4", "..2|IF(.NOT.(R))GOTO..3"),
        *("GOTO..4", "..3|CONTINUE", "A=B"),
        "..4|CONTINUE",
    ]


def test_select_sends_an_unclaimed_name_to_its_end():
    assert translated("*SELECT /K/ A,B,C,D", "*CASE D,A", "X=Y", "*CASE B", "Y=X", "*END") == [
        "GOTO(..1,..2,..3,..1),K",
        *("GOTO..3", "..1|CONTINUE", "X=Y"),
        *("GOTO..3", "..2|CONTINUE", "Y=X"),
        "..3|CONTINUE",
    ]


def test_select_sends_unclaimed_names_and_other_values_to_its_else():
    assert translated("*SELECT /K/ A,B", "*CASE B", "X=Y", "*ELSE", "Y=X", "*END") == [
        "GOTO(..2,..1),K",
        *("GOTO..2", "..1|CONTINUE", "X=Y"),
        *("GOTO..3", "..2|CONTINUE", "Y=X"),
        "..3|CONTINUE",
    ]


@pytest.mark.parametrize("control", ["I=1,N", "I=N,1,-2", "H=MAX(J,K),L(1,2)"])
def test_counted_loop(control):
    assert translated(f"*LOOP {control}", "X=Y", "*END") == [
        f"DO..1{control}",
        "X=Y",
        "..1|CONTINUE",
    ]


@either_jump
def test_leave_counted_loop(guard, test):
    made = translated("*LOOP I=J,N", f"{guard}*LEAVE I", "*END")
    assert made == ["DO..1I=J,N", f"{test}GOTO..2", "..1|CONTINUE", "..2|CONTINUE"]


@either_jump
def test_skip_counted_loop(guard, test):
    made = translated("*LOOP I=J,N", f"{guard}*SKIP I", "*END")
    assert made == ["DO..1I=J,N", f"{test}GOTO..1", "..1|CONTINUE"]


def test_named_loop():
    assert translated("*LOOP L", "X=Y", "*END") == ["..1|CONTINUE", "X=Y", "GOTO..1"]


@either_jump
@pytest.mark.parametrize("jump", ["*ENTER", "*SKIP"])
def test_restart_named_loop(jump, guard, test):
    made = translated("*LOOP L", f"{guard}{jump} L", "*END")
    assert made == ["..1|CONTINUE", f"{test}GOTO..1", "GOTO..1"]


@either_jump
def test_leave_named_loop(guard, test):
    made = translated("*LOOP L", f"{guard}*LEAVE L", "*END")
    assert made == ["..1|CONTINUE", f"{test}GOTO..2", "GOTO..1", "..2|CONTINUE"]


@pytest.mark.parametrize(
    ("operator", "statement"),
    [
        ("*READ (5, *FORMAT) A, B", "READ(5,..1)A,B"),
        ("*READ (UNIT=N(1,2), ERR=7, FMT=*FORMAT) A", "READ(UNIT=N(1,2),ERR=7,FMT=..1)A"),
        ("*READ *FORMAT A", "READ..1,A"),
        ("*WRITE (6, *FORMAT) (A(I), I=1,N)", "WRITE(6,..1)(A(I),I=1,N)"),
        ("*WRITE (*, *FORMAT)", "WRITE(*,..1)"),
        ("*PRINT *FORMAT A, B", "PRINT..1,A,B"),
        ("*PRINT *FORMAT, A", "PRINT..1,A"),
        ("*PRINT *FORMAT", "PRINT..1"),
        ("*PRINT *FORMAT '*FORMAT'", "PRINT..1,'*FORMAT'"),
        ("*PRINT *FORMAT 4HIT'S", "PRINT..1,4HIT'S"),
        ("*PUNCH *FORMAT A", "PUNCH..1,A"),
    ],
)
def test_transfer(operator, statement):
    made = translated(operator, "=C a comment may come between", "*FORMAT (2I3)")
    assert made == [statement, "..1|FORMAT(2I3)"]


def test_format_beside_a_relative_label():
    made = translated("*READ (5,*FORMAT,END=..1) K", "*FORMAT (I3)", "..1|STOP")
    assert made == ["READ(5,..2,END=..1)K", "..2|FORMAT(I3)", "..1|STOP"]


def test_each_block_numbers_its_labels_from_one():
    made = squeezed(api.translate(main("*LABEL A") + sub("B", "*LABEL A")))
    assert made.count("..1|CONTINUE") == 2
