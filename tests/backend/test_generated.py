"""Generated programs at -O0 and -O, against gfortran."""

import pytest

from benchmarks.differential import failures
from benchmarks.generator import generate
from tests import harness


@pytest.mark.parametrize("first", [0, 10])
def test_in_process(first):
    harness.need("gfortran")
    assert failures(range(first, first + 10), statements=5, verifies=True) == []


@pytest.mark.parametrize("machine", ["qemu", "spim"])
@pytest.mark.parametrize("seed", range(100, 104))
def test_on_the_other_targets(seed, machine):
    text = generate(seed, statements=6)
    assert harness.run(text, machine=machine, optimise=True).stdout == harness.gfortran(text).stdout
