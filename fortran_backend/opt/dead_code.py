"""Dead code: whatever no effect depends on, cycles of phis included."""

from fortran_backend.ir import ops
from fortran_backend.ir.program import Function
from fortran_backend.ir.values import Value
from fortran_backend.opt.numbering import is_pure_call

_REMOVABLE = frozenset(op for op in ops.BY_NAME.values() if op.is_pure or op.is_load) | {
    ops.STACK_POINTER
}


def remove_dead_code(function: Function) -> None:
    pending: list[Value] = [
        instruction
        for block in function.blocks
        for instruction in block.code
        if instruction.op not in _REMOVABLE
        and not (instruction.op is ops.CALL and is_pure_call(instruction))
    ]
    live = set(pending)
    while pending:
        for arg in pending.pop().args:
            if arg not in live:
                live.add(arg)
                pending.append(arg)
    for block in function.blocks:
        block.code = [instruction for instruction in block.code if instruction in live]
        if block.phis:
            block.phis = [phi for phi in block.phis if phi in live]
