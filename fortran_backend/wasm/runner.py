"""Running one of our modules in this process, on Wasmtime. `system.py` says how it is served."""

import ctypes
import os
import struct
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import accumulate
from typing import Any, cast

import wasmtime

from fortran_backend.hosting.runs import (
    BAD_ADDRESS,
    STACK_EXHAUSTED,
    Invocation,
    Outcome,
    Unloadable,
)
from fortran_backend.hosting.services import Exit, Services
from fortran_backend.ir.types import wrap
from fortran_backend.runtime.interface import ERROR_STATUS, WASM_DECLINED, LinuxCall
from fortran_backend.wasm import system
from fortran_backend.wasm.engine import Room, new_engine, rooms, start_thread
from fortran_backend.wasm.memory import STACK_BOTTOM

_DAMAGED = "this module is damaged"
_WORD = 0xFFFFFFFF


class _NoRoom(Exception):
    """The address space is too small for what was tried."""


class _BadAddress(Exception):
    pass


def run(executable: bytes, invocation: Invocation) -> Outcome:
    for room in rooms():
        try:
            return _Process(executable, invocation, room).run()
        except _NoRoom:
            pass
    raise MemoryError


class _Process:
    def __init__(self, executable: bytes, invocation: Invocation, room: Room) -> None:
        self._invocation, self._room = invocation, room
        engine = new_engine(room)
        self._store = store = wasmtime.Store(engine)
        try:
            module = wasmtime.Module(engine, executable)
        except wasmtime.WasmtimeError as error:
            raise Unloadable(f"Wasmtime refuses this module: {_last_line(error)}") from None
        try:
            instance = self._linker(engine, module).instantiate(store, module)
        except (wasmtime.WasmtimeError, wasmtime.Trap) as error:
            is_short = "mmap" in str(error) or "memory" in _last_line(error).lower()
            raise _NoRoom if is_short else Unloadable(_DAMAGED) from None
        self._exports = cast(Mapping[str, Any], instance.exports(store))
        try:
            self._memory = self._exports[system.MEMORY]
            self._base = ctypes.addressof(self._memory.data_ptr(store).contents)
            self._size: int = self._memory.data_len(store)
            server = wasmtime.Func(store, _type_of(len(system.HOST_SIGNATURE[0])), self._serve)
            self._exports[system.TABLE].set(store, system.HOST_SLOT, server)
        except (KeyError, AttributeError, wasmtime.WasmtimeError):
            raise Unloadable(_DAMAGED) from None
        self._ending: Outcome | BaseException | None = None

    def _linker(self, engine: wasmtime.Engine, module: wasmtime.Module) -> wasmtime.Linker:
        """Once its requests are served, a program needs only these four functions of WASI."""
        linker = wasmtime.Linker(engine)
        lists = {"args": self._invocation.arguments, "environ": self._invocation.variables()}
        for name, texts in lists.items():
            strings = [os.fsencode(text) + b"\0" for text in texts]
            for suffix, serve in (("sizes_get", self._tell_sizes), ("get", self._tell_strings)):
                linker.define_func(
                    system.WASI, f"{name}_{suffix}", _type_of(2), partial(serve, strings)
                )
        linker.define_unknown_imports_as_traps(module)
        return linker

    def run(self) -> Outcome:
        self._services = Services(self, self._invocation.streams)
        self._services.by_number[LinuxCall.LIMIT] = self._tell_stack_size
        self._services.offer_buffer(self, self._stack_pointer())
        thread = start_thread(self._execute, self._room)
        if thread is None:
            self._services.close()
            raise _NoRoom
        try:
            thread.join()
        except KeyboardInterrupt as interrupt:
            self._ending = interrupt  # The program ends at its next request.
            raise
        finally:
            self._services.close()
        if not isinstance(self._ending, Outcome):
            raise self._ending or Unloadable(_DAMAGED)
        return self._services.concluded(self._ending._replace(memory=self._wanted()))

    def _execute(self) -> None:
        try:
            self._exports[system.START](self._store)
        except Exit:
            pass
        except (wasmtime.Trap, _BadAddress) as trap:
            self._ending = self._ending or Outcome(ERROR_STATUS, self._cause_of(trap))
        except BaseException as error:
            self._ending = error

    def _cause_of(self, trap: Exception) -> str:
        is_engines = getattr(trap, "trap_code", None) is wasmtime.TrapCode.STACK_OVERFLOW
        is_ours = self._stack_pointer() < STACK_BOTTOM
        return STACK_EXHAUSTED if is_engines or is_ours else BAD_ADDRESS

    def _stack_pointer(self) -> int:
        return int(self._exports[system.STACK].value(self._store))

    def _serve(self, service: int, first: int, second: int, third: int) -> int:
        if self._ending:
            raise Exit(ERROR_STATUS)
        if service not in self._services.by_number:
            return WASM_DECLINED
        try:
            return wrap(self._services.call(service, first & _WORD, second & _WORD, third & _WORD))
        except Exit as ending:
            self._ending = Outcome(ending.status)
            raise

    def _wanted(self) -> bytes:
        if not self._invocation.wanted:
            return b""
        names = system.bounds_exports(self._invocation.wanted)
        start, end = (self._exports[name].value(self._store) for name in names)
        return self.read(start, end - start)

    def read(self, address: int, count: int) -> bytes:
        return ctypes.string_at(self._pointer(address, count), count)

    def write(self, address: int, data: bytes) -> None:
        ctypes.memmove(self._pointer(address, len(data)), data, len(data))

    def _pointer(self, address: int, count: int) -> int:
        """The memory never moves. Only a request can name what it has grown by."""
        if address + count > self._size:
            self._size = self._memory.data_len(self._store)
        if not 0 <= address <= address + count <= self._size:
            raise _BadAddress
        return self._base + address

    def _write_words(self, address: int, words: Iterable[int]) -> None:
        self.write(address, b"".join(struct.pack("<I", word) for word in words))

    def _tell_sizes(self, strings: list[bytes], count_at: int, size_at: int) -> int:
        self._write_words(count_at, [len(strings)])
        self._write_words(size_at, [sum(map(len, strings))])
        return 0

    def _tell_strings(self, strings: list[bytes], table_at: int, text_at: int) -> int:
        self.write(text_at, b"".join(strings))
        *starts, _ = accumulate(map(len, strings), initial=text_at)
        self._write_words(table_at, starts)
        return 0

    def _tell_stack_size(self, _: int, address: int, __: int) -> int:
        """See `frames.weight_of`."""
        self._write_words(address, [self._room.stack_bytes // 2] * 2)
        return 0


def _type_of(words: int) -> wasmtime.FuncType:
    return wasmtime.FuncType(
        [wasmtime.ValType.i32() for _ in range(words)], [wasmtime.ValType.i32()]
    )


def _last_line(error: Exception) -> str:
    return str(error).strip().splitlines()[-1].strip()
