"""The back end for WebAssembly, as the driver sees it."""

from collections.abc import Iterable, Iterator

from fortran_backend.backend import LibraryCode, Line, Linking
from fortran_backend.hosting.runs import Invocation, Outcome, Unavailable, Unloadable
from fortran_backend.ir.program import Data, Module
from fortran_backend.runtime.library import Library
from fortran_backend.wasm import system
from fortran_backend.wasm.binary import write_binary
from fortran_backend.wasm.link import Program, compile_library, link

_WITHOUT_WASMTIME = (
    'pip install "wasmtime>=51,<52" adds it',
    "or write a module with --emit wasm, and run it on another WASI host",
)


class WebAssembly:
    title = "WebAssembly"
    text_suffix = ".wat"

    def compile_library(self, module: Module) -> LibraryCode:
        return compile_library(module)

    def link(self, module: Module, library: Library, linking: Linking) -> Program:
        return link(module, library, linking)

    def objects(self, program: Program) -> Iterable[Data]:
        return program.objects

    def text(self, program: Program, file_name: str) -> Iterator[Line]:
        from fortran_backend.wasm.text import text_lines

        return text_lines(program)

    def executable(self, program: Program) -> bytes:
        return write_binary(program)

    def load(self, file: bytes) -> bytes:
        if system.TABLE.encode() not in file:
            raise Unloadable("this module was not written by sdfc, and --run runs no others")
        return file

    def run(self, executable: bytes, invocation: Invocation) -> Outcome:
        try:
            from fortran_backend.wasm import runner
        except (ImportError, OSError, RuntimeError) as error:  # The last two where it has no build.
            raise Unavailable("Wasmtime", error, _WITHOUT_WASMTIME) from error
        return runner.run(executable, invocation)
