"""Reading a source file, or standard input for `-`."""

from cards.decoding import decode
from cards.diagnostics import Diagnostic, SourceError
from cards.limits import MAX_SOURCE_BYTES
from cards.source import Source

STANDARD_INPUT = "<stdin>"


def read_source(path: str) -> Source:
    name = STANDARD_INPUT if path == "-" else path
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            return decode(name, file.read(MAX_SOURCE_BYTES + 1))
    except OSError as error:
        problem = "this is a folder" if isinstance(error, IsADirectoryError) else error.strerror
        raise SourceError(Diagnostic("error", name, f"cannot be read: {problem}")) from None
