"""A program as a static ELF executable for Linux, with a symbol table for objdump and gdb."""

import struct
from typing import NamedTuple

from fortran_backend.ir.types import align
from fortran_backend.mips import opcodes
from fortran_backend.mips.encoder import encode
from fortran_backend.mips.machine import Inst, Link
from fortran_backend.mips.placement import FAR_ALIGNMENT, NEAR_MARGIN
from fortran_backend.mips.program import GP_LABEL, Program, data_bytes

TEXT_BASE = 0x00400000
TEXT_START = 0x100
"""In the file, and in its segment."""
ENTRY = TEXT_BASE + TEXT_START
PAGE = 0x1000
"""The smallest that a kernel may have, and the emulator's."""
LARGEST_PAGE = 0x10000
"""Each segment begins on one, in the file and in memory, so every kernel can map it."""
FILE_HEADER = struct.Struct("<16sHHIIIIIHHHHHH")
SEGMENT_HEADER = struct.Struct("<8I")
EXECUTE, WRITE, READ = 1, 2, 4
SECTION_HEADER = struct.Struct("<10I")
SYMBOL = struct.Struct("<IIIBBH")
SECTION_NAMES = (".text", ".data", ".bss", ".symtab", ".strtab")
DEBUG_SECTION_NAMES = (".debug_info", ".debug_abbrev", ".debug_loc", ".debug_line", ".debug_frame")
"""They follow the others, in a file that has them."""

_USUAL_DATA_START = 0x10000000
_USUAL_DATA_BYTES = 1 << 30
_LOW_DATA_START = 0x04000000
"""For more data than that, which then leaves room for a stack."""
_IDENTITY = b"\x7fELF\1\1\1"
_EXECUTABLE, _MIPS, _LOAD = 2, 8, 1
_MIPS32R2_O32_NOREORDER = 0x70001001
_PROGBITS, _SYMTAB, _STRTAB, _NOBITS = 1, 2, 3, 8
_GLOBAL_OBJECT, _GLOBAL_FUNCTION = 0x11, 0x12


class _Image(NamedTuple):
    labels: dict[str, int]
    text: bytes
    data: bytes
    data_start: int
    data_end: int


class Segment(NamedTuple):
    kind: int
    offset: int
    address: int
    physical_address: int
    file_size: int
    memory_size: int
    flags: int
    alignment: int


def text_segment(size: int) -> Segment:
    return Segment(_LOAD, 0, TEXT_BASE, TEXT_BASE, size, size, READ | EXECUTE, LARGEST_PAGE)


def data_segment(offset: int, address: int, file_size: int, memory_size: int) -> Segment:
    rights = READ | WRITE
    return Segment(_LOAD, offset, address, address, file_size, memory_size, rights, LARGEST_PAGE)


def file_header(sections_at: int, has_debugging: bool = False) -> bytes:
    """`loading.py` knows the files of every release by this, so it must not change."""
    segments, strings = 2, len(SECTION_NAMES)
    sections = 1 + strings + (len(DEBUG_SECTION_NAMES) if has_debugging else 0)
    return FILE_HEADER.pack(
        *(_IDENTITY, _EXECUTABLE, _MIPS, 1, ENTRY, FILE_HEADER.size, sections_at),
        *(_MIPS32R2_O32_NOREORDER, FILE_HEADER.size, SEGMENT_HEADER.size, segments),
        *(SECTION_HEADER.size, sections, strings),
    )


