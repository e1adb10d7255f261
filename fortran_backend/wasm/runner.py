"""Running one of our modules in this process, on Wasmtime. `system.py` says how it is served."""

import os
import struct
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing, suppress
from functools import partial
from itertools import accumulate
from typing import Any, cast

import wasmtime

from fortran_backend import host
from fortran_backend.hosting.runs import (
    BAD_ADDRESS,
    STACK_EXHAUSTED,
    Invocation,
    Outcome,
    Unloadable,
)
from fortran_backend.hosting.services import Exit, Services
from fortran_backend.ir.types import wrap
from fortran_backend.runtime.interface import ERROR_STATUS, HOLDING_FILE, WASM_DECLINED, LinuxCall
from fortran_backend.wasm import system
from fortran_backend.wasm.engine import Room, new_engine, rooms, start_thread
from fortran_backend.wasm.linear import BadAddress, LinearMemory
from fortran_backend.wasm.memory import STACK_BOTTOM

_DAMAGED = "this module is damaged"
_WORD = 0xFFFFFFFF
_SECONDS_BETWEEN_LOOKS = 0.1
"""A wait with no limit can miss Ctrl-C, and on Windows it always does."""
_SIGNS_OF_NO_ROOM = ("mmap", "os error", "out of memory")
"""Wasmtime's errors have only their text."""
_EXPORTS = {
    system.START: wasmtime.Func,
    system.MEMORY: wasmtime.Memory,
    system.TABLE: wasmtime.Table,
    system.STACK: wasmtime.Global,
}


class _NoRoom(Exception):
    """The address space is too small for what was tried."""


def run(executable: bytes, invocation: Invocation) -> Outcome:
    for room in rooms():
        with suppress(_NoRoom), closing(_Process(invocation, room)) as process:
            process.load(executable)
            return process.run()
    raise MemoryError


