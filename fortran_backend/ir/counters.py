"""The counters of a profile.

A front end says where a statement begins, which makes a call with a counter's number. `add_table`
then gives each its place in memory, where whoever runs the program reads it afterwards.

    call @__step_counter, 3     ->     call @__step_counter, @profile.counters+24

A counter is listed even if its code is dropped, so that its line is known never to have run.
"""

import struct
from typing import NamedTuple

from cards.source import Position
from fortran_backend.ir.program import LIBRARY_PREFIX, Data, Function, Module, callee
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.values import Int

_ROUTINE = "step_counter"
_COUNTER = struct.Struct("<Q")


class Site(NamedTuple):
    """What a counter counts."""

    at: Position
    function: Function | None
    """Whose work it is. None for a heading, or a line that only pastes others."""


class Heading(NamedTuple):
    name: str
    at: Position
    calls: int
    """The number of its counter."""
    body: Function


class Counters:
    def __init__(self) -> None:
        self.sites: list[Site | None] = []
        """None for the calls of a main program that has no heading."""
        self.headings: list[Heading] = []
        self.shared: dict[object, int] = {}
        """The counters that are stepped in several places, each by what it stands for."""
        self.table = Data("profile.counters", 0, _COUNTER.size)

    def add(self, site: Site | None) -> int:
        self.sites.append(site)
        return len(self.sites) - 1


def step(b: ProgramBuilder, counter: int) -> None:
    b.runtime(_ROUTINE, counter)


def count(b: ProgramBuilder, at: Position) -> None:
    """Count the times that control comes here, if the module is to be profiled."""
    if counters := b.module.counters:
        step(b, counters.add(Site(at, b.function)))


def count_calls(
    b: ProgramBuilder, name: str, has_heading: bool = True, body: Function | None = None
) -> None:
    """Goes at the start of a procedure. `body` has its statements, if another function does."""
    if counters := b.module.counters:
        at = b.function.position
        assert at
        calls = counters.add(Site(at, None) if has_heading else None)
        counters.headings.append(Heading(name, at, calls, body or b.function))
        step(b, calls)


def add_table(module: Module, counters: Counters) -> None:
    """For a module that has been resolved, and not yet optimised."""
    counters.table.size = _COUNTER.size * len(counters.sites)
    table = module.add_data(counters.table)
    routine = module.functions[LIBRARY_PREFIX + _ROUTINE]
    # As with output, the optimiser then neither drops a step nor moves a check ahead of one. So
    # the counts are right wherever the program ends.
    routine.behaviour = routine.behaviour._replace(has_state=True)
    for function in module.defined_functions():
        for call in function.calls():
            if callee(call) is routine:
                number = call.args[1]
                assert isinstance(number, Int)
                call.args[1] = table.address(_COUNTER.size * number.value)


def read_table(contents: bytes) -> list[int]:
    return [number for (number,) in _COUNTER.iter_unpack(contents)]
