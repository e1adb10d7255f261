"""Unroll-and-jam: several turns of an outer loop share one inner loop.

    do j                                do j, by twos, while the guards hold for both
      t = b(j)                            t0 = b(j); t1 = b(j+1)
      do i: c(i) += t*a(i,j)              do i: c(i) += t0*a(i,j); c(i) += t1*a(i,j+1)
                                        the nest as it was, for the turns that are left

The turns then share loads and stores, their sums overlap in the pipeline, and a loop that strides
along a row uses all of each cache line. Every sum is still added in its own order.
`dependence.py` says when it is safe.
"""

from functools import partial, reduce
from typing import NamedTuple

from fortran_backend.ir import edges, ops
from fortran_backend.ir.addresses import without_offsets
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.memory import Memory
from fortran_backend.ir.processor import Processor
from fortran_backend.ir.program import Block, Function, Module
from fortran_backend.ir.types import I32, VOID, Type
from fortran_backend.ir.values import ZERO, Instruction, Value, integer
from fortran_backend.opt.cloning import copy_blocks
from fortran_backend.opt.dependence import Condition, Dependences, is_wide
from fortran_backend.opt.loop_shape import AtEnd, has_loops, shaped_loops
from fortran_backend.opt.nests import Nest, Part, find_nest, linear

_FACTORS = (4, 2)
"""Powers of two."""
_FEWEST_INNER_TURNS = 6
_MOST_OPERATIONS = 40
_SHARE_FOR_POINTERS = 0.4
"""Of the integer registers. The outer loop and the passing results need the others."""
_PASSING_FLOATS = 7
"""Registers left for what a turn loads and computes."""
_MOST_NESTS = 24


class _Plan(NamedTuple):
    factor: int
    in_step: bool
    conditions: list[Condition]


def jam_nests(module: Module) -> None:
    if not module.processor.is_pipelined:
        return  # There is no wait to hide, and little room for code.
    memory = None
    for function in filter(has_loops, module.defined_functions()):
        if function.is_compact:
            continue
        loops, jammed = shaped_loops(function, own_exits=True), 0
        # Later nests come first, so that what is known of the code before a nest is still true.
        for loop in loops.inner_first:
            nest = find_nest(loop, loops) if jammed < _MOST_NESTS else None
            if nest and _gains(nest):
                memory = memory or Memory(module)
                if plan := _plan(nest, Dependences(nest, function, memory), module.processor):
                    _Jam(function, nest, plan).run()
                    jammed += 1
        if jammed:
            edges.remove_unreachable_blocks(function)


def _gains(nest: Nest) -> bool:
    later = nest.inner_later.constant
    if later is not None and later + 1 < _FEWEST_INNER_TURNS:
        return False
    if any(phi.type.is_float for phi in nest.body.phis):
        return True  # Each turn waits for the last.
    for _, part, address in nest.references:
        if part is Part.INNER and address and address.inner.terms:
            if not address.outer.terms:
                return True  # The turns share it.
            if is_wide(address.inner) and not is_wide(address.outer):
                return True  # They share its cache line.
    return False


def _plan(nest: Nest, dependences: Dependences, processor: Processor) -> _Plan | None:
    for factor in _FACTORS:
        later = nest.outer_later.constant
        if (later is None or later + 1 >= factor) and _fits(nest, factor, processor):
            for in_step in (True, False):
                conditions = dependences.conditions(factor, in_step)
                if conditions is not None:
                    return _Plan(factor, in_step, conditions)
    return None


def _fits(nest: Nest, factor: int, processor: Processor) -> bool:
    """Whether the joint inner loop would be of moderate size, and have the registers it needs."""
    body, outer = nest.body, nest.outer.loop
    operations = sum(
        each.type.is_float or each.op.is_load or each.op.is_store for each in body.code
    )
    pointers: dict[object, int] = {}
    for access, part, address in nest.references:
        if part is Part.INNER and address:
            key = (address.start.variable_part, frozenset(address.inner.terms.items()))
            pointers[key] = factor if address.outer.constant is None else 1
        elif part is Part.INNER:
            pointers[access] = factor
    held = {
        arg
        for each in body.code
        for arg in each.args
        if arg.type.is_float and (arg.op is ops.PHI or not nest.inner.loop.defines(arg))
    }
    floats = sum(factor if outer.defines(each) else 1 for each in held)
    return (
        operations * factor <= _MOST_OPERATIONS
        and sum(pointers.values()) <= processor.integer_registers * _SHARE_FOR_POINTERS
        and floats <= processor.float_registers - _PASSING_FLOATS
    )


