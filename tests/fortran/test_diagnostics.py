"""Each mistake is reported once, at its place."""

from tests import harness
from tests.fortran.marked import assert_only_diagnostic, cases, program


@cases("""
X = 1 +@
    expected an expression, but found the end of the statement
X = (1 + 2@
    expected ')', but found the end of the statement
@FROB X
    this is not a FORTRAN statement
@X(1 = 2
    the parentheses of this statement do not balance
PRINT *, @'OPEN
    this character constant is not closed
X = 1; END; @Y = 2
    this is a second main program
@SUBROUTINE S
    there is no main program
X = 1; @SUBROUTINE S
    the program unit before this one has no END
""")
def test_syntax(text, message):
    assert_only_diagnostic(text, "error", message)


@cases("""
X = 1 @+ .TRUE.
    + cannot combine INTEGER and LOGICAL
X = @.NOT. 1
    .NOT. cannot be applied to INTEGER
I = @'ABCD'
    CHARACTER*4 cannot be converted to INTEGER
X = @.TRUE.
    LOGICAL cannot be converted to REAL
CHARACTER C; C = @1 + 2
    INTEGER cannot be converted to CHARACTER*1
LOGICAL L; L = L @.EQ. L
    .EQ. cannot combine LOGICAL and LOGICAL; use .EQV. or .NEQV.
COMPLEX C; IF (C @.LT. 1) STOP
    complex numbers can be compared only with .EQ. and .NE.
PRINT *, 'A' @// 1
    // cannot combine CHARACTER*1 and INTEGER
X = @Y(1:2)
    Y is REAL; only a CHARACTER has substrings
I = @2147483648
    this integer is larger than 2147483647; write 2147483648_8 for an INTEGER*8
X = 1. - @2147483648
    this integer is larger than 2147483647; write 2147483648_8 for an INTEGER*8
I = -@2147483648/2
    this integer is larger than 2147483647; write 2147483648_8 for an INTEGER*8
X = @1E39
    this number is too large for REAL
X = @1D300
    this value is out of range for REAL
I = @1E20
    this value is out of range for INTEGER
COMPLEX C; C = (1., @X)
    this part must be a constant expression
""")
def test_types(text, message):
    assert_only_diagnostic(text, "error", message)


@cases("""
REAL X; INTEGER @X
    the type of X is declared twice
DIMENSION A(2); REAL @A(3)
    the bounds of A are declared twice
DIMENSION @A(1,1,1,1,1,1,1,1)
    an array has at most 7 dimensions
DIMENSION A(@N)
    A is not in a procedure, so this bound must be constant
DIMENSION A(@*)
    * can be only the last upper bound of a dummy array
PARAMETER (N = 4HABCD); DIMENSION A(@N)
    a bound must be an integer constant expression
END; SUBROUTINE S(A); DIMENSION A(@N)
    a bound can use only constants, dummies and COMMON
DIMENSION A(2, 2); X = @A(1)
    the number of subscripts of A is 2 and not 1
DIMENSION A(2); X = @A + 1
    the array A needs subscripts here
X = 1; @A(1) = 2
    A is not an array
DIMENSION A(2); A(I) = 1; @INTEGER K
    a declaration must come before the executable statements
IMPLICIT REAL (A-C), @INTEGER (C)
    the letter C already has an IMPLICIT type
IMPLICIT REAL (@C-A)
    a range of letters must be in alphabetical order
CHARACTER*@16777217 C; I = LEN(C)
    a length is at most 16,777,216
CHARACTER*(*) @C; C = 'A'
    only a dummy, a function or a constant can have the length (*)
PARAMETER (N = @M)
    the value of a PARAMETER must be a constant expression
PARAMETER (N = 1@/0)
    this constant expression divides by zero
PARAMETER (N = 2@**31)
    this value is out of range for INTEGER
PARAMETER (N = 1); @N = 2
    expected a variable, but this is a named constant, N
PARAMETER (N = 1); INTEGER*2 @N
    N has already been used as INTEGER
COMMON X, Y /B/ @X
    X is already in COMMON
END; SUBROUTINE S(X); COMMON @X
    X is a dummy argument, so it cannot appear in COMMON
COMMON /A/ X /B/ Y; EQUIVALENCE (X, @Y)
    this EQUIVALENCE would join two COMMON blocks
COMMON X; REAL A(2); EQUIVALENCE (X, @A(2))
    this EQUIVALENCE would extend a COMMON block backwards
REAL A(2); EQUIVALENCE (A(1), X), (A(2), @X)
    this EQUIVALENCE would put X in two places
DATA X, @Y /1./
    this DATA list has no value left for Y
REAL A(2); DATA (@A(I), I = 1, 3) /3*0./
    this element lies outside A
REAL A(3); DATA (A(I), I = 1, 2), A(@I) /3*0./
    a subscript must be an integer constant expression
REAL A(3); DATA ((A(I), @I = 1, 2), I = 1, 1) /2*0./
    I already counts an enclosing loop
DATA X /@0*1./
    a repeat count must be positive
SAVE /@B/
    this unit has no COMMON /B/
INTRINSIC @FROB
    FROB is not an intrinsic procedure
EXTERNAL F; @F = 1
    F is a procedure, not a variable
END; BLOCK DATA; @STOP
    BLOCK DATA cannot hold an executable statement
REAL @A(20000, 30000)
    the program's variables take more than the limit of 1920 MiB
""")
def test_declarations(text, message):
    assert_only_diagnostic(text, "error", message)


