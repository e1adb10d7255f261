"""A program in WebAssembly's text format. It assembles to what `binary.py` writes."""

import math
import struct
from collections.abc import Iterator
from typing import Any

from cards.source import Position
from fortran_backend.backend import Line
from fortran_backend.wasm import system
from fortran_backend.wasm.code import STACK_POINTER, Routine, Signature
from fortran_backend.wasm.link import Program
from fortran_backend.wasm.memory import segments
from fortran_backend.wasm.opcodes import OPCODES, Takes

_DEEPEST_INDENT = 20
_BYTES_IN_A_LINE = 48
_LOCALS_IN_A_LINE = 5
_LIBRARY_MARK = ";; ---- The run-time library begins here: only the routines that are needed ----"
_PLAIN_BYTES = set(range(0x20, 0x7F)) - set(b'"\\')
_FRACTION_BITS = {4: 23, 8: 52}


def text_lines(program: Program) -> Iterator[Line]:
    for text in _heading(program):
        yield text, None
    first_borrowed = next(iter(program.summaries))
    for routine in program.routines:
        yield "", None
        if routine.name == first_borrowed:
            yield from ((f"  {_LIBRARY_MARK}", None), ("", None))
        if summary := program.summaries.get(routine.name):
            yield f"  ;; {summary}", None
        yield from _routine_lines(routine, program)
    yield "", None
    for text in _data_lines(program):
        yield text, None
    yield ")", None


def _heading(program: Program) -> Iterator[str]:
    yield ";; WebAssembly with WASI. sdfc --emit wasm writes it as a module."
    yield "(module"
    for name, signature in program.imports.items():
        field = name.removeprefix(system.IMPORT_PREFIX)
        yield f'  (import "{system.WASI}" "{field}" (func ${name}{_signature(signature)}))'
    memory, entries = program.memory, program.table.entries
    slots = program.table.slots
    yield f'  (export "{system.START}" (func ${program.routines[0].name}))'
    yield f'  (memory (export "{system.MEMORY}") {memory.pages} {memory.most_pages})'
    yield f'  (table (export "{system.TABLE}") {slots} {slots} funcref)'
    top = f"(mut i32) (i32.const {memory.stack_top})"
    yield f'  (global ${STACK_POINTER} (export "{system.STACK}") {top})'
    for name, value in program.shown.items():
        yield f'  (global (export "{name}") i32 (i32.const {value}))'
    yield f"  (elem (i32.const {system.HOST_SLOT})"
    yield from (f"    ${name}" for name in entries)
    yield "  )"


def _signature(signature: Signature) -> str:
    parts = zip(("param", "result"), signature, strict=True)
    return "".join(f" ({kind} {' '.join(types)})" for kind, types in parts if types)


def _routine_lines(routine: Routine, program: Program) -> Iterator[Line]:
    types, results = routine.signature
    pairs = zip(routine.parameters, types, strict=True)
    parameters = "".join(f" (param ${name} {type_})" for name, type_ in pairs)
    yield f"  (func ${routine.name}{parameters}{_signature(((), results))}", None
    declared = [f"(local ${name} {type_})" for name, type_ in routine.sorted_locals()]
    for start in range(0, len(declared), _LOCALS_IN_A_LINE):
        yield f"    {' '.join(declared[start : start + _LOCALS_IN_A_LINE])}", None
    depth = 2
    at: Position | None = None
    for op, immediate in routine.code:
        takes = OPCODES[op].takes
        if takes is Takes.CLOSING:
            depth -= 1
        indent = "  " * min(depth, _DEEPEST_INDENT)
        if takes is Takes.NEW_LABEL:
            depth += 1
        if takes is not Takes.POSITION:
            yield indent + _instruction(op, takes, immediate, program), at
            continue
        before, at = at, immediate
        if at and not (before and (before.source, before.line) == (at.source, at.line)):
            yield f"{indent};; {at.line}: {_excerpt(at)}", at
    yield "  )", None


def _excerpt(at: Position) -> str:
    return "".join(each if " " <= each <= "~" else "?" for each in " ".join(at.line_text.split()))


def _instruction(op: str, takes: Takes, immediate: Any, program: Program) -> str:
    match takes:
        case Takes.PLACE:
            name, offset = immediate
            place = f"{name}{offset:+}" if offset else name
            return f"i32.const {program.address(name, offset)}  ;; {place}"
        case Takes.COLUMN:
            return f"i32.const {program.table.columns[immediate]}  ;; this signature's column"
        case Takes.INTEGER:
            return f"{op} {immediate}"
        case Takes.IMAGE:
            return f"{op} {_real(immediate)}"
        case Takes.DISPLACEMENT:
            return f"{op} offset={immediate}" if immediate else op
        case Takes.SIGNATURE:
            return op + _signature(immediate)
        case Takes.LABELS:
            return " ".join([op, *(f"${label}" for label in immediate)])
    return op if immediate is None else f"{op} ${immediate}"


def _real(image: bytes) -> str:
    """Python's shortest digits for the double read back exactly, as a single too."""
    (value,) = struct.unpack("<f" if len(image) == 4 else "<d", image)
    if not math.isnan(value):
        return repr(value)
    bits = int.from_bytes(image, "little", signed=True)
    return f"{'-' if bits < 0 else ''}nan:{bits % 2 ** _FRACTION_BITS[len(image)]:#x}"


def _data_lines(program: Program) -> Iterator[str]:
    for address, contents in segments(program.objects, program.memory.addresses):
        yield f"  (data (i32.const {address})"
        for start in range(0, len(contents), _BYTES_IN_A_LINE):
            piece = contents[start : start + _BYTES_IN_A_LINE]
            text = "".join(chr(byte) if byte in _PLAIN_BYTES else f"\\{byte:02x}" for byte in piece)
            yield f'    "{text}"'
        yield "  )"
