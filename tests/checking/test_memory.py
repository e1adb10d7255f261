"""The memory checks of --check-all: mistakes that are caught, and sound look-alikes that pass.

Statements are separated by semicolons. A `!` marks the one that is to be reported.
"""

import pytest

from cards.diagnostics import SourceError
from fortran_backend.checking.kinds import ALL_KINDS, Kind
from tests.harness import both_levels, cards, compilation, every_machine, gfortran, run

UNSET = "{} is used, but has not been set [unset]".format
OVERRUN = "{} reaches outside its actual argument [overrun]".format
LENGTH = "{} has length {}, but its actual argument has length {} [length]".format
CONSTANT = "{} is changed, but its actual argument is a constant or an expression [constant]".format
HELD = "{} is changed, but it is the variable of a DO loop that is running [do-variable]".format
SHARED = "{} is changed, but two dummy arguments share that storage [alias]".format
OF_A, OF_X = "an element of A", "an element of X"
STORE = "SUBROUTINE S(K); !K = 3; END"

MISTAKES = {
    "scalar": ("!J = I + 1; END", UNSET("I")),
    "one path": ("READ *, N; IF (N .GT. 9) X = 1; !PRINT *, X; END", UNSET("X")),
    "element": ("REAL A(3); A(1) = 0; A(3) = 0; !PRINT *, A; END", UNSET(OF_A)),
    "character": ("CHARACTER*30 C, D; C(:29) = ' '; !D = C; END", UNSET("C")),
    "substring": (
        "CHARACTER*3 C; C(1:1) = 'A'; !I = ICHAR(C(2:2)); END",
        UNSET("a substring of C"),
    ),
    "kept part": ("CHARACTER A*3, B*4; B(1:1) = 'A'; !A = 'X'//B; END", UNSET("B")),
    "copied section": (
        "REAL A(6); A(1) = 1; CALL S(A(1:5:2)); END;"
        "SUBROUTINE S(X); REAL X(3); Y = X(1); !Y = X(2); END",
        UNSET(OF_X),
    ),
    "section copied back": (
        "REAL A(2, 2); CALL S(A(1, :)); Y = A(1, 1); !Y = A(1, 2); END;"
        "SUBROUTINE S(X); REAL X(2); X(1) = 1; END",
        UNSET(OF_A),
    ),
    "half": ("COMPLEX*16 Z; REAL*8 D; EQUIVALENCE (Z, D); D = 1; !Z = -Z; END", UNSET("Z")),
    "short": ("INTEGER*2 A(2); DATA A(1) /0/; !I = A(2); END", UNSET(OF_A)),
    "wide": ("INTEGER*8 I; !I = I + 1; END", UNSET("I")),
    "common": (
        "COMMON I, J; I = 0; CALL S; END; SUBROUTINE S; COMMON K, L; !K = L; END",
        UNSET("L"),
    ),
    "dummy": ("CALL S(X); END; SUBROUTINE S(Y); !Y = Y*2; END", UNSET("Y")),
    "result": ("X = F(1); END; FUNCTION F(N); IF (N .EQ. 0) F = 1; !END", UNSET("the result of F")),
    "text result": (
        "CHARACTER*2 F; DO I = 1, 2; PRINT *, F(I); END DO; END;"
        "CHARACTER*2 FUNCTION F(I); IF (I .EQ. 1) F = 'A'; !END",
        UNSET("the result of F"),
    ),
    "recursive": (
        "CALL S(1); END; RECURSIVE SUBROUTINE S(N); IF (N .EQ. 1) K = 1; !J = K; CALL S(2); END",
        UNSET("K"),
    ),
    "automatic": (
        "CALL S(2); END; SUBROUTINE S(N); REAL A(N); A(1) = 1; !X = A(N); END",
        UNSET(OF_A),
    ),
    "null item": ("INTEGER A(3); READ *, A; I = A(1) + A(3); !I = A(2); END", UNSET(OF_A)),
    "slash": ("READ *, I, J, K, L; I = K; !I = L; END", UNSET("L")),
    "failed read": ("READ *; READ (*, '(I1)', IOSTAT=K) I; !J = I; END", UNSET("I")),
    "short record": (
        "INTEGER A(2); OPEN (8, STATUS='SCRATCH', FORM='UNFORMATTED'); WRITE (8) 1; REWIND 8;"
        "READ (8, IOSTAT=K) A; I = A(1); !I = A(2); END",
        UNSET(OF_A),
    ),
    "later record": ("CHARACTER*4 A(2); WRITE (A, '(I4)') 1; !PRINT *, A(2); END", UNSET(OF_A)),
    "internal file": ("CHARACTER*4 C; !READ (C, *) I; END", UNSET("C")),
    "group input": (
        "INTEGER A(3); CHARACTER*20 C; NAMELIST /G/ I, A; C = '&G A=1,,3 I=0/'; READ (C, G);"
        "I = I + A(1) + A(3); !I = A(2); END",
        UNSET(OF_A),
    ),
    "group output": ("NAMELIST /G/ I, J; I = 1; !WRITE (*, G); END", UNSET("J")),
    "host": (
        "INTEGER I; CALL T(S); CONTAINS; SUBROUTINE S; !J = I; END SUBROUTINE; END;"
        "SUBROUTINE T(P); CALL P; END",
        UNSET("I"),
    ),
    "passed on": (
        "REAL A(5); CALL S(A(2)); END; SUBROUTINE S(B); REAL B(1); CALL T(B(2)); END;"
        "SUBROUTINE T(X); REAL X(*); X(3) = 0; !X(4) = 0; END",
        OVERRUN(OF_X),
    ),
    "too large": (
        "COMMON A(4), B; CALL S(A, 5); END;"
        "SUBROUTINE S(X, N); REAL X(N); DO I = 1, N; !X(I) = 0; END DO; END",
        OVERRUN(OF_X),
    ),
    "before": (
        "REAL A(4); CALL S(A(3)); END; SUBROUTINE S(X); REAL X(2, 1); !X(1, 2**29) = 0; END",
        OVERRUN(OF_X),
    ),
    "wider type": ("CALL S(X); END; SUBROUTINE S(D); COMPLEX D; !D = 0; END", OVERRUN("D")),
    "entry": (
        "REAL A(2); CALL E(A); END; SUBROUTINE S(N, X); REAL X(*); ENTRY E(X); !X(3) = 0; END",
        OVERRUN(OF_X),
    ),
    "dummy procedure": (
        "EXTERNAL T; CALL S(T); END; SUBROUTINE S(P); REAL A(2); CALL P(A); END;"
        "SUBROUTINE T(X); REAL X(*); X(2) = 0; !X(3) = 0; END",
        OVERRUN(OF_X),
    ),
    "too few": ("CALL S(I); END; SUBROUTINE S(J, K); J = 0; !K = 0; END", OVERRUN("K")),
    "too few for a dummy": (
        "EXTERNAL T; CALL T(I, J); CALL S(T); END; SUBROUTINE S(P); CALL P(I); END;"
        "SUBROUTINE T(J, K); J = 0; !K = 0; END",
        OVERRUN("K"),
    ),
    "whole array": (
        "REAL A(2); CALL S(A); END; SUBROUTINE S(X); REAL X(3); !READ *, X; END",
        OVERRUN(OF_X),
    ),
    "section": (
        "REAL A(9); CALL S(A(1:5:2)); END; SUBROUTINE S(X); REAL X(*); X(3) = 0; !X(4) = 0; END",
        OVERRUN(OF_X),
    ),
    "section of too much": (
        "REAL A(3); CALL S(A, 5); END; SUBROUTINE S(X, N); REAL X(N); !CALL T(X(1:N:2)); END;"
        "SUBROUTINE T(Y); REAL Y(3); Y = 1; END",
        OVERRUN(OF_X),
    ),
    "length": (
        "CHARACTER*3 C; CALL S(C); END; !SUBROUTINE S(D); CHARACTER*4 D; END",
        LENGTH("D", 4, 3),
    ),
    "constant": (f"CALL S(1); END; {STORE}", CONSTANT("K")),
    "expression": (
        f"I = 1; CALL T((I)); END; SUBROUTINE T(J); CALL S(J); END; {STORE}",
        CONSTANT("K"),
    ),
    "long constant": (
        "CALL S('A STRING OF MORE THAN A FEW WORDS'); END;"
        "SUBROUTINE S(C); CHARACTER*(*) C; !WRITE (C, *) 1; END",
        CONSTANT("C"),
    ),
    "do": (f"DO I = 1, 2; CALL S(I); END DO; END; {STORE}", HELD("K")),
    "do in common": (
        "COMMON I; DO I = 1, 2; CALL S; END DO; END; SUBROUTINE S; COMMON K; !READ *, K; END",
        HELD("K"),
    ),
    "twice": ("I = 1; CALL S(I, I); END; SUBROUTINE S(J, K); !J = K + 1; END", SHARED("J")),
    "once as a dummy": (
        "COMMON I; I = 1; CALL R(I); END; SUBROUTINE R(J); COMMON I; CALL S(I, J); END;"
        "SUBROUTINE S(K, L); !K = L + 1; END",
        SHARED("K"),
    ),
    "shifted": (
        "REAL A(4); A = 0; CALL S(A(2), A, 3); END;"
        "SUBROUTINE S(X, Y, N); REAL X(N), Y(N); !X(2) = Y(1); END",
        SHARED(OF_X),
    ),
    "own element": (
        "REAL A(4); A = 1; CALL S(A, A(3)); END;"
        "SUBROUTINE S(X, F); REAL X(*); DO I = 1, 4; !X(I) = X(I)/F; END DO; END",
        SHARED(OF_X),
    ),
}
INPUT = "1,,3/\n"


