"""Choosing how many turns of a loop to run at a time, by the cycles that each choice would take."""

from typing import NamedTuple

from fortran_backend.ir.processor import Processor
from fortran_backend.opt.induction import Induction
from fortran_backend.opt.late_stores import LateStores, Traffic
from fortran_backend.opt.turn_cost import TurnCost

_LARGEST_UNROLLED = 112
_LARGEST_FACTOR = 8
_FACTORS_WITH_REST = (2, 4)
_USUAL_TURNS = 40
"""Taken for a count that is not known."""
_LEAST_GAIN = 0.04
"""The share of the cycles that more copies must save."""
_LEAST_GAIN_IN_SIMULATORS = 0.1
"""They have little room for code."""
_FINDING_THE_REST = 6
_EACH_TEST = 4


class Plan(NamedTuple):
    factor: int
    may_leave_rest: bool
    late_stores: LateStores | None


def best_plan(
    induction: Induction,
    count: int | None,
    traffic: Traffic,
    processor: Processor,
) -> Plan | None:
    """None if the loop is best as it is."""
    cost = TurnCost(induction, processor)
    turns = count or _USUAL_TURNS
    least_gain = _LEAST_GAIN if processor.is_pipelined else _LEAST_GAIN_IN_SIMULATORS
    alone = cost.cycles(1, interleaved=False)
    best, fewest = None, turns * alone
    for factor in range(2, min(_LARGEST_UNROLLED // cost.work, _LARGEST_FACTOR, turns) + 1):
        divides = count is not None and count % factor == 0
        if not divides and factor not in _FACTORS_WITH_REST:
            continue
        if min(cost.spare_registers(factor, is_float) for is_float in (False, True)) < 0:
            break
        stores = None
        if processor.stalls and len(induction.loop.blocks) == 1:
            kinds = {each.args[1].type.is_float for each in traffic.stores}
            room = min((cost.spare_registers(factor, is_float) for is_float in kinds), default=0)
            stores = LateStores(induction, traffic, factor, room)
        tests = stores.tests if stores else 0
        rest = count % factor if count else (factor - 1) / 2
        together = cost.cycles(factor, interleaved=bool(stores and stores.turns_interleave))
        cycles = (turns - rest) / factor * together + rest * alone + tests * _EACH_TEST
        if not count:
            cycles += _FINDING_THE_REST + processor.misprediction
        if cycles < fewest * (1 - least_gain):
            best = Plan(factor, not divides, stores if tests else None)
            fewest = cycles
    return best
