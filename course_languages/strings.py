"""Lowering strings. A string is the address of its characters, which a zero byte ends."""

from collections.abc import Callable

from cards.source import Position
from course_languages import library
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32, VOID
from fortran_backend.ir.values import ZERO, Value

LONGEST_STRING = 255
STRING_BYTES = LONGEST_STRING + 1


def constant(b: ProgramBuilder, characters: str) -> Value:
    return b.module.constant(characters.encode("latin-1") + b"\0")


def length(b: ProgramBuilder, string: Value) -> Value:
    return b.runtime("zero_ended_length", string, result=I32)


def assign(b: ProgramBuilder, address: Value, string: Value) -> Value:
    return b.runtime("copy_string", address, string)


def read(b: ProgramBuilder, address: Value) -> None:
    library.read(b, "take_string", address, LONGEST_STRING, result=VOID)


class Workspace:
    """Room in the frame for the strings that one statement works on; the next reuses it."""

    def __init__(self, b: ProgramBuilder) -> None:
        self._b = b
        self._buffers: list[Value] = []
        self._taken = 0

    def copy(self, string: Value) -> Value:
        if self._taken == len(self._buffers):
            self._buffers.append(self._b.temporary(STRING_BYTES, name="string"))
        buffer = self._buffers[self._taken]
        self._taken += 1
        assign(self._b, buffer, string)
        return buffer

    def release(self) -> None:
        self._taken = 0

    def operation(
        self,
        operator: str,
        at: Position,
        left: Value,
        lower_right: Callable[[], Value],
        right_has_call: bool,
    ) -> Value:
        """`+`, or one of the builder's relations. The left operand has been evaluated."""
        b = self._b
        # Joining writes to the left string, and a call on the right may. Neither does harm to a
        # string in this workspace, which is the result of a join and has no other user.
        may_be_written = operator == "+" or right_has_call
        if may_be_written and left not in self._buffers:
            left = self.copy(left)
        right = lower_right()
        b.position = at
        if operator == "+":
            _append(b, left, right)
            return left
        return b.compare(operator, b.runtime("compare_strings", left, right, result=I32), ZERO)


def _append(b: ProgramBuilder, string: Value, more: Value) -> None:
    so_far = length(b, string)
    message = f"the string would have % characters; the most is {LONGEST_STRING}"
    b.check_range(b.add(so_far, length(b, more)), 0, LONGEST_STRING, message)
    assign(b, b.offset(string, so_far), more)
