"""Large programs compile; those past the limits are refused."""

import pytest

from cards.limits import MAX_CHAIN, MAX_NESTING
from fortran_backend.mips.elf import write_elf
from tests import harness
from tests.dana.programs import diagnose, main, run

START = "var x is int;x := readInteger();"


def nested_units(depth):
    """Each is recursive, and the innermost reads a parameter of the outermost."""
    heads = [f"def f{n}: p{n} as int" for n in range(depth)]
    bodies = [f"begin if p{n} < 0: begin f{n}: 0 end f{n + 1}: 1 end" for n in range(depth - 1)]
    lines = [*heads, "begin writeInteger: p0 end", *reversed(bodies), "f0: readInteger()"]
    return ";".join(lines)


def elif_chain(arms):
    return "if x = 0: skip;" + "".join(f"elif x = {n}: writeInteger: -{n};" for n in range(1, arms))


LARGE = {
    "terms": (START + "writeInteger: x" + " + x" * 1999, "1998000"),
    "conditions": (START + "if x > 0" + " and x > 1" * 500 + ": writeInteger: x", "999"),
    "arms": (START + elif_chain(1000), "-999"),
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


@harness.both_levels
def test_a_large_array_takes_no_room_in_the_file(optimise):
    text = main("var a is int [25000000];a[readInteger()] := 7;writeInteger: a[24999999] + a[0]")
    assert run(text, "24999999", optimise=optimise) == (0, "7", "")
    assert len(write_elf(harness.compilation(text, "t.dana", optimise=optimise).program())) < 50_000


@pytest.mark.parametrize("word", ["γειά\u00a0σου\t!".encode(), "γειά".encode("iso8859-7")])
def test_any_bytes_in_strings_and_comments(word):
    text = b'def main # %s\n (* %s *) writeString: "%s"' % (word, word, word)
    assert harness.as_bytes(run(text).stdout) == word
