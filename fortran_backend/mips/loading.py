"""Reading back an ELF file that `elf.py` wrote, to run it in the emulator."""

import struct

from fortran_backend.hosting.runs import Unloadable
from fortran_backend.ir.types import align
from fortran_backend.mips import elf
from fortran_backend.mips.adapt import Unadaptable, adapt_to_emulator
from fortran_backend.runtime.endings import EXIT_ROUTINE

_DATA_END = 0x7F000000
"""What lies above is the least that the stack needs."""
_FOREIGN = "this ELF file was not written by sdfc, and --run runs no others"
_DAMAGED = "this ELF file is damaged"


def for_emulator(file: bytes) -> bytes:
    """The same program, with code that the emulator can run."""
    try:
        text, data, routines = _read(file)
    except struct.error:
        raise Unloadable(_DAMAGED) from None
    code = _words(file[elf.TEXT_START : text.file_size])
    # Any word of the data may be an entry of a jump table.
    named = routines + _words(file[data.offset : data.offset + data.file_size])
    try:
        code = adapt_to_emulator(code, elf.ENTRY, named)
    except Unadaptable:
        raise Unloadable("the emulator cannot run this code; use --run on its source") from None
    adapted = bytearray(file[: elf.TEXT_START] + struct.pack(f"<{len(code)}I", *code))
    if elf.TEXT_BASE + align(len(adapted), elf.PAGE) > data.address:
        raise Unloadable("the emulator has no room for this code; use --run on its source")
    segments = (
        text._replace(file_size=len(adapted), memory_size=len(adapted)),
        data._replace(offset=len(adapted)),
    )
    table = b"".join(elf.SEGMENT_HEADER.pack(*each) for each in segments)
    adapted[elf.FILE_HEADER.size : elf.FILE_HEADER.size + len(table)] = table
    return bytes(adapted) + file[data.offset : data.offset + data.file_size]


def extent_of(file: bytes, name: str) -> range:
    """The addresses of some data, in a file that is known to have it."""
    *_, sections_at = struct.unpack_from("<16sHHIIII", file)
    symbols, strings = (_section(file, sections_at, each) for each in (".symtab", ".strtab"))
    name_at = strings.index(f"\0{name}\0".encode()) + 1
    return next(
        range(address, address + size)
        for at, address, size, *_ in elf.SYMBOL.iter_unpack(symbols)
        if at == name_at
    )


def _read(file: bytes) -> tuple[elf.Segment, elf.Segment, list[int]]:
    """The two segments, and the address of each symbol."""
    *_, sections_at = struct.unpack_from("<16sHHIIII", file)
    if not file.startswith((elf.file_header(sections_at), elf.file_header(sections_at, True))):
        raise Unloadable(_FOREIGN)
    text, data = (
        elf.Segment(*elf.SEGMENT_HEADER.unpack_from(file, elf.FILE_HEADER.size + offset))
        for offset in (0, elf.SEGMENT_HEADER.size)
    )
    symbols, strings = (_section(file, sections_at, name) for name in (".symtab", ".strtab"))
    if f"\0{EXIT_ROUTINE}\0".encode() not in strings:
        raise Unloadable(_FOREIGN)
    if text.alignment == data.alignment == elf.PAGE:  # As the first release wrote them.
        text, data = (each._replace(alignment=elf.LARGEST_PAGE) for each in (text, data))
    is_sound = (
        text == elf.text_segment(text.file_size)
        and data == elf.data_segment(data.offset, data.address, data.file_size, data.memory_size)
        and elf.TEXT_START < text.file_size <= data.offset <= len(file) - data.file_size
        and data.address % elf.PAGE == 0
        and data.file_size < data.memory_size <= _DATA_END - data.address
    )
    if not is_sound:
        raise Unloadable(_DAMAGED)
    return text, data, [address for _, address, *_ in elf.SYMBOL.iter_unpack(symbols)]


def _section(file: bytes, sections_at: int, name: str) -> bytes:
    at = sections_at + (1 + elf.SECTION_NAMES.index(name)) * elf.SECTION_HEADER.size
    offset, size = elf.SECTION_HEADER.unpack_from(file, at)[4:6]
    return file[offset : offset + size]


def _words(contents: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(contents) // 4}I", contents))
