"""Under `--check`, the string routines may fill an array, and may not pass its end."""

import pytest

from tests.dana.programs import main, run

ARRAY = "var s is byte [3];"
FULL = ARRAY + "s[0] := 'a' s[1] := 'b' s[2] := 'c';"
BOTH_LEVELS = pytest.mark.parametrize("optimise", [False, True])


@BOTH_LEVELS
@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        (ARRAY + 'strcpy: s, "hello world"', 3, "strcpy needs 12 bytes"),
        (ARRAY + 'strcpy: s, "ab";strcat: s, "c"', 4, "strcat needs 4 bytes"),
        ('var m is byte [2][3];strcpy: m[0], "abc"', 3, "more than m has"),
        (ARRAY + 'def f: t as byte [];  strcpy: t, "abc";f: s', 4, "more than t has"),
        (FULL + "writeInteger: strlen(s)", 4, "strlen runs past the end of s"),
        (FULL + 'writeInteger: strcmp("abc", s)', 4, "strcmp runs past the end of s"),
        ("def f: t as byte [];  writeString: t;" + FULL + "f: s", 3, "past the end of t"),
        (ARRAY + "readString: 4, s", 3, "too long for s"),
    ],
)
def test_passing_the_end(text, line, message, optimise):
    result = run(main(text), "abc\n", check=True, optimise=optimise)
    assert (result.status, result.stdout) == (2, "")
    assert result.stderr.startswith(f"t.dana:{line}: error: ")
    assert message in result.stderr


@BOTH_LEVELS
@pytest.mark.parametrize("check", [False, True])
def test_filling_an_array(check, optimise):
    text = ARRAY + (
        "def read: n as int, t as byte [];  readString: n, t;  writeString: t;  writeChar: '|';"
        'strcpy: s, "a";strcat: s, "b";writeInteger: strlen(s) + strcmp(s, "ab");'
        "read: 80, s;read: 80, s;read: 3, s;read: 80, s;read: 80, s"
    )
    result = run(main(text), "ab\nc\ndef\ngh", check=check, optimise=optimise)
    assert result == (0, "2ab|c|de|f|gh|", "")
