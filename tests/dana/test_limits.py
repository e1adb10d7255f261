"""Large programs compile; those past the limits are refused."""

import pytest

from cards.limits import MAX_CHAIN, MAX_NESTING
from tests import harness
from tests.dana.programs import diagnose, main, run

START = "var x is int;x := readInteger();"


def nested_units(depth):
    """Each is recursive, and the innermost reads a parameter of the outermost."""
    heads = [f"def f{n}: p{n} as int" for n in range(depth)]
    bodies = [f"begin if p{n} < 0: begin f{n}: 0 end f{n + 1}: 1 end" for n in range(depth - 1)]
    lines = [*heads, "begin writeInteger: p0 end", *reversed(bodies), "f0: readInteger()"]
    return ";".join(lines)


LARGE = {
    "conditions": (START + "if x > 0" + " and x > 1" * 500 + ": writeInteger: x", "999"),
    "blocks": (START + "if x > 0: loop: " * 100 + "writeInteger: x exit", "999"),
    "parentheses": (START + "writeInteger: " + "-(" * 200 + "x" + ")" * 200, "999"),
    "units": (nested_units(200), "999"),
}


@harness.both_levels
@pytest.mark.parametrize("name", LARGE)
def test_large_program(name, optimise):
    text, expected = LARGE[name]
    assert run(main(text), "999", optimise=optimise) == (0, expected, "")


DEEP = MAX_NESTING + 1
TOO_LARGE = {
    "terms": "x := x" + "+x" * (MAX_CHAIN + 1),
    "subscripts": "x := x" + "[0]" * (MAX_CHAIN + 1),
    "arms": "if x:f;" + "elif x:f;" * MAX_CHAIN,
    "parentheses": "x := " + "(" * DEEP,
    "signs": "x := " + "-" * DEEP,
    "negations": "if " + "not " * DEEP,
    "calls": "x := " + "f(" * DEEP,
    "elements": "x := " + "x[" * DEEP,
    "blocks": "loop: " * DEEP,
    "units": "def f " * DEEP,
    "dimensions": "var a is int " + "[1]" * DEEP + ";skip",
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_past_a_limit(name):
    (error,) = diagnose(main(TOO_LARGE[name]))
    assert "than the limit of" in error
