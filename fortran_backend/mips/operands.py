"""Operands during selection: the register, constant or memory reference for an IR value."""

from collections.abc import Hashable, Sequence

from cards.source import Position
from fortran_backend.ir import ops
from fortran_backend.ir.program import Slot
from fortran_backend.ir.types import F32, I32, Type
from fortran_backend.ir.values import ZERO, Address, Float, Instruction, Int, Value
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.anchors import Anchor, Displacement
from fortran_backend.mips.machine import (
    Fault,
    Inst,
    Link,
    MachineFunction,
    fits_signed,
    fits_unsigned,
)
from fortran_backend.mips.opcodes import Opcode
from fortran_backend.mips.placement import Placement
from fortran_backend.mips.target import Target

Memory = tuple[int, int, Link | Slot | None]
"""A base register, a displacement, and what the displacement is added to."""


def load_integer(target: Target, register: int, number: int) -> list[Inst]:
    if target.is_simulator or fits_signed(number) or fits_unsigned(number) or not number & 0xFFFF:
        return [Inst(opcodes.LI, register, (), number)]
    return [
        Inst(opcodes.LUI, register, (), number >> 16 & 0xFFFF),
        Inst(opcodes.ORI, register, (register,), number & 0xFFFF),
    ]


def load_label(target: Target, register: int, name: str, offset: int = 0) -> list[Inst]:
    if target.is_simulator:
        return [Inst(opcodes.LA, register, (), offset, Link("whole", name))]
    return [
        Inst(opcodes.LUI, register, (), offset, Link("hi", name)),
        Inst(opcodes.ADDIU, register, (register,), offset, Link("lo", name)),
    ]


class Operands:
    def __init__(
        self, machine: MachineFunction, target: Target, placement: Placement, optimise: bool
    ) -> None:
        self.machine = machine
        self.target = target
        self.placement = placement
        self.optimise = optimise
        self.assigned: dict[Value, int] = {ZERO: registers.ZERO}
        """The register of each value that some instruction has asked for."""
        self.code: list[Inst] = []
        self.position: Position | None = None
        self._anchors: dict[Hashable, int] = {}

    def emit(
        self,
        opcode: Opcode,
        target: int,
        sources: Sequence[int] = (),
        value: int = 0,
        ref: Link | Slot | Fault | None = None,
    ) -> None:
        self.code.append(Inst(opcode, target, sources, value, ref, self.position))

    def compute(
        self, opcode: Opcode, sources: Sequence[int], value: int = 0, type_: Type = I32
    ) -> int:
        """Emit an instruction into a new register."""
        register = self.machine.new_register(type_)
        self.code.append(Inst(opcode, register, sources, value, None, self.position))
        return register

    def register(self, value: Value) -> int:
        register = self.assigned.get(value)
        if register is not None:
            return register
        if isinstance(value, Anchor):
            return self._anchor(value.address)
        register = self.machine.new_register(value.type)
        if isinstance(value, (Int, Float, Address)):
            if not self.optimise:
                self.move_into(register, value)
                return register
            self.machine.recipes[register] = self._recipe(register, value)
        self.assigned[value] = register
        return register

    def move_into(self, register: int, value: Value) -> None:
        if isinstance(value, (Int, Float, Address)):
            for inst in self._recipe(register, value):
                inst.position = self.position
                self.code.append(inst)
        else:
            self.emit(opcodes.MOVE[value.type], register, (self.register(value),))

    def _recipe(self, register: int, constant: Int | Float | Address) -> list[Inst]:
        if isinstance(constant, Int):
            return load_integer(self.target, register, constant.value)
        if isinstance(constant, Float):
            return self._float_recipe(register, constant)
        symbol, offset = constant.symbol, constant.offset
        if isinstance(symbol, Slot):
            return [Inst(opcodes.ADDIU, register, (registers.SP,), offset, symbol)]
        if self.placement.is_near(constant):
            link = Link("gp_rel", symbol.name)
            return [Inst(opcodes.ADDIU, register, (registers.GP,), offset, link)]
        return load_label(self.target, register, symbol.name, offset)

    def _float_recipe(self, register: int, constant: Float) -> list[Inst]:
        if constant.type is F32 and not any(constant.image):
            return [Inst(opcodes.MTC1, register, (registers.ZERO,))]
        address = self.placement.of_constant(constant)
        load, name = opcodes.LOAD[constant.type], address.symbol.name
        if self.target.is_simulator or self.placement.is_near(address):
            base, offset, link = self._static(address)
            return [Inst(load, register, (base,), offset, link)]
        return [
            Inst(opcodes.LUI, registers.AT, (), 0, Link("hi", name)),
            Inst(load, register, (registers.AT,), 0, Link("lo", name)),
        ]

    def memory(self, address: Value, distance: int = 0) -> Memory:
        if address.op is ops.OFFSET or address.op is ops.ADD:
            base, step = address.args
            if isinstance(step, Int) and fits_signed(step.value + distance):
                address, distance = base, step.value + distance
        if isinstance(address, Address):
            if isinstance(address.symbol, Slot):
                return registers.SP, address.offset + distance, address.symbol
            return self._static(address.plus(distance) if distance else address)
        if address.op is ops.OFFSET and isinstance(step := address.args[1], Displacement):
            link = self.link(step.address)
            return self.register(address.args[0]), step.address.offset + distance, link
        return self.register(address), distance, None

    def link(self, address: Address) -> Link:
        """What to add to the anchor of an address."""
        if self.target.is_simulator:
            return Link("whole", address.symbol.name)
        return Link("gp_rel" if self.placement.is_near(address) else "lo", address.symbol.name)

    def _static(self, address: Address) -> Memory:
        return self._anchor(address), address.offset, self.link(address)

    def _anchor(self, address: Address) -> int:
        if self.target.is_simulator:
            return registers.ZERO
        if self.placement.is_near(address):
            return registers.GP
        window = self.placement.window(address)
        if window in self._anchors:
            return self._anchors[window]
        register = self.machine.new_register(I32)
        link = Link("hi", address.symbol.name)
        inst = Inst(opcodes.LUI, register, (), address.offset, link, self.position)
        if self.optimise:
            self._anchors[window] = register
            self.machine.recipes[register] = [inst]
        else:
            self.code.append(inst)
        return register


def in_same_block(operand: Value, user: Instruction) -> bool:
    return isinstance(operand, Instruction) and operand.block is user.block
