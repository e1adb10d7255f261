"""The memory checks: each fact that the front end has stated becomes code.

    fact reads %p, 4, "X"           check_range (%p - %x), 0, (%x_room - 4)     [overrun]
    %v = load %p                    check (load (%x_shadow + (%p - %x))) is set [unset]
                                    %v = load %p

Each byte of a variable has a byte of *shadow*, which says whether it has been set and what forbids
a change to it just now. A shadow is ordinary storage. So the optimiser keeps that of a scalar in a
register, and drops its checks where every path has set it.
"""

from fortran_backend.checking.kinds import Kind, Kinds
from fortran_backend.checking.memory import marks
from fortran_backend.checking.memory.shadows import Shadows, Statics
from fortran_backend.checking.memory.sharing import Sharing
from fortran_backend.checking.memory.survey import LOCKS, Survey, root_of
from fortran_backend.checking.reports import require, require_range
from fortran_backend.ir import ops
from fortran_backend.ir.facts import Fact, Says, given_address
from fortran_backend.ir.graph import reverse_postorder
from fortran_backend.ir.insertion import Inserter
from fortran_backend.ir.program import Module
from fortran_backend.ir.types import INT_MAX
from fortran_backend.ir.values import ZERO, Instruction, Int, Value
from fortran_backend.runtime.interface import Shadow

_WHY_LOCKED = {
    Shadow.CONSTANT: "but its actual argument is a constant or an expression",
    Shadow.HELD: "but it is the variable of a DO loop that is running",
    Shadow.SHARED: "but two dummy arguments share that storage",
}


def add_memory_checks(module: Module, kinds: Kinds) -> None:
    if not module.wants_facts:
        return
    survey = Survey(module, kinds)
    statics = Statics(module, survey)
    for function in survey.facts:
        _Instrumenter(Inserter(module, function), kinds, survey, statics).run()
    statics.mark_large_data()
    statics.check_total_size()


class _Instrumenter:
    def __init__(self, b: Inserter, kinds: Kinds, survey: Survey, statics: Statics) -> None:
        self._b = b
        self._kinds = kinds
        self._survey = survey
        self._shadows = Shadows(b, statics, survey)
        self._sharing = Sharing(b, self._shadows, survey)
        self._results: dict[Value, Value] = {}
        """What replaces each fact as an operand."""

    def run(self) -> None:
        """In reverse postorder, a root is met before its uses.

        Code can be added only before an instruction, so what follows a call waits for the next.
        """
        b, function = self._b, self._b.function
        first, last_call = function.entry.code[0], None
        for block in reverse_postorder(function):
            for instruction in b.before_each(block):
                if instruction is first:
                    self._shadows.enter()
                if last_call:
                    self._after_call(last_call)
                last_call = instruction if instruction.op is ops.CALL else None
                self._before(instruction)
        for block in function.blocks:
            block.code = [each for each in block.code if each not in self._results]
        function.substitute(self._results)
        b.finish()

    def _before(self, instruction: Instruction) -> None:
        if isinstance(instruction, Fact):
            self._results[instruction] = given_address(instruction.says, instruction.args)
            self._fact(instruction)
        elif instruction.op is ops.CALL:
            self._mark_held(instruction, Shadow.SET | Shadow.HELD)
            self._shadows.describe_arguments(instruction)
        elif instruction.op is ops.RETURN:
            self._sharing.leave()

    def _after_call(self, call: Instruction) -> None:
        self._mark_held(call, Shadow.SET)
        if call in self._survey.used:
            self._shadows.take(call)

    def _mark_held(self, call: Instruction, now: Shadow) -> None:
        """A loop's variable is locked only during each call, so leaving a loop needs no code."""
        for variable in self._survey.held.get(call, ()):
            marks.fill(self._b, self._shadows.span(variable), now)

    def _fact(self, fact: Fact) -> None:
        b, shadows = self._b, self._shadows
        match fact.says:
            case Says.READS:
                self._check_reach(fact)
                if Kind.UNSET in self._kinds:
                    is_set = marks.all_have(b, shadows.span(fact), Shadow.SET)
                    require(b, is_set, Kind.UNSET, f"{fact.name} is used, but has not been set")
            case Says.CHANGES:
                self._check_reach(fact)
                for lock in self._survey.locks(root_of(fact)):
                    is_free = marks.none_has(b, shadows.span(fact), lock)
                    require(b, is_free, LOCKS[lock], f"{fact.name} is changed, {_WHY_LOCKED[lock]}")
            case Says.SETS | Says.CLEARS if Kind.UNSET in self._kinds:
                now = Shadow.SET if fact.says is Says.SETS else Shadow(0)
                marks.fill(b, shadows.span(fact), now)
            case Says.COPIES_FROM:
                self._check_reach(fact)
                original, size, copy = fact.args
                b.runtime("move_bytes", shadows.shadow(copy), shadows.shadow(original), size)
            case Says.COPIES_TO:
                original, size, copy = fact.args
                b.runtime("move_bytes", shadows.shadow(original), shadows.shadow(copy), size)
            case Says.RECEIVES:
                self._sharing.receive(fact)
            case Says.RECEIVES_TEXT if Kind.LENGTH in self._kinds:
                self._check_length(fact)
            case Says.LENDS:
                self._results[fact] = shadows.shadow(fact.args[0])
            case Says.KEEPS:
                shadows.keep(fact)
            case Says.RECALLS:
                shadows.recall(fact)

    def _check_reach(self, fact: Fact) -> None:
        b, (address, size) = self._b, fact.args[:2]
        if Kind.OVERRUN not in self._kinds or not (place := self._shadows.place_in_actual(address)):
            return
        distance, room = place
        last_start = b.subtract(room, size)
        if not isinstance(size, Int) or size is ZERO:
            # An empty string or array may lie anywhere.
            is_empty = b.compare("<=", size, ZERO)
            distance, last_start = (b.select(is_empty, ZERO, x) for x in (distance, last_start))
        text = f"{fact.name} reaches outside its actual argument"
        require_range(b, distance, 0, last_start, Kind.OVERRUN, text)

    def _check_length(self, fact: Fact) -> None:
        """A missing argument is reported only if it is used."""
        b, (address, declared, given) = self._b, fact.args
        assert isinstance(declared, Int)
        is_missing = b.compare("==", self._shadows.shadow(address), self._shadows.missing)
        least = b.select(is_missing, given, declared)
        text = f"{fact.name} has length {declared.value}, but its actual argument has length %"
        require_range(b, given, least, INT_MAX, Kind.LENGTH, text)
