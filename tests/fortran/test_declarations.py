"""Attributes, kinds, automatic objects and constants: what tests/programs cannot show."""

import pytest

from tests import harness
from tests.fortran.marked import assert_only_diagnostic, cases, program


@cases("""
REAL, @FAST :: X
    FAST is not an attribute
REAL, SAVE, @SAVE :: X
    SAVE is given twice
REAL, SAVE @(1) :: X
    expected ',' or '::', but found '('
REAL ::@
    expected a name, but found the end of the statement
REAL X, Y @= 1
    an initial value after '=' needs '::' after the type
REAL, PARAMETER :: A = 1, @B
    the constant B needs a value, as in B = 1
REAL, PARAMETER, SAVE :: @A = 1
    A is a named constant, not a variable
REAL :: A = @B
    an initial value must be a constant expression
INTEGER :: K = @'A'
    CHARACTER*1 cannot be converted to INTEGER
END; SUBROUTINE S(A); REAL :: @A = 1
    A is made anew by each call, so it has no initial value
REAL, DIMENSION(2) :: A; DIMENSION @A(3)
    the bounds of A are declared twice
REAL A(@:3)
    expected a lower bound before ':'
@PURE PROGRAM P
    only a SUBROUTINE or a FUNCTION can be PURE
""")
def test_attributes(text, message):
    assert_only_diagnostic(text, "error", message)


@cases("""
REAL, INTENT(IN) :: @X
    X is not a dummy argument, so it cannot have an INTENT
END; SUBROUTINE S(A); INTENT(@UP) A
    expected IN, OUT or INOUT, but found 'UP'
END; SUBROUTINE S(A); INTENT(IN) A; INTENT(OUT) @A
    the INTENT of A is declared twice
END; SUBROUTINE S(A); INTENT(IN) A; @A = 1
    A is INTENT(IN), so it cannot be changed
END; SUBROUTINE S(A); REAL, INTENT(IN) :: A(2); READ *, @A(2)
    A is INTENT(IN), so it cannot be changed
END; SUBROUTINE S(I); INTENT(IN) I; DO @I = 1, 2; END DO
    I is INTENT(IN), so it cannot be changed
END; SUBROUTINE S(T); CHARACTER(*), INTENT(IN) :: T; WRITE (@T, *) 1
    T is INTENT(IN), so it cannot be changed
""")
def test_intents(text, message):
    assert_only_diagnostic(text, "error", message)


@cases("""
REAL(@3) X, Y
    the kind of REAL is 4 or 8, not 3
COMPLEX(KIND=@2) Z
    the kind of COMPLEX is 4 or 8, not 2
CHARACTER(KIND=@4) C
    the kind of CHARACTER is 1, not 4
REAL(@WP) X, Y
    a kind must be an integer constant expression
REAL(@LEN=4) X
    expected KIND=, but found 'LEN'
CHARACTER(2, @LEN=4) C
    LEN= is given twice
CHARACTER(@16777217) C, D
    a length is at most 16,777,216
X = 1._@3
    the kind of REAL is 4 or 8, not 3
X = 1D0_@8
    a constant with a kind has E for its exponent
X = 1._@
    expected a kind, but found the end of the statement
I = @128_1
    this number is too large for INTEGER*1
X = @1E39_4
    this number is too large for REAL
I = Z@'10000000000000000'
    this constant has more than 64 bits
I = @'18'O
    expected digits in base 8
""")
def test_kinds_and_constants(text, message):
    assert_only_diagnostic(text, "error", message)


@cases("""
X = @1.5Q0
    a constant with a Q exponent is taken as DOUBLE PRECISION
I = @Z'100000001'
    this constant is cut to its low 32 bits
BYTE K(2); DATA K /2*@'100'X/
    this constant is cut to its low 8 bits
""")
def test_warnings(text, message):
    assert_only_diagnostic(text, "warning", message)


@cases("""
REAL, @ALLOCATABLE :: A(:), B(:); A(1) = 2
    allocatable arrays are not supported
REAL, DIMENSION(@:), ALLOCATABLE :: A; A(1) = 2
    allocatable arrays are not supported
CHARACTER(@:), ALLOCATABLE :: T
    allocatable strings, of length (:), are not supported
REAL, @POINTER :: P; P = 1
    pointers are not supported
END; SUBROUTINE S(A); REAL A(0@:, :); A(1, 1) = 2
    assumed-shape arrays are not supported
REAL*@16 A, B(2); REAL(16) C; COMPLEX*32 Z; B(1) = 1._16
    REAL*16, quadruple precision, is not supported
IMPLICIT REAL(@16) (A-H); A = DSQRT(B)
    REAL*16, quadruple precision, is not supported
""")
def test_what_is_not_supported_gets_one_error(text, message):
    assert_only_diagnostic(text, "error", message)


