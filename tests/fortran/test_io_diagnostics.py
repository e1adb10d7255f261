"""Mistakes in NAMELIST and in the later input and output statements."""

from tests import harness
from tests.fortran.marked import assert_only_diagnostic, cases, program


@cases("""
NAMELIST @G, X
    expected '/', but found 'G'
NAMELIST /G/ X@(1)
    expected ',' or the name of a group, but found '('
PARAMETER (N = 1); NAMELIST /G/ @N
    N is a named constant, not a variable
DIMENSION G(2); NAMELIST /@G/ X
    G is a variable, not a NAMELIST group
NAMELIST /G/ X; Y = @G
    G is a NAMELIST group, not a variable
NAMELIST /G/ X; WRITE (6, @G) X
    a statement with a NAMELIST group cannot have a list
READ (5, NML=@X)
    NML= takes the name of a NAMELIST group
NAMELIST /G/ X; READ (5, *, NML=@G)
    FMT cannot go with NML
END; SUBROUTINE S(A); REAL A(*); NAMELIST /G/ A; READ (5, @G)
    the size of A, which is in G, is not known here
END; SUBROUTINE S(G); NAMELIST /@G/ A
    G is a dummy argument, not a NAMELIST group
WRITE (6, *, ADVANCE=@'NO') 1
    ADVANCE= needs a format other than *
CHARACTER S; WRITE (S, '(A)', ADVANCE=@'NO') 1
    ADVANCE= cannot go with an internal file
READ (5, '(A)', SIZE=@N) I
    SIZE= needs ADVANCE='NO'
WRITE (6, '(A)', EOR=@1) I; 1 CONTINUE
    WRITE has no specifier EOR=
READ (1, REC=1, POS=@2) I
    REC cannot go with POS
READ (5, *, IOMSG=@I) X
    IOMSG= takes CHARACTER, but this is INTEGER
@OPEN (NEWUNIT=N)
    NEWUNIT= needs FILE= or STATUS='SCRATCH'
OPEN (1, FILE='A', NEWUNIT=@N)
    UNIT cannot go with NEWUNIT
OPEN (1, FILE='A', @NAME='B')
    FILE= is given twice
CLOSE (1, @READONLY)
    CLOSE has no specifier READONLY
@INQUIRE (IOLENGTH=N)
    IOLENGTH= takes a list, and no other specifier
@ENCODE (4, '(I4)') I
    ENCODE needs a length, a format and a buffer
DECODE (@1.5, '(I4)', B) I
    the length is INTEGER, but this is REAL
ENCODE (4, '(I4)', @5) I
    expected a variable, but this is an expression
1 FORMAT (*(1X@))
    an unlimited group needs a descriptor for an item
1 FORMAT (F@.2)
    expected a width after F
""")
def test_error(text, message):
    assert_only_diagnostic(text, "error", message)


def test_the_new_words_are_not_reserved():
    text = program(
        "INTEGER READONLY, FLUSH(2), ENCODE, NAMELIST; ENCODE(I, J, K) = I + J + K; READONLY = 6; "
        "OPEN (READONLY); NAMELIST = 1; FLUSH(1) = 2; PRINT '(I2)', ENCODE(NAMELIST, FLUSH(1), 3)"
    )
    assert harness.run(text).stdout == " 6\n"
