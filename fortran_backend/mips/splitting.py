"""Splitting a value that gets no register for its whole life.

It then lives in memory (a constant is simply made again), and smaller pieces of it ask for
registers: one for each loop that uses it, failing that one for each run of uses in a block, and
failing that one for each instruction.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import groupby

from fortran_backend.mips.intervals import Interval, Liveness, Range
from fortran_backend.mips.machine import MachineBlock, MachineLoop


def split(interval: Interval, liveness: Liveness) -> Iterator[Interval]:
    pending = [interval]
    while pending:
        for piece in _next_smaller(pending.pop(), liveness):
            if piece.is_atomic or (piece.weight > 0 and piece.ranges != interval.ranges):
                yield piece
            else:
                pending.append(piece)


def entry_loads(piece: Interval, liveness: Liveness) -> list[MachineBlock]:
    """The blocks that end by loading a loop's piece."""
    assert piece.loop
    return piece.loop.entries if piece.covers(liveness.loop_extent(piece.loop)[0]) else []


def exit_stores(piece: Interval, liveness: Liveness) -> list[MachineBlock]:
    """The blocks that begin by storing a loop's piece."""
    assert piece.loop
    if not piece.is_written:
        return []
    return [block for block in piece.loop.exits if piece.whole.covers(liveness.extent[block][0])]


def _next_smaller(interval: Interval, liveness: Liveness) -> Iterator[Interval]:
    if interval.whole is not interval and interval.loop is None:
        for _, group in groupby(interval.points, lambda point: point >> 1):
            yield _run_piece(interval, list(group), liveness)
        return

    def place(point: int) -> MachineLoop | tuple[MachineBlock, int]:
        block = liveness.block_of[point >> 1]
        loop = block.loop
        if loop is interval.loop:
            return block, bisect_left(liveness.calls, point >> 1)
        while loop and loop.parent is not interval.loop:
            loop = loop.parent
        assert loop
        return loop

    for where, group in groupby(interval.points, place):
        if isinstance(where, MachineLoop):
            yield _loop_piece(interval, where, list(group), liveness)
        else:
            yield _run_piece(interval, list(group), liveness)


def _piece(interval: Interval, points: list[int], ranges: list[Range]) -> Interval:
    piece = Interval(interval.type, interval.whole)
    piece.points, piece.ranges, piece.partners = points, ranges, interval.partners
    return piece


def _run_piece(interval: Interval, points: list[int], liveness: Liveness) -> Interval:
    piece = _piece(interval, points, [(points[0], points[-1] + 1)])
    piece.is_atomic = points[0] >> 1 == points[-1] >> 1
    piece.weight = liveness.block_of[points[0] >> 1].frequency * (len(points) - 1)
    return piece


def _loop_piece(
    interval: Interval, loop: MachineLoop, points: list[int], liveness: Liveness
) -> Interval:
    start, end = liveness.loop_extent(loop)
    ranges = [(start, end)]
    if not interval.whole.recipe:
        first = max(0, bisect_left(interval.ranges, (start, 0)) - 1)
        nearby = interval.ranges[first : bisect_left(interval.ranges, (end, 0))]
        ranges = [(max(low, start), min(high, end)) for low, high in nearby if high > start]
    piece = _piece(interval, points, ranges)
    piece.loop = loop
    edges = entry_loads(piece, liveness) + exit_stores(piece, liveness)
    saved = sum(liveness.block_of[point >> 1].frequency for point in points)
    piece.weight = saved - sum(block.frequency for block in edges)
    return piece
