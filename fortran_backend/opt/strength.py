"""Strength reduction and test replacement.

    loop: %i = phi 1, %i + 1                  loop: %p = phi @a, %p + 8
          %n = phi %count, %n - 1                   load %p
          load (@a + 8*%i - 8)                      branch (ne %p + 8, @a + 8*%count), loop
          branch (ne %n - 1, 0), loop

Inner loops go first, so that the starting values made for them are reduced in the outer ones.
"""

from collections import defaultdict
from collections.abc import Mapping
from math import fsum
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.frequency import Frequencies
from fortran_backend.ir.loops import Loop, Loops
from fortran_backend.ir.processor import Processor
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import Instruction, Int, Value, integer
from fortran_backend.opt.dead_code import remove_dead_code
from fortran_backend.opt.induction import LINEAR, Induction, Progression
from fortran_backend.opt.loop_shape import AtEnd, has_loops, shaped_loops
from fortran_backend.opt.polynomials import Polynomial
from fortran_backend.opt.turns import Turns, accesses_of_every_turn, count_turns

_LEVELS = 4
_MOST_VARIABLES = 12
_DISPLACEMENT_WINDOW = 0x7000
_WORTH_A_VARIABLE = 0.9
"""The cycles a turn that a new variable must save, for the one that it costs."""


class _Use(NamedTuple):
    user: Instruction
    number: int
    progression: Progression

    @property
    def is_address(self) -> bool:
        return self.number == 0 and (self.user.op.is_load or self.user.op.is_store)


class _Variable(NamedTuple):
    phi: Instruction
    following: Value
    progression: Progression
    accesses: frozenset[Instruction] = frozenset()
    """The loads and stores whose address it gives."""


def reduce_strength(function: Function, processor: Processor) -> None:
    if not has_loops(function):
        return
    loops = shaped_loops(function, own_exits=True)
    frequencies = Frequencies(loops).of_block
    heights: dict[Loop, int] = {}
    for loop in loops.inner_first:
        heights[loop] = max((heights[child] + 1 for child in loop.children), default=0)
    for level in range(min(max(heights.values(), default=-1) + 1, _LEVELS)):
        users = function.users()
        for loop, height in heights.items():
            if height == level or height >= level == _LEVELS - 1:
                _Reduction(loop, loops, users, frequencies, processor).run()
        remove_dead_code(function)


