"""Line lengths, what is cut from a line, `D` lines, `;`, line markers and `-I`."""

import pytest

import sdfc
from tests import harness
from tests.fortran.marked import assert_only_diagnostic
from tests.harness import cards

LONG = f"""\
      PRINT *, {"1 +":60} 20 {"+ 300":>30} {"+ 4000":>60}
      PRINT *, 'AB
     +CD'
      END
"""
DEBUGGING = """\
      K = 1
D     K = K + 20
d 10  K = K
D    +  + 300
D\tK = K + 4000
      PRINT *, K
      END
"""


@pytest.mark.parametrize("length", [0, 80, 132])
def test_line_length(length):
    expected = harness.gfortran(LONG, "", f"-ffixed-line-length-{length}")
    assert sdfc.run(LONG, line_length=length) == expected


@pytest.mark.parametrize(("d_lines", "expected"), [(False, 1), (True, 4321)])
def test_d_lines(d_lines, expected):
    assert int(sdfc.run(DEBUGGING, d_lines=d_lines).stdout) == expected


def test_the_flags_reach_included_files(tmp_path):
    for folder, number in (("first", 5), ("second", 6)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "k.inc").write_text(f"D     K = {number:80}\n")
    (tmp_path / "k.inc").write_text(cards("K = 7"))
    (tmp_path / "src").mkdir()
    (tmp_path / "src" / "p.f").write_text(cards("INCLUDE 'k.inc'", "PRINT '(I1)', K", "END"))
    words = [
        "--run",
        "--d-lines",
        "--line-length",
        "0",
        "-I",
        "absent",
        "-Ifirst",
        "-I",
        "second",
        "src/p.f",
    ]
    assert harness.command("sdfc", *words, cwd=tmp_path) == (0, "5\n", "")


@pytest.mark.parametrize("words", ["--line-length 6", "--line-length -1", "-D 1X", "-DF(X)=X"])
def test_a_bad_option_is_wrong_usage(words):
    assert harness.command("sdfc", *words.split(), stdin=cards("END")).status == 2


def cut(lines):
    """`|` stands for the end of column 72, and `~` for as many blanks as bring it there."""
    return "".join(
        line.replace("~", " " * (73 - line.index("|"))).replace("|", "") + "\n"
        if "|" in line
        else f"{line}\n"
        for line in lines.split("\n")
    ) + cards("END")


@pytest.mark.parametrize(
    "lines",
    [
        "      K = 1~| 1900",
        "      K = 1~|LF0610 / CIO",
        "      K = 1~|LWT  100      ",
        "      K = 1~| CSTP(call)",
        "      K = 1~|  ..",
        "      K = 1~|INTL*242",
        "      PRINT ~'(I3, |CIO\n     +I3)'",
        "      K = ~12|GDH0897",
        "      K = ~(1)|CIO",
        "      K = ~1 +|CIO\n     + 2",
        "      K = ~1 +|&\n     & 2",
        "      K = 1 +~|   & ! more\n     & 2",
        "      PRINT *,~'AB|&\n     &CD'",
        "      K = 1 ! a~remark| + goes on",
        "      K = 1" + " " * 61 + "CIO\n      PRINT ~'(I3,I3)|CIO\n     +'",
    ],
)
def test_tags_draw_no_warning(lines):
    assert harness.diagnose(cut(lines)) == []


@pytest.mark.parametrize(
    "lines",
    [
        "      K = 1~| + 100.0",
        "      K = ~12|34",
        "      K = ~1 +|J\n     + + 2",
        "      K = ~1 + |J +\n     + 2",
        "      PRINT *,~'TOO SMAL|L\n     +'",
    ],
)
def test_lost_text_draws_one(lines):
    message = "1:73: warning: column 72 cuts this statement; the rest of the line is ignored"
    assert harness.diagnose(cut(lines)) == [message]


@pytest.mark.parametrize(
    "lines",
    [
        "      K = ~(1 + 2|)",
        "      IF (K .GT. 1)~|RETURN",
        "      IMPLICIT NONE\n      REAL TOTAL\n      TOTAL = 1 +\n     +~TOT|AL",
    ],
)
def test_a_cut_statement_that_fails_suggests_the_flag(lines):
    hint = r":73: note: the line is cut after column 72; if it goes on, try --line-length 0"
    with pytest.raises(sdfc.SourceError, match=hint):
        sdfc.compile(cut(lines))
    assert sdfc.run(cut(lines), line_length=0).status == 0


def test_a_tagged_statement_that_fails_does_not():
    with pytest.raises(sdfc.SourceError) as caught:
        sdfc.compile(cut("      K = (1~|DECK0010\n      K = (1~|LF0610"))
    assert "--line-length" not in str(caught.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("      K = 1; J = 2;\n     + GOTO @9\n      END\n", "label 9 is not defined"),
        ("      K = 1; @10 J = 2\n      END\n", "this is not a FORTRAN statement"),
        ("      K = 1; PRINT *, @'A; J = 2\n      END\n", "this character constant is not closed"),
        ("   @10 ; K = 1\n      END\n", "this label has no statement"),
        (
            "@#ifdef X\n#endif\n      END\n",
            "a file with preprocessor directives must be named .F or .FOR",
        ),
        ('@# 2000001 "a.f"\n      END\n', "this leads past the limit of 2,000,000 lines"),
    ],
)
def test_mistakes(text, message):
    assert_only_diagnostic(text, "error", message)


def test_line_markers_give_the_places_of_errors():
    text = '# 1 "<built-in>"\n# 7 "a.h" 1\n      GOTO 8\n#line 20\n      GOTO 9\n      END\n'
    with pytest.raises(sdfc.SourceError) as caught:
        sdfc.compile(text)
    assert str(caught.value).splitlines()[::3] == [
        "a.h:7:12: error: label 8 is not defined",
        "a.h:20:12: error: label 9 is not defined",
    ]
    assert str(caught.value).splitlines()[1] == "      GOTO 8"


def test_and_of_run_time_errors():
    text = cards("INTEGER K(2)", "READ *, I") + '# 40 "model.F"\n' + cards("K(I) = 1", "END")
    assert sdfc.run(text, "3\n", check=True).stderr.startswith("model.F:40: error: ")
