"""The benchmarks' programs are right, and their tools work. Nothing here is timed."""

import sys

import pytest

import sdfc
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
