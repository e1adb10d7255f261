"""Promotion: variables in memory become SSA values.

    store @f.x, 1                   (nothing)
    %a = load @f.x                  (nothing)
    %b = add %a, 2                  %b = add 1, 2

A *cell* is some bytes of a slot or of static data that are only ever loaded and stored whole, at a
constant address. A static cell is promoted if no function reads what another activation left.
"""

from collections import defaultdict
from itertools import pairwise

from fortran_backend.ir import ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.evaluate import read_constant
from fortran_backend.ir.graph import reverse_postorder
from fortran_backend.ir.program import ENTRY_NAME, Block, Data, Function, Module, Storage, callee
from fortran_backend.ir.types import Type
from fortran_backend.ir.values import Address, Instruction, Symbol, Value, zero
from fortran_backend.opt.ssa import Lookup, Variable

Cell = tuple[Symbol, int, int, Type]
"""A symbol, an offset, a size and a type."""


def promote(module: Module) -> None:
    accesses = _cell_accesses(module)
    statics = {c for found in accesses.values() for c in found.values() if isinstance(c[0], Data)}
    kept = _shared_cells(module, accesses, statics) if statics else set()
    for function, found in accesses.items():
        if promoted := {access: cell for access, cell in found.items() if cell not in kept}:
            _rewrite(function, promoted)


def loaded_value(out: Calculator, load: ops.Op, stored: Value) -> Value:
    """What a load gives after a store of the same width."""
    if load is ops.LOAD_U8:
        return out.binary(ops.AND, stored, 0xFF)
    spare_bits = 32 - 8 * load.width
    return (
        out.binary(ops.SAR, out.binary(ops.SHL, stored, spare_bits), spare_bits)
        if load.width
        else stored
    )


def _cell_accesses(module: Module) -> dict[Function, dict[Instruction, Cell]]:
    accesses: dict[Function, dict[Instruction, Cell]] = {}
    taken: set[Value] = set()
    for function in module.defined_functions():
        found = accesses[function] = {}
        for block in function.blocks:
            for instruction in block.phis + block.code:
                op, args = instruction.op, instruction.args
                if (op.is_load or op.is_store) and type(address := args[0]) is Address:
                    type_ = args[1].type if op.is_store else instruction.type
                    found[instruction] = (
                        address.symbol,
                        address.offset,
                        op.width or type_.size,
                        type_,
                    )
                    if op.is_store:
                        taken.add(args[1])
                else:
                    taken.update(args)
    spoilt: dict[Symbol, set[tuple[int, int]]] = defaultdict(set)
    for address in taken:
        if isinstance(address, Address):
            spoilt[address.symbol].add((address.low, address.high))
    cells: dict[Symbol, list[Cell]] = defaultdict(list)
    for cell in {cell for found in accesses.values() for cell in found.values()}:
        cells[cell[0]].append(cell)
    refused = {
        cell for symbol, its in cells.items() for cell in _impure(symbol, its, spoilt[symbol])
    }
    return {
        function: {access: cell for access, cell in found.items() if cell not in refused}
        for function, found in accesses.items()
    }


def _impure(symbol: Symbol, cells: list[Cell], spoilt: set[tuple[int, int]]) -> list[Cell]:
    """The cells that overlap another, or that something else can reach."""
    size = symbol.size if isinstance(symbol, Storage) else 0
    impure = [
        cell
        for cell in cells
        if not 0 <= cell[1] <= size - cell[2]
        or any(low < cell[1] + cell[2] and cell[1] < high for low, high in spoilt)
    ]
    cells.sort(key=lambda cell: cell[1])
    furthest = cells[0]
    for _, cell in pairwise(cells):
        if cell[1] < furthest[1] + furthest[2]:
            impure += cell, furthest
        furthest = max(furthest, cell, key=lambda each: each[1] + each[2])
    return impure


def _shared_cells(
    module: Module, accesses: dict[Function, dict[Instruction, Cell]], statics: set[Cell]
) -> set[Cell]:
    """The static cells that carry a value into or out of some activation."""
    bits = {cell: 1 << number for number, cell in enumerate(statics)}
    graph = CallGraph(module)
    stores: dict[Function | None, int] = defaultdict(int)
    for group in graph.components:
        stored = 0
        for function in group:
            for access, cell in accesses[function].items():
                stored |= bits.get(cell, 0) if access.op.is_store else 0
            for other in graph.callees[function]:
                stored |= stores[other]
        stores.update(dict.fromkeys(group, stored))
    everything = 0
    for function in accesses:
        everything |= stores[function]
        stores[None] |= stores[function] if function in graph.indirect else 0
    shared = 0
    for function, found in accesses.items():
        masks = {access: bits[cell] for access, cell in found.items() if cell in bits}
        runs_once = function.name == ENTRY_NAME and not graph.sites[function]
        if masks:
            shared |= _read_from_elsewhere(function, masks, stores, 0 if runs_once else everything)
    return {cell for cell, bit in bits.items() if bit & shared}


def _read_from_elsewhere(
    function: Function,
    masks: dict[Instruction, int],
    stores: dict[Function | None, int],
    on_entry: int,
) -> int:
    """The cells with a load that may see a store made before the call, or by a callee."""
    shared = 0
    flows: list[tuple[Block, int, int, int]] = []
    for block in reverse_postorder(function):
        own = foreign = exposed = 0
        for instruction in block.code:
            if instruction.op is ops.CALL:
                foreign |= stores[callee(instruction)]
            elif (mask := masks.get(instruction)) and instruction.op.is_store:
                own, foreign = own | mask, foreign & ~mask
            elif mask:
                shared, exposed = shared | mask & foreign, exposed | mask & ~own
        flows.append((block, ~own, foreign, exposed))
    leaving: dict[Block, int] = defaultdict(int)
    changed = True
    while changed:
        changed = False
        for block, passed_on, foreign, exposed in flows:
            arriving = 0 if block.predecessors else on_entry
            for source in block.predecessors:
                arriving |= leaving[source]
            shared |= arriving & exposed
            if leaving[block] != arriving & passed_on | foreign:
                leaving[block], changed = arriving & passed_on | foreign, True
    return shared


def _rewrite(function: Function, promoted: dict[Instruction, Cell]) -> None:
    variables: dict[Cell, Variable] = {}
    seen: dict[Instruction, Value | None] = {}
    for access, cell in promoted.items():
        if cell not in variables:
            variables[cell] = Variable(_initial_value(cell))
        if access.op.is_store:
            variables[cell].at_end[access.block] = access.args[1]
        else:
            seen[access] = variables[cell].at_end.get(access.block)
    lookup = Lookup(function)
    replacements: dict[Value, Value] = {}
    for block in dict.fromkeys(access.block for access in promoted):
        code, block.code = block.code, []
        position = code[0].position
        for instruction in code:
            if instruction not in promoted:
                block.code.append(instruction)
            elif instruction in seen:
                value = seen[instruction] or lookup.at_start(
                    variables[promoted[instruction]], block
                )
                if instruction.op.width:
                    value = loaded_value(Calculator(block, position), instruction.op, value)
                replacements[instruction] = value
    lookup.finish()
    function.substitute(replacements)


def _initial_value(cell: Cell) -> Value:
    symbol, offset, size, type_ = cell
    if not isinstance(symbol, Data):
        return zero(type_)
    return read_constant(ops.LOAD, type_, symbol.contents[offset : offset + size], 0)
