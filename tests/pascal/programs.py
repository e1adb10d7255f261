"""Short programs, for one dialect or both."""

import pytest

NAMES = {"both": ("t.sp", "t.p600"), "simple": ("t.sp",), "600": ("t.p600",)}


def whole(text):
    """Adds the heading, and `begin` and `end.` to what has only declarations or a `|`."""
    if text.lstrip("@").startswith("program") or text.endswith("."):
        return text
    declarations, _, statements = text.partition("|")
    return f"program t; {declarations}begin {statements} end."


def table(both, simplepascal, pasc600):
    """Parametrises a test by lines of a program, `=>` and what is expected, for each dialect."""
    return pytest.mark.parametrize(
        ("name", "text", "expected"),
        [
            pytest.param(name, whole(text.strip()), expected.strip(), id=f"{name}-{text[:50]}")
            for dialects, lines in zip(NAMES, (both, simplepascal, pasc600), strict=True)
            for name in NAMES[dialects]
            for text, expected in (line.split("=>") for line in lines.strip().splitlines())
        ],
    )
