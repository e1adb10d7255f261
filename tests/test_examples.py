"""Every example prints its NAME.out, which is gfortran's output, by every route."""

import re

import pytest

from sdf import kinds
from tests import harness

EXAMPLES = sorted((harness.ROOT / "examples").glob("*.sdf"))
every_example = pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)


def given(path):
    data = path.with_suffix(".in")
    return data.read_text() if data.exists() else ""


def success(path):
    return (0, path.with_suffix(".out").read_text(), "")


def filtered(name, *args, stdin=""):
    result = harness.command(name, *args, stdin=stdin)
    assert (result.status, result.stderr) == (0, "")
    return result.stdout


def test_examples_use_every_operator():
    text = "".join(path.read_text() for path in EXAMPLES)
    used = {word for line in re.findall(r"^ {6,}\*.*", text, re.M) for word in line.split()}
    assert len(EXAMPLES) >= 5
    assert used >= {*kinds.BY_WORD, "*THEN"}


@every_example
def test_gfortran(path):
    cards = filtered("sdf2fort", "--punch-unit", "7", path)
    assert harness.gfortran(cards, given(path)) == success(path)


@every_example
@pytest.mark.parametrize("level", ["-O0", "-O"])
def test_sdfc_run(path, level, tmp_path):
    result = harness.command("sdfc", level, "--run", path, stdin=given(path), cwd=tmp_path)
    assert result == success(path)


@every_example
def test_through_the_filters(path, tmp_path):
    cards = filtered("sdf2fort", stdin=filtered("sdf3to2", stdin=path.read_text()))
    assert cards == filtered("sdfc", "--emit", "fortran", path)
    # Standard input carries either the program or its data.
    (tmp_path / "cards").write_text(cards)
    file, stdin = ("cards", given(path)) if given(path) else ("-", cards)
    for level in ("-O0", "-O"):
        result = harness.command("sdfc", level, "--run", file, stdin=stdin, cwd=tmp_path)
        assert result == success(path)


@every_example
@harness.both_levels
@pytest.mark.parametrize("machine", ["spim", "qemu", "mars"])
def test_machine(path, optimise, machine):
    text = path.read_text()
    result = harness.run(text, given(path), machine=machine, name=path.name, optimise=optimise)
    assert result == success(path)
