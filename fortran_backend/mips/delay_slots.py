"""Filling the delay slot of each branch, jump and call.

Best is an earlier instruction, which had to run anyway. Next is the first one at the target or on
the way past, if running it on the other path does no harm.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.machine import Call, Inst, Link, fits_signed, label
from fortran_backend.mips.target import Target

_Filter = Callable[[Inst], bool]

_SEARCH_DEPTH = 12
_EVERYTHING = -1
_KEPT_FOR_CALLER = registers.CALLEE_SAVED | registers.mask((registers.SP, registers.GP))
_SAFE_BASES = (registers.SP, registers.GP)


def with_empty_delay_slots(code: list[Inst]) -> list[Inst]:
    result = []
    for inst in code:
        result.append(inst)
        if inst.opcode.transfers:
            result.append(Inst(opcodes.NOP, position=inst.position))
    return result


def fill_delay_slots(code: list[Inst], tables: dict[str, list[str]], target: Target) -> list[Inst]:
    def fits(inst: Inst) -> bool:
        return target.delays_memory_access or not (inst.opcode.is_load or inst.opcode.is_store)

    runs = _runs(code)
    _find_liveness(runs, tables)
    for run in runs:
        if run.transfer:
            run.slot = _take_earlier(run.body, run.transfer, fits)
    for run in runs:
        if run.transfer and not run.slot and not isinstance(run.transfer, Call):
            for fill in (_copy_target, _take_following)[:: 1 if run.is_likely_taken else -1]:
                run.slot = run.slot or fill(run, fits)
    return [inst for run in runs for inst in run.code()]


def _reads(inst: Inst) -> int:
    mask = inst.opcode.reads
    for source in inst.sources:
        mask |= 1 << source
    return mask & ~1


def _writes(inst: Inst) -> int:
    mask = inst.opcode.writes | 1 << inst.target
    return (mask | inst.clobbers if isinstance(inst, Call) else mask) & ~1


class _Run:
    """Straight code from a label or a transfer up to the next."""

    def __init__(self, number: int) -> None:
        self.number = number
        self.labels: list[Inst] = []
        self.body: list[Inst] = []
        self.transfer: Inst | None = None
        self.slot: Inst | None = None
        self.target: _Run | None = None
        self.following: _Run | None = None
        self.live_in = 0
        self.second_entry: Inst | None = None
        """A label after the first instruction, for transfers that have copied it."""

    @property
    def is_likely_taken(self) -> bool:
        return self.target is not None and self.target.number <= self.number

    def code(self) -> Iterator[Inst]:
        yield from self.labels
        yield from self.body[:1]
        if self.second_entry:
            yield self.second_entry
        yield from self.body[1:]
        if self.transfer:
            yield self.transfer
            yield self.slot or Inst(opcodes.NOP, position=self.transfer.position)


def _runs(code: list[Inst]) -> list[_Run]:
    runs = [_Run(0)]
    for inst in code:
        run = runs[-1]
        if run.transfer or (run.body and inst.opcode is opcodes.LABEL):
            runs.append(_Run(len(runs)))
            if not run.transfer or run.transfer.opcode not in (opcodes.J, opcodes.JR):
                run.following = runs[-1]
            run = runs[-1]
        if inst.opcode is opcodes.LABEL:
            run.labels.append(inst)
        elif inst.opcode.transfers:
            run.transfer = inst
        else:
            run.body.append(inst)
    named = {each.ref: run for run in runs for each in run.labels}
    for run in runs:
        if run.transfer and run.transfer.ref and not isinstance(run.transfer, Call):
            run.target = named.get(run.transfer.ref)
    return runs


def _find_liveness(runs: list[_Run], tables: dict[str, list[str]]) -> None:
    in_tables = {Link("whole", name) for names in tables.values() for name in names}
    tabled = [run for run in runs if any(each.ref in in_tables for each in run.labels)]
    flows = []
    for run in reversed(runs):
        successors = [each for each in (run.target, run.following) if each]
        live, written = _KEPT_FOR_CALLER & ~registers.ALLOCATABLE, 0
        if run.transfer and run.transfer.opcode is opcodes.JR:
            live, successors = _KEPT_FOR_CALLER, tabled
        for inst in reversed([*run.body, run.transfer] if run.transfer else run.body):
            written |= _writes(inst)
            live = live & ~_writes(inst) | _reads(inst)
        run.live_in = live
        flows.append((run, ~written, successors))
    changed = True
    while changed:
        changed = False
        for run, kept, successors in flows:
            for successor in successors:
                if successor.live_in & kept & ~run.live_in:
                    run.live_in |= successor.live_in & kept
                    changed = True


def _take_earlier(body: list[Inst], transfer: Inst, fits: _Filter) -> Inst | None:
    """An instruction of the body that can be the last to run."""
    if isinstance(transfer, Call):
        # The slot runs before the callee reads its arguments, but after $ra is set.
        written = 1 << registers.RA
        read = 1 << transfer.sources[0] if transfer.opcode is opcodes.JALR else 0
    else:
        written = 0
        read = registers.mask(transfer.sources[: len(transfer.opcode.form.sources)])
        read |= transfer.opcode.reads
    loads = stores = False
    steps: dict[int, int] = {}
    """How far the instructions passed over move each register that they only add to."""
    for index in range(len(body) - 1, max(-1, len(body) - 1 - _SEARCH_DEPTH), -1):
        inst = body[index]
        if isinstance(inst, Call):
            return None
        opcode, reads, writes = inst.opcode, _reads(inst), _writes(inst)
        in_order = (opcode.is_store and (loads or stores)) or (opcode.is_load and stores)
        if fits(inst) and not in_order and not writes & (read | written):
            if not reads & written:
                return body.pop(index)
            if _can_follow_step(inst, written, steps):
                inst.value -= steps[inst.sources[0]]
                return body.pop(index)
        is_step = opcode is opcodes.ADDIU and inst.target == inst.sources[0] and not inst.ref
        if is_step and not writes & written:
            steps[inst.target] = inst.value
        else:
            steps.pop(inst.target, None)
        read, written = read | reads, written | writes
        loads, stores = loads or opcode.is_load, stores or opcode.is_store
    return None


def _can_follow_step(inst: Inst, written: int, steps: dict[int, int]) -> bool:
    """Whether a load or store can use its base after it has been stepped."""
    if not (inst.opcode.is_load or inst.opcode.is_store) or not inst.opcode.form.immediate:
        return False
    base, *stored = inst.sources
    if base not in steps or base == registers.SP or inst.ref or registers.mask(stored) & written:
        return False
    return fits_signed(inst.value - steps[base])


def _is_harmless(inst: Inst, live: int) -> bool:
    """Whether an instruction can run on a path that did not ask for it."""
    if isinstance(inst, Call) or inst.opcode.is_store or _writes(inst) & live:
        return False
    return not inst.opcode.is_load or (inst.sources[0] in _SAFE_BASES and len(inst.sources) == 1)


def _copy_target(run: _Run, fits: _Filter) -> Inst | None:
    target, transfer = run.target, run.transfer
    if not target or not target.body or not transfer or isinstance(target.body[0], Call):
        return None
    first = target.body[0]
    if not fits(first) or (run.following and not _is_harmless(first, run.following.live_in)):
        return None
    assert isinstance(transfer.ref, Link)
    target.second_entry = target.second_entry or label(f"{transfer.ref.name}.1")
    transfer.ref = target.second_entry.ref
    return first.copy()


def _take_following(run: _Run, fits: _Filter) -> Inst | None:
    following = run.following
    if not following or following.labels:
        return None
    live = run.target.live_in if run.target else _EVERYTHING
    read = written = 0
    stores = False
    for index, inst in enumerate(following.body[:_SEARCH_DEPTH]):
        if isinstance(inst, Call):
            return None
        reads, writes = _reads(inst), _writes(inst)
        is_held = reads & written or writes & (read | written) or (stores and inst.opcode.is_load)
        if not is_held and fits(inst) and _is_harmless(inst, live):
            following.live_in |= writes
            return following.body.pop(index)
        read, written, stores = read | reads, written | writes, stores or inst.opcode.is_store
    return None
