"""The table of timings, the scheduler, and the check of its work."""

import pytest

from fortran_backend.ir.accesses import Access
from fortran_backend.ir.places import NOWHERE, UNKNOWN
from fortran_backend.ir.types import F64, I32
from fortran_backend.mips import opcodes as op
from fortran_backend.mips.machine import Fault, Inst, MachineBlock, MachineFunction
from fortran_backend.mips.registers import A0, A1, A2, CONDITION, F0, V0, V1
from fortran_backend.mips.scheduling import schedule_after_allocation, schedule_before_allocation
from fortran_backend.mips.timing import Pipeline
from fortran_backend.mips.verifier import InvalidCode
from fortran_backend.mips.verifier.order import check_order
from tests import harness

F2, F4, F6 = F0 + 2, F0 + 4, F0 + 6
OTHER_FLAGS = [CONDITION << flag for flag in op.OTHER_FLAGS]


def reaching(inst, is_unaliased):
    conflicts = NOWHERE if is_unaliased else UNKNOWN
    inst.access = Access(inst.sources[0], inst.value, 8, UNKNOWN, conflicts)
    return inst


def load(target, base, offset=0, is_unaliased=False):
    return reaching(Inst(op.LOAD[F64], target, (base,), offset), is_unaliased)


def store(source, base, offset=0, is_unaliased=False):
    return reaching(Inst(op.STORE[F64], 0, (base, source), offset), is_unaliased)


def double(target, source):
    return Inst(op.FADD[F64], target, (source, source))


def check():
    return Inst(op.BEQ, 0, (A2, 0, 0), 0, Fault("failed", None))


def function_of(code):
    function, block = MachineFunction("f"), MachineBlock(1.0)
    function.blocks, block.code = [block], [*code, Inst(op.J)]
    return function


def scheduled(code):
    function = function_of(code)
    before = function.blocks[0].code.copy()
    schedule_after_allocation(function)
    check_order(function, before, function.blocks[0].code)
    return function.blocks[0].code[:-1]


@pytest.mark.parametrize(
    ("code", "cycles"),
    [
        ([load(F0, A0), double(F0, F0), store(F0, A0)], 3 + 4 + 1),
        ([Inst(op.ADDIU, A0, (A0,), 8), load(F0, A0)], 1 + 1 + 1),
        ([Inst(op.LOAD[I32], V0, (A0,)), Inst(op.LOAD[I32], V1, (V0,))], 2 + 1 + 1),
        ([Inst(op.FMUL[F64], F0, (F2, F2)), double(F4, F6)], 2 + 1),
        ([Inst(op.FDIV[F64], F0, (F2, F2)), load(F4, A0), double(F6, F2)], 29 + 1),
        ([Inst(op.DIV, 0, (A0, A1)), Inst(op.MFLO, V0), Inst(op.ADDU, V0, (V0, V0))], 36 + 5 + 1),
    ],
)
def test_cycles_worked_out_by_hand(code, cycles):
    assert Pipeline().run(code) == cycles


def two_turns(is_unaliased):
    return [
        inst
        for register, offset in ((F0, 0), (F2, 8))
        for inst in (
            load(register, A0, offset, is_unaliased),
            double(register, register),
            store(register, A1, offset, is_unaliased),
        )
    ]


def test_independent_turns_interleave():
    assert Pipeline().run(two_turns(True)) == 16
    assert Pipeline().run(scheduled(two_turns(True))) == 9


def test_a_load_waits_for_a_store_that_it_may_read():
    code = two_turns(False)
    order = scheduled(code)
    assert order.index(code[2]) < order.index(code[3])


def test_a_load_stays_behind_its_check():
    code = [load(F0, A0), double(F0, F0), check(), load(F2, A1), double(F2, F2)]
    order = scheduled(code)
    assert order.index(code[2]) < order.index(code[3])


def test_early_loads_do_not_outnumber_the_registers():
    function = function_of([])
    total, code = function.new_register(F64), function.blocks[0].code
    base = function.new_register(I32)
    for offset in range(0, 320, 8):
        value = function.new_register(F64)
        code[-1:-1] = load(value, base, offset), Inst(op.FADD[F64], total, (total, value))
    schedule_before_allocation(function)
    waiting = [0]
    for inst in code[:-1]:
        waiting.append(waiting[-1] + (1 if inst.opcode.is_load else -1))
    assert 1 < max(waiting) < 16


@pytest.mark.parametrize(
    "pair",
    [
        (load(F0, A0), double(F2, F0)),
        (double(F2, F0), load(F0, A0)),
        (double(F0, F2), load(F0, A0)),
        (store(F0, A0), load(F2, A1)),
        (load(F2, A0, 4), store(F0, A0)),
        (check(), load(F0, A0)),
        (check(), check()),
        (Inst(op.MFLO, V0), Inst(op.MUL, V1, (A0, A0))),
        (Inst(op.FLT[F64], 0, (F0, F2)), Inst(op.MOVT[I32], V0, (V1, V0))),
    ],
)
def test_the_verifier_finds_a_wrong_order(pair):
    function = function_of(pair)
    first, second, end = before = function.blocks[0].code
    with pytest.raises(InvalidCode, match="scheduling"):
        check_order(function, before, [second, first, end])


@pytest.mark.parametrize("machine", ["run", "gnu-as"])
def test_choices_on_different_flags_interleave(machine):
    text = harness.cards(
        *("REAL A(8), B(8)", "READ *, A, B", "DO 10 I = 1, 8", "X = MAX(A(I), 2.) + S"),
        *("Y = MIN(B(I), 5.) + S", "S = S + MAX(X, Y) + MIN(X, 3.)", "10 PRINT *, S", "END"),
    )
    given = "1 7 -3 4 2 9 0 3  8 1 6 -2 5 5 7 0"
    routines = harness.compilation(text, optimise=True).program().routines
    flags = {inst.opcode.writes for each in routines for inst in each.code} & set(OTHER_FLAGS)
    assert len(flags) > 1
    result = harness.run(text, given, machine=machine, optimise=True)
    assert result == harness.gfortran(text, given)
