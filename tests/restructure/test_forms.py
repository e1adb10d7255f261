"""The form that each idiom of jumps is given. The proof has passed in each."""

import pytest

from tests import harness
from tests.restructure.helpers import restructured, with_warnings

DECLARATIONS = ("SUBROUTINE S(A, N, X)", "DIMENSION A(N)")


def body(*statements):
    """The restructured statements and comments, with two blanks for each level."""
    text = "".join(s + "\n" if s[:2] == "C " else harness.cards(s) for s in statements)
    lines = restructured(harness.cards(*DECLARATIONS) + text + harness.cards("END")).splitlines()
    lines = lines[1 + len(DECLARATIONS) :]
    del lines[lines.index("      END") : lines.index("      *END") + 1]
    return [line if line[0] == "C" else _stepped(line) for line in lines]


def _stepped(line):
    text = line[6:].lstrip()
    depth = max(0, (len(line) - 6 - len(text)) // 3 - 1)
    return f"{line[:5].strip()} ".lstrip() + "  " * depth + text


CASES = {
    "an alternative": (
        ["IF (N.GT.0) GO TO 1", "K=1", "L=1", "GO TO 2", "1 K=2", "2 CALL P(K)"],
        ["*IF (N.LE.0) *THEN", "  K=1", "  L=1", "*ELSE", "  K=2", "*END", "CALL P(K)"],
    ),
    "a comparison of reals is not turned": (
        ["IF (X.GT.0) GO TO 1", "K=1", "1 CALL P(K)"],
        ["IF (.NOT.(X.GT.0)) K=1", "CALL P(K)"],
    ),
    "unless it is for equality": (
        ["IF (X.eq.0) GO TO 1", "K=1", "1 CALL P(K)"],
        ["IF (X.ne.0) K=1", "CALL P(K)"],
    ),
    "MAX of reals is real, despite its letter": (
        ["IF (MAX(X,1.).GT.2) GO TO 1", "K=1", "1 CALL P(K)"],
        ["IF (.NOT.(MAX(X,1.).GT.2)) K=1", "CALL P(K)"],
    ),
    "joined conditions": (
        ["IF (N.LT.1) GO TO 1", "IF (N.GT.9) GO TO 1", "K=1", "1 CALL P(K)"],
        ["IF (N.GE.1 .AND. N.LE.9) K=1", "CALL P(K)"],
    ),
    "a guarded subscript is not joined": (
        ["IF (N.LT.1) GO TO 1", "IF (A(N).EQ.0) GO TO 1", "K=1", "1 CALL P(K)"],
        ["*IF (N.GE.1) *THEN", "  IF (A(N).NE.0) K=1", "*END", "CALL P(K)"],
    ),
    "nor is what follows a function": (
        ["IF (F(K).EQ.1) GO TO 1", "IF (K.EQ.0) GO TO 1", "K=1", "1 CALL P(K)"],
        ["*IF (F(K).NE.1) *THEN", "  IF (K.NE.0) K=1", "*END", "CALL P(K)"],
    ),
    "an arithmetic IF": (
        ["IF (N) 1,2,3", "1 K=1", "GO TO 4", "2 K=2", "GO TO 4", "3 K=3", "4 CALL P(K)"],
        [
            *("*IF (N .LT. 0) *THEN", "  K=1", "*ELSEIF (N .EQ. 0) *THEN", "  K=2"),
            *("*ELSE", "  K=3", "*END", "CALL P(K)"),
        ],
    ),
    "a difference that may overflow keeps its sign": (
        ["IF (N-K) 1,2,2", "1 K=1", "2 IF (N-K) 3,4,3", "3 K=2", "4 CALL P(K)"],
        ["IF (N-K .LT. 0) K=1", "IF (N .NE. K) K=2", "CALL P(K)"],
    ),
    "a function is called once": (
        ["IF (F(X)) 1,2,3", "1 K=1", "2 K=K+1", "3 CALL P(K)"],
        ["SIGNUM = F(X)"],
    ),
    "a selection": (
        ["GO TO (1,2,1), N", "GO TO 3", "1 K=1", "GO TO 3", "2 K=2", "3 CALL P(K)"],
        ["*SELECT /N/ C1, C2, C3", "*CASE C1, C3", "  K=1", "*CASE C2", "  K=2", "*END"],
    ),
    "a search": (
        ["DO 1 I=1,N", "IF (A(I).EQ.X) GO TO 2", "1 CONTINUE", "2 CALL P(I)"],
        ["*LOOP I=1,N", "  *IF (A(I).EQ.X) *LEAVE I", "*END", "CALL P(I)"],
    ),
    "the next turn of an outer loop": (
        ["DO 2 I=1,N", "DO 1 J=1,I", "IF (A(J).EQ.X) GO TO 2", "1 CONTINUE", "K=I", "2 CONTINUE"],
        ["*LOOP I=1,N", "  *LOOP J=1,I", "    *IF (A(J).EQ.X) *SKIP I", "  *END", "  K=I", "*END"],
    ),
    "a loop of jumps": (
        ["7 N=N/2", "IF (N.GT.1) GO TO 7", "CALL P(N)"],
        ["*LOOP LOOP7", "  N=N/2", "  *IF (N.LE.1) *LEAVE LOOP7", "*END", "CALL P(N)"],
    ),
    "a scan at the start of a loop": (
        ["7 N=N-1", "IF (A(N).EQ.0) GO TO 7", "CALL P(N)", "IF (N.GT.1) GO TO 7"],
        ["*LOOP LOOP7", "  *LOOP LOOP7_2", "    N=N-1", "    *IF (A(N).NE.0) *LEAVE LOOP7_2"],
    ),
    "a block IF keeps its form": (
        ["IF (N.LT.1) THEN", "CALL P(N)", "RETURN", "END IF", "K=1", "L=2"],
        ["*IF (N.LT.1) *THEN", "  CALL P(N)", "  RETURN", "*END", "K=1", "L=2"],
    ),
    "even if its ELSE could go": (
        ["IF (N.LT.1) THEN", "RETURN", "ELSE", "K=1", "END IF", "L=2"],
        ["*IF (N.LT.1) *THEN", "  RETURN", "*ELSE", "  K=1", "*END", "L=2"],
    ),
    "an error exit, with its comment": (
        ["IF (N.LT.0) GO TO 9", "K=1", "L=2", "M=3", "RETURN", "C  Bad N", "9 X=0", "RETURN"],
        ["*IF (N.LT.0) *THEN", "C  Bad N", "  X=0", "  RETURN", "*END", "K=1"],
    ),
    "a way out that changes the variable stays out of the loop": (
        ["DO 1 I=1,N", "IF (A(I).EQ.X) GO TO 2", "1 CONTINUE", "RETURN", "2 I=0"],
        ["*LOOP TO2", "  *LOOP I=1,N", "    *IF (A(I).EQ.X) *LEAVE TO2", "  *END", "  RETURN"],
    ),
    "a format that is used once": (
        [
            "PRINT 8, X",
            "WRITE (6,9) X",
            "WRITE (6,9) N",
            "RETURN",
            "8 FORMAT (F5.1)",
            "9 FORMAT (A)",
        ],
        ["*PRINT *FORMAT, X", "*FORMAT (F5.1)", "WRITE (6,9) X", "WRITE (6,9) N", "RETURN"],
    ),
    "END= keeps its label": (
        ["1 READ (5,*,END=2) X", "GO TO 1", "2 CALL P(X)"],
        ["*LOOP LOOP1", "  READ (5,*,END=2) X", "*END", "2 CALL P(X)"],
    ),
    "an extended range moves into its loop": (
        ["DO 2 I=1,N", "GO TO 3", "1 K=K+1", "2 CONTINUE", "RETURN", "3 X=X+1", "GO TO 1"],
        ["*LOOP I=1,N", "  X=X+1", "  K=K+1", "*END", "RETURN"],
    ),
    "what cannot be reached": (
        ["GO TO 1", "K=1", "1 CALL P(K)"],
        ["*IF (.FALSE.) *THEN", "C     Unreachable:", "  K=1", "*END", "CALL P(K)"],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_form(name):
    statements, expected = CASES[name]
    lines = [line for line in body(*statements) if line != "DIMENSION A(N)"]
    assert lines[: len(expected)] == expected


def test_a_shared_tail_is_written_once():
    lines = body(
        *("IF (N.LT.0) GO TO 9", "CALL P(N)", "IF (A(1).EQ.0) GO TO 9", "CALL Q(N)", "GO TO 5"),
        *("9 X=0", "CALL WARN", "RETURN", "5 CALL R(N)", "IF (A(2).EQ.0) GO TO 9"),
    )
    assert [line.strip() for line in lines].count("*CALL S9") == 3
    assert lines[-5:] == ["*BEGIN S9", "X=0", "CALL WARN", "RETURN", "*END"]


def test_many_checks_make_no_deep_nest():
    checks = [line for n in range(30) for line in (f"K={n}", f"IF (A({n}).EQ.0) GO TO 9")]
    lines = body(*checks, "CALL Q(N)", "RETURN", "9 X=0", "CALL WARN(K)", "RETURN")
    assert lines[:3] == ["K=0", "*LOOP TO9", "  *IF (A(0).EQ.0) *LEAVE TO9"]
    assert not any(line.startswith("    ") for line in lines)


def test_a_cycle_with_two_ways_in_keeps_one_jump():
    lines = body("IF (N.GT.0) GO TO 2", "1 CALL P(N)", "2 CALL Q(N)", "IF (N.LT.9) GO TO 1")
    assert [line.strip() for line in lines if "GOTO" in line or "*LABEL" in line] == [
        "*LABEL L1",
        "*IF (N.LT.9) *GOTO L1",
    ]


def test_a_directive_among_the_actions_leaves_the_unit_as_it_is():
    unit = "      GO TO 1\n#ifdef A\n      X = 1\n#endif\n    1 END\n"
    text, warnings = with_warnings(unit, "t.F")
    assert text == f"      *MAIN MAIN\n{unit}      *END\n"
    assert warnings == ["2: MAIN is left as it is: this preprocessor line may change its flow"]
