"""Selecting arithmetic, conversions, loads and stores."""

from collections.abc import Callable, Set

from fortran_backend.ir import ops
from fortran_backend.ir.types import F32, I32
from fortran_backend.ir.values import Address, Float, Instruction, Int, Value
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.anchors import LAST_BYTE, Displacement
from fortran_backend.mips.conditions import select_choice, select_comparison
from fortran_backend.mips.machine import fits_signed, fits_unsigned
from fortran_backend.mips.operands import Operands, in_same_block

_ON_REGISTERS = {
    ops.ADD: opcodes.ADDU,
    ops.OFFSET: opcodes.ADDU,
    ops.SUB: opcodes.SUBU,
    ops.MUL: opcodes.MUL,
    ops.AND: opcodes.AND,
    ops.OR: opcodes.OR,
    ops.XOR: opcodes.XOR,
    ops.SHL: opcodes.SLLV,
    ops.SHR: opcodes.SRLV,
    ops.SAR: opcodes.SRAV,
}
_LOGICAL_IMMEDIATE = {ops.AND: opcodes.ANDI, ops.OR: opcodes.ORI, ops.XOR: opcodes.XORI}
_SHIFT_IMMEDIATE = {ops.SHL: opcodes.SLL, ops.SHR: opcodes.SRL, ops.SAR: opcodes.SRA}
_THROUGH_MULTIPLIER = {
    ops.DIV: (opcodes.DIV, opcodes.MFLO),
    ops.DIV_UNSIGNED: (opcodes.DIVU, opcodes.MFLO),
    ops.REM: (opcodes.DIV, opcodes.MFHI),
    ops.MUL_HIGH: (opcodes.MULT, opcodes.MFHI),
    ops.MUL_HIGH_UNSIGNED: (opcodes.MULTU, opcodes.MFHI),
}
_FLOATING = {
    ops.FADD: opcodes.FADD,
    ops.FSUB: opcodes.FSUB,
    ops.FMUL: opcodes.FMUL,
    ops.FDIV: opcodes.FDIV,
    ops.FNEG: opcodes.FNEG,
    ops.FABS: opcodes.FABS,
    ops.FSQRT: opcodes.FSQRT,
}
_ONE_TO_ONE = {
    ops.LEADING_ZEROS: opcodes.CLZ,
    ops.WIDEN: opcodes.WIDEN,
    ops.NARROW: opcodes.NARROW,
    ops.FLOAT_BITS: opcodes.MFC1,
    ops.FROM_BITS: opcodes.MTC1,
    ops.LOW_WORD: opcodes.MFC1,
    ops.HIGH_WORD: opcodes.MFHC1,
}
_NARROW_ACCESS = {
    ops.LOAD_U8: opcodes.LBU,
    ops.LOAD_I8: opcodes.LB,
    ops.LOAD_I16: opcodes.LH,
    ops.STORE_8: opcodes.SB,
    ops.STORE_16: opcodes.SH,
}


