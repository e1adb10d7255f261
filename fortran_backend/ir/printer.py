"""The text form of a module, which `reader` reads back."""

import json
import math

from fortran_backend.ir import ops
from fortran_backend.ir.program import Block, Data, Function, Module
from fortran_backend.ir.types import VOID
from fortran_backend.ir.values import (
    UNBOUNDED,
    Address,
    Check,
    Float,
    Instruction,
    Int,
    Switch,
    Symbol,
    Value,
)

Line = tuple[str, Instruction | None]


def print_module(module: Module) -> str:
    return "".join(f"{text}\n" for text, _ in module_lines(module))


def module_lines(module: Module) -> list[Line]:
    """Each line, with the instruction that it shows."""
    lines: list[Line] = [(_data(data), None) for data in module.data.values()]
    for function in sorted(module.functions.values(), key=lambda each: bool(each.blocks)):
        if function.blocks:
            lines.append(("", None))
        lines += _FunctionPrinter(function).lines()
    return lines


def _data(data: Data) -> str:
    keyword = "constant" if data.is_constant else "data"
    text = f"{keyword} @{data.name} size {data.size} align {data.alignment}"
    if not data.contents:
        return text
    characters = data.contents.decode("latin-1")
    if characters.isascii() and characters.isprintable():
        return f"{text} = {json.dumps(characters)}"
    return f"{text} = 0x{data.contents.hex()}"


class _FunctionPrinter:
    def __init__(self, function: Function) -> None:
        self._function = function
        self._labels = {block: f"b{number}" for number, block in enumerate(function.blocks)}
        self._slots: dict[Symbol, str] = {
            slot: f"${slot.name}.{number}" for number, slot in enumerate(function.slots)
        }
        results = (each for each in function.instructions() if each.type is not VOID)
        self._names: dict[Value, str] = {each: f"%{n}" for n, each in enumerate(results)}
        for number, parameter in enumerate(function.parameters):
            self._names[parameter] = f"%{parameter.name or 'arg'}.{number}"

    def lines(self) -> list[Line]:
        function = self._function
        parameters = ", ".join(
            f"{self._names[each]} {each.type}{' unaliased' if each.is_unaliased else ''}"
            for each in function.parameters
        )
        keyword = "function" if function.blocks else "declare"
        lines: list[Line] = [(f"{keyword} @{function.name}({parameters}) {function.result}", None)]
        for slot in function.slots:
            text = f"  slot {self._slots[slot]} size {slot.size} align {slot.alignment}"
            lines.append((text, None))
        place = None
        for block in function.blocks:
            lines.append((f"{self._labels[block]}:", None))
            for instruction in block.phis + block.code:
                at = instruction.position
                if at and place != (at.source.name, at.line):
                    place = (at.source.name, at.line)
                    lines.append((f"  line {json.dumps(at.source.name)} {at.line}", instruction))
                lines.append((f"    {self._instruction(instruction, block)}", instruction))
        return lines

    def _instruction(self, instruction: Instruction, block: Block) -> str:
        operands = [self._value(arg) for arg in instruction.args]
        targets = [self._labels[successor] for successor in block.successors]
        if instruction.op is ops.PHI:
            sources = (self._labels.get(source, "b?") for source in block.predecessors)
            operands = sorted(f"{s}: {value}" for s, value in zip(sources, operands, strict=False))
        elif isinstance(instruction, Check):
            operands.append(json.dumps(instruction.message))
        elif isinstance(instruction, Switch):
            operands += [targets[0], *(f"{k}: {targets[n]}" for k, n in instruction.cases.items())]
        elif instruction.op in ops.TERMINATORS:
            operands += targets
        text = f"{instruction.op} {', '.join(operands)}".rstrip()
        if instruction.type is VOID:
            return text
        return f"{self._names[instruction]} {instruction.type} = {text}"

    def _value(self, value: Value) -> str:
        match value:
            case Int():
                return str(value.value)
            case Float() if math.isfinite(value.value):
                return f"{value.type}({value.value!r})"
            case Float():
                return f"{value.type}(0x{value.image.hex()})"
            case Address():
                text = self._slots.get(value.symbol) or f"@{value.symbol.name}"
                if value.offset:
                    text += f"{value.offset:+}"
                if (value.low, value.high) != (0, UNBOUNDED):
                    text += f"[{value.low}:{'' if value.high == UNBOUNDED else value.high}]"
                return text
        return self._names.get(value, "%?")
