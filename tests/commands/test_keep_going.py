"""`--keep-going` lists what is sound in a wrong program, with the errors that it gets anyway."""

import pytest

from tests import harness

CARDS = "      INTEGER EARLY, LATE\n{}\n      LATE = 73\n      END\n"
PASCAL = "program t;\nvar early: integer; bad: ; late: integer;\nbegin ? ;\nlate := 73 end.\n"
PROGRAMS = {
    "fortran": CARDS.format("      EARLY = (1\n"),
    "sdf": "      *MAIN P\n" + CARDS.format("         *ELSE") + "      *END\n",
    "simplefortran": "integer early, late\nearly = 007\n\nlate = 73\nend\n",
    "simplepascal": PASCAL,
    "pasc600": PASCAL,
    "dana": "def main\n  var early late is int\n  early := $\n  late := 73\n",
}
WANTED = {"tokens": ["73"], "ast": ["value=73 (line 4)"], "symbols": ["early", "late"]}


@pytest.mark.parametrize("kind", WANTED)
@pytest.mark.parametrize("language", PROGRAMS)
def test_what_follows_an_error_is_listed(language, kind):
    arguments = ("sdfc", "-x", language, "--emit", kind)
    plain = harness.command(*arguments, stdin=PROGRAMS[language])
    going = harness.command(*arguments, "--keep-going", stdin=PROGRAMS[language])
    assert (plain.status, plain.stdout) == (1, "")
    assert (going.status, going.stderr) == (1, plain.stderr)
    for wanted in WANTED[kind]:
        assert wanted in going.stdout.lower()


def test_tokens_go_on_past_the_limit_of_errors():
    arguments = ("sdfc", "-x", "pasc600", "--emit", "tokens", "--keep-going")
    result = harness.command(*arguments, stdin="?\n" * 30 + "last\n")
    assert (result.status, result.stderr.count("error:")) == (1, 20)
    assert "last" in result.stdout


def test_a_correct_program_succeeds():
    result = harness.command("sdfc", "--emit", "ast", "--keep-going", stdin=CARDS.format(""))
    assert (result.status, result.stderr) == (0, "")


def test_no_code_is_made_of_a_wrong_program():
    result = harness.command("sdfc", "--keep-going", stdin=PROGRAMS["fortran"])
    assert (result.status, result.stdout) == (2, "")
