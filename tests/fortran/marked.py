"""Programs written on one line, with `@` where a diagnostic must point."""

import pytest

from tests import harness


def program(statements):
    """Statements are separated by `; `, and the last END is understood."""
    return harness.cards(*statements.split("; "), "END")


def place_of_mark(text):
    before = text[: text.index("@")].split("\n")
    return f"{len(before)}:{len(before[-1]) + 1}"


def assert_only_diagnostic(text, severity, message):
    expected = f"{place_of_mark(text)}: {severity}: {message}"
    found = harness.diagnose(text.replace("@", ""))
    assert found == [expected], found


def cases(table):
    """Parametrises a test by a table of unindented programs, each followed by its message."""
    lines = [line.strip() for line in table.strip().splitlines() if line]
    pairs = zip(lines[::2], lines[1::2], strict=True)
    rows = [pytest.param(program(source), message, id=source) for source, message in pairs]
    return pytest.mark.parametrize(("text", "message"), rows)
