"""Decimal conversion, against exact arithmetic."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction
from random import Random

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

BIGGEST = {4: from_hex("7F7FFFFF"), 8: from_hex("7FEFFFFFFFFFFFFF")}


def spacing(x, size):
    """From a positive fraction to the next real."""
    precision, lowest = PRECISION[size], LOWEST[size]
    leading = x.numerator.bit_length() - x.denominator.bit_length()
    leading -= Fraction(2) ** leading > x
    return Fraction(2) ** (max(leading - precision + 1, lowest) if x else lowest)


def nearest(text, size):
    exact = Fraction(Decimal(text))
    rounded = round(exact / spacing(exact, size)) * spacing(exact, size)
    return math.inf if rounded > BIGGEST[size] else float(rounded)


def magnitudes(rng, size, count):
    yield from (0.0, BIGGEST[size], 2.0 ** LOWEST[size])
    for _ in range(count):
        plain = narrowed(rng.random() * 10.0 ** rng.randint(-8, 22), size)
        short = rng.randrange(10**5) / 2 ** rng.randrange(12)
        yield rng.choice([abs(any_finite(rng, size)), subnormal(rng, size), plain, short])


def near_ties(rng, x, size):
    """The point halfway to the next real, the least steps from it, and its first digits."""
    half = Fraction(x) + spacing(Fraction(x), size) / 2
    with localcontext(prec=900) as context:
        tie = Decimal(half.numerator) / half.denominator
        context.prec = len(tie.as_tuple().digits) + rng.choice([1, 2, 3, 10, 60])
        texts = [f"{each:E}" for each in (tie, tie.next_plus(), tie.next_minus())]
    return [*texts, *(f"{tie:.{rng.randint(0, 20)}E}" for _ in range(3))]


@both_sizes
def test_input_is_correctly_rounded(size):
    rng = Random(size)
    texts = [text for x in magnitudes(rng, size, 60 * SCALE) for text in near_ties(rng, x, size)]
    texts += ["1E400", "1E-400", "9E308", "0E999", "0." + "0" * 500 + "1E501", "1" + "0" * 900]
    # A tie, broken only by a digit beyond those that the library keeps.
    texts += [f"{2 ** PRECISION[size] + 1}.{'0' * 900}{last}" for last in "01"]
    program = harness.cards(
        f"REAL*{size} X",
        "1 READ (*, *, END=2) X",
        f"PRINT '(Z0.{2 * size})', X",
        "GO TO 1",
        "2 END",
    )
    found = output_lines(harness.run(program, lines(texts)))
    pairs = zip(texts, found, strict=True)
    assert [(text, bits) for text, bits in pairs if bits != to_hex(nearest(text, size), size)] == []


@both_sizes
def test_output_is_correctly_rounded(size):
    rng = Random(size)
    cases = [
        (x, rng.choice([rng.randint(1, 12), rng.randint(1, 25), rng.randint(1, 1100)]))
        for x in magnitudes(rng, size, 500 * SCALE)
    ]
    program = harness.cards(
        f"REAL*{size} X",
        "CHARACTER FORM*40",
        "1 READ (*, '(Z16,A)', END=2) X, FORM",
        "PRINT FORM, X, X",
        "GO TO 1",
        "2 END",
    )
    given = lines(f"{to_hex(x, size):>16}(F1500.{d},ES1200.{d}E3)" for x, d in cases)
    for (x, digits), line in zip(cases, output_lines(harness.run(program, given)), strict=True):
        fraction, power = f"{x:.{digits}E}".split("E")
        assert line.split() == [f"{x:.{digits}f}", f"{fraction}E{int(power):+04}"]