@cases("""
GO TO @10
    label 10 is not defined
GO TO (10, @20), I; 10 CONTINUE; 20 FORMAT (I2)
    label 20 is not a statement that can be jumped to
GO TO @123456
    a statement label is a number from 1 to 99999
ASSIGN 10 TO @X; 10 CONTINUE
    a variable for a label must be INTEGER, not REAL
IF (X) @10, 10; 10 CONTINUE
    an arithmetic IF needs three labels
IF (@I + 1) STOP
    expected a LOGICAL, but this is INTEGER
IF (.TRUE.) @DO 10 I = 1, 2; 10 CONTINUE
    a logical IF cannot control this statement
@IF (.TRUE.) THEN
    this block IF has no END IF
@END IF
    this END IF has no block IF
IF (.TRUE.) THEN; ELSE; @ELSE; END IF
    nothing but END IF may follow an ELSE block
@DO 10 I = 1, 2
    this DO loop has no label 10 after it
DO 10 I = 1, 2; DO 20 J = 1, 2; 10 @CONTINUE; 20 CONTINUE
    a DO loop ends here, across another block
DO 10 I = 1, 2; 10 @FORMAT (I2)
    a DO loop cannot end with this statement
DO 10 I = 1, 2, @0; 10 CONTINUE
    the step of a loop cannot be zero
DO 10 X = 1, 2, @0; 10 CONTINUE
    the step of a loop cannot be zero
COMPLEX C; DO 10 @C = 1, 2; 10 CONTINUE
    a DO variable cannot be COMPLEX
STOP @1.5
    expected a number or a message, but this is REAL
""")
def test_control(text, message):
    assert_only_diagnostic(text, "error", message)


@cases("""
DO 10 I = 1, 2; 10 @I = 3
    I
DO 10 I = 1, 2; DO 10 @I = 1, 2; 10 CONTINUE
    I
DO 10 J = 1, 2; 10 READ *, X, @J
    J
DO 10 K = 1, 2; 10 PRINT *, (X, @K = 1, 2)
    K
DO 10 L = 1, 2; 10 ASSIGN 10 TO @L
    L
DO 10 M = 1, 2; 10 REWIND (1, IOSTAT=@M)
    M
""")
def test_nothing_changes_a_running_loops_variable(text, message):
    assert_only_diagnostic(
        text, "error", f"{message} cannot be changed inside the DO loop that it counts"
    )


