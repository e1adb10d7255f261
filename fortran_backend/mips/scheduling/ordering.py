"""List scheduling: of the instructions that can start soonest, take the most urgent."""

from collections.abc import Sequence

from fortran_backend.mips.machine import Inst
from fortran_backend.mips.scheduling.dependences import Followers, latency_of
from fortran_backend.mips.scheduling.pressure import Pressure
from fortran_backend.mips.timing import TIMINGS, Unit


def best_order(code: Sequence[Inst], followers: Followers, pressure: Pressure | None) -> list[Inst]:
    """The last instruction stays last."""
    last = len(code) - 1
    urgency = _time_to_end(code, followers)
    waiting_for = [0] * len(code)
    for each in followers:
        for later in each:
            waiting_for[later] += 1
    timings = [TIMINGS[inst.opcode] for inst in code]
    earliest, idle = [0] * len(code), [0] * len(Unit)
    is_placed = [False] * len(code)
    candidates = [number for number in range(last) if not waiting_for[number]]
    order: list[Inst] = []
    now = first = 0
    while candidates:
        ranked = []
        for number in candidates:
            start, unit_is_idle = earliest[number], idle[timings[number].unit]
            if start < unit_is_idle:  # Calls of `max` would double the time of this loop.
                start = unit_is_idle
            ranked.append((start if start > now else now, -urgency[number], number))
        ranked.sort()
        start, _, chosen = ranked[0]
        if pressure:
            for start, _, chosen in ranked:  # noqa: B007 - the first that is allowed
                if pressure.allows(chosen, first):
                    break
            pressure.place(chosen, first)
        order.append(code[chosen])
        candidates.remove(chosen)
        is_placed[chosen] = True
        while is_placed[first]:
            first += 1
        if latency_of(code[chosen]):
            now = start + 1
            idle[timings[chosen].unit] = start + timings[chosen].occupies
        for later, wait in followers[chosen].items():
            if start + wait > earliest[later]:
                earliest[later] = start + wait
            waiting_for[later] -= 1
            if not waiting_for[later] and later != last:
                candidates.append(later)
    return [*order, code[last]]


def _time_to_end(code: Sequence[Inst], followers: Followers) -> list[int]:
    """The longest chain of waits from each instruction, until its last result is ready."""
    times = [0] * len(code)
    for number in reversed(range(len(code))):
        longest = latency_of(code[number])
        for later, wait in followers[number].items():
            if wait + times[later] > longest:
                longest = wait + times[later]
        times[number] = longest
    return times