def program(statements):
    """Its cards, and the number of the marked line."""
    marked = [each.strip() for each in statements.split(";")]
    lines = cards(*(each.replace("!", "") for each in marked))
    before = next((n for n, each in enumerate(marked) if each.startswith("!")), 0)
    return lines, cards(*marked[:before]).count("\n") + 1


def checked(text, stdin=INPUT, kinds=ALL_KINDS, **more):
    return run(text, stdin, check=True, kinds=kinds, **more)


@both_levels
@pytest.mark.parametrize("name", MISTAKES)
def test_mistake(name, optimise):
    statements, message = MISTAKES[name]
    text, line = program(statements)
    result = checked(text, optimise=optimise)
    assert (result.status, result.stderr.splitlines()[:1]) == (2, [f"t.f:{line}: error: {message}"])


@pytest.mark.parametrize("name", ["scalar", "too large", "length", "constant", "do", "twice"])
def test_each_kind_can_be_turned_off(name):
    statements, message = MISTAKES[name]
    kind = Kind(message.rpartition("[")[2][:-1])
    assert checked(program(statements)[0], kinds=ALL_KINDS - {kind}) == (0, "", "")


@every_machine
def test_every_machine(machine):
    text, line = program(MISTAKES["own element"][0])
    result = checked(text, machine=machine, optimise=True)
    assert result.status == 2
    assert f"t.f:{line}: error: {SHARED(OF_X)}" in result.stdout + result.stderr


