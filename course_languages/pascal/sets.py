"""Lowering sets.

A set expression is kept as a formula over its operands, since it need not fit any declared type:
`[n, 1000*n] - s` is a fair set. Where the words that can have members are few and known, the
formula is worked out a word at a time; elsewhere a loop visits its members.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial, reduce
from typing import NamedTuple

from course_languages.pascal import types
from course_languages.pascal.types import WORD_BITS
from fortran_backend.ir import ops
from fortran_backend.ir.builder import Builder
from fortran_backend.ir.types import I32, INT_MAX, INT_MIN
from fortran_backend.ir.values import ONE, ZERO, Int, Value, integer

_WORD_SHIFT = 5
_MOST_WORDS = 16

_Words = frozenset[int] | None
"""The numbers of the words that may have members; None if they are unknown or many."""


class Interval(NamedTuple):
    low: Value
    high: Value


class Stored:
    def __init__(self, address: Value, type_: types.Set) -> None:
        self.address = address
        self.type = type_
        self.words: _Words = frozenset(type_.words)


class Listed:
    def __init__(self, intervals: list[Interval], element: types.Ordinal) -> None:
        self.intervals = intervals
        self.words: _Words = frozenset()
        for low, high in intervals:
            first = low.value if isinstance(low, Int) else element.low
            last = high.value if isinstance(high, Int) else element.high
            numbers = range(first // WORD_BITS, last // WORD_BITS + 1)
            self.words = _union(self.words, frozenset(numbers[: _MOST_WORDS + 1]))


class Combined:
    """`operator` is `+`, `*` or `-`."""

    def __init__(self, operator: str, left: Members, right: Members) -> None:
        self.operator = operator
        self.left = left
        self.right = right
        self.words: _Words = left.words
        if operator == "+":
            self.words = _union(left.words, right.words)
        elif operator == "*" and right.words is not None:
            self.words = right.words if left.words is None else left.words & right.words


Members = Stored | Listed | Combined


def _union(one: _Words, other: _Words) -> _Words:
    return None if one is None or other is None or len(one | other) > _MOST_WORDS else one | other


def _any_of(b: Builder, values: list[Value]) -> Value:
    return reduce(partial(b.binary, ops.OR), values) if values else ZERO


def _combine(b: Builder, operator: str, left: Value, right: Value) -> Value:
    if operator == "+":
        return b.binary(ops.OR, left, right)
    right = b.binary(ops.XOR, right, -1) if operator == "-" else right
    return ZERO if ZERO in (left, right) else b.binary(ops.AND, left, right)


def contains(b: Builder, members: Members, element: Value) -> Value:
    match members:
        case Combined():
            left = contains(b, members.left, element)
            return _combine(b, members.operator, left, contains(b, members.right, element))
        case Listed():
            return _any_of(b, [_lies_in(b, element, each) for each in members.intervals])
    words, address = members.type.words, members.address
    bit = b.subtract(element, words.start * WORD_BITS)
    is_held = b.binary(ops.LT_UNSIGNED, bit, len(words) * WORD_BITS)
    if len(words) > 1:
        number = b.select(is_held, b.binary(ops.SHR, bit, _WORD_SHIFT), ZERO)
        address = b.offset(address, b.multiply(number, I32.size))
    return b.binary(ops.AND, b.binary(ops.SHR, b.load(I32, address), element), is_held)


def _lies_in(b: Builder, element: Value, interval: Interval) -> Value:
    low, high = interval
    if low is high:
        return b.compare("==", element, low)
    if isinstance(low, Int) and isinstance(high, Int) and 0 <= high.value - low.value < INT_MAX:
        return b.binary(ops.LT_UNSIGNED, b.subtract(element, low), high.value - low.value + 1)
    return b.binary(ops.AND, b.compare("<=", low, element), b.compare("<=", element, high))


def _word(b: Builder, members: Members, number: int) -> Value:
    if members.words is not None and number not in members.words:
        return ZERO
    match members:
        case Combined():
            left = _word(b, members.left, number)
            return _combine(b, members.operator, left, _word(b, members.right, number))
        case Listed():
            return _any_of(b, [_bits(b, each, integer(number)) for each in members.intervals])
    return b.load(I32, _word_address(b, members, number))


def _word_address(b: Builder, stored: Stored, number: int) -> Value:
    return b.offset(stored.address, I32.size * (number - stored.type.words.start))


def _bits(b: Builder, interval: Interval, number: Value) -> Value:
    """An interval's share of one word. Shifts take their counts modulo 32."""
    low, high = interval
    first = b.binary(ops.SAR, low, _WORD_SHIFT)
    if low is high:
        return b.binary(ops.SHL, b.compare("==", first, number), low)
    last = b.binary(ops.SAR, high, _WORD_SHIFT)

    def ones_if(relation: str, word: Value) -> Value:
        return b.negate(b.compare(relation, word, number))

    from_low = [b.binary(ops.SHL, ones_if("==", first), low), ones_if("<", first)]
    to_high = [
        b.binary(ops.SHR, ones_if("==", last), b.binary(ops.XOR, high, -1)),
        ones_if(">", last),
    ]
    return b.binary(ops.AND, _any_of(b, from_low), _any_of(b, to_high))


