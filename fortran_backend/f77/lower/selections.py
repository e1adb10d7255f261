"""The jump of a SELECT CASE: a switch for values and short ranges, and tests for long ones."""

from collections.abc import Mapping
from typing import NamedTuple

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.expressions import Constant, Expression
from fortran_backend.f77.lower import data
from fortran_backend.f77.lower.expressions import Lowering
from fortran_backend.ir.program import Block
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32, INT_MAX
from fortran_backend.ir.values import ONE, ZERO, Value, integer

_LONGEST_RANGE_IN_SWITCH = 32
_INT_MIN = -INT_MAX - 1


class _Choice(NamedTuple):
    values: range
    arm: Block


def jump_to_case(
    unit: Lowering, select: tree.Select, arms: Mapping[tree.Statement, Block], no_case: Block
) -> None:
    default = next((arms[case] for case in select.cases if not case.ranges), no_case)
    ranges = [each for case in select.cases for each in case.ranges]
    targets = [arms[case] for case in select.cases for _ in case.ranges]
    with unit.scratch.lifetime():
        number, values = _as_numbers(unit, select.selector, ranges)
    _jump_by_number(unit.b, number, [*map(_Choice, values, targets)], default)


def _as_numbers(
    unit: Lowering, selector: Expression, ranges: list[tree.CaseRange]
) -> tuple[Value, list[range]]:
    """A number that stands for the selector, and the values that it has in each range."""
    b = unit.b
    value = unit.scalar(selector) if selector.type.is_logical else unit.value(selector)
    if isinstance(value, Value):
        number = b.compare("!=", value, ZERO) if selector.type.is_logical else value
        return number, [_numbers(unit, each) for each in ranges]
    if isinstance(value, data.Text) and value.length is ONE:
        return data.first_byte(b, value), [_codes(each) for each in ranges]
    return _search(unit, value, ranges), [range(n, n + 1) for n in range(len(ranges))]


def _numbers(unit: Lowering, written: tree.CaseRange) -> range:
    def number(end: Expression | None, if_open: int) -> int:
        value = unit.wide(end).known if end else if_open
        assert value is not None
        return value

    low, high = number(written.low, _INT_MIN), number(written.high, INT_MAX)
    return range(max(low, _INT_MIN), min(high, INT_MAX) + 1)


def _codes(written: tree.CaseRange) -> range:
    """Of the single characters that lie in a range, whose ends may be longer or empty."""

    def order(code: int, end: Expression) -> int:
        assert isinstance(end, Constant) and isinstance(end.value, str)
        character, text = chr(code).ljust(len(end.value)), end.value.ljust(1)
        return (character > text) - (character < text)

    codes = [
        code
        for code in range(256)
        if written.low is None or order(code, written.low) >= 0
        if written.high is None or order(code, written.high) <= 0
    ]
    return range(codes[0], codes[-1] + 1) if codes else range(0)


def _jump_by_number(
    b: ProgramBuilder, number: Value, choices: list[_Choice], default: Block
) -> None:
    switched: dict[int, Block] = {}
    tested = []
    for choice in choices:
        if choice.values.stop - choice.values.start <= _LONGEST_RANGE_IN_SWITCH:
            switched |= dict.fromkeys(choice.values, choice.arm)
        else:
            tested.append(choice)
    others = b.new_block()
    b.switch(number, switched, others)
    b.block = others
    for values, arm in tested:
        with (
            b.when(b.compare(">=", number, integer(values[0]))),
            b.when(b.compare("<=", number, integer(values[-1]))),
        ):
            b.jump(arm)
    b.jump(default)


def _search(unit: Lowering, selector: data.Datum, ranges: list[tree.CaseRange]) -> Value:
    """The index of the range that holds a text or an INTEGER*8, or -1."""
    b = unit.b
    index, done = b.variable(integer(-1), "case"), b.new_block()
    for number, each in enumerate(ranges):
        tests = [(">=", each.low), ("<=", each.high)]
        if each.low is each.high:
            tests = [("==", each.low)]
        outside = b.new_block()
        for relation, end in tests:
            if end:
                passed = b.new_block()
                b.branch(data.compare(b, relation, selector, unit.value(end)), passed, outside)
                b.block = passed
        b.store(index, integer(number))
        b.jump(done)
        b.block = outside
    b.continue_at(done)
    return b.load(I32, index)
