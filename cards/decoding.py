"""From the bytes of a file, as any editor saves them, to a `Source`."""

import codecs

from cards.diagnostics import Diagnostic, SourceError
from cards.limits import MAX_SOURCE_BYTES, MAX_SOURCE_LINES
from cards.source import Source

# UTF-32LE's mark begins with UTF-16LE's, so it is tried first.
_WIDE_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL_CHARACTERS = bytes(set(range(32)) - set(b"\t\n\v\f\r\x1a\x1b"))
_SAMPLE_BYTES = 4096


def decode(name: str, data: bytes) -> Source:
    """Split a file into lines, undoing wide encodings and every style of line end."""
    if len(data) > MAX_SOURCE_BYTES:
        raise _refusal(name, f"the file is larger than the limit of {MAX_SOURCE_BYTES >> 20} MiB")
    encoding = _wide_encoding(data)
    if encoding:
        try:
            data = data.decode(encoding).encode()
        except UnicodeError:
            raise _refusal(name, f"this is neither text nor valid {encoding.upper()}") from None
    data = data.removeprefix(codecs.BOM_UTF8)
    if _is_binary(data):
        raise _refusal(name, "this is a binary file, not source text")
    text = data.decode("latin-1").replace("\r\n", "\n").replace("\r", "\n")
    if "\x1a" in text and not text[text.index("\x1a") :].strip("\x1a\n"):
        text = text[: text.index("\x1a")]
    if not text.strip(" \t\n\f"):
        raise _refusal(name, "the file is empty")
    lines = text.removesuffix("\n").split("\n", MAX_SOURCE_LINES)
    if len(lines) > MAX_SOURCE_LINES:
        raise _refusal(name, f"the file is longer than the limit of {MAX_SOURCE_LINES:,} lines")
    if "\f" in text:
        lines = [line.strip("\f") for line in lines]
    return Source(name, lines)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _WIDE_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in one half of most byte pairs.
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) // 4 and min(even, odd) <= len(sample) // 100:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_binary(data: bytes) -> bool:
    sample = data[:_SAMPLE_BYTES]
    controls = len(sample) - len(sample.translate(None, _CONTROL_CHARACTERS))
    return b"\0" in data or controls > max(4, len(sample) // 20)


def _refusal(name: str, text: str) -> SourceError:
    return SourceError(Diagnostic("error", name, text))