@cases("""
COMMON N; CHARACTER(@N) T
    T is not in a procedure, so this length must be constant
END; SUBROUTINE S(N); COMMON A(@N)
    A is in COMMON, so this bound must be constant
END; SUBROUTINE S(N); REAL, SAVE :: A(@N)
    A is in SAVE, so this bound must be constant
END; SUBROUTINE S(N); REAL A(N); DATA @A /1./
    the size of A varies, so it cannot appear in DATA
END; SUBROUTINE S(N); REAL A(N); EQUIVALENCE (@A, B)
    the size of A varies, so it cannot appear in EQUIVALENCE
END; SUBROUTINE S; CHARACTER(@N) T
    a length can use only constants, dummies and COMMON
END; SUBROUTINE S(N); CHARACTER T*(LEN(@U)), U*(N)
    U must be declared before this length
END; SUBROUTINE S(N); CHARACTER(LEN(@T)) T
    T must be declared before this length
END; SUBROUTINE S(N); EXTERNAL F; CHARACTER(@N) F
    a function whose length varies is declared by an INTERFACE
END; FUNCTION F(N); CHARACTER(@N) F; CHARACTER G; ENTRY G
    with ENTRY, a function's length must be constant or (*)
CHARACTER F; PRINT *, @F(1); END; FUNCTION F(N); CHARACTER(N) F
    the length of F must vary both in its definition and in an INTERFACE here
CALL S(@F); CONTAINS; FUNCTION F(N); CHARACTER(N) F; END; END; SUBROUTINE S(G)
    the length of F varies, so it cannot be an argument
END; SUBROUTINE S(F); INTERFACE; FUNCTION @F(N); CHARACTER(N) F; END; END INTERFACE
    the length of a dummy function must be constant or (*)
END; FUNCTION K(N); K = N; END; SUBROUTINE S(N); REAL W(@K(N)); ENTRY T
    with ENTRY, a bound cannot call K
END; FUNCTION K(N); K = N; END; SUBROUTINE S; REAL W(K(@N))
    a bound can use only constants, dummies and COMMON
END; SUBROUTINE S(K, L); INTEGER K(L(1)), L(@K(1))
    a bound cannot use an element of K
END; SUBROUTINE S; INTEGER L(2); REAL W(SUM(@L))
    a bound can use only constants, dummies and COMMON
END; SUBROUTINE S(A); REAL A(9), W(SIZE(A(:@N)))
    a bound can use only constants, dummies and COMMON
END; SUBROUTINE S(N); REAL W(SIZE(@V(2:N))), V(N)
    V must be declared before this bound
""")
def test_automatic_objects(text, message):
    assert_only_diagnostic(text, "error", message)


def output(statements, **settings):
    result = harness.run(program(statements), **settings)
    assert result.status == 0, result.stderr
    return result.stdout.split()


def test_a_function_may_define_its_own_kind():
    main = "REAL*8 THIRD; PRINT '(F14.12)', THIRD(); END"
    third = "REAL(WP) FUNCTION THIRD(); PARAMETER (N = 4); INTEGER, PARAMETER :: WP = 2*N"
    assert output(f"{main}; {third}; THIRD = 1/3._WP") == ["0.333333333333"]


def test_a_q_constant_has_double_precision():
    assert output("PRINT '(F14.12)', 1Q0/3") == ["0.333333333333"]


def test_the_new_words_are_not_reserved():
    names = "BYTE = 1; PURE = 2; TARGET = 3; INTENT(1) = 4; VOLATILE = 5"
    printed = "PRINT *, INT(BYTE + PURE + TARGET + INTENT(1) + VOLATILE)"
    assert output(f"DIMENSION INTENT(1); {names}; {printed}") == ["15"]


ENDS = "SUBROUTINE S(M, N); REAL*8 A(M, N); A(1, 1) = 1; A(M, N) = N; PRINT *, INT(A(M, N))"


@harness.both_levels
@pytest.mark.parametrize("machine", ["run", "qemu"])
def test_large_automatic_arrays_are_freed(machine, optimise):
    """Together they would take 6 GB."""
    main = "DO I = 1, 40; CALL S(1000000, I); END DO; END"
    printed = output(f"{main}; {ENDS}", machine=machine, optimise=optimise)
    assert printed == [str(number) for number in range(1, 41)]


@harness.both_levels
@pytest.mark.parametrize("rows", [65536, 4095], ids=["overflowing", "too large"])
def test_running_out_of_memory_is_located(rows, optimise):
    result = harness.run(program(f"CALL S({rows}, 65536); END; {ENDS}"), optimise=optimise)
    assert result == (2, "", "t.f:4: error: out of memory for A\n")


