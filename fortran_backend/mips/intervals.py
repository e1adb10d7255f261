"""Live intervals, and the coalescing of those that only copies separate.

Instruction number n reads its sources at point 2n and writes its target at point 2n + 1.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict

from fortran_backend.ir.program import Slot
from fortran_backend.ir.types import Type
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.machine import Call, Inst, MachineBlock, MachineFunction, MachineLoop
from fortran_backend.mips.registers import FIRST_VIRTUAL

Range = tuple[int, int]
"""From one point up to, but not including, another."""

_FOREVER = 1 << 60


class Interval:
    """Where a value wants a register: all of its life, or a piece of it after a split."""

    __slots__ = (
        "density", "home", "is_atomic", "loop", "partners", "points", "ranges", "recipe",
        "register", "type", "weight", "whole",
    )  # fmt: skip

    def __init__(self, type_: Type, whole: Interval | None = None) -> None:
        self.type = type_
        self.whole: Interval = whole or self
        self.ranges: list[Range] = []
        self.points: list[int] = []
        """Where it is read and written."""
        self.partners: list[Interval | int] = []
        """What it is copied to or from: sharing a register with one saves the copy."""
        self.register = 0
        self.weight = 0.0
        self.density = 0.0
        self.loop: MachineLoop | None = None
        self.is_atomic = False
        """A piece for one instruction, which must get a register."""
        self.recipe: list[Inst] | None = None
        self.home: Slot | None = None

    def covers(self, point: int) -> bool:
        index = bisect_right(self.ranges, (point, _FOREVER))
        return index > 0 and point < self.ranges[index - 1][1]

    def overlaps(self, other: Interval) -> bool:
        mine = self.ranges
        for start, end in other.ranges:
            index = bisect_left(mine, (end, 0))
            if index and mine[index - 1][1] > start:
                return True
        return False

    @property
    def is_written(self) -> bool:
        return any(point & 1 for point in self.points)


class Liveness:
    def __init__(self, function: MachineFunction) -> None:
        self.function = function
        self.code = [inst for block in function.blocks for inst in block.code]
        self.block_of = [block for block in function.blocks for _ in block.code]
        self.extent: dict[MachineBlock, Range] = {}
        start = 0
        for block in function.blocks:
            self.extent[block] = (start, start + 2 * len(block.code))
            start += 2 * len(block.code)
        self.calls = [n for n, inst in enumerate(self.code) if isinstance(inst, Call)]
        self.fixed: dict[int, list[Range]] = defaultdict(list)
        """Where machine registers hold arguments and results."""
        self.intervals = [Interval(type_) for type_ in function.types if type_]
        """By virtual register, less `FIRST_VIRTUAL`; coalesced registers share an interval."""
        self.dropped: set[int] = set()
        """The copies that coalescing removed."""
        for register, recipe in function.recipes.items():
            self.intervals[register - FIRST_VIRTUAL].recipe = recipe
        self._find_ranges()
        self._coalesce()

    def loop_extent(self, loop: MachineLoop) -> Range:
        return self.extent[loop.blocks[0]][0], self.extent[loop.blocks[-1]][1]

    def _find_ranges(self) -> None:
        live_out = live_on_exit(self.function)
        recipes = self.function.recipes
        ranges = [self.fixed[register] for register in range(FIRST_VIRTUAL)]
        ranges += [interval.ranges for interval in self.intervals]
        points: list[list[int]] = [[] for _ in range(FIRST_VIRTUAL)]
        points += [interval.points for interval in self.intervals]
        ends: dict[int, int] = {}
        """Where each open range ends. It stays open into the block before, if live out of that."""
        for block in reversed(self.function.blocks):
            _, point = self.extent[block]
            live = live_out.pop(block)
            for register in ends.keys() - live:
                ranges[register].append((point, ends.pop(register)))
            ends.update(dict.fromkeys(live.difference(ends), point))
            for inst in reversed(block.code):
                point -= 2
                if target := inst.target:
                    ranges[target].append((point + 1, ends.pop(target, point + 2)))
                    points[target].append(point + 1)
                if inst.opcode is opcodes.SYSCALL and registers.A3 in ends:
                    ranges[registers.A3].append((point + 1, ends.pop(registers.A3)))
                elif inst.opcode is opcodes.JALR:
                    ranges[registers.RA].append((point, point + 1))
                for source in inst.sources:
                    points[source].append(point)
                    if source not in ends and source not in recipes:
                        ends[source] = point + 1
        for register, end in ends.items():
            ranges[register].append((0, end))
        for interval in self.intervals:
            interval.points.reverse()
            if len(interval.ranges) > 1:
                interval.ranges = _joined(interval.ranges[::-1])

    def _coalesce(self) -> None:
        intervals = self.intervals
        copies = [n for n, inst in enumerate(self.code) if inst.opcode in opcodes.MOVES]
        copies.sort(key=lambda number: -self.block_of[number].frequency)
        merged: set[Interval] = set()
        for number in copies:
            target, source = self.code[number].target, self.code[number].sources[0]
            if max(target, source) < FIRST_VIRTUAL:
                continue
            large = _leader(intervals[max(target, source) - FIRST_VIRTUAL])
            if min(target, source) < FIRST_VIRTUAL:
                large.partners.append(min(target, source))
                continue
            small = _leader(intervals[min(target, source) - FIRST_VIRTUAL])
            if len(small.ranges) > len(large.ranges):
                small, large = large, small
            if small is not large and (small.recipe or large.recipe or large.overlaps(small)):
                small.partners.append(large)
                large.partners.append(small)
                continue
            self.dropped.add(number)
            merged.add(large)
            if small is not large:
                for span in small.ranges:
                    insort(large.ranges, span)
                large.points += small.points
                large.partners += small.partners
                small.whole = large
        self.intervals = [_leader(interval) for interval in intervals]
        for interval in merged:
            if interval.whole is interval:
                interval.points = sorted(p for p in interval.points if p >> 1 not in self.dropped)
                interval.ranges = _joined(interval.ranges)


def live_on_exit(function: MachineFunction) -> dict[MachineBlock, set[int]]:
    """The virtual registers, apart from constants."""
    recipes = function.recipes
    written: dict[MachineBlock, set[int]] = {}
    arrived: dict[MachineBlock, set[int]] = {}
    """What is live on entry to a block, and not yet known to its predecessors."""
    for block in function.blocks:
        seen = written[block] = set()
        exposed = arrived[block] = set()
        for inst in block.code:
            for source in inst.sources:
                if source >= FIRST_VIRTUAL and source not in seen and source not in recipes:
                    exposed.add(source)
            seen.add(inst.target)
    live_out: dict[MachineBlock, set[int]] = {block: set() for block in written}
    while arrived:
        # One sweep backwards carries whole sets along every forward edge.
        for block in reversed(function.blocks):
            if live := arrived.pop(block, None):
                for source_block in block.predecessors:
                    if new := live - live_out[source_block]:
                        live_out[source_block] |= new
                        arrived.setdefault(source_block, set()).update(new - written[source_block])
    return live_out


def _leader(interval: Interval) -> Interval:
    leader = interval
    while leader.whole is not leader:
        leader = leader.whole
    interval.whole = leader
    return leader


def _joined(ranges: list[Range]) -> list[Range]:
    joined = ranges[:1]
    for start, end in ranges[1:]:
        if start == joined[-1][1]:
            joined[-1] = (joined[-1][0], end)
        else:
            joined.append((start, end))
    return joined
