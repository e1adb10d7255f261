"""The tree of entries in `.debug_info`, and its encoding."""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from fortran_backend.leb128 import signed, unsigned
from fortran_backend.mips.dwarf.encoding import (
    ADDRESS_BYTES,
    VERSION,
    Expression,
    Label,
    Piece,
    byte,
    half,
    size_of,
    string,
    with_length,
    word,
)


class Tag(IntEnum):
    ARRAY_TYPE = 0x01
    ENUMERATION_TYPE = 0x04
    FORMAL_PARAMETER = 0x05
    MEMBER = 0x0D
    POINTER_TYPE = 0x0F
    COMPILE_UNIT = 0x11
    STRING_TYPE = 0x12
    STRUCTURE_TYPE = 0x13
    COMMON_BLOCK = 0x1A
    INLINED_SUBROUTINE = 0x1D
    SET_TYPE = 0x20
    SUBRANGE_TYPE = 0x21
    BASE_TYPE = 0x24
    ENUMERATOR = 0x28
    SUBPROGRAM = 0x2E
    VARIABLE = 0x34
    GNU_CALL_SITE = 0x4109
    GNU_CALL_SITE_PARAMETER = 0x410A


_ATTRIBUTES = {
    "location": 0x02,
    "name": 0x03,
    "byte_size": 0x0B,
    "stmt_list": 0x10,
    "low_pc": 0x11,
    "high_pc": 0x12,
    "language": 0x13,
    "string_length": 0x19,
    "comp_dir": 0x1B,
    "const_value": 0x1C,
    "inline": 0x20,
    "lower_bound": 0x22,
    "producer": 0x25,
    "upper_bound": 0x2F,
    "abstract_origin": 0x31,
    "artificial": 0x34,
    "data_member_location": 0x38,
    "decl_file": 0x3A,
    "decl_line": 0x3B,
    "encoding": 0x3E,
    "external": 0x3F,
    "frame_base": 0x40,
    "type": 0x49,
    "byte_stride": 0x51,
    "call_file": 0x58,
    "call_line": 0x59,
    "main_subprogram": 0x6A,
    "call_site_value": 0x2111,
    "call_site_target": 0x2113,
}


class _Form(IntEnum):
    ADDRESS = 0x01
    STRING = 0x08
    SIGNED = 0x0D
    UNSIGNED = 0x0F
    REFERENCE = 0x13
    SECTION_OFFSET = 0x17
    EXPRESSION = 0x18
    PRESENT = 0x19


class Offset(NamedTuple):
    """Into another section."""

    distance: int


class Entry:
    """An attribute that is None or False is left out."""

    def __init__(self, tag: Tag, **attributes: Attribute | None) -> None:
        self.tag = tag
        self.attributes = {
            name: value
            for name, value in attributes.items()
            if value is not None and value is not False
        }
        self.children: list[Entry] = []

    def add(self, tag: Tag, **attributes: Attribute | None) -> Entry:
        self.children.append(Entry(tag, **attributes))
        return self.children[-1]


Attribute = int | str | Label | Entry | Offset | Expression
_UNIT_HEADER = half(VERSION) + word(0) + byte(ADDRESS_BYTES)
_END = b"\0"


def encode_unit(unit: Entry) -> tuple[list[Piece], bytes]:
    """The contents of `.debug_info` and of `.debug_abbrev`."""
    layouts: dict[bytes, int] = {}
    parts: list[Piece | Entry] = [_UNIT_HEADER]
    offsets: dict[Entry, int] = {}
    size = size_of(with_length([_UNIT_HEADER]))
    for entry in _in_order(unit):
        encoded: list[Piece | Entry] = [_END]
        if entry:
            offsets[entry] = size
            encoded = _encoded_entry(entry, layouts)
        parts += encoded
        size += size_of(word(0) if isinstance(each, Entry) else each for each in encoded)
    pieces = [word(offsets[each]) if isinstance(each, Entry) else each for each in parts]
    abbreviations = b"".join(unsigned(number) + layout for layout, number in layouts.items())
    return with_length(pieces), abbreviations + _END


def _in_order(unit: Entry) -> Iterator[Entry | None]:
    """None follows the last of an entry's children."""
    pending: list[Entry | None] = [unit]
    while pending:
        entry = pending.pop()
        yield entry
        if entry and entry.children:
            pending += [None, *reversed(entry.children)]


def _encoded_entry(entry: Entry, layouts: dict[bytes, int]) -> list[Piece | Entry]:
    layout = unsigned(entry.tag) + byte(bool(entry.children))
    parts: list[Piece | Entry] = []
    for name, value in entry.attributes.items():
        form, encoded = _encoded_value(value)
        layout += unsigned(_ATTRIBUTES[name]) + unsigned(form)
        parts += encoded
    return [unsigned(layouts.setdefault(layout + 2 * _END, len(layouts) + 1)), *parts]


def _encoded_value(value: Attribute) -> tuple[_Form, list[Piece | Entry]]:
    match value:
        case True:
            return _Form.PRESENT, []
        case int() if value < 0:
            return _Form.SIGNED, [signed(value)]
        case int():
            return _Form.UNSIGNED, [unsigned(value)]
        case str():
            return _Form.STRING, [string(value)]
        case Label():
            return _Form.ADDRESS, [value]
        case Entry():
            return _Form.REFERENCE, [value]
        case Offset():
            return _Form.SECTION_OFFSET, [word(value.distance)]
        case _:
            return _Form.EXPRESSION, [unsigned(size_of(value)), *value]
