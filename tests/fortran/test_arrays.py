"""Array expressions: their mistakes, their checks, their names, and when they need a temporary."""

import pytest

from cards.limits import deep_recursion
from fortran_backend.frontend import Settings
from fortran_backend.ir.printer import print_module
from tests import harness
from tests.fortran.marked import assert_only_diagnostic, cases, program


@cases("""
REAL A(3), B(4); A = @B
    expected the shape (3), but this has the shape (4)
REAL A(3,2), B(9,9); A(:,:) = A + @B(I:I+3,:N)
    expected the shape (3, 2), but this has the shape (4, :)
REAL A(3,2), B(3); A = @B
    expected rank 2, but this has rank 1
REAL A(3); X = @A(1:2)
    expected a scalar, but this is an array
REAL A(3); IF (@A .GT. 0) STOP
    the array A needs subscripts here
REAL A(3); A(1:3:@0) = 1
    the stride of a section cannot be zero
REAL A(3,3); @A(1:3) = 1
    the number of subscripts of A is 2 and not 1
REAL A(3); A(@[1.0, 2.0]) = 1
    a vector subscript is an INTEGER array of rank 1
END; SUBROUTINE S(A); REAL A(*); A(@2:) = 1
    the size of A is not known, so this section needs a last bound
END; SUBROUTINE S(A); REAL A(*); X = SUM(@A)
    the size of A is not known here; use a section with a last bound
X = F(@1:2, 3); END; FUNCTION F(I, J)
    only the subscript of an array can be a range
CALL S(@N=1); END; SUBROUTINE S(N)
    N= is not allowed here; only an intrinsic's arguments have keywords
REAL A(2); F(X) = X; A = F(@A)
    the array A needs subscripts here
REAL A(2); READ *, @-A
    expected a variable, but this is an expression
PRINT *, [1, @2.0]
    this is REAL, but the first value of the constructor is INTEGER
PRINT *, (/ 1, 2 @]
    expected ',' or '/)', but found ']'
PRINT *, [(X, @X = 1, 2)]
    the variable of this loop must be an INTEGER, not REAL
PRINT *, [(I, I = 1, 2, @0)]
    the step of a loop cannot be zero
PRINT *, [@WORD :: 1]
    expected a type, such as REAL(8) or CHARACTER(LEN=4)
X = SUM(@Y)
    SUM takes an array here
X = @SUM(DIM=1)
    SUM needs the argument ARRAY
REAL A(2); X = SUM(A, @2)
    DIM must be an INTEGER from 1 to 1
REAL A(2); X = SUM(A, @AXIS=1)
    SUM takes only ARRAY, DIM, MASK
REAL A(2); X = SUM(A, 1, @DIM=1)
    the argument DIM is given twice
REAL A(2); X = SUM(ARRAY=A, @1)
    after a keyword, every argument needs one
REAL A(2); X = SUM(A, MASK=@A)
    expected a LOGICAL, but this is REAL
COMPLEX C(2); X = MAXVAL(@C)
    MAXVAL does not take COMPLEX here
REAL A(2,2); X = DOT_PRODUCT(@A, A)
    DOT_PRODUCT takes an array of rank 1 here
REAL A(2,3); PRINT *, MATMUL(A, @A)
    expected the shape (3, 3), but this has the shape (2, 3)
REAL A(3); PRINT *, RESHAPE(A, @[2, 2])
    this shape has 4 elements, but the source has 3
REAL A(2); WHERE (@X .GT. 0) A = 0
    the mask of a WHERE is a LOGICAL array
REAL A(2); WHERE (A .GT. 0) @X = 0
    expected rank 1, but this has rank 0
REAL A(2); @WHERE (A .GT. 0); A = 0
    this WHERE has no END WHERE
REAL A(2); WHERE (A .GT. 0); @STOP; END WHERE
    only assignments can be inside a WHERE
REAL A(2); WHERE (A .GT. 0); ELSEWHERE; @ELSEWHERE; END WHERE
    only the last ELSEWHERE can be without a mask
@END WHERE
    this END WHERE has no WHERE
""")
def test_errors(text, message):
    assert_only_diagnostic(text, "error", message)


