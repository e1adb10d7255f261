"""Frames in linear memory, for what the engine's own stack hides from a program.

That is the slots, which need addresses; the values that the collector must see; and how deep the
recursion has gone.
"""

from collections.abc import Callable
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.liveness import live_across_calls
from fortran_backend.ir.program import Function
from fortran_backend.ir.types import I32, VOID, align
from fortran_backend.ir.values import ZERO, Instruction, Symbol, Value

_ALIGNMENT = 8
_LEAST_WEIGHT = 32
_NO_ADDRESSES = ops.COMPARISONS | {ops.TO_INT, ops.LOAD_U8, ops.LOAD_I8, ops.LOAD_I16}


class Frame(NamedTuple):
    offsets: dict[Symbol, int]
    size: int


def frame_of(function: Function, weight: int) -> Frame:
    """Above the slots are `weight` bytes that nothing uses."""
    offsets: dict[Symbol, int] = {}
    end = 0
    for slot in sorted(function.slots, key=lambda each: each.size):
        offsets[slot] = align(end, slot.alignment)
        end = offsets[slot] + slot.size
    return Frame(offsets, align(max(end, len(offsets)) + weight, _ALIGNMENT))


def weight_of(function: Function) -> int:
    """Half of what a call is likely to take of the engine's stack, at most.

    If each frame is larger by that, a check of our stack finds a recursion too deep before the
    engine does, and can name its line. The runner gives the engine twice as much stack as ours.
    """
    kept = {value for live in live_across_calls(function).values() for value in live}
    most_passed = max((len(call.args) for call in function.calls()), default=0)
    return _LEAST_WEIGHT + 4 * most_passed + sum(8 if each.type.is_float else 4 for each in kept)


def show_roots(function: Function, may_collect: Callable[[Instruction], bool]) -> None:
    """Before each call that may collect, store in the frame every integer that outlives the call.

    Cells never move, so nothing is loaded again. The other words are cleared, so that a list which
    the function has finished with is not kept.
    """
    roots = {
        call: [value for value in live if value.type is I32 and value.op not in _NO_ADDRESSES]
        for call, live in live_across_calls(function).items()
        if may_collect(call)
    }
    count = max(map(len, roots.values()), default=0)
    if not count:
        return
    slot = function.new_slot("roots", I32.size * count, I32.size)
    for block in function.blocks:
        held: list[Value | None] = [None] * count
        code, block.code = block.code, []
        for instruction in code:
            if instruction in roots:
                for word, value in enumerate(_arranged(roots[instruction], held)):
                    if held[word] is not value:
                        held[word] = value
                        args = [slot.address(I32.size * word), value]
                        store = Instruction(ops.STORE, VOID, args, instruction.position, block)
                        block.code.append(store)
            block.code.append(instruction)


def _arranged(values: list[Value], held: list[Value | None]) -> list[Value]:
    """The contents for each word. A value that is in one already stays there."""
    staying = set(values).intersection(held)
    newcomers = (value for value in values if value not in staying)
    return [value if value and value in staying else next(newcomers, ZERO) for value in held]