def write_elf(program: Program) -> bytes:
    image = _link(program)
    text_end = TEXT_START + len(image.text)
    data_at = align(text_end, LARGEST_PAGE)
    symbols_at = align(data_at + len(image.data), 4)
    debugging = _debug_sections(program, image)
    symbols, strings, name_at = _symbols(program, image, [*SECTION_NAMES, *debugging])
    strings_at = symbols_at + len(symbols)
    memory = image.data_end - image.data_start
    zero_start, zero_size = image.data_start + len(image.data), memory - len(image.data)
    segments = [
        text_segment(text_end),
        data_segment(data_at, image.data_start, len(image.data), memory),
    ]
    sections = [
        (0,) * 10,
        (name_at[".text"], _PROGBITS, 6, ENTRY, TEXT_START, len(image.text), 0, 0, 4, 0),
        (name_at[".data"], _PROGBITS, 3, image.data_start, data_at, len(image.data), 0, 0, 8, 0),
        (name_at[".bss"], _NOBITS, 3, zero_start, symbols_at, zero_size, 0, 0, 1, 0),
        (name_at[".symtab"], _SYMTAB, 0, 0, symbols_at, len(symbols), 5, 1, 4, SYMBOL.size),
        (name_at[".strtab"], _STRTAB, 0, 0, strings_at, len(strings), 0, 0, 1, 0),
    ]
    end = strings_at + len(strings)
    for name, contents in debugging.items():
        sections.append((name_at[name], _PROGBITS, 0, 0, end, len(contents), 0, 0, 1, 0))
        end += len(contents)
    sections_at = align(end, 4)
    header = file_header(sections_at, bool(debugging))
    file = bytearray(header + b"".join(SEGMENT_HEADER.pack(*each) for each in segments))
    for offset, part in (
        (TEXT_START, image.text),
        (data_at, image.data),
        (symbols_at, symbols + strings + b"".join(debugging.values())),
        (sections_at, b"".join(SECTION_HEADER.pack(*each) for each in sections)),
    ):
        file += bytes(offset - len(file)) + part
    return bytes(file)


def _debug_sections(program: Program, image: _Image) -> dict[str, bytes]:
    if program.debugging is None:
        return {}
    from fortran_backend.mips.dwarf.sections import sections

    made = sections(program.debugging, image.labels)
    return {name: made[name] for name in DEBUG_SECTION_NAMES}


def _link(program: Program) -> _Image:
    labels: dict[str, int] = {}
    code: list[Inst] = []
    for routine in program.routines:
        labels[routine.name] = ENTRY + 4 * len(code)
        for inst in routine.code:
            if inst.opcode is opcodes.LABEL and isinstance(inst.ref, Link):
                labels[inst.ref.name] = ENTRY + 4 * len(code)
            else:
                code.append(inst)
    data = bytearray()
    end = data_start = _data_start(program, ENTRY + 4 * len(code))

    def place(name: str, size: int, alignment: int, contents: bytes) -> None:
        nonlocal end
        labels[name] = align(end, alignment)
        end = labels[name] + size
        if contents:
            data.extend(bytes(labels[name] - data_start - len(data)) + contents)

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
    words = [encode(inst, ENTRY + 4 * number, labels) for number, inst in enumerate(code)]
    return _Image(
        labels, struct.pack(f"<{len(words)}I", *words), bytes(data), data_start, end + PAGE
    )


def _data_start(program: Program, text_end: int) -> int:
    if data_bytes(program.far + program.far_zero) <= _USUAL_DATA_BYTES:
        return _USUAL_DATA_START
    return max(_LOW_DATA_START, align(text_end, max(FAR_ALIGNMENT, LARGEST_PAGE)))


def _symbols(
    program: Program, image: _Image, section_names: list[str]
) -> tuple[bytes, bytes, dict[str, int]]:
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
    for data in program.objects():
        entries.append((data.name, data.size, _GLOBAL_OBJECT, 2 if data.contents else 3))
    strings = bytearray(1)
    name_at = {}
    for name in (*section_names, *(entry[0] for entry in entries)):
        name_at[name] = len(strings)
        strings += name.encode() + b"\0"
    symbols = bytes(SYMBOL.size) + b"".join(
        SYMBOL.pack(name_at[name], image.labels[name], size, kind, 0, section)
        for name, size, kind, section in entries
    )
    return symbols, bytes(strings), name_at
