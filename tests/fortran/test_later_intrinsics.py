"""The later intrinsics' diagnostics, and that their names stay free. Most run in programs/."""

import pytest

from fortran_backend.f77 import intrinsics, later_intrinsics
from tests import harness
from tests.fortran.marked import assert_only_diagnostic, cases, program

NAMES = sorted({*intrinsics.EXTENSIONS, *intrinsics.SUBROUTINES, *later_intrinsics.LACKING})
UNDEFINED = "and none of the program's files defines it"


@cases(f"""
    X = @BESJN(2, 1.0)
        BESJN is an intrinsic procedure that is not supported, {UNDEFINED}
    IMPLICIT NONE; PRINT *, @NORM2(X=(/1.0/))
        NORM2 is an intrinsic procedure that is not supported, {UNDEFINED}
    EXTERNAL SYSTEM; CALL @SYSTEM('ls')
        SYSTEM is an intrinsic procedure that is not supported, {UNDEFINED}
    EXTERNAL BESYN; CALL S(@BESYN); END; SUBROUTINE S(F)
        BESYN is an intrinsic procedure that is not supported, {UNDEFINED}
    X = REAL(1, @SELECTED_REAL_KIND(30))
        REAL*16, quadruple precision, is not supported
    INTRINSIC @CSHIFT
        CSHIFT is an intrinsic procedure that is not supported
    CALL @RAND(X)
        the intrinsic RAND is a function, not a subroutine, {UNDEFINED}
    X = @GETARG(1)
        the intrinsic GETARG is a subroutine, not a function, {UNDEFINED}
    INTRINSIC TRIM; CALL S(@TRIM); END; SUBROUTINE S(F)
        the intrinsic TRIM cannot be an argument
    CALL @GETARG(1)
        the number of arguments of GETARG is 2 and not 1
    CALL GETARG(1, @N)
        GETARG does not take INTEGER here
    CALL GETENV('A', @'B')
        expected a variable, but this is an expression
    CALL SYSTEM_CLOCK(@RATE=I)
        SYSTEM_CLOCK takes only COUNT, COUNT_RATE, COUNT_MAX
    CALL SYSTEM_CLOCK(I, @COUNT=J)
        the argument COUNT is given twice
    CALL SYSTEM_CLOCK(COUNT=I, @J)
        after a keyword, every argument needs one
    CALL @GET_COMMAND_ARGUMENT(LENGTH=I)
        GET_COMMAND_ARGUMENT needs the argument NUMBER
    INTEGER V(7); CALL DATE_AND_TIME(VALUES=@V)
        DATE_AND_TIME takes an array of rank 1, with at least 8 elements, here
    X = ETIME(@T)
        ETIME takes an array of rank 1, with at least 2 elements, here
    INTEGER V(2); CALL SLEEP(@V)
        the array V needs subscripts here
    X = EPSILON(@1)
        EPSILON does not take INTEGER here
    IMPLICIT NONE; PRINT *, HUGE(@X)
        X has no type, and IMPLICIT NONE is in force
    N = SIZE(@X)
        SIZE takes an array here
    REAL A(2); N = SIZE(A, @2)
        DIM must be an INTEGER from 1 to 1
    END; SUBROUTINE S(A); REAL A(2, *); N = SIZE(@A)
        the last upper bound of A is *, so this is not known
    END; SUBROUTINE S(A); REAL A(*); CALL RANDOM_NUMBER(@A)
        the size of A is not known here; use a section with a last bound
    REAL A(4); N = LOC(@A(::2))
        LOC takes no array whose elements lie apart or are computed
    N = @SELECTED_REAL_KIND()
        SELECTED_REAL_KIND needs the argument P or R
    X = REAL(1, @3)
        the kind of REAL is 4 or 8, not 3
    X = REAL(1, @N)
        a kind must be an integer constant expression
    X = MERGE(1.0, @2, .TRUE.)
        the arguments of MERGE must have one type
    PRINT *, MERGE('a', @'bc', .TRUE.)
        the strings of MERGE must have one length
    PRINT *, REPEAT('a', @-1)
        the count of REPEAT is negative
    CHARACTER W(2); PRINT *, TRIM(@W)
        the array W needs subscripts here
    PARAMETER (X = @GAMMA(-1.0))
        this value is out of range for REAL
    PARAMETER (X = @RAND())
        the value of a PARAMETER must be a constant expression
""")
def test_errors(text, message):
    assert_only_diagnostic(text, "error", message)


@pytest.mark.parametrize(
    ("statements", "message"),
    [
        ("N = -1; PRINT *, REPEAT('a', N)", "the count of REPEAT is negative"),
        ("N = 2**30; PRINT *, REPEAT('abcd', N)", "out of memory for a temporary value"),
        ("REAL A(2); N = 2; PRINT *, SIZE(A, N)", "DIM is 2, outside 1:1"),
        ("N = 0; PRINT *, MODULO(1, N)", "integer division by zero"),
        ("INTEGER V(8); N = 2; CALL ITIME(V(:N))", "the array for VALUES is too small"),
    ],
)
def test_run_time_errors(statements, message):
    found = harness.run(program(statements))
    assert (found.status, found.stderr.partition(" error: ")[2]) == (2, f"{message}\n")


def numbers_printed(statements):
    text = harness.cards(*statements)
    assert harness.diagnose(text) == []
    return [*map(int, harness.run(text).stdout.split())]


def numbered(*forms):
    return [form.format(name=name, n=n) for n, name in enumerate(NAMES) for form in forms]


