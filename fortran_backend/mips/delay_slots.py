"""Filling the delay slot of each branch, jump and call.

The instruction after a transfer runs whichever way the transfer goes. There are three places to
find one, and failing those the slot holds a `nop`:

    from before             from the target             from the way past

    beq  a, b, L            beq  a, b, L.1              beq  a, b, L
    (moved down) x          (copied) x                  (moved up) x
                            ...
                         L: x
                       L.1:

The first is best, since that instruction had to run anyway. After a conditional branch the other
two also run on a path that did not ask for them, where they must be harmless.

A slot may write any register that the routine itself has no more use for, short of those that the
convention keeps for callers. That is safe because clobbers are found afterwards.
"""

from collections.abc import Iterator, Mapping

from fortran_backend.ir.program import Data
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.machine import Call, Inst, Link, fits_signed, label
from fortran_backend.mips.runs import Run, reads, split_into_runs, writes
from fortran_backend.mips.target import Target

_SEARCH_DEPTH = 12
_ALWAYS_LIVE = registers.mask((registers.SP, registers.GP))


def with_empty_delay_slots(code: list[Inst]) -> list[Inst]:
    result = []
    for inst in code:
        result.append(inst)
        if inst.opcode.transfers:
            result.append(Inst(opcodes.NOP, position=inst.position))
    return result


def fill_delay_slots(
    code: list[Inst],
    tables: dict[str, list[str]],
    target: Target,
    frame_bytes: int,
    data: Mapping[str, Data],
) -> list[Inst]:
    runs = split_into_runs(code, tables, has_slots=False)
    filler = _Filler(target, frame_bytes, data, _live_on_entry(runs))
    # Every move down comes first, so that none takes away an instruction that has been copied.
    for run in runs:
        if run.transfer:
            run.slot = filler.from_before(run.body, run.transfer)
    for run in runs:
        if run.target and not run.slot:
            run.slot = filler.from_either_path(run, run.target)
    return [inst for run in runs for inst in filler.finished(run)]


def _live_on_entry(runs: list[Run]) -> dict[Run, int]:
    """The registers whose values are needed at the start of each run.

    Filling does not outdate this. A move within a run leaves its needs as they were, and a slot
    filled from one path reads what that path needed, and writes nothing that the other does.
    """
    live: dict[Run, int] = {}
    written: dict[Run, int] = {}
    for run in runs:
        live[run], written[run] = _ALWAYS_LIVE, 0
        for inst in run.instructions():
            live[run] |= reads(inst) & ~written[run]
            written[run] |= writes(inst)
        if run.returns:
            live[run] |= registers.CALLEE_SAVED & ~written[run]
    edges = [(run, successor) for run in reversed(runs) for successor in run.successors()]
    changed = True
    while changed:
        changed = False
        for run, successor in edges:
            if newly_live := live[successor] & ~written[run] & ~live[run]:
                live[run] |= newly_live
                changed = True
    return live


class _Crossed:
    """What the instructions do that a candidate for a slot would change places with."""

    def __init__(self, read: int = 0, written: int = 0) -> None:
        self.read = read
        self.written = written
        self.loads = False
        self.stores = False
        self.steps: dict[int, int] = {}
        """The registers whose only change is that one constant is added, with the constant."""

    def add(self, inst: Inst) -> None:
        is_step = inst.opcode is opcodes.ADDIU and inst.sources[0] == inst.target and not inst.ref
        if is_step and not writes(inst) & self.written:
            self.steps[inst.target] = inst.value
        else:
            self.steps.pop(inst.target, None)
        self.read |= reads(inst)
        self.written |= writes(inst)
        self.loads |= inst.opcode.is_load
        self.stores |= inst.opcode.is_store

    def is_disturbed_by(self, inst: Inst) -> bool:
        """Whether their order matters for any reason but the candidate's own operands."""
        if writes(inst) & (self.read | self.written):
            return True
        # Addresses are not known here, so any two accesses may meet.
        if inst.opcode.is_store:
            return self.loads or self.stores
        if inst.opcode.is_load:
            return self.stores
        return False

    def changes_operands_of(self, inst: Inst) -> bool:
        return bool(reads(inst) & self.written)


