"""Each mistake is reported once, where it was written. A body begins at 2:10."""

import pytest

from tests import harness
from tests.sdf.decks import assert_report, block, main, reports, sub

IN_A_BODY = [
    (["*WHILE (P)"], "2:10", "unknown operator *WHILE"),
    (["*END IF"], "2:15", "nothing may follow *END"),
    (["*CALL SEVENTH"], "2:16", "block name"),
    (["*CALL 1A"], "2:16", "block name"),
    (["*CALL A_B"], "2:16", "block name"),
    (["*BEGIN B"], "2:10", "inside another block"),
    (["*LABEL 10"], "2:17", "expected a name"),
    (["*LABEL", "     +|" + "A" * 32, "     +|" + "A" * 32], "3:10", "at most 63"),
    (["*IF P *THEN"], "2:14", "condition in parentheses"),
    (["*IF (P *THEN"], "2:14", "not closed"),
    (["*IF () *THEN"], "2:14", "empty"),
    (["*IF (P) *CALL B"], "2:18", "expected *THEN, *GOTO"),
    (["*IF (P) *THEN"], "2:10", "*IF is not closed"),
    (["*LOOP L", "=      *END"], "2:10", "*LOOP is not closed"),
    (["*SELECT /K/ A"], "2:10", "*SELECT is not closed"),
    (["*END"], "2:10", "closes no structure"),
    (["*ELSE"], "2:10", "not directly inside"),
    (["*IF (P) *THEN", "*CASE A", "*END"], "3:10", "inside *SELECT"),
    (["*IF (P) *THEN", "*LOOP L", "*ELSE", "*END", "*END"], "4:10", "not directly inside"),
    (["*IF (P) *THEN", "*ELSE", "*ELSE", "*END"], "4:10", "cannot follow *ELSE"),
    (["*IF (P) *THEN", "*ELSE", "*ELSEIF (Q) *THEN", "*END"], "4:10", "cannot follow *ELSE"),
    (["*SELECT K"], "2:18", "/variable/"),
    (["*SELECT /K/ A,,B"], "2:24", "expected a name"),
    (["*SELECT /K/ A,B,A", "*END"], "2:26", "A is in this list twice"),
    (["*SELECT /K/ A,B", "*CASE A", "*CASE B,A", "*END"], "4:18", "two *CASE lists"),
    (["*SELECT /K/ A", "*CASE B", "*END"], "3:16", "not in the list"),
    (["*SELECT /K/ A", "X=Y", "*CASE A", "*END"], "3:10", "first *CASE"),
    (["*SELECT /K/ A", "*ELSE", "*CASE A", "*END"], "4:10", "cannot follow *ELSE"),
    (["*LOOP I=1"], "2:18", "first,last"),
    (["*LOOP"], "2:15", "expected a name"),
    (["*LOOP I=1,2", "*ENTER I", "*END"], "3:17", "counted loop"),
    (["*SKIP M"], "2:16", "*SKIP needs a loop"),
    (["*LOOP L", "*END", "*LEAVE L"], "4:17", "neither an enclosing loop"),
    (["*GOTO A"], "2:16", "label A is not defined"),
    (["*LABEL A", "*LABEL A"], "3:17", "defined twice"),
    (["*GOTO A", "*LOOP I=1,2", "*LABEL A", "*END"], "2:16", "into a counted loop"),
    (["*PRINT *FORMAT X", "X=Y"], "2:10", "followed by its *FORMAT"),
    (["*PRINT *FORMAT X"], "2:10", "followed by its *FORMAT"),
    (["*FORMAT (I3)"], "2:10", "must follow"),
    (["*FORMAT I3"], "2:18", "in parentheses"),
    (["*PRINT 10, X"], "2:17", "expected *FORMAT"),
    (["*WRITE (6,10) X"], "2:17", "expected *FORMAT"),
    (["GOTO ..7"], "2:15", "..7 is not defined"),
    (["..7|X=Y", " ..7|Y=X"], "3:2", "..7 is defined twice"),
    (["..0|X=Y"], "2:1", "..1 to ..999"),
    (["GOTO ..1000"], "2:15", "..1 to ..999"),
    (["..1|X=..1"], "2:12", "no label here"),
    (["..1|WRITE (6,*) A(1,..1)"], "2:26", "no label here"),
    (["10|X=Y", "010|Y=X"], "3:1", "10 is defined twice"),
    (["S='OPEN"], "2:12", "not closed"),
    (["CALL F(70HSHORT)"], "2:17", "past the end"),
    (["CALL F(2HДА)"], "2:20", "count is in bytes"),
    (["Х=Y"], "2:10", "CYRILLIC CAPITAL LETTER HA"),
    (["=X=Y"], "2:1", "begins in column 7"),
    (["X=Y", "10   +|+Z"], "3:1", "cannot have a label"),
]