OWN_MEANINGS = {
    "function": [
        *("IMPLICIT INTEGER (A-Z)", *numbered("PRINT *, {name}({n})"), "END"),
        *numbered("INTEGER FUNCTION {name}(I)", "{name} = I", "END"),
    ],
    "subroutine": [
        *(*numbered("CALL {name}({n})"), "END"),
        *numbered("SUBROUTINE {name}(I)", "PRINT *, I", "END"),
    ],
    "external entry": [
        *(*numbered("EXTERNAL {name}"), *numbered("CALL {name}({n})"), "END", "SUBROUTINE FIRST"),
        *(*numbered("ENTRY {name}(I)", "PRINT *, I", "RETURN"), "END"),
    ],
    "internal procedure": [
        *(*numbered("CALL {name}({n})"), "CONTAINS"),
        *(*numbered("SUBROUTINE {name}(I)", "PRINT *, I", "END SUBROUTINE"), "END"),
    ],
    "host's array": [
        *(*numbered("INTEGER {name}(2)"), *numbered("{name}(2) = {n}"), "CALL S", "CONTAINS"),
        *("SUBROUTINE S", *numbered("PRINT *, {name}(2)"), "END SUBROUTINE", "END"),
    ],
    "variable": ["IMPLICIT INTEGER (A-Z)", *numbered("{name} = {n}", "PRINT *, {name}"), "END"],
    "array": [
        *numbered("INTEGER {name}(2)"),
        *numbered("{name}(2) = {n}", "PRINT *, {name}(2)"),
        "END",
    ],
    "statement function": [
        *("IMPLICIT INTEGER (A-Z)", *numbered("{name}(I) = I + {n}")),
        *(*numbered("PRINT *, {name}(0)"), "END"),
    ],
    "dummy": [
        *("EXTERNAL K", *numbered("CALL S{n}(K)"), "END", "FUNCTION K(I)", "K = I", "END"),
        *numbered("SUBROUTINE S{n}({name})", "INTEGER {name}", "PRINT *, {name}({n})", "END"),
    ],
}


@pytest.mark.parametrize("meaning", OWN_MEANINGS)
def test_a_program_may_give_any_name_its_own_meaning(meaning):
    assert numbers_printed(OWN_MEANINGS[meaning]) == list(range(len(NAMES)))


def test_every_name_may_be_declared_intrinsic_and_every_system_routine_external():
    known = intrinsics.EXTENSIONS | intrinsics.SUBROUTINES
    declared = [f"INTRINSIC {name}" for name in known]
    external = [f"EXTERNAL {name}" for name, intrinsic in known.items() if intrinsic.is_system]
    assert harness.diagnose(harness.cards(*declared, "END", "SUBROUTINE S", *external, "END")) == []


def test_a_function_of_one_real_can_be_an_argument():
    text = program(
        "INTRINSIC DGAMMA; CALL S(DGAMMA); END; SUBROUTINE S(F); REAL*8 F; PRINT *, NINT(F(5D0))"
    )
    assert harness.run(text).stdout.split() == ["24"]


@harness.both_levels
def test_strings_of_unknown_length_take_no_more_room_in_a_loop(optimise):
    """If each turn kept its string, SPIM's memory would run out."""
    text = program(
        "CHARACTER*9 A; A = 'x'; N = 2000; K = 0; DO 1 I = 1, 600; "
        "IF (ADJUSTL(REPEAT(TRIM(A), N)) .EQ. 'y') STOP; "
        "1 K = K + LEN(REPEAT(A(:1), N)); PRINT *, K"
    )
    assert harness.run(text, machine="spim", optimise=optimise).stdout.split() == ["1200000"]


def test_real_8_widens_all_but_clocks_and_chance():
    text = program("PRINT *, KIND(COMPLEX(1, 2)), KIND(ALGAMA(1.0)), KIND(RAND()), DIGITS(X)")
    assert harness.run(text, real_8=True).stdout.split() == ["8", "8", "4", "53"]


def test_the_names_with_dec_sizes():
    text = program(
        "INTEGER*2 I; I = -5; PRINT *, IIABS(I), JIAND(6, 3), JISHFT(1, 4), IMOD(I, 3_2)"
    )
    assert harness.run(text).stdout.split() == ["5", "2", "16", "-2"]


def test_the_library_and_constant_folding_agree():
    calls = ["SIND(X)", "COSD(X*90)", "TAND(X*60)", "COTAND(X)", "ASIND(X)", "ACOSD(-X)"]
    calls += ["ATAN2D(-X, -2*X)", "SPACING(X)", "RRSPACING(X)", "NEAREST(X, -X)", "FRACTION(X/9)"]
    calls += ["SCALE(X, 7)", "SET_EXPONENT(X, -2)", "MODULO(X, -X/3)", "HYPOT(X, X)"]
    for type_, x in (("REAL", "0.75"), ("DOUBLE PRECISION", "0.3D0")):
        named = [f"PARAMETER (P{n} = {call})" for n, call in enumerate(calls)]
        head = [f"IMPLICIT {type_} (P, X, Y)", f"PARAMETER (X = {x})", *named, "Y = X"]
        running = [call.replace("X", "Y").replace("EYP", "EXP") for call in calls]
        tests = [f"IF (P{n} .NE. {call}) PRINT *, {n}" for n, call in enumerate(running)]
        assert numbers_printed([*head, *tests, "PRINT *, -1", "END"]) == [-1]


def test_every_name_is_in_the_manual():
    text = (harness.ROOT / "docs" / "intrinsics.md").read_text()
    listed = {*later_intrinsics.FUNCTIONS, *later_intrinsics.SUBROUTINES}
    assert [name for name in listed if name.removeprefix("D") not in text] == []
