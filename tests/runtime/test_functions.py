"""The elementary functions, against mpmath. `pytest -s` shows the worst error of each."""

import itertools
import math
from random import Random

import mpmath
import pytest

from tests import harness
from tests.runtime.samples import (
    LOWEST,
    PRECISION,
    SCALE,
    any_finite,
    both_sizes,
    from_hex,
    lines,
    narrowed,
    output_lines,
    subnormal,
    to_hex,
)

COUNT = 200 * SCALE
HIGHEST = {4: 128, 8: 1024}
# Of all doubles, the nearest to a multiple of pi/2.
HARDEST_ANGLE = 6381956970095103 * 2.0**797


def anything(rng, size):
    wide = rng.uniform(-1, 1) * 2.0 ** rng.randint(-30, 30)
    modest = rng.uniform(-4, 4)
    return rng.choice([any_finite(rng, size), wide, modest, modest, subnormal(rng, size) or 1])


def near_one(rng, size):
    return 1 + rng.uniform(-1, 1) * 2.0 ** -rng.randint(1, PRECISION[size])


def positive(rng, size):
    return rng.choice([abs(anything(rng, size)), rng.uniform(0.5, 2), near_one(rng, size)])


def angle(rng, size):
    multiple = rng.getrandbits(rng.randint(1, 40)) * math.pi / 2
    return rng.choice([anything(rng, size), rng.uniform(-7, 7), multiple])


def exponent(rng, size):
    """Its exponential may be anything, up to just past overflow and underflow."""
    edge = rng.choice([LOWEST[size], 2 - HIGHEST[size], HIGHEST[size]]) * math.log(2)
    small = rng.uniform(-1, 1) * 2.0 ** rng.randint(-60, 5)
    return rng.choice([edge + rng.uniform(-2, 2), edge * rng.random(), small, rng.uniform(-1, 1)])


def sine(rng, size):
    x = rng.choice([rng.random(), near_one(rng, size), abs(anything(rng, size))])
    return rng.choice([1, -1]) * min(x, 1 / x)


def base_and_power(rng, size):
    x = narrowed(positive(rng, size), size)
    y = exponent(rng, size) / (math.log(x) or 1)
    return rng.choice([(x, y), (x, y), (-x, float(round(y)))])


def point(rng, size):
    x, turn, radius = anything(rng, size), rng.uniform(-4, 4), near_one(rng, size)
    on_circle = radius * math.cos(turn), radius * math.sin(turn)
    axis = rng.choice([1, -1]), rng.uniform(-1, 1) * 2.0 ** -rng.randint(0, 70)
    return rng.choice([(x, anything(rng, size)), (x, x * rng.uniform(-1, 1)), on_circle, axis])


def each(*makers):
    return lambda rng, size: [make(rng, size) for make in makers]


def of_complex(function):
    return lambda x, y: function(mpmath.mpc(x, y))


def whole_part(x):
    return mpmath.sign(x) * mpmath.floor(abs(x))


def half_integer(rng, size):
    tie = rng.getrandbits(rng.randint(1, PRECISION[size])) + 0.5
    return rng.choice([tie, -tie, 0.5 - 2.0 ** -(PRECISION[size] + 1), anything(rng, size)])


ROUNDED = {
    "SQRT(X)": (mpmath.sqrt, each(positive)),
    "EXP(X)": (mpmath.exp, each(exponent)),
    "LOG(X)": (mpmath.log, each(positive)),
    "LOG10(X)": (mpmath.log10, each(positive)),
    "SIN(X)": (mpmath.sin, each(angle)),
    "COS(X)": (mpmath.cos, each(angle)),
    "TAN(X)": (mpmath.tan, each(angle)),
    "ASIN(X)": (mpmath.asin, each(sine)),
    "ACOS(X)": (mpmath.acos, each(sine)),
    "ATAN(X)": (mpmath.atan, each(anything)),
    "ATAN2(X,Y)": (mpmath.atan2, point),
    "SINH(X)": (mpmath.sinh, each(exponent)),
    "COSH(X)": (mpmath.cosh, each(exponent)),
    "TANH(X)": (mpmath.tanh, each(exponent)),
    "X**Y": (mpmath.power, base_and_power),
    "ABS(Z)": (mpmath.hypot, point),
    "SQRT(Z)": (of_complex(mpmath.sqrt), point),
    "LOG(Z)": (lambda x, y: mpmath.log(x * x + y * y) / 2 + 1j * mpmath.atan2(y, x), point),
    "EXP(Z)": (of_complex(mpmath.exp), each(exponent, angle)),
    "SIN(Z)": (of_complex(mpmath.sin), each(angle, exponent)),
    "COS(Z)": (of_complex(mpmath.cos), each(angle, exponent)),
}
EXACT = {
    "MOD(X,Y)": (lambda x, y: mpmath.mpf(math.fmod(x, y)), point),
    "AINT(X)": (whole_part, each(half_integer)),
    "ANINT(X)": (lambda x: whole_part(x + mpmath.sign(x) / 2), each(half_integer)),
}


