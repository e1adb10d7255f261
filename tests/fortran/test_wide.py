"""INTEGER*8 and LOGICAL*8: against gfortran on random operands, and what it cannot judge."""

import random
import re
from functools import cache

import pytest

from cards.limits import deep_recursion
from fortran_backend.mips.assembly import write_assembly
from fortran_backend.mips.target import SPIM
from tests import harness
from tests.fortran.marked import assert_only_diagnostic, cases, program

MOST = 2**63 - 1
DIVISORS = (1, 2, 3, 7, -10, 2**31 - 1, 2**32, -(2**48), 10**18 + 9, 2**62 + 1, MOST)
WRAPPING = "A + B; A - B; A*B; -A; A*P; A**3; A**P; P**IAND(A, 63_8)"
COMPARISONS = "A .LT. B; A .LE. B; A .EQ. B; A .NE. B; A .GT. P; A .GE. 0; BTEST(A, P)"
FOLDABLE = [
    "A/B; MOD(A, B); MODULO(A, B); A/(P + 1)",
    "ABS(A); SIGN(A, B); DIM(A/2, B/2); MAX(A, B, 5_8); MIN(A, B)",
    "IAND(A, B); IOR(A, B); IEOR(A, B); NOT(A); MERGE(A, B, P .GT. 31)",
    "ISHFT(A, P); ISHFT(A, -P); LSHIFT(A, P); RSHIFT(A, P); SHIFTR(A, P + 1)",
    "IBSET(A, P); IBCLR(A, P); IBITS(A, P, MIN(Q, 64 - P))",
    "ISHFTC(A, P); ISHFTC(A, -Q); ISHFTC(A, MIN(P, Q), Q + 1)",
    "TRANSFER(REAL(A), 1); TRANSFER(DBLE(A), 1_8); INT8(REAL(A/2))",
    "INT(X, 8); NINT(X, 8); FLOOR(X, 8); CEILING(X, 8); NINT(REAL(X), 8)",
]
"""These give integers and do not overflow, so they can also be constant expressions."""


def operand(rng):
    """Of any length, and often next to a power of two or to a tie between two floats."""
    bits = rng.randrange(64)
    tie = (rng.getrandbits(rng.choice((23, 52))) * 2 + 1) << 63
    choices = [rng.getrandbits(bits), 1 << bits, tie >> max(tie.bit_length() - bits, 0)]
    size = rng.choice(choices) + rng.randint(-1, 1)
    return (min(size, MOST) or 1) * rng.choice((1, -1))


def row(rng):
    a, b = operand(rng), operand(rng)
    if rng.random() < 0.3:
        a = max(-MOST, min(a, a // b * b + rng.randint(-1, 1), MOST))
    real = f"{operand(rng) / rng.choice((2, 4, 1000)):.17E}".replace("E", "D")
    return {"A": a, "B": b, "P": rng.randrange(64), "Q": rng.randrange(64), "X": real}


def with_constants(formula, values):
    spelt = {name: f"({value}{'_8' * (name in 'AB')})" for name, value in values.items()}
    return re.sub(r"\b[ABPQX]\b", lambda name: spelt[name[0]], formula)


@cache
def batch():
    """A program, its input, and what gfortran's build prints."""
    rng = random.Random(64)
    integers = [
        with_constants(each, values)
        for values in (row(rng) for _ in range(6))
        for each in "; ".join(FOLDABLE).split("; ")
    ]
    text = harness.cards(
        "IMPLICIT INTEGER*8 (A-C), INTEGER (P-Q), DOUBLE PRECISION (X)",
        "CHARACTER*200 LINE",
        *(f"PARAMETER (C{n} = {each})" for n, each in enumerate(integers)),
        *(f"PRINT *, C{n}" for n in range(len(integers))),
        "1 READ (*, *, END=2) A, B, P, Q, X",
        *(f"PRINT *, {each}".replace(";", ",") for each in (WRAPPING, COMPARISONS, *FOLDABLE)),
        *(f"PRINT *, A/({each}_8), MOD(A, ({each}_8))" for each in DIVISORS),
        *(f"PRINT *, ISHFT(A, {n}), ISHFT(A, -{n}), RSHIFT(A, {n})" for n in (0, 13, 32, 47)),
        "WRITE (LINE, '(I21, I22.15, Z17, O23, B65, I12, 1X, I0)') A, B, A, B, A, B, A",
        "READ (LINE, '(I21, I22, Z17, O23, B65)') C, CA, CB, CC, CD",
        "CALL MVBITS(A, P, MIN(64 - P, 64 - Q), B, Q)",
        "PRINT *, TRIM(LINE), C, CA, CB, CC, CD, B, INT(A)",
        "GO TO 1",
        "2 END",
    )
    rows = [row(rng) for _ in range(400)]
    rows += [{**rows[0], "A": -MOST - 1, "B": b} for b in (1, 3, -MOST - 1, MOST)]
    given = "".join(" ".join(map(str, each.values())) + "\n" for each in rows)
    return text, given, harness.gfortran(text, given, "-fwrapv").stdout


@harness.both_levels
def test_random_operands_against_gfortran(optimise):
    text, given, expected = batch()
    result = harness.run(text, given, optimise=optimise)
    assert result.stdout.splitlines() == expected.splitlines(), result.stderr


def test_random_operands_on_spim():
    text, given, expected = batch()
    few = "".join(given.splitlines(keepends=True)[:15])
    result = harness.run(text, few, machine="spim", optimise=True)
    assert result.status == 0 and len(result.stdout) > 10_000
    assert result.stdout == expected[: len(result.stdout)]


@cases("""
INTEGER*8 K; K = @3000000000
    this integer is larger than 2147483647; write 3000000000_8 for an INTEGER*8
INTEGER*8 K; K = @9223372036854775808_8
    this integer is larger than 9223372036854775807
K = @3000000000_4
    this number is too large for INTEGER
K = @5000000000_8
    this value is out of range for INTEGER
INTEGER*8 K; PARAMETER (K = HUGE(K) @+ 1)
    this value is out of range for INTEGER*8
INTEGER*8 K; DATA K /@1D19/
    this value is out of range for INTEGER*8
INTEGER*8 K; PARAMETER (K = 1_8@/0)
    this constant expression divides by zero
REAL A(@5000000000_8)
    this bound is out of range for INTEGER
INTEGER*8 K; ASSIGN 1 TO @K; 1 CONTINUE
    a variable for a label must be INTEGER, not INTEGER*8
INTEGER(@16) K
    the kind of INTEGER is 1 or 2 or 4 or 8, not 16
""")
def test_errors(text, message):
    assert_only_diagnostic(text, "error", message)


@harness.both_levels
@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("PRINT *, K/N", "integer division by zero"),
        ("PRINT *, MOD(K, N)", "integer division by zero"),
        ("PRINT *, MODULO(K, 0_8)", "integer division by zero"),
        ("PRINT *, (K, K = 1, 2, N)", "the step of this loop is zero"),
        ("A(K) = 0", "a subscript of A is out of range for INTEGER"),
        ("A(N) = 0", "the subscript of A is 0, outside 1:2"),
    ],
)
def test_run_time_errors(statement, message, optimise):
    text = program(f"INTEGER*8 K, N, A(2); READ *, K, N; {statement}")
    result = harness.run(text, "4294967297 0\n", optimise=optimise, check=True)
    assert (result.status, result.stderr) == (2, f"t.f:3: error: {message}\n")


