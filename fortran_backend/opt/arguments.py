"""A parameter that always gets the same constant becomes that constant; an unused one goes."""

from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.program import Module, Slot, resolve
from fortran_backend.ir.values import Address, Float, Int, Value
from fortran_backend.opt.promises import Promises


def propagate_arguments(module: Module) -> None:
    graph = CallGraph(module)
    promises = Promises(module)
    fixed: dict[Value, Value] = {}
    functions = [f for f in graph.callees_first() if graph.sites[f] and f not in graph.indirect]
    for function in reversed(functions):
        found: dict[Value, Value] = {}
        for number, parameter in enumerate(function.parameters, 1):
            given = {resolve(call.args[number], fixed) for _, call in graph.sites[function]} - {
                parameter
            }
            if len(given) == 1 and _is_constant(value := given.pop()):
                found[parameter] = value
        if module.processor.is_pipelined and any(isinstance(v, Address) for v in found.values()):
            _, call = graph.sites[function][0]
            for number in promises.lost_at(call, function):
                found.pop(function.parameters[number - 1], None)
        function.substitute(found)
        fixed |= found
    for function in functions:
        used = {arg for instruction in function.instructions() for arg in instruction.args}
        kept = [n for n, parameter in enumerate(function.parameters, 1) if parameter in used]
        function.parameters = [function.parameters[number - 1] for number in kept]
        for _, call in graph.sites[function]:
            call.args = [call.args[number] for number in (0, *kept)]


def _is_constant(value: Value) -> bool:
    is_static = isinstance(value, Address) and not isinstance(value.symbol, Slot)
    return is_static or isinstance(value, Int | Float)
