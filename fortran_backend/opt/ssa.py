"""Finding the value that a variable has at a point, adding the phis that this needs."""

from collections.abc import Mapping

from fortran_backend.ir import ops
from fortran_backend.ir.graph import dominators_of
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.values import Instruction, Value, zero


class Variable:
    def __init__(self, initial: Value) -> None:
        self.initial = initial
        self.at_end: dict[Block, Value] = {}
        """Its last value in each block that sets it. Complete before any lookup."""
        self.at_start: dict[Block, Value] = {}
        self.joins: set[Block] | None = None


class Lookup:
    """Phis go on the iterated dominance frontier, as in Cytron's method, but on demand."""

    def __init__(self, function: Function) -> None:
        self._dominators = dominators_of(function)
        self._unfilled: list[tuple[Variable, Instruction]] = []

    def at_end(self, variable: Variable, block: Block) -> Value:
        return variable.at_end.get(block) or self.at_start(variable, block)

    def at_start(self, variable: Variable, block: Block) -> Value:
        if variable.joins is None:
            variable.joins = self._joins(variable)
        path = []
        while (value := variable.at_start.get(block)) is None:
            path.append(block)
            if block in variable.joins:
                position = block.code[0].position if block.code else None
                value = Instruction(ops.PHI, variable.initial.type, [], position, block)
                self._unfilled.append((variable, value))
                break
            if block not in self._dominators.parent:
                value = variable.initial
                break
            block = self._dominators.parent[block]
            if value := variable.at_end.get(block):
                break
        variable.at_start.update(dict.fromkeys(path, value))
        return value

    def finish(self) -> None:
        while self._unfilled:
            variable, phi = self._unfilled.pop()
            phi.args = [self.at_end(variable, source) for source in phi.block.predecessors]
            phi.block.phis.append(phi)

    def _joins(self, variable: Variable) -> set[Block]:
        frontiers = self._dominators.frontiers
        joins: set[Block] = set()
        pending = list(variable.at_end)
        while pending:
            for join in frontiers.get(pending.pop(), ()):
                if join not in joins:
                    joins.add(join)
                    pending.append(join)
        return joins


def repair(function: Function, copies: Mapping[Instruction, list[Instruction]]) -> None:
    """After instructions were copied to other blocks, give each use whichever copy reaches it."""
    if not copies:
        return
    lookup = Lookup(function)
    variables: dict[Instruction, Variable] = {}
    copied = copies.keys()
    for block in function.blocks:
        for user in block.phis + block.code:
            if copied.isdisjoint(user.args):
                continue
            for number, arg in enumerate(user.args):
                if not isinstance(arg, Instruction) or arg not in copies:
                    continue
                if arg.block is block and user.op is not ops.PHI:
                    continue
                if arg not in variables:
                    variables[arg] = Variable(zero(arg.type))
                    variables[arg].at_end = {each.block: each for each in (arg, *copies[arg])}
                if user.op is ops.PHI:
                    user.args[number] = lookup.at_end(variables[arg], block.predecessors[number])
                else:
                    user.args[number] = lookup.at_start(variables[arg], block)
    lookup.finish()
