"""Global register allocation, by priority.

Intervals choose in order of their use per instruction spanned, weighted by loop depth. One that
finds no register worth its price is split, and its pieces may evict intervals of lower priority.
A register that a call clobbers may still be chosen, at the price of saving it round the call.
"""

from bisect import bisect_left
from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from itertools import accumulate, count

from fortran_backend.mips import registers
from fortran_backend.mips.intervals import Interval, Liveness, Range
from fortran_backend.mips.machine import Call, MachineFunction
from fortran_backend.mips.rewrite import rewrite
from fortran_backend.mips.splitting import split

_ORDERS = {False: registers.INTEGER_ORDER, True: registers.FLOAT_ORDER}
_SAVE_AND_RESTORE = 2.0
_RELOAD_LEAD = 3
"""How many instructions before its use a load should be able to start."""
_PRICE_UNIT = 1 << 20
"""Prices of calls are summed as integers, in which a cold call is not lost beside a hot one."""
_ATOMIC_DENSITY = float("inf")


def allocate(function: MachineFunction, optimise: bool) -> None:
    liveness = Liveness(function)
    allocator = _Allocator(liveness, optimise)
    allocator.run()
    if optimise:
        allocator.make_room_for_early_loads()
    rewrite(liveness, list(allocator.placed))


class _Register:
    """Which points of the function a machine register is taken at, and by whom."""

    __slots__ = ("owners", "starts", "taken")

    def __init__(self, length: int) -> None:
        self.taken = bytearray(length)
        self.starts = bytearray(length)
        self.owners: dict[int, Interval | None] = {}

    def is_free(self, ranges: list[Range]) -> bool:
        find = self.taken.find
        for start, end in ranges:  # noqa: SIM110 - the allocator's innermost loop
            if find(1, start, end) >= 0:
                return False
        return True

    def take(self, ranges: list[Range], owner: Interval | None) -> None:
        for start, end in ranges:
            self.taken[start:end] = b"\1" * (end - start)
            self.starts[start] = 1
            self.owners[start] = owner

    def release(self, ranges: list[Range]) -> None:
        for start, end in ranges:
            self.taken[start:end] = bytes(end - start)
            self.starts[start] = 0

    def occupants(self, ranges: list[Range]) -> Iterator[Interval | None]:
        for start, end in ranges:
            point = self.taken.find(1, start, end)
            if point >= 0:
                point = self.starts.rfind(1, 0, point + 1)
            while point >= 0:
                yield self.owners[point]
                point = self.starts.find(1, point + 1, end)


