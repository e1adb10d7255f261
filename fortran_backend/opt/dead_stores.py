"""Dead stores: to memory that nothing reads, or that the same block overwrites first.

store %p, 1
store %p, 2                     store %p, 2
"""

from fortran_backend.ir import ops
from fortran_backend.ir.memory import Memory, memory_of
from fortran_backend.ir.places import UNKNOWN, Places
from fortran_backend.ir.program import Function, Module
from fortran_backend.ir.values import Address, Instruction, Value

_REMEMBERED = 32


def remove_dead_stores(module: Module) -> None:
    memory = memory_of(module)
    maybe_read = memory.ever_read | UNKNOWN
    for function in module.defined_functions():
        for block in function.blocks:
            block.code = _without_dead_stores(block.code, function, memory, maybe_read)


def _without_dead_stores(
    code: list[Instruction], function: Function, memory: Memory, maybe_read: Places
) -> list[Instruction]:
    """A check between two stores does not save the first: memory is not seen after a failure.

    The library's is, to flush its files; so no check in the library may be able to fail.
    """
    kept = []
    overwritten: dict[tuple[Value, int], Places] = {}
    """Each address and size that is stored to further on, and the places that could read it."""
    for instruction in reversed(code):
        op = instruction.op
        if op.is_store:
            address = instruction.args[0]
            key = (address, instruction.access_size)
            readers = memory.conflicts(address, function) | memory.place(address)
            # All that touches a region is known, where a parameter's bytes may have any reader.
            is_region = isinstance(memory.atlas.root(address), Address)
            if key in overwritten or (is_region and not readers.meets(maybe_read)):
                continue
            overwritten[key] = readers
        elif overwritten and op.is_load:
            read = memory.place(instruction.args[0])
            overwritten = {key: each for key, each in overwritten.items() if not each.meets(read)}
        elif op in (ops.CALL, ops.SYSCALL):
            overwritten = {}
        kept.append(instruction)
        if len(overwritten) > _REMEMBERED:
            del overwritten[next(iter(overwritten))]
    return kept[::-1]
