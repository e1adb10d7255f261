"""Keeping Python's cycle collector out of a compilation's way."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_COLLECTIONS = 3_000_000
"""A few hundred megabytes, which only a program of some ten thousand lines comes to."""


@contextmanager
def seldom_collecting(objects: int = _OBJECTS_BETWEEN_COLLECTIONS) -> Iterator[None]:
    """Nearly all that a compilation makes lives until its end, so collecting finds little."""
    before = gc.get_threshold()
    gc.set_threshold(objects)
    try:
        yield
    finally:
        gc.set_threshold(*before)
