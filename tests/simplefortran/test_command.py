"""SimpleFortran through `sdfc`: the examples, the listings, and files named .f."""

import pytest

from tests import harness

EXAMPLES = harness.ROOT / "examples" / "simplefortran"
PROGRAM = "integer total\ntotal = 0xF + 1\nwrite total\nend\n"


@harness.both_levels
@pytest.mark.parametrize("machine", ["run", "spim", "qemu", "mars"])
@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.sf")), ids=lambda path: path.stem)
def test_example(path, machine, optimise):
    data = path.with_suffix(".in")
    given = data.read_text() if data.exists() else ""
    result = harness.run(path.read_text(), given, machine=machine, name="t.sf", optimise=optimise)
    assert result == (0, path.with_suffix(".out").read_text(), "")


def test_a_file_named_f_is_pointed_to_the_flag(tmp_path):
    (path := tmp_path / "t.f").write_text(PROGRAM)
    refused = harness.command("sdfc", "--run", path)
    assert refused.status == 1
    assert "use -x simplefortran" in refused.stderr
    assert harness.command("sdfc", "-x", "simplefortran", "--run", path) == (0, "16\n", "")


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("tokens", "2:9 integer constant 0xF"),
        ("ast", "Assignment"),
        ("symbols", "variable integer"),
    ],
)
def test_listing(kind, words):
    result = harness.command("sdfc", "-x", "simplefortran", "--emit", kind, stdin=PROGRAM)
    assert (result.status, result.stderr) == (0, "")
    assert words in " ".join(result.stdout.split())
