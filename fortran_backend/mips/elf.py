"""A program as a static ELF executable for Linux, with a symbol table for objdump and gdb."""

import struct
from typing import NamedTuple

from fortran_backend.mips import opcodes
from fortran_backend.mips.encoder import encode
from fortran_backend.mips.machine import Inst, Link
from fortran_backend.mips.placement import FAR_ALIGNMENT, NEAR_MARGIN, align
from fortran_backend.mips.program import GP_LABEL, Program

TEXT_BASE = 0x00400000
DATA_BASE = 0x10000000
PAGE = 0x1000
FILE_HEADER = struct.Struct("<16sHHIIIIIHHHHHH")
SEGMENT_HEADER = struct.Struct("<8I")
EXECUTE, WRITE, READ = 1, 2, 4

_SECTION_HEADER = struct.Struct("<10I")
_SYMBOL = struct.Struct("<IIIBBH")
_IDENTITY = b"\x7fELF\1\1\1"
_EXECUTABLE, _MIPS, _LOAD = 2, 8, 1
_MIPS32R2_O32_NOREORDER = 0x70001001
_PROGBITS, _SYMTAB, _STRTAB, _NOBITS = 1, 2, 3, 8
_GLOBAL_OBJECT, _GLOBAL_FUNCTION = 0x11, 0x12
_TEXT_START = 0x100
_SECTION_NAMES = (".text", ".data", ".bss", ".symtab", ".strtab")


class _Image(NamedTuple):
    labels: dict[str, int]
    text: bytes
    data: bytes
    data_end: int


def write_elf(program: Program) -> bytes:
    image = _link(program)
    text_end = _TEXT_START + len(image.text)
    data_at = align(text_end, PAGE)
    symbols_at = align(data_at + len(image.data), 4)
    symbols, strings, name_at = _symbols(program, image)
    strings_at = symbols_at + len(symbols)
    sections_at = align(strings_at + len(strings), 4)
    memory = image.data_end - DATA_BASE
    zero_start, zero_size = DATA_BASE + len(image.data), memory - len(image.data)
    entry = TEXT_BASE + _TEXT_START
    segments = [
        (_LOAD, 0, TEXT_BASE, TEXT_BASE, text_end, text_end, READ | EXECUTE, PAGE),
        (_LOAD, data_at, DATA_BASE, DATA_BASE, len(image.data), memory, READ | WRITE, PAGE),
    ]
    sections = [
        (0,) * 10,
        (name_at[".text"], _PROGBITS, 6, entry, _TEXT_START, len(image.text), 0, 0, 4, 0),
        (name_at[".data"], _PROGBITS, 3, DATA_BASE, data_at, len(image.data), 0, 0, 8, 0),
        (name_at[".bss"], _NOBITS, 3, zero_start, symbols_at, zero_size, 0, 0, 1, 0),
        (name_at[".symtab"], _SYMTAB, 0, 0, symbols_at, len(symbols), 5, 1, 4, _SYMBOL.size),
        (name_at[".strtab"], _STRTAB, 0, 0, strings_at, len(strings), 0, 0, 1, 0),
    ]
    header = FILE_HEADER.pack(
        *(_IDENTITY, _EXECUTABLE, _MIPS, 1, entry, FILE_HEADER.size, sections_at),
        *(_MIPS32R2_O32_NOREORDER, FILE_HEADER.size, SEGMENT_HEADER.size, len(segments)),
        *(_SECTION_HEADER.size, len(sections), len(sections) - 1),
    )
    file = bytearray(header + b"".join(SEGMENT_HEADER.pack(*each) for each in segments))
    for offset, part in (
        (_TEXT_START, image.text),
        (data_at, image.data),
        (symbols_at, symbols + strings),
        (sections_at, b"".join(_SECTION_HEADER.pack(*each) for each in sections)),
    ):
        file += bytes(offset - len(file)) + part
    return bytes(file)


def _link(program: Program) -> _Image:
    labels: dict[str, int] = {}
    start = TEXT_BASE + _TEXT_START
    code: list[Inst] = []
    for routine in program.routines:
        labels[routine.name] = start + 4 * len(code)
        for inst in routine.code:
            if inst.opcode is opcodes.LABEL and isinstance(inst.ref, Link):
                labels[inst.ref.name] = start + 4 * len(code)
            else:
                code.append(inst)
    data = bytearray()
    end = DATA_BASE

    def place(name: str, size: int, alignment: int, contents: bytes) -> None:
        nonlocal end
        labels[name] = align(end, alignment)
        end = labels[name] + size
        if contents:
            data.extend(bytes(labels[name] - DATA_BASE - len(data)) + contents)

    for each in program.far:
        place(each.name, each.size, each.alignment, each.contents)
    for name, table in program.tables().items():
        place(name, 4 * len(table), 4, struct.pack(f"<{len(table)}I", *map(labels.get, table)))
    labels[GP_LABEL] = align(end, 8) - NEAR_MARGIN + 0x7FF0
    for each in program.near + program.near_zero:
        place(each.name, each.size, each.alignment, each.contents)
    end = align(end, FAR_ALIGNMENT)
    for each in program.far_zero:
        place(each.name, each.size, each.alignment, b"")
    words = [encode(inst, start + 4 * number, labels) for number, inst in enumerate(code)]
    return _Image(labels, struct.pack(f"<{len(words)}I", *words), bytes(data), end + PAGE)


def _symbols(program: Program, image: _Image) -> tuple[bytes, bytes, dict[str, int]]:
    """The symbol table, the string table, and where each name is in the second."""
    entries = [
        (
            routine.name,
            4 * sum(i.opcode is not opcodes.LABEL for i in routine.code),
            _GLOBAL_FUNCTION,
            1,
        )
        for routine in program.routines
    ]
    for data in program.far + program.near + program.near_zero + program.far_zero:
        entries.append((data.name, data.size, _GLOBAL_OBJECT, 2 if data.contents else 3))
    strings = bytearray(1)
    name_at = {}
    for name in (*_SECTION_NAMES, *(entry[0] for entry in entries)):
        name_at[name] = len(strings)
        strings += name.encode() + b"\0"
    symbols = bytes(_SYMBOL.size) + b"".join(
        _SYMBOL.pack(name_at[name], image.labels[name], size, kind, 0, section)
        for name, size, kind, section in entries
    )
    return symbols, bytes(strings), name_at