@cases("""
CALL @MISSING
    the procedure MISSING is not defined in any of the program's files
EXTERNAL F; CALL S(@F); END; SUBROUTINE S(F)
    the procedure F is not defined in any of the program's files
END; SUBROUTINE S; END; SUBROUTINE @S
    there are two procedures named S
END; SUBROUTINE S(A, @A)
    A appears twice in this statement
END; SUBROUTINE S; CALL @S
    S calls itself, so it must be RECURSIVE
END; FUNCTION F(X); F = @F(X)
    F calls itself, so it must be RECURSIVE
END; FUNCTION F(@*)
    a FUNCTION cannot have an alternate return
END; FUNCTION F(); @RETURN 1
    only a SUBROUTINE has alternate returns
@ENTRY E
    ENTRY belongs in a FUNCTION or a SUBROUTINE
END; SUBROUTINE S; DO 10 I = 1, 2; @ENTRY E; 10 CONTINUE
    ENTRY cannot be inside a DO loop or a block IF
END; CHARACTER FUNCTION F(); ENTRY @G()
    either every entry of a function is CHARACTER, or none is
CHARACTER*(*) F; EXTERNAL F; CALL S(@F); END; SUBROUTINE S(F)
    the function F needs a length in this unit
X = @F(); END; CHARACTER FUNCTION F()
    F is REAL here, but is defined as CHARACTER*1
F(X) = X; Y = @F(1., 2.)
    the number of arguments of F is 1 and not 2
@F(X, X) = X
    F has the same dummy argument twice
X = @SIN(1., 2.)
    the number of arguments of SIN is 1 and not 2
X = @MAX(1.)
    the number of arguments of MAX is 2 or more and not 1
X = SQRT(@2)
    SQRT does not take INTEGER here
X = MOD(1, @2.)
    the arguments of MOD must have one type
INTRINSIC MAX; CALL S(@MAX); END; SUBROUTINE S(F)
    the intrinsic MAX cannot be an argument
""")
def test_procedures(text, message):
    assert_only_diagnostic(text, "error", message)


@cases("""
PRINT @10; 10 CONTINUE
    label 10 is not a FORMAT statement
@FORMAT (I2)
    a FORMAT statement needs a label
10 FORMAT (I2, @K3)
    'K' is not an edit descriptor
10 FORMAT (F5.@)
    expected a number of digits after the point
10 FORMAT (2(I2)@
    the format is not closed
PRINT @'(I2', 1
    in this format: the format is not closed
PRINT @X
    a format is a label, *, a CHARACTER, an array or an ASSIGNed variable
DATA I /4H(I2)/; PRINT @I, 1
    I is not an array, and is never ASSIGNed a format
WRITE (6, *, END=@10); 10 CONTINUE
    WRITE has no specifier END=
WRITE (6, *, @UNIT=6)
    UNIT= is given twice
WRITE (@1.5, *)
    a unit is an INTEGER, a CHARACTER variable or *
CHARACTER*2 C; PARAMETER (C = 'AB'); WRITE (@C(1:1), *)
    a unit is an INTEGER, a CHARACTER variable or *
CHARACTER*2 C; PARAMETER (C = 'AB'); READ *, @C(1:1)
    expected a variable, but this is a named constant, C
CHARACTER C; WRITE (@C) X
    this unit is for formatted, sequential input and output only
READ (1, *, REC=@2) X
    REC= cannot go with END= or a list-directed format
READ *, @X + 1
    expected a variable, but this is an expression
@OPEN (FILE='A')
    OPEN needs a unit
OPEN (1, FILE=@2)
    FILE= takes CHARACTER, but this is INTEGER
CLOSE (1, IOSTAT=@X)
    IOSTAT= takes INTEGER, but this is REAL
@INQUIRE (1, FILE='A')
    INQUIRE needs either a unit or FILE=
INQUIRE (1, EXIST=@I)
    EXIST= takes LOGICAL, but this is INTEGER
BACKSPACE @'A'
    UNIT= takes INTEGER, but this is CHARACTER*1
END; SUBROUTINE S(A); REAL A(*); PRINT *, @A
    the size of A is not known here; use an implied DO
""")
def test_input_and_output(text, message):
    assert_only_diagnostic(text, "error", message)


