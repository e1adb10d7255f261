"""What the README shows is true, and its commands work."""

import os
import re
import shutil

import pytest

import sdfc
from tests import harness
from tests.harness import ROOT

TEXT = (ROOT / "README.md").read_text()
BLOCKS = re.findall(r"^```(\w*)\n(.*?)^```$", TEXT, re.M | re.S)
COMMANDS = [line for kind, text in BLOCKS if kind == "sh" for line in text.splitlines()]
PATH = f"{harness.COMMANDS}{os.pathsep}{os.environ['PATH']}"


@pytest.fixture
def clone(tmp_path):
    """The files that the commands use; this environment stands for the one that make sets up."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / ".venv").mkdir()
    (tmp_path / ".venv" / "bin").symlink_to(harness.COMMANDS)
    for stamp in ("installed", "installed-dev"):
        (tmp_path / ".venv" / stamp).touch()
    return tmp_path


def test_program_cards_and_output():
    program, cards, output = (text for kind, text in BLOCKS if not kind)
    assert sdfc.expand(program) == cards
    assert sdfc.run(program).stdout == harness.gfortran(cards).stdout == output


def test_spaghetti_before_and_after():
    (lines,) = (text.splitlines() for kind, text in BLOCKS if kind == "text")
    before, after = "".join(f"{line[:34]}\n" for line in lines), [line[34:] for line in lines]
    structured = sdfc.expand(sdfc.restructure(before), structured=True, sequence=False)
    assert structured.rstrip().splitlines() == after


@pytest.mark.parametrize("line", [line for line in COMMANDS if line != "make test"])
def test_command(line, clone):
    if "spim" in line:
        harness.need("spim")
    result = harness.execute(["sh", "-c", line], cwd=clone, env=os.environ | {"PATH": PATH})
    named = re.search(r"examples/\S+", line)
    example = ROOT / (named[0] if named else "examples/primes.sdf")
    assert result.status == 0, result.stderr
    if "html" in line:
        assert "<h2>Cards</h2>" in (clone / "primes.html").read_text()
    else:
        assert example.with_suffix(".out").read_text() in result.stdout


def test_make_test_runs_the_tests(clone):
    (clone / "tests").mkdir()
    (clone / "tests" / "test_one.py").write_text("def test_one():\n    assert 6 * 7 == 42\n")
    assert "make test" in COMMANDS
    assert "1 passed" in harness.execute(["make", "test"], cwd=clone).stdout


def test_links_lead_to_every_page():
    linked = set(re.findall(r"\((docs/[\w-]+\.md)\)", TEXT))
    assert linked == {f"docs/{page.name}" for page in (ROOT / "docs").glob("*.md")}


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_links_within_the_project_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall("(?m)^#+ (.*)", target.read_text().lower().replace("'", ""))
            assert anchor in [heading.replace(" ", "-") for heading in headings]
