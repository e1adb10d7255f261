"""Stack frames. From $sp up: outgoing arguments, saved registers, then slots, smallest first.

A function that needs none of these has no frame.
"""

from cards.source import Position
from fortran_backend.ir.program import Slot
from fortran_backend.ir.types import F64, I32, align
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.machine import INCOMING, Inst, MachineFunction, fits_signed
from fortran_backend.mips.operands import load_integer
from fortran_backend.mips.registers import SP, STACK_ALIGNMENT
from fortran_backend.mips.target import Target


def build_frame(function: MachineFunction, target: Target) -> int:
    """Returns its size."""
    size = align(function.outgoing_bytes, STACK_ALIGNMENT)
    saves: list[Inst] = []
    restores: list[Inst] = []
    for register in reversed(range(registers.FIRST_VIRTUAL)):
        if function.must_save >> register & 1:
            type_ = F64 if register >= registers.F0 else I32
            saves.append(Inst(opcodes.STORE[type_], 0, (SP, register), size))
            restores.append(Inst(opcodes.LOAD[type_], register, (SP,), size))
            size += type_.size
    refs = (inst.ref for block in function.blocks for inst in block.code)
    slots = {ref: 0 for ref in refs if isinstance(ref, Slot) and ref is not INCOMING}
    for slot in sorted(slots, key=lambda each: each.size):
        slots[slot] = align(size, slot.alignment)
        size = slots[slot] + slot.size
    size = slots[INCOMING] = align(size, STACK_ALIGNMENT)
    function.slot_offsets = slots
    if size:
        entry = function.blocks[0].code
        entry[:0] = _at(entry[0].position, [Inst(opcodes.ADDIU, SP, (SP,), -size), *saves])
        epilogue = [*restores, Inst(opcodes.ADDIU, SP, (SP,), size)]
        for block in function.blocks:
            if block.returns:
                block.code[-1:-1] = _at(block.code[-1].position, epilogue)
    for block in function.blocks:
        too_far = False
        for inst in block.code:
            if isinstance(inst.ref, Slot):
                inst.value, inst.ref = inst.value + slots[inst.ref], None
            too_far = too_far or _is_out_of_reach(inst)
        if too_far:
            block.code = [each for inst in block.code for each in _within_reach(inst, target)]
    return size


def _at(position: Position | None, code: list[Inst]) -> list[Inst]:
    code = [inst.copy() for inst in code]
    for inst in code:
        inst.position = position
    return code


def _is_out_of_reach(inst: Inst) -> bool:
    return not fits_signed(inst.value) and SP in inst.sources[:1]


def _within_reach(inst: Inst, target: Target) -> list[Inst]:
    if not _is_out_of_reach(inst):
        return [inst]
    # SPIM keeps $at for itself, and no kernel runs there to want $k1.
    scratch = registers.K1 if target.is_simulator else registers.AT
    code = load_integer(target, scratch, inst.value)
    if inst.opcode is opcodes.ADDIU:
        code.append(Inst(opcodes.ADDU, inst.target, (SP, scratch)))
    else:
        code.append(Inst(opcodes.ADDU, scratch, (SP, scratch)))
        code.append(Inst(inst.opcode, inst.target, (scratch, *inst.sources[1:])))
    return _at(inst.position, code)
