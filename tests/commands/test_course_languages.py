"""The course languages through `sdfc`: the listings, and a program whose language is not given."""

import pytest

from tests import harness

PASCAL = "program t;\nconst top = 5; type index = 1..top;\nbegin write(top) end."
PROGRAMS = {
    "simplefortran": "integer total\ntotal = 0xF + 1\nwrite total\nend\n",
    "simplepascal": PASCAL,
    "pasc600": PASCAL,
    "dana": "def main\n  var n is int\n  n := 6\n",
}
PASCAL_LISTINGS = {
    "tokens": "2:7 name top",
    "ast": "Unit kind=program name=t (line 1) block: Block (line 2) constants:",
    "symbols": "top constant integer 5 index type subrange 4 bytes",
}
LISTINGS = {
    "simplefortran": {
        "tokens": "2:9 integer constant 0xF",
        "ast": "Assignment",
        "symbols": "variable integer",
    },
    "simplepascal": PASCAL_LISTINGS,
    "pasc600": PASCAL_LISTINGS,
    "dana": {
        "tokens": "3:5 operator :=",
        "ast": "Declarator name=n type=int",
        "symbols": "procedure main n variable int",
    },
}


@pytest.mark.parametrize("kind", ["tokens", "ast", "symbols"])
@pytest.mark.parametrize("language", PROGRAMS)
def test_listing(language, kind):
    result = harness.command("sdfc", "-x", language, "--emit", kind, stdin=PROGRAMS[language])
    assert (result.status, result.stderr) == (0, "")
    assert LISTINGS[language][kind] in " ".join(result.stdout.split())


@pytest.mark.parametrize("language", ["simplefortran", "pasc600", "dana"])
def test_a_piped_program_is_pointed_to_its_flag(language):
    result = harness.command("sdfc", stdin=PROGRAMS[language])
    assert result.status == 1
    assert result.stderr.splitlines()[0].endswith(f": use -x {language}")
