"""Random flow graphs run the same after restructuring, in every form."""

from random import Random

import pytest

import sdfc
from benchmarks.generators import spaghetti
from tests import harness
from tests.restructure.helpers import restructured


@pytest.mark.parametrize("seed", range(3))
def test_every_form_runs_the_same(seed):
    old = spaghetti.program(Random(seed), count=20, length=15 + 20 * seed)
    new = restructured(old)
    expected = harness.gfortran(old)
    assert expected.stdout.count("\n") == 12 * 20
    assert harness.gfortran(sdfc.expand(new)) == expected
    assert harness.gfortran(sdfc.expand(new, structured=True)) == expected
    free = sdfc.expand(new, structured=True, free_form=True)
    assert harness.gfortran(free, b"", "-ffree-form") == expected
    assert "*GOTO" in new, "some of the graphs should be irreducible"


def test_sdfc_runs_the_result_too():
    old = spaghetti.program(Random(9), count=6, length=30)
    new = restructured(old)
    expected = harness.gfortran(old).stdout
    assert sdfc.run(new).stdout == sdfc.run(sdfc.expand(new, structured=True)).stdout == expected


def test_a_unit_with_too_many_labels_is_split():
    old = spaghetti.program(Random(1), count=1, length=4500)
    new = restructured(old)
    assert "*BEGIN S02" in new
    assert harness.gfortran(sdfc.expand(new)) == harness.gfortran(old)