class _Filler:
    def __init__(
        self, target: Target, frame_bytes: int, data: Mapping[str, Data], live: dict[Run, int]
    ) -> None:
        self._target = target
        self._frame_bytes = frame_bytes
        self._data = data
        self._live = live
        self._second_entries: dict[Run, Inst] = {}
        """A label after a run's first instruction, for the transfers that have copied that."""

    def from_before(self, body: list[Inst], transfer: Inst) -> Inst | None:
        """Remove an instruction that can as well be the last. It still runs on just its paths."""
        crossed = _before_the_slot(transfer)
        for index in reversed(range(max(0, len(body) - _SEARCH_DEPTH), len(body))):
            inst = body[index]
            if isinstance(inst, Call):
                return None  # A system call may read or write any memory.
            if self._may_be_in_a_slot(inst) and not crossed.is_disturbed_by(inst):
                if not crossed.changes_operands_of(inst):
                    return body.pop(index)
                if adjusted := _after_its_base_is_stepped(inst, crossed):
                    del body[index]
                    return adjusted
            crossed.add(inst)
        return None

    def from_either_path(self, run: Run, target: Run) -> Inst | None:
        """Try the likelier path first: a branch backwards is a loop's, and mostly taken."""
        if target.number <= run.number:
            return self._from_target(run, target) or self._from_the_way_past(run, target)
        return self._from_the_way_past(run, target) or self._from_target(run, target)

    def _from_target(self, run: Run, target: Run) -> Inst | None:
        """Copy the target's first instruction, and send the transfer to its second."""
        if target.faults:
            return None  # It would speed up only a failure, and cost the callers a register.
        if not target.body or not self._may_be_in_a_slot(target.body[0]):
            return None
        first = target.body[0]
        if run.following and not self._is_harmless(first, run.following):
            return None
        assert run.transfer
        assert isinstance(run.transfer.ref, Link)
        entry = self._second_entries.setdefault(target, label(f"{run.transfer.ref.name}.1"))
        run.transfer.ref = entry.ref
        return first.copy()

    def _from_the_way_past(self, run: Run, target: Run) -> Inst | None:
        """Remove an instruction that can as well be the first after a branch not taken."""
        following = run.following
        if following is None:
            return None  # A jump has no way past.
        if following.labels:
            return None  # Those who come by the label would miss the instruction.
        crossed = _Crossed()
        for index, inst in enumerate(following.body[:_SEARCH_DEPTH]):
            if isinstance(inst, Call):
                return None  # A system call may read or write any memory.
            can_lead = not crossed.is_disturbed_by(inst) and not crossed.changes_operands_of(inst)
            if can_lead and self._may_be_in_a_slot(inst) and self._is_harmless(inst, target):
                return following.body.pop(index)
            crossed.add(inst)
        return None

    def _may_be_in_a_slot(self, inst: Inst) -> bool:
        if inst.opcode in (opcodes.SYSCALL, opcodes.BREAK):
            return False  # The kernel would resume at the branch.
        if inst.opcode.is_load or inst.opcode.is_store:
            return self._target.delays_memory_access
        return True

    def _is_harmless(self, inst: Inst, other_path: Run) -> bool:
        """Whether an instruction can run ahead of a path that did not ask for it."""
        if writes(inst) & self._live[other_path]:
            return False
        if inst.opcode.is_store:
            return False
        if inst.opcode.is_load:
            return self._cannot_fault(inst)
        # No arithmetic of ours traps: not a sum, a division by zero, or the FPU's.
        return True

    def _cannot_fault(self, load: Inst) -> bool:
        """A load from $sp or $gp can: the branch may be what guards a bad constant subscript."""
        if not load.opcode.form.immediate:
            return False  # It has an index, which may be anything.
        base = load.sources[0]
        if base == registers.SP:
            # The frame is made before the first branch, and given up after the last.
            size, alignment = self._frame_bytes, registers.STACK_ALIGNMENT
        elif base == registers.GP and isinstance(load.ref, Link):
            data = self._data[load.ref.name]
            size, alignment = data.size, data.alignment
        else:
            return False
        width = opcodes.LOADED_BYTES[load.opcode]
        is_aligned = alignment % width == 0 and load.value % width == 0
        return is_aligned and 0 <= load.value <= size - width

    def finished(self, run: Run) -> Iterator[Inst]:
        yield from run.labels
        yield from run.body[:1]
        if run in self._second_entries:
            yield self._second_entries[run]
        yield from run.body[1:]
        if run.transfer:
            yield run.transfer
            yield run.slot or Inst(opcodes.NOP, position=run.transfer.position)


def _before_the_slot(transfer: Inst) -> _Crossed:
    """A transfer reads its own operands, and a call sets $ra, before the slot runs.

    Its other sources (arguments, results, the value that a check shows) are read after the slot.
    """
    operands = transfer.sources[: len(transfer.opcode.form.sources)]
    read = registers.mask(operands) | transfer.opcode.reads
    written = 1 << registers.RA if isinstance(transfer, Call) else 0
    return _Crossed(read, written)


def _after_its_base_is_stepped(access: Inst, crossed: _Crossed) -> Inst | None:
    """`sw x, 0(p); addiu p, p, 4` reaches the same word as `addiu p, p, 4; sw x, -4(p)`."""
    if not (access.opcode.is_load or access.opcode.is_store):
        return None
    if not access.opcode.form.immediate or access.ref:
        return None  # It has no offset to adjust, or one that only the linker knows.
    base, *others = access.sources
    if base not in crossed.steps or registers.mask(others) & crossed.written:
        return None
    if base == registers.SP:
        return None  # The frame may have been given up.
    adjusted = access.copy()
    adjusted.value -= crossed.steps[base]
    return adjusted if fits_signed(adjusted.value) else None
