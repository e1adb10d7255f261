"""Lowering lists. A list is the address of its first cell, or 0."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from course_languages import library
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ZERO, Value
from fortran_backend.runtime.interface import Cell

_Item = TypeVar("_Item")


def written_out(
    b: ProgramBuilder,
    items: Iterable[_Item],
    content_size: int,
    fill: Callable[[Value, _Item], None],
) -> Value:
    """A cell for each item. `fill` is given the address of a content, and its item."""
    head = b.variable(ZERO, "list")
    link: Value = head
    for item in items:
        cell = _new_cell(b, content_size)
        b.store(link, cell)
        link = b.offset(cell, Cell.NEXT)
        fill(b.offset(cell, Cell.CONTENT), item)
    return b.load(I32, head)


def copied(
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


def part(b: ProgramBuilder, function: str, cell: Value) -> Value:
    """The address that car, cdr, cadr or another such function names."""
    steps = function[1:-1]
    what = "an empty list" if len(steps) == 1 else "a list that is too short"
    for step in range(len(steps)):
        cell = _next(b, cell) if step else cell
        b.check(cell, f"{function.upper()} of {what}")
    return b.offset(cell, Cell.CONTENT if steps[0] == "a" else Cell.NEXT)


def show(b: ProgramBuilder, head: Value, show_content: Callable[[Value], None]) -> None:
    library.show(b, "[")
    with each_cell(b, head) as (number, content):
        with b.when(number):
            library.show(b, ",")
        show_content(content)
    library.show(b, "]")


def show_empty(b: ProgramBuilder) -> None:
    """For the constant, which has no type of element to show."""
    library.show(b, "[]")


def length(b: ProgramBuilder, head: Value) -> Value:
    count = b.runtime("list_length", head, result=I32)
    b.check(b.compare(">=", count, ZERO), "this list runs in a circle, so it has no end")
    return count


def compare_length_with_zero(b: ProgramBuilder, relation: str, head: Value) -> Value:
    """Compares a length with 0, which is how these languages find a list's end, without a walk."""
    return b.compare(relation, b.compare("!=", head, ZERO), ZERO)


def join(b: ProgramBuilder, first: Value, second: Value) -> Value:
    length(b, first)
    return b.runtime("joined_lists", first, second, result=I32)


@contextmanager
def each_cell(b: ProgramBuilder, head: Value) -> Iterator[tuple[Value, Value]]:
    """A loop over the cells; gives the number of each from 0, and its content's address."""
    cursor = b.variable(head, "cell")
    with b.repeat(length(b, head)) as number:
        cell = b.load(I32, cursor)
        b.store(cursor, _next(b, cell))
        yield number, b.offset(cell, Cell.CONTENT)


def _next(b: ProgramBuilder, cell: Value) -> Value:
    return b.load(I32, b.offset(cell, Cell.NEXT))


def _new_cell(b: ProgramBuilder, content_size: int) -> Value:
    size = Cell.CONTENT + content_size + -content_size % Cell.GRAIN
    pool = library.static_word(b.module, f"cells.{size}")
    return b.runtime("new_cell", pool, size, result=I32)