def test_an_automatic_array_is_checked():
    text = program("CALL S(3); END; SUBROUTINE S(N); REAL A(N); A(N + 1) = 0")
    error = "t.f:5: error: the subscript of A is 4, outside its bounds\n"
    chain = "  in S, at t.f:5\n  called from the main program, at t.f:1\n"
    assert harness.run(text, check=True) == (2, "", error + chain)


@cases("""
INTEGER, PARAMETER :: P(3) = @[1, 2]
    expected the shape (3), but this has the shape (2)
INTEGER :: K(2, 2) = @[1, 2, 3, 4]
    expected rank 2, but this has rank 1
INTEGER :: K = @[1, 2]
    expected a scalar, but this is an array
INTEGER :: K(2) = @[1, J]
    an initial value must be a constant expression
INTEGER, PARAMETER :: P(2) = 0; @P(1) = 1
    expected a variable, but this is a named constant, P
INTEGER, PARAMETER :: P(2) = 0; DATA @P /1, 2/
    expected a variable, but this is a named constant, P
INTEGER, PARAMETER :: P(@*) = 0
    * can be only the last upper bound of a dummy array
COMMON K(2); PARAMETER (@K = 0)
    K already has a meaning, so it cannot be a constant
END; SUBROUTINE S(N); REAL, PARAMETER :: @P(N) = 0
    the size of P varies, so it cannot be a constant
END; SUBROUTINE S(A); REAL, INTENT(IN) :: A(3); @A(2:) = 0
    A is INTENT(IN), so it cannot be changed
""")
def test_array_values(text, message):
    assert_only_diagnostic(text, "error", message)


WIDENED = """
IMPLICIT COMPLEX (C); REAL*4 NARROW; REAL PAIR(2); DOUBLE PRECISION D; COMPLEX*8 CN
INTRINSIC ALOG, CABS; PARAMETER (THIRD = 1./3); COMMON /B/ X, Y; EQUIVALENCE (C, PAIR)
DATA Y /0.7/, ONE /Z'3FF0000000000000'/; X = 0.1; NARROW = 0.1; D = 0.1D0; C = (0.1, 3); CN = C
PRINT *, X, NARROW, D, THIRD, ONE, 1E100, 0.1_4; PRINT *, C, (1, 2), PAIR
PRINT *, FLOAT(1)/3, SNGL(D), REAL(NARROW), REAL(CN), REAL(C), IFIX(2.5), AMOD(Y, 0.25)
PRINT *, CMPLX(X, Y), AIMAG(C), AMAX1(X, Y), AMAX0(1, 2), DPROD(X, Y), DBLE(X), SQRT(Y)
PRINT '(4F18.13)', ALOG(Y), CABS(C), CSQRT(C); CALL APPLY(ALOG, CABS); END
SUBROUTINE APPLY(F, G); COMMON /B/ P(2); PRINT '(2F18.13)', F(P(2)), G((1., 0.1))
"""


@harness.both_levels
def test_real_8_agrees_with_gfortran(optimise):
    text = program(WIDENED.strip().replace("\n", "; "))
    flags = ("-fdefault-real-8", "-fdefault-double-8", "-fallow-invalid-boz")
    expected = harness.gfortran(text, b"", *flags).stdout
    assert harness.run(text, real_8=True, optimise=optimise).stdout == expected


def test_an_automatic_array_may_hold_a_format():
    own = "SUBROUTINE S(N); CHARACTER*2 F(N); F(1) = '(I'; F(2) = '1)'; PRINT F, 7"
    assert output(f"CALL S(2); END; {own}") == ["7"]


def test_each_item_of_a_list_gives_back_its_temporary():
    """Together they would take more than the heap has."""
    main = "CHARACTER*16000000 LONG; PRINT '(200A1)', (LONG(), I = 1, 200); END"
    assert output(f"{main}; CHARACTER*(*) FUNCTION LONG(); LONG(1:1) = 'X'") == ["X" * 200]


@cases("""
REAL A(2); CALL S(@A); END; ELEMENTAL SUBROUTINE S(X)
    an ELEMENTAL procedure cannot be applied to an array; use a loop
PURE RECURSIVE @PURE SUBROUTINE S
    PURE is given twice
""")
def test_prefixes(text, message):
    assert_only_diagnostic(text, "error", message)


def test_an_automatic_array_cannot_assume_its_length():
    text = program("END; SUBROUTINE S(N); CHARACTER*(*) @A(N); PRINT *, A")
    message = "only a dummy, a function or a constant can have the length (*)"
    assert_only_diagnostic(text, "error", message)


def test_hollerith_text_may_bound_a_constructor():
    text = "INTEGER B; PARAMETER (B = 4HABCD); PRINT *, (/ (I - B, I = B, B + 1) /)"
    assert output(text) == ["0", "1"]
