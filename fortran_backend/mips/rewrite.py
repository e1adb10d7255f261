"""Putting an allocation into effect: machine registers, spill code and saves round calls."""

from bisect import bisect_left
from collections import defaultdict

from cards.source import Position
from fortran_backend.ir.program import Slot
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.intervals import Interval, Liveness
from fortran_backend.mips.machine import Call, Inst, MachineBlock
from fortran_backend.mips.registers import FIRST_VIRTUAL
from fortran_backend.mips.splitting import entry_loads, exit_stores


def rewrite(liveness: Liveness, placed: list[Interval]) -> None:
    rewriter = _Rewriter(liveness)
    for interval in placed:
        rewriter.plan(interval)
    function = liveness.function
    for block in function.blocks:
        rewriter.rewrite_block(block)
    changed = registers.mask(inst.target for block in function.blocks for inst in block.code)
    function.must_save |= 0 if function.saves_nothing else changed & registers.CALLEE_SAVED


def _home(interval: Interval) -> Slot:
    whole = interval.whole
    whole.home = whole.home or Slot("spill", whole.type.size, whole.type.size)
    return whole.home


def _store(interval: Interval, register: int, position: Position | None) -> Inst:
    opcode = opcodes.STORE[interval.type]
    return Inst(opcode, 0, (registers.SP, register), 0, _home(interval), position)


def _load(interval: Interval, register: int, position: Position | None) -> list[Inst]:
    recipe = interval.whole.recipe
    if not recipe:
        opcode = opcodes.LOAD[interval.type]
        return [Inst(opcode, register, (registers.SP,), 0, _home(interval), position)]
    code = [inst.copy() for inst in recipe]
    for inst in code:
        inst.target = register if inst.target >= FIRST_VIRTUAL else inst.target
        inst.sources = [register if each >= FIRST_VIRTUAL else each for each in inst.sources]
        inst.position = position
    return code


class _Rewriter:
    """The tables are by instruction number."""

    def __init__(self, liveness: Liveness) -> None:
        self._liveness = liveness
        self._pieces: dict[int, dict[Interval, Interval]] = defaultdict(dict)
        self._loads_before: dict[int, list[Interval]] = defaultdict(list)
        self._store_after: dict[int, Interval] = {}
        self._clobbered: dict[int, list[Interval]] = defaultdict(list)
        self._stores_on_entry: dict[MachineBlock, list[Interval]] = defaultdict(list)
        self._home_is_current: set[Interval] = set()
        self._register = [*range(FIRST_VIRTUAL), *(each.register for each in liveness.intervals)]

    def plan(self, interval: Interval) -> None:
        liveness = self._liveness
        if interval.whole is not interval:
            for point in interval.points:
                self._pieces[point >> 1][interval.whole] = interval
            if interval.loop is None:
                self._plan_run(interval)
                return
            for block in entry_loads(interval, liveness):
                self._loads_before[liveness.extent[block][1] // 2 - 1].append(interval)
            for block in exit_stores(interval, liveness):
                self._stores_on_entry[block].append(interval)
        if liveness.calls and not registers.CALLEE_SAVED >> interval.register & 1:
            self._plan_saves(interval)

    def _plan_run(self, piece: Interval) -> None:
        first, last = piece.points[0], piece.points[-1]
        if not first & 1:
            self._loads_before[first >> 1].append(piece)
        writes = [point for point in piece.points if point & 1]
        if writes and piece.whole.covers(last | 1):
            self._store_after[writes[-1] >> 1] = piece

    def _plan_saves(self, interval: Interval) -> None:
        liveness = self._liveness
        calls, blocks = liveness.calls, set()
        for start, end in interval.ranges:
            for number in calls[
                bisect_left(calls, (start + 1) >> 1) : bisect_left(calls, end >> 1)
            ]:
                call = liveness.code[number]
                if isinstance(call, Call) and call.clobbers >> interval.register & 1:
                    self._clobbered[number].append(interval)
                    blocks.add(liveness.block_of[number])
        if not blocks:
            return
        writes = [point >> 1 for point in interval.points if point & 1]
        at_writes = sum(liveness.block_of[number].frequency for number in writes)
        if at_writes <= sum(sorted(block.frequency for block in blocks)):
            self._store_after.update(dict.fromkeys(writes, interval))
            self._home_is_current.add(interval)

    def rewrite_block(self, block: MachineBlock) -> None:
        liveness, register = self._liveness, self._register
        start, end = liveness.extent[block]
        position = block.code[0].position
        code = [_store(each, each.register, position) for each in self._stores_on_entry[block]]
        displaced: dict[Interval, None] = {}
        """Saved for a call, and restored only when next needed."""
        for number, inst in enumerate(block.code, start // 2):
            if number in liveness.dropped:
                continue
            if displaced and (reload := self._restore_by_copy(number, displaced)):
                code += reload
                continue
            if displaced:
                code += self._restores(number, displaced, end if inst is block.code[-1] else None)
            for interval in self._clobbered.get(number, ()):
                if interval not in displaced and interval not in self._home_is_current:
                    code.append(_store(interval, interval.register, inst.position))
                displaced[interval] = None
            if (
                number in self._pieces
                or number in self._loads_before
                or number in self._store_after
            ):
                code += self._with_spills(number)
                continue
            inst.target = register[inst.target]
            inst.sources = [register[source] for source in inst.sources]
            if inst.opcode not in opcodes.MOVES or inst.target != inst.sources[0]:
                code.append(inst)
        block.code = code

    def _interval(self, number: int, register: int) -> Interval | None:
        if register < FIRST_VIRTUAL:
            return None
        whole = self._liveness.intervals[register - FIRST_VIRTUAL]
        return whole if whole.register else self._pieces[number][whole]

    def _restore_by_copy(self, number: int, displaced: dict[Interval, None]) -> list[Inst]:
        """A saved value that is wanted as an argument is loaded straight into its place."""
        inst = self._liveness.code[number]
        if inst.opcode in opcodes.MOVES and inst.target < FIRST_VIRTUAL:
            source = self._interval(number, inst.sources[0])
            if source and source in displaced:
                return _load(source, inst.target, inst.position)
        return []

    def _restores(
        self, number: int, displaced: dict[Interval, None], end: int | None
    ) -> list[Inst]:
        inst = self._liveness.code[number]
        needed = [self._interval(number, source) for source in inst.sources]
        if end is not None:
            needed += [interval for interval in displaced if interval.covers(end - 1)]
        code = []
        for interval in needed:
            if interval and interval in displaced:
                del displaced[interval]
                code += _load(interval, interval.register, inst.position)
        if written := self._interval(number, inst.target):
            displaced.pop(written, None)
        return code

    def _with_spills(self, number: int) -> list[Inst]:
        inst = self._liveness.code[number]
        loads, store = self._loads_before.get(number, []), self._store_after.get(number)
        inst.target, *inst.sources = [
            interval.register if (interval := self._interval(number, each)) else each
            for each in (inst.target, *inst.sources)
        ]
        code = [each for piece in loads for each in _load(piece, piece.register, inst.position)]
        is_copy = inst.opcode in opcodes.MOVES
        if is_copy and store and store.is_atomic:
            return [*code, _store(store, inst.sources[0], inst.position)]
        if is_copy and loads and loads[0].is_atomic:
            code = _load(loads[0], inst.target, inst.position)
        elif not is_copy or inst.target != inst.sources[0]:
            code.append(inst)
        return [*code, _store(store, inst.target, inst.position)] if store else code
