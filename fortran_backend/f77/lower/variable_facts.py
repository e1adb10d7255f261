"""Stating what a unit does with its variables, for the memory checks; see `ir/facts.py`.

Without those checks, nothing here makes any code.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from fortran_backend.f77 import types
from fortran_backend.f77.expressions import Expression, ProcedureName, Variable
from fortran_backend.f77.lower import data
from fortran_backend.f77.symbols import Role, Symbol
from fortran_backend.ir import ops
from fortran_backend.ir.facts import Says, root_and_steps, state
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.values import ZERO, Address, Int, Value, integer

if TYPE_CHECKING:
    from fortran_backend.f77.lower.expressions import Lowering


class VariableFacts:
    def __init__(self, unit: Lowering) -> None:
        self._unit = unit
        self.are_wanted = unit.b.module.wants_facts
        self.formals: set[Symbol] = set()
        """Of statement functions. They are no variables, but names for values."""
        self.loop_variables: list[Expression | None] = []
        """Of the loops that are open; None for one that can be jumped into."""
        self._is_silent = False

    @contextmanager
    def silence(self, applies: bool = True) -> Iterator[None]:
        """The loads and stores that are built inside are not uses and changes by the program."""
        outer, self._is_silent = self._is_silent, self._is_silent or applies
        yield
        self._is_silent = outer

    def are_kept_of(self, symbol: Symbol) -> bool:
        return self.are_wanted and symbol.role is Role.VARIABLE and symbol not in self.formals

    def reads(self, variable: Expression, address: Value, size: Value | int) -> None:
        if not self._is_silent:
            self._state(Says.READS, variable, address, size)

    def changes(self, variable: Expression, address: Value, size: Value | int) -> None:
        if not self._is_silent:
            self._state(Says.CHANGES, variable, address, size)

    def sets(self, variable: Expression, address: Value, size: Value | int) -> None:
        self._state(Says.SETS, variable, address, size)

    def writes(self, variable: Expression, address: Value, size: Value | int) -> None:
        self.changes(variable, address, size)
        self.sets(variable, address, size)

    def _state(self, says: Says, variable: Expression, address: Value, size: Value | int) -> None:
        if not isinstance(variable, Variable) or not self.are_kept_of(variable.symbol):
            return
        symbol, name = variable.symbol, variable.symbol.name
        if variable.substring:
            name = f"a substring of {name}"
        elif symbol.dimensions:
            name = f"an element of {name}"
        alignment = min(symbol.alignment, variable.type.alignment)
        state(self._unit.b, says, name, address, size, alignment=alignment)

    def size_of(self, variable: Variable, length: Value) -> Value:
        """Of all that a reference covers, given the length of an element."""
        unit = self._unit
        return unit.b.multiply(unit.element_count(variable), length) if self.are_wanted else length

    def passed(self, argument: Expression, address: Value, length: Value) -> Value:
        """What to give to a procedure for an actual argument at this address."""
        b = self._unit.b
        if not self.are_wanted or isinstance(argument, ProcedureName) or address.op is ops.FACT:
            return address
        if not isinstance(argument, Variable):
            if argument.type == types.HOLLERITH and isinstance(length, Int):
                length = integer(data.padded_length(length.value))
            return state(b, Says.PASSES_VALUE, "", address, length)
        symbol = argument.symbol
        if not symbol.dimensions:
            if not self.are_kept_of(symbol):
                return state(b, Says.PASSES_VALUE, "", address, length)
            if argument.substring:
                return state(b, Says.PASSES, "", address, length)
        return self.passed_from(symbol, address)

    def passed_from(self, symbol: Symbol, address: Value) -> Value:
        """For an argument that runs from this address to the end of its variable."""
        unit, b = self._unit, self._unit.b
        if not self.are_wanted or symbol.role not in (Role.VARIABLE, Role.CONSTANT):
            return address
        if symbol.is_dummy:
            return state(b, Says.PASSES_ON, "", address)
        size = unit.length(symbol)
        for lower, upper, _ in unit.shape(symbol):
            assert upper
            size = b.multiply(size, data.at_least_zero(b, unit.extent(lower, upper)))
        # Going by the offsets, and not by a difference of addresses, lets no address escape.
        root, steps = root_and_steps(address)
        for step in steps:
            size = b.subtract(size, step)
        if isinstance(root, Address) and isinstance(base := unit.base(symbol), Address):
            size = b.subtract(size, root.offset - base.offset)
        return state(
            b, Says.PASSES if self.are_kept_of(symbol) else Says.PASSES_VALUE, "", address, size
        )

    def result_place(self, address: Value, size: Value) -> Value:
        """What to give to a function for the place of its CHARACTER result."""
        state(self._unit.b, Says.CLEARS, "", address, size)
        return state(self._unit.b, Says.PASSES, "", address, size)

    def hold_loop_variables(self) -> None:
        """Goes just before a call."""
        for variable in self.loop_variables if self.are_wanted else ():
            if isinstance(variable, Variable):
                self._state(Says.HOLDS, variable, self._unit.address(variable), variable.type.size)

    def receive(self, dummies: list[Symbol]) -> None:
        """For when the dummies have their addresses and bounds."""
        unit, b = self._unit, self._unit.b
        for dummy in filter(self.are_kept_of, dummies):
            size, is_array = self._sure_size(dummy), bool(dummy.dimensions)
            state(b, Says.RECEIVES, dummy.name, unit.addresses[dummy], size, is_array)

    def _sure_size(self, dummy: Symbol) -> Value:
        """A matrix may be a block of a larger one, so like `(*)` it is sure of one element only.

        An array with an empty axis stands for nothing.
        """
        unit, b = self._unit, self._unit.b
        axes, size = unit.shape(dummy), unit.length(dummy)
        for lower, upper, _ in axes:
            if upper is None:
                continue
            extent = unit.extent(lower, upper)
            if len(axes) == 1:
                size = b.multiply(size, extent)
            size = b.select(b.compare(">", extent, ZERO), size, ZERO)
        return size


def passed_on(b: ProgramBuilder, symbol: Symbol, parameter: Value) -> Value:
    """For a function that only hands its parameter to another."""
    is_address = symbol.role is Role.VARIABLE
    return state(b, Says.PASSES_ON, "", parameter) if is_address else parameter


def gives_result(b: ProgramBuilder, result: Symbol, place: Value, size: Value) -> None:
    name = f"the result of {result.name}"
    state(b, Says.READS, name, place, size, alignment=result.type.alignment)


def receive_texts(
    b: ProgramBuilder, addresses: dict[Symbol, Value], lengths: dict[Symbol, Value]
) -> None:
    """The elements of an array may be cut up anew, so only a scalar's length must suit."""
    for dummy, length in lengths.items():
        is_string = dummy.role is Role.VARIABLE and not dummy.dimensions
        if is_string and dummy.type.size > 0:
            state(b, Says.RECEIVES_TEXT, dummy.name, addresses[dummy], dummy.type.size, length)
