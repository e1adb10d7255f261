"""What each register and each word of the frame is sure to hold, at each instruction of a routine.

    addiu $sp, $sp, -8      $sp holds the caller's $sp - 8
    sw    $ra, 0($sp)       $ra and the cell at -8 both hold what $ra was given
    jal   f                 only the cell does

Where paths meet, only what holds on all of them is kept.
"""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from heapq import heappop, heappush

from fortran_backend.ir.types import I32, wrap
from fortran_backend.ir.values import Value
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.dwarf.encoding import Label
from fortran_backend.mips.machine import Inst, Link, Routine

WORD = 4
CALLS = (opcodes.JAL, opcodes.JALR)


@dataclass(frozen=True, slots=True)
class Cell:
    """A word of the stack, by its distance from the caller's $sp. As contents, its address."""

    offset: int


@dataclass(frozen=True, slots=True)
class Given:
    """What a register held on entry."""

    register: int


@dataclass(frozen=True, slots=True)
class _UpperHalf:
    of: Label


Holder = int | Cell
"""A register, or a word of the stack."""
Contents = Given | Cell | Label | _UpperHalf | Value | int
State = dict[Holder, Contents]


class Words:
    """A routine's instructions without its labels, so that the nth lies 4n bytes in."""

    def __init__(self, routine: Routine) -> None:
        self.routine = routine
        self.code: list[Inst] = []
        self.labels: dict[str, int] = {}
        for inst in routine.code:
            if inst.opcode is opcodes.LABEL:
                self.labels[named(inst)] = len(self.code)
            else:
                self.code.append(inst)
        self.can_return = any(inst.opcode is opcodes.JR and not inst.ref for inst in self.code)

    def address(self, number: int) -> Label:
        return Label(self.routine.name, WORD * number)

    def targets(self, transfer: Inst) -> list[int]:
        """Where in this routine a branch or jump may lead."""
        names = self.routine.tables.get(named(transfer), [named(transfer)])
        return [self.labels[name] for name in names if name in self.labels]


def named(inst: Inst) -> str:
    return inst.ref.name if isinstance(inst.ref, Link) else ""


