"""The contents of data as directives that SPIM, MARS and GNU as all read alike."""

import re
import struct
from collections.abc import Iterable, Iterator
from math import gcd

from fortran_backend.ir.program import Data
from fortran_backend.ir.types import align
from fortran_backend.mips.machine import fits_signed

# These are the only escapes that all three decode, so even a backslash must be a number.
_ESCAPES = str.maketrans({"\n": "\\n", "\t": "\\t", '"': '\\"'})
_CHARACTER = rb"[\t\n -\[\]-~]"
_STRING = re.compile(_CHARACTER + rb"+")
_ZEROS = rb"(?P<zeros>(?:\0{4}){4,})"
_TEXT_CHUNK = re.compile(rb"(?P<text>%b{1,100}\0?)|%b|." % (_CHARACTER, _ZEROS), re.DOTALL)
_BYTE_CHUNK = re.compile(rb"(?P<text>%b{3,60}\0?)|%b|." % (_CHARACTER, _ZEROS), re.DOTALL)
# Any number may look like four characters, but hardly like the start of a phrase.
_WORD_CHUNK = re.compile(
    rb"(?P<text>(?=[A-Za-z ]{8})(?:%b{4}){2,15})|%b|.{4}" % (_CHARACTER, _ZEROS), re.DOTALL
)
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x1a\x1c-\x1f]")
_PER_LINE = 8


def quoted(data: Data) -> str | None:
    """A constant as one string, if it is one."""
    if data.is_constant and data.alignment == 1 and _STRING.fullmatch(data.contents):
        return _quoted(data.contents)
    return None


def _quoted(text: bytes) -> str:
    return f'"{text.decode().translate(_ESCAPES)}"'


def object_lines(objects: Iterable[Data]) -> Iterator[str]:
    """A label shares a line with its first directive."""
    known = 1  # The position is sure to be a multiple of this.
    for data in objects:
        if data.alignment > known:
            yield f"\t.align\t{data.alignment.bit_length() - 1}"
        known = gcd(max(known, data.alignment), data.size)
        first, *rest = list(_directives(data)) or [""]
        yield f"{data.name}:{first}"
        yield from rest


def _directives(data: Data) -> Iterator[str]:
    if data.alignment >= 4 and data.size % 4 == 0:
        contents = data.contents.ljust(align(len(data.contents), 4), b"\0")
        yield from _contents(contents, _WORD_CHUNK)
    else:
        # A string gets back the zero that ends it.
        contents = data.contents and (data.contents + b"\0")[: data.size]
        yield from _contents(contents, _BYTE_CHUNK if _CONTROL.search(contents) else _TEXT_CHUNK)
    if data.size > len(contents):
        yield f"\t.space\t{data.size - len(contents)}"


def _contents(contents: bytes, chunks: re.Pattern[bytes]) -> Iterator[str]:
    directive, layout = (".word", "<i") if chunks is _WORD_CHUNK else (".byte", "b")
    numbers: list[str] = []
    for chunk in chunks.finditer(contents):
        if numbers and (chunk.lastgroup or len(numbers) == _PER_LINE):
            yield f"\t{directive}\t{', '.join(numbers)}"
            numbers = []
        if chunk.lastgroup == "zeros":
            yield f"\t.space\t{len(chunk[0])}"
        elif chunk.lastgroup == "text" and chunk[0].endswith(b"\0"):
            yield f"\t.asciiz\t{_quoted(chunk[0][:-1])}"
        elif chunk.lastgroup == "text":
            yield f"\t.ascii\t{_quoted(chunk[0])}"
        else:
            (number,) = struct.unpack(layout, chunk[0])
            numbers.append(str(number) if fits_signed(number) else f"0x{number & 0xFFFFFFFF:08x}")
    if numbers:
        yield f"\t{directive}\t{', '.join(numbers)}"
