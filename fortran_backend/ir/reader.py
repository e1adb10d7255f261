"""Reading the text form of a module."""

import json
import re
from collections.abc import Callable
from typing import TypeVar

from cards.diagnostics import Diagnostics, Mistake
from cards.source import Position, Source
from fortran_backend.ir import ops, types
from fortran_backend.ir.program import Block, Data, Function, Module
from fortran_backend.ir.types import VOID, wrap
from fortran_backend.ir.values import (
    UNBOUNDED,
    Check,
    Instruction,
    Parameter,
    Switch,
    Symbol,
    Value,
    float_from_image,
    floating,
    integer,
)
from fortran_backend.ir.verifier import InvalidIR, verify_function

_Found = TypeVar("_Found")

_NAME = r"[A-Za-z_.][A-Za-z0-9_.]*"
_NUMBER = r"[0-9]{1,10}"
_STRING = r'"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-f]{4})*"'
_TYPE = r"i32|f32|f64"
_EXTENT = rf"size ({_NUMBER}) align ([1248])"
_DATA = re.compile(
    rf"(data|constant) @({_NAME}) {_EXTENT}(?: = (?:({_STRING})|0x((?:[0-9a-f]{{2}})*)))?"
)
_FUNCTION = re.compile(rf"(function|declare) @({_NAME})\((.*)\) ({_TYPE}|void)")
_PARAMETER = re.compile(rf"(%([\w.]+?)(?:\.[0-9]+)?) ({_TYPE})( unaliased)?")
_SLOT = re.compile(rf"slot (\$([\w.]+?)(?:\.[0-9]+)?) {_EXTENT}")
_LINE = re.compile(rf"line ({_STRING}) ({_NUMBER})")
_LABEL = re.compile(r"(\w+):")
_INSTRUCTION = re.compile(rf"(?:(%[\w.]+) ({_TYPE}) = )?(\w+) ?(.*)")
_OPERAND = re.compile(rf"{_STRING}|[^, ][^,]*")
_FLOAT = re.compile(r"(f32|f64)\((?:0x([0-9a-f]+)|(-?[0-9]+(?:\.[0-9]*)?(?:e[-+]?[0-9]+)?))\)")
_ADDRESS = re.compile(rf"([@$][\w.]+)([-+]{_NUMBER})?(?:\[({_NUMBER}):({_NUMBER})?\])?")
_INTEGER = re.compile(rf"-?{_NUMBER}")


def read_module(source: Source, diagnostics: Diagnostics) -> Module:
    module = Module()
    symbols: dict[str, Symbol] = {}
    bodies: list[tuple[Function, dict[str, Value], list[Position]]] = []
    for number, line in enumerate(source.lines, 1):
        text = line.strip(" \t")
        at = Position(source, number, line.find(text))
        with diagnostics.recovering:
            symbol: Symbol
            if found := _DATA.fullmatch(text):
                symbol = module.add_data(_data(found, at))
            elif found := _FUNCTION.fullmatch(text):
                symbol, names = _function(found, at)
                module.add_function(symbol)
                if found[1] == "function":
                    bodies.append((symbol, names, []))
            elif text and not text.startswith("#"):
                if not bodies:
                    raise Mistake(at, "expected data, constant, declare or function")
                bodies[-1][2].append(at)
            if found and symbols.setdefault(f"@{found[2]}", symbol) is not symbol:
                raise Mistake(at, f"@{found[2]} is defined twice")
    for function, names, lines in bodies:
        with diagnostics.recovering:
            _BodyReader(function, names, dict(symbols)).read(lines)
    diagnostics.stop_if_errors()
    return module


def _data(found: re.Match[str], at: Position) -> Data:
    keyword, name, size, alignment, string, digits = found.groups()
    contents = bytes.fromhex(digits or "")
    if string:
        contents = json.loads(string).encode("latin-1", "replace")
    if len(contents) > int(size):
        raise Mistake(at, "the contents are larger than the size")
    return Data(name, int(size), int(alignment), contents, keyword == "constant")


def _function(found: re.Match[str], at: Position) -> tuple[Function, dict[str, Value]]:
    parameters = {}
    for text in found[3].split(", ") if found[3] else ():
        parts = _PARAMETER.fullmatch(text)
        if parts is None:
            raise Mistake(at, "expected a parameter such as %n i32")
        parameters[parts[1]] = Parameter(parts[2], types.BY_NAME[parts[3]], bool(parts[4]))
    function = Function(found[2], list(parameters.values()), types.BY_NAME[found[4]], at)
    return function, dict(parameters)


