"""Value numbering: each computation is simplified, and made once on any path.

    %a = add %i, 1                  %a = add %i, 1
    %b = add %a, -1
    %c = add %b, 1
    store %p, %c                    store %p, %a

A condition is also known beyond a branch or a check on it.
"""

from fortran_backend.ir import ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.graph import dominators_of
from fortran_backend.ir.program import Block, Function, callee
from fortran_backend.ir.types import Type
from fortran_backend.ir.values import ONE, ZERO, Instruction, Int, Value
from fortran_backend.opt.algebra import opposite, simplify

_Key = tuple[object, ...]
_DEEPEST_RULE = 30
"""What a rule makes is simplified in turn, which could follow a chain as long as the program."""


def number_values(function: Function) -> None:
    _Numbering(function).run()


def is_pure_call(instruction: Instruction) -> bool:
    """Whether this calls a library routine whose result depends on its operands alone."""
    target = callee(instruction) if instruction.op is ops.CALL else None
    if target is None or target.blocks:
        return False
    behaviour = target.behaviour
    return not behaviour.has_state and behaviour.reads == behaviour.writes == frozenset()


class _Numbering(Calculator):
    def __init__(self, function: Function) -> None:
        super().__init__(function.entry, None)
        self._function = function
        self._dominators = dominators_of(function)
        # Blocks come in preorder, so an entry that does not dominate this one is of no more use.
        self._known: dict[_Key, tuple[Value, Block]] = {}
        self._replaced: dict[Value, Value] = {}
        self._depth = 0

    def run(self) -> None:
        replaced = self._replaced
        for block in self._dominators.preorder():
            self.block = block
            self._learn_from_branch(block)
            if block.phis:
                block.phis = [phi for phi in block.phis if self._keeps_phi(phi)]
            code, block.code = block.code, []
            for instruction in code:
                for arg in instruction.args:
                    if arg in replaced:
                        instruction.args = [replaced.get(each, each) for each in instruction.args]
                        break
                if not instruction.op.is_pure:
                    self._visit_effect(instruction)
                    continue
                self.position = instruction.position
                value = self._numbered(instruction)
                if value is not instruction:
                    replaced[instruction] = value
        for block in self._function.blocks if replaced else ():
            for phi in block.phis:
                phi.args = [replaced.get(arg, arg) for arg in phi.args]

    def emit(self, op: ops.Op, type_: Type, args: list[Value]) -> Value:
        instruction = Instruction(op, type_, args, self.position, self.block)
        if self._depth == _DEEPEST_RULE:
            return self._first(instruction)
        self._depth += 1
        value = self._numbered(instruction)
        self._depth -= 1
        return value

    def _numbered(self, instruction: Instruction) -> Value:
        op, args = instruction.op, instruction.args
        if op is ops.SELECT:
            args[0] = self._find((args[0],)) or args[0]
        return simplify(self, op, instruction.type, args) or self._first(instruction)

    def _first(self, instruction: Instruction) -> Value:
        """An equal value that is already there, or else the instruction, now appended."""
        op, args, type_ = instruction.op, instruction.args, instruction.type
        key = (op, type_, *args)
        earlier = self._find(key)
        if earlier is None and op.commutes:
            earlier = self._find((op, type_, args[1], args[0]))
        # The FPU's flag does not last, and comparing again is cheaper than keeping it.
        is_stale = (
            op in ops.FLOAT_COMPARISONS
            and isinstance(earlier, Instruction)
            and earlier.block is not self.block
        )
        if earlier and not is_stale:
            return earlier
        self._known[key] = (instruction, self.block)
        self.block.code.append(instruction)
        return instruction

    def _find(self, key: _Key) -> Value | None:
        entry = self._known.get(key)
        if entry and (entry[1] is self.block or self._dominators.dominates(entry[1], self.block)):
            return entry[0]
        return None

    def _keeps_phi(self, phi: Instruction) -> bool:
        phi.args = [self._replaced.get(arg, arg) for arg in phi.args]
        others = set(phi.args) - {phi}
        key = (phi.block, *phi.args)
        same = others.pop() if len(others) == 1 else self._find(key)
        if same is None:
            self._known[key] = (phi, phi.block)
        else:
            self._replaced[phi] = same
        return same is None

    def _visit_effect(self, instruction: Instruction) -> None:
        op, args = instruction.op, instruction.args
        if op is ops.BRANCH or op is ops.CHECK:
            if args[0].op is ops.NE and args[0].args[1] is ZERO:
                args[0] = args[0].args[0]
            args[0] = self._find((args[0],)) or args[0]
        if op is ops.CHECK:
            if isinstance(args[0], Int) and args[0].value:
                return
            self._learn(args[0], True)
        elif op is ops.CHECK_RANGE or (op is ops.CALL and is_pure_call(instruction)):
            if (earlier := self._first(instruction)) is not instruction:
                self._replaced[instruction] = earlier
            return
        self.block.code.append(instruction)

    def _learn_from_branch(self, block: Block) -> None:
        if (
            len(block.predecessors) == 1
            and (source := block.predecessors[0]).terminator.op is ops.BRANCH
        ):
            self._learn(source.terminator.args[0], block is source.successors[0])

    def _learn(self, condition: Value, holds: bool) -> None:
        if not isinstance(condition, Instruction):
            return
        truth, falsity = (ONE, ZERO) if holds else (ZERO, ONE)
        op, args = condition.op, condition.args
        # Only branches, checks and selects look under this key, since "true" need not be 1.
        self._known[condition,] = (truth, self.block)
        if op in ops.COMPARISONS:
            self._known[op, condition.type, *args] = (truth, self.block)
        if contrary := opposite(condition):
            contrary_op, left, right = contrary
            self._known[contrary_op, condition.type, left, right] = (falsity, self.block)
        if op is ops.EQ and args[1] is ZERO:
            self._learn(args[0], not holds)
