"""From laid-out blocks to one list of labels and instructions."""

from itertools import accumulate

from fortran_backend.ir.program import Module
from fortran_backend.ir.types import I32
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.machine import Fault, Inst, Link, MachineBlock, MachineFunction, label
from fortran_backend.mips.operands import load_integer, load_label
from fortran_backend.mips.target import Target
from fortran_backend.runtime.endings import FAULT_ROUTINE, fault_text


def flatten(
    function: MachineFunction, target: Target, module: Module
) -> tuple[list[Inst], dict[str, list[str]]]:
    """The code, and the labels in each jump table."""
    names = {block: f"{function.name}.L{number}" for number, block in enumerate(function.blocks)}
    tables = {b.table_name: [names[to] for to in b.table] for b in function.blocks if b.table}
    code: list[Inst] = []
    stubs: dict[tuple[str, int, int], str] = {}
    cold: list[Inst] = []
    for block in function.blocks:
        code.append(label(names[block]))
        code += block.code
        for inst in block.code:
            if isinstance(inst.ref, MachineBlock):
                inst.ref = Link("whole", names[inst.ref])
            elif isinstance(inst.ref, Fault):
                message, at = inst.ref
                key = (fault_text(module, message, at), at.line if at else 0, inst.sources[-1])
                if key not in stubs:
                    stubs[key] = f"{function.name}.Fault{len(stubs) + 1}"
                    cold += [label(stubs[key]), *_fault_stub(*key, target)]
                inst.ref = Link("whole", stubs[key])
    code += cold
    if target.longest_run:
        code = _with_breaks(code, function.name, target.longest_run)
    if len(code) > target.branch_reach:
        code = _with_long_branches(code, function.name, target.branch_reach)
    return code, tables


def _fault_stub(text: str, line: int, value: int, target: Target) -> list[Inst]:
    arguments = (registers.A0, registers.A1, registers.A2)
    return [
        Inst(opcodes.MOVE[I32], registers.A2, (value,)),
        *load_label(target, registers.A0, text),
        *load_integer(target, registers.A1, line),
        Inst(opcodes.J, 0, arguments, 0, Link("whole", FAULT_ROUTINE)),
    ]


def _with_breaks(code: list[Inst], name: str, longest_run: int) -> list[Inst]:
    result: list[Inst] = []
    run = 0
    for inst in code:
        result.append(inst)
        run = 0 if inst.opcode.transfers else run + 1
        if run == longest_run:
            onward, run = label(f"{name}.Break{len(result)}"), 0
            result += [Inst(opcodes.J, ref=onward.ref, position=inst.position), onward]
    return result


def _with_long_branches(code: list[Inst], name: str, reach: int) -> list[Inst]:
    """Turn each branch that might not reach its target into the opposite one round a jump."""
    places = list(accumulate(2 if inst.opcode in opcodes.OPPOSITE else 1 for inst in code))
    labels = {i.ref: at for i, at in zip(code, places, strict=True) if i.opcode is opcodes.LABEL}
    result = []
    for inst, place in zip(code, places, strict=True):
        result.append(inst)
        if inst.opcode in opcodes.OPPOSITE and abs(labels[inst.ref] - place) > reach:
            past = label(f"{name}.Near{place}")
            result += [Inst(opcodes.J, ref=inst.ref, position=inst.position), past]
            inst.opcode, inst.ref = opcodes.OPPOSITE[inst.opcode], past.ref
    return result


def without_unused_labels(code: list[Inst], tables: dict[str, list[str]]) -> list[Inst]:
    used = {inst.ref for inst in code if inst.opcode.transfers}
    used.update(Link("whole", name) for names in tables.values() for name in names)
    return [inst for inst in code if inst.opcode is not opcodes.LABEL or inst.ref in used]