@pytest.mark.parametrize(("lines", "place", "words"), IN_A_BODY, ids=[e[2] for e in IN_A_BODY])
def test_in_a_body(lines, place, words):
    assert_report(main(*lines), f"{place}: error", words)


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        (sub("B", "X=Y"), "1:1", "no main block"),
        (main() + sub("m"), "3:14", "two blocks named M"),
        (block("*MAIN SEVENTH"), "1:13", "block name"),
        ("      *MAIN M\n         X=Y\n", "1:7", "M is not closed"),
        ("      *MAIN M\n*END\n", "1:7", "M is not closed"),
        ("      *MAIN M\n" + sub("B"), "1:7", "M is not closed"),
        (main("*LOOP L", "*CALL B", "*END") + sub("B", "*LEAVE L"), "7:17", "neither"),
        (main("*CALL B") + sub("B", "*LEAVE M"), "5:17", "neither"),
        (main("*LABEL A", "*CALL B") + sub("B", "*GOTO A"), "6:16", "not defined"),
        (main("..1|X=Y", "*CALL B") + sub("B", "GOTO ..1"), "6:15", "not defined"),
        (main("*CALL B", "*CALL B") + sub("B", "10|X=Y"), "6:1", "needs relative labels"),
        (main("*CALL M"), "2:10", "M -> M"),
        (main("*CALL A") + sub("A", "*CALL B") + sub("B", "*CALL A"), "8:10", ": A -> B -> A"),
    ],
    ids=lambda value: "deck" if "\n" in value else value,
)
def test_in_a_deck(text, place, words):
    assert_report(text, f"{place}: error", words)


def test_independent_errors_are_reported_together():
    found = reports(main("*GOTO A", "*ELSE") + sub("B", "GOTO ..1"))
    assert [each.partition(": ")[0] for each in found] == ["2:16", "3:10", "6:15"]


def test_no_more_than_twenty_errors():
    assert len(reports(main(*["*ELSE"] * 30))) == 20


@pytest.mark.parametrize(
    ("lines", "place"),
    [
        (["X = Y + ]"], "6:18"),
        (["..100|IF (X.GT.0) GOTO ..100 ]"], "6:33"),
        (["X = Y", "     +|+ ]"], "7:12"),
        (["X = " + "Y + " * 14 + "]"], "6:70"),
        (["*IF (X.GT.]) *THEN", "*END"], "6:20"),
        (["*IF (X.GT.0 .AND.", "     +|Y.GT.]) *LEAVE B"], "7:15"),
        (["*LOOP I=1,]", "*END"], "6:20"),
        (["*PRINT *FORMAT 'ДА', ]", "*FORMAT (A)"], "6:31"),
    ],
)
def test_fortran_error_names_what_the_user_wrote(lines, place):
    text = main("      *CALL B", "END") + sub("B", *lines)
    (found,) = harness.diagnose(text, "t.sdf")
    assert found.startswith(f"{place}: error: ")