class _Jam:
    """Builds the new nest in front of the old one."""

    def __init__(self, function: Function, nest: Nest, plan: _Plan) -> None:
        self._function = function
        self._nest = nest
        self._plan = plan
        self._loop = nest.outer.loop
        self._out = Calculator(function.new_block(), nest.outer.latch.terminator.position)
        self._turns: list[dict[Value, Value]] = [{} for _ in range(plan.factor)]
        """For each turn of a group, its copy of each value."""

    def run(self) -> None:
        nest, out, factor = self._nest, self._out, self._plan.factor
        header, preheader, top = self._loop.header, self._loop.preheader, out.block
        ((latch, exit_),) = self._loop.exits()
        self._pass_results_through(exit_)

        # A count of 2**32 looks like none, and is left to the old nest.
        before = AtEnd(preheader)
        count = nest.outer.computed(before, None, nest.outer_later + 1)
        rest = before.binary(ops.AND, count, factor - 1)
        grouped = before.subtract(count, rest)
        edges.replace_with_branch(preheader, self._may_begin(before, grouped), top, header)

        phis = [self._phi(phi.type) for phi in header.phis]
        left = self._phi(I32)
        edges.add_predecessor(top, preheader, [*edges.incoming(preheader, header), grouped])
        self._turns[0].update(zip(header.phis, phis, strict=True))
        for number in range(1, factor):
            self._turns[number].update(self._counters_after(number))
        self._heads(phis)
        self._inner_loop()
        carried = self._tails()

        after, still_left = self._function.new_block(), out.add(left, -factor)
        edges.add_predecessor(top, out.block, [*carried, still_left])
        edges.add_predecessor(after, out.block)
        self._branch(still_left, top, after)
        out.block = after
        edges.add_predecessor(header, after, carried)
        edges.add_predecessor(exit_, after, _copies(edges.incoming(latch, exit_), self._turns[-1]))
        self._branch(rest, header, exit_)

    def _pass_results_through(self, exit_: Block) -> None:
        """Whatever is used after the nest gets a phi at its exit, where the new nest will join."""
        phis: dict[Value, Value] = {}
        outside = [block for block in self._function.blocks if block not in self._loop.members]
        defined = {each for block in self._loop.blocks for each in block.phis + block.code}
        for block in outside:
            for user in block.code if block is exit_ else block.phis + block.code:
                if defined.isdisjoint(user.args):
                    continue
                for arg in user.args:
                    if arg in defined and arg not in phis:
                        phi = Instruction(ops.PHI, arg.type, [arg], user.position, exit_)
                        exit_.phis.append(phi)
                        phis[arg] = phi
                user.args = _copies(user.args, phis)

    def _may_begin(self, before: Calculator, grouped: Value) -> Value:
        nest = self._nest
        tests = [before.compare("!=", grouped, ZERO)]
        inner_later = nest.outer.computed(before, None, nest.inner_later)
        tests.append(before.compare(">=", inner_later, integer(_FEWEST_INNER_TURNS - 1)))
        tests += [each.computed(before, nest.outer.rank) for each in self._plan.conditions]
        return reduce(partial(before.binary, ops.AND), tests)

    def _counters_after(self, turns: int) -> dict[Value, Value]:
        """The outer loop's progressions, so many turns after a group's first."""
        outer, out = self._nest.outer, self._out
        counters: dict[Value, Value] = {}
        for phi, progression in outer.basic.items():
            move = out.offset if without_offsets(outer.following(phi)) is phi else out.add
            distance = outer.computed(out, None, progression.step.scaled(turns))
            counters[phi] = move(self._turns[0][phi], distance)
        return counters

    def _heads(self, phis: list[Instruction]) -> None:
        """Nothing is stored until every guard has held, so the old nest can redo the group.

        No load is made that the old nest would not make: a turn's probe comes after the guards of
        the turns before it, and those turns then store nothing that it reads.
        """
        nest, out = self._nest, self._out
        give_up = self._function.new_block()
        edges.end_with_jump(give_up, self._loop.header, out.position, phis)
        for values in self._turns:
            for each in nest.probe:
                if each.op is not ops.BRANCH:
                    self._copy(each, values)
                elif values is self._turns[0] or self._loop.defines(each.args[0]):
                    self._guard(each, values, give_up)
        for values in self._turns:
            for each in nest.setup:
                self._copy(each, values)

    def _guard(self, branch: Instruction, values: dict[Value, Value], give_up: Block) -> None:
        out, onward = self._out, self._function.new_block()
        targets = [
            onward if each in self._nest.head else give_up for each in branch.block.successors
        ]
        for target in targets:
            edges.add_predecessor(target, out.block)
        self._branch(values.get(branch.args[0], branch.args[0]), *targets)
        out.block = onward

    def _inner_loop(self) -> None:
        nest, out, first = self._nest, self._out, self._turns[0]
        entry, body = out.block, self._function.new_block()
        edges.end_with_jump(entry, body, out.position)
        out.block = body
        made: list[tuple[Instruction, Instruction, dict[Value, Value]]] = []
        for phi in nest.body.phis:
            form = linear(phi, nest.outer, nest.inner)
            is_shared = form is not None and not form.outer.terms
            for values in self._turns:
                if is_shared and values is not first:
                    values[phi] = first[phi]
                else:
                    values[phi] = copy = self._phi(phi.type)
                    made.append((copy, phi, values))
        *code, test = nest.body.code
        if self._plan.in_step:
            order = [(each, values) for each in code for values in self._turns]
        else:
            order = [(each, values) for values in self._turns for each in code]
        for each, values in order:
            self._copy(each, values)
        body.predecessors.append(body)
        for copy, phi, values in made:
            copy.args = _copies([nest.inner.initial(phi), nest.inner.following(phi)], values)
        # All make the same number of turns, so the first one's test serves.
        after = self._function.new_block()
        edges.add_predecessor(after, body)
        targets = [body if each is nest.body else after for each in nest.body.successors]
        self._branch(first.get(test.args[0], test.args[0]), *targets)
        out.block = after

    def _tails(self) -> list[Value]:
        """Gives what the header's phis have for the next group."""
        nest, out, phis = self._nest, self._out, self._loop.header.phis
        carried = _copies(list(phis), self._turns[0])
        for values in self._turns:
            for phi, value in zip(phis, carried, strict=True):
                values.setdefault(phi, value)
            copies = copy_blocks(self._function, nest.tail, values)
            edges.replace_predecessor(copies[nest.tail[0]], nest.body, out.block)
            out.emit(ops.JUMP, VOID, [])
            out.block.successors = [copies[nest.tail[0]]]
            for block in nest.tail[1:]:
                for skipping in (each for each in block.predecessors if each not in copies):
                    edges.remove_predecessor(copies[block], skipping)
            out.block = copies[nest.outer.latch]
            out.block.code.pop()
            carried = _copies([nest.outer.following(phi) for phi in phis], values)
        counters = self._counters_after(self._plan.factor)
        return [counters.get(phi, value) for phi, value in zip(phis, carried, strict=True)]

    def _copy(self, instruction: Instruction, values: dict[Value, Value]) -> None:
        values[instruction] = copy = instruction.copy_into(self._out.block)
        copy.args = _copies(copy.args, values)
        self._out.block.code.append(copy)

    def _phi(self, type_: Type) -> Instruction:
        block = self._out.block
        block.phis.append(Instruction(ops.PHI, type_, [], self._out.position, block))
        return block.phis[-1]

    def _branch(self, condition: Value, *targets: Block) -> None:
        self._out.emit(ops.BRANCH, VOID, [condition])
        self._out.block.successors = list(targets)


def _copies(originals: list[Value], values: dict[Value, Value]) -> list[Value]:
    return [values.get(each, each) for each in originals]
