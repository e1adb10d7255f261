"""`benchmarks.compare`: programs in folders, and what counts as a difference."""

import pytest

from benchmarks.likeness import Likeness, compare_outputs
from tests import harness
from tests.harness import cards
from tests.test_benchmarks import tool

SAME, LAST_DIGITS, DIFFERENT = Likeness


@pytest.mark.parametrize(
    ("theirs", "ours", "expected"),
    [
        ("  -0.00  1.5 -0.0E+00", "   0.00  1.5  0.0E+00", SAME),
        ("-.00 (-0.000,1.0)", "0.00 (0.000,1.0)", SAME),
        ("  -0.01", "   0.01", DIFFERENT),
        ("  -0.00", "   0.0", DIFFERENT),
        ("   0.00", "  -0.00", DIFFERENT),
        ("X = 1.23456788", "X = 1.23456800", LAST_DIGITS),
        (" 0.9999D+02 -0.0", " 0.1000D+03  0.0", LAST_DIGITS),
        (" 0.12345-100", " 0.12346-100", LAST_DIGITS),
        (" 0.12345-100", " 0.12345-101", DIFFERENT),
        ("1.2345678901234567", "1.2345678901334567", DIFFERENT),
        ("1.234", "1.239", DIFFERENT),
        ("0.1", "0.2", DIFFERENT),
        ("N = 100000000", "N = 100000001", DIFFERENT),
        (" 1.50", "1.50", DIFFERENT),
        ("a\nb", "a", DIFFERENT),
        ("\0a", "\0b", DIFFERENT),
    ],
)
def test_likeness(theirs, ours, expected):
    assert compare_outputs(theirs.encode(), ours.encode()).likeness is expected


def test_folders_files_and_levels(tmp_path):
    harness.need("gfortran")
    files = {
        "whole/main.f": cards(
            *("INCLUDE 'size.for'", "OPEN (1, FILE='data')", "READ (1, *) K", "READ *, X"),
            *("WRITE (2, *) K*N, -X", "CALL S", "END"),
        ),
        "whole/s.f": cards("SUBROUTINE S", "PRINT *, 1", "END"),
        "whole/size.for": cards("PARAMETER (N = 2)"),
        "whole/data": "21\n",
        "whole/stdin": "0\n",
        # gfortran gets this right only when it is asked again.
        "zero/p.f": cards(
            "CHARACTER S*4", "WRITE (S, '(F4.1)') -0.01", "PRINT *, INDEX(S, '-')", "END"
        ),
        # Only gfortran is given wider reals.
        "digits/p.f": cards("X = 1/3.", "WRITE (2, '(F12.9)') X", "END"),
        "digits/gfortran-flags": "-fdefault-real-8",
        "wrong/p.f": cards("X = 1E30", "WRITE (2, '(L2)') X*X .GT. X*X/2", "END"),
        "wrong/gfortran-flags": "-fdefault-real-8",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    result = tool("compare", tmp_path, "--flags", "-O0", "--flags", "-O", "--jobs", "1")
    assert result.status == 1
    assert "digits -O0 (last digits only; " in result.stdout
    assert (
        "wrong -O (- gfortran, + sdfc; 3 lines)\n  in the file fort.2:\n  - T\n  + F\n"
        in result.stdout
    )
    assert result.stdout.endswith("-O: 2 of 4 programs match, and 1 more but for last digits\n")
    assert not list(tmp_path.rglob("fort.2"))


@pytest.mark.parametrize(("options", "shown"), [([], "- 1 T"), (["--input", "3"], "- 3 T")])
def test_choosing_programs_and_their_input(tmp_path, options, shown):
    harness.need("gfortran")
    (tmp_path / "wide").mkdir()
    (tmp_path / "wide/p.f").write_text(
        cards("DATA M /Z'4'/", "READ *, K", "PRINT '(I2,L2)', K, KIND(X) .GT. M", "END")
    )
    (tmp_path / "wide/gfortran-flags").write_text("-fdefault-real-8")
    (tmp_path / "wide/stdin.in").write_text("1\n")
    (tmp_path / "other.f").write_text(cards("END"))
    result = tool("compare", tmp_path, "--only", "w*", *options)
    assert shown in result.stdout
    assert result.stdout.endswith("0 of 1 programs match\n")
