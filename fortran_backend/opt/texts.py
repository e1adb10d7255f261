"""Copies and equality tests of short strings whose lengths are known, a word at a time.

call @__copy_text, @a, 8, @b, 4           store @a, (load @b)
                                          store @a+4, four blanks
"""

from functools import reduce

from fortran_backend.ir import ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.program import Function, Storage, callee
from fortran_backend.ir.types import I32, VOID
from fortran_backend.ir.values import ZERO, Address, Instruction, Int, Value, integer
from fortran_backend.opt.algebra import with_constant

_COPY, _COMPARE = "__copy_text", "__compare_text"
_WORD = 4
_BLANK = 0x20
_BLANKS = 0x20202020
_LONGEST_MOVE = 40
"""Every word is loaded before any is stored, since the two strings may overlap."""
_LONGEST_TARGET = 136
_LONGEST_COMPARED = 16


def expand_texts(function: Function) -> None:
    calls = {call for call in function.calls() if _has_known_lengths(call)}
    if not calls:
        return
    users = function.users()
    replacements: dict[Value, Value] = {}
    for block in dict.fromkeys(call.block for call in calls):
        code, block.code = block.code, []
        for instruction in code:
            out = Calculator(block, instruction.position)
            if instruction not in calls:
                block.code.append(instruction)
            elif instruction.type is VOID:
                _copy(out, instruction)
            elif all(map(_tests_for_zero, users.get(instruction, ()))):
                replacements[instruction] = _difference(out, instruction)
            else:
                block.code.append(instruction)
    function.substitute(replacements)


def _operands(call: Instruction) -> tuple[Value, int, Value, int]:
    _, first, first_length, second, second_length = call.args
    assert isinstance(first_length, Int) and isinstance(second_length, Int)
    return first, first_length.value, second, second_length.value


def _has_known_lengths(call: Instruction) -> bool:
    target = callee(call)
    if target is None or target.name not in (_COPY, _COMPARE):
        return False
    _, _, first_length, _, second_length = call.args
    if not all(isinstance(each, Int) and each.value >= 0 for each in (first_length, second_length)):
        return False
    _, first, _, second = _operands(call)
    if target.name == _COMPARE:
        return max(first, second) <= _LONGEST_COMPARED
    return min(first, second) <= _LONGEST_MOVE and first <= _LONGEST_TARGET


def _tests_for_zero(user: Instruction) -> bool:
    return user.op in (ops.BRANCH, ops.CHECK) or (user.op in (ops.EQ, ops.NE) and ZERO in user.args)


def _pieces(start: int, end: int) -> list[tuple[int, int]]:
    """Offsets and sizes that cover some bytes; the last word may overlap the one before."""
    if end - start < _WORD:
        return [(at, 1) for at in range(start, end)]
    offsets = [start, *range(start + _WORD - start % _WORD, end - _WORD, _WORD), end - _WORD]
    return [(at, _WORD) for at in dict.fromkeys(offsets)]


def _copy(out: Calculator, call: Instruction) -> None:
    target, room, source, length = _operands(call)
    moved = min(room, length)
    contents = [(at, size, _load(out, source, at, size)) for at, size in _pieces(0, moved)]
    contents += [(at, size, integer(_BLANKS)) for at, size in _pieces(moved, room)]
    for at, size, value in contents:
        op = ops.STORE if _is_aligned(target, at) else ops.STORE_UNALIGNED
        out.emit(op if size == _WORD else ops.STORE_8, VOID, [out.offset(target, at), value])


def _difference(out: Calculator, call: Instruction) -> Value:
    """Zero just when the two strings are equal."""
    left, left_length, right, right_length = _operands(call)
    shared, longer = min(left_length, right_length), left if left_length > right_length else right
    parts = [
        out.binary(ops.XOR, _load(out, left, at, size), _load(out, right, at, size))
        for at, size in _pieces(0, shared)
    ]
    parts += [
        out.binary(ops.XOR, _load(out, longer, at, size), _BLANKS if size == _WORD else _BLANK)
        for at, size in _pieces(shared, max(left_length, right_length))
    ]
    return reduce(lambda so_far, part: out.binary(ops.OR, so_far, part), parts or [ZERO])


def _load(out: Calculator, text: Value, at: int, size: int) -> Value:
    op = ops.LOAD if _is_aligned(text, at) else ops.LOAD_UNALIGNED
    return out.emit(op if size == _WORD else ops.LOAD_U8, I32, [out.offset(text, at)])


def _is_aligned(address: Value, distance: int) -> bool:
    while address.op is ops.OFFSET:
        address, step = address.args
        if isinstance(step, Int):
            distance += step.value
            continue
        _, stride = with_constant(step, ops.MUL) or (step, 1)
        if stride % _WORD:
            return False
    if not isinstance(address, Address) or not isinstance(address.symbol, Storage):
        return False
    return address.symbol.alignment % _WORD == 0 and (address.offset + distance) % _WORD == 0
