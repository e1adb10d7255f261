"""That the passes act. test_generated.py and programs/opt_*.f show that they do no harm."""

from itertools import chain

import pytest

from fortran_backend.ir import ops
from fortran_backend.ir.loops import Loops
from fortran_backend.ir.program import ENTRY_NAME
from fortran_backend.ir.types import VOID
from fortran_backend.ir.values import ONE, Instruction
from fortran_backend.ir.verifier import InvalidIR, verify
from fortran_backend.mips import opcodes
from fortran_backend.mips.registers import SP
from fortran_backend.mips.target import LINUX
from fortran_backend.opt.passes import NEEDS_AFTER, NEEDS_FIRST, ORDER, PASSES
from tests import harness
from tests.backend.test_ir import read
from tests.harness import cards


def optimised(*statements, **settings):
    return harness.compilation(cards(*statements), optimise=True, **settings).module()


def operations(module, name=ENTRY_NAME):
    return [instruction.op for instruction in module.functions[name].instructions()]


def loop_operations(module, name=ENTRY_NAME):
    loops = Loops(module.functions[name]).inner_first
    return [[i.op for block in loop.blocks for i in block.code] for loop in loops]


def kept_apart(*statements):
    """A subroutine S(N, A, B, T) that is only called indirectly, so that it keeps its shape."""
    return (
        *("EXTERNAL S, OTHER", "CALL RELAY(S)", "CALL RELAY(OTHER)", "END"),
        *("SUBROUTINE OTHER(N, A, B, T)", "END", "RECURSIVE SUBROUTINE RELAY(P)", "EXTERNAL P"),
        *(
            "REAL A(9), B(9)",
            "READ *, N",
            "IF (N .GT. 9) CALL RELAY(P)",
            "CALL P(N, A, B, T)",
            "END",
        ),
        *("SUBROUTINE S(N, A, B, T)", "REAL A(N), B(N)", *statements, "END"),
    )


def test_every_pass_is_run():
    assert set(ORDER) == set(PASSES)


@pytest.mark.parametrize(("earlier", "later", "why"), NEEDS_FIRST)
def test_what_a_pass_needs_has_run_before_it(earlier, later, why):
    assert earlier in ORDER[: ORDER.index(later)], why


@pytest.mark.parametrize(("earlier", "later", "why"), NEEDS_AFTER)
def test_what_must_follow_a_pass_does(earlier, later, why):
    last = max(number for number, name in enumerate(ORDER) if name == earlier)
    assert later in ORDER[last + 1 :], why


def test_a_loop_of_more_turns_than_an_integer_holds_is_unrolled_exactly():
    turns = 2_200_000_001
    loop = ("DO 10 I = -1100000000, 1100000000", "10 IF (I .EQ. 0) K = K + 1")
    bodies = loop_operations(optimised("K = 0", *loop, "PRINT *, K, I", "END"))
    copies = [body.count(ops.SELECT) for body in bodies]
    # Either a loop of single turns makes the rest, or there is no rest.
    assert max(copies) > 1
    assert 1 in copies or turns % max(copies) == 0


def test_constants_flow_through_calls_and_loops():
    module = optimised(
        *("K = 1", "DO 10 I = 1, 100", "10 IF (K .NE. 1) K = K + 1", "STOP ISQ(K + 2)", "END"),
        *("FUNCTION ISQ(N)", "ISQ = N*N", "END"),
    )
    (stop,) = module.functions[ENTRY_NAME].calls()
    assert stop.args[2].value == 9
    assert not module.data


def test_common_scalar_stays_in_a_register_through_a_loop():
    module = optimised(
        *kept_apart("COMMON /C/ SUM", "DO 10 I = 1, N", "10 SUM = SUM + A(I)", "T = SUM")
    )
    assert all(ops.STORE not in body for body in loop_operations(module, "s_"))


def test_dummies_do_not_alias():
    module = optimised(*kept_apart("A(1) = T", "B(1) = T + A(1)"))
    assert operations(module, "s_").count(ops.LOAD) == 1