@contextmanager
def each_member(b: Builder, members: Members) -> Iterator[Value]:
    """A loop in ascending order. It leaps over any stretch in which membership cannot change."""
    cursor = b.variable(integer(INT_MIN), "candidate")
    head, after = b.new_block(), b.new_block()
    b.continue_at(head)
    element = b.load(I32, cursor)
    is_member = contains(b, members, element)
    with b.when(is_member):
        yield element
    nowhere = integer(INT_MAX)
    nearest: Value = nowhere
    for (low, high), is_uniform in _stretches(members):
        steps = b.binary(ops.OR, is_member, b.compare("==", element, high)) if is_uniform else ONE
        stop = b.select(steps, b.add(element, 1), high)
        stop = b.select(b.compare("<=", element, high), stop, nowhere)
        stop = b.select(b.compare("<", element, low), low, stop)
        nearest = b.select(b.compare("<", stop, nearest), stop, nearest)
    b.store(cursor, nearest)
    b.branch(b.compare("==", element, nowhere), after, head)
    b.block = after


def _stretches(members: Members) -> Iterator[tuple[Interval, bool]]:
    """Where the operands have members, and whether they have them all the way."""
    pending = [members]
    while pending:
        match operand := pending.pop():
            case Combined():
                pending += operand.left, operand.right
            case Listed():
                yield from ((interval, True) for interval in operand.intervals)
            case Stored():
                yield _whole_range(operand.type), False


def _whole_range(type_: types.Set) -> Interval:
    return Interval(integer(type_.low), integer(type_.high))


def _has_members(b: Builder, members: Members) -> Value:
    if members.words is not None:
        bits = _any_of(b, [_word(b, members, number) for number in sorted(members.words)])
        return b.compare("!=", bits, ZERO)
    found, after = b.variable(ZERO, "found"), b.new_block()
    with each_member(b, members):
        b.store(found, ONE)
        b.jump(after)
    b.continue_at(after)
    return b.load(I32, found)


def compare(b: Builder, relation: str, left: Members, right: Members) -> Value:
    """`<` is a proper subset, and so on."""
    if relation[0] == ">":
        relation, left, right = relation.replace(">", "<"), right, left
    has_more = _has_members(b, Combined("-", left, right))
    if relation == "<=":
        return b.logical_not(has_more)
    has_less = _has_members(b, Combined("-", right, left))
    if relation == "<":
        return b.compare("<", has_more, has_less)
    return b.compare(relation, b.binary(ops.OR, has_more, has_less), ZERO)


def store(b: Builder, target: Stored, members: Members) -> None:
    _check_members(b, members, target.type)
    # The target may be among the operands, so every word is worked out before any is stored.
    words = {number: _word(b, members, number) for number in target.type.words}
    for number, word in words.items():
        b.store(_word_address(b, target, number), word)


def _check_members(b: Builder, members: Members, type_: types.Set) -> None:
    allowed = _whole_range(type_)
    bounds = types.Subrange("", type_.element.base, type_.low, type_.high)
    message = bounds.complaint("an element of the set")
    if isinstance(members, Combined) and members.operator == "+":
        _check_members(b, members.left, type_)
        _check_members(b, members.right, type_)
    elif isinstance(members, Listed):
        for low, high in members.intervals:
            is_used = ONE if low is high else b.compare("<=", low, high)
            for end in dict.fromkeys((low, high)):
                b.check_range(b.select(is_used, end, allowed.low), *allowed, message)
    elif (is_doubtful := _may_exceed(b, members, type_)) is not ZERO:
        with b.when(is_doubtful), each_member(b, members) as element:
            b.check_range(element, *allowed, message)


def _may_exceed(b: Builder, members: Members, type_: types.Set) -> Value:
    """A quick test, which is false only if all the members fit the type."""
    allowed = _whole_range(type_)
    match members:
        case Combined(operator="-"):
            return _may_exceed(b, members.left, type_)
        case Combined():
            left = _may_exceed(b, members.left, type_)
            return _combine(b, members.operator, left, _may_exceed(b, members.right, type_))
        case Listed():
            ends = [end for interval in members.intervals for end in dict.fromkeys(interval)]
            return _any_of(b, [b.logical_not(_lies_in(b, end, allowed)) for end in ends])
    if types.lies_within(members.type, type_):
        return ZERO
    return _has_members(b, Combined("-", members, Listed([allowed], type_.element)))
