"""Each file in programs/ holds a program, its input in lines `C<...`, and its output in `C|...|`.

The output is gfortran's: `pytest --update -k gfortran_agrees` writes it. A file with a line
`C! why` is one that gfortran cannot judge; its output is worked out from the standard.
"""

import re

import pytest

from tests import harness

PROGRAMS = sorted((harness.ROOT / "tests" / "programs").glob("*.f"))
JUDGED = [path for path in PROGRAMS if "\nC! " not in "\n" + path.read_text()]


def parts(path):
    text = path.read_text()
    given, expected = (re.findall(pattern, text, re.M) for pattern in (r"^C<(.*)$", r"^C\|(.*)\|$"))
    return text, "".join(f"{line}\n" for line in given), "".join(f"{line}\n" for line in expected)


@harness.every_machine
@harness.both_levels
@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_program(path, optimise, machine):
    text, given, expected = parts(path)
    result = harness.run(text, given, machine=machine, optimise=optimise)
    assert expected
    assert (result.stdout, result.status) == (expected, 0), result.stderr


@pytest.mark.parametrize("path", JUDGED, ids=lambda path: path.stem)
def test_gfortran_agrees(path, request):
    text, given, expected = parts(path)
    status, output, errors = harness.gfortran(text, given)
    assert status == 0, errors
    if request.config.getoption("--update"):
        program = re.sub(r"^C\|.*\n", "", text, flags=re.M)
        path.write_text(program + "".join(f"C|{line}|\n" for line in output.splitlines()))
    else:
        assert output == expected
