"""Which results stay on the operand stack, which need a local, and which are not needed at all.

    %a = add %x, 1              local.get $x; i32.const 1; i32.add
    %b = mul %a, %y             local.get $y; i32.mul

A result with one use, in its own block, is computed at that use. A pure operation can always wait
till then. A load can if nothing with an effect comes between.
"""

from collections import Counter
from collections.abc import Sequence

from fortran_backend.ir import ops
from fortran_backend.ir.program import Block
from fortran_backend.ir.values import Instruction, Int, Value
from fortran_backend.wasm.memory import STACK_BOTTOM

_DEEPEST_TREE = 24


class Trees:
    def __init__(self, blocks: Sequence[Block]) -> None:
        """Each block comes after those that dominate it. Accesses lose their displacements."""
        self.displacements: dict[Instruction, int] = {}
        self.roots: dict[Block, list[Instruction]] = {}
        """The instructions that are carried out where they stand."""
        self.deferred: set[Value] = set()
        self.uses: Counter[Value] = Counter()
        self.far_used: set[Value] = set()
        """What some other block than its own needs."""
        self._moments: dict[Value, tuple[int, int]] = {}
        """At a value's use: how many effects follow in the block, and how deep its tree is."""
        for block in blocks:
            for phi in block.phis:
                for value, predecessor in zip(phi.args, block.predecessors, strict=True):
                    self._note_use(value, predecessor, (0, 0))
        for block in reversed(blocks):
            self.roots[block] = self._find_roots(block)

    def _find_roots(self, block: Block) -> list[Instruction]:
        """Last to first, so that all of a result's uses are known when it is reached."""
        roots = []
        later_effects = 0
        for instruction in reversed(block.code):
            op = instruction.op
            has_effect = not (op.is_pure or op.is_load)
            if not has_effect and not self.uses[instruction]:
                continue
            if has_effect and op not in ops.TERMINATORS:
                later_effects += 1
            if not has_effect and self._can_wait(instruction, later_effects):
                self.deferred.add(instruction)
                effects, depth = self._moments[instruction]
                moment = (effects, depth + 1)
            else:
                roots.append(instruction)
                moment = (later_effects, 0)
            if op.is_load or op.is_store:
                self._take_displacement(instruction)
            for arg in instruction.args:
                self._note_use(arg, block, moment)
        roots.reverse()
        return roots

    def _can_wait(self, instruction: Instruction, later_effects: int) -> bool:
        if self.uses[instruction] > 1 or instruction in self.far_used:
            return False
        effects_after_use, depth = self._moments[instruction]
        passes_effect = effects_after_use != later_effects
        return depth < _DEEPEST_TREE and not (instruction.op.is_load and passes_effect)

    def _note_use(self, value: Value, block: Block, moment: tuple[int, int]) -> None:
        if isinstance(value, Instruction):
            self.uses[value] += 1
            self._moments[value] = moment
            if value.block is not block:
                self.far_used.add(value)

    def _take_displacement(self, access: Instruction) -> None:
        """WebAssembly adds a displacement without wrapping round, and the IR's sums wrap.

        They agree if the base is not negative. No variable lies below STACK_BOTTOM, so that holds
        of a variable's address less a displacement that is no greater. Any other access is wild, or
        on an exhausted stack, and may as well be stopped.
        """
        address = access.args[0]
        if address.op is ops.OFFSET or address.op is ops.ADD:
            base, amount = address.args
            if isinstance(amount, Int) and 0 <= amount.value <= STACK_BOTTOM:
                self.displacements[access] = amount.value
                access.args[0] = base
