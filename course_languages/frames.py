"""Nested units: where each variable lives, and the static links that reach it.

A checker describes the program with `Unit` and `Variable`. Lowering makes one `Layout` of the
units, and a `Frame` for each. A variable is *captured* if a unit inside its own uses it.

| The variable's unit | Captured             | Not captured                        |
| ------------------- | -------------------- | ----------------------------------- |
| is not recursive    | static data          | a slot if small, else static data   |
| is recursive        | in the unit's record | a slot                              |

A unit that is not recursive, as the main one, has one activation at most, so it needs no record.
A unit gets a link only if it, or one that it calls, reaches the record of a unit around it.
"""

from __future__ import annotations

from collections.abc import Sequence

from cards.source import Position
from fortran_backend.ir import ops
from fortran_backend.ir.descriptions import Place, place_at
from fortran_backend.ir.facts import Says, keep_address, recall_address, state
from fortran_backend.ir.graph import components
from fortran_backend.ir.program import Block, Data, Function, Module
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.stack_checks import check_stack
from fortran_backend.ir.types import I32, Type
from fortran_backend.ir.values import ZERO, Address, Parameter, Value
from fortran_backend.runtime.interface import UNCHECKED_FRAME

_WORD = I32.size
_LARGEST_SCALAR = 8


class Variable:
    """Or a parameter; one that is passed by reference is a word that holds an address."""

    def __init__(self, name: str, size: int, owner: Unit) -> None:
        self.name = name
        self.size = size
        self.owner = owner
        self.is_captured = False


class Unit:
    """A procedure or function, or the main program, which has no parent."""

    def __init__(self, name: str, parent: Unit | None) -> None:
        self.name = name
        self.parent = parent
        self.depth: int = parent.depth + 1 if parent else 0
        self.variables: list[Variable] = []
        self.callees: dict[Unit, None] = {}
        self.borrows_from: set[Unit] = set()

    def declare(self, name: str, size: int) -> Variable:
        self.variables.append(Variable(name, size, self))
        return self.variables[-1]

    def note_use(self, variable: Variable) -> None:
        if variable.owner is not self:
            variable.is_captured = True
            self.borrows_from.add(variable.owner)

    def note_call(self, callee: Unit) -> None:
        self.callees[callee] = None


class Layout:
    """Adds the program's static variables to the module. All storage is aligned to a word."""

    def __init__(self, module: Module, units: Sequence[Unit]) -> None:
        self._module = module
        self.functions: dict[Unit, Function] = {}
        self.cycles: dict[Unit, int] = {}
        """For each recursive unit, a number shared with those that it calls and is called by."""
        for number, group in enumerate(components(units, lambda unit: unit.callees)):
            if len(group) > 1 or group[0] in group[0].callees:
                self.cycles |= dict.fromkeys(group, number)
        self.statics: dict[Variable, Data] = {}
        self.offsets: dict[Variable, int] = {}
        """In the owner's record, whose first word is the owner's own link."""
        self.record_sizes: dict[Unit, int] = {}
        for unit in units:
            for variable in unit.variables:
                self._place(variable)
        self.reached = self._reached_records(units)
        """The units whose records each needs, from the innermost, which its link points to."""

    def _place(self, variable: Variable) -> None:
        unit = variable.owner
        if unit not in self.cycles:
            if variable.is_captured or variable.size > _LARGEST_SCALAR:
                # Without the last `_`, a variable L1 would have the label of a block.
                data = Data(f"{unit.name}_.{variable.name}_", variable.size, _WORD)
                self.statics[variable] = self._module.add_data(data)
        elif variable.is_captured:
            offset = self.offsets[variable] = self.record_sizes.get(unit, _WORD)
            self.record_sizes[unit] = offset + variable.size + -variable.size % _WORD

    def _reached_records(self, units: Sequence[Unit]) -> dict[Unit, list[Unit]]:
        # A unit's callers supply its link, and its parent's record leads to those further out.
        suppliers = {unit: [unit.parent] if unit.parent else [] for unit in units}
        for unit in units:
            for callee in unit.callees:
                suppliers[callee].append(unit)
        reached: dict[Unit, set[Unit]] = {unit: set() for unit in units}
        pending = [(u, owner) for u in units for owner in u.borrows_from if owner in self.cycles]
        while pending:
            unit, owner = pending.pop()
            if unit is not owner and owner not in reached[unit]:
                reached[unit].add(owner)
                pending += [(supplier, owner) for supplier in suppliers[unit]]
        return {unit: sorted(reached[unit], key=lambda owner: -owner.depth) for unit in units}

    def define(
        self, unit: Unit, parameters: list[Parameter], result: Type, at: Position
    ) -> Function:
        """Add the unit's function to the module; a link comes after the given parameters."""
        link = [Parameter("link", I32)] if self.reached[unit] else []
        function = Function(f"{unit.name}_", parameters + link, result, at)
        function.source_name = unit.name
        self.functions[unit] = self._module.add_function(function)
        return function

    def stack_bytes(self, unit: Unit) -> int:
        return sum(each.size for each in unit.variables if each not in self.statics)


