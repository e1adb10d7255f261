"""Padding in COMMON, wherever no unit can see it.

The standard lays a block out with no gaps, so `COMMON N, A` puts a DOUBLE PRECISION `A` where it
must be loaded a word at a time. A gap is harmless at any point that no reference of any unit
can cross.
"""

from collections import defaultdict
from math import gcd, inf

from fortran_backend.f77.check.uses import Use
from fortran_backend.f77.expressions import Overrun
from fortran_backend.f77.symbols import Area, Program, Symbol

_DOUBLE_WORD = 8
_GAP = 4


def pad_common(program: Program, uses: list[Use]) -> None:
    members: dict[Area, list[Symbol]] = defaultdict(list)
    for scope in program.scopes:
        for symbol in scope.symbols.values():
            if symbol.area and symbol.area.is_common:
                members[symbol.area].append(symbol)
    overruns = {symbol: symbol.overrun for symbols in members.values() for symbol in symbols}
    for use in uses:
        if use.variable.symbol in overruns:
            overruns[use.variable.symbol] |= use.variable.overrun
    for area, symbols in members.items():
        added = 0
        for run in _inseparable_runs(symbols, overruns):
            doubles = [each for each in run if each.type.alignment == _DOUBLE_WORD]
            gain = sum(d.size if (d.offset + added) % _DOUBLE_WORD else -d.size for d in doubles)
            if gain > 0:
                start = min(each.offset for each in run) + added
                area.contents[start:start] = bytes(_GAP if start < len(area.contents) else 0)
                area.initialised = [_around_gap(each, start) for each in area.initialised]
                added += _GAP
            for symbol in run:
                symbol.offset += added
                symbol.alignment = gcd(area.alignment, symbol.offset)
        area.size += added


def _around_gap(span: range, gap: int) -> range:
    return range(span.start + _GAP * (span.start >= gap), span.stop + _GAP * (span.stop > gap))


def _inseparable_runs(symbols: list[Symbol], overruns: dict[Symbol, Overrun]) -> list[list[Symbol]]:
    def reach(symbol: Symbol) -> tuple[int, float]:
        start = 0 if Overrun.DOWNWARD in overruns[symbol] else symbol.offset
        return start, inf if Overrun.UPWARD in overruns[symbol] else symbol.offset + symbol.size

    runs: list[list[Symbol]] = []
    end_of_run = 0.0
    for symbol in sorted(symbols, key=reach):
        start, end = reach(symbol)
        if not runs or start >= end_of_run:
            runs.append([])
        runs[-1].append(symbol)
        end_of_run = max(end_of_run, end)
    return runs