SOUND = {
    "ways to set": """
        COMMON /B/ N, D, M, BIG(30000); REAL*8 D; INTEGER Q(2), H(2); CHARACTER C*4, F*20, T(2)*4;
        EQUIVALENCE (Q, Z), (C, W); COMPLEX Z; DATA H /4H(1X,, 4H I1)/; NAMELIST /G/ K;
        SQUARE(Y) = Y*Y; PRINT *, N, D, M, BIG(30000), LEN(F), SQUARE(2.0);
        Z = 0; C = 'ABCD'; V = W; PRINT H, Q(2); F(:4) = '(I3)'; PRINT F, 5;
        WRITE (T, '(I4)') 1, 2; READ (T, '(I4)') I, J; PRINT *, I, J, T;
        F = '&G K=7/'; READ (F, G); PRINT *, K;
        CALL CPU_TIME(U); CALL GETARG(1, T(1)(1:2)); INQUIRE (6, FORM=F, NUMBER=L);
        PRINT *, U .GE. 0, F, L; READ *, I1, I2, I3; PRINT *, I1, I3; END;
        BLOCK DATA; COMMON /B/ N, D, M, BIG(30000); REAL*8 D; DATA N, D, M, BIG /0, 0, 0, 30000*0/;
        END""",
    "no use": """
        REAL A(4); CALL S(X, A, A(1:3:2), N); PRINT *, X, A(3); CALL KEEP(1); CALL KEEP(2); END;
        SUBROUTINE S(X, A, B, N); REAL A(*), B(2); CALL T(X, N); B(2) = 1; END;
        SUBROUTINE T(X, N); X = 0; END;
        SUBROUTINE KEEP(I); IF (I .EQ. 1) LAST = 5; PRINT *, LAST; END""",
    "inquiries": """
        REAL A(3); CHARACTER C(2)*3, F*2; LOGICAL M(3); DATA M /.TRUE., 2*.FALSE./; A(1) = 2;
        PRINT *, KIND(X), HUGE(I), EPSILON(X), BIT_SIZE(I), SIZE(A(2:)), LEN(C), LOC(X) .NE. 0;
        PRINT *, TRANSFER(0, X), SUM(A, MASK=M), MAXVAL(A, MASK=M); WHERE (M) A = A + 1;
        INQUIRE (IOLENGTH=N) A, C(1); CALL MVBITS(1, 0, 32, J, 0); PRINT *, N, J;
        F = '(I'; WRITE (*, F, IOSTAT=K) N; PRINT *, K .NE. 0; END""",
    "cut strings": """
        CHARACTER A*2, B*4, C*3, D(2)*1, E(2)*3, F*9; B(1:2) = 'AB'; A = B; C = 'X'//B//F;
        E(:)(1:1) = 'E'; D = E; PRINT *, A, C, D; CALL S(A, B); PRINT *, A; END;
        SUBROUTINE S(A, B); CHARACTER*(*) A, B; A = B(2:2)//B; END""",
    "empty pieces": """
        REAL W(2); CALL S(W, W, 0); CALL T(W(2), W(2), 0); PRINT *, W; END;
        SUBROUTINE S(A, B, M); REAL A(M, M), B(1); A = 0; B(1) = 1; END;
        SUBROUTINE T(A, B, M); REAL A(M), B(1); A = 0; B(1) = 2; ENTRY E; END""",
    "within the actual": """
        REAL A(2, 3); CHARACTER*4 C(2); EXTERNAL S; CALL U(S, A(1, 2)); CALL E(A); PRINT *, A;
        C = 'ABCD'; CALL T(C(1), C, 5HHELLO); END;
        SUBROUTINE U(P, X); REAL X(1); CALL P(X, 4); END;
        SUBROUTINE S(X, N); REAL X(99); X(1:N) = 1; RETURN; ENTRY E(X); X(1:2) = 2; END;
        SUBROUTINE T(C, D, H); CHARACTER C*2, D(1)*8; INTEGER H(2);
        PRINT '(A, A, A4, A1)', C, D, H; END""",
    "allowed changes": """
        COMMON I; REAL W(6), A(2, 2); W = 1; A = 2; DO I = 1, 3; CALL S(I, .FALSE.);
        IF (I .EQ. 2) GO TO 1; END DO; 1 CALL S(I, .TRUE.); CALL S(4, .FALSE.);
        CALL ADD(W, W, W(4), 3); CALL ADD(W(4), W(4), W, 3); CALL SWAP(A, A(2, 1));
        PRINT *, I, W, A; END;
        SUBROUTINE S(K, L); LOGICAL L; IF (L) K = K + 7; END;
        SUBROUTINE ADD(X, Y, Z, N); REAL X(N), Y(N), Z(N); Z = X + Y; END;
        SUBROUTINE SWAP(X, Y); REAL X(2, 2), Y(2, *); X(1, 2) = Y(1, 2) + 1; Y(1, 1) = 0; END""",
}


