"""Setting Wasmtime up for deep recursion, in as much address space as this process may have."""

import os
import sys
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import wasmtime

from fortran_backend.hosting.runs import MOST_HEAP_BYTES, MOST_STACK_BYTES
from fortran_backend.wasm.memory import PAGE

_MEBIBYTE = 1 << 20
_ROOMY_BYTES = 16 << 30
"""Enough for the 4 GiB and the guards with which Wasmtime need not check each address."""
_HOST_STACK_BYTES = 4 * _MEBIBYTE
"""For serving a program at the bottom of its stack."""
_MODEST_STACK_BYTES = 248 * _MEBIBYTE
_ENGINE_STACK_BYTES = _MODEST_STACK_BYTES if sys.platform == "win32" else 2 * MOST_STACK_BYTES
"""Windows gives a thread less than 256 MiB."""
_compiled_in: list[int] = []
"""The process in which Wasmtime started its threads. A forked one would wait for them for ever."""
_starting = threading.Lock()
"""The size of a new thread's stack is one setting for the whole process."""
if sys.platform != "win32":
    os.register_at_fork(
        before=_starting.acquire,
        after_in_parent=_starting.release,
        after_in_child=_starting.release,
    )


class Room(NamedTuple):
    stack_bytes: int
    """For the engine's own stack."""
    heap_bytes: int | None
    """None if the whole of a module's address space is to be reserved."""


def rooms() -> list[Room]:
    """What to try, the best first."""
    smaller = [
        Room(_MODEST_STACK_BYTES, MOST_HEAP_BYTES),
        Room(128 * _MEBIBYTE, 256 * _MEBIBYTE),
        Room(64 * _MEBIBYTE, 128 * _MEBIBYTE),
        Room(8 * _MEBIBYTE, 16 * _MEBIBYTE),
    ]
    return smaller if _is_address_space_short() else [Room(_ENGINE_STACK_BYTES, None), *smaller]


def _is_address_space_short() -> bool:
    if sys.platform == "win32":
        return False
    import resource

    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    return limit != resource.RLIM_INFINITY and limit < _ROOMY_BYTES


def new_engine(room: Room) -> wasmtime.Engine:
    config: Any = wasmtime.Config()
    config.max_wasm_stack = room.stack_bytes
    # The package has no property for this size, and gives no engine if it is the smaller.
    wasmtime._bindings.wasmtime_config_async_stack_size_set(config.ptr(), room.stack_bytes)
    config.memory_may_move = False
    config.memory_init_cow = False  # It would write a file, whose size may be limited.
    config.native_unwind_info = sys.platform == "win32"  # Which alone insists on it.
    if room.heap_bytes is None:
        if not _compiled_in:
            _compiled_in.append(os.getpid())
        config.parallel_compilation = _compiled_in == [os.getpid()]
    else:
        config.parallel_compilation = False  # Each thread takes 64 MiB of addresses.
        config.memory_reservation = PAGE  # So the relay's memory reserves no room to grow.
        config.memory_guard_size = PAGE
        config.memory_reservation_for_growth = room.heap_bytes
    return wasmtime.Engine(config)


def start_thread(work: Callable[[], None], room: Room) -> threading.Thread | None:
    """One with a stack that is large enough; None if there is no room for it."""
    thread = threading.Thread(target=work, daemon=True)
    with _starting:
        usual = threading.stack_size(room.stack_bytes + _HOST_STACK_BYTES)
        try:
            thread.start()
        except RuntimeError:
            return None
        finally:
            threading.stack_size(usual)
    return thread
