"""Where control can go in a routine, and what its instructions change."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.machine import Inst, Link, MachineFunction, Routine
from fortran_backend.runtime.endings import FAULT_ROUTINE

CALLS = (opcodes.JAL, opcodes.JALR)
_ODD_HALVES = registers.mask(range(registers.F0 + 1, registers.FIRST_VIRTUAL, 2))
_NOT_IN_A_SLOT = (opcodes.LABEL, opcodes.SYSCALL, opcodes.BREAK)
_PLACE_NAMES = {1 << number: name for number, name in enumerate(registers.NAMES)} | {
    registers.HI_LO: "HI and LO",
    registers.EVERY_CONDITION: "the FPU's flag",
}


class InvalidCode(Exception):
    def __init__(self, routine: Routine | MachineFunction, problem: str, inst: Inst | None) -> None:
        where = f" at {inst.opcode} ({inst.position})" if inst else ""
        super().__init__(f"invalid machine code in {routine.name}{where}: {problem}")


def names(mask: int) -> str:
    return ", ".join(name for bit, name in _PLACE_NAMES.items() if mask & bit)


def members(mask: int) -> Iterator[int]:
    while mask:
        number = mask.bit_length() - 1
        yield number
        mask ^= 1 << number


def name_in(inst: Inst) -> str:
    return inst.ref.name if isinstance(inst.ref, Link) else ""


class Piece:
    """At most one label, straight code, and at most one instruction that ends it."""

    def __init__(self, label: str = "") -> None:
        self.label = label
        self.body: list[Inst] = []
        self.end: Inst | None = None
        """A transfer or a `break`."""
        self.slot: Inst | None = None
        self.taken: list[Piece] = []
        self.onward: Piece | None = None

    @property
    def returns(self) -> bool:
        return self.end is not None and self.end.opcode is opcodes.JR and not self.end.ref

    def successors(self) -> list[Piece]:
        return [*self.taken, self.onward] if self.onward else self.taken


class Flow:
    def __init__(
        self,
        routine: Routine,
        code: list[Inst],
        clobbers: Mapping[str, int],
        has_slots: bool,
        is_simulator: bool,
    ) -> None:
        self._is_simulator = is_simulator
        self.routine = routine
        self._clobbers = clobbers
        self.pieces = self._cut(code, has_slots)
        self.labelled: dict[str, Piece] = {}
        for piece in self.pieces:
            if piece.label and self.labelled.setdefault(piece.label, piece) is not piece:
                raise self.error(f"{piece.label} is defined twice")
        for piece, following in zip(self.pieces, [*self.pieces[1:], None], strict=True):
            self._connect(piece, following)
        for inst in code:
            if _ODD_HALVES >> inst.target & 1:
                raise self.error("an odd floating register is half of a double", inst)

    def error(self, problem: str, inst: Inst | None = None) -> InvalidCode:
        return InvalidCode(self.routine, problem, inst)

    def changed_by(self, inst: Inst) -> int:
        """For a call, all that is changed by the time it returns."""
        changed = inst.opcode.writes | 1 << inst.target
        if inst.opcode is opcodes.JAL:
            changed |= self._clobbers[name_in(inst)] | registers.LOST_IN_EVERY_CALL
        elif inst.opcode is opcodes.JALR:
            changed |= registers.UNKNOWN_CLOBBERS
        elif inst.opcode is opcodes.SYSCALL:
            changed |= registers.syscall_clobbers(self._is_simulator)
        return changed & ~(1 << registers.ZERO)

    def _cut(self, code: list[Inst], has_slots: bool) -> list[Piece]:
        pieces = [Piece()]
        remaining = iter(code)
        for inst in remaining:
            # Even before a label, so that a piece is still there when a slot has emptied it.
            if pieces[-1].end:
                pieces.append(Piece())
            if inst.opcode is opcodes.LABEL:
                pieces.append(Piece(name_in(inst)))
                continue
            piece = pieces[-1]
            if inst.opcode.transfers or inst.opcode is opcodes.BREAK:
                piece.end = inst
            else:
                piece.body.append(inst)
            if has_slots and inst.opcode.transfers:
                piece.slot = slot = next(remaining, None)
                if slot is None:
                    raise self.error("the delay slot is missing", inst)
                if slot.opcode.transfers or slot.opcode in _NOT_IN_A_SLOT:
                    raise self.error(f"{slot.opcode} is in a delay slot", inst)
        return pieces

    def _connect(self, piece: Piece, following: Piece | None) -> None:
        end = piece.end
        if end is None or end.opcode not in (opcodes.J, opcodes.JR, opcodes.BREAK):
            if following is None:
                raise self.error("control runs off the end", end)
            piece.onward = following
        if end is None or end.opcode in (*CALLS, opcodes.BREAK) or piece.returns:
            return
        name = name_in(end)
        if name == FAULT_ROUTINE:
            return  # It ends the program.
        labels = self.routine.tables[name] if end.opcode is opcodes.JR else [name]
        for each in dict.fromkeys(labels):
            if each not in self.labelled:
                raise self.error(f"{each} is not in the routine", end)
            piece.taken.append(self.labelled[each])
