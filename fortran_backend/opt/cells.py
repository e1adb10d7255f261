"""Finding the variables in memory that could be SSA values.

A *cell* is some bytes of a slot or of static data that are only ever loaded and stored whole, as
one type, at a constant address. So every access to a cell is in plain sight.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fortran_backend.ir.program import Function, Module, Storage
from fortran_backend.ir.types import Type
from fortran_backend.ir.values import Address, Instruction, Symbol, Value


class Cell(NamedTuple):
    symbol: Symbol
    offset: int
    size: int
    type: Type

    @property
    def end(self) -> int:
        return self.offset + self.size


Accesses = dict[Instruction, Cell]
"""The loads and stores of cells in one function, in order."""


def find_cells(module: Module) -> dict[Function, Accesses]:
    operands: list[Value] = []
    candidates = {f: _constant_accesses(f, operands) for f in module.defined_functions()}
    # An address that is used in any other way may reach any byte of its extent, unseen.
    reachable: dict[Symbol, set[tuple[int, int]]] = defaultdict(set)
    for address in set(operands):
        if isinstance(address, Address):
            reachable[address.symbol].add((address.low, address.high))
    by_symbol: dict[Symbol, set[Cell]] = defaultdict(set)
    for accesses in candidates.values():
        for cell in accesses.values():
            by_symbol[cell.symbol].add(cell)
    cells = {
        cell
        for symbol, its_cells in by_symbol.items()
        for cell in _overlapping_no_other(its_cells)
        if _lies_within_storage(cell)
        and not any(low < cell.end and cell.offset < high for low, high in reachable[symbol])
    }
    return {
        function: {access: cell for access, cell in accesses.items() if cell in cells}
        for function, accesses in candidates.items()
    }


def _constant_accesses(function: Function, other_operands: list[Value]) -> Accesses:
    """Every operand that is not the address of one of these goes into `other_operands`."""
    accesses = {}
    for instruction in function.instructions():
        op, args = instruction.op, instruction.args
        if op.is_load and type(address := args[0]) is Address:
            type_ = instruction.type
        elif op.is_store and type(address := args[0]) is Address:
            type_ = args[1].type
            other_operands.append(args[1])
        else:
            other_operands += args
            continue
        accesses[instruction] = Cell(address.symbol, address.offset, op.width or type_.size, type_)
    return accesses


def _lies_within_storage(cell: Cell) -> bool:
    return isinstance(cell.symbol, Storage) and cell.offset >= 0 and cell.end <= cell.symbol.size


def _overlapping_no_other(cells: Iterable[Cell]) -> Iterator[Cell]:
    """By offset, each must start after all before it have ended, and end before the next."""
    ordered = sorted(cells, key=lambda cell: cell.offset)
    covered_to = ordered[0].offset
    for cell, following in zip(ordered, [*ordered[1:], None], strict=True):
        if cell.offset >= covered_to and (following is None or cell.end <= following.offset):
            yield cell
        covered_to = max(covered_to, cell.end)
