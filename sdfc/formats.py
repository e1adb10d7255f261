"""The kinds of executable file. The filters import this too, so it names targets and loads none."""

from typing import NamedTuple


class Format(NamedTuple):
    target: str
    mark: bytes
    """What such a file starts with."""
    noun: str


FORMATS = {
    "elf": Format("linux", b"\x7fELF", "an ELF file"),
    "wasm": Format("wasm", b"\0asm", "a WebAssembly module"),
}
