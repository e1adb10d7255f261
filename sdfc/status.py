"""The line that shows a long compilation's stage and progress on a terminal."""

import contextlib
import os
import time
from collections.abc import Callable

_SECONDS_UNSEEN = 2.0
_SECONDS_BETWEEN_DRAWINGS = 0.1
_USUAL_COLUMNS = 80


class StatusLine:
    """A context, which erases the line at its end. Off a terminal it writes nothing."""

    def __init__(
        self, command: str, descriptor: int = 2, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._command = command
        self._descriptor = descriptor
        self._clock = clock
        self._is_terminal = os.isatty(descriptor)
        self._start = clock()
        self._drawn_at = self._start
        self._stage = ""
        self._shown = ""

    def __enter__(self) -> "StatusLine":
        return self

    def __exit__(self, *_: object) -> None:
        self.erase()

    def show(self, stage: str, share: float) -> None:
        if not self._is_terminal:
            return
        now = self._clock()
        if now - self._start < _SECONDS_UNSEEN:
            return
        if stage == self._stage and now - self._drawn_at < _SECONDS_BETWEEN_DRAWINGS:
            return
        # A line that wrapped could not be erased.
        text = f"{self._command}: {stage} {int(100 * share)}%"[: self._columns() - 1]
        if text != self._shown:
            self._write("\r" + text.ljust(len(self._shown)))
        self._stage, self._shown, self._drawn_at = stage, text, now

    def erase(self) -> None:
        if self._shown:
            self._write("\r" + " " * len(self._shown) + "\r")
        self._stage = self._shown = ""

    def _columns(self) -> int:
        with contextlib.suppress(OSError):
            return os.get_terminal_size(self._descriptor).columns or _USUAL_COLUMNS
        return _USUAL_COLUMNS

    def _write(self, text: str) -> None:
        with contextlib.suppress(OSError):
            os.write(self._descriptor, text.encode())
