"""The IR as the numbered quadruples of the Dana course; docs/dana.md has the notation.

%c = lt %a, 5                       7: <, $1, 5, 9
branch %c, b1, b2                   8: jump, -, -, 12
"""

import re
from collections import Counter
from collections.abc import Iterator

from course_languages.dana.lower_expressions import LITERAL
from fortran_backend.ir import edges, ops
from fortran_backend.ir.graph import reverse_postorder
from fortran_backend.ir.program import Block, Data, Function, Module, callee
from fortran_backend.ir.types import VOID
from fortran_backend.ir.values import Address, Instruction, Int, Switch, Symbol, Value

_SIGNS = {ops.ADD: "+", ops.SUB: "-", ops.MUL: "*", ops.DIV: "/", ops.REM: "%", ops.OFFSET: "+"}
_RELATIONS = {ops.EQ: "=", ops.NE: "<>", ops.LT: "<", ops.LE: "<="}
_NONE = "-"
_RESULT = "$$"

_Quadruple = tuple[str, str, str, str | Block]


def write_quadruples(module: Module) -> str:
    quadruples: list[_Quadruple] = []
    numbers: dict[Block, int] = {}
    for function in module.defined_functions():
        name, translator = _name(function), _Translator(function)
        quadruples.append(("unit", name, _NONE, _NONE))
        for block, its in _without_idle_jumps(translator, reverse_postorder(function)):
            numbers[block] = len(quadruples) + 1
            quadruples += its
        quadruples.append(("endu", name, _NONE, _NONE))
    return "".join(
        f"{number}: {op}, {x}, {y}, {numbers[z] if isinstance(z, Block) else z}\n"
        for number, (op, x, y, z) in enumerate(quadruples, 1)
    )


def _without_idle_jumps(
    translator: "_Translator", blocks: list[Block]
) -> list[tuple[Block, list[_Quadruple]]]:
    """Each block's quadruples, less a last jump that would go to the very next one."""
    translated = [(block, [*translator.block(block)]) for block in blocks]
    coming: set[Block] = set()
    for block, its in reversed(translated):
        if its and its[-1][0] == "jump" and its[-1][3] in coming:
            its.pop()
        coming = {block} if its else coming | {block}
    return translated


class _Translator:
    def __init__(self, function: Function) -> None:
        self._users = function.users()
        self._temporaries: dict[object, str] = {}
        self._slots: dict[Symbol, str] = {}
        uses: Counter[str] = Counter()
        for slot in function.slots:
            uses[slot.name] += 1
            self._slots[slot] = slot.name + (f".{uses[slot.name]}" if uses[slot.name] > 1 else "")
        self._parameters: dict[Value, str] = {each: f"${each.name}" for each in function.parameters}

    def block(self, block: Block) -> Iterator[_Quadruple]:
        # A phi goes by way of a second temporary, since its old value may be another's new one.
        for phi in block.phis:
            yield ":=", self._temporary((phi, "incoming")), _NONE, self._operand(phi)
        for instruction in block.code[:-1]:
            if not self._is_only_tested(instruction):
                yield from self._instruction(instruction)
        for successor in block.successors:
            for phi, value in zip(successor.phis, edges.incoming(block, successor), strict=True):
                yield ":=", self._operand(value), _NONE, self._temporary((phi, "incoming"))
        yield from self._terminator(block)

    def _is_only_tested(self, value: Value) -> bool:
        """Whether it is a comparison that can be made by the jump at the end of its block."""
        if not isinstance(value, Instruction) or value.op not in _RELATIONS:
            return False
        end = value.block.terminator
        return end.op is ops.BRANCH and self._users.get(value) == [end]

    def _instruction(self, instruction: Instruction) -> Iterator[_Quadruple]:
        op, args = instruction.op, instruction.args
        if op is ops.CALL:
            yield from self._call(instruction)
            return
        operands = [self._operand(arg) for arg in args]
        result = _NONE if instruction.type is VOID else self._operand(instruction)
        move = ":=" + ("b" if op.width == 1 else "")
        if op.is_load:
            yield move, self._contents(args[0]), _NONE, result
        elif op.is_store:
            yield move, operands[1], _NONE, self._contents(args[0])
        elif op is ops.SELECT:
            yield ":=", operands[2], _NONE, result
            yield ":=if", operands[1], operands[0], result
        elif op is ops.CHECK_RANGE:
            yield op.name, operands[0], operands[1], operands[2]
        else:
            x, y, *_ = *operands, _NONE, _NONE
            yield _SIGNS.get(op, op.name), x, y, result

    def _call(self, call: Instruction) -> Iterator[_Quadruple]:
        target, *arguments = call.args
        function = callee(call)
        assert function, "Dana has no indirect calls"
        pointed = {*(function.behaviour.reads or ()), *(function.behaviour.writes or ())}
        for number, argument in enumerate(arguments):
            is_reference = function.parameters[number].is_reference or number in pointed
            if is_reference or isinstance(argument, Address):
                yield "par", self._contents(argument), "R", _NONE
            else:
                yield "par", self._operand(argument), "V", _NONE
        if call.type is not VOID:
            yield "par", self._operand(call), "RET", _NONE
        yield "call", _NONE, _NONE, self._contents(target)

    def _terminator(self, block: Block) -> Iterator[_Quadruple]:
        end, targets = block.terminator, block.successors
        assert not isinstance(end, Switch), "Dana has no statement that makes one"
        if end.op is ops.RETURN:
            yield from ((":=", self._operand(value), _NONE, _RESULT) for value in end.args)
            yield "ret", _NONE, _NONE, _NONE
        elif end.op is ops.BRANCH and self._is_only_tested(test := end.args[0]):
            left, right = map(self._operand, test.args)
            yield _RELATIONS[test.op], left, right, targets[0]
        elif end.op is ops.BRANCH:
            yield "ifb", self._operand(end.args[0]), _NONE, targets[0]
        if targets:
            yield "jump", _NONE, _NONE, targets[-1]

    def _temporary(self, key: object) -> str:
        return self._temporaries.setdefault(key, f"${len(self._temporaries) + 1}")

    def _operand(self, value: Value) -> str:
        if isinstance(value, Int):
            return str(value.value)
        if isinstance(value, Address):
            return f"{{{self._contents(value)}}}"
        return self._parameters.get(value) or self._temporary(value)

    def _contents(self, address: Value) -> str:
        if not isinstance(address, Address):
            return f"[{self._operand(address)}]"
        name = self._slots.get(address.symbol) or _name(address.symbol)
        return f"{name}{address.offset:+}" if address.offset else name


def _name(symbol: Symbol) -> str:
    if isinstance(symbol, Data) and (symbol.is_constant or symbol.name.startswith(LITERAL)):
        text = symbol.contents.decode("latin-1").encode("unicode_escape").decode()
        # A comma would look like the end of a field.
        return '"' + text.replace('"', r"\"").replace(",", r"\x2c") + '"'
    # A label has a `_` after each name from the source, to keep it apart from all others.
    return re.sub(r"_(?=\.|$)", "", symbol.name)
