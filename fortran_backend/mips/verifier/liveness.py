"""Which registers are needed where, in code without delay slots; and none that a call destroys."""

from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.machine import Inst
from fortran_backend.mips.verifier.flow import CALLS, Flow, Piece, names

_ALWAYS_NEEDED = registers.mask((registers.SP, registers.GP))


def live_registers(flow: Flow) -> dict[Piece, int]:
    """At the start of each piece. A return needs all that the clobbers promise to keep."""
    exposed, changed = {}, {}
    for piece in flow.pieces:
        exposed[piece], changed[piece] = _ALWAYS_NEEDED, 0
        for inst in _instructions(piece):
            exposed[piece] |= _needed_by(inst) & ~changed[piece]
            changed[piece] |= flow.changed_by(inst)
    live = exposed.copy()
    is_settled = False
    while not is_settled:
        is_settled = True
        for piece in reversed(flow.pieces):
            needed = exposed[piece] | _live_after(flow, piece, live) & ~changed[piece]
            if needed != live[piece]:
                live[piece], is_settled = needed, False
    return live


def check_calls(flow: Flow, live: dict[Piece, int]) -> None:
    for piece in flow.pieces:
        needed = _live_after(flow, piece, live)
        for inst in reversed(_instructions(piece)):
            changed = flow.changed_by(inst)
            if inst.opcode in CALLS or inst.opcode is opcodes.SYSCALL:
                results = 1 << inst.target
                if inst.opcode is opcodes.SYSCALL:
                    results |= 1 << registers.A3  # Linux flags an error there.
                if lost := needed & changed & ~results:
                    raise flow.error(f"{names(lost)} is needed after a call that changes it", inst)
            needed = needed & ~changed | _needed_by(inst)


def _instructions(piece: Piece) -> list[Inst]:
    return [*piece.body, piece.end] if piece.end else piece.body


def _needed_by(inst: Inst) -> int:
    return registers.mask(inst.sources) | inst.opcode.reads


def _live_after(flow: Flow, piece: Piece, live: dict[Piece, int]) -> int:
    if piece.returns:
        return ~(flow.routine.clobbers | registers.LOST_IN_EVERY_CALL)
    needed = 0
    for successor in piece.successors():
        needed |= live[successor]
    return needed
