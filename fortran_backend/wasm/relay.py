"""Holding a program's standard output where the program cannot destroy it.

Linear memory has no gaps, so a runaway loop could reach any buffer there. Instead, a second module
with a memory of its own stands between the program and the runner. It appends to that memory what
`hosting/held_output.py` expects, and passes every other request on.
"""

from typing import NamedTuple

import wasmtime

from fortran_backend.runtime.interface import Held, LinuxCall
from fortran_backend.wasm.linear import LinearMemory
from fortran_backend.wasm.memory import PAGE

_PAGES = -(-Held.SIZE // PAGE)
_TEXT = f"""
(module
  (import "" "serve" (func $serve (param i32 i32 i32 i32) (result i32)))
  (import "" "memory" (memory $program 0))
  (memory $held (export "held") {_PAGES} {_PAGES})
  (func (export "serve")
    (param $service i32) (param $file i32) (param $from i32) (param $count i32) (result i32)
    (local $used i32) (local $room i32)
    (local.set $used (i32.load $held (i32.const {Held.COUNT})))
    (local.set $room (i32.load $held (i32.const {Held.ROOM})))
    (block $pass_on
      (br_if $pass_on (i32.ne (local.get $service) (i32.const {LinuxCall.WRITE})))
      (br_if $pass_on (i32.ne (local.get $file) (i32.const 1)))
      (br_if $pass_on (i32.gt_u (local.get $used) (local.get $room)))
      (br_if $pass_on (i32.gt_u (local.get $count) (i32.sub (local.get $room) (local.get $used))))
      (memory.copy $held $program
        (i32.add (local.get $used) (i32.const {Held.TEXT})) (local.get $from) (local.get $count))
      (i32.store $held (i32.const {Held.COUNT}) (i32.add (local.get $used) (local.get $count)))
      (return (local.get $count)))
    (call $serve (local.get $service) (local.get $file) (local.get $from) (local.get $count))))
"""


class Relay(NamedTuple):
    serve: wasmtime.Func
    buffer: LinearMemory


def new_relay(
    engine: wasmtime.Engine, store: wasmtime.Store, serve: wasmtime.Func, memory: wasmtime.Memory
) -> Relay | None:
    """None if there is no room for another memory."""
    module = wasmtime.Module(engine, _TEXT)
    try:
        exports = wasmtime.Instance(store, module, [serve, memory]).exports(store)
    except wasmtime.WasmtimeError:
        return None
    relaying, held = exports["serve"], exports["held"]
    assert isinstance(relaying, wasmtime.Func) and isinstance(held, wasmtime.Memory)
    return Relay(relaying, LinearMemory(store, held))
