"""What a back end needs to know of loads and stores, to change their order within a block."""

from typing import NamedTuple

from fortran_backend.ir.addresses import split
from fortran_backend.ir.memory import Memory
from fortran_backend.ir.places import Places
from fortran_backend.ir.program import Function
from fortran_backend.ir.types import wrap
from fortran_backend.ir.values import Instruction, Symbol, Value


class Access(NamedTuple):
    base: Value | Symbol
    offset: int
    size: int
    place: Places
    conflicts: Places

    def may_overlap(self, other: "Access") -> bool:
        """For two accesses in one run of a block, where a value has one meaning."""
        if self.base is other.base:
            distance = wrap(other.offset - self.offset)
            return -other.size < distance < self.size
        return self.conflicts.meets(other.place)


def describe_accesses(function: Function, memory: Memory) -> dict[Instruction, Access]:
    accesses = {}
    for block in function.blocks:
        for instruction in block.code:
            if instruction.op.is_load or instruction.op.is_store:
                address = instruction.args[0]
                place, conflicts = memory.place(address), memory.conflicts(address, function)
                accesses[instruction] = Access(
                    *split(address), instruction.access_size, place, conflicts
                )
    return accesses
