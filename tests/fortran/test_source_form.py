"""Cards and files. programs/awkward_cards.f has the cards that must simply run."""

import pytest

from tests import harness
from tests.fortran.marked import assert_only_diagnostic, program
from tests.test_programs import parts

FREE_FORM = "this looks like free-form Fortran; sdfc reads fixed form, in columns 7 to 72"


def test_lines_may_end_in_carriage_returns():
    text, _, expected = parts(harness.ROOT / "tests" / "programs" / "awkward_cards.f")
    assert harness.diagnose(text.replace("\n", "\r\n")) == []
    assert harness.run(text.replace("\n", "\r\n")) == (0, expected, "")


def test_a_name_cut_by_column_72_is_a_warning():
    text = f"{'      X =':67}TOTAL@SUM + 1\n      END\n"
    message = "column 72 cuts this statement; the rest of the line is ignored"
    assert_only_diagnostic(text, "warning", message)


@pytest.mark.parametrize(
    "text",
    [
        "@program p\n  implicit none\n  integer :: i\n  i = 1\n  print *, i\nend program p\n",
        "      x = 1 + @&\n        2\n      y = 1 + &\n        2\n      end\n",
    ],
)
def test_free_form_is_named_once(text):
    assert_only_diagnostic(text, "error", FREE_FORM)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("   10 X = 1\n   @10 X = 2\n      END\n", "label 10 is defined twice"),
        ("    @0 X = 1\n      END\n", "a label cannot be zero"),
        ("   @10\n      END\n", "this label has no statement"),
        (
            "  @X = 1\n      END\n",
            "columns 1 to 5 hold only a label; a statement begins in column 7",
        ),
        ("      @X = 1\n", "this program unit has no END"),
        (f"      @{'A' * 64}\n     += 1\n      END\n", "a name has at most 63 characters"),
    ],
)
def test_mistakes_in_cards(text, message):
    assert_only_diagnostic(text, "error", message)


def sdfc(folder, files, *args):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    return harness.command("sdfc", *args, cwd=folder)


def test_several_files_are_one_program(tmp_path):
    files = {
        "main.f": program("COMMON /C/ N; CALL BUMP; PRINT '(2I3)', N, KTWICE(N)"),
        "bump.f": program("SUBROUTINE BUMP; COMMON /C/ K; K = K + 1"),
        "rest.f": program(
            "FUNCTION KTWICE(N); KTWICE = 2*N; END; BLOCK DATA; COMMON /C/ J; DATA J /6/"
        ),
    }
    assert sdfc(tmp_path, files, "--run", "bump.f", "main.f", "rest.f") == (0, "  7 14\n", "")
    alone = sdfc(tmp_path, files, "main.f", "rest.f")
    assert (alone.status, alone.stdout) == (1, "")
    assert alone.stderr.startswith("main.f:2:12: error: the procedure BUMP is not defined")


def test_include_looks_beside_the_file_that_names_it(tmp_path):
    files = {
        "src/main.f": program(
            "INCLUDE 'Block.inc'; K(N) = 5; CALL S; END; "
            "SUBROUTINE S; include \"Block.inc\"; PRINT '(2I2)', K"
        ),
        "src/Block.inc": harness.cards("INCLUDE 'size.inc'", "COMMON K(N)"),
        "src/size.inc": harness.cards("PARAMETER (N = 2)"),
    }
    assert sdfc(tmp_path, files, "--run", "src/main.f") == (0, " 0 5\n", "")


@pytest.mark.parametrize(
    ("included", "expected"),
    [
        ("X = .TRUE.", "a.inc:1:11: error: LOGICAL cannot be converted to REAL"),
        ("INCLUDE 'b.inc'", "a.inc:1:7: error: b.inc: cannot be read: No such file or directory"),
        (
            "INCLUDE 'a.inc'",
            "a.inc:1:7: error: INCLUDE files nest deeper than the limit of 50;"
            " does one include itself?",
        ),
    ],
)
def test_a_mistake_is_placed_in_the_included_file(tmp_path, monkeypatch, included, expected):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.inc").write_text(harness.cards(included))
    assert harness.diagnose(program("INCLUDE 'a.inc'")) == [expected]
