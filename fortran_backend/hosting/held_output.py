"""Standard output that a program leaves in memory, since a trip into Python is slow.

After many writes the library reads `HOLDING_FILE`, which no real system has. If that gives it a
buffer, it appends its output there from then on, for as long as there is room.

What is held is written before every system call, at the end, and by a watcher in between. So a
program that is killed has shown just what it would have, had it been killed a moment sooner.
"""

import errno
import struct
import threading
from collections.abc import Callable

from fortran_backend.hosting.memory import Memory
from fortran_backend.runtime.interface import Held

_ROOM = Held.SIZE - Held.TEXT
_SECONDS_BETWEEN_LOOKS = 0.02
_WORD = struct.Struct("<I")


class HeldOutput:
    """While the program runs, only it changes the count, and only text past the count.

    The watcher reads only text before the count, so it needs no lock with the program.
    """

    def __init__(self, memory: Memory, address: int, write: Callable[[bytes], int]) -> None:
        self._memory = memory
        self._address = address
        self._write = write
        self._written = 0
        self._seen = 0
        """The count at the watcher's last look."""
        self._lock = threading.Lock()
        self._has_ended = threading.Event()
        self._watcher = threading.Thread(target=self._watch, daemon=True)
        self.failure: OSError | None = None
        """Why some output was lost. Nothing is held or written after that."""

    def begin(self) -> bool:
        """False if the watcher cannot be started."""
        self._set(Held.COUNT, 0)
        self._set(Held.ROOM, _ROOM)
        try:
            self._watcher.start()
        except RuntimeError:
            return False
        return True

    def empty(self) -> None:
        """Only while the program stands still."""
        with self._lock:
            if count := self._count():
                self._write_up_to(count)
                self._set(Held.COUNT, 0)
            self._written = self._seen = 0

    def end(self) -> None:
        self._has_ended.set()
        self._watcher.join()
        self.empty()

    def _watch(self) -> None:
        while not self._has_ended.wait(_SECONDS_BETWEEN_LOOKS):
            with self._lock:
                # Some processors show another thread a new count before the text that it counts.
                self._write_up_to(self._seen)
                self._seen = self._count()

    def _write_up_to(self, count: int) -> None:
        if self.failure:
            return
        try:
            while self._written < count:
                start = self._address + Held.TEXT + self._written
                self._written += self._write(self._memory.read(start, count - self._written))
        except OSError as error:
            self._fail(error)

    def _count(self) -> int:
        count: int = _WORD.unpack(self._memory.read(self._address + Held.COUNT, _WORD.size))[0]
        if not self._seen <= count <= _ROOM:
            self._fail(OSError(errno.EFAULT, "the program has overwritten its buffer"))
        return count

    def _fail(self, error: OSError) -> None:
        self.failure = self.failure or error
        self._set(Held.ROOM, 0)  # So the next write is a system call, and learns of it.

    def _set(self, field: Held, value: int) -> None:
        self._memory.write(self._address + field, _WORD.pack(value))
