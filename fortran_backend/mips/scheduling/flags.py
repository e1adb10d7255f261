"""Giving comparisons different flags of the FPU, so that their conditional moves can interleave."""

from itertools import cycle, pairwise

from fortran_backend.mips.machine import MachineBlock
from fortran_backend.mips.opcodes import ON_OTHER_FLAGS, OTHER_FLAGS
from fortran_backend.mips.registers import CONDITION


def spread_flags(block: MachineBlock) -> None:
    """Selection makes a comparison afresh for each user, in its block, so the two come in pairs."""
    users = [i for i in block.code if CONDITION in (i.opcode.reads, i.opcode.writes)]
    flags = cycle(OTHER_FLAGS)
    for comparison, user in pairwise(users):
        is_pair = comparison.opcode.writes == CONDITION == user.opcode.reads
        if is_pair and user.opcode in ON_OTHER_FLAGS:
            flag = next(flags)
            comparison.opcode = ON_OTHER_FLAGS[comparison.opcode][flag]
            user.opcode = ON_OTHER_FLAGS[user.opcode][flag]
