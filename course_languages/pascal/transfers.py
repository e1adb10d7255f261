"""Lowering the items of `read` and `write`."""

from course_languages import library, lists, strings
from course_languages.pascal import sets, storing, types
from course_languages.pascal.types import Type
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ONE, ZERO, Value

_LIBRARY_NAMES = {
    types.INTEGER: "integer",
    types.REAL: "real",
    types.BOOLEAN: "logical",
    types.CHAR: "character",
    types.STRING: "string",
}


def read(b: ProgramBuilder, address: Value, type_: Type) -> None:
    if type_ is types.STRING:
        strings.read(b, address)
    elif type_ is types.REAL:
        library.read_real(b, address)
    else:
        value = library.read(b, f"take_{_LIBRARY_NAMES[type_.base]}")
        storing.assign(b, address, value, type_.base, type_)


def write(b: ProgramBuilder, value: Value, type_: Type) -> None:
    match type_.base:
        case types.List(element=types.NOTHING):
            lists.show_empty(b)
        case types.List(element=element):
            lists.show(b, value, lambda at: write(b, storing.load(b, at, element), element))
        case types.Array():
            b.runtime("show_characters", value, type_.size)
        case types.Enumeration(names=names):
            width = max(map(len, names)) + 1
            table = b.module.constant("".join(name.ljust(width, "\0") for name in names).encode())
            b.runtime("show_string", b.offset(table, b.multiply(value, width)))
        case basic:
            b.runtime(f"show_{_LIBRARY_NAMES[basic]}", value)


def write_set(b: ProgramBuilder, members: sets.Members, element: Type) -> None:
    library.show(b, "[")
    if element is not types.NOTHING:
        has_begun = b.variable(ZERO, "begun")
        with sets.each_member(b, members) as member:
            with b.when(b.load(I32, has_begun)):
                library.show(b, ",")
            b.store(has_begun, ONE)
            write(b, member, element)
    library.show(b, "]")
