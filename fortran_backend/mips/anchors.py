"""Indexing static arrays from $gp, or from the upper half of their address.

    p = offset @a, i                t = offset anchor, i
    q = offset @b, i                lw %gp_rel(a)(t)
    load p; load q                  lw %gp_rel(b)(t)

No register holds the address of either array, and neighbours share the addition.
"""

from collections.abc import Hashable

from fortran_backend.ir import ops
from fortran_backend.ir.graph import dominators_of
from fortran_backend.ir.program import Data, Function
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import Address, Instruction, Int, Value
from fortran_backend.mips.machine import fits_signed
from fortran_backend.mips.placement import Placement

LAST_BYTE = 3
"""An unaligned word is reached from both of its ends."""


class Anchor(Value):
    """$gp for a near address, and the upper half of a far one."""

    __slots__ = ("address",)

    def __init__(self, address: Address) -> None:
        super().__init__(I32)
        self.address = address


class Displacement(Value):
    """What is left of an address after its anchor."""

    __slots__ = ("address",)

    def __init__(self, address: Address) -> None:
        super().__init__(I32)
        self.address = address


def anchor_arrays(function: Function, placement: Placement) -> None:
    offsets = (each for block in function.blocks for each in block.code if each.op is ops.OFFSET)
    if not any(isinstance(each.args[0], Address) for each in offsets):
        return
    users = function.users()
    dominators = dominators_of(function)
    sums: dict[tuple[Hashable, Value], Instruction] = {}
    for block in dominators.preorder():
        code = []
        for instruction in block.code:
            base = instruction.args[0] if instruction.op is ops.OFFSET else None
            if isinstance(base, Address) and isinstance(base.symbol, Data):
                window = placement.window(base)
                distances = _access_distances(instruction, users)
                if distances and all(placement.window(base.plus(d)) == window for d in distances):
                    index = instruction.args[1]
                    shared = sums.get((window, index))
                    if shared is None or not dominators.dominates(shared.block, block):
                        args = [Anchor(base), index]
                        shared = Instruction(ops.OFFSET, I32, args, instruction.position, block)
                        sums[window, index] = shared
                        code.append(shared)
                    instruction.args = [shared, Displacement(base)]
            code.append(instruction)
        block.code = code


def _access_distances(address: Value, users: dict[Value, list[Instruction]]) -> list[int] | None:
    """How far from `address` each access is; None if it has any other use."""
    distances: list[int] = []
    for user in users.get(address, ()):
        step = user.args[1] if user.op is ops.OFFSET else None
        if (
            isinstance(step, Int)
            and fits_signed(step.value)
            and fits_signed(step.value + LAST_BYTE)
        ):
            if not all(_accesses(each, user) for each in users.get(user, ())):
                return None
            distances += step.value, step.value + LAST_BYTE
        elif _accesses(user, address):
            distances += 0, LAST_BYTE
        else:
            return None
    return distances


def _accesses(user: Instruction, address: Value) -> bool:
    return user.op.is_load or (user.op.is_store and user.args[1] is not address)
