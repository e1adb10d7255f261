"""Code with its delay slots filled does what it did without them.

The two are compared piece by piece, and the comparison itself shows where each slot came from:

- If the transfer has a new target, the slot must be the one instruction that it now skips.
- If the piece has lost an instruction, the slot is that one.
- Otherwise the slot counts as the first instruction of the next piece.

Each piece must then compute what it did. A slot that belongs to one path of a branch must also
leave the other path alone.
"""

from collections.abc import Hashable, Mapping
from typing import NamedTuple

from fortran_backend.ir.program import Data
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.machine import Inst
from fortran_backend.mips.target import Target
from fortran_backend.mips.verifier.flow import CALLS, Flow, Piece, members, name_in, names

_Term = tuple[Hashable, int]
"""A computation, and a constant that is added to it."""
_MEMORY = -1
"""A place beside the registers: a store or system call gives all of it a new value."""


class _Filled(NamedTuple):
    """What has become of an original piece: new labels may have cut it into several."""

    label: str
    body: list[Inst]
    last: Piece


class SlotChecker:
    def __init__(
        self,
        original: Flow,
        finished: Flow,
        live: Mapping[Piece, int],
        frame_bytes: Mapping[Piece, int],
        target: Target,
        data: Mapping[str, Data],
    ) -> None:
        self._original = original
        self._finished = finished
        self._live = live
        self._frame_bytes = frame_bytes
        self._target = target
        self._data = data
        self._computations: dict[Hashable, Hashable] = {}

    def run(self) -> None:
        filled = self._rejoined()
        outline = [(piece.label, piece.end and piece.end.opcode) for piece in self._original.pieces]
        if outline != [(new.label, new.last.end and new.last.end.opcode) for new in filled]:
            raise self._finished.error("filling the delay slots changed the labels or transfers")
        started: list[Inst] = []
        for old, new in zip(self._original.pieces, filled, strict=True):
            started = self._compare(old, [*started, *new.body], new.last)

    def _rejoined(self) -> list[_Filled]:
        filled: list[_Filled] = []
        for piece in self._finished.pieces:
            is_new_label = piece.label and piece.label not in self._original.labelled
            if is_new_label:
                earlier = filled.pop()
                filled.append(_Filled(earlier.label, earlier.body + piece.body, piece))
            else:
                filled.append(_Filled(piece.label, piece.body, piece))
        return filled

    def _compare(self, old: Piece, body: list[Inst], new: Piece) -> list[Inst]:
        """Returns what the slot has already done of the next piece."""
        slot = new.slot
        delayed: list[Inst] = []
        started: list[Inst] = []
        if slot and old.end and new.end:
            if _accesses_memory(slot) and not self._target.delays_memory_access:
                raise self._finished.error("this target has no accesses in delay slots", slot)
            if new.end.ref != old.end.ref:
                self._check_copy(old, new, slot)
            elif len(body) < len(old.body):
                delayed = [slot]
            elif slot.opcode is not opcodes.NOP:
                self._check_move_up(old, new, slot)
                started = [slot]
        self._check_same_effect(old, body, new.end, delayed)
        return started

    def _check_copy(self, old: Piece, new: Piece, slot: Inst) -> None:
        if len(old.taken) != 1 or old.end is None or old.end.opcode is opcodes.JR:
            raise self._finished.error("the transfer has a different destination", new.end)
        skipped = self._finished.labelled[name_in(old.end)]
        while not skipped.body and not skipped.end and skipped.onward:
            skipped = skipped.onward
        is_one_further = not skipped.end and [skipped.onward] == new.taken
        if not is_one_further or _texts(skipped.body) != _texts([slot]):
            raise self._finished.error("the slot is not what its transfer now skips", slot)
        if old.onward:
            self._check_harmless(slot, new, old.onward)

    def _check_move_up(self, old: Piece, new: Piece, slot: Inst) -> None:
        if not old.taken or not old.onward:
            raise self._finished.error("the slot comes neither from before nor from a path", slot)
        self._check_harmless(slot, new, old.taken[0])

    def _check_harmless(self, slot: Inst, piece: Piece, other_path: Piece) -> None:
        error = self._finished.error
        if lost := self._finished.changed_by(slot) & self._live[other_path]:
            raise error(f"the slot changes {names(lost)}, which the other path needs", slot)
        if slot.opcode.is_store:
            raise error("the slot stores on a path that did not", slot)
        if slot.opcode.is_load and not self._is_safe(slot, piece):
            raise error("the slot's load may fault on a path that did not have it", slot)

    def _is_safe(self, load: Inst, piece: Piece) -> bool:
        """Whether it reads an aligned part of the frame or of one static object."""
        if load.opcode in opcodes.LOAD_INDEXED.values():
            return False
        if load.sources[0] == registers.SP:
            room, alignment = self._frame_bytes.get(piece, 0), registers.STACK_ALIGNMENT
        elif load.sources[0] == registers.GP and (data := self._data.get(name_in(load))):
            room, alignment = data.size, data.alignment
        else:
            return False
        width = opcodes.LOADED_BYTES[load.opcode]
        return width <= alignment and load.value in range(0, room - width + 1, width)

    def _check_same_effect(
        self, old: Piece, body: list[Inst], end: Inst | None, delayed: list[Inst]
    ) -> None:
        alike = 0
        for one, other in zip(old.body, body, strict=False):
            if _text(one) != _text(other):
                break
            alike += 1
        expected = self._effect(old.body[alike:], old.end, [])
        if self._effect(body[alike:], end, delayed) != expected:
            moved = next(iter(delayed + body[alike:]), end)
            raise self._finished.error("filling a delay slot changed what is computed", moved)

    def _effect(
        self, body: list[Inst], end: Inst | None, delayed: list[Inst]
    ) -> tuple[list[_Term], dict[int, _Term]]:
        """What the transfer decides by, and what is in each place when it takes effect."""
        state: dict[int, _Term] = {}
        for inst in body:
            self._execute(inst, state)
        decided_by = []
        if end:
            operands = [*end.sources[: len(end.opcode.form.sources)], *members(end.opcode.reads)]
            decided_by = [_held(state, place) for place in operands]
            if end.opcode in CALLS:
                state[registers.RA] = ("return address", 0)
        for inst in delayed:
            self._execute(inst, state)
        return decided_by, state

    def _execute(self, inst: Inst, state: dict[int, _Term]) -> None:
        opcode, constant = inst.opcode, inst.value
        inputs = [_held(state, place) for place in (*inst.sources, *members(opcode.reads))]
        outputs = list(members(self._finished.changed_by(inst)))
        if opcode is opcodes.ADDIU and not inst.ref:
            base, offset = inputs[0]
            state[inst.target] = (base, offset + constant)
            return
        if _accesses_memory(inst):
            base, offset = inputs[0]
            inputs[0], constant = (base, offset + constant), 0
        if _accesses_memory(inst) or opcode is opcodes.SYSCALL:
            inputs.append(_held(state, _MEMORY))
        if opcode.is_store or opcode is opcodes.SYSCALL:
            outputs.append(_MEMORY)
        for place in outputs:
            # Each computation has one token, so that comparing two does not walk their operands.
            computation = (place, opcode, constant, inst.ref, *inputs)
            state[place] = (self._computations.setdefault(computation, object()), 0)


def _held(state: dict[int, _Term], place: int) -> _Term:
    return state.get(place, (place, 0))


def _accesses_memory(inst: Inst) -> bool:
    return inst.opcode.is_load or inst.opcode.is_store


def _text(inst: Inst) -> Hashable:
    return inst.opcode, inst.target, tuple(inst.sources), inst.value, inst.ref


def _texts(code: list[Inst]) -> list[Hashable]:
    return [_text(inst) for inst in code]
