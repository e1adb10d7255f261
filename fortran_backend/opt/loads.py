"""Load elimination: a load whose value is already at hand, on every path, is dropped.

    store %p, %x                    store %p, %x
    store %q, %y                    store %q, %y        if %q cannot be %p
    %z = load %p                    (%z is %x)

Static data that nothing writes is read now.
"""

from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.addresses import are_apart, split
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.evaluate import read_constant
from fortran_backend.ir.loops import Loop, Loops, loops_of
from fortran_backend.ir.memory import Memory, memory_of
from fortran_backend.ir.places import NOWHERE, Places
from fortran_backend.ir.program import Block, Data, Function, Module, resolve
from fortran_backend.ir.values import Address, Instruction, Value
from fortran_backend.opt.numbering import is_pure_call
from fortran_backend.opt.promote import loaded_value

_REMEMBERED = 24


class _Content(NamedTuple):
    value: Value
    access: Instruction
    conflicts: Places


_Contents = dict[tuple[object, ...], _Content]


def eliminate_loads(module: Module) -> None:
    memory = memory_of(module)
    for function in module.defined_functions():
        _Elimination(function, memory).run()


def written_in_loops(loops: Loops, memory: Memory) -> dict[Loop, Places]:
    written = dict.fromkeys(loops.inner_first, NOWHERE)
    for block, loop in loops.innermost.items():
        for instruction in block.code:
            if instruction.op.is_store:
                written[loop] |= memory.place(instruction.args[0])
            elif instruction.op in (ops.CALL, ops.SYSCALL):
                written[loop] |= memory.written_by(instruction)
    for loop in loops.inner_first:
        if loop.parent:
            written[loop.parent] |= written[loop]
    return written


class _Elimination:
    def __init__(self, function: Function, memory: Memory) -> None:
        self._function = function
        self._memory = memory
        self._loops = loops_of(function)
        self._written = written_in_loops(self._loops, memory)
        self._leaving: dict[Block, _Contents] = {}
        self._replaced: dict[Value, Value] = {}
        self._unused_phis: set[Value] = set()

    def run(self) -> None:
        for block in self._loops.dominators.order:
            contents = self._arriving(block)
            code, block.code = block.code, []
            for instruction in code:
                op = instruction.op
                if op.is_load or op.is_store:
                    instruction.args[0] = resolve(instruction.args[0], self._replaced)
                if op.is_load and self._replace(instruction, contents):
                    continue
                block.code.append(instruction)
                if op.is_store:
                    contents = self._after_store(instruction, contents)
                elif op in (ops.CALL, ops.SYSCALL) and contents and not is_pure_call(instruction):
                    # Saving a value round a call costs more than loading it again.
                    written = self._memory.written_by(instruction)
                    kept = _unaffected(contents, written).items()
                    contents = {key: each for key, each in kept if each.value.op is ops.LEAF}
            self._leaving[block] = contents
        self._function.substitute(self._replaced)

    def _arriving(self, block: Block) -> _Contents:
        known = [self._leaving[each] for each in block.predecessors if each in self._leaving]
        if len(known) < len(block.predecessors):
            loop = self._loops.innermost.get(block)
            is_header = loop and loop.header is block and len(loop.entries) == len(known) == 1
            return _unaffected(known[0], self._written[loop]) if loop and is_header else {}
        if len(known) <= 1:
            return dict(known[0]) if known else {}
        contents = {}
        for key, first in known[0].items():
            ways = [each[key] for each in known if key in each]
            if len(ways) < len(known) or any(
                way.access.op is not first.access.op for way in ways if way.access.op.width
            ):
                continue
            value, values = first.value, [way.value for way in ways]
            if len(set(values)) > 1:
                value = Instruction(ops.PHI, value.type, values, first.access.position, block)
                self._unused_phis.add(value)
            conflicts = Places.union(way.conflicts for way in ways)
            contents[key] = _Content(value, first.access, conflicts)
        return contents

    def _replace(self, load: Instruction, contents: _Contents) -> bool:
        address = load.args[0]
        conflicts = self._memory.conflicts(address, self._function)
        if isinstance(address, Address) and isinstance(data := address.symbol, Data):
            is_fixed = not conflicts.meets(self._memory.ever_written)
            if is_fixed and 0 <= address.offset <= data.size - load.access_size:
                self._replaced[load] = read_constant(
                    load.op, load.type, data.contents, address.offset
                )
                return True
        key = (*split(address), load.access_size, load.type)
        content = contents.get(key)
        if content is None:
            _remember(contents, key, _Content(load, load, conflicts))
            return False
        value = content.value
        self._commit(value)
        if content.access.op is not load.op:
            value = loaded_value(Calculator(load.block, load.position), load.op, value)
        self._replaced[load] = value
        return True

    def _commit(self, value: Value) -> None:
        pending = [value]
        while pending:
            phi = pending.pop()
            if phi in self._unused_phis and isinstance(phi, Instruction):
                self._unused_phis.remove(phi)
                phi.block.phis.append(phi)
                pending += phi.args

    def _after_store(self, store: Instruction, contents: _Contents) -> _Contents:
        address, value = store.args
        place = self._memory.place(address)
        contents = {
            key: each
            for key, each in contents.items()
            if not each.conflicts.meets(place) or are_apart(each.access, store)
        }
        content = _Content(value, store, self._memory.conflicts(address, self._function) | place)
        _remember(contents, (*split(address), store.access_size, value.type), content)
        return contents


def _unaffected(contents: _Contents, written: Places) -> _Contents:
    return {key: each for key, each in contents.items() if not each.conflicts.meets(written)}


def _remember(contents: _Contents, key: tuple[object, ...], content: _Content) -> None:
    contents[key] = content
    if len(contents) > _REMEMBERED:
        del contents[next(iter(contents))]
