"""An IR function as a WebAssembly routine."""

from collections.abc import Mapping

from cards.diagnostics import Diagnostic, SourceError
from cards.source import Position
from fortran_backend.ir import ops
from fortran_backend.ir.edges import incoming
from fortran_backend.ir.graph import reverse_postorder
from fortran_backend.ir.program import Block, Function, Module, Slot, callee
from fortran_backend.ir.switches import lower_switches
from fortran_backend.ir.types import VOID, wrap
from fortran_backend.ir.values import Address, Check, Float, Instruction, Int, Switch, Symbol, Value
from fortran_backend.runtime import endings
from fortran_backend.runtime.interface import WasmCall
from fortran_backend.wasm import arithmetic, system
from fortran_backend.wasm.arithmetic import LEFT, RIGHT
from fortran_backend.wasm.code import (
    END,
    STACK_POINTER,
    UNREACHABLE,
    Inst,
    Routine,
    get,
    number,
    plain,
    put,
    signature,
    signature_of,
    tee,
)
from fortran_backend.wasm.frames import FRAME
from fortran_backend.wasm.locals import name_locals
from fortran_backend.wasm.nesting import CHOICE, Node, nest
from fortran_backend.wasm.trees import Trees

_FIXED_LOCALS = {**arithmetic.SCRATCH, CHOICE: "i32", FRAME: "i32"}
_ADD = plain("i32.add")


def select(
    function: Function, offsets: Mapping[Symbol, int], module: Module, fault_routine: str
) -> Routine:
    """`offsets` has each slot's place in the frame, which the caller is to add."""
    lower_switches(function)
    blocks = reverse_postorder(function)
    trees = Trees(blocks)
    selector = _Selector(module, trees, offsets, fault_routine)
    numbers = {block: place for place, block in enumerate(blocks)}
    graph = [[numbers[each] for each in block.successors] for block in blocks]
    nodes = [selector.node(block) for block in blocks]
    code = nodes[0].code if len(blocks) == 1 else nest(graph, nodes)
    if code[-1] == END:
        code.append(UNREACHABLE)  # Control does not come here, but validation takes it to.
    named = name_locals(function, code, trees.far_used, _FIXED_LOCALS)
    return Routine(
        function.name, signature_of(function), named.parameters, named.locals, named.code
    )