@cases("""
CALL S(@99HAB)
    this Hollerith constant runs past the end of the statement
PUNCH @10, X
    label 10 is not defined
IMPLICIT NONE; @X = 1
    X has no type, and IMPLICIT NONE is in force
IMPLICIT REAL (A); @IMPLICIT NONE
    IMPLICIT NONE must be the unit's only IMPLICIT statement
@EXIT
    EXIT is not inside a DO loop
IF (.TRUE.) @CYCLE
    CYCLE is not inside a DO loop
@END DO
    this END DO has no DO loop to end
@DO WHILE (.TRUE.)
    this DO loop has no END DO
DO WHILE (@1); END DO
    expected a LOGICAL, but this is INTEGER
INTEGER*@3 I
    this size is not supported; use INTEGER*1 or INTEGER*2 or INTEGER*4 or INTEGER*8
INTEGER*1 I; DATA I /@256/
    this value is out of range for INTEGER*1
I = Z@'FG'
    expected digits in base 16
COMPLEX D; DATA D /@Z'FF'/
    a bit pattern is an INTEGER or a REAL, not COMPLEX
I = IAND(1, @2.)
    IAND does not take REAL here
CALL CPU_TIME(@1.)
    expected a variable, but this is an expression
@RECURSIVE PROGRAM P
    only a SUBROUTINE or a FUNCTION can be RECURSIVE
""")
def test_old_forms_and_extensions(text, message):
    assert_only_diagnostic(text, "error", message)


@cases("""
CALL S(@1); END; SUBROUTINE S(X)
    INTEGER is passed to the dummy X, which is REAL
CALL S(@X); END; SUBROUTINE S(A); REAL A(2)
    a scalar is passed to the array A
REAL A(2); CALL S(@A); END; SUBROUTINE S(X)
    an array is passed to the scalar X
CALL @S(X); END; SUBROUTINE S(X, Y)
    S has 2 dummies, but is given 1
CALL S(@X); END; SUBROUTINE S(F); CALL F
    the dummy F is a procedure; declare this argument EXTERNAL
X = @F(); END; INTEGER FUNCTION F()
    F is REAL here, but is defined as INTEGER
CALL @F; END; FUNCTION F()
    F is a FUNCTION, but is not called as one
GO TO @10; DO 10 I = 1, 2; 10 CONTINUE
    this jumps into the end of a DO loop from outside
GO TO @20; DO 10 I = 1, 2; 20 X = 1; 10 CONTINUE
    this jumps into a DO loop from outside
GO TO @10; IF (.TRUE.) THEN; 10 X = 1; END IF
    this jumps into a block IF from outside
I = @5HABCDE
    this constant is cut to the 4 characters that INTEGER holds
LOGICAL L; L = @1
    INTEGER is converted to LOGICAL
REAL A(2); DATA @A /1./
    this DATA list fills only part of A
DATA X /1., @2./
    this DATA list has more values than variables
CHARACTER*2 C; PRINT *, @C(2:3)
    this substring lies outside C, which is CHARACTER*2
EXTERNAL @SIN; X = SIN(1.)
    the program does not define SIN, so this is the intrinsic function
""")
def test_warnings(text, message):
    assert_only_diagnostic(text, "warning", message)


def test_an_undefined_function_may_be_a_forgotten_array():
    assert_only_diagnostic(
        program("X = 1 + @A(2)"),
        "error",
        "the procedure A is not defined in any of the program's files;"
        " if it is an array, declare its bounds",
    )


def test_independent_errors_are_all_reported_in_order():
    assert harness.diagnose(program("GO TO 10; X = .TRUE.; END; SUBROUTINE S; EXIT")) == [
        "1:13: error: label 10 is not defined",
        "2:11: error: LOGICAL cannot be converted to REAL",
        "5:7: error: EXIT is not inside a DO loop",
    ]


def test_a_syntax_error_does_not_hide_other_errors():
    assert harness.diagnose(program("CALL S; 10 X =; GO TO 10; X = .TRUE.")) == [
        "1:12: error: the procedure S is not defined in any of the program's files",
        "2:10: error: expected an expression, but found the end of the statement",
        "4:11: error: LOGICAL cannot be converted to REAL",
    ]


def test_a_lost_declaration_causes_no_false_errors():
    text = program("CALL S; EXIT; END; SUBROUTINE S(; REAL A(2; X = 1; A(1) = 2")
    assert harness.diagnose(text) == [
        "2:7: error: EXIT is not inside a DO loop",
        "4:20: error: expected a name, but found the end of the statement",
        "5:15: error: expected ')', but found the end of the statement",
    ]
