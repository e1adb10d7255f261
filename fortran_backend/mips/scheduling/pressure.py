"""Keeping the values that are live at once within the registers that there are.

The code's own order is the baseline. An instruction may go ahead of its turn only if its result,
being live for longer, overfills the registers nowhere on the way. So scheduling adds no spills.
"""

from collections import Counter
from collections.abc import Mapping, Sequence, Set

from fortran_backend.mips.machine import Inst

Bank = int
INTEGER_BANK, FLOAT_BANK = BANKS = range(2)


class Pressure:
    def __init__(
        self, code: Sequence[Inst], banks: Mapping[int, Bank], live_after: Set[int], room: list[int]
    ) -> None:
        """`banks` has the registers to be counted, and `room` how many of each bank may be live."""
        self._banks = banks
        self._room = room
        self._live_after = live_after
        self._sources = [[each for each in {*inst.sources} if each in banks] for inst in code]
        self._uses_left = Counter(each for sources in self._sources for each in sources)
        self._begins: list[int | None] = [None] * len(code)
        """The register whose life each instruction begins."""
        self._live = [[0] * len(code) for _ in BANKS]
        """By bank: how many are live just before each instruction that is still to be placed."""
        live = {register for register in banks if register in live_after}
        counts = [sum(banks[register] == bank for register in live) for bank in BANKS]
        for number in reversed(range(len(code))):
            target, sources = code[number].target, self._sources[number]
            if target in live and target not in sources:
                live.remove(target)
                counts[banks[target]] -= 1
                self._begins[number] = target
            for register in sources:
                if register not in live:
                    live.add(register)
                    counts[banks[register]] += 1
            for bank in BANKS:
                self._live[bank][number] = counts[bank]

    def _growth(self, number: int) -> list[int]:
        """What running an instruction now adds to each bank."""
        growth = [0] * len(BANKS)
        if (begun := self._begins[number]) is not None:
            growth[self._banks[begun]] += 1
        for register in self._sources[number]:
            if self._uses_left[register] == 1 and register not in self._live_after:
                growth[self._banks[register]] -= 1
        return growth

    def allows(self, number: int, first: int) -> bool:
        """`first` is the first instruction that is still to be placed."""
        if number == first:
            return True
        # Only the bank of its result can grow.
        begun = self._begins[number]
        if begun is None:
            return True
        bank = self._banks[begun]
        growth = self._growth(number)[bank]
        return growth <= 0 or max(self._live[bank][first : number + 1]) + growth <= self._room[bank]

    def place(self, number: int, first: int) -> None:
        if number > first:
            for bank, growth in enumerate(self._growth(number)):
                if growth:
                    live = self._live[bank]
                    live[first:number] = [count + growth for count in live[first:number]]
        for live in self._live:
            live[number] = _PLACED
        for register in self._sources[number]:
            self._uses_left[register] -= 1


_PLACED = -1_000_000
"""So low that it never counts as a peak."""
