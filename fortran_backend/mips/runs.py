"""Flat code as a graph of straight runs, and the registers that an instruction touches."""

from __future__ import annotations

from collections.abc import Iterator

from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.machine import Call, Inst, Link
from fortran_backend.runtime.endings import FAULT_ROUTINE

_ZERO = 1 << registers.ZERO


def reads(inst: Inst) -> int:
    mask = inst.opcode.reads
    for source in inst.sources:
        mask |= 1 << source
    return mask & ~_ZERO


def writes(inst: Inst) -> int:
    mask = inst.opcode.writes | 1 << inst.target
    if isinstance(inst, Call):
        mask |= inst.clobbers
    return mask & ~_ZERO


class Run:
    """Straight code from a label or a transfer up to the next."""

    def __init__(self, number: int) -> None:
        self.number = number
        self.labels: list[Inst] = []
        self.body: list[Inst] = []
        self.transfer: Inst | None = None
        self.slot: Inst | None = None
        self.target: Run | None = None
        """Where its branch or jump leads."""
        self.following: Run | None = None
        """The next run, if control can pass on to it."""
        self.table: list[Run] = []
        self.returns = False
        self.faults = False
        """Whether it leaves for the routine that reports a failed check and ends the program."""

    def successors(self) -> list[Run]:
        return [run for run in (self.target, self.following, *self.table) if run]

    def instructions(self) -> Iterator[Inst]:
        yield from self.body
        if self.transfer:
            yield self.transfer
        if self.slot:
            yield self.slot


def split_into_runs(code: list[Inst], tables: dict[str, list[str]], has_slots: bool) -> list[Run]:
    runs = [Run(0)]
    remaining = iter(code)
    for inst in remaining:
        run = runs[-1]
        if run.transfer or _traps(run) or (run.body and inst.opcode is opcodes.LABEL):
            previous, run = run, Run(len(runs))
            runs.append(run)
            if _passes_on(previous):
                previous.following = run
        if inst.opcode is opcodes.LABEL:
            run.labels.append(inst)
        elif inst.opcode.transfers:
            run.transfer = inst
            run.slot = next(remaining) if has_slots else None
        else:
            run.body.append(inst)
    named = {_name(label): run for run in runs for label in run.labels}
    for run in runs:
        _connect(run, named, tables)
    return runs


def _traps(run: Run) -> bool:
    return bool(run.body) and run.body[-1].opcode is opcodes.BREAK


def _passes_on(run: Run) -> bool:
    if run.transfer:
        return run.transfer.opcode not in (opcodes.J, opcodes.JR)
    return not _traps(run)


def _connect(run: Run, named: dict[str, Run], tables: dict[str, list[str]]) -> None:
    transfer = run.transfer
    if transfer is None or isinstance(transfer, Call):
        return
    if transfer.ref is None:
        run.returns = True
    elif transfer.opcode is opcodes.JR:
        run.table = [named[name] for name in dict.fromkeys(tables[_name(transfer)])]
    elif _name(transfer) == FAULT_ROUTINE:
        run.faults = True
    else:
        run.target = named[_name(transfer)]


def _name(inst: Inst) -> str:
    assert isinstance(inst.ref, Link)
    return inst.ref.name
