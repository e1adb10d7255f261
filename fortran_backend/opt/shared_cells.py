"""Which static cells carry a value from one activation of a function to another.

A value in a cell is *foreign* to an activation if another activation may have stored it: one that
ran before this began, or one that this has called since it last stored the cell itself. If no load
anywhere can see a foreign value, each activation may as well have a variable of its own.
"""

from collections import defaultdict
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.bitsets import BitSet
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.graph import reverse_postorder
from fortran_backend.ir.program import ENTRY_NAME, Block, Data, Function, Module, callee
from fortran_backend.ir.values import Instruction
from fortran_backend.opt.cells import Accesses, Cell


class _Cells(BitSet):
    __slots__ = ()


_NONE = _Cells(0)


class _Flow(NamedTuple):
    """What one block does to the static cells."""

    stored: _Cells
    """By the block itself, so that a foreign value that came in is gone."""
    made_foreign: _Cells
    """Stored by a call, and not by the block after it."""
    loads_incoming: _Cells
    """Loaded before the block has stored them."""
    loads_foreign: _Cells
    """Loaded after a call in the block may have stored them."""


def shared_cells(module: Module, accesses: dict[Function, Accesses]) -> set[Cell]:
    cells = {cell for each in accesses.values() for cell in each.values()}
    statics = {cell for cell in cells if isinstance(cell.symbol, Data)}
    if not statics:
        return set()
    singletons = {cell: _Cells.only(number) for number, cell in enumerate(statics)}
    touched = {
        function: {access: singletons[cell] for access, cell in each.items() if cell in statics}
        for function, each in accesses.items()
    }
    stores = _Stores(CallGraph(module), touched)
    shared = _Cells.union(_seen_foreign(f, each, stores) for f, each in touched.items() if each)
    return {cell for cell, singleton in singletons.items() if singleton.meets(shared)}


class _Stores:
    """Which cells may be stored, and by whom."""

    def __init__(
        self, graph: CallGraph, touched: dict[Function, dict[Instruction, _Cells]]
    ) -> None:
        self._graph = graph
        self._during: dict[Function, _Cells] = defaultdict(lambda: _NONE)
        """By a function and all that it calls. The library stores none: see `memory.py`."""
        for group in graph.components:
            own = (c for f in group for access, c in touched[f].items() if access.op.is_store)
            by_callees = (self._during[other] for f in group for other in graph.callees[f])
            self._during.update(dict.fromkeys(group, _Cells.union([*own, *by_callees])))
        self._anywhere = _Cells.union(self._during.values())
        self._by_indirect_call = _Cells.union(self._during[each] for each in graph.indirect)

    def by_call(self, call: Instruction) -> _Cells:
        target = callee(call)
        return self._during[target] if target else self._by_indirect_call

    def before(self, function: Function) -> _Cells:
        is_called = self._graph.sites[function] or function in self._graph.indirect
        if function.name == ENTRY_NAME and not is_called:
            return _NONE  # It runs once, and first.
        return self._anywhere


def _seen_foreign(
    function: Function, touched: dict[Instruction, _Cells], stores: _Stores
) -> _Cells:
    """The cells in which some load of this function may find a foreign value."""
    flows = {block: _flow(block, touched, stores) for block in reverse_postorder(function)}
    number = {block: n for n, block in enumerate(flows)}
    foreign_in = dict.fromkeys(flows, _NONE)
    foreign_in[function.entry] = stores.before(function)
    has_grown = True
    while has_grown:
        has_grown = False
        for block, flow in flows.items():
            foreign_out = (foreign_in[block] - flow.stored) | flow.made_foreign
            for successor in block.successors:
                if not foreign_in[successor].includes(foreign_out):
                    foreign_in[successor] |= foreign_out
                    # A successor further on is still to come in this sweep.
                    has_grown |= number[successor] <= number[block]
    return _Cells.union(
        flow.loads_foreign | (flow.loads_incoming & foreign_in[block])
        for block, flow in flows.items()
    )


def _flow(block: Block, touched: dict[Instruction, _Cells], stores: _Stores) -> _Flow:
    stored = made_foreign = loads_incoming = loads_foreign = _NONE
    for instruction in block.code:
        if instruction.op is ops.CALL:
            made_foreign |= stores.by_call(instruction)
        elif instruction in touched:
            cell = touched[instruction]
            if instruction.op.is_store:
                stored |= cell
                made_foreign -= cell
            elif cell.meets(made_foreign):
                loads_foreign |= cell
            elif not cell.meets(stored):
                loads_incoming |= cell
    return _Flow(stored, made_foreign, loads_incoming, loads_foreign)
