"""The later mathematical functions, against mpmath. `pytest -s` shows the worst error of each."""

import itertools
import math

import mpmath
import pytest

from tests import harness
from tests.runtime.samples import LOWEST, both_sizes
from tests.runtime.test_functions import (
    HIGHEST,
    angle,
    anything,
    each,
    evaluated,
    near_one,
    of_complex,
    point,
    positive,
    sine,
    ulps,
    worst_error,
)


def degrees(rng, size):
    near_axis = 90 * rng.randint(-9, 9) * near_one(rng, size)
    return rng.choice([anything(rng, size), rng.uniform(-400, 400), near_axis])


def off_the_axes(rng, size):
    x = degrees(rng, size)
    return x if math.fmod(x, 90) and abs(x) < 2**20 and abs(math.remainder(x, 90)) > 1e-4 else 1e-5


def of_degrees(function):
    return lambda x: function(mpmath.mpf(math.fmod(x, 360)) / 180)


def in_degrees(function):
    return lambda *xs: mpmath.degrees(function(*xs))


def for_erf(rng, size):
    small = rng.uniform(-1, 1) * 2.0 ** rng.randint(LOWEST[size], 0)
    return rng.choice([rng.uniform(-1, 1), rng.uniform(-7, 7), rng.uniform(0, 28), small])


def above_one(rng, size):
    x = positive(rng, size)
    return min(max(x, 1 / x), 2.0 ** (HIGHEST[size] - 1))


def below_one(rng, size):
    return sine(rng, size) * (1 - 2.0**-23)


def for_gamma(rng, size):
    x = rng.choice([rng.uniform(0, 3), rng.uniform(0, 14), rng.uniform(0, 180), rng.random() ** 40])
    return x if rng.random() < 0.5 or abs(math.remainder(x, 1)) < 1e-4 < x else -x


def for_log_gamma(rng, size):
    return rng.choice([positive(rng, size), rng.uniform(0, 3), 2 * near_one(rng, size)])


def modest(rng, size):
    return rng.uniform(-1, 1) * rng.choice([1e-6, 2, 30])


ROUNDED = {
    "HYPOT(X,Y)": (mpmath.hypot, point),
    "ERF(X)": (mpmath.erf, each(for_erf)),
    "ERFC(X)": (mpmath.erfc, each(for_erf)),
    "GAMMA(X)": (mpmath.gamma, each(for_gamma)),
    "LOG_GAMMA(X)": (mpmath.loggamma, each(for_log_gamma)),
    "ASINH(X)": (mpmath.asinh, each(anything)),
    "ACOSH(X)": (mpmath.acosh, each(above_one)),
    "ATANH(X)": (mpmath.atanh, each(below_one)),
    "COTAN(X)": (mpmath.cot, each(angle)),
    "SIND(X)": (of_degrees(mpmath.sinpi), each(degrees)),
    "COSD(X)": (of_degrees(mpmath.cospi), each(degrees)),
    "TAND(X)": (of_degrees(lambda x: mpmath.sinpi(x) / mpmath.cospi(x)), each(off_the_axes)),
    "COTAND(X)": (of_degrees(lambda x: mpmath.cospi(x) / mpmath.sinpi(x)), each(off_the_axes)),
    "ASIND(X)": (in_degrees(mpmath.asin), each(sine)),
    "ACOSD(X)": (in_degrees(mpmath.acos), each(sine)),
    "ATAND(X)": (in_degrees(mpmath.atan), each(anything)),
    "ATAN2D(X,Y)": (in_degrees(mpmath.atan2), point),
    "SINH(Z)": (of_complex(mpmath.sinh), each(modest, angle)),
    "COSH(Z)": (of_complex(mpmath.cosh), each(modest, angle)),
}


@both_sizes
@pytest.mark.parametrize("expression", ROUNDED)
def test_within_one_ulp(expression, size):
    error, case, found = worst_error(expression, size, *ROUNDED[expression])
    assert error < 1, (case, found)


@pytest.mark.parametrize("name", ["TAN", "TANH"])
def test_complex_tangents_are_within_three_ulps(name):
    function = of_complex(getattr(mpmath, name.lower()))
    error, case, found = worst_error(f"{name}(Z)", 8, function, each(modest, modest))
    assert error < 3, (case, found)


def test_log_gamma_of_a_negative_number_has_the_error_of_one_that_is_not_near_zero():
    cases = [[-n / 37] for n in range(1, 400) if n % 37]
    with mpmath.workprec(200):
        for (x,), found in zip(cases, evaluated("LOG_GAMMA(X)", 8, cases), strict=True):
            exact = mpmath.log(abs(mpmath.gamma(x)))
            assert ulps(found.real, exact, 8, scale=max(abs(exact), 0.125)) < 1, x


@both_sizes
@pytest.mark.parametrize(
    ("expression", "values"),
    [
        ("GAMMA(X)", {n + 1: math.factorial(n) for n in range(12)}),
        ("LOG_GAMMA(X)", {1: 0, 2: 0}),
        ("SIND(X) + 2*COSD(2*X)", {30: 1.5, 180: 2, -90: -3, 360 * 2**40: 2}),
        ("TAND(X)", {45: 1, 135: -1, 180: 0, 90: math.inf, -90: -math.inf}),
        ("ASIND(X) + 2*ACOSD(X)", {0.5: 150, -1: 270, 0: 180}),
    ],
)
def test_exact_results(expression, values, size):
    found = evaluated(expression, size, [[float(x)] for x in values])
    assert [each.real for each in found] == list(values.values())


@both_sizes
@pytest.mark.parametrize(
    "expression",
    [
        *("ERF(X)", "ERFC(X)", "GAMMA(X)", "LOG_GAMMA(X)", "ASINH(X)", "ACOSH(X)", "ATANH(X)"),
        *("HYPOT(X,Y)", "ATAND(X)", "EXPONENT(X)", "FRACTION(X)", "SPACING(X)", "RRSPACING(X)"),
        *("CMPLX(NEAREST(X,1.), NEAREST(X,-1.), KIND(X))", "SET_EXPONENT(X,-3)", "SCALE(X,-9)"),
        "MODULO(X,Y)",
    ],
)
def test_special_values_are_gfortrans(expression, size):
    values = [0.0, 1.0, 0.5, 3.0, 2.0 ** LOWEST[size], 1.5 * 2.0 ** (HIGHEST[size] - 1)]
    values += [math.inf, math.nan]
    values += [-x for x in values]
    cases = list(itertools.product(values, repeat=2 if ",Y" in expression else 1))
    ours, theirs = (evaluated(expression, size, cases, r) for r in (harness.run, harness.gfortran))
    is_rounded = expression in ROUNDED

    def agree(a, b):
        return a == b or repr(a) == repr(b) or (is_rounded and ulps(a, b, size) <= 2)

    assert [
        (case, a, b)
        for case, a, b in zip(cases, ours, theirs, strict=True)
        if not (agree(a.real, b.real) and agree(a.imag, b.imag))
    ] == []
