"""Seeded numbers, and comparing many one-line cases at a time.

SDFC_CASES=20 in the environment makes every random test twenty times as large.
"""

import math
import os
import struct

import pytest

from tests import harness

SCALE = int(os.environ.get("SDFC_CASES", "1"))
PRECISION = {4: 24, 8: 53}
LOWEST = {4: -149, 8: -1074}
both_sizes = pytest.mark.parametrize("size", [4, 8])
_CODES = {4: "f", 8: "d"}


def to_hex(x, size):
    return struct.pack(f">{_CODES[size]}", x).hex().upper()


def from_hex(text):
    return struct.unpack(f">{_CODES[len(text) // 2]}", bytes.fromhex(text))[0]


def narrowed(x, size):
    """The nearest real of that many bytes."""
    try:
        return from_hex(to_hex(x, size))
    except OverflowError:
        return math.copysign(math.inf, x)


def any_finite(rng, size):
    """Every exponent is as likely as any other."""
    while not math.isfinite(x := from_hex(rng.randbytes(size).hex())):
        pass
    return x


def subnormal(rng, size):
    return from_hex(f"{rng.getrandbits(rng.randint(1, 23 if size == 4 else 52)):0{2 * size}X}")


def awkward_real(rng, size):
    power = 10.0 ** rng.randint(-6, 18)
    x = rng.choice(
        [
            rng.random() * power,
            rng.random() * 100,
            rng.randrange(2000) / 2 ** rng.randrange(8),
            power,
            power * (1 - rng.choice([4, 5, 6]) * 10.0 ** -rng.randint(1, 17)),
            any_finite(rng, size),
            rng.choice([0.0, 0.0, 0.5, math.inf, math.nan, subnormal(rng, size)]),
        ]
    )
    return narrowed(x * rng.choice([1, -1]), size)


def awkward_integer(rng, size):
    limit = 2 ** (8 * size - 1)
    short = rng.getrandbits(rng.randint(1, 8 * size - 1))
    return rng.choice([0, short, short, -short, -short, rng.choice([limit - 1, -limit])])


def lines(each):
    return "".join(f"{line}\n" for line in each)


def output_lines(result):
    assert (result.status, result.stderr) == (0, "")
    return result.stdout.split("\n")[:-1]


def disagreements(program, cases, given=None):
    """The cases whose line of output is not gfortran's, each with our line and gfortran's."""
    given = lines(cases) if given is None else given
    ours = output_lines(harness.run(program, given))
    theirs = output_lines(harness.gfortran(program, given))
    return [row for row in zip(cases, ours, theirs, strict=True) if row[1] != row[2]]
