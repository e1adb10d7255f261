"""The tutorial's program works, and the reference leaves out no operator."""

import re

from sdf import kinds
from tests import harness

DOCS = harness.ROOT / "docs"


def test_tutorial_program_prints_what_it_says():
    text = (DOCS / "sdf-tutorial.md").read_text()
    program, output, *_ = re.findall(r"^```\w*\n(.*?)^```$", text, re.M | re.S)
    assert harness.run(program, name="hail.sdf") == (0, output, "")


def test_reference_lists_every_operator():
    text = (DOCS / "sdf-reference.md").read_text()
    table = text.partition("## Operators")[2].partition("## Markup")[0]
    assert set(re.findall(r"`(\*[A-Z]+)", table)) == set(kinds.BY_WORD)