class Tracker:
    def __init__(self, words: Words, program: Mapping[str, Words], given: State) -> None:
        self._words = words
        self._program = program
        homes = words.routine.homes
        self._made = homes.made if homes else {}
        self._variables = sorted(
            (offset, offset + slot.size) for slot, offset in (homes.slots if homes else {}).items()
        )
        self.before: dict[int, State] = {}
        """For each instruction that can be reached. A debugger looks up a caller's state at the
        call's delay slot, so that has the state while the callee runs."""
        self.passed: dict[int, State] = {}
        """For each call, what the callee finds."""
        self._starts = set(words.labels.values())
        self._entering: dict[int, State] = {}
        self._pending: list[int] = []
        self._reach(0, given | {registers.SP: Cell(0)})
        while self._pending:
            self._follow(heappop(self._pending))

    def _reach(self, number: int, state: State) -> None:
        known = self._entering.get(number)
        if known is not None:
            state = {holder: held for holder, held in known.items() if state.get(holder) == held}
        if state != known:
            self._entering[number] = state
            if number not in self._pending:
                heappush(self._pending, number)

    def _follow(self, start: int) -> None:
        code, state = self._words.code, self._entering[start]
        for number in range(start, len(code)):
            if number > start and number in self._starts:
                self._reach(number, state)
                return
            self.before[number] = state
            if code[number].opcode is opcodes.BREAK:
                return
            if code[number].opcode.transfers:
                self._transfer(number, state)
                return
            state = self._after(code[number], state)

    def _transfer(self, number: int, state: State) -> None:
        transfer, slot = self._words.code[number : number + 2]
        onward = self._after(slot, state)
        if transfer.opcode not in CALLS:
            self.before[number + 1] = state
            for target in self._words.targets(transfer):
                self._reach(target, onward)
            if transfer.opcode not in (opcodes.J, opcodes.JR):
                self._reach(number + 2, onward)
            return
        self.passed[number] = onward
        callee = self._program.get(named(transfer))
        clobbers = callee.routine.clobbers if callee else registers.UNKNOWN_CLOBBERS
        onward = self.before[number + 1] = _without(onward, clobbers | registers.LOST_IN_EVERY_CALL)
        if transfer in self._made:
            onward = onward | {transfer.target: self._made[transfer]}
        if callee is None or callee.can_return:
            self._reach(number + 2, onward)

    def _after(self, inst: Inst, state: State) -> State:
        if inst.opcode is opcodes.SYSCALL:
            return _without(state, registers.syscall_clobbers(is_simulator=False))
        if inst.opcode.is_store:
            # The compiler's own cells are written only as whole words, and only from $sp.
            cell = self._cell(inst, state) if inst.opcode is opcodes.STORE[I32] else None
            return _with(state, cell, state.get(inst.sources[1])) if cell else state
        if inst.target == registers.ZERO:
            return state
        return _with(state, inst.target, self._made.get(inst) or self._result(inst, state))

    def _cell(self, access: Inst, state: State) -> Cell | None:
        """A variable's storage is left out, since it can be changed through any address."""
        base = state.get(access.sources[0])
        if not isinstance(base, Cell):
            return None
        offset = base.offset + access.value
        before = bisect_right(self._variables, offset, key=lambda extent: extent[0])
        return None if before and offset < self._variables[before - 1][1] else Cell(offset)

    def _result(self, inst: Inst, state: State) -> Contents | None:
        opcode, link = inst.opcode, inst.ref
        operands = [0 if each == registers.ZERO else state.get(each) for each in inst.sources]
        if isinstance(link, Link):
            label = Label(link.name, inst.value)
            if opcode is opcodes.LUI:
                return _UpperHalf(label)
            is_whole = operands == [_UpperHalf(label)] or inst.sources[0] == registers.GP
            return label if opcode is opcodes.ADDIU and is_whole else None
        if opcode is opcodes.MOVE[I32]:
            return operands[0]
        if opcode is opcodes.LOAD[I32]:
            cell = self._cell(inst, state)
            return state.get(cell) if cell else None
        if opcode is opcodes.LI:
            return inst.value
        if opcode is opcodes.LUI:
            return wrap(inst.value << 16)
        if opcode is opcodes.ORI and isinstance(operands[0], int):
            return operands[0] | inst.value
        if opcode is opcodes.ADDIU:
            return _sum(operands[0], inst.value)
        return _sum(*operands) if opcode is opcodes.ADDU else None


def _sum(base: Contents | None, distance: Contents | None) -> Contents | None:
    if isinstance(base, Cell) and isinstance(distance, int):
        return Cell(base.offset + distance)
    if isinstance(base, Label) and isinstance(distance, int):
        return Label(base.name, base.offset + distance)
    return None


def _with(state: State, holder: Holder, contents: Contents | None) -> State:
    """States are shared, and so never changed."""
    if state.get(holder) == contents:
        return state
    changed = state.copy()
    if contents is None:
        del changed[holder]
    else:
        changed[holder] = contents
    return changed


def _without(state: State, clobbers: int) -> State:
    return {
        holder: held
        for holder, held in state.items()
        if isinstance(holder, Cell) or not clobbers >> holder & 1
    }


def holders(state: State) -> dict[Contents, Holder]:
    """The best holder of each thing: a cell, which lasts, or else the lowest register."""
    found: dict[Contents, Holder] = {}
    stack = state.get(registers.SP)
    lowest = stack.offset if isinstance(stack, Cell) else 0
    for holder, held in state.items():
        best = found.get(held)
        if isinstance(holder, Cell):
            # A cell below $sp has been given up.
            if holder.offset >= lowest and not isinstance(best, Cell):
                found[held] = holder
        elif best is None or (isinstance(best, int) and holder < best):
            found[held] = holder
    return found