@both_levels
@pytest.mark.parametrize("name", SOUND)
def test_sound_program(name, optimise):
    text, _ = program(SOUND[name])
    assert checked(text, optimise=optimise) == (0, gfortran(text, INPUT).stdout, "")


@pytest.mark.parametrize("rows", [150, 149])
def test_scattered_initial_values_take_little_code(rows):
    text, line = program(
        f"REAL A(150, 220); DATA ((A(I, J), J = 1, 220), I = 1, {rows}) /{rows * 220}*0/;"
        "PRINT *, NINT(SUM(A(:149, :))); !X = A(150, 220); END"
    )
    module = compilation(text, check=True, kinds=ALL_KINDS).module()
    assert sum(function.size for function in module.defined_functions()) < 300
    error = "" if rows == 150 else f"t.f:{line}: error: {UNSET(OF_A)}\n"
    assert checked(text)[1:] == (f"{0:12}\n", error)


def test_marks_count_towards_the_limit_of_storage():
    with pytest.raises(SourceError, match=r"with the marks of --check-all.* 1920 MiB"):
        checked(cards("COMMON A(300000000)", "A(1) = 0", "END"))


DANA = """\
def main
  var total is int
  var zeros is int [2]
  def fill: row as int [], n as int
    var i is int
    def next: k as ref int
      def deeper
        if n > 2: fill: row, n - 1
        row[k] := i
      deeper
      k := k + 1
    i := 0
    loop:
      if i = n: break
      next: i
  def show: n as int
    var row is int [4]
    var line is byte [9]
    fill: row, n
    readString: 9, line
    strcat: line, "!"
    writeString: line
    total := row[2] + zeros[1]
    writeInteger: total
  show: 3
  show: COUNT
"""


@both_levels
def test_dana_locals_start_unset_in_each_call(optimise):
    def outcome(count):
        return checked(DANA.replace("COUNT", count), "a\nb\n", name="t.dana", optimise=optimise)

    assert outcome("4") == (0, "a!2b!2", "")
    assert outcome("2").stderr.startswith(f"t.dana:23: error: {UNSET('an element of row')}\n")