@cases("""
COMMON A(3), B(3); @A(2:5) = 0
    this reaches 2 elements past the end of A
REAL A(3); CALL S(@A(1:2)); END; SUBROUTINE S(X)
    an array is passed to the scalar X
""")
def test_warnings(text, message):
    assert_only_diagnostic(text, "warning", message)


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("A(1:N) = B(1:N-1)", "the shapes of these arrays differ"),
        ("X = SUM(A(1:N), B(2:N) .GT. 0)", "the shapes of these arrays differ"),
        ("WHERE (A(2:N) .GT. 0) B = 1", "the shapes of these arrays differ"),
        ("A(2:N+1) = 0", "the subscript of A is 5, outside 1:4"),
        ("A([1, N-4]) = 0", "the subscript of A is 0, outside 1:4"),
        ("CALL S(A(2:N+1))", "the subscript of A is 5, outside 1:4"),
        ("A(1:4:N-4) = 0", "the stride of this section is zero"),
        ("X = SUM(A, N)", "DIM is 4, outside 1:1"),
        ("PRINT *, RESHAPE(A, [N, 2])", "the source of RESHAPE has too few elements"),
    ],
)
def test_run_time_errors(statement, message):
    text = program(f"REAL A(4), B(4); N = 4; {statement}; END; SUBROUTINE S(X); REAL X(*)")
    result = harness.run(text, check=True)
    assert result.status == 2
    assert "t.f:3" in result.stderr
    assert message in result.stderr


def printed(statements, **settings):
    result = harness.run(program(statements), **settings)
    assert result.status == 0, result.stderr
    return result.stdout.split()


def test_the_names_are_not_reserved():
    statements = (
        "INTEGER SUM(2), COUNT, ALL, WHERE(1); MAXVAL(I) = I + 1; SUM = 3; ALL = 4; WHERE(1) = 5; "
        "PRINT *, SUM(1), COUNT(2), MAXVAL(2), ALL, WHERE; CALL S(COUNT); END; "
        "INTEGER FUNCTION COUNT(N); COUNT = 10*N; END; "
        "SUBROUTINE S(MINVAL); INTRINSIC COUNT; PRINT *, MINVAL(7), COUNT([.TRUE.])"
    )
    assert printed(statements) == ["3", "20", "3", "4", "5", "70", "1"]


def test_a_constructor_may_be_assigned_to_a_name_that_begins_with_do():
    assert printed("INTEGER DOT(2); DOT = [1, 2]; PRINT *, DOT") == ["1", "2"]


def test_strings_of_the_callers_length_are_passed_in_a_temporary():
    statements = (
        "CALL S(['AB', 'CD']); END; SUBROUTINE S(T); CHARACTER*(*) T(2); CALL P(T//'!'); END; "
        "SUBROUTINE P(T); CHARACTER*(*) T(2); PRINT *, T, LEN(T(1))"
    )
    assert printed(statements) == ["AB!CD!", "3"]


def test_data_takes_sections():
    statements = "INTEGER K(2,3); DATA K(2,:) /1, 2, 3/, (K(1,J:J+1), J = 2, 2) /2*7/; PRINT *, K"
    assert printed(statements) == ["0", "1", "7", "2", "7", "3"]


@harness.both_levels
def test_dummies_that_overlap(optimise):
    statements = (
        "INTEGER K(4); K = [1, 2, 3, 4]; CALL S(K(2), K(1)); PRINT *, K; END; "
        "SUBROUTINE S(I, J); INTEGER I(3), J(3); I = J"
    )
    assert printed(statements, optimise=optimise, assume_overlap=True) == ["1", "1", "2", "3"]


@harness.both_levels
def test_a_section_that_runs_into_its_neighbour(optimise):
    statements = (
        "INTEGER A(2), B(3); COMMON A, B, C; A = [1, 2]; B = [3, 4, 5]; B = A(2:4); PRINT *, B"
    )
    assert printed(statements, optimise=optimise) == ["2", "3", "4"]


@pytest.mark.parametrize(
    ("statement", "needs_temporary"),
    [
        ("A(1:N) = A(1:N)*A(N) + B(N:1:-1,1)", False),
        ("A(1:N) = A(2:N+1) - SUM(A)", False),
        ("B(I,:N) = B(I,:N) - B(J,:N)", False),
        ("B(:N,J) = B(N:1:-1,J+1)", False),
        ("WHERE (A(:N) .GT. 0) A(:N) = 0", False),
        ("CALL S(B(:,I:J))", False),
        ("A(2:N+1) = A(1:N)", True),
        ("A(I:N) = A(J:N)", True),
        ("B(:N,:N) = TRANSPOSE(B(:N,:N))", True),
        ("CALL S(B(:N,I:J))", True),
    ],
)
def test_temporary_only_where_needed(statement, needs_temporary):
    text = program(f"COMMON A(9), B(9,9), N, I, J; {statement}; END; SUBROUTINE S(X); REAL X(*)")
    with deep_recursion():
        module = harness.compilation(text).front_end().lower(Settings())
    assert ("take_scratch" in print_module(module)) == needs_temporary
