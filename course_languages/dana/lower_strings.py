"""Under `--check`, the library's string routines stay within the arrays that they are given."""

from typing import NamedTuple

from course_languages import strings
from course_languages.dana.lower_library import call_library
from fortran_backend.ir import ops
from fortran_backend.ir.facts import Says, state
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ZERO, Value, integer


class Text(NamedTuple):
    """An array of bytes."""

    name: str
    address: Value
    size: Value


def call_checked(b: ProgramBuilder, name: str, arguments: list[Value], texts: list[Text]) -> Value:
    """`texts` are those of the arguments that are arrays."""
    if name == "readString":
        return _read_string(b, arguments[0], texts[0])
    read = texts[1:] if name == "strcpy" else texts
    lengths = [_length(b, name, text) for text in read]
    if name in ("strcpy", "strcat"):
        target = texts[0]
        characters = b.add(*lengths) if name == "strcat" else lengths[0]
        message = f"{name} needs % bytes, with the final zero, which is more than {target.name} has"
        b.check_range(b.add(characters, 1), 1, target.size, message)
        if b.module.wants_facts:
            state(b, Says.SETS, target.name, target.address, b.add(characters, 1))
    return call_library(b, name, arguments)


def _length(b: ProgramBuilder, routine: str, text: Text) -> Value:
    """Reads no byte outside the array."""
    counter = b.variable(ZERO, "length")
    test, done = b.new_block(), b.new_block()
    b.continue_at(test)
    index = b.load(I32, counter)
    message = f"{routine} runs past the end of {text.name}, which has no '\\0'"
    b.check(b.compare("<", index, text.size), message)
    b.store(counter, b.add(index, 1))
    address = b.offset(text.address, index)
    state(b, Says.READS, f"an element of {text.name}", address, 1)
    b.branch(b.load(I32, address, ops.LOAD_U8), test, done)
    b.block = done
    return index


def _read_string(b: ProgramBuilder, limit: Value, text: Text) -> Value:
    """A limit above the array's size does no harm until a line is too long for the array."""
    is_too_high = b.compare(">", limit, text.size)
    safe_limit = b.select(is_too_high, text.size, limit)
    result = call_library(b, "readString", [safe_limit, text.address])
    if b.module.wants_facts:
        with b.when(b.compare(">", safe_limit, ZERO)):
            state(b, Says.SETS, text.name, text.address, b.add(strings.length(b, text.address), 1))
    with b.when(is_too_high):
        is_full = b.compare("==", b.add(_length(b, "readString", text), 1), text.size)
        with b.when(is_full):
            # Under the program's own limit, this character would have been read too.
            following = call_library(b, "readChar", [])
            is_line_end = b.compare("==", following, integer(ord("\n")))
            is_input_end = b.compare("==", following, ZERO)
            message = f"readString is given a line that is too long for {text.name}"
            b.check(b.binary(ops.OR, is_line_end, is_input_end), message)
    return result
