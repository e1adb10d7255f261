"""Padding in COMMON, wherever no unit can see it.

The standard lays a block out with no gaps, so `COMMON N, A` puts a DOUBLE PRECISION `A` where it
must be loaded a word at a time. A gap is harmless at any point that no variable of any unit spans.
"""

from collections import defaultdict
from math import gcd

from fortran_backend.f77.expressions import Variable
from fortran_backend.f77.symbols import Area, Program, Symbol

_DOUBLE_WORD = 8
_GAP = 4


def pad_common(program: Program) -> None:
    members: dict[Area, list[Symbol]] = defaultdict(list)
    for scope in program.scopes:
        for symbol in scope.symbols.values():
            if symbol.area and symbol.area.is_common:
                members[symbol.area].append(symbol)
    overrun = _passed_as_arrays(program)
    for area, symbols in members.items():
        added = 0
        for run in _inseparable_runs(symbols, overrun):
            doubles = [each for each in run if each.type.alignment == _DOUBLE_WORD]
            gain = sum(d.size if (d.offset + added) % _DOUBLE_WORD else -d.size for d in doubles)
            if gain > 0:
                start = run[0].offset + added
                area.contents[start:start] = bytes(_GAP if start < len(area.contents) else 0)
                added += _GAP
            for symbol in run:
                symbol.offset += added
                symbol.alignment = gcd(area.alignment, symbol.offset)
        area.size += added


def _passed_as_arrays(program: Program) -> set[Symbol]:
    """The scalars through which a procedure may reach what follows them."""
    return {
        argument.symbol
        for scope in program.scopes
        for call in scope.calls
        if not call.symbol.is_dummy
        for argument, dummy in zip(
            call.arguments, program.procedures[call.symbol.name].dummies, strict=False
        )
        if isinstance(argument, Variable) and not argument.symbol.dimensions
        if dummy and dummy.dimensions
    }


def _inseparable_runs(symbols: list[Symbol], overrun: set[Symbol]) -> list[list[Symbol]]:
    runs: list[list[Symbol]] = []
    end = 0.0
    for symbol in sorted(symbols, key=lambda each: each.offset):
        if not runs or symbol.offset >= end:
            runs.append([])
        runs[-1].append(symbol)
        is_open = symbol.may_overrun or symbol in overrun
        end = max(end, float("inf") if is_open else symbol.offset + symbol.size)
    return runs
