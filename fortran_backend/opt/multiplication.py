"""A multiplication by a constant becomes two shifts and a sum or difference, where that is quicker.

    %p = mul %n, 24                 %p = add (mul %n, 16), (mul %n, 8)

A product with a power of two is the IR's way to write a shift. Both sides are equal modulo 2**32.
"""

from fortran_backend.ir import ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.processor import Processor
from fortran_backend.ir.program import Function
from fortran_backend.ir.types import INT_MAX
from fortran_backend.ir.values import Instruction, Int

_STEPS = 3


def multiply_by_shifting(function: Function, processor: Processor) -> None:
    if processor.latency(ops.MUL) <= _STEPS:
        return
    for block in function.blocks:
        if not any(each.op is ops.MUL for each in block.code):
            continue
        code, block.code = block.code, []
        for instruction in code:
            if instruction.op is ops.MUL:
                _expand(Calculator(block, instruction.position), instruction)
            block.code.append(instruction)


def _expand(out: Calculator, product: Instruction) -> None:
    value, factor = product.args
    if isinstance(factor, Int) and (found := _as_two_terms(factor.value)):
        product.op, first, second = found
        product.args = [out.multiply(value, first), out.multiply(value, second)]


def _as_two_terms(factor: int) -> tuple[ops.Op, int, int] | None:
    """The factor as a sum or difference of two shifts; None if it needs more, or only one."""
    lowest = factor & -factor
    if factor == 0 or factor == lowest:
        return None
    if _is_shift(factor - lowest):
        return ops.ADD, factor - lowest, lowest
    if _is_shift(factor + lowest):
        return ops.SUB, factor + lowest, lowest
    if _is_shift(lowest - factor):
        return ops.SUB, lowest, lowest - factor
    return None


def _is_shift(factor: int) -> bool:
    return 0 < factor <= INT_MAX and factor.bit_count() == 1
