"""What each routine of the library does: the first sentence of the comment just above it."""

import re
from collections.abc import Iterable

from cards.source import Source
from fortran_backend.ir.program import LIBRARY_PREFIX

_HEADER = re.compile(r" {6,}(?:[A-Z][A-Z0-9*() ]* )?(?:SUBROUTINE|FUNCTION) (\w+)")
_COMMENT = "C     "
_SENTENCE_END = re.compile(r"(?<=[^.]\.) (?=[A-Z0-9-])")


def summaries(sources: Iterable[Source]) -> dict[str, str]:
    """By the routine's name in assembly. It is empty for a routine with no comment."""
    found = {}
    for source in sources:
        words: list[str] = []
        for line in source.lines:
            if line.startswith(_COMMENT):
                words += line.removeprefix(_COMMENT).split()
                continue
            if header := _HEADER.match(line):
                found[LIBRARY_PREFIX + header[1].lower()] = _SENTENCE_END.split(" ".join(words))[0]
            words = []
    return found
