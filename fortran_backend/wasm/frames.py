"""Frames in linear memory, for what the engine's own stack hides from a program.

That is the slots, which need addresses, and how deep a recursion has gone.
"""

from typing import NamedTuple

from fortran_backend.ir.program import Function
from fortran_backend.ir.types import align
from fortran_backend.ir.values import Symbol
from fortran_backend.wasm.code import STACK_POINTER, Inst, Routine, get, number, plain, tee

FRAME = "%frame"
"""The local that has the frame's address."""
_ALIGNMENT = 8
_LEAST_BALLAST = 32
_HALF_SPILLS = {"i32": 4, "f32": 8, "f64": 8}
"""The engine spills an integer to 8 bytes, and either kind of real to 16."""


class Slots(NamedTuple):
    offsets: dict[Symbol, int]
    end: int


def place_slots(function: Function) -> Slots:
    offsets: dict[Symbol, int] = {}
    end = 0
    for slot in sorted(function.slots, key=lambda each: each.size):
        offsets[slot] = align(end, slot.alignment)
        end = offsets[slot] + max(slot.size, 1)
    return Slots(offsets, end)


def ballast_for(routine: Routine, most_passed: int) -> int:
    """Unused bytes for a frame, by which a check of our stack measures the engine's.

    The runner gives the engine twice as much stack as ours. This is half of a generous guess at the
    engine's frame, so the check should come first and can name its line. If the guess is too low,
    the engine stops the program, with a message that has no line.
    """
    types = [*routine.signature[0], *routine.locals.values()]
    return _LEAST_BALLAST + sum(_HALF_SPILLS[each] for each in [*types, *["i32"] * most_passed])


def with_frame(routine: Routine, needed: int) -> Routine:
    """With the code that takes so many bytes of the stack, and gives them back."""
    if not needed:
        return routine
    size = align(needed, _ALIGNMENT)
    move = ("global.set", STACK_POINTER)
    code: list[Inst] = [
        ("global.get", STACK_POINTER),
        number(size),
        *plain("i32.sub"),
        tee(FRAME),
        move,
    ]
    for inst in routine.code:
        if inst[0] == "return":
            code += [get(FRAME), number(size), *plain("i32.add"), move]
        code.append(inst)
    return routine._replace(locals={**routine.locals, FRAME: "i32"}, code=code, frame_bytes=size)
