"""The limits that all languages share. Those on nesting let tree walks be written recursively."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from cards.diagnostics import Mistake
from cards.source import Position

MAX_SOURCE_BYTES = 64 << 20
MAX_SOURCE_LINES = 2_000_000
MAX_TOKENS = 1_000_000
"""In a course-language program, or in one FORTRAN statement."""
MAX_NESTING = 2_500
"""Of parentheses, calls, statements or declarations inside one another."""
MAX_CHAIN = 20_000
"""Operators in one expression, or arms in one chain of alternatives."""
MAX_INCLUDE_DEPTH = 50
MAX_STATIC_BYTES = 1920 << 20
"""A program has 2048 MiB for these, its code, its heap and its stack."""
MAX_INITIALISED_BYTES = 64 << 20
_FRAMES = 8 * MAX_CHAIN


def too_deep(at: Position) -> Mistake:
    return Mistake(at, f"this is nested deeper than the limit of {MAX_NESTING:,} levels")


def too_long(at: Position) -> Mistake:
    return Mistake(at, f"this chain is longer than the limit of {MAX_CHAIN:,} operators or arms")


def too_many_tokens(at: Position) -> Mistake:
    return Mistake(at, f"this is past the limit of {MAX_TOKENS:,} names, constants and marks")


def too_large(at: Position) -> Mistake:
    return Mistake(at, f"the variables take more than the limit of {MAX_STATIC_BYTES >> 20} MiB")


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Room for a walk of any tree within the limits.

    Plain Python calls use no C stack. Walk a chain with those, not through `map` or a generator.
    """
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, _FRAMES))
    try:
        yield
    finally:
        sys.setrecursionlimit(before)