class _BodyReader:
    def __init__(
        self, function: Function, values: dict[str, Value], symbols: dict[str, Symbol]
    ) -> None:
        assert function.position
        self._function = function
        self._values = values
        self._symbols = symbols
        self._blocks: dict[str, Block] = {}
        self._at = function.position
        self._written: dict[Instruction, tuple[Position, list[str]]] = {}

    def read(self, lines: list[Position]) -> None:
        header = self._at
        origin = None
        for self._at in lines:
            text = self._at.line_text.strip(" \t")
            if found := _SLOT.fullmatch(text):
                slot = self._function.new_slot(found[2], int(found[3]), int(found[4]))
                self._define(self._symbols, found[1], slot)
            elif found := _LINE.fullmatch(text):
                origin = Position(Source(json.loads(found[1]), []), int(found[2]))
            elif found := _LABEL.fullmatch(text):
                self._define(self._blocks, found[1], self._function.new_block())
            else:
                self._declare(text, origin or self._at)
        # Phis come last: they need every block's predecessors.
        for instruction in sorted(self._written, key=lambda each: each.op is ops.PHI):
            self._at, operands = self._written[instruction]
            self._fill(instruction, operands)
        try:
            verify_function(self._function)
        except InvalidIR as error:
            at = self._written[error.instruction][0] if error.instruction else header
            raise Mistake(at, error.problem) from None

    def _declare(self, text: str, origin: Position) -> None:
        found = _INSTRUCTION.fullmatch(text)
        if found is None or found[3] not in ops.BY_NAME or found[3] == ops.LEAF.name:
            raise Mistake(self._at, "expected an instruction")
        if not self._function.blocks:
            raise Mistake(self._at, "an instruction needs a block label before it")
        op, block = ops.BY_NAME[found[3]], self._function.blocks[-1]
        kinds: dict[ops.Op, Callable[..., Instruction]] = {
            ops.CHECK: Check,
            ops.CHECK_RANGE: Check,
            ops.SWITCH: Switch,
        }
        type_ = types.BY_NAME[found[2]] if found[1] else VOID
        instruction = kinds.get(op, Instruction)(op, type_, [], origin, block)
        (block.phis if op is ops.PHI else block.code).append(instruction)
        self._written[instruction] = (self._at, _OPERAND.findall(found[4]))
        if found[1]:
            self._define(self._values, found[1], instruction)

    def _fill(self, instruction: Instruction, operands: list[str]) -> None:
        block = instruction.block
        if instruction.op is ops.PHI:
            pairs = [operand.partition(": ") for operand in operands]
            given = {self._find(self._blocks, label): value for label, _, value in pairs}
            if given.keys() != set(block.predecessors):
                raise Mistake(self._at, "a phi needs one value for each predecessor")
            operands = [given[source] for source in block.predecessors]
        elif isinstance(instruction, Check):
            if not operands or not re.fullmatch(_STRING, operands[-1]):
                raise Mistake(self._at, "a check ends with its message")
            instruction.message = json.loads(operands.pop())
        elif instruction.op in (ops.JUMP, ops.BRANCH, ops.SWITCH):
            count = 0 if instruction.op is ops.JUMP else 1
            operands, targets = operands[:count], operands[count:]
            if isinstance(instruction, Switch):
                targets = self._cases(instruction, targets)
            block.successors = [self._find(self._blocks, label) for label in targets]
            for successor in block.successors:
                successor.predecessors.append(block)
        instruction.args = [self._value(operand) for operand in operands]

    def _cases(self, switch: Switch, targets: list[str]) -> list[str]:
        pairs = [target.partition(": ") for target in targets[1:]]
        if not all(_INTEGER.fullmatch(key) for key, _, _ in pairs):
            raise Mistake(self._at, "expected cases such as 3: b7")
        labels = list(dict.fromkeys([*targets[:1], *(label for _, _, label in pairs)]))
        switch.cases = {integer(int(key)).value: labels.index(label) for key, _, label in pairs}
        return labels

    def _value(self, text: str) -> Value:
        if _INTEGER.fullmatch(text):
            return integer(int(text))
        if found := _FLOAT.fullmatch(text):
            type_ = types.BY_NAME[found[1]]
            if found[3]:
                return floating(type_, float(found[3]))
            if len(found[2]) == 2 * type_.size:
                return float_from_image(type_, bytes.fromhex(found[2]))
        if found := _ADDRESS.fullmatch(text):
            offset, low, high = int(found[2] or 0), int(found[3] or 0), int(found[4] or UNBOUNDED)
            return self._find(self._symbols, found[1]).address(wrap(offset), low, high)
        return self._find(self._values, text)

    def _define(self, table: dict[str, _Found], name: str, meaning: _Found) -> None:
        if table.setdefault(name, meaning) is not meaning:
            raise Mistake(self._at, f"{name} is defined twice")

    def _find(self, table: dict[str, _Found], name: str) -> _Found:
        if name not in table:
            raise Mistake(self._at, f"{name!a} is not defined")
        return table[name]
