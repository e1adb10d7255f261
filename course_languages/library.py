"""Strings, lists and stack checks: the course languages' calls of the run-time library."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from fortran_backend.ir import ops
from fortran_backend.ir.program import ENTRY_NAME, Data, Function, Module
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ZERO, Value
from fortran_backend.runtime.interface import Cell, Handling

LONGEST_STRING = 255
STRING_BYTES = LONGEST_STRING + 1
_STACK_LIMIT = "stack.limit"


class StringCopies:
    """Room in the frame for the strings that one statement works on; the next reuses it."""

    def __init__(self, b: ProgramBuilder) -> None:
        self._b = b
        self._buffers: list[Value] = []
        self._taken = 0

    def new(self, source: Value) -> Value:
        if self._taken == len(self._buffers):
            self._buffers.append(self._b.temporary(STRING_BYTES, name="string"))
        copy = self._buffers[self._taken]
        self._taken += 1
        self._b.runtime("copy_string", copy, source)
        return copy

    def release(self) -> None:
        self._taken = 0


def string_length(b: ProgramBuilder, string: Value) -> Value:
    return b.runtime("zero_ended_length", string, result=I32)


def compare_strings(b: ProgramBuilder, relation: str, left: Value, right: Value) -> Value:
    return b.compare(relation, b.runtime("compare_strings", left, right, result=I32), ZERO)


def append_string(b: ProgramBuilder, string: Value, more: Value) -> Value:
    length = string_length(b, string)
    message = f"the string would have % characters; the most is {LONGEST_STRING}"
    b.check_range(b.add(length, string_length(b, more)), 0, LONGEST_STRING, message)
    b.runtime("copy_string", b.offset(string, length), more)
    return string


def text(b: ProgramBuilder, characters: str) -> Value:
    """A constant string."""
    return b.module.constant(characters.encode("latin-1") + b"\0")


def show(b: ProgramBuilder, marks: str) -> None:
    b.runtime("show_bytes", b.module.constant(marks.encode()), len(marks))


@contextmanager
def reading(b: ProgramBuilder) -> Iterator[None]:
    """Gives the errors of the library's `take_` routines their place."""
    b.runtime("begin_io", *b.place(), Handling.HIDE_UNIT)
    yield
    b.runtime("end_io", result=I32)


class NewList:
    """A list that is written out, built from its head onward."""

    def __init__(self, b: ProgramBuilder, content_size: int) -> None:
        self._b = b
        self._content_size = content_size
        self._head = b.variable(ZERO, "list")
        self._last: Value = self._head

    def add(self) -> Value:
        """Gives the address of the new cell's content, for the caller to fill."""
        b = self._b
        cell = _new_cell(b, self._content_size)
        b.store(self._last, cell)
        self._last = b.offset(cell, Cell.NEXT)
        return b.offset(cell, Cell.CONTENT)

    def head(self) -> Value:
        return self._b.load(I32, self._head)


def _new_cell(b: ProgramBuilder, content_size: int) -> Value:
    size = Cell.CONTENT + content_size + -content_size % Cell.GRAIN
    return b.runtime("new_cell", _word(b.module, f"cells.{size}"), size, result=I32)


def copied_list(
    b: ProgramBuilder, head: Value, content_size: int, fill: Callable[[Value, Value], None]
) -> Value:
    """New cells for a list's. `fill` is given the addresses of a new content and of the old."""
    copy = b.variable(ZERO, "list")
    last = b.variable(copy, "link")
    with each_cell(b, head) as (_, content):
        cell = _new_cell(b, content_size)
        b.store(b.load(I32, last), cell)
        b.store(last, b.offset(cell, Cell.NEXT))
        fill(b.offset(cell, Cell.CONTENT), content)
    return b.load(I32, copy)


def list_part(b: ProgramBuilder, function: str, cell: Value) -> Value:
    """The address that car, cdr, cadr or another such function names."""
    steps = function[1:-1]
    what = "an empty list" if len(steps) == 1 else "a list that is too short"
    for step in range(len(steps)):
        cell = b.load(I32, b.offset(cell, Cell.NEXT)) if step else cell
        b.check(cell, f"{function.upper()} of {what}")
    return b.offset(cell, Cell.CONTENT if steps[0] == "a" else Cell.NEXT)


def show_list(b: ProgramBuilder, head: Value, show_content: Callable[[Value], None]) -> None:
    show(b, "[")
    with each_cell(b, head) as (number, content):
        with b.when(number):
            show(b, ",")
        show_content(content)
    show(b, "]")


def list_length(b: ProgramBuilder, head: Value) -> Value:
    length = b.runtime("list_length", head, result=I32)
    b.check(b.compare(">=", length, ZERO), "this list runs in a circle, so it has no end")
    return length


def compare_length_with_zero(b: ProgramBuilder, relation: str, head: Value) -> Value:
    """Compares a length with 0, which is how these languages find a list's end, without a walk."""
    return b.compare(relation, b.compare("!=", head, ZERO), ZERO)


def join_lists(b: ProgramBuilder, first: Value, second: Value) -> Value:
    list_length(b, first)
    return b.runtime("joined_lists", first, second, result=I32)


@contextmanager
def each_cell(b: ProgramBuilder, head: Value) -> Iterator[tuple[Value, Value]]:
    """A loop over the cells; gives the number of each from 0, and its content's address."""
    cursor = b.variable(head, "cell")
    with b.repeat(list_length(b, head)) as number:
        cell = b.load(I32, cursor)
        b.store(cursor, b.load(I32, b.offset(cell, Cell.NEXT)))
        yield number, b.offset(cell, Cell.CONTENT)


def check_stack(b: ProgramBuilder, needed: int = 0) -> None:
    """Goes before a call that may be recursive. A small frame fits in the limit's margin."""
    limit = b.load(I32, _word(b.module, _STACK_LIMIT))
    pointer = b.subtract(b.emit(ops.STACK_POINTER, I32, []), needed)
    cause = f"this call needs {needed} bytes" if needed else "the recursion is too deep"
    b.check(b.compare(">", pointer, limit), f"the stack is exhausted: {cause}")


def add_entry(module: Module, main: Function, roots: Iterable[Data]) -> None:
    """The program's entry, once all else is lowered. `roots` is the data that can hold lists."""
    b = ProgramBuilder(
        module, module.add_function(Function(ENTRY_NAME, [], position=main.position))
    )
    if limit := module.data.get(_STACK_LIMIT):
        size = b.runtime("stack_size", result=I32)
        b.store(limit.address(), b.subtract(b.emit(ops.STACK_POINTER, I32, []), size))
    if "__new_cell" not in module.functions:
        b.call(main)
    else:
        for data in roots:
            b.runtime("add_roots", data.address(), data.size)
        # The library makes this call, so that the main program's frame lies below the library's.
        b.runtime("run_with_lists", main.address())
    b.return_()
    b.finish()


def _word(module: Module, name: str) -> Value:
    return (module.data.get(name) or module.add_data(Data(name, 4, 4))).address()
