"""Appending instructions to a function."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from cards.source import Position
from fortran_backend.ir import ops
from fortran_backend.ir.edges import remove_unreachable_blocks
from fortran_backend.ir.evaluate import evaluate
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.types import F32, F64, I32, VOID, Type
from fortran_backend.ir.values import (
    ONE,
    ZERO,
    Address,
    Check,
    Float,
    Instruction,
    Int,
    Switch,
    Value,
    integer,
)

DIVISION_BY_ZERO = "integer division by zero"

_FIXED_RESULTS = {"i": I32, "s": F32, "d": F64}
_RESULT_TYPES = {op: _FIXED_RESULTS.get(op.signature[-1:]) for op in ops.BY_NAME.values()}
_ZERO_IS_IDENTITY = frozenset({ops.ADD, ops.SUB, ops.OFFSET, ops.OR, ops.SHL, ops.SHR, ops.SAR})


class Calculator:
    """Makes pure instructions, folding what is plainly constant. Subclasses say where they go."""

    def __init__(self, block: Block, position: Position | None) -> None:
        self.block = block
        self.position = position
        """Given to each new instruction."""

    def emit(self, op: ops.Op, type_: Type, args: list[Value]) -> Value:
        instruction = Instruction(op, type_, args, self.position, self.block)
        self.block.code.append(instruction)
        return instruction

    def unary(self, op: ops.Op, operand: Value, type_: Type | None = None) -> Value:
        type_ = type_ or _RESULT_TYPES[op] or operand.type
        return evaluate(op, type_, [operand]) or self.emit(op, type_, [operand])

    def binary(self, op: ops.Op, left: Value, right: Value | int) -> Value:
        if isinstance(right, int):
            right = integer(right)
        type_ = _RESULT_TYPES[op] or left.type
        if op.commutes and isinstance(left, Int):
            left, right = right, left
        if isinstance(right, (Int, Float)):
            if isinstance(left, (Int, Float)) and (constant := evaluate(op, type_, [left, right])):
                return constant
            if (right is ZERO and op in _ZERO_IS_IDENTITY) or (right is ONE and op is ops.MUL):
                return left
            if op is ops.OFFSET and isinstance(left, Address) and isinstance(right, Int):
                return left.plus(right.value)
        return self.emit(op, type_, [left, right])

    def add(self, left: Value, right: Value | int) -> Value:
        return self.binary(ops.ADD, left, right)

    def subtract(self, left: Value, right: Value | int) -> Value:
        return self.binary(ops.SUB, left, right)

    def multiply(self, left: Value, right: Value | int) -> Value:
        return self.binary(ops.MUL, left, right)

    def offset(self, address: Value, distance: Value | int) -> Value:
        return self.binary(ops.OFFSET, address, distance)

    def negate(self, value: Value) -> Value:
        return self.unary(ops.FNEG, value) if value.type.is_float else self.subtract(ZERO, value)

    def logical_not(self, value: Value) -> Value:
        return self.binary(ops.EQ, value, ZERO)

    def arithmetic(self, operator: str, left: Value, right: Value) -> Value:
        """`+`, `-`, `*` or `/` on two values of one type; division is not checked."""
        integral, floating = _ARITHMETIC[operator]
        return self.binary(floating if left.type.is_float else integral, left, right)

    def compare(self, relation: str, left: Value, right: Value) -> Value:
        """`==`, `!=`, `<`, `<=`, `>` or `>=` on two values of one type."""
        if relation[0] == ">":
            relation, left, right = relation.replace(">", "<"), right, left
        if not left.type.is_float:
            return self.binary(_INT_RELATIONS[relation], left, right)
        if relation == "!=":
            return self.logical_not(self.binary(ops.FEQ, left, right))
        return self.binary(_FLOAT_RELATIONS[relation], left, right)

    def convert(self, value: Value, type_: Type) -> Value:
        """The same number in another type; a float is truncated to an integer."""
        if value.type is type_:
            return value
        if value.type is I32:
            return self.unary(ops.TO_FLOAT, value, type_)
        return self.unary({I32: ops.TO_INT, F32: ops.NARROW, F64: ops.WIDEN}[type_], value)

    def select(self, condition: Value, if_true: Value, if_false: Value) -> Value:
        if isinstance(condition, Int):
            return if_true if condition.value else if_false
        return self.emit(ops.SELECT, if_true.type, [condition, if_true, if_false])


_ARITHMETIC = {
    "+": (ops.ADD, ops.FADD),
    "-": (ops.SUB, ops.FSUB),
    "*": (ops.MUL, ops.FMUL),
    "/": (ops.DIV, ops.FDIV),
}
_INT_RELATIONS = {"==": ops.EQ, "!=": ops.NE, "<": ops.LT, "<=": ops.LE}
_FLOAT_RELATIONS = {"==": ops.FEQ, "<": ops.FLT, "<=": ops.FLE}


class Builder(Calculator):
    """Builds a function's body. Code after a terminator goes to a block that `finish` drops."""

    def __init__(self, function: Function) -> None:
        super().__init__(function.new_block(), function.position)
        self.function = function

    def finish(self) -> None:
        for block in self.function.blocks:
            if not block.code or block.terminator.op not in ops.TERMINATORS:
                block.code.append(Instruction(ops.UNREACHABLE, VOID, [], self.position, block))
        remove_unreachable_blocks(self.function)

    def new_block(self) -> Block:
        return self.function.new_block()

    def temporary(self, size: int, alignment: int = 4, name: str = "temporary") -> Address:
        return self.function.new_slot(name, size, alignment).address()

    def variable(self, initial: Value, name: str = "temporary") -> Address:
        """A temporary that holds a value."""
        address = self.temporary(initial.type.size, initial.type.size, name)
        self.store(address, initial)
        return address

    def load(self, type_: Type, address: Value, op: ops.Op = ops.LOAD) -> Value:
        return self.emit(op, type_, [address])

    def store(self, address: Value, value: Value, op: ops.Op = ops.STORE) -> None:
        self.emit(op, VOID, [address, value])

    def call(self, function: Function, *args: Value | int) -> Value:
        values = [integer(arg) if isinstance(arg, int) else arg for arg in args]
        return self.emit(ops.CALL, function.result, [function.address(), *values])

    def check(self, condition: Value, message: str) -> None:
        if not isinstance(condition, Int) or not condition.value:
            self._check(ops.CHECK, [condition], message)

    def check_range(self, value: Value, low: Value | int, high: Value | int, message: str) -> None:
        bounds = [integer(bound) if isinstance(bound, int) else bound for bound in (low, high)]
        self._check(ops.CHECK_RANGE, [value, *bounds], message)

    def fail(self, message: str) -> None:
        self.check(ZERO, message)
        self.unreachable()

    def divide(self, op: ops.Op, dividend: Value, divisor: Value) -> Value:
        """`div` or `rem`, checked."""
        self.check(divisor, DIVISION_BY_ZERO)
        return self.binary(op, dividend, divisor)

    def _check(self, op: ops.Op, args: list[Value], message: str) -> None:
        check = Check(op, VOID, args, self.position, self.block)
        check.message = message
        self.block.code.append(check)

    def jump(self, target: Block) -> None:
        self._end(ops.JUMP, [], [target])

    def continue_at(self, block: Block) -> None:
        """Fall into `block`, and go on building there."""
        self.jump(block)
        self.block = block

    def branch(self, condition: Value, if_true: Block, if_false: Block) -> None:
        if isinstance(condition, Int) or if_true is if_false:
            self.jump(if_false if condition is ZERO else if_true)
        else:
            self._end(ops.BRANCH, [condition], [if_true, if_false])

    def switch(self, value: Value, cases: Mapping[int, Block], default: Block) -> None:
        numbers = {block: n for n, block in enumerate(dict.fromkeys([default, *cases.values()]))}
        if len(numbers) == 1:
            self.jump(default)
            return
        switch = Switch(ops.SWITCH, VOID, [value], self.position, self.block)
        switch.cases = {key: numbers[block] for key, block in cases.items()}
        self._end_with(switch, list(numbers))

    def return_(self, *value: Value) -> None:
        self._end(ops.RETURN, list(value), [])

    def unreachable(self) -> None:
        self._end(ops.UNREACHABLE, [], [])

    def _end(self, op: ops.Op, args: list[Value], successors: Sequence[Block]) -> None:
        self._end_with(Instruction(op, VOID, args, self.position, self.block), successors)

    def _end_with(self, terminator: Instruction, successors: Sequence[Block]) -> None:
        self.block.code.append(terminator)
        self.block.successors = list(successors)
        for successor in successors:
            successor.predecessors.append(self.block)
        self.block = self.new_block()

    @contextmanager
    def when(self, condition: Value) -> Iterator[None]:
        """What is built inside runs only if the condition holds."""
        body, after = self.new_block(), self.new_block()
        self.branch(condition, body, after)
        self.block = body
        yield
        self.continue_at(after)

    @contextmanager
    def repeat(self, count: Value) -> Iterator[Value]:
        """What is built inside runs `count` times, if that is positive; gives 0, 1, 2..."""
        with self.when(self.binary(ops.LT, ZERO, count)):
            counter = self.variable(ZERO, "turn")
            body, after = self.new_block(), self.new_block()
            self.continue_at(body)
            turn = self.load(I32, counter)
            yield turn
            following = self.add(turn, 1)
            self.store(counter, following)
            self.branch(self.binary(ops.NE, following, count), body, after)
            self.block = after
