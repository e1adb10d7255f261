"""Generated programs at -O0 and -O, and against gfortran."""

import pytest

from benchmarks.differential import GENERATORS, compare_seeds
from benchmarks.generators import bulk
from tests import harness


@pytest.mark.parametrize("name", GENERATORS)
def test_in_process(name):
    if GENERATORS[name].language == "fortran":
        harness.need("gfortran")
    assert compare_seeds(name, range(4 if name == "bulk" else 12)).differences == []


@pytest.mark.parametrize("name", GENERATORS)
def test_webassembly_agrees_with_mips(name):
    assert compare_seeds(name, [20], verifies=False, on_wasm=True).differences == []


@pytest.mark.parametrize("machine", ["qemu", "spim"])
@pytest.mark.parametrize("seed", range(100, 104))
def test_on_the_other_targets(seed, machine):
    text = bulk.generate(seed, statements=6)
    assert harness.run(text, machine=machine, optimise=True).stdout == harness.gfortran(text).stdout
