"""Lowering calls of Dana's library."""

from course_languages import library, strings
from fortran_backend.ir import ops
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import Value

CHANGED_ARGUMENT = {"readString": 1, "strcpy": 0, "strcat": 0}
"""The library only reads the other strings that it is given."""
_PROCEDURES = {
    "writeInteger": "show_integer",
    "writeByte": "show_integer",
    "writeChar": "write_character",
    "writeString": "write_string",
    "readString": "read_string",
    "strcpy": "copy_string",
}
_FUNCTIONS = {
    "readChar": "read_character",
    "strlen": "zero_ended_length",
    "strcmp": "compare_strings",
}


def low_byte(b: ProgramBuilder, value: Value) -> Value:
    return b.binary(ops.AND, value, 0xFF)


def call_library(b: ProgramBuilder, name: str, arguments: list[Value]) -> Value:
    match name:
        case "extend":
            return arguments[0]
        case "shrink":
            return low_byte(b, arguments[0])
        case "readInteger" | "readByte":
            number = library.read(b, "read_integer")
            return number if name == "readInteger" else low_byte(b, number)
        case "strcat":
            target, source = arguments
            end = b.offset(target, strings.length(b, target))
            return strings.assign(b, end, source)
    if name in _FUNCTIONS:
        return b.runtime(_FUNCTIONS[name], *arguments, result=I32)
    return b.runtime(_PROCEDURES[name], *arguments)