class Arithmetic:
    """`rules` has the method that selects each operation into a given register."""

    def __init__(self, out: Operands, used_once: Set[Value]) -> None:
        self._out = out
        self._absorbable = used_once
        """Values that Release 2's compound instructions may take in."""
        self.rules: dict[ops.Op, Callable[[Instruction, int], None]] = {
            **dict.fromkeys(_ON_REGISTERS, self._integer),
            **dict.fromkeys(_THROUGH_MULTIPLIER, self._through_multiplier),
            **dict.fromkeys(_FLOATING, self._floating),
            **dict.fromkeys(_ONE_TO_ONE, self._one_to_one),
            **dict.fromkeys(ops.COMPARISONS, lambda each, to: select_comparison(out, each, to)),
            **{op: self._load for op in ops.BY_NAME.values() if op.is_load},
            ops.LOAD_UNALIGNED: self._load_unaligned,
            ops.SELECT: lambda each, to: select_choice(out, each, to),
            ops.TO_FLOAT: self._to_float,
            ops.TO_INT: self._to_int,
            ops.FROM_WORDS: self._from_words,
        }

    def _integer(self, instruction: Instruction, result: int) -> None:
        out, op = self._out, instruction.op
        left, right = instruction.args
        source = out.register(left)
        if isinstance(right, Displacement):
            address = right.address
            out.emit(opcodes.ADDIU, result, (source,), address.offset, out.link(address))
        elif not isinstance(right, Int) or not self._immediate(op, result, source, right.value):
            out.emit(_ON_REGISTERS[op], result, (source, out.register(right)))

    def _immediate(self, op: ops.Op, result: int, source: int, number: int) -> bool:
        emit = self._out.emit
        if op in (ops.ADD, ops.OFFSET) and fits_signed(number):
            emit(opcodes.ADDIU, result, (source,), number)
        elif op is ops.SUB and fits_signed(-number):
            emit(opcodes.ADDIU, result, (source,), -number)
        elif op is ops.MUL and number > 0 and number.bit_count() == 1:
            emit(opcodes.SLL, result, (source,), number.bit_length() - 1)
        elif op in _SHIFT_IMMEDIATE:
            emit(_SHIFT_IMMEDIATE[op], result, (source,), number & 31)
        elif op in _LOGICAL_IMMEDIATE and fits_unsigned(number):
            emit(_LOGICAL_IMMEDIATE[op], result, (source,), number)
        elif op is ops.XOR and number == -1:
            emit(opcodes.NOR, result, (source, registers.ZERO))
        else:
            return False
        return True

    def _through_multiplier(self, instruction: Instruction, result: int) -> None:
        start, fetch = _THROUGH_MULTIPLIER[instruction.op]
        out, divisor = self._out, instruction.args[1]
        sources = self._registers(instruction.args)
        may_overflow = start is opcodes.DIV and (
            not isinstance(divisor, Int) or divisor.value == -1
        )
        if may_overflow and out.target.is_simulator:
            # SPIM skips the division of the least integer by -1, so its result is put there first.
            if fetch is opcodes.MFLO:
                out.emit(opcodes.MTLO, 0, sources[:1])
            else:
                out.emit(opcodes.MTHI, 0, (registers.ZERO,))
        out.emit(start, 0, sources)
        out.emit(fetch, result)

    def _floating(self, instruction: Instruction, result: int) -> None:
        op, args = instruction.op, instruction.args
        opcode = _FLOATING[op]
        if op is ops.FADD and self._absorbs(instruction, args[1], ops.FMUL):
            opcode, args = opcodes.MADD, [args[0], *args[1].args]
        elif op in (ops.FADD, ops.FSUB) and self._absorbs(instruction, args[0], ops.FMUL):
            opcode = opcodes.MADD if op is ops.FADD else opcodes.MSUB
            args = [args[1], *args[0].args]
        self._out.emit(opcode[instruction.type], result, self._registers(args))

    def _absorbs(self, user: Instruction, operand: Value, op: ops.Op) -> bool:
        return operand.op is op and operand in self._absorbable and in_same_block(operand, user)

    def _one_to_one(self, instruction: Instruction, result: int) -> None:
        self._out.emit(_ONE_TO_ONE[instruction.op], result, self._registers(instruction.args))

    def _to_float(self, instruction: Instruction, result: int) -> None:
        word = self._out.compute(opcodes.MTC1, self._registers(instruction.args), type_=F32)
        self._out.emit(opcodes.FROM_WORD[instruction.type], result, (word,))

    def _to_int(self, instruction: Instruction, result: int) -> None:
        truncate = opcodes.TRUNCATE[instruction.args[0].type]
        word = self._out.compute(truncate, self._registers(instruction.args), type_=F32)
        self._out.emit(opcodes.MFC1, result, (word,))

    def _from_words(self, instruction: Instruction, result: int) -> None:
        low, high = self._registers(instruction.args)
        self._out.emit(opcodes.MTC1, result, (low,))
        self._out.emit(opcodes.MTHC1, result, (high, result))

    def _load(self, load: Instruction, result: int) -> None:
        address = load.args[0]
        if load.type.is_float and self._is_indexed(load):
            self._out.emit(opcodes.LOAD_INDEXED[load.type], result, self._registers(address.args))
            return
        base, distance, ref = self._out.memory(address)
        opcode = _NARROW_ACCESS.get(load.op) or opcodes.LOAD[load.type]
        self._out.emit(opcode, result, (base,), distance, ref)

    def _load_unaligned(self, load: Instruction, result: int) -> None:
        base, distance, ref = self._out.memory(load.args[0], LAST_BYTE)
        self._out.emit(opcodes.LWL, result, (base,), distance, ref)
        base, distance, ref = self._out.memory(load.args[0])
        self._out.emit(opcodes.LWR, result, (base, result), distance, ref)

    def store(self, store: Instruction) -> None:
        out = self._out
        address, value = store.args
        if store.op is ops.STORE_UNALIGNED:
            source = out.register(value)
            for opcode, end in ((opcodes.SWL, LAST_BYTE), (opcodes.SWR, 0)):
                base, distance, ref = out.memory(address, end)
                out.emit(opcode, 0, (base, source), distance, ref)
            return
        if isinstance(value, Float) and value.type is F32 and not any(value.image):
            opcode, source = opcodes.STORE[I32], registers.ZERO
        elif value.type.is_float and self._is_indexed(store):
            out.emit(opcodes.STORE_INDEXED[value.type], 0, self._registers([*address.args, value]))
            return
        else:
            opcode = _NARROW_ACCESS.get(store.op) or opcodes.STORE[value.type]
            source = out.register(value)
        base, distance, ref = out.memory(address)
        out.emit(opcode, 0, (base, source), distance, ref)

    def _is_indexed(self, access: Instruction) -> bool:
        address = access.args[0]
        return (
            self._absorbs(access, address, ops.OFFSET)
            and not isinstance(address.args[0], Address)
            and not isinstance(address.args[1], Int | Displacement)
        )

    def _registers(self, values: list[Value]) -> list[int]:
        return [self._out.register(value) for value in values]
