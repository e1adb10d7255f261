"""Who calls whom, and what a program can reach."""

from fortran_backend.ir import ops
from fortran_backend.ir.graph import components
from fortran_backend.ir.program import ENTRY_NAME, Function, Module, callee
from fortran_backend.ir.values import Address, Instruction, Symbol, Value


class CallGraph:
    def __init__(self, module: Module) -> None:
        functions = module.defined_functions()
        self.sites: dict[Function, list[tuple[Function, Instruction]]] = {f: [] for f in functions}
        """The direct calls of each function, with their callers."""
        self.calls: dict[Function, list[Instruction]] = {f: [] for f in functions}
        self.indirect: dict[Function, None] = {}
        """The functions whose address is taken, which any indirect call may reach."""
        named: dict[Value, Function] = {
            address: each for each in module.functions.values() for address in each.addresses()
        }
        for function in functions:
            self._scan(function, named)
        self.callees: dict[Function, dict[Function, None]] = {f: {} for f in functions}
        for function, calls in self.calls.items():
            for call in calls:
                target = callee(call)
                if target in self.sites:
                    self.sites[target].append((function, call))
                for each in [target] if target else self.indirect:
                    if each.blocks:
                        self.callees[function][each] = None
        self.components = list(components(functions, self.callees.__getitem__))
        """Groups of mutually recursive functions, callees first."""
        self.recursive = {
            function
            for group in self.components
            for function in group
            if len(group) > 1 or function in self.callees[function]
        }

    def _scan(self, function: Function, named: dict[Value, Function]) -> None:
        operands: list[Value] = []
        """All but the targets of direct calls."""
        for instruction in function.instructions():
            if instruction.op is ops.CALL:
                self.calls[function].append(instruction)
                operands += instruction.args[1:] if callee(instruction) else instruction.args
            else:
                operands += instruction.args
        for address in filter(named.__contains__, operands):
            self.indirect[named[address]] = None

    def callees_first(self) -> list[Function]:
        return [function for group in self.components for function in reversed(group)]


def remove_unused_symbols(module: Module) -> None:
    pending = [module.functions[ENTRY_NAME]]
    used: set[Symbol] = set(pending)
    while pending:
        function = pending.pop()
        args = {arg for instruction in function.instructions() for arg in instruction.args}
        symbols = {arg.symbol for arg in args if isinstance(arg, Address)}
        pending += [symbol for symbol in symbols - used if isinstance(symbol, Function)]
        used |= symbols
        function.slots = [slot for slot in function.slots if slot in symbols]
    module.functions = {name: each for name, each in module.functions.items() if each in used}
    module.data = {name: each for name, each in module.data.items() if each in used}
