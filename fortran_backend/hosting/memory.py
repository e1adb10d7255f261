"""The memory of a running program."""

from typing import Protocol


class Memory(Protocol):
    def read(self, address: int, count: int) -> bytes: ...

    def write(self, address: int, data: bytes) -> None: ...