class Frame:
    """One unit's view of the variables. Made at the start of its function, once all are defined."""

    def __init__(self, b: ProgramBuilder, layout: Layout, unit: Unit) -> None:
        self._b = b
        self._layout = layout
        self._unit = unit
        self._records: dict[Unit, Value] = {}
        self._addresses: dict[Variable, Address] = {}
        self._checked_block: Block | None = None
        if layout.reached[unit]:
            self._follow_links(b.function.parameters[-1])
        if unit in layout.record_sizes:
            record = b.function.new_slot("record", layout.record_sizes[unit], _WORD)
            self._records[unit] = record.address()
            if layout.reached[unit]:
                keep_address(b, record.address(0, 0, _WORD), b.function.parameters[-1])
        for variable in unit.variables:
            if (start := layout.offsets.get(variable)) is not None:
                self._addresses[variable] = record.address(start, start, start + variable.size)
            elif variable not in layout.statics:
                self._addresses[variable] = b.temporary(variable.size, _WORD, variable.name)

    def _follow_links(self, link: Value) -> None:
        reached = self._layout.reached
        owner, outermost = reached[self._unit][0], reached[self._unit][-1]
        self._records[owner] = link
        while owner is not outermost:
            owner, link = reached[owner][0], recall_address(self._b, link)
            self._records[owner] = link

    def address(self, variable: Variable) -> Value:
        if data := self._layout.statics.get(variable):
            return data.address()
        if variable.owner is self._unit:
            return self._addresses[variable]
        return self._b.offset(self._records[variable.owner], self._layout.offsets[variable])

    def place(self, variable: Variable, holds_address: bool = False) -> Place | None:
        """For a debugger, so it makes no code. None if this unit has no way to the variable."""
        layout = self._layout
        if variable in layout.statics:
            place = Place(layout.statics[variable])
        elif variable.owner is self._unit:
            place = place_at(self._addresses[variable])
        elif variable in layout.offsets and variable.owner in self._records:
            place = place_at(self._records[variable.owner], layout.offsets[variable])
        else:
            return None
        return place._replace(is_indirect=holds_address)

    def clear(self, variable: Variable) -> None:
        """Makes one of the unit's own variables start at zero."""
        if variable in self._layout.statics and not self._unit.parent:
            return
        if variable.size in (1, _WORD):
            store = ops.STORE_8 if variable.size == 1 else ops.STORE
            self._b.store(self.address(variable), ZERO, store)
        else:
            self._b.runtime("fill_bytes", self.address(variable), 0, variable.size)

    def call(self, callee: Unit, *arguments: Value) -> Value:
        """With the link that the callee needs, and a check that the stack has room for it."""
        layout = self._layout
        if callee in layout.cycles:
            if (size := layout.stack_bytes(callee)) > UNCHECKED_FRAME:
                check_stack(self._b, size)
            elif layout.cycles[callee] == layout.cycles.get(self._unit):
                self._check_stack()
        records = [self._records[owner] for owner in layout.reached[callee][:1]]
        link = [state(self._b, Says.PASSES_ON, "", record) for record in records]
        return self._b.call(layout.functions[callee], *arguments, *link)

    def _check_stack(self) -> None:
        """The stack pointer stays put during an activation, so one check serves a whole block."""
        if self._checked_block is not self._b.block:
            self._checked_block = self._b.block
            check_stack(self._b)
