"""Mistakes with CONTAINS and INTERFACE."""

from tests import harness
from tests.fortran.marked import assert_only_diagnostic, cases, program


@cases("""
CONTAINS; @X = 1; SUBROUTINE S; END
    expected SUBROUTINE, FUNCTION or END
CONTAINS; SUBROUTINE S; @CONTAINS; SUBROUTINE T; END; END
    this unit cannot have internal procedures
CONTAINS; SUBROUTINE S; @ENTRY T; END
    ENTRY cannot be in an internal procedure or an interface
@PROGRAM P; CONTAINS; SUBROUTINE S
    this program unit has no END
CALL S(1); CONTAINS; SUBROUTINE S(A,@); X = 1; END; SUBROUTINE T; END
    expected a name, but found ')'
CONTAINS; SUBROUTINE S; END; SUBROUTINE @S; END
    S already has a meaning in the unit that contains this procedure
REAL F; CONTAINS; FUNCTION @F(); F = 1; END
    F already has a meaning in the unit that contains this procedure
CALL @S; END; SUBROUTINE T; CONTAINS; SUBROUTINE S; END
    the procedure S is not defined in any of the program's files
IMPLICIT NONE; CONTAINS; SUBROUTINE S; @X = 1; END
    X has no type, and IMPLICIT NONE is in force
IMPLICIT NONE; CONTAINS; SUBROUTINE S; IMPLICIT REAL (X); X = 1; @Y = 1; END
    Y has no type, and IMPLICIT NONE is in force
1 X = 1; CONTAINS; SUBROUTINE S; GO TO @1; END
    label 1 is not defined
CONTAINS; SUBROUTINE S; CALL @S; END
    S calls itself, so it must be RECURSIVE
CALL @F; CONTAINS; FUNCTION F(); F = 1; END
    F is used as both a function and a subroutine
END; SUBROUTINE S(X); INTENT(IN) X; CONTAINS; SUBROUTINE T; @X = 1; END
    X is INTENT(IN), so it cannot be changed
END; RECURSIVE SUBROUTINE S(X); CALL S(@T); CONTAINS; SUBROUTINE T; X = 1; END
    T cannot be an argument, since it uses X, which belongs to one call of its RECURSIVE host
REAL A(2); CALL S(@A); CONTAINS; ELEMENTAL SUBROUTINE S(X); END
    an ELEMENTAL procedure cannot be applied to an array; use a loop
INTERFACE; @REAL X; END INTERFACE
    expected SUBROUTINE, FUNCTION or END INTERFACE
INTERFACE; SUBROUTINE S; @X = 1; END; END INTERFACE
    an interface holds only declarations
@END INTERFACE
    this END INTERFACE has no INTERFACE
INTERFACE; SUBROUTINE S; END; END INTERFACE; CALL @S
    the procedure S is not defined in any of the program's files
""")
def test_mistakes(text, message):
    assert_only_diagnostic(text, "error", message)


def test_an_interface_gives_the_type_and_hides_an_intrinsic():
    interface = "INTERFACE; FUNCTION SIN(K); IMPORT; INTEGER(N) SIN; END; END INTERFACE"
    text = program(
        f"IMPLICIT NONE; INTEGER, PARAMETER :: N = 4; {interface}; PRINT '(I1)', SIN(2); END; "
        "INTEGER FUNCTION SIN(K); SIN = K + 1"
    )
    assert harness.diagnose(text) == []
    assert harness.run(text).stdout == "3\n"


def test_subscripts_of_a_hosts_dummy_are_checked():
    text = program(
        "REAL A(9); CALL S(A, 2); END; "
        "SUBROUTINE S(A, N); REAL A(N); N = 9; CALL T(3); CONTAINS; SUBROUTINE T(I); A(I) = 0; END"
    )
    assert "the subscript of A is 3, outside its bounds" in harness.run(text, check=True).stderr


def test_a_namelist_group_is_the_hosts_unless_it_is_declared_again():
    text = program(
        "CALL S(1); END; SUBROUTINE S(I); NAMELIST /G/ I; J = 2; CALL OWN; CALL HOSTS; CONTAINS; "
        "SUBROUTINE OWN; NAMELIST /G/ J; PRINT G; END; SUBROUTINE HOSTS; PRINT G; END"
    )
    assert "".join(harness.run(text).stdout.split()) == "&GJ=2,/&GI=1,/"


def test_the_new_words_are_not_reserved():
    text = program("CONTAINS = 1; INTERFACE = 2; IMPORT = 3; PRINT '(I1)', INTERFACE + IMPORT")
    assert harness.run(text).stdout == "5\n"
