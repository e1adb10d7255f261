"""Expressions that find a variable, or a bound, wherever a routine has got to.

Even unoptimised code holds a dummy's address only while it has a use for it. After that the
debugger is sent to the caller, where each call says what it passed. A bound that is not held is
worked out again, unless the routine assigns to a variable that it depends on.
"""

from collections.abc import Callable, Iterator, Mapping, Set
from itertools import groupby

from fortran_backend.ir import ops
from fortran_backend.ir.descriptions import Place, place_at
from fortran_backend.ir.program import Slot, Storage
from fortran_backend.ir.values import Address, Int, Value
from fortran_backend.leb128 import signed, unsigned
from fortran_backend.mips import registers
from fortran_backend.mips.dwarf.encoding import (
    Expression,
    Label,
    Op,
    Piece,
    byte,
    half,
    size_of,
    word,
)
from fortran_backend.mips.dwarf.tracking import (
    WORD,
    Cell,
    Contents,
    Given,
    Holder,
    Tracker,
    holders,
)
from fortran_backend.mips.dwarf.tree import Offset
from fortran_backend.mips.machine import Homes

Held = Mapping[Contents, Holder]
_OPERATORS = {
    ops.ADD: Op.ADD,
    ops.OFFSET: Op.ADD,
    ops.SUB: Op.SUBTRACT,
    ops.MUL: Op.MULTIPLY,
    ops.DIV: Op.DIVIDE,
}
_DEEPEST_FORMULA = 6
"""A bound that takes more steps than this is shown only while the code holds it."""


def in_register(register: int) -> Expression:
    return (byte(Op.IN_REGISTER_0 + register),)


class LocationLists:
    """The contents of `.debug_loc`."""

    def __init__(self) -> None:
        self.pieces: list[Piece] = []
        self._size = 0

    def add(self, routine: str, spans: list[tuple[int, int, Expression]]) -> Offset:
        """A span is its first instruction's number, the next span's, and what holds in it."""
        pieces: list[Piece] = [word(-1), Label(routine)]
        for start, end, expression in spans:
            pieces += [word(WORD * start), word(WORD * end), half(size_of(expression)), *expression]
        pieces += [word(0), word(0)]
        offset = Offset(self._size)
        self.pieces += pieces
        self._size += size_of(pieces)
        return offset


class Locator:
    """For one routine. `linked` has the names of the data that the program has."""

    def __init__(
        self, name: str, homes: Homes, tracker: Tracker, linked: Set[str], lists: LocationLists
    ) -> None:
        self._name = name
        self._homes = homes
        self._linked = linked
        self._lists = lists
        self._wanted = {*map(Given, homes.in_registers.values()), *homes.made.values()}
        self._spans = list(self._unchanging_spans(tracker))

    def _unchanging_spans(self, tracker: Tracker) -> Iterator[tuple[int, int, Held]]:
        def held_at(number: int) -> Held:
            found = holders(tracker.before[number])
            return {each: found[each] for each in found.keys() & self._wanted}

        for held, group in groupby(sorted(tracker.before), held_at):
            numbers = list(group)
            yield numbers[0], numbers[-1] + 1, held

    def of_place(self, place: Place) -> Expression | Offset | None:
        if isinstance(place.base, Storage):
            return self._address(place, {})
        return self._listed(lambda held: self._address(place, held))

    def of_value(self, value: Value) -> Offset | None:
        def expression(held: Held) -> Expression | None:
            found = self._value(value, held)
            return found and found + Op.IS_VALUE()

        return self._listed(expression)

    def _listed(self, expression: Callable[[Held], Expression | None]) -> Offset | None:
        spans = []
        for found, group in groupby(self._spans, lambda span: expression(span[2])):
            joined = list(group)
            if found:
                spans.append((joined[0][0], joined[-1][1], found))
        return self._lists.add(self._name, spans) if spans else None

    def _address(self, place: Place, held: Held) -> Expression | None:
        base, offset = place.base, place.offset
        found: Expression | None = None
        if isinstance(base, Value):
            found = self._value(base, held)
            if found and offset:
                found += Op.CONSTANT(signed(offset)) + Op.ADD()
        elif isinstance(base, Slot):
            if base in self._homes.slots:
                found = Op.FROM_FRAME(signed(self._homes.slots[base] + offset))
        elif base.name in self._linked:
            found = Op.ADDRESS(Label(base.name, offset))
        return found + Op.LOAD() if found and place.is_indirect else found

    def _value(self, value: Value, held: Held, depth: int = 0) -> Expression | None:
        homes = self._homes
        if isinstance(value, Int):
            return known(value.value, held)
        if isinstance(value, Address):
            place = place_at(value)
            return self._address(place, held) if isinstance(place.base, Storage) else None
        if value in homes.in_registers:
            return known(Given(homes.in_registers[value]), held)
        if value in homes.on_stack:
            return _read(Cell(homes.on_stack[value]))
        if value in held:
            return _read(held[value])
        if depth == _DEEPEST_FORMULA or value not in homes.formulas:
            return None
        formula: Expression = ()
        for operand in homes.formulas[value]:
            found = self._value(operand, held, depth + 1)
            if found is None:
                return None
            formula += found
        if value.op is ops.LOAD:
            return formula + Op.LOAD()
        return formula + _OPERATORS[value.op]() if value.op in _OPERATORS else None


def known(contents: Contents | None, held: Held) -> Expression | None:
    """What a register once held, if it can still be told."""
    match contents:
        case int():
            return Op.CONSTANT(signed(contents))
        case Label():
            return Op.ADDRESS(contents)
        case Cell():
            return Op.FROM_FRAME(signed(contents.offset))
        case Given() | Value() if contents in held:
            return _read(held[contents])
        case Given() if contents.register in registers.INTEGER_ARGUMENTS:
            register = in_register(contents.register)
            return Op.ON_ENTRY(unsigned(size_of(register)), *register)
    return None


def _read(holder: Holder) -> Expression:
    if isinstance(holder, Cell):
        return Op.FROM_FRAME(signed(holder.offset)) + Op.LOAD()
    return (byte(Op.FROM_REGISTER_0 + holder), signed(0))