class _Reduction:
    def __init__(
        self,
        loop: Loop,
        loops: Loops,
        users: Mapping[Value, list[Instruction]],
        frequencies: Mapping[Block, float],
        processor: Processor,
    ) -> None:
        self._processor = processor
        self._loop = loop
        self._dominators = loops.dominators
        self._users = users
        self._frequencies = frequencies
        self._induction = Induction(loop, loops)
        self._before = AtEnd(loop.preheader)
        self._latch = AtEnd(self._induction.latch)
        self._variables: list[_Variable] = []
        self._needed: set[Value] = set()
        """The progressions that are still computed the old way."""

    def run(self) -> None:
        induction = self._induction
        turns = count_turns(induction)
        families: dict[object, list[_Use]] = defaultdict(list)
        for use in self._uses(turns):
            base, start, step = use.progression
            families[base, start.variable_part, frozenset(step.terms.items())].append(use)
        groups = [group for family in families.values() for group in _within_reach(family)]
        for group in sorted(groups, key=self._saving, reverse=True):
            is_worth_it = (
                self._saving(group) >= _WORTH_A_VARIABLE * self._frequencies[self._loop.header]
            )
            if is_worth_it and len(self._variables) < _MOST_VARIABLES:
                self._reduce(group)
            else:
                for use in group:
                    self._needed |= self._chain(use.user.args[use.number])
        for phi, progression in induction.basic.items():
            if phi in self._needed:
                self._variables.append(_Variable(phi, induction.following(phi), progression))
        if turns:
            self._replace_test(turns)

    def _uses(self, turns: Turns | None) -> list[_Use]:
        """The uses of progressions by anything that is not one itself."""
        induction, loop = self._induction, self._loop
        branch = induction.latch.terminator
        tests = {branch, *branch.args[:1]} if turns else set()
        if turns and len(self._users[branch.args[0]]) > 1 and branch.args[0].op not in LINEAR:
            tests = {branch}
        last_exit = next((b for b in induction.latch.successors if b not in loop.members), None)
        linear = [i for block in loop.blocks for i in block.code if i.op in LINEAR]
        values = {v: found for v in (*induction.basic, *linear) if (found := induction.of(v))}
        uses = []
        for value, progression in values.items():
            for user in dict.fromkeys(self._users.get(value, ())):
                if user in values or (user in tests and user.op not in LINEAR):
                    continue
                for number in (n for n, arg in enumerate(user.args) if arg is value):
                    place = user.block.predecessors[number] if user.op is ops.PHI else user.block
                    if place in loop.members and progression.step.terms:
                        uses.append(_Use(user, number, progression))
                    elif turns and last_exit and self._dominators.dominates(last_exit, place):
                        user.args[number] = self._last_value(progression, turns, last_exit)
                    else:
                        self._needed |= self._chain(value)
        return uses

    def _last_value(self, progression: Progression, turns: Turns, exit_: Block) -> Value:
        """Only the latch leads to this exit, so whatever gets there has made all the turns."""
        base, start, step = progression
        last = start + step.times(turns.after_first, self._induction.rank)
        rest, exit_.code = exit_.code, exit_.code[-1:]
        value = self._induction.computed(AtEnd(exit_), base, last)
        exit_.code[-1:] = rest
        return value

    def _chain(self, value: Value) -> set[Value]:
        """What the loop computes to get a value."""
        chain: set[Value] = set()
        pending = [value]
        while pending:
            value = pending.pop()
            if value not in chain and self._loop.defines(value):
                chain.add(value)
                pending += value.args if value.op is not ops.PHI else ()
        return chain

    def _saving(self, group: list[_Use]) -> float:
        """The cycles of the instructions that a variable for these uses would make needless."""
        chain = set().union(*(self._chain(use.user.args[use.number]) for use in group))
        steps = [i for i in chain if isinstance(i, Instruction) and i.op in LINEAR]
        work = [i for i in steps if i.op is ops.MUL or not isinstance(i.args[1], Int)]
        if (
            sum(map(self._cycles, work)) == 1
            and not any(use.is_address for use in group)
            and work[0].op is not ops.OFFSET
        ):
            return 0.0
        once = self._frequencies[self._loop.header]
        # A plain sum would round by the order of the set, which differs from run to run.
        return fsum(min(self._frequencies[each.block], once) * self._cycles(each) for each in work)

    def _cycles(self, step: Instruction) -> int:
        factor = step.args[1]
        is_shift = step.op is ops.MUL and isinstance(factor, Int) and factor.value.bit_count() == 1
        return 1 if is_shift else self._processor.latency(step.op)

    def _reduce(self, group: list[_Use]) -> None:
        induction, header = self._induction, self._loop.header
        # A use that is not an address takes the variable as it is, if it can.
        progression = next((use for use in group if not use.is_address), group[0]).progression
        base, start, step = progression
        phi = Instruction(ops.PHI, I32, [], self._latch.position, header)
        move = ops.OFFSET if base else ops.ADD
        first = induction.computed(self._before, base, start)
        following = self._latch.emit(move, I32, [phi, induction.computed(self._before, None, step)])
        phi.args = [following if each is induction.latch else first for each in header.predecessors]
        header.phis.append(phi)
        for user, number, own in group:
            old = user.args[number]
            assert isinstance(old, Instruction)
            distance = own.start.constant_term - start.constant_term
            new = Instruction(move, I32, [phi, integer(distance)], old.position, old.block)
            if distance:
                place = old.block.code.index(old) if old.op is not ops.PHI else 0
                old.block.code.insert(place, new)
            user.args[number] = new if distance else phi
        accesses = frozenset(use.user for use in group if use.is_address)
        self._variables.append(_Variable(phi, following, progression, accesses))

    def _replace_test(self, turns: Turns) -> None:
        """Test a variable that the loop needs anyway, and that meets its last value only once."""
        loop, induction = self._loop, self._induction
        made_every_turn = accesses_of_every_turn(induction)

        def is_fit(variable: _Variable) -> bool:
            step = variable.progression.step.constant
            if step is None:
                return False
            if step % 2:
                return True  # It takes all 2**32 values before any comes again.
            if turns.number is not None:
                return turns.number * abs(step) < 2**32  # It does not go all the way round.
            # To go all the way round, it would run off the end of its array.
            return not made_every_turn.isdisjoint(variable.accesses)

        def merit(variable: _Variable) -> tuple[bool, int]:
            step = abs(variable.progression.step.constant_term)
            return step.bit_count() == 1, -len(self._limit(variable, turns).terms)

        fit = list(filter(is_fit, self._variables))
        if not fit:
            return
        chosen = max(fit, key=merit)
        limit = induction.computed(
            self._before, chosen.progression.base, self._limit(chosen, turns)
        )
        latch = induction.latch
        latch.terminator.args = [self._latch.binary(ops.NE, chosen.following, limit)]
        latch.successors.sort(key=lambda block: block is not loop.header)

    def _limit(self, variable: _Variable, turns: Turns) -> Polynomial:
        _, start, step = variable.progression
        return start + step.times(turns.after_first + 1, self._induction.rank)


def _within_reach(family: list[_Use]) -> list[list[_Use]]:
    """Split uses that differ by constants, so that each group's fit a displacement."""
    groups: list[list[_Use]] = []
    lowest = 0
    for use in sorted(family, key=lambda each: each.progression.start.constant_term):
        constant = use.progression.start.constant_term
        if not groups or constant - lowest > _DISPLACEMENT_WINDOW:
            groups.append([])
            lowest = constant
        groups[-1].append(use)
    return groups
