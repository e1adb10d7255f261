"""Each feature beyond the language gets one error, which names it."""

from tests import harness
from tests.fortran.marked import assert_only_diagnostic, cases, program


@cases("""
@MODULE M; REAL X; CONTAINS; SUBROUTINE S; END; END MODULE; USE M; CALL S; END; SUBROUTINE T; USE M
    modules and USE are not supported
@MODULE M; TYPE T; REAL X; END TYPE; END; USE M, ONLY: T; TYPE(T) A; A%X = F(1)
    modules and USE are not supported
@USE, INTRINSIC :: ISO_FORTRAN_ENV; IMPLICIT NONE; PRINT *, OUTPUT_UNIT
    modules and USE are not supported
@TYPE P; SEQUENCE; REAL, POINTER :: X; END TYPE P; TYPE(P) :: A; A = P(1.); IF (A%X > 0) STOP
    derived types are not supported
@TYPE :: P; REAL X; END TYPE; END; TYPE(P) FUNCTION F(); F%X = 1
    derived types are not supported
REAL, @POINTER :: P(:); REAL, TARGET :: X(2); P => X; NULLIFY(P); ALLOCATE(P(2)); L = ASSOCIATED(P)
    pointers are not supported
REAL A(9); @POINTER (P, A); POINTER (Q, B); P = MALLOC(36)
    pointers are not supported
REAL, @ALLOCATABLE :: A(:); REAL, ALLOCATABLE :: B(:); IF (I > 0) ALLOCATE (A(2)); DEALLOCATE (A)
    allocatable arrays are not supported
@ALLOCATE (A(2)); DEALLOCATE (A)
    ALLOCATABLE arrays and ALLOCATE are not supported
@STRUCTURE /S/; STRUCTURE T; REAL X; END STRUCTURE; END STRUCTURE; RECORD /S/ R(2); R(1).T.X = 1
    STRUCTURE and RECORD are not supported
REAL A(2); @FORALL (I = 1:2); A(I) = 0; END FORALL; FORALL (I = 1:2) A(I) = 1
    FORALL and DO CONCURRENT are not supported
@DO CONCURRENT (I = 1:2); END DO
    FORALL and DO CONCURRENT are not supported
INTERFACE; @SUBROUTINE C(X) BIND(C, NAME='c'); REAL X; END; END INTERFACE; CALL C(1.)
    routines in C (BIND, ISO_C_BINDING and %VAL) are not supported
@USE ISO_C_BINDING; INTERFACE; FUNCTION C() BIND(C); END; END INTERFACE; X = C()
    routines in C (BIND, ISO_C_BINDING and %VAL) are not supported
@CALL C(%VAL(1))
    routines in C (BIND, ISO_C_BINDING and %VAL) are not supported
@INTERFACE G; SUBROUTINE S(X); END; END INTERFACE G; CALL G(1.)
    generic and abstract interfaces are not supported
@INTERFACE OPERATOR (+); MODULE PROCEDURE F; END INTERFACE
    generic and abstract interfaces are not supported
IMPLICIT NONE; BLOCK; @REAL A(2); X = A(1); END BLOCK
    declarations in a BLOCK are not supported
CALL S; CONTAINS; SUBROUTINE S(X); @OPTIONAL X; IF (PRESENT(X)) STOP; END
    OPTIONAL arguments are not supported
END; SUBROUTINE S(A, B); REAL A(@:); REAL B(:)
    assumed-shape arrays are not supported
""")
def test_one_error(text, message):
    assert_only_diagnostic(text, "error", message)


def test_other_errors_are_still_reported():
    text = program(
        "USE M; X = 1 +; END; SUBROUTINE S; POINTER (P, A); END; SUBROUTINE T; CALL GONE"
    )
    assert [each.partition(":")[0] for each in harness.diagnose(text)] == ["1", "2", "5", "8"]


def test_the_words_are_not_reserved():
    text = program("MODULE M = 1; USE M = 2; TYPE T = 3; INTERFACE G = 4; POINTER = 5; ENDTYPE = 6")
    assert harness.diagnose(text) == []


def test_type_with_a_name_is_output_unless_end_type_follows():
    assert harness.diagnose(program("NAMELIST /G/ X; TYPE G")) == []
