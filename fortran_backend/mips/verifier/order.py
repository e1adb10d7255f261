"""Checking that scheduling has left each block meaning what it did."""

from fortran_backend.mips.machine import Call, Inst, MachineFunction
from fortran_backend.mips.verifier.flow import InvalidCode


def check_order(routine: MachineFunction, before: list[Inst], after: list[Inst]) -> None:
    if len(before) != len(after) or set(before) != set(after) or before[-1] is not after[-1]:
        raise InvalidCode(
            routine, "scheduling has changed the instructions of its block", after[-1]
        )
    old_origins, new_origins = _origins(before), _origins(after)
    for inst, origins in old_origins.items():
        if new_origins[inst] != origins:
            raise InvalidCode(routine, "scheduling has changed what it reads", inst or after[-1])
    place = {inst: number for number, inst in enumerate(after)}
    effects = [i for i in before if _is_fence(i) or i.opcode.is_load or i.opcode.is_store]
    for number, later in enumerate(effects):
        for earlier in effects[:number]:
            if place[later] < place[earlier] and not _may_pass(later, earlier):
                raise InvalidCode(
                    routine, f"scheduling has moved it before {earlier.opcode}", later
                )


def _origins(code: list[Inst]) -> dict[Inst | None, dict[int, Inst | None]]:
    """Who wrote each operand of each instruction; and under None, each register at the end."""
    writers: dict[int, Inst | None] = {}
    origins: dict[Inst | None, dict[int, Inst | None]] = {None: writers}
    for inst in code:
        origins[inst] = {r: writers.get(r) for r in (*inst.sources, *inst.opcode.flags_read)}
        writers.update((r, inst) for r in (inst.target, *inst.opcode.flags_written) if r)
        if isinstance(inst, Call):
            writers.update((r, inst) for r in range(64) if inst.clobbers >> r & 1)
    return origins


def _is_fence(inst: Inst) -> bool:
    return isinstance(inst, Call) or inst.opcode.transfers


def _may_pass(later: Inst, earlier: Inst) -> bool:
    if isinstance(later, Call) or isinstance(earlier, Call):
        return False
    if earlier.opcode.transfers:
        # Only the frame and the constants can be reached whatever a check finds.
        return not later.opcode.transfers and later.access is None
    if later.opcode.transfers:
        return True
    if later.opcode.is_load and earlier.opcode.is_load:
        return True
    if later.access and earlier.access:
        return not later.access.may_overlap(earlier.access)
    return later.access is not earlier.access or later.ref != earlier.ref
