"""The description as sections of our own ELF file: what GNU as would make of the directives."""

from collections.abc import Iterator, Mapping
from enum import IntEnum

from fortran_backend.leb128 import signed, unsigned
from fortran_backend.mips import registers
from fortran_backend.mips.dwarf.describe import Debugging, RoutineNotes
from fortran_backend.mips.dwarf.encoding import (
    ADDRESS_BYTES,
    Label,
    Op,
    Piece,
    byte,
    half,
    linked,
    size_of,
    string,
    with_length,
    word,
)
from fortran_backend.mips.dwarf.lines import Line
from fortran_backend.mips.dwarf.tracking import WORD, Cell
from fortran_backend.mips.dwarf.unwinding import Change, FrameSize


class _LineOp(IntEnum):
    EXTENDED = 0
    ROW = 1
    ADVANCE = 2
    ADVANCE_LINE = 3
    FILE = 4


class _FrameOp(IntEnum):
    NOTHING = 0x00
    ADVANCE = 0x04
    UNDEFINED = 0x07
    SAME = 0x08
    IN_REGISTER = 0x09
    FRAME_BASE = 0x0C
    FRAME_SIZE = 0x0E
    IN_CELL = 0x11
    VALUE = 0x16


_LINE_VERSION = 3
_OPERAND_COUNTS = bytes([0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1])
"""Of the standard operations of a line table."""
_END_SEQUENCE, _SET_ADDRESS = 1, 2
_COMMON_ENTRY = word(-1)


def sections(debugging: Debugging, labels: Mapping[str, int]) -> dict[str, bytes]:
    made = {".debug_line": _line_table(debugging), ".debug_frame": _frames(debugging)}
    return {name: linked(each, labels) for name, each in (debugging.sections | made).items()}


def _line_table(debugging: Debugging) -> list[Piece]:
    # Every row begins a statement. The short operations are not used, so their range is 0 to 0.
    settings = bytes([WORD, True, 0, 1, len(_OPERAND_COUNTS) + 1]) + _OPERAND_COUNTS
    no_folders, no_folder_time_or_size = b"\0", bytes(3)
    files = b"".join(string(name) + no_folder_time_or_size for name in debugging.files) + b"\0"
    pieces = [half(_LINE_VERSION), *with_length([settings, no_folders, files])]
    for name, notes in debugging.routines.items():
        if notes.lines:
            pieces += _rows(name, notes)
    return with_length(pieces)


def _rows(name: str, notes: RoutineNotes) -> Iterator[Piece]:
    yield from (bytes([_LineOp.EXTENDED, 1 + ADDRESS_BYTES, _SET_ADDRESS]), Label(name))
    reached, current = 0, Line(1, 1)
    for number, line in notes.lines:
        if line.file != current.file:
            yield byte(_LineOp.FILE) + unsigned(line.file)
        yield byte(_LineOp.ADVANCE) + unsigned(number - reached)
        yield byte(_LineOp.ADVANCE_LINE) + signed(line.number - current.number) + byte(_LineOp.ROW)
        reached, current = number, line
    yield byte(_LineOp.ADVANCE) + unsigned(notes.length - reached)
    yield bytes([_LineOp.EXTENDED, 1, _END_SEQUENCE])


def _frames(debugging: Debugging) -> list[Piece]:
    version, no_extensions = byte(1), string("")
    units = unsigned(WORD) + signed(WORD)
    on_entry = bytes([registers.RA, _FrameOp.FRAME_BASE, registers.SP, 0])
    pieces = _padded([_COMMON_ENTRY, version, no_extensions, units, on_entry])
    for name, notes in debugging.routines.items():
        entry: list[Piece] = [word(0), Label(name), word(WORD * notes.length)]
        reached = 0
        for number, change in notes.frame:
            if number > reached:
                entry.append(byte(_FrameOp.ADVANCE) + word(number - reached))
                reached = number
            entry += _frame_operation(change)
        pieces += _padded(entry)
    return pieces


def _frame_operation(change: Change) -> list[Piece]:
    if isinstance(change, FrameSize):
        return [byte(_FrameOp.FRAME_SIZE), unsigned(change.size)]
    register, where = change
    match where:
        case None:
            return [bytes([_FrameOp.UNDEFINED, register])]
        case Cell():
            return [bytes([_FrameOp.IN_CELL, register]), signed(where.offset // WORD)]
        case Label():
            value = Op.ADDRESS(where)
            return [bytes([_FrameOp.VALUE, register, size_of(value)]), *value]
        case _ if where == register:
            return [bytes([_FrameOp.SAME, register])]
        case _:
            return [bytes([_FrameOp.IN_REGISTER, register, where])]


def _padded(entry: list[Piece]) -> list[Piece]:
    return with_length([*entry, byte(_FrameOp.NOTHING) * (-size_of(entry) % ADDRESS_BYTES)])