class _Allocator:
    def __init__(self, liveness: Liveness, optimise: bool) -> None:
        self._liveness = liveness
        self._optimise = optimise
        self.placed: dict[Interval, None] = {}
        self._registers = {
            register: _Register(2 * len(liveness.code))
            for register in _ORDERS[False] + _ORDERS[True]
        }
        for number, register in self._registers.items():
            register.take(liveness.fixed[number], None)
        function = liveness.function
        self._unsaved = (
            0 if function.saves_nothing else registers.CALLEE_SAVED & ~function.must_save
        )
        """The registers whose first use costs a save in the prologue."""
        self._call_prices: dict[int, list[int]] = {}
        self._queue: list[tuple[float, int, Interval]] = []
        self._serial = count()

    def run(self) -> None:
        frequencies = [block.frequency for block in self._liveness.block_of]
        for interval in dict.fromkeys(self._liveness.intervals):
            if interval.recipe:
                self._queue += map(self._entry, split(interval, self._liveness))
            elif interval.points:
                interval.weight = sum([frequencies[point >> 1] for point in interval.points])
                self._queue.append(self._entry(interval))
        heapify(self._queue)
        while self._queue:
            interval = heappop(self._queue)[2]
            register = self._choose(interval) or self._evict_for(interval)
            if register:
                interval.register = register
                self._registers[register].take(interval.ranges, interval)
                self._unsaved &= ~(1 << register)
                self.placed[interval] = None
            else:
                for piece in split(interval, self._liveness):
                    heappush(self._queue, self._entry(piece))

    def make_room_for_early_loads(self) -> None:
        """Move each reload to a register that is free a little sooner, if there is one.

        The scheduler can then start the load in time. Nothing is displaced for it. A piece that
        is not a loop's has just one range, within one block, so the longer range replaces it.
        """
        liveness = self._liveness
        for piece in self.placed:
            start, end = piece.ranges[0]
            is_reload = piece.whole is not piece and piece.loop is None and not start & 1
            if not is_reload or not (piece.type.is_float or piece.whole.recipe is None):
                continue
            block_start = liveness.extent[liveness.block_of[start >> 1]][0]
            sooner = [(max(start - 2 * _RELOAD_LEAD, block_start), end)]
            if sooner == piece.ranges or self._has_call(sooner[0]):
                continue
            self._registers[piece.register].release(piece.ranges)
            for register in (piece.register, *_ORDERS[piece.type.is_float]):
                if not self._unsaved >> register & 1 and self._registers[register].is_free(sooner):
                    piece.register, piece.ranges = register, sooner
                    break
            self._registers[piece.register].take(piece.ranges, piece)

    def _has_call(self, span: Range) -> bool:
        calls = self._liveness.calls
        return bisect_left(calls, span[0] >> 1) < bisect_left(calls, (span[1] + 1) >> 1)

    def _entry(self, interval: Interval) -> tuple[float, int, Interval]:
        length = sum([end - start for start, end in interval.ranges])
        interval.density = _ATOMIC_DENSITY if interval.is_atomic else interval.weight / (length + 8)
        return -interval.density, next(self._serial), interval

    def _choose(self, interval: Interval) -> int:
        """The cheapest free register, or 0 if memory would be cheaper than any."""
        order = _ORDERS[interval.type.is_float]
        if interval.partners:
            wished = (p if isinstance(p, int) else p.whole.register for p in interval.partners[:6])
            order = (*(register for register in wished if register in order), *order)
        crossed = self._crossed_calls(interval)
        best, lowest = 0, _ATOMIC_DENSITY if interval.is_atomic else interval.weight
        start = interval.ranges[0][0]
        for register in order:
            # Most that are not free are taken at the very start, which is quick to see.
            usage = self._registers[register]
            if not usage.taken[start] and usage.is_free(interval.ranges):
                price = self._price(interval, register, crossed)
                if not price:
                    return register
                if price < lowest:
                    best, lowest = register, price
        return best

    def _crossed_calls(self, interval: Interval) -> list[Range]:
        """The calls that an interval lives across, as ranges of the function's list of calls."""
        calls = self._liveness.calls
        crossed = []
        for start, end in interval.ranges if calls else ():
            first, last = bisect_left(calls, (start + 1) >> 1), bisect_left(calls, end >> 1)
            if first < last:
                crossed.append((first, last))
        return crossed

    def _price(self, interval: Interval, register: int, crossed: list[Range]) -> float:
        if self._unsaved >> register & 1:
            return _SAVE_AND_RESTORE
        if not crossed:
            return 0.0
        sums = self._call_prices.get(register) or self._sum_call_prices(register)
        price = sum([sums[last] - sums[first] for first, last in crossed]) / _PRICE_UNIT
        if price and not self._optimise:
            return _ATOMIC_DENSITY
        only_restored = interval.whole is not interval and not interval.is_written
        return price if only_restored else price * _SAVE_AND_RESTORE

    def _sum_call_prices(self, register: int) -> list[int]:
        prices = []
        previous = None
        for number in self._liveness.calls:
            call, block = self._liveness.code[number], self._liveness.block_of[number]
            assert isinstance(call, Call)
            price = 0
            if call.clobbers >> register & 1:
                # One save often serves all the calls of a block.
                price = 1 + int(block.frequency * _PRICE_UNIT / (2 if block is previous else 1))
                previous = block
            prices.append(price)
        self._call_prices[register] = [0, *accumulate(prices)]
        return self._call_prices[register]

    def _evict_for(self, piece: Interval) -> int:
        """Free the register whose occupants matter least, if they matter less than a piece."""
        if piece.whole is piece:
            return 0
        crossed = self._crossed_calls(piece)
        best, lowest = 0, _ATOMIC_DENSITY
        evicted: list[Interval] = []
        for register in _ORDERS[piece.type.is_float]:
            price = self._price(piece, register, crossed)
            if price >= piece.weight and not piece.is_atomic:
                continue
            victims: dict[Interval, None] = {}
            for occupant in self._registers[register].occupants(piece.ranges):
                if occupant is None or occupant.density >= piece.density:
                    break
                victims[occupant] = None
            else:
                price += sum(victim.weight for victim in victims)
                if price < lowest:
                    best, lowest, evicted = register, price, list(victims)
        for victim in evicted:
            self._registers[best].release(victim.ranges)
            victim.register = 0
            del self.placed[victim]
            heappush(self._queue, self._entry(victim))
        return best
