"""The documented Python API."""

import doctest

import pytest

import sdfc
from tests.harness import ROOT


def test_documented_examples():
    outcome = doctest.testfile(str(ROOT / "docs" / "python-api.md"), module_relative=False)
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize("argument", [{"target": "vax"}, {"language": "cobol"}])
def test_unknown_names_are_refused(argument):
    with pytest.raises(ValueError, match="is one of"):
        sdfc.compile("      END\n", **argument)
