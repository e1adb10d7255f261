"""Programs with an @ at each of their errors, and parts of the messages after `=>`."""

import re

from tests import harness


def cases(text):
    """A blank line separates programs."""
    return text.strip().split("\n\n")


def assert_errors(case, name):
    program, *messages = re.split(r"\n=> ", case)
    places = [
        f"{number}:{mark.start() - earlier + 1}: error: "
        for number, line in enumerate(program.split("\n"), 1)
        for earlier, mark in enumerate(re.finditer("@", line))
    ]
    found = harness.diagnose(program.replace("@", "") + "\n", name)
    assert len(found) == len(places) == len(messages), found
    for error, place, message in zip(found, places, messages, strict=True):
        assert error.startswith(place), found
        assert message in error