class _Selector:
    def __init__(
        self, module: Module, trees: Trees, offsets: Mapping[Symbol, int], fault_routine: str
    ) -> None:
        self._module = module
        self._trees = trees
        self._offsets = offsets
        self._fault_routine = fault_routine
        self._code: list[Inst] = []

    def node(self, block: Block) -> Node:
        code = self._code = []
        position: Position | None = None
        for instruction in self._trees.roots[block]:
            is_new_place = instruction.position is not position and instruction.op is not ops.JUMP
            if is_new_place and not self._module.is_library:
                position = instruction.position
                code.append(("position", position))
            self._compute(instruction)
            if self._trees.uses[instruction]:
                code.append(put(instruction))
            elif instruction.type is not VOID:
                code += plain("drop")
        on_edges = [self._copies(block, successor) for successor in block.successors]
        if isinstance(switch := block.terminator, Switch):
            return Node(code, on_edges, [switch.cases[key] for key in range(len(switch.cases))])
        return Node(code, on_edges)

    def _copies(self, block: Block, successor: Block) -> list[Inst]:
        """Phis take their values at once, so all go on the stack before any is stored."""
        code = self._code = []
        pairs = zip(successor.phis, incoming(block, successor), strict=True)
        changed = [(phi, value) for phi, value in pairs if value is not phi]
        for _, value in changed:
            self._push(value)
        code += [put(phi) for phi, _ in reversed(changed)]
        return code

    def _push(self, value: Value) -> None:
        code = self._code
        if isinstance(value, Int):
            code.append(number(value.value))
        elif isinstance(value, Address):
            if value.symbol not in self._offsets:
                code.append(("address", (value.symbol.name, value.offset)))
            elif offset := wrap(self._offsets[value.symbol] + value.offset):
                code += [get(FRAME), number(offset), *_ADD]
            else:
                code.append(get(FRAME))
        elif isinstance(value, Float):
            code.append((f"{value.type.name}.const", value.image))
        elif isinstance(value, Instruction) and value in self._trees.deferred:
            self._compute(value)
        else:
            code.append(get(value))

    def _push_all(self, values: list[Value]) -> None:
        for value in values:
            self._push(value)

    def _compute(self, instruction: Instruction) -> None:
        """Leaves the result on the stack; for a branch or a switch, what it goes by."""
        op = instruction.op
        if op.is_pure:
            self._push_all(arithmetic.operands_of(instruction))
            self._code += arithmetic.code_for(instruction)
        elif op.is_load or op.is_store:
            self._access(instruction)
        elif op is ops.CALL:
            self._call(instruction)
        elif isinstance(instruction, Check):
            self._check(instruction)
        elif op is ops.RETURN:
            self._push_all(instruction.args)
            self._code += plain("return")
        elif op is ops.SYSCALL:
            self._system_call(instruction)
        elif op is ops.STACK_POINTER or op is ops.STACK_ROOTS:
            self._code.append(("global.get", STACK_POINTER))
        elif op is ops.UNREACHABLE:
            self._code.append(UNREACHABLE)
        else:
            assert op in (ops.JUMP, ops.BRANCH, ops.SWITCH, ops.LAST_CALL)
            self._push_all(instruction.args)

    def _access(self, access: Instruction) -> None:
        address, *stored = access.args
        displacement = self._trees.displacements.get(access, 0)
        if isinstance(address, Address) and self._is_in_frame(address):
            # A frame's address is not negative while there is room for it, so nothing wraps.
            self._code.append(get(FRAME))
            displacement += self._offsets[address.symbol] + address.offset
        else:
            self._push(address)
        self._push_all(stored)
        self._code.append((arithmetic.access_for(access), displacement))

    def _is_in_frame(self, address: Address) -> bool:
        return isinstance(address.symbol, Slot) and 0 <= address.offset < address.symbol.size

    def _call(self, call: Instruction) -> None:
        if function := callee(call):
            self._push_all(call.args[1:])
            self._code.append(("call", function.name))
            return
        self._push_all(arithmetic.operands_of(call))
        assumed = signature([each.type for each in call.args[1:]], call.type)
        self._code += [("column", assumed), *_ADD, ("call_indirect", assumed)]

    def _check(self, check: Check) -> None:
        code = self._code
        if check.op is ops.CHECK:
            self._push(check.args[0])
            arithmetic.open_unless(code)
            shown = number(0)
        else:
            self._test_out_of_range(*check.args)
            code += plain("if")
            shown = get(LEFT)
        text = endings.fault_text(self._module, check.message, check.position)
        line = check.position.line if check.position else 0
        report = [("address", (text, 0)), number(line), shown, ("call", self._fault_routine)]
        code += [*report, UNREACHABLE, END]

    def _test_out_of_range(self, value: Value, low: Value, high: Value) -> None:
        """Leaves the value in LEFT too."""
        code = self._code
        if isinstance(low, Int) and isinstance(high, Int) and low.value <= high.value:
            self._push(value)
            # What is below `low` wraps round to more than the span.
            span = number(wrap(high.value - low.value))
            code += [tee(LEFT), number(low.value), *plain("i32.sub"), span, *plain("i32.gt_u")]
        else:
            self._push_all([low, value, high])
            code += [put(RIGHT), tee(LEFT), *plain("i32.gt_s")]
            code += [get(LEFT), get(RIGHT), *plain("i32.gt_s", "i32.or")]

    def _system_call(self, call: Instruction) -> None:
        code = self._code
        wanted, *args = call.args
        service = wanted.value if isinstance(wanted, Int) else 0
        name = system.import_for(service)
        if service == WasmCall.GROW and len(args) == 1:
            self._push_all(args)
            code += plain("memory.grow")
        elif service == WasmCall.HOST and len(args) == len(system.HOST_SIGNATURE[0]):
            self._push_all(args)
            code += [number(system.HOST_SLOT), ("call_indirect", system.HOST_SIGNATURE)]
        elif name and len(args) == len(system.IMPORTS[name][0]):
            parameters, results = system.IMPORTS[name]
            for value, type_ in zip(args, parameters, strict=True):
                self._push(value)
                code += plain("i64.extend_i32_s") if type_ == "i64" else []
            code += [("call", name)] if results else [("call", name), UNREACHABLE]
        else:
            text = "WebAssembly has no such system call"
            raise SourceError(Diagnostic("error", call.position or "sdfc", text))
