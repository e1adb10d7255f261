"""Reading a source file, or standard input for `-`."""

from typing import NamedTuple

from cards.decoding import decode
from cards.diagnostics import Diagnostic, SourceError
from cards.limits import MAX_SOURCE_BYTES
from cards.source import Source

STANDARD_INPUT = "<stdin>"
_ELF_MARK = b"\x7fELF"


class File(NamedTuple):
    name: str
    contents: bytes

    @property
    def is_elf(self) -> bool:
        return self.contents.startswith(_ELF_MARK)

    def source(self) -> Source:
        return decode(self.name, self.contents)


def read_file(path: str) -> File:
    """Of a source that is too large, only enough is read to tell."""
    name = STANDARD_INPUT if path == "-" else path
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as stream:
            file = File(name, stream.read(MAX_SOURCE_BYTES + 1))
            return File(name, file.contents + stream.read()) if file.is_elf else file
    except OSError as error:
        problem = "this is a folder" if isinstance(error, IsADirectoryError) else error.strerror
        raise SourceError(Diagnostic("error", name, f"cannot be read: {problem}")) from None


def read_source(path: str) -> Source:
    return read_file(path).source()
