"""Checking that a module keeps the rules of the IR."""

from collections import Counter

from fortran_backend.ir import ops
from fortran_backend.ir.graph import Dominators
from fortran_backend.ir.kept import kept_analyses
from fortran_backend.ir.program import Block, Data, Function, Module, Slot, callee
from fortran_backend.ir.types import F32, F64, I32, VOID, Type
from fortran_backend.ir.values import Address, Instruction, Parameter, Switch, Value

_ALLOWED = {"i": {I32}, "s": {F32}, "d": {F64}, "f": {F32, F64}, "t": {I32, F32, F64}, "v": {VOID}}
_SUCCESSORS = {ops.JUMP: 1, ops.BRANCH: 2, ops.RETURN: 0, ops.UNREACHABLE: 0}


class InvalidIR(Exception):
    def __init__(self, function: Function, problem: str, instruction: Instruction | None) -> None:
        where = f" at {instruction.op} ({instruction.position})" if instruction else ""
        super().__init__(f"invalid IR in {function.name}{where}: {problem}")
        self.problem = problem
        self.instruction = instruction


def verify(module: Module) -> None:
    memory = module.kept_memory
    for function in module.defined_functions():
        verify_function(function)
        for instruction in function.instructions():
            if memory and not memory.allows_for(instruction, function):
                raise InvalidIR(function, "what is kept of memory is stale", instruction)
            for arg in instruction.args:
                if isinstance(arg, Address) and not isinstance(arg.symbol, Slot):
                    table = module.data if isinstance(arg.symbol, Data) else module.functions
                    if table.get(arg.symbol.name) is not arg.symbol:
                        problem = f"@{arg.symbol.name} is not in the module"
                        raise InvalidIR(function, problem, instruction)


def verify_function(function: Function) -> None:
    _Verifier(function).run()


class _Verifier:
    def __init__(self, function: Function) -> None:
        self._function = function
        self._current: Instruction | None = None

    def _require(self, condition: object, problem: str) -> None:
        if not condition:
            raise InvalidIR(self._function, problem, self._current)

    def run(self) -> None:
        function = self._function
        self._require(function.blocks, "a function needs a block")
        self._require(not function.entry.predecessors, "the entry block has a predecessor")
        edges = Counter((b, s) for b in function.blocks for s in b.successors)
        back = Counter((p, b) for b in function.blocks for p in b.predecessors)
        self._require(edges == back, "predecessors and successors disagree")
        self._require(set(edges.values()) <= {1}, "a block has the same successor twice")
        for block in function.blocks:
            self._shape(block)
        dominators = Dominators(function)
        self._require(len(dominators.order) == len(function.blocks), "a block is unreachable")
        for analyse, kept in list(kept_analyses(function).items()):
            self._require(kept == analyse(function), f"the result of {analyse.__name__} is stale")
        places = {each: number for number, each in enumerate(function.instructions())}
        local = {*function.parameters, *function.slots}
        for self._current in places:
            self._types(self._current)
            for number, arg in enumerate(self._current.args):
                if isinstance(arg, Instruction):
                    self._require(arg in places, "an operand is not in the function")
                    self._dominance(self._current, number, arg, dominators, places)
                elif isinstance(arg, Parameter):
                    self._require(arg in local, "a parameter is another function's")
                elif isinstance(arg, Address) and isinstance(arg.symbol, Slot):
                    self._require(arg.symbol in local, "a slot is another function's")

    def _shape(self, block: Block) -> None:
        self._require(block.code, "a block is empty")
        for self._current in block.phis + block.code:
            op = self._current.op
            self._require(self._current.block is block, "an instruction names the wrong block")
            ends = self._current is block.terminator
            self._require((op in ops.TERMINATORS) == ends, "a block ends with its one terminator")
        self._require(all(phi.op is ops.PHI for phi in block.phis), "only phis lead a block")
        self._require(all(each.op is not ops.PHI for each in block.code), "a phi is out of place")
        last, count = block.terminator, len(block.successors)
        if isinstance(last, Switch):
            reached = {0, *last.cases.values()}
            self._require(count > 1 and reached == set(range(count)), "cases and targets disagree")
        else:
            self._require(count == _SUCCESSORS[last.op], "wrong number of targets")

    def _dominance(
        self,
        user: Instruction,
        number: int,
        operand: Instruction,
        dominators: Dominators,
        places: dict[Instruction, int],
    ) -> None:
        if user.op is ops.PHI:
            ready = dominators.dominates(operand.block, user.block.predecessors[number])
        elif operand.block is user.block:
            ready = places[operand] < places[user]
        else:
            ready = dominators.dominates(operand.block, user.block)
        self._require(ready, "an operand is not defined on every path to its use")

    def _types(self, instruction: Instruction) -> None:
        op, args = instruction.op, instruction.args
        given = [arg.type for arg in args]
        self._require(VOID not in given, "an operand has no value")
        operands, result = op.signature.split(">")
        if op is ops.CALL:
            self._require(given[:1] == [I32], "a call needs a function")
            if target := callee(instruction):
                wanted = [parameter.type for parameter in target.parameters]
                agrees = given[1:] == wanted and instruction.type is target.result
                self._require(agrees, f"the call does not match @{target.name}")
            return
        if op is ops.PHI:
            operands = "t" * len(instruction.block.predecessors)
        elif op is ops.SYSCALL:
            operands = "i" * max(len(args), 1)
        elif op is ops.RETURN:
            wanted = [] if self._function.result is VOID else [self._function.result]
            self._require(given == wanted, "the result does not match the function")
            operands = "t" * len(args)
        self._require(len(args) == len(operands), "wrong number of operands")
        values: list[Value] = [*args, instruction]
        chosen: dict[str, Type] = {}
        for letter, value in zip(operands + result, values, strict=True):
            fits = value.type in _ALLOWED[letter] and chosen.setdefault(letter, value.type)
            self._require(fits is value.type, "wrong type")
