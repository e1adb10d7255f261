"""The documented Python API."""

import doctest

import pytest

import sdfc
from tests.harness import ROOT


@pytest.mark.parametrize("page", ["python-api.md", "architecture.md"])
def test_documented_examples(page):
    outcome = doctest.testfile(str(ROOT / "docs" / page), module_relative=False)
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize("argument", [{"target": "vax"}, {"language": "cobol"}])
def test_unknown_names_are_refused(argument):
    with pytest.raises(ValueError, match="is one of"):
        sdfc.compile("      END\n", **argument)


def test_bytes_in_any_encoding_pass_through():
    program = 'program p; var s: string; begin read(s); write("ü", s) end.'.encode("latin-1")
    result = sdfc.run(program, "Дубна".encode("koi8-r"), name="p.p600")
    assert result.stdout.encode(errors="surrogateescape") == b"\xfc\xe4\xd5\xc2\xce\xc1\n"


def test_a_run_time_error_is_a_result():
    program = "def main var a is int [2] a[readInteger()] := 1"
    result = sdfc.run(program, "2", language="dana", check=True)
    assert result == (2, "", "<source>:1: error: a subscript of a is 2, outside 0 to 1\n")
