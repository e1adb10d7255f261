"""A scalar that a procedure only reads is passed by value.

    call @f, $n                           call @f, (load $n)
    function @f(%n): ... load %n          function @f(%n): ... %n

The caller's load must be harmless, or one that the callee was sure to make.
"""

from fortran_backend.ir import ops
from fortran_backend.ir.graph import reverse_postorder
from fortran_backend.ir.memory import Memory
from fortran_backend.ir.program import Function, Module, callee
from fortran_backend.ir.values import Instruction, Parameter, Value
from fortran_backend.opt.accessible import Accessible
from fortran_backend.opt.certainty import Certainty


def pass_by_value(module: Module) -> None:
    memory = Memory(module)
    graph = memory.calls
    accessible, certainty = Accessible(module, graph), Certainty(memory)
    loads_before: dict[Instruction, list[Instruction]] = {}
    """The loads that each call now needs. Callees go first, so a caller may pass the gain on."""
    for function in graph.callees_first():
        _insert_loads(function, loads_before)
        sites = [call for _, call in graph.sites[function]]
        if function in graph.indirect or not sites:
            continue
        # Found before any call is changed: in `call @f, %n, %n` the first %n is about to become a
        # load, and the second would then seem to be merely passed on.
        uses = _uses_of_parameters(function)
        sure = certainty.sure_to_run(reverse_postorder(function))
        replacements: dict[Value, Value] = {}
        for number, old in enumerate(function.parameters, 1):
            loads = uses[old]
            if len({(load.op, load.type) for load in loads}) != 1 or not loads[0].op.is_load:
                continue  # It is used as more than the address of one value.
            first = loads[0]
            if memory.conflicts(old, function).meets(memory.summaries[function].writes):
                continue  # The value may change during the call.
            if sure.isdisjoint(loads) and not accessible.covers(first):
                continue  # The caller's load might fault where the callee would have made none.
            new = function.parameters[number - 1] = Parameter(old.name, first.type)
            replacements |= dict.fromkeys([old, *loads], new)
            for call in sites:
                if call.args[number] is not old:
                    load = Instruction(
                        first.op, first.type, [call.args[number]], call.position, call.block
                    )
                    loads_before.setdefault(call, []).append(load)
                    call.args[number] = load
        _insert_loads(function, loads_before)
        if replacements:
            for block in function.blocks:
                block.code = [each for each in block.code if each not in replacements]
            function.substitute(replacements)
    for function in graph.recursive:
        _insert_loads(function, loads_before)


def _uses_of_parameters(function: Function) -> dict[Parameter, list[Instruction]]:
    """Apart from the function's own calls that only hand a parameter on in the same position."""
    users = function.users()
    return {
        parameter: [
            user
            for user in users.get(parameter, ())
            if not _passes_to_itself(user, function, parameter, number)
        ]
        for number, parameter in enumerate(function.parameters, 1)
    }


def _passes_to_itself(user: Instruction, function: Function, parameter: Value, number: int) -> bool:
    is_recursion = user.op is ops.CALL and callee(user) is function
    return is_recursion and user.args[number] is parameter and user.args.count(parameter) == 1


def _insert_loads(function: Function, loads_before: dict[Instruction, list[Instruction]]) -> None:
    for block in function.blocks if loads_before else ():
        if not loads_before.keys().isdisjoint(block.code):
            block.code = [each for i in block.code for each in (*loads_before.pop(i, ()), i)]
