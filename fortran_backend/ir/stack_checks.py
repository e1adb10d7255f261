"""Checks that the stack has room for a call, on a machine that does not report it well itself."""

from fortran_backend.ir import ops
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.program import ENTRY_NAME, LIBRARY_PREFIX, Data, Function, Module, callee
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import Instruction

_STACK_LIMIT = "stack.limit"
_SIZE_ROUTINE = "stack_size"


def check_stack(b: ProgramBuilder, needed: int = 0) -> None:
    """Goes before a call that may be recursive. A small frame fits in the limit's margin."""
    limit = b.load(I32, _limit(b.module).address())
    pointer = b.subtract(b.emit(ops.STACK_POINTER, I32, []), needed)
    cause = f"this call needs {needed} bytes" if needed else "the recursion is too deep"
    b.check(b.compare(">", pointer, limit), f"the stack is exhausted: {cause}")


def set_stack_limit(b: ProgramBuilder) -> None:
    """Goes at the program's entry, once all its checks are made."""
    if limit := b.module.data.get(_STACK_LIMIT):
        size = b.runtime(_SIZE_ROUTINE, result=I32)
        b.store(limit.address(), b.subtract(b.emit(ops.STACK_POINTER, I32, []), size))


def has_stack_checks(module: Module) -> bool:
    return LIBRARY_PREFIX + _SIZE_ROUTINE in module.functions


def add_stack_checks(module: Module, unchecked_frame: int) -> None:
    """Check each call that may recur or needs a large frame, unless the front end has done so.

    This follows the optimiser, so that recursion which it makes a loop still takes no stack.
    """
    if has_stack_checks(module):
        return
    graph = CallGraph(module)
    risky: dict[Function, int] = {}
    for function in module.defined_functions():
        if (size := sum(slot.size for slot in function.slots)) > unchecked_frame:
            risky[function] = size
        elif function in graph.recursive:
            risky[function] = 0
    if not risky:
        return
    # The program's own frame may be the large one, so the limit is set in a new entry above it.
    main = module.functions.pop(ENTRY_NAME)
    main.name = "main.program"
    module.add_function(main)
    entry = Function(ENTRY_NAME, [], position=main.position)
    module.functions = {ENTRY_NAME: entry, **module.functions}
    b = ProgramBuilder(module, entry)
    for calls in graph.calls.values():
        for call in calls:
            targets = [target] if (target := callee(call)) else graph.indirect
            if sizes := [risky[each] for each in targets if each in risky]:
                _check_before(b, call, max(sizes))
    b.block, b.position = entry.entry, main.position
    _limit(module)
    set_stack_limit(b)
    if main in risky:
        check_stack(b, risky[main])
    b.call(main)
    b.return_()
    b.finish()


def _limit(module: Module) -> Data:
    """Makes the word that holds the lowest stack pointer allowed, if there is none yet."""
    return module.data.get(_STACK_LIMIT) or module.add_data(Data(_STACK_LIMIT, 4, 4))


def _check_before(b: ProgramBuilder, call: Instruction, needed: int) -> None:
    block = call.block
    at = block.code.index(call)
    block.code, rest = block.code[:at], block.code[at:]
    b.block, b.position = block, call.position
    check_stack(b, needed)
    block.code += rest
