"""Directives and D lines pass through unchanged."""

import pytest

from cards.diagnostics import SourceError
from sdfc import api
from tests import harness
from tests.sdf.decks import assert_report, main, sub

LINES = [
    "#define\tTWICE(X) \\",
    "         (2 * \\",
    "      * (X))",
    "#include " + '"' + "long/" * 20 + 'name.h"',
    "D  10 PRINT *, 'HERE'",
]


@pytest.mark.parametrize("stage", [api.translate, api.expand])
def test_lines_are_copied_whole(stage):
    text = main("K = 1", "*CALL B", "END") + sub("B", *("=" + line for line in LINES))
    assert "\n" + "\n".join(LINES) + "\n" in stage(text)


def test_preprocessed_cards_run():
    text = main(
        "=#define BIG",
        "K = 1",
        "=#ifdef BIG",
        "     +|+ 10",
        "=#else",
        "     +|+ 20",
        "=#endif",
        "=#ifndef BIG",
        "10|K = -K",
        "=#else",
        "10|K = 2*K",
        "=#endif",
        "PRINT '(I3)', K",
        "END",
    )
    assert harness.run(api.expand(text), name="t.F").stdout == " 22\n"


def test_fresh_labels_avoid_those_of_a_debugging_line():
    text = main("=D   1 CONTINUE", "..1|CONTINUE", "END")
    assert "    2    CONTINUE" in api.expand(text)


@pytest.mark.parametrize("line", ["#if 0", "D     STOP"])
def test_the_compiler_refuses_them(line):
    with pytest.raises(SourceError, match=r"t.sdf:2:1: error: .* is not compiled in SDF"):
        api.compile(main("=" + line, "END"), name="t.sdf")


def test_none_splits_an_operator():
    text = main("*IF (A", "=#ifdef B", "     +|.OR. B", "=#endif", "     +|) *THEN", "*END")
    assert_report(text, "3:1", "between an operator's cards")


def test_a_statement_in_column_1_is_no_debugging_line():
    assert_report(main("=DO 10 I=1,5"), "2:1", "columns 1 to 5")
