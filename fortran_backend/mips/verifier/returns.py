"""At each return, every register outside the clobbers holds what it held on entry.

The routine is run on values of the form "what a register held on entry, plus a constant". That is
enough to follow $sp, even through a large frame, and each saved register to the stack and back.
"""

from heapq import heappop, heappush

from fortran_backend.ir.program import ENTRY_NAME
from fortran_backend.ir.types import F64, I32
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.machine import Inst
from fortran_backend.mips.registers import RA, SP, ZERO
from fortran_backend.mips.verifier.flow import CALLS, Flow, Piece, members, names

_Value = tuple[int, int]
"""A register, for its value on entry, and a constant to add. With $zero, just the constant."""
_State = dict[int | _Value, _Value]
"""What is known to be in each register, and in the stack at each address."""

_EVERY_PLACE = (registers.CONDITION << registers.FLAG_COUNT) - 1
_SAVED = {(register, 0) for register in (*members(registers.CALLEE_SAVED), RA)}
# A single would carry only half of a floating register.
_WHOLE_MOVES = (opcodes.MOVE[I32], opcodes.MOVE[F64])
_WHOLE_LOADS = (opcodes.LOAD[I32], opcodes.LOAD[F64])
_WHOLE_STORES = (opcodes.STORE[I32], opcodes.STORE[F64])


def check_returns(flow: Flow) -> dict[Piece, int]:
    """Also gives the size of the frame at the end of each piece where that is known."""
    routine = flow.routine
    beyond = routine.clobbers & ~registers.UNKNOWN_CLOBBERS
    if beyond and routine.name != ENTRY_NAME:
        raise flow.error(f"it clobbers {names(beyond)}, which the convention keeps")
    kept = list(members(_EVERY_PLACE & ~routine.clobbers & ~registers.LOST_IN_EVERY_CALL))
    frame_bytes = {}
    for piece, state in _states_at_ends(flow).items():
        origin, offset = state.get(SP, (ZERO, 0))
        if origin == SP:
            frame_bytes[piece] = -offset
        if not piece.returns:
            continue
        assert piece.end
        if state.get(piece.end.sources[0]) != (RA, 0):
            raise flow.error("the return address is lost", piece.end)
        if piece.slot:
            _step(flow, piece.slot, state)
        if lost := registers.mask(each for each in kept if state.get(each) != (each, 0)):
            raise flow.error(f"it changes {names(lost)}, which its clobbers leave out", piece.end)
    return frame_bytes


def _states_at_ends(flow: Flow) -> dict[Piece, _State]:
    """What holds on every path to the transfer of each piece that can be reached."""
    number = {piece: n for n, piece in enumerate(flow.pieces)}
    on_entry: _State = {place: (place, 0) for place in members(_EVERY_PLACE)}
    at_starts = {flow.pieces[0]: on_entry}
    at_ends: dict[Piece, _State] = {}
    pending, queued = [0], {0}
    while pending:
        piece = flow.pieces[heappop(pending)]
        queued.remove(number[piece])
        state = at_starts[piece].copy()
        for inst in piece.body:
            _step(flow, inst, state)
        at_ends[piece] = state.copy()
        if piece.slot:
            _step(flow, piece.slot, state)
        if piece.end and piece.end.opcode in CALLS:
            _step(flow, piece.end, state)
        for successor in piece.successors():
            known = at_starts.get(successor)
            agreed = state if known is None else dict(known.items() & state.items())
            if agreed != known:
                at_starts[successor] = agreed
                if number[successor] not in queued:
                    queued.add(number[successor])
                    heappush(pending, number[successor])
    return at_ends


def _step(flow: Flow, inst: Inst, state: _State) -> None:
    if inst.opcode in _WHOLE_STORES:
        # Only saves are followed. Any other store is the program's, and meant for its variables.
        address, value = _plus(state.get(inst.sources[0]), inst.value), state.get(inst.sources[1])
        if address and address[0] == SP and value and value in _SAVED:
            state[address] = value
        return
    result = None if inst.ref else _result(inst, state)
    for place in members(flow.changed_by(inst)):
        state.pop(place, None)
    if result and inst.target != ZERO:
        state[inst.target] = result


def _result(inst: Inst, state: _State) -> _Value | None:
    opcode = inst.opcode
    if opcode is opcodes.LI:
        return _plus((ZERO, 0), inst.value)
    if opcode is opcodes.LUI:
        return _plus((ZERO, 0), inst.value << 16)
    first = state.get(inst.sources[0]) if inst.sources else None
    if first is None:
        return None
    if opcode in _WHOLE_MOVES:
        return first
    if opcode in _WHOLE_LOADS:
        return state.get((first[0], first[1] + inst.value))
    if opcode is opcodes.ADDIU:
        return _plus(first, inst.value)
    if opcode is opcodes.ORI and first[0] == ZERO:
        return ZERO, first[1] | inst.value
    if opcode is opcodes.ADDU and (second := state.get(inst.sources[1])) and second[0] == ZERO:
        return _plus(first, second[1])
    return None


def _plus(value: _Value | None, constant: int) -> _Value | None:
    if value is None:
        return None
    origin, offset = value
    return origin, (offset + constant + 2**31) % 2**32 - 2**31
