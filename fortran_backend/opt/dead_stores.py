"""Dead stores: to memory that nothing reads, or that the same block overwrites first."""

from fortran_backend.ir import ops
from fortran_backend.ir.program import Function, Module
from fortran_backend.ir.values import Address, Instruction, Value
from fortran_backend.opt.memory import PARAMETERS, UNKNOWN, Memory

_REMEMBERED = 32


def remove_dead_stores(module: Module) -> None:
    memory = Memory(module)
    for function in module.defined_functions():
        for block in function.blocks:
            block.code = _without_dead_stores(block.code, function, memory)


def _without_dead_stores(
    code: list[Instruction], function: Function, memory: Memory
) -> list[Instruction]:
    kept = []
    overwritten: dict[tuple[Value, int], int] = {}
    for instruction in reversed(code):
        op = instruction.op
        if op.is_store:
            address = instruction.args[0]
            conflicts, key = memory.conflicts(address, function), (address, instruction.access_size)
            is_unread = conflicts and not conflicts & (memory.ever_read & ~PARAMETERS | UNKNOWN)
            if key in overwritten or (is_unread and isinstance(memory.root(address), Address)):
                continue
            overwritten[key] = conflicts
        elif overwritten and op.is_load:
            read = memory.bit(instruction.args[0])
            overwritten = {
                key: mask for key, mask in overwritten.items() if mask and not mask & read
            }
        elif op in (ops.CALL, ops.SYSCALL):
            overwritten = {}
        kept.append(instruction)
        if len(overwritten) > _REMEMBERED:
            del overwritten[next(iter(overwritten))]
    return kept[::-1]