def evaluator(expression, size):
    """Z is X + iY, and W is a second complex number."""
    return harness.cards(
        f"REAL*{size} A(4), X, Y, R(2)",
        f"COMPLEX*{2 * size} Z, W, RESULT",
        "EQUIVALENCE (A, X, Z), (A(2), Y), (A(3), W), (R, RESULT)",
        f"1 READ (*, '(4Z{2 * size})', END=2) A",
        f"RESULT = {expression}",
        f"PRINT '(2Z17.{2 * size})', R",
        "GO TO 1",
        "2 END",
    )


def evaluated(expression, size, cases, run=harness.run):
    given = lines("".join(to_hex(x, size) for x in case) for case in cases)
    found = output_lines(run(evaluator(expression, size), given))
    return [complex(*map(from_hex, line.split())) for line in found]


def ulps(found, exact, size, scale=None):
    """The error in units of the last place of `scale`, or else of the exact value."""
    limit = mpmath.ldexp(1, HIGHEST[size])
    if math.isnan(found):
        return math.inf
    found, exact = (max(-limit, min(limit, mpmath.mpf(x))) for x in (found, exact))
    leading = mpmath.frexp(scale or exact)[1] if scale or exact else LOWEST[size]
    return float(mpmath.ldexp(abs(found - exact), -max(leading - PRECISION[size], LOWEST[size])))


def worst_error(expression, size, function, make, by_modulus=False):
    rng = Random(expression)
    cases = [[narrowed(x, size) for x in make(rng, size)] for _ in range(COUNT)]
    cases = [case for case in cases if all(x and math.isfinite(x) for x in case)]
    errors = []
    with mpmath.workprec(300):
        for case, found in zip(cases, evaluated(expression, size, cases), strict=True):
            exact = function(*map(mpmath.mpf, case))
            scale = abs(exact) if by_modulus else None
            parts = ((found.real, exact.real), (found.imag, exact.imag))
            errors.append((max(ulps(*part, size, scale) for part in parts), case, found))
    worst = max(errors, key=lambda error: error[0])
    print(f"{expression} of {size} bytes: {worst[0]:.3f} ulp at {worst[1]}")
    return worst


@both_sizes
@pytest.mark.parametrize("expression", ROUNDED)
def test_each_part_is_within_one_ulp(expression, size):
    error, case, found = worst_error(expression, size, *ROUNDED[expression])
    assert error < 1, (case, found)


@pytest.mark.parametrize(
    ("expression", "low", "high"),
    [
        ("EXP(X)", -0.4, 0.4),
        ("LOG(X)", 0.7, 1.42),
        ("LOG10(X)", 0.7, 1.42),
        ("X**31.5D0", 0.7, 1.42),
        ("SIN(X)", -3.2, 3.2),
        ("ATAN(X)", 0, 1),
        ("ATAN(X)", 1, 40),
    ],
)
def test_every_row_of_a_table_gives_nearly_correct_rounding(expression, low, high):
    function = ROUNDED[expression][0] if expression in ROUNDED else lambda x: x**31.5
    count = 5 * COUNT
    cases = [[low + (high - low) * n / count] for n in range(count)]
    with mpmath.workprec(100):
        for (x,), found in zip(cases, evaluated(expression, 8, cases), strict=True):
            assert ulps(found.real, function(mpmath.mpf(x)), 8) < 0.54, x


