"""`fort2sdf` as a filter, and what its page shows."""

import re

import sdfc
from tests import harness
from tests.harness import ROOT, command

EXAMPLE = ROOT / "examples" / "spaghetti.f"


def test_the_example_prints_the_same_in_every_form():
    expected = (0, EXAMPLE.with_suffix(".out").read_text(), "")
    assert harness.gfortran(EXAMPLE.read_text()) == expected
    sdf = command("fort2sdf", stdin=EXAMPLE.read_text()).stdout
    assert sdf == sdfc.restructure(EXAMPLE.read_text())
    assert sdfc.run(sdf) == expected
    free = command("sdf2fort", "--structured", "--free-form", stdin=sdf).stdout
    assert harness.gfortran(free, b"", "-ffree-form") == expected
    assert not re.search("GO *TO", free)


def test_the_page_shows_the_example():
    page = (ROOT / "docs" / "restructuring.md").read_text()
    before, after, free, summary = re.findall(r"^```\w*\n(.*?)^```$", page, re.M | re.S)[1:5]
    result = command("fort2sdf", "--summary", EXAMPLE)
    assert before in EXAMPLE.read_text()
    assert after in result.stdout
    assert free in sdfc.expand(result.stdout, structured=True, free_form=True)
    assert summary == result.stderr


def test_a_mistake_is_located_and_nothing_is_written(tmp_path):
    (tmp_path / "old.f").write_text(harness.cards("GO TO 7", "END", "X = (1", "END"))
    (tmp_path / "new.sdf").write_text("kept")
    result = command("fort2sdf", "old.f", "-o", "new.sdf", cwd=tmp_path)
    assert (result.status, result.stdout) == (1, "")
    assert re.findall(r"old.f:\d+:\d+: error", result.stderr)[0] == "old.f:1:13: error"
    assert result.stderr.count(": error: ") == 2
    assert (tmp_path / "new.sdf").read_text() == "kept"


def test_an_include_line_stays_and_its_types_count(tmp_path):
    (tmp_path / "types.inc").write_text(harness.cards("REAL N"))
    unit = harness.cards("INCLUDE 'types.inc'", "IF (N.LE.0) GO TO 1", "K = 1", "1 END")
    result = command("fort2sdf", "-I", tmp_path, stdin=unit)
    assert result.stderr == ""
    assert "      INCLUDE 'types.inc'\n         IF (.NOT.(N.LE.0)) K = 1\n" in result.stdout


def test_the_round_trip_tool(tmp_path):
    (tmp_path / "one.f").write_text(EXAMPLE.read_text())
    harness.need("gfortran")
    result = command("python", "-m", "benchmarks.round_trip", tmp_path, cwd=ROOT)
    assert result.stdout.splitlines()[:2] == [
        "1 of 1 programs do the same in all three forms",
        "10 jumps: 0.0% GO TOs, 20.0% *LEAVE and *SKIP",
    ]


def test_an_entry_inside_a_loop_is_an_error():
    unit = harness.cards("SUBROUTINE S", "DO 1 I = 1, 2", "ENTRY E", "1 CONTINUE", "END")
    result = command("fort2sdf", stdin=unit)
    assert result.status == 1
    assert result.stderr.startswith("<stdin>:3:7: error: ENTRY cannot be inside a DO loop")


def test_a_transfer_may_end_in_a_comma():
    result = command("fort2sdf", stdin=harness.cards("PRINT 1,", "1 FORMAT (2HOK)", "END"))
    assert result.stderr == ""
    assert sdfc.run(result.stdout).stdout == "OK\n"
