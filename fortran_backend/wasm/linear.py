"""A running module's memory, as `hosting/` wants to see it."""

import ctypes

import wasmtime


class BadAddress(Exception):
    pass


class LinearMemory:
    """It never moves. So another thread may use any bytes that it had from the start."""

    def __init__(self, store: wasmtime.Store, memory: wasmtime.Memory) -> None:
        self._store, self._memory = store, memory
        self._base = ctypes.cast(memory.data_ptr(store), ctypes.c_void_p).value or 0
        self._size = memory.data_len(store)

    def read(self, address: int, count: int) -> bytes:
        return ctypes.string_at(self._pointer(address, count), count)

    def write(self, address: int, data: bytes) -> None:
        ctypes.memmove(self._pointer(address, len(data)), data, len(data))

    def _pointer(self, address: int, count: int) -> int:
        if address + count > self._size:
            self._size = self._memory.data_len(self._store)  # It may have grown.
        if not 0 <= address <= address + count <= self._size:
            raise BadAddress
        return self._base + address
