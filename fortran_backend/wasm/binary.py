"""A program in WebAssembly's binary format."""

from collections.abc import Iterable
from enum import IntEnum
from functools import cache
from itertools import groupby
from typing import Any

from cards.diagnostics import Diagnostic, SourceError
from fortran_backend import leb128
from fortran_backend.wasm import system
from fortran_backend.wasm.code import Inst, Routine, Signature
from fortran_backend.wasm.link import Program
from fortran_backend.wasm.memory import segments
from fortran_backend.wasm.opcodes import OPCODES, TYPES, Takes

_HEADING = b"\0asm\1\0\0\0"
_FUNCTION_TYPE, _FUNCTION_REFERENCE = b"\x60", b"\x70"
_WITH_MAXIMUM = b"\1"
_CONSTANT, _VARIABLE = b"\0", b"\1"
_FIRST = b"\0"
"""The index of the only table, memory or changing global."""
_END = OPCODES["end"].code
_FUNCTION_NAMES = 1
_LARGEST_BODY = 7_654_321
_unsigned, _signed = cache(leb128.unsigned), cache(leb128.signed)
"""Code has the same few numbers over and over."""


class _Section(IntEnum):
    CUSTOM = 0
    TYPE = 1
    IMPORT = 2
    FUNCTION = 3
    TABLE = 4
    MEMORY = 5
    GLOBAL = 6
    EXPORT = 7
    ELEMENT = 9
    CODE = 10
    DATA = 11


class _Kind:
    FUNCTION, TABLE, MEMORY, GLOBAL = b"\0", b"\1", b"\2", b"\3"


def write_binary(program: Program) -> bytes:
    writer = _Writer(program)
    routines, table, memory = program.routines, program.table, program.memory
    imports = [
        _name(system.WASI)
        + _name(name.removeprefix(system.IMPORT_PREFIX))
        + _Kind.FUNCTION
        + writer.type_index(signature)
        for name, signature in program.imports.items()
    ]
    functions = [writer.type_index(routine.signature) for routine in routines]
    bodies = [_sized(writer.body(routine)) for routine in routines]
    entries = _vector([writer.indices[name] for name in table.entries])
    word = bytes([TYPES["i32"]])
    sections = {
        _Section.TYPE: [_function_type(each) for each in writer.types],
        _Section.IMPORT: imports,
        _Section.FUNCTION: functions,
        _Section.TABLE: [_FUNCTION_REFERENCE + _limits(table.slots, table.slots)],
        _Section.MEMORY: [_limits(memory.pages, memory.most_pages)],
        _Section.GLOBAL: [
            word + _VARIABLE + _constant(memory.stack_top),
            *(word + _CONSTANT + _constant(value) for value in program.shown.values()),
        ],
        _Section.EXPORT: [
            _name(system.START) + _Kind.FUNCTION + writer.indices[routines[0].name],
            _name(system.MEMORY) + _Kind.MEMORY + _FIRST,
            _name(system.TABLE) + _Kind.TABLE + _FIRST,
            _name(system.STACK) + _Kind.GLOBAL + _FIRST,
            *(_name(name) + _Kind.GLOBAL + _unsigned(n) for n, name in enumerate(program.shown, 1)),
        ],
        _Section.ELEMENT: [_FIRST + _constant(system.HOST_SLOT) + entries],
        _Section.CODE: bodies,
        _Section.DATA: [
            _FIRST + _constant(address) + _sized(bytes(contents))
            for address, contents in segments(program.objects, memory.addresses)
        ],
    }
    parts = [_section(kind, _vector(items)) for kind, items in sections.items()]
    names = _vector([index + _name(name) for name, index in writer.indices.items()])
    parts.append(_section(_Section.CUSTOM, _name("name") + _section(_FUNCTION_NAMES, names)))
    return b"".join([_HEADING, *parts])


class _Writer:
    def __init__(self, program: Program) -> None:
        self._program = program
        names = [*program.imports, *(routine.name for routine in program.routines)]
        self.indices = {name: _unsigned(index) for index, name in enumerate(names)}
        self.types: dict[Signature, bytes] = {}

    def type_index(self, signature: Signature) -> bytes:
        return self.types.setdefault(signature, _unsigned(len(self.types)))

    def body(self, routine: Routine) -> bytes:
        declared = dict(routine.sorted_locals())
        groups = [
            _unsigned(len(list(group))) + bytes([TYPES[type_]])
            for type_, group in groupby(declared.values())
        ]
        places = {name: _unsigned(n) for n, name in enumerate([*routine.parameters, *declared])}
        body = _vector(groups) + self._code(routine.code, places) + _END
        if len(body) > _LARGEST_BODY:
            first = next((at for op, at in routine.code if op == "position" and at), "sdfc")
            text = f"this procedure takes more than WebAssembly's {_LARGEST_BODY:,} bytes of code"
            raise SourceError(Diagnostic("error", first, text))
        return body

    def _code(self, code: Iterable[Inst], places: dict[str, bytes]) -> bytes:
        out = bytearray()
        depth = 0
        depths: dict[str, int] = {}
        for op, immediate in code:
            encoding, takes = OPCODES[op]
            out += encoding
            if takes is Takes.LOCAL:
                out += places[immediate]
            elif takes is Takes.NOTHING or takes is Takes.POSITION:
                pass
            elif takes is Takes.NEW_LABEL:
                depth += 1
                depths[immediate] = depth
            elif takes is Takes.CLOSING:
                depth -= 1
            elif takes is Takes.LABEL:
                out += _unsigned(depth - depths[immediate])
            elif takes is Takes.LABELS:
                *cases, other = (_unsigned(depth - depths[label]) for label in immediate)
                out += _vector(cases) + other
            else:
                out += self._operand(takes, immediate)
        return bytes(out)

    def _operand(self, takes: Takes, immediate: Any) -> bytes:
        match takes:
            case Takes.INTEGER:
                return _signed(immediate)
            case Takes.DISPLACEMENT:
                return _unsigned(immediate)
            case Takes.PLACE:
                return _signed(self._program.address(*immediate))
            case Takes.ROUTINE:
                return self.indices[immediate]
            case Takes.GLOBAL:
                return _FIRST
            case Takes.COLUMN:
                return _signed(self._program.table.columns[immediate])
            case Takes.SIGNATURE:
                return self.type_index(immediate) + _FIRST
        assert takes is Takes.IMAGE
        return bytes(immediate)


def _sized(contents: bytes) -> bytes:
    return _unsigned(len(contents)) + contents


def _vector(items: list[bytes]) -> bytes:
    return _unsigned(len(items)) + b"".join(items)


def _section(kind: int, contents: bytes) -> bytes:
    return bytes([kind]) + _sized(contents)


def _name(text: str) -> bytes:
    return _sized(text.encode())


def _limits(least: int, most: int) -> bytes:
    return _WITH_MAXIMUM + _unsigned(least) + _unsigned(most)


def _constant(value: int) -> bytes:
    return OPCODES["i32.const"].code + _signed(value) + _END


def _function_type(signature: Signature) -> bytes:
    parameters, results = (bytes(TYPES[name] for name in types) for types in signature)
    return _FUNCTION_TYPE + _sized(parameters) + _sized(results)
