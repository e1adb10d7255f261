"""Promotion: variables in memory become SSA values.

    store @f.x, 1                   (nothing)
    %a = load @f.x                  (nothing)
    %b = add %a, 2                  %b = add 1, 2

`cells.py` finds the variables whose every access is in plain sight, and `shared_cells.py` the
static ones among them that must stay in memory. A load of any other sees the last store of its
own activation, or else the value with which the cell starts.
"""

from fortran_backend.ir import ops
from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.evaluate import read_constant
from fortran_backend.ir.program import Data, Function, Module
from fortran_backend.ir.values import Instruction, Value, zero
from fortran_backend.opt.cells import Accesses, Cell, find_cells
from fortran_backend.opt.shared_cells import shared_cells
from fortran_backend.opt.ssa import Lookup, Variable


def promote(module: Module) -> None:
    accesses = find_cells(module)
    shared = shared_cells(module, accesses)
    for function, found in accesses.items():
        if promoted := {access: cell for access, cell in found.items() if cell not in shared}:
            _rewrite(function, promoted)


def loaded_value(out: Calculator, load: ops.Op, stored: Value) -> Value:
    """What a load gives after a store of the same width."""
    if load is ops.LOAD_U8:
        return out.binary(ops.AND, stored, 0xFF)
    if load in (ops.LOAD_I8, ops.LOAD_I16):
        spare_bits = 32 - 8 * load.width
        return out.binary(ops.SAR, out.binary(ops.SHL, stored, spare_bits), spare_bits)
    return stored


def _rewrite(function: Function, promoted: Accesses) -> None:
    variables = {cell: Variable(_initial_value(cell)) for cell in set(promoted.values())}
    # Every block's last store must be known before a value is looked for across blocks.
    stored_in_block: dict[Instruction, Value] = {}
    """For a load, what its own block stored before it."""
    for access, cell in promoted.items():
        last_stores = variables[cell].at_end
        if access.op.is_store:
            last_stores[access.block] = access.args[1]
        elif access.block in last_stores:
            stored_in_block[access] = last_stores[access.block]
    lookup = Lookup(function)
    replacements: dict[Value, Value] = {}
    for block in dict.fromkeys(access.block for access in promoted):
        code, block.code = block.code, []
        for instruction in code:
            if instruction not in promoted:
                block.code.append(instruction)
            elif instruction.op.is_load:
                variable = variables[promoted[instruction]]
                stored = stored_in_block.get(instruction) or lookup.at_start(variable, block)
                out = Calculator(block, instruction.position)
                replacements[instruction] = loaded_value(out, instruction.op, stored)
    lookup.finish()
    function.substitute(replacements)


def _initial_value(cell: Cell) -> Value:
    if not isinstance(cell.symbol, Data):
        return zero(cell.type)  # A slot may start with anything.
    return read_constant(ops.LOAD, cell.type, cell.symbol.contents[cell.offset : cell.end], 0)
