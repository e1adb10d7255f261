"""The off-side rule, and `begin` and `end`. Every program prints `ab`, and never `X`."""

import re

import pytest

from tests.dana.programs import run

LAYOUTS = {
    "one token ends several blocks": "def m\n A\n if false:\n  if true:\n   X\n B",
    "a block need not be aligned": "def m\n    if true:\n          A\n     B\n if false: X",
    "a block goes on from its guide's line": "def m\n A\n if false: X\n   X\n B",
    "a guide within a line": "def m\n A\n skip if false: X\n       X\n      B",
    "else belongs to the if above it": "def m\n A\n if false:\n  if true: X\n else: B",
    "else may be left of its if": "def m\n A\n   if false: X\n  else: B",
    "else is its own guide": "def m\n A\n   if true: skip\n else: X\n  X\n B",
    "all on one line": "def m A B",
    "a statement over several lines": "def m\n A\n if 1 +\n  1 = 2\n  : B",
    "comments do not count": "def m\n A\n if false:\n# c\n(* c *) X\n (* c\n*)X\n B",
    "a token after a comment starts its line": "def m\n  A\n  if false: X (*\n*)B",
    "a wide character is one column": "def m\n     A\n     if false: X\n(*λ*)B",
    "a tab reaches column 8": "def m\n\tA\n\tif false:\n         X\n  \t X\n        B",
    "begin and end ignore columns": "  def m begin\nA if false: begin\nX end\nB end",
    "begin under its guide": "def m\n if false:\n begin X\n end\n else:\n begin A end\n B",
    "indentation within begin": "def m\nbegin\nif false:\n X\nelse:\n A\nB\nend",
    "begin suspends the blocks around it": "def m\n if true: begin\nA\nend\n B",
    "flat definitions": "def m\nvar x is int\ndef f\n A\ndecl g\ndef g B\nbegin f g end",
    "a unit in begin within one without": "def m\n def f\n var x is int\n begin A end\n f B",
    "CR and LF, and form feeds": "def m\r\n A\r\n\f\r\n if false:\f X\r\n B\r\n",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(name):
    calls = {"A": "writeChar: 'a'", "B": "writeChar: 'b'", "X": "writeChar: 'X'"}
    text = LAYOUTS[name]
    assert run(re.sub("[ABX]", lambda found: calls[found[0]], text)) == (0, "ab", "")
