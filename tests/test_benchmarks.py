"""The benchmarks' programs are right, and their tools work. Nothing here is timed."""

import sys

import pytest

import sdfc
from benchmarks import differential
from benchmarks.generators.sample import Sample
from sdfc.api import Result
from tests import harness
from tests.harness import ROOT, cards

PROGRAMS = sorted((ROOT / "benchmarks" / "programs").iterdir())


def tool(name, *args):
    return harness.execute([sys.executable, "-m", f"benchmarks.{name}", *args], cwd=ROOT)


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_program_matches_gfortran(path):
    text = path.read_text()
    expected = harness.gfortran(sdfc.expand(text) if path.suffix == ".sdf" else text).stdout
    for optimise in (False, True):
        assert harness.run(text, name=path.name, optimise=optimise) == (0, expected, "")


def test_run_counts_instructions():
    for judge in ("mipsel-linux-gnu-gfortran", "qemu-mipsel"):
        harness.need(judge)
    result = tool("run", ROOT / "benchmarks" / "programs" / "sieve.f")
    cells = [cell.strip() for cell in result.stdout.splitlines()[2].split("|")]
    assert (result.status, cells[1]) == (0, "sieve")
    assert int(cells[3].replace(",", "")) > 5_000_000


def test_compare_lists_differences(tmp_path):
    harness.need("gfortran")
    (tmp_path / "same.f").write_text(cards("READ *, K", "PRINT *, 2*K", "END"))
    (tmp_path / "same.in").write_text("21\n")
    # PUNCH is ours alone.
    (tmp_path / "other.f").write_text(cards("PUNCH *, 1", "END"))
    result = tool("compare", tmp_path)
    assert result.status == 1
    assert result.stdout.startswith("other.f")
    assert result.stdout.endswith("1 of 2 programs match\n")


def test_course_programs_gives_the_cost_of_checks():
    harness.need("qemu-mipsel")
    result = tool("course_programs", ROOT / "benchmarks" / "courses" / "heaps.p600")
    _, *counts, _ = result.stdout.splitlines()[2].strip("| ").split("|")
    plain, checked, unchecked = (int(count.replace(",", "")) for count in counts)
    assert result.status == 0
    assert plain > checked > unchecked


def test_filters_has_a_row_for_each_measurement():
    result = tool("filters", "--lines", "400")
    rows = [line.split("|")[1].split(",")[0].strip() for line in result.stdout.splitlines()[2:]]
    assert result.status == 0
    assert rows == ["fypp", *["sdf2fort"] * 3, "sdfc --run", "sdf3to2", "sdf2fort", "sdfc --run"]


def test_differential_counts_programs():
    result = tool("differential", "--language", "dana", "--count", "2", "--jobs", "1")
    assert result.status == 0
    assert result.stdout.startswith("2 programs, ")
    assert result.stdout.endswith(" 0 differences\n")


def test_differential_reports_programs_that_go_wrong(monkeypatch):
    harness.need("gfortran")
    monkeypatch.setattr(differential, "_SECONDS", 2)
    bodies = [
        ["10 GOTO 10"],
        ["DIMENSION K(2)", "READ *, N", "K(N + 100000000) = 1", "PRINT *, K"],
        ["PUNCH *, 1"],
        ["READ *, N", "PRINT *, 1/N"],
        ["PRINT *, 1"],
    ]
    samples = {n: Sample(cards(f"PROGRAM P{n}", *body, "END")) for n, body in enumerate(bodies)}
    report = differential.compare(samples, "fortran")
    endless, faulty, refused = report.differences
    assert endless == "seed 0 -O0: it did not end in 2 s"
    assert faulty.startswith("seed 1 -O0: it faults")
    assert refused.startswith("seed 2 gfortran:")
    assert report.stopped == 1


@pytest.mark.parametrize(
    ("actual", "expected"),
    [
        (Result(2, "a\nb\n", "t:3: error: e\n"), None),
        (Result(2, "a\n", "t:3: error: e\n"), "line 2 of the output differs"),
        (
            Result(2, "a\nb\n", "t:4: error: e\n"),
            "it ends with status 2 't:4: error: e', not status 2 't:3: error: e'",
        ),
        (Result(0, "a\nb\n", ""), "it ends with status 0 '', not status 2 't:3: error: e'"),
    ],
)
def test_differential_compares_output_status_and_error(actual, expected):
    assert differential.difference(Result(2, "a\nb\n", "t:3: error: e\n"), actual) == expected
