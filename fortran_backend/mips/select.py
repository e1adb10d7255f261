"""Instruction selection: an IR function as machine code on virtual registers.

Instructions are visited last to first, and one whose result nobody has asked for is passed over.
That is how a comparison disappears into its branch, and an offset into its load.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from cards.diagnostics import Diagnostic, SourceError
from fortran_backend.ir import ops
from fortran_backend.ir.accesses import Access
from fortran_backend.ir.edges import incoming, split_critical_edges
from fortran_backend.ir.frequency import Frequencies
from fortran_backend.ir.loops import Loop, Loops, loops_of
from fortran_backend.ir.program import Block, Function, callee
from fortran_backend.ir.switches import lower_switches
from fortran_backend.ir.types import I32, Type, align
from fortran_backend.ir.values import Check, Instruction, Parameter, Switch, Value
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.anchors import anchor_arrays
from fortran_backend.mips.arithmetic import Arithmetic
from fortran_backend.mips.conditions import branch_test, range_tests
from fortran_backend.mips.machine import (
    INCOMING,
    Call,
    Fault,
    Inst,
    Link,
    MachineBlock,
    MachineFunction,
    MachineLoop,
)
from fortran_backend.mips.operands import Operands
from fortran_backend.mips.placement import Placement
from fortran_backend.mips.target import Target

_MOST_SYSTEM_ARGUMENTS = 3


def select(
    function: Function,
    target: Target,
    placement: Placement,
    clobbers: Mapping[str, int],
    optimise: bool,
    accesses: Mapping[Instruction, Access],
) -> MachineFunction:
    """`clobbers` has the registers that each function compiled so far may change."""
    lower_switches(function)
    split_critical_edges(function)
    used_once: set[Value] = set()
    if optimise and not target.is_simulator:
        anchor_arrays(function, placement)
        uses = Counter(arg for each in function.instructions() for arg in each.args)
        used_once = {value for value, count in uses.items() if count == 1}
    machine = MachineFunction(function.name)
    out = Operands(machine, target, placement, optimise)
    loops = loops_of(function)
    blocks = _mirror_graph(loops, machine)
    if function.is_compact:
        # Where only length counts, an instruction costs the same in every block.
        for block in machine.blocks:
            block.frequency = 1.0
            block.edge_frequencies = [1.0] * len(block.successors)
    _Selector(function, out, Arithmetic(out, used_once), blocks, clobbers).run(loops, accesses)
    machine.registers = out.assigned
    return machine


def _mirror_graph(loops: Loops, machine: MachineFunction) -> dict[Block, MachineBlock]:
    """Empty machine blocks, ordered so that each loop's are adjacent."""
    frequencies = Frequencies(loops)
    number = loops.dominators.number
    mirrored: dict[Loop | None, MachineLoop | None] = {None: None}
    paths: dict[Loop | None, tuple[int, ...]] = {None: ()}
    for loop in reversed(loops.inner_first):
        mirrored[loop] = MachineLoop(mirrored[loop.parent])
        paths[loop] = (*paths[loop.parent], number[loop.header])
    order = sorted(number, key=lambda block: (*paths[loops.innermost.get(block)], number[block]))
    blocks = {
        block: MachineBlock(frequencies.of_block[block], mirrored[loops.innermost.get(block)])
        for block in order
    }
    for block, mirror in blocks.items():
        mirror.successors = [blocks[each] for each in block.successors]
        mirror.predecessors = [blocks[each] for each in block.predecessors]
        mirror.edge_frequencies = [frequencies.of_edge[block, each] for each in block.successors]
        around = mirror.loop
        while around:
            around.blocks.append(mirror)
            around = around.parent
    for loop in loops.inner_first:
        machine_loop = mirrored[loop]
        assert machine_loop
        machine_loop.entries = [blocks[block] for block in loop.entries]
        machine_loop.exits = [blocks[block] for _, block in loop.exits()]
    machine.blocks = list(blocks.values())
    return blocks


def argument_places(values: Sequence[Value]) -> Iterator[tuple[Value, int | None, int]]:
    """Each argument with its register, or with None and its offset on the stack."""
    free = {False: iter(registers.INTEGER_ARGUMENTS), True: iter(registers.FLOAT_ARGUMENTS)}
    end = 0
    for value in values:
        register = next(free[value.type.is_float], None)
        offset = align(end, value.type.size)
        if register is None:
            end = offset + value.type.size
        yield value, register, offset


