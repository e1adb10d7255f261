"""Short ways to write Dana programs in tests."""

from textwrap import dedent, indent

from tests import harness


def main(text):
    """`text` as the contents of a main unit, from line 2; `;` also starts a new line."""
    return "def main\n" + indent(dedent(text).strip("\n").replace(";", "\n"), "  ") + "\n"


def run(text, stdin="", **options):
    return harness.run(text, stdin, name="t.dana", **options)


def diagnose(text):
    return harness.diagnose(text, "t.dana")
