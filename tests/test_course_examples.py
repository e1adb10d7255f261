"""Each course-language example and benchmark prints its NAME.out."""

import pytest

from tests import harness


def programs(pattern):
    paths = [p for p in sorted(harness.ROOT.glob(pattern)) if p.suffix not in (".in", ".out")]
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def assert_prints_its_output(path, **how):
    data = path.with_suffix(".in")
    given = data.read_text() if data.exists() else ""
    result = harness.run(path.read_text(), given, name=path.name, **how)
    assert result == (0, path.with_suffix(".out").read_text(), "")


@harness.both_levels
@pytest.mark.parametrize("machine", ["run", "spim", "qemu", "mars"])
@programs("examples/*/*")
def test_example(path, machine, optimise):
    assert_prints_its_output(path, machine=machine, optimise=optimise, check=True)


@harness.both_levels
@programs("benchmarks/courses/*")
def test_benchmark(path, optimise):
    assert_prints_its_output(path, machine="qemu", optimise=optimise)
