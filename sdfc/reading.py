"""Reading a source file, or standard input for `-`."""

import os
from typing import NamedTuple

from cards.decoding import decode
from cards.diagnostics import Diagnostic, SourceError
from cards.limits import MAX_SOURCE_BYTES
from cards.source import Source
from fortran_backend import host
from sdfc.formats import FORMATS, Format

STANDARD_INPUT = "<stdin>"


class File(NamedTuple):
    name: str
    contents: bytes

    @property
    def format(self) -> Format | None:
        """None unless it is already compiled."""
        return next(
            (each for each in FORMATS.values() if self.contents.startswith(each.mark)), None
        )

    def source(self) -> Source:
        return decode(self.name, self.contents)


def read_file(path: str) -> File:
    """Of a source that is too large, only enough is read to tell."""
    name = STANDARD_INPUT if path == "-" else path
    is_standard = path == "-" or host.stream_named(path) == 0
    origin = 0 if is_standard else host.native_path(path)
    try:
        with open(origin, "rb", closefd=not is_standard) as stream:
            file = File(name, stream.read(MAX_SOURCE_BYTES + 1))
            return File(name, file.contents + stream.read()) if file.format else file
    except OSError as error:
        problem = "this is a folder" if os.path.isdir(origin) else error.strerror
        raise SourceError(Diagnostic("error", name, f"cannot be read: {problem}")) from None


def read_source(path: str) -> Source:
    return read_file(path).source()
