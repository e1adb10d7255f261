"""What a run is given, and what comes of it."""

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

BAD_ADDRESS = "invalid memory reference"
STACK_EXHAUSTED = "the stack is exhausted"
MOST_STACK_BYTES = 256 << 20
MOST_HEAP_BYTES = 512 << 20


class Invocation(NamedTuple):
    streams: tuple[int, int, int] = (0, 1, 2)
    """The descriptors that are to be the program's standard input, output and error."""
    arguments: Sequence[str] = ("a.out",)
    """The first is the program's name."""
    environment: Mapping[str, str] | None = None
    """None for this process's."""
    wanted: str = ""
    """The name of some data, to be read however the program ends."""

    def variables(self) -> Iterator[str]:
        environment = os.environ if self.environment is None else self.environment
        return (f"{name}={value}" for name, value in environment.items())


class Outcome(NamedTuple):
    status: int
    trap: str = ""
    """Why the program was stopped, if it did not end by itself."""
    memory: bytes = b""
    """What the data that was asked for held at the end."""
    opened: tuple[str, ...] = ()
    """The files that it opened."""

    def explanation(self, is_unchecked: bool) -> str:
        """`is_unchecked` if it is known that `--check` would add checks to the program."""
        if is_unchecked and self.trap == BAD_ADDRESS:
            return f"{self.trap}; compile with --check to find a subscript out of range"
        return self.trap


class Unavailable(ImportError):
    """What runs programs is not installed, or cannot be loaded."""

    def __init__(self, engine: str, cause: Exception, advice: Sequence[str]) -> None:
        super().__init__(f"running a program needs {engine}, which cannot be loaded ({cause})")
        self.advice = advice


class Unloadable(Exception):
    """A compiled file cannot be run. This says why."""