def _result_register(type_: Type) -> int:
    return registers.F0 if type_.is_float else registers.V0


class _Selector:
    def __init__(
        self,
        function: Function,
        out: Operands,
        arithmetic: Arithmetic,
        blocks: dict[Block, MachineBlock],
        clobbers: Mapping[str, int],
    ) -> None:
        self._function = function
        self._out = out
        self._arithmetic = arithmetic
        self._blocks = blocks
        self._clobbers = clobbers
        self._table_count = 0
        # An ordinary value: it stays in $ra in a leaf, and is saved only where that is cheapest.
        self._return_address = Parameter("return address", I32)

    def run(self, loops: Loops, accesses: Mapping[Instruction, Access]) -> None:
        out, rules = self._out, self._arithmetic.rules
        for block in reversed(loops.dominators.order):
            backwards: list[Inst] = []
            for instruction in reversed(block.code):
                rule = rules.get(instruction.op)
                if rule and instruction not in out.assigned:
                    continue
                out.code, out.position = [], instruction.position
                if rule:
                    rule(instruction, out.assigned[instruction])
                else:
                    self._effect(instruction)
                if instruction in accesses:
                    for inst in out.code:
                        inst.access = accesses[instruction]
                backwards += reversed(out.code)
            self._blocks[block].code = backwards[::-1]
        out.code, out.position = [], self._function.position
        self._receive_arguments()
        out.machine.blocks[0].code[:0] = out.code

    def _effect(self, instruction: Instruction) -> None:
        out, op = self._out, instruction.op
        if op.is_store:
            self._arithmetic.store(instruction)
        elif op is ops.JUMP:
            self._copy_to_phis(instruction.block)
            out.emit(opcodes.J, 0)
        elif op is ops.BRANCH:
            test = branch_test(out, instruction.args[0], instruction)
            out.emit(test.opcode, 0, test.sources)
        elif op is ops.CALL:
            self._call(instruction)
        elif isinstance(instruction, Check):
            self._check(instruction)
        elif op is ops.RETURN:
            self._return(instruction)
        elif isinstance(instruction, Switch):
            self._jump_through_table(instruction)
        elif op is ops.SYSCALL:
            self._syscall(instruction)
        elif op is ops.UNREACHABLE:
            out.emit(opcodes.BREAK, 0)
        elif op is not ops.LAST_CALL:
            if op is ops.STACK_ROOTS:
                out.machine.must_save = registers.CALLEE_SAVED
                out.machine.extra_clobbers = registers.CALLER_SAVED
            out.emit(opcodes.MOVE[I32], out.register(instruction), (registers.SP,))

    def _receive_arguments(self) -> None:
        out = self._out
        places = [*argument_places(self._function.parameters)]
        places.insert(0, (self._return_address, registers.RA, 0))
        for parameter, register, offset in sorted(places, key=lambda place: place[1] is None):
            if parameter not in out.assigned:
                continue
            virtual, type_ = out.assigned[parameter], parameter.type
            if register is None:
                out.emit(opcodes.LOAD[type_], virtual, (registers.SP,), offset, INCOMING)
            else:
                out.emit(opcodes.MOVE[type_], virtual, (register,))

    def _return(self, instruction: Instruction) -> None:
        results = [_result_register(value.type) for value in instruction.args]
        for register, value in zip(results, instruction.args, strict=True):
            self._out.move_into(register, value)
        self._out.move_into(registers.RA, self._return_address)
        self._out.emit(opcodes.JR, 0, (registers.RA, *results))

    def _call(self, instruction: Instruction) -> None:
        out = self._out
        function = callee(instruction)
        sources = [] if function else [out.register(instruction.args[0])]
        places = argument_places(instruction.args[1:])
        for value, register, offset in sorted(places, key=lambda place: place[1] is not None):
            if register is None:
                out.emit(opcodes.STORE[value.type], 0, (registers.SP, out.register(value)), offset)
                out.machine.outgoing_bytes = max(out.machine.outgoing_bytes, offset + 8)
            else:
                out.move_into(register, value)
                sources.append(register)
        result = _result_register(instruction.type) if instruction in out.assigned else 0
        link = Link("whole", function.name) if function else None
        call = Call(opcodes.JAL if link else opcodes.JALR, result, sources, 0, link, out.position)
        known = self._clobbers.get(function.name) if function else None
        call.clobbers = registers.UNKNOWN_CLOBBERS if known is None else known
        out.code.append(call)
        if result:
            out.emit(opcodes.MOVE[instruction.type], out.assigned[instruction], (result,))

    def _syscall(self, instruction: Instruction) -> None:
        out = self._out
        if len(instruction.args) > 1 + _MOST_SYSTEM_ARGUMENTS:
            text = f"a system call on MIPS has at most {_MOST_SYSTEM_ARGUMENTS} arguments"
            raise SourceError(Diagnostic("error", instruction.position or "sdfc", text))
        sources = (registers.V0, *registers.INTEGER_ARGUMENTS)[: len(instruction.args)]
        for register, value in reversed([*zip(sources, instruction.args, strict=True)]):
            out.move_into(register, value)
        call = Call(opcodes.SYSCALL, registers.V0, sources, position=out.position)
        call.clobbers = registers.syscall_clobbers(out.target.is_simulator)
        out.code.append(call)
        if result := out.assigned.get(instruction):
            if not out.target.is_simulator:
                # Linux gives a positive error number, and flags it in $a3.
                out.emit(opcodes.SUBU, registers.AT, (registers.ZERO, registers.V0))
                out.emit(
                    opcodes.MOVN[I32], registers.V0, (registers.AT, registers.A3, registers.V0)
                )
            out.emit(opcodes.MOVE[I32], result, (registers.V0,))

    def _check(self, check: Check) -> None:
        out = self._out
        if check.op is ops.CHECK:
            tests, shown = [branch_test(out, check.args[0], check).negated()], registers.ZERO
        else:
            tests, shown = range_tests(out, *check.args), out.register(check.args[0])
        for test in tests:
            out.emit(
                test.opcode, 0, (*test.sources, shown), 0, Fault(check.message, check.position)
            )

    def _jump_through_table(self, switch: Switch) -> None:
        out, block = self._out, self._blocks[switch.block]
        block.table = [block.successors[switch.cases[key]] for key in range(len(switch.cases))]
        self._table_count += 1
        name = block.table_name = f"{self._function.name}.Table{self._table_count}"
        place = out.compute(opcodes.SLL, (out.register(switch.args[0]),), 2)
        link = Link("whole", name)
        if not out.target.is_simulator:
            upper = out.machine.new_register(I32)
            out.emit(opcodes.LUI, upper, (), 0, Link("hi", name))
            place, link = out.compute(opcodes.ADDU, (place, upper)), Link("lo", name)
        destination = out.machine.new_register(I32)
        out.emit(opcodes.LOAD[I32], destination, (place,), 0, link)
        out.emit(opcodes.JR, 0, (destination,), 0, Link("whole", name))

    def _copy_to_phis(self, block: Block) -> None:
        """Phis take their values at once, so no copy may overwrite what another has yet to read."""
        out, successor = self._out, block.successors[0]
        if not successor.phis:
            return
        copies: dict[int, int] = {}
        constants = []
        for phi, value in zip(successor.phis, incoming(block, successor), strict=True):
            if not isinstance(value, (Instruction, Parameter)):
                constants.append((phi, value))
            elif value is not phi:
                copies[out.register(phi)] = out.register(value)
        readers = Counter(copies.values())
        ready = [target for target in copies if not readers[target]]
        while copies:
            target = ready.pop() if ready else next(iter(copies))
            type_ = out.machine.types[target]
            assert type_
            if readers[target]:
                spare = out.compute(opcodes.MOVE[type_], (target,), type_=type_)
                copies = {to: spare if old == target else old for to, old in copies.items()}
            source = copies.pop(target)
            out.emit(opcodes.MOVE[type_], target, (source,))
            readers[source] -= 1
            if source in copies and not readers[source]:
                ready.append(source)
        for phi, value in constants:
            out.move_into(out.register(phi), value)
