"""The target `wasm`."""

from typing import Any

from fortran_backend.backend import BackEnd
from fortran_backend.ir.processor import OUT_OF_ORDER


class _Wasm:
    name = "wasm"
    system_files = ("wasi", "wasi_paths", "descriptors")
    processor = OUT_OF_ORDER
    needs_stack_checks = False

    @property
    def back_end(self) -> BackEnd[Any]:
        from fortran_backend.wasm.backend import WebAssembly

        return WebAssembly()


WASM = _Wasm()
