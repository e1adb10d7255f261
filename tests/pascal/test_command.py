"""The Pascals through `sdfc`: choosing the dialect and the reference's example."""

import re

import pytest

from tests import harness
from tests.pascal.programs import whole


@pytest.mark.parametrize(
    ("name", "statement", "output"),
    [
        ("t.pas", "write([2, 1])", "[2,1]\n"),
        ("t.P", "write([2, 1], 0H10)", "[1,2]16\n"),
        ("t.p", "write(length([1]), 0X10)", "116\n"),
    ],
)
def test_either_dialect(name, statement, output):
    assert harness.run(whole(f"|{statement}"), name=name) == (0, output, "")


@pytest.mark.parametrize("number", ["0H10", "0X10"])
def test_errors_are_those_of_the_likelier_dialect(number):
    text = whole(f"|write(unknown);\nwrite({number})")
    assert harness.diagnose(text, "t.pas") == ["1:24: error: unknown is not declared"]


def reference_example():
    return re.search("```\n(.*?)```", (harness.ROOT / "docs/pascal.md").read_text(), re.S)[1]


@pytest.mark.parametrize("name", ["t.sp", "t.p600"])
def test_reference_example(name):
    assert harness.run(reference_example(), name=name) == (0, "the last is 25\n", "")