def test_loops_are_reduced_and_unrolled():
    module = optimised(*kept_apart("DO 10 I = 1, N", "10 A(I) = B(I)*(T + 1)"))
    bodies = loop_operations(module, "s_")
    assert sorted(body.count(ops.STORE) for body in bodies) == [1, 4]
    assert not {ops.MUL, ops.ADD, ops.FADD} & {op for body in bodies for op in body}


def test_read_only_scalar_is_passed_by_value():
    module = optimised(
        *("READ *, X", "CALL S(X)", "CALL S(X + 1)", "END"),
        *("RECURSIVE SUBROUTINE S(X)", "PRINT *, X", "IF (X .GT. 0) CALL S(X - 1)", "END"),
    )
    assert module.functions["s_"].signature == "(f32) void"


@pytest.mark.parametrize(
    ("loop", "subscript", "checks"),
    [("1, 50", "I", 0), ("50, 2, -1", "I - 1", 0), ("1, 50", "I + 1", 1), ("1, N", "I", 1)],
)
def test_only_safe_range_checks_are_removed(loop, subscript, checks):
    body = ("REAL A(50)", "READ *, N", f"DO 10 I = {loop}", f"10 PRINT *, A({subscript})", "END")
    assert operations(optimised(*body, check=True)).count(ops.CHECK_RANGE) == checks


def test_check_against_the_loops_own_bound_is_removed():
    module = optimised(*kept_apart("DO 10 I = 1, N", "10 A(I) = T"), check=True)
    assert ops.CHECK_RANGE not in operations(module, "s_")


def test_division_by_constants():
    divisors = (2, 3, 5, 7, 8, 10, 641, 1000, 65537, 2**30, 2**31 - 1, -2, -7, -(2**30))
    numbers = (0, 1, -1, 6, 7, -7, 999, -1000, 2**31 - 1, -(2**31) + 1, 123456789, -987654321)
    prints = [f"PRINT *, N/({d}), MOD(N, {d}), IAND(N, 65535)/({d})" for d in divisors]
    program = ("10 READ (*, *, END=20) N", *prints, "GOTO 10", "20 END")
    assert ops.DIV not in operations(optimised(*program))
    given = "".join(f"{n}\n" for n in numbers)
    output = harness.run(cards(*program), given, optimise=True).stdout

    def quotient(n, d):
        return abs(n) // abs(d) * (1 if (n < 0) == (d < 0) else -1)

    expected = [
        (quotient(n, d), n - quotient(n, d) * d, quotient(n & 65535, d))
        for n in numbers
        for d in divisors
    ]
    assert [tuple(map(int, line.split())) for line in output.splitlines()] == expected


def test_leaf_has_no_frame_and_its_loop_no_empty_delay_slot():
    text = cards(*kept_apart("DO 10 I = 1, N", "10 A(I) = A(I) + T*B(I)"))
    routines = harness.compilation(text, target=LINUX, optimise=True).program().routines
    (code,) = (routine.code for routine in routines if routine.name == "s_")
    assert all(inst.target != SP for inst in code)
    labels = {inst.ref: at for at, inst in enumerate(code) if inst.opcode is opcodes.LABEL}
    back = [at for at, i in enumerate(code) if i.opcode.transfers and labels.get(i.ref, at) < at]
    assert back
    assert all(code[at + 1].opcode is not opcodes.NOP for at in back)


def test_doubles_after_a_word_in_common_are_loaded_whole():
    declarations = ("DOUBLE PRECISION D(9), E", "COMMON /C/ K, D, L, E")
    module = optimised(*kept_apart(*declarations, "D(N) = D(1) + E", "E = D(K)"))
    assert ops.FROM_WORDS not in operations(module, "s_")


