"""The targets that a user can name, and their executable files."""

from typing import NamedTuple

from fortran_backend.backend import Target
from fortran_backend.mips.target import EMULATOR, LINUX, SPIM
from fortran_backend.wasm.target import WASM

_ALL: list[Target] = [SPIM, LINUX, WASM]
TARGETS = {target.name: target for target in _ALL}
RUNNABLE: dict[str, Target] = {LINUX.name: EMULATOR, WASM.name: WASM}
"""For each target that can be run in this process, what a program is then compiled for."""


class Format(NamedTuple):
    target: Target
    mark: bytes
    """What such a file starts with."""
    noun: str


FORMATS = {
    "elf": Format(LINUX, b"\x7fELF", "an ELF file"),
    "wasm": Format(WASM, b"\0asm", "a WebAssembly module"),
}