@both_sizes
@pytest.mark.parametrize("expression", EXACT)
def test_remainders_and_whole_parts_are_exact(expression, size):
    error, case, found = worst_error(expression, size, *EXACT[expression])
    assert error == 0, (case, found)


@both_sizes
def test_complex_power_is_within_one_ulp_of_its_modulus(size):
    def make(rng, size):
        return [rng.uniform(-1, 1) * reach for reach in (10, 10, *[rng.choice([1, 12])] * 2)]

    def power(x, y, p, q):
        return mpmath.mpc(x, y) ** mpmath.mpc(p, q)

    error, case, found = worst_error("Z**W", size, power, make, by_modulus=True)
    assert error < 1, (case, found)


@pytest.mark.parametrize("expression", ["SIN(X)", "COS(X)", "TAN(X)"])
def test_the_hardest_angle(expression):
    (found,) = evaluated(expression, 8, [[HARDEST_ANGLE]])
    assert ulps(found.real, ROUNDED[expression][0](HARDEST_ANGLE), 8) < 0.6


@both_sizes
@pytest.mark.parametrize("expression", ["SIN(X)", "COS(X)", "TAN(X)"])
def test_the_angles_that_cancel_most_in_the_short_reduction(expression, size):
    with mpmath.workprec(200):
        multiples = [n * mpmath.pi / 2 for n in range(1, int(2**16 / math.pi))]
        multiples.sort(key=lambda x: abs(narrowed(float(x), size) / x - 1))
        cases = [[narrowed(float(x), size)] for x in multiples[:100]]
        for (x,), found in zip(cases, evaluated(expression, size, cases), strict=True):
            assert ulps(found.real, ROUNDED[expression][0](x), size) < 0.7, x


@both_sizes
@pytest.mark.parametrize("expression", [*ROUNDED, *EXACT, "X**INT(MAX(-9., MIN(9., Y)))"])
def test_special_values_are_gfortrans(expression, size):
    """Zeros, infinities, NaN and the ends of the range; a zero result may have either sign."""
    values = [0.0, 1.0, 0.5, 2.0, 3.0, 2.0 ** LOWEST[size], 1.5 * 2.0 ** (HIGHEST[size] - 1)]
    if "Z" not in expression and "INT(MAX" not in expression:
        values += [math.inf, math.nan]
    values += [-x for x in values]
    cases = list(itertools.product(values, repeat=2 if {"Y", "Z"} & set(expression) else 1))
    ours, theirs = (evaluated(expression, size, cases, r) for r in (harness.run, harness.gfortran))

    def agree(a, b):
        return repr(a) == repr(b) or (math.isfinite(b) and ulps(a, b, size) <= 2)

    assert [
        (case, a, b)
        for case, a, b in zip(cases, ours, theirs, strict=True)
        if not (agree(a.real, b.real) and agree(a.imag, b.imag))
    ] == []


@pytest.mark.parametrize("machine", ["qemu", "spim", "mars"])
def test_every_machine_gets_the_same_bits(machine):
    rng = Random(0)
    expressions = [*ROUNDED, *EXACT, "Z**Z", "SIN(X*1E30)", "EXP(-95 - X)", "EXP(-710 - X)"]
    body = [line for text in expressions for line in (f"R = {text}", "PRINT '(2Z17)', R")]
    program = harness.cards(
        *("READ *, X, Y", "CALL SINGLE(X, Y)", "CALL DOUBLE(X/1.1D0, Y/1.1D0)", "END"),
        *("SUBROUTINE SINGLE(X, Y)", "COMPLEX Z, R", "Z = CMPLX(X, Y)", *body, "END"),
        *("SUBROUTINE DOUBLE(X, Y)", "IMPLICIT REAL*8 (X-Y), COMPLEX*16 (R, Z)"),
        *("Z = DCMPLX(X, Y)", *body, "END"),
    )
    given = f"{rng.random()} {rng.uniform(-9, 9)}\n"
    assert harness.run(program, given, machine=machine) == harness.run(program, given)