class _Process:
    """No exception passes through Wasmtime, which keeps one for all threads.

    Instead, a program that is to end has its requests declined. It then calls WASI, which traps.
    """

    def __init__(self, invocation: Invocation, room: Room) -> None:
        self._invocation, self._room = invocation, room
        self._engine = new_engine(room)
        self._store = wasmtime.Store(self._engine)
        self._linker = wasmtime.Linker(self._engine)
        self._ending: Outcome | BaseException | None = None
        self._may_be_running = False

    def close(self) -> None:
        """These two hold our methods where Python's collector cannot see, so it frees neither."""
        if not self._may_be_running:
            self._linker.close()
            self._store.close()

    def load(self, executable: bytes) -> None:
        store = self._store
        try:
            module = wasmtime.Module(self._engine, executable)
        except wasmtime.WasmtimeError as error:
            raise Unloadable(f"Wasmtime refuses this module: {_last_line(error)}") from None
        try:
            self._define_imports(module)
            instance = self._linker.instantiate(store, module)
        except (wasmtime.WasmtimeError, wasmtime.Trap) as error:
            is_short = any(sign in str(error) for sign in _SIGNS_OF_NO_ROOM)
            raise _NoRoom if is_short else Unloadable(_DAMAGED) from None
        self._exports = cast(Mapping[str, Any], instance.exports(store))
        if not all(isinstance(self._exports.get(name), kind) for name, kind in _EXPORTS.items()):
            raise Unloadable(_DAMAGED)
        if not isinstance(self._exports[system.STACK].value(store), int):
            raise Unloadable(_DAMAGED)
        self._memory = LinearMemory(store, self._exports[system.MEMORY])
        words = len(system.HOST_SIGNATURE[0])
        self._server = wasmtime.Func(store, _type_of(words), partial(self._answer, self._serve))
        try:
            self._exports[system.TABLE].set(store, system.HOST_SLOT, self._server)
        except wasmtime.WasmtimeError:
            raise Unloadable(_DAMAGED) from None

    def _define_imports(self, module: wasmtime.Module) -> None:
        """Once its requests are served, a program needs only these four functions of WASI."""
        lists = {"args": self._invocation.arguments, "environ": self._invocation.variables()}
        for name, texts in lists.items():
            strings = [os.fsencode(text) + b"\0" for text in texts]
            for suffix, tell in (("sizes_get", self._tell_sizes), ("get", self._tell_strings)):
                answer = partial(self._answer, partial(tell, strings))
                self._linker.define_func(system.WASI, f"{name}_{suffix}", _type_of(2), answer)
        self._linker.define_unknown_imports_as_traps(module)

    def run(self) -> Outcome:
        self._services = Services(self._memory, self._invocation.streams)
        self._services.by_number[LinuxCall.LIMIT] = self._tell_stack_size
        self._may_be_running = True
        try:
            thread = start_thread(self._execute, self._room)
            while thread and thread.is_alive():
                thread.join(_SECONDS_BETWEEN_LOOKS)
            self._may_be_running = False
        except BaseException as interruption:
            self._ending = interruption  # The program ends at its next request.
            raise
        finally:
            self._services.close()
        if not thread:
            raise _NoRoom
        if not isinstance(self._ending, Outcome):
            raise self._ending or Unloadable(_DAMAGED)
        return self._services.concluded(self._ending._replace(memory=self._wanted()))

    def _execute(self) -> None:
        try:
            self._exports[system.START](self._store)
        except wasmtime.Trap as trap:
            self._ending = self._ending or Outcome(ERROR_STATUS, self._cause_of(trap))
        except wasmtime.WasmtimeError:
            pass  # It called WASI, as only a damaged program does before its end.
        except BaseException as error:
            self._ending = error

    def _cause_of(self, trap: wasmtime.Trap) -> str:
        is_engines = trap.trap_code is wasmtime.TrapCode.STACK_OVERFLOW
        is_ours = self._stack_pointer() < STACK_BOTTOM
        return STACK_EXHAUSTED if is_engines or is_ours else BAD_ADDRESS

    def _stack_pointer(self) -> int:
        return int(self._exports[system.STACK].value(self._store))

    def _answer(self, serve: Callable[..., int], *words: int) -> int:
        try:
            if not self._ending:
                return wrap(serve(*(word & _WORD for word in words)))
        except Exit as ending:
            self._ending = Outcome(ending.status)
        except BadAddress:
            self._ending = Outcome(ERROR_STATUS, BAD_ADDRESS)
        except BaseException as error:
            self._ending = error
        return WASM_DECLINED

    def _serve(self, service: int, first: int, second: int, third: int) -> int:
        if service not in self._services.by_number:
            return WASM_DECLINED
        if (service, first) == (LinuxCall.READ, HOLDING_FILE):
            self._begin_holding()
            return -host.MIPS_ERRORS["EBADF"]  # The library itself is to hold nothing.
        return self._services.call(service, first, second, third)

    def _begin_holding(self) -> None:
        from fortran_backend.wasm.relay import new_relay

        relay = new_relay(self._engine, self._store, self._server, self._exports[system.MEMORY])
        if relay and self._services.begin_holding(relay.buffer, 0):
            self._exports[system.TABLE].set(self._store, system.HOST_SLOT, relay.serve)

    def _wanted(self) -> bytes:
        if not self._invocation.wanted:
            return b""
        names = system.bounds_exports(self._invocation.wanted)
        start, end = (self._exports[name].value(self._store) for name in names)
        return self._memory.read(start, end - start)

    def _write_words(self, address: int, words: Iterable[int]) -> None:
        self._memory.write(address, b"".join(struct.pack("<I", word) for word in words))

    def _tell_sizes(self, strings: list[bytes], count_at: int, size_at: int) -> int:
        self._write_words(count_at, [len(strings)])
        self._write_words(size_at, [sum(map(len, strings))])
        return 0

    def _tell_strings(self, strings: list[bytes], table_at: int, text_at: int) -> int:
        self._memory.write(text_at, b"".join(strings))
        *starts, _ = accumulate(map(len, strings), initial=text_at)
        self._write_words(table_at, starts)
        return 0

    def _tell_stack_size(self, _: int, address: int, __: int) -> int:
        """See `frames.ballast_for`."""
        self._write_words(address, [self._room.stack_bytes // 2] * 2)
        return 0


def _type_of(words: int) -> wasmtime.FuncType:
    return wasmtime.FuncType(
        [wasmtime.ValType.i32() for _ in range(words)], [wasmtime.ValType.i32()]
    )


def _last_line(error: Exception) -> str:
    return str(error).strip().splitlines()[-1].strip()
