"""The MIPS targets, and how they differ."""

from typing import Any, NamedTuple

from fortran_backend.backend import BackEnd
from fortran_backend.ir.processor import IN_ORDER, INTERPRETER, Processor


class Target(NamedTuple):
    name: str
    system_files: tuple[str, ...]
    is_simulator: bool
    """SPIM and MARS have no delay slots, %hi, %lo or Release 2; their assemblers expand labels."""
    branch_reach: int
    """How many of our instructions a conditional branch is sure to span."""
    delays_memory_access: bool = True
    """Whether a load or store may fill a delay slot."""
    longest_run: int | None = None
    """How many instructions may follow each other without a branch or jump."""

    @property
    def processor(self) -> Processor:
        return INTERPRETER if self.is_simulator else IN_ORDER

    @property
    def needs_stack_checks(self) -> bool:
        return self.is_simulator

    @property
    def back_end(self) -> BackEnd[Any]:
        from fortran_backend.mips.backend import Mips

        return Mips(self)


# SPIM keeps a branch's distance in bytes in 16 bits, and a line may be three instructions there.
SPIM = Target("spim", ("spim",), is_simulator=True, branch_reach=2500)
# Filling delay slots can double the length of code.
LINUX = Target("linux", ("linux", "descriptors"), is_simulator=False, branch_reach=14000)
# Unicorn 2.1 loses track of a branch if an access in its delay slot misses the TLB, and
# crashes when it translates some 500 instructions in one piece.
EMULATOR = LINUX._replace(name="emulator", delays_memory_access=False, longest_run=200)
