"""The Bessel functions, against mpmath and gfortran."""

import math
import random

import mpmath
import pytest

from tests import harness
from tests.fortran import marked
from tests.runtime.samples import both_sizes
from tests.runtime.test_functions import evaluated, ulps

NAMES = ["J0", "J1", "Y0", "Y1"]


@both_sizes
@pytest.mark.parametrize("name", NAMES)
def test_the_error_is_small_beside_the_height_of_the_wave(name, size):
    rng = random.Random(name)
    points = [rng.randrange(1, 40 * 2**16) / 2**16 for _ in range(150)]
    points += [25.0, *(1.25 * 2.0**n for n in range(-100, 100, 7))]
    function = mpmath.besselj if name[0] == "J" else mpmath.bessely
    results = evaluated(f"BESSEL_{name}(X)", size, [[x] for x in points])
    with mpmath.workprec(120):
        for x, found in zip(points, results, strict=True):
            exact = function(int(name[1]), x)
            height = math.sqrt(2 / math.pi / x) if x > 0.5 else 0
            error = ulps(found.real, exact, size, scale=max(abs(exact), height))
            assert error < (4 if size == 8 else 1), x


@pytest.mark.parametrize("name", NAMES)
def test_special_values_are_gfortrans(name):
    cases = [[x] for x in (0.0, -2.0, -30.0, 5e-324, 1e308, math.inf, -math.inf, math.nan)]
    ours, theirs = (
        [f"{each.real + 0:.13e}" for each in evaluated(f"DBES{name}(X)", 8, cases, run)]
        for run in (harness.run, harness.gfortran)
    )
    assert ours == theirs


def test_constant_arguments_and_a_procedure_of_the_same_name():
    program = marked.program(
        "INTRINSIC BESY0; PRINT '(3F8.4)', BESJ0(1.), BESJ1(1.), AT1(BESY0); END; "
        "FUNCTION AT1(F); AT1 = F(1.); END; FUNCTION BESJ1(X); BESJ1 = 7*X"
    )
    assert harness.run(program).stdout == "  0.7652  7.0000  0.0883\n"
