"""`sdf3to2` and `sdf2fort` as commands, and SDF's positions as `sdfc` shows them."""

import re

import pytest

from sdfc import __version__
from tests.harness import command
from tests.sdf.decks import lettered, main, squeezed, sub

either_filter = pytest.mark.parametrize("name", ["sdf3to2", "sdf2fort"])

SDF3 = main(
    "*LOOP I=1,N ! each",
    "   *IF (S(I).EQ.'ДУБНА, ОБЪЕДИНЁННЫЙ ИНСТИТУТ ЯДЕРНЫХ') *THEN",
    "10|      *CALL B",
    "   *END",
    "*END",
    "END",
) + sub("B", "=C " + "примечание " * 8, "*PUNCH *FORMAT I", "*FORMAT (I3, 4HДА)")

SDF2 = (
    "Commentary, with blanks at its end.   \n"
    + "      *main m".ljust(72)
    + "DECK0010\n"
    + " ..7\tgoto ..7 ! again\n\n"
    + "         * call\nC between\n     1   B\n      *END\n"
    + sub("B", "S='Я'")
    + "*END\nand after the end\n"
)

DOUBLING = "".join(sub(f"B{n}", f"*CALL B{n + 1}", f"*CALL B{n + 1}") for n in range(60))
WRONG = {
    "recursion": (main("*CALL A") + sub("A", "*CALL M"), "5:10"),
    "huge": (main("*CALL B0") + DOUBLING + sub("B60", "X=Y"), "2:10"),
    "unclosed": (main("X=Y", "*LOOP L"), "3:10"),
    "undefined": (main("X=Y", "*GOTO L"), "3:16"),
    "overlap": (main("*SELECT /K/ A", "*CASE A", "*CASE A", "*END"), "4:16"),
}


@either_filter
def test_help_and_version(name):
    assert re.search(rf"Example:\s+{name} ", command(name, "--help").stdout)
    assert command(name, "--version") == (0, f"{name} {__version__}\n", "")


@either_filter
def test_files_and_streams_agree(name, tmp_path):
    (tmp_path / "p.sdf").write_text(SDF3)
    assert command(name, "p.sdf", "-o", "out", cwd=tmp_path) == (0, "", "")
    assert command(name, "-", stdin=SDF3) == (0, (tmp_path / "out").read_text(), "")


@either_filter
def test_output_is_never_the_input(name, tmp_path):
    (tmp_path / "p.sdf").write_text(SDF3)
    assert command(name, "p.sdf", "-o", "./p.sdf", cwd=tmp_path).status == 2
    assert (tmp_path / "p.sdf").read_text() == SDF3


@either_filter
def test_error_leaves_the_output_file_alone(name, tmp_path):
    (tmp_path / "out").write_text("kept")
    assert command(name, "-o", "out", stdin=main("*ELSE"), cwd=tmp_path).status == 1
    assert (tmp_path / "out").read_text() == "kept"


def test_sdf2_is_unchanged():
    assert command("sdf3to2", stdin=SDF2) == (0, SDF2, "")


@pytest.mark.parametrize("text", [SDF2, SDF3], ids=["sdf2", "sdf3"])
def test_every_route_gives_the_same_cards(text):
    direct = command("sdf2fort", stdin=text)
    assert (direct.status, direct.stderr) == (0, "")
    assert {len(card) for card in direct.stdout.encode().splitlines()} == {80}
    assert command("sdf2fort", stdin=command("sdf3to2", stdin=text).stdout) == direct
    assert command("sdfc", "--emit", "fortran", stdin=text) == direct


def test_markup():
    lines = [
        ("..1", "*MAIN M"),
        ("", "   *LOOP I=1,N"),
        ("", "      *IF (P) *THEN"),
        ("", "         *LEAVE I"),
        ("..2", "      *ELSE"),
        ("", "         *ENTER M"),
        ("..3", "      *END"),
        ("..4,..5", "   *END"),
        ("..6", "   *LOOP L"),
        ("", "      *LEAVE M"),
        ("", "   *END"),
        ("..7", "*END"),
    ]
    text = "".join(f"      {line}\n" for _, line in lines)
    marked = "".join(f"{labels}{('      ' + line)[len(labels) :]}\n" for labels, line in lines)
    assert command("sdf3to2", "--markup", stdin=text) == (0, marked, "")


def test_no_sequence():
    assert command("sdf2fort", "--no-sequence", stdin=main("X=Y")) == (0, "         X=Y\n", "")


def test_punch_unit():
    text = main("*PUNCH *FORMAT X", "*FORMAT (A)")
    made = command("sdf2fort", "--punch-unit", "77", stdin=text).stdout
    assert lettered(squeezed(made)) == ["WRITE(77,a)X", "a|FORMAT(A)"]
    assert command("sdf2fort", "--punch-unit", "-1", stdin=text).status == 2


def test_warning_does_not_stop_the_output():
    result = command("sdf2fort", stdin=main("*CALL NONE", "X=Y"))
    assert (result.status, squeezed(result.stdout)) == (0, ["X=Y"])
    assert result.stderr.startswith("<stdin>:2:16: warning: ")


@pytest.mark.parametrize(
    ("name", "mistake"),
    [(name, mistake) for name in ("sdf2fort", "sdfc") for mistake in WRONG]
    + [("sdf3to2", mistake) for mistake in ("unclosed", "undefined", "overlap")],
)
def test_located_error_and_no_output(name, mistake):
    text, place = WRONG[mistake]
    line, column = map(int, place.split(":"))
    result = command(name, stdin=text)
    headline, excerpt, caret, *_ = result.stderr.splitlines()
    assert (result.status, result.stdout) == (1, "")
    assert headline.startswith(f"<stdin>:{place}: error: ")
    assert (excerpt, caret) == (text.splitlines()[line - 1], "^".rjust(column))


def pasted_twice_over(*lines):
    outer = main("INTEGER A(3)", "*CALL OUTER", "END")
    return outer + sub("OUTER", "*LOOP I=1,4", "   *CALL INNER", "*END") + sub("INNER", *lines)


def test_fortran_error_shows_the_chain_of_calls(tmp_path):
    (tmp_path / "p.sdf").write_text(pasted_twice_over("*IF (A(I).GT.]) *LEAVE INNER"))
    result = command("sdfc", "p.sdf", cwd=tmp_path)
    assert (result.status, result.stdout) == (1, "")
    assert result.stderr.startswith("p.sdf:12:23: error: ")
    assert result.stderr.splitlines()[3:] == [
        "p.sdf:8:13: note: pasted here by *CALL INNER",
        "p.sdf:3:10: note: pasted here by *CALL OUTER",
    ]


@pytest.mark.parametrize("level", ["-O0", "-O"])
@pytest.mark.parametrize(
    "lines", [["A(I) = I"], ["*READ (5, *FORMAT) K", "*FORMAT (I3)"]], ids=["subscript", "read"]
)
def test_run_time_error_names_the_sdf_line(lines, level, tmp_path):
    (tmp_path / "p.sdf").write_text(pasted_twice_over(*lines))
    result = command("sdfc", level, "--check", "--run", "p.sdf", cwd=tmp_path)
    assert result.status == 2
    assert re.search(r"p\.sdf:12\b", result.stderr)