def test_a_record_number_does_not_wrap_round():
    text = program(
        "OPEN (1, STATUS='SCRATCH', ACCESS='DIRECT', RECL=4); WRITE (1, REC=4294967297_8) 1"
    )
    assert "the record number is out of range" in harness.run(text).stderr


def test_stop():
    assert harness.run(program("STOP 3_8")) == (3, "", "STOP 3\n")


@harness.both_levels
def test_one_trip_and_extended_range(optimise):
    text = program(
        "INTEGER*8 K; DO 1 K = 5, 1; 1 PRINT *, K; DO 3 K = 1, 2; GO TO 4; 2 PRINT *, -K; "
        "3 CONTINUE; STOP; 4 GO TO 2"
    )
    assert harness.run(text, optimise=optimise, one_trip=True).stdout.split() == ["5", "-1", "-2"]


CLOCKS = program(
    "INTEGER*8 A, B, RATE, MOST, V(8); CALL SYSTEM_CLOCK(A, RATE, MOST); CALL SYSTEM_CLOCK(B); "
    "CALL DATE_AND_TIME(VALUES=V); PRINT *, RATE, MOST, KIND(TIME8()), KIND(MCLOCK8()); "
    "PRINT *, A, B, TIME8() - TIME(), V(1), MCLOCK8(); CALL SYSTEM_CLOCK(I, RATE); PRINT *, RATE"
)


def test_clocks():
    *fixed, first, second, apart, year, used, rate = map(int, harness.run(CLOCKS).stdout.split())
    assert (*fixed, rate) == (10**9, MOST, 8, 8, 1000)
    assert 0 < first <= second and abs(apart) < 100 and year > 2000 and used >= 0


def test_no_clock_on_spim():
    numbers = [*map(int, harness.run(CLOCKS, machine="spim").stdout.split())]
    assert numbers == [0, 0, 8, 8, -MOST, -MOST, 0, -MOST, -1, 0]


def assembly(statements):
    with deep_recursion():
        made = harness.compilation(program(statements), target=SPIM, optimise=True)
        return write_assembly(made.program(), "t.s")


def test_only_a_program_that_uses_it_links_it():
    uses = "NAMELIST /G/ K, L; READ *, K, L; READ (*, G); PRINT '(I9, L2)', K/K, L; WRITE (*, G)"
    assert "wide" not in assembly(f"LOGICAL L; {uses}")
    assert "__wide_quotient" in assembly(f"LOGICAL L; INTEGER*8 K; {uses}")


def test_a_random_number_generator_calls_nothing():
    text = assembly(
        "INTEGER*8 K; READ *, I; K = I; DO I = 1, 99; K = K*6364136223846793005_8 + 1; "
        "K = MOD(IEOR(K, ISHFT(K, -33)), 2147483647_8); X = X + K; END DO; PRINT *, X"
    )
    assert "wide" not in text


def test_patterns_and_hollerith_data_take_the_kind_that_they_meet():
    text = program(
        "INTEGER*8 K, NAME; LOGICAL*8 L, M; DATA L /8HFORTRAN8/; K = Z'FFFFFFFF'; M = L; "
        "NAME = 8HFORTRAN8; PRINT '(A)', M; PRINT *, K, K + Z'100000000', K .EQ. Z'FFFFFFFF', "
        "NAME .EQ. 8HFORTRAN8, NAME .EQ. 8HFORTRAN9"
    )
    expected = ["FORTRAN8", str(2**32 - 1), str(2**33 - 1), "T", "T", "F"]
    assert harness.run(text).stdout.split() == expected
