"""Machine code: instructions in blocks while it is being made, and a `Routine` when it is done."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Literal, NamedTuple

from cards.source import Position
from fortran_backend.ir.accesses import Access
from fortran_backend.ir.program import Function, Slot
from fortran_backend.ir.types import Type
from fortran_backend.ir.values import Value
from fortran_backend.mips import opcodes
from fortran_backend.mips.opcodes import Opcode
from fortran_backend.mips.registers import FIRST_VIRTUAL


def fits_signed(number: int) -> bool:
    return -0x8000 <= number < 0x8000


def fits_unsigned(number: int) -> bool:
    return 0 <= number < 0x10000


class Link(NamedTuple):
    """An immediate made from a label: all of its address, a half, or its distance from $gp."""

    part: Literal["whole", "hi", "lo", "gp_rel"]
    name: str


class Fault(NamedTuple):
    """Where a failed check goes. The branch's last source is the value to show."""

    message: str
    position: Position | None


class Inst:
    """`target` is $zero where there is none. `value` is added to whatever `ref` stands for."""

    __slots__ = ("access", "opcode", "position", "ref", "sources", "target", "value")

    def __init__(
        self,
        opcode: Opcode,
        target: int = 0,
        sources: Sequence[int] = (),
        value: int = 0,
        ref: Link | Slot | Fault | MachineBlock | None = None,
        position: Position | None = None,
    ) -> None:
        self.opcode = opcode
        self.target = target
        self.sources = sources
        self.value = value
        self.ref = ref
        self.position = position
        self.access: Access | None = None
        """For a load or store of the program's own, when it is to be scheduled."""

    def copy(self) -> Inst:
        return Inst(self.opcode, self.target, self.sources, self.value, self.ref, self.position)


class Call(Inst):
    """A call or system call; its sources include the argument registers."""

    __slots__ = ("clobbers",)
    clobbers: int


def label(name: str) -> Inst:
    return Inst(opcodes.LABEL, ref=Link("whole", name))


class MachineBlock:
    """Until layout, ends in one terminator; a branch is taken to the first successor."""

    def __init__(self, frequency: float, loop: MachineLoop | None = None) -> None:
        self.code: list[Inst] = []
        self.successors: list[MachineBlock] = []
        self.edge_frequencies: list[float] = []
        self.predecessors: list[MachineBlock] = []
        self.frequency = frequency
        self.loop = loop
        self.table: list[MachineBlock] = []
        """The targets of a block that ends in a jump through a table."""
        self.table_name = ""

    @property
    def returns(self) -> bool:
        return not self.successors and bool(self.code) and self.code[-1].opcode is opcodes.JR


class MachineLoop:
    def __init__(self, parent: MachineLoop | None) -> None:
        self.parent = parent
        self.blocks: list[MachineBlock] = []
        """Adjacent in the function, and the header first."""
        self.entries: list[MachineBlock] = []
        """Blocks that lead only to the header."""
        self.exits: list[MachineBlock] = []
        """Blocks reached only from the loop."""


INCOMING = Slot("incoming", 0, 8)
"""The arguments that the caller left on the stack."""


class MachineFunction:
    def __init__(self, name: str) -> None:
        self.name = name
        self.blocks: list[MachineBlock] = []
        self.types: list[Type | None] = [None] * FIRST_VIRTUAL
        self.recipes: dict[int, list[Inst]] = {}
        """The virtual registers that hold constants: never assigned, but made where needed."""
        self.outgoing_bytes = 0
        self.must_save = 0
        """The registers that it changes and its callers expect kept."""
        self.saves_nothing = False
        """Whether no caller needs its registers again, as the start-up code does not."""
        self.extra_clobbers = 0
        """The registers that callers must treat as changed, whatever the code does."""
        self.registers: Mapping[Value, int] = {}
        """The virtual register that selection gave each value."""
        self.slot_offsets: Mapping[Slot, int] = {}
        """From $sp, once there is a frame."""

    def new_register(self, type_: Type) -> int:
        self.types.append(type_)
        return len(self.types) - 1


class Homes:
    """Where a function's variables went. Offsets are from the caller's $sp."""

    def __init__(self, function: Function, is_optimised: bool) -> None:
        self.function = function
        self.is_optimised = is_optimised
        self.slots: dict[Slot, int] = {}
        self.in_registers: dict[Value, int] = {}
        self.on_stack: dict[Value, int] = {}
        """These two have the parameters, as they arrive."""
        self.made: dict[Inst, Value] = {}
        """The instructions whose results are addresses, bounds or lengths of variables."""
        self.formulas: dict[Value, list[Value]] = {}
        """The operands of those that may be worked out again later."""

    def note_frame(self, offsets: Mapping[Slot, int], frame_bytes: int) -> None:
        used = [slot for slot in self.function.slots if slot in offsets]
        self.slots = {slot: offsets[slot] - frame_bytes for slot in used}


class Routine(NamedTuple):
    """Finished code: labels and instructions whose only references are links."""

    name: str
    code: list[Inst]
    tables: dict[str, list[str]]
    clobbers: int
    summary: str = ""
    """What it does, for the reader of the assembly."""
    remarks: Mapping[Inst, str] = MappingProxyType({})
    """Likewise, why some of its instructions are there."""
    homes: Homes | None = None
    """Only in a program that has a description, and not for the library."""

    def references(self) -> set[str]:
        return {inst.ref.name for inst in self.code if isinstance(inst.ref, Link)}
