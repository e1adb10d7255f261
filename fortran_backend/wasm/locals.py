"""Giving each value a local, which it shares with others that are never needed at the same time.

An engine allocates registers by itself, but its time and memory grow with the number of locals.

Control moves down the code, except when it restarts a loop. So a value needs its local from its
first mention to its last, and further only if it is carried round a loop:

- One that comes into a loop from above is needed on every turn, and so to the loop's end.
- One that is first written within a loop is not carried round it. Its definition dominates its
  uses, so each turn writes it again before any reads it. A phi is written on every edge to its
  block, and so the header's are first written above the loop.
- That fails in a dispatcher's loop, which is also restarted to go from one of its parts to the
  next. A value that leaves its block keeps its local throughout such a loop.

A phi that only its own block uses is dead once control has left that block. An edge reads all that
it passes on before it writes any phi, and only a dispatch can come between that and the block. So
such phis of different blocks always share locals.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import NamedTuple

from fortran_backend.ir.program import Function
from fortran_backend.ir.values import Instruction, Value
from fortran_backend.wasm.code import Inst
from fortran_backend.wasm.nesting import is_dispatching

_PLAIN_NAME = re.compile(r"[A-Za-z_][\w.]*", re.ASCII)
_ON_LOCALS = frozenset({"local.get", "local.set", "local.tee"})


class Named(NamedTuple):
    code: list[Inst]
    parameters: list[str]
    locals: dict[str, str]
    """The others, with the names of their types."""


@dataclass
class _Loop:
    start: int
    outer: _Loop | None
    dispatcher: _Loop | None = None
    """The outermost dispatcher's loop that it is in, or is."""
    end: int = 0


_Mention = tuple[int, _Loop | None]
"""A place in the code, and the innermost loop there."""


def name_locals(
    function: Function, code: list[Inst], far_used: Container[Value], fixed: dict[str, str]
) -> Named:
    """The code's locals are values, or else names from `fixed`, which has their types."""
    parameters = _parameter_names(function)
    first, last = _mentions(code)
    declared = {name: type_ for name, type_ in fixed.items() if name in first}
    names: dict[Value | str, str] = {name: name for name in declared}
    names.update(zip(function.parameters, parameters, strict=True))
    for block in function.blocks:
        for place, phi in enumerate(block.phis):
            if phi not in far_used:
                names[phi] = f"%{phi.type.name}.{place}"
                declared[names[phi]] = phi.type.name
    spans = [
        (*_span(first[value], last[value], value in far_used), value)
        for value in first
        if isinstance(value, Instruction) and value not in names
    ]
    spans.sort(key=lambda span: span[0])
    taken: dict[str, list[tuple[int, str]]] = defaultdict(list)
    """For each type, a heap of its locals by the last place at which they are needed."""
    for start, end, value in spans:
        heap = taken[value.type.name]
        if heap and heap[0][0] < start:
            _, name = heappop(heap)
        else:
            name = f"%{len(declared) + 1}"
            declared[name] = value.type.name
        heappush(heap, (end, name))
        names[value] = name
    named = [(inst[0], names[inst[1]]) if inst[0] in _ON_LOCALS else inst for inst in code]
    return Named(named, parameters, declared)


def _parameter_names(function: Function) -> list[str]:
    names: dict[str, None] = {}
    for place, parameter in enumerate(function.parameters):
        is_usable = _PLAIN_NAME.fullmatch(parameter.name) and parameter.name not in names
        names[parameter.name if is_usable else f"%p{place}"] = None
    return list(names)


def _mentions(code: list[Inst]) -> tuple[dict[Value | str, _Mention], dict[Value | str, _Mention]]:
    """The first and the last of each local."""
    first: dict[Value | str, _Mention] = {}
    last: dict[Value | str, _Mention] = {}
    loop: _Loop | None = None
    open_constructs: list[str] = []
    for place, (op, immediate) in enumerate(code):
        if op in _ON_LOCALS:
            last[immediate] = mention = (place, loop)
            first.setdefault(immediate, mention)
        elif op == "loop":
            open_constructs.append(op)
            loop = _Loop(place, loop, loop.dispatcher if loop else None)
            if not loop.dispatcher and is_dispatching(immediate):
                loop.dispatcher = loop
        elif op == "block" or op == "if":
            open_constructs.append(op)
        elif op == "end" and open_constructs.pop() == "loop":
            assert loop
            loop.end, loop = place, loop.outer
    return first, last


def _span(first: _Mention, last: _Mention, leaves_its_block: bool) -> tuple[int, int]:
    (start, first_loop), (end, loop) = first, last
    if not leaves_its_block:
        return start, end
    if first_loop and first_loop.dispatcher:  # It may be carried from one part to another.
        start, end = first_loop.dispatcher.start, max(end, first_loop.dispatcher.end)
    while loop and loop.start > start:  # It comes into this loop from above.
        end, loop = max(end, loop.end), loop.outer
    return start, end