def test_a_loop_that_compares_before_its_step_is_counted():
    text = """program t; type row = array[1..99] of integer; var a: row; i, n: integer;
    begin read(n); for i := 1 to 95 + n mod 3 do a[i] := i; write(a[n]) end."""
    loops = loop_operations(harness.compilation(text, "t.sp", optimise=True).module())
    assert max(each.count(ops.STORE) for each in loops) > 1
    assert not any(ops.LT in each or ops.CHECK_RANGE in each for each in loops)


VERSIONED = """program t; type row = array[-3..40] of integer; var a: row; i, m, n, k, s: integer;
begin
  read(m, n, k);
  for i := -3 to 40 do a[i] := i;
  for i := m to n do s := s + a[i] + a[3*i - 30] + a[k];
  for i := n downto m do if i <> 19 then s := s + a[2*i + 3];
  write(s)
end."""


def test_a_loop_has_a_version_without_its_range_checks():
    loops = loop_operations(harness.compilation(VERSIONED, "t.sp", optimise=True).module())
    reading = [each for each in loops if ops.LOAD in each]
    assert {ops.CHECK_RANGE in each for each in reading} == {False, True}


@pytest.mark.parametrize(
    ("m", "n", "k"),
    [(9, 18, 0), (9, 19, 40), (9, 20, 0), (8, 9, 0), (23, 24, 0), (9, 9, 41), (9, 2**31 - 1, 0)],
)
def test_versions_fail_exactly_where_the_loop_would(m, n, k):
    rising = (each for i in range(m, n + 1) for each in (i, 3 * i - 30, k))
    falling = (2 * i + 3 for i in range(n, m - 1, -1) if i != 19)
    total = 0
    for subscript in chain(rising, falling):
        total += subscript
        if not -3 <= subscript <= 40:
            break
    result = harness.run(VERSIONED, f"{m} {n} {k}", name="t.sp", optimise=True)
    expected = f"{total}\n" if -3 <= subscript <= 40 else f"of a is {subscript}, outside"
    assert expected in result.stdout + result.stderr


def test_a_rule_does_not_follow_a_chain_to_any_depth():
    steps = [f"%a{n} i32 = add %x{n}, 5\n%x{n + 1} i32 = xor %a{n}, 5" for n in range(1000)]
    lines = ["function @f(%x0 i32) i32", "start:", *steps, "%r i32 = eq %x1000, 0", "return %r"]
    module = read("\n".join(lines))
    PASSES["number"].run(module)
    assert module.functions["f"].entry.terminator.args[0].op is ops.EQ


GUARDED_LOAD = """
data @v size 4 align 4
function @sum(%n i32, %p i32) i32
start:
    jump loop
loop:
    %i i32 = phi start: 0, again: %next
    %done i32 = eq %i, %n
    branch %done, out, again
again:
    %step i32 = load %p
    %next i32 = add %i, %step
    jump loop
out:
    return %i
function @main_program() void
start:
    %r i32 = call @sum, 0, @v
    return
"""


@pytest.mark.parametrize("is_library", [False, True])
def test_a_load_is_made_early_only_if_every_caller_is_known(is_library):
    module = read(GUARDED_LOAD)
    module.is_library = is_library
    PASSES["invariants"].run(module)
    [in_loop] = loop_operations(module, "sum")
    assert (ops.LOAD in in_loop) == is_library


def test_memory_is_kept_only_across_the_passes_that_leave_it_true():
    module = read(GUARDED_LOAD)
    PASSES["loads"].run(module)
    memory = module.kept_memory
    PASSES["invariants"].run(module)
    assert memory and module.kept_memory is memory
    PASSES["number"].run(module)
    assert module.kept_memory is None


def test_the_verifier_finds_kept_memory_that_misses_a_store():
    module = read(GUARDED_LOAD)
    PASSES["loads"].run(module)
    verify(module)
    block = module.functions["main_program"].entry
    store = Instruction(ops.STORE, VOID, [module.data["v"].address(), ONE], None, block)
    block.code.insert(0, store)
    with pytest.raises(InvalidIR, match="stale"):
        verify(module)
