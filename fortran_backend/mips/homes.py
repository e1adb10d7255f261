"""Noting where a function's variables go, while its IR and its machine code both exist."""

from collections.abc import Iterable, Iterator

from fortran_backend.ir.descriptions import Description, Variable, place_at, varying_parts
from fortran_backend.ir.program import Function
from fortran_backend.ir.values import Instruction, Value
from fortran_backend.mips import opcodes
from fortran_backend.mips.machine import Homes, Inst, MachineFunction
from fortran_backend.mips.select import argument_places


def find_homes(
    function: Function, machine: MachineFunction, description: Description, optimise: bool
) -> Homes:
    """For just after selection. The frame's part is added when there is a frame."""
    homes = Homes(function, optimise)
    procedure = description.procedures.get(function)
    if optimise or procedure is None:
        return homes
    for parameter, register, offset in argument_places(function.parameters):
        if register is None:
            homes.on_stack[parameter] = offset
        else:
            homes.in_registers[parameter] = register
    assigned = {place_at(each.args[0]) for each in function.instructions() if each.op.is_store}
    makers = _makers(machine)
    for value in _instructions_behind(procedure.variables):
        if value in machine.registers and (maker := makers.get(machine.registers[value])):
            homes.made[maker] = value
        if not (value.op.is_load and place_at(value.args[0]) in assigned):
            homes.formulas[value] = value.args
    return homes


def _instructions_behind(variables: Iterable[Variable]) -> Iterator[Instruction]:
    """Those that the variables' addresses, bounds and lengths are worked out by."""
    pending: list[Value] = []
    for variable in variables:
        pending += varying_parts(variable.type)
        if variable.place and isinstance(variable.place.base, Value):
            pending.append(variable.place.base)
    seen = set()
    while pending:
        value = pending.pop()
        if isinstance(value, Instruction) and value not in seen:
            seen.add(value)
            pending += value.args
            yield value


def _makers(machine: MachineFunction) -> dict[int, Inst | None]:
    """The instruction that gives each register its last value. Never a move, which may vanish."""
    makers: dict[int, Inst | None] = {}
    for block in machine.blocks:
        for inst in block.code:
            is_move = inst.opcode in opcodes.MOVES
            makers[inst.target] = makers.get(inst.sources[0]) if is_move else inst
    return makers
