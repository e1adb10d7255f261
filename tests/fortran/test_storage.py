"""Shared storage: unaligned data, padding, `--assume-overlap`, and the warnings."""

import pytest

import sdfc
from tests import harness
from tests.fortran.marked import assert_only_diagnostic, cases, program

UNALIGNED = """CHARACTER BUF*200, LINE*200; INTEGER K(2), FORM(2), IOS; REAL R(2); LOGICAL L(2), YES
    DOUBLE PRECISION D(2); COMPLEX Z(2); INTEGER*2 H(2); INTRINSIC SQRT; {placing}
    LINE = '1 2 3.5 4.5 T F 5.5 6.5 (1,2) (3,4) 7 8'
    READ (LINE, *, IOSTAT=IOS) K, R, L, D, Z, H; PRINT *, K, R, L, D, Z, H, IOS
    DO 10 I = 1, 2; WRITE (LINE, 1) K, R, L, D, Z, H; 10 READ (LINE, 1) K, R, L, D, Z, H
    1 FORMAT (2I3, 2F5.1, 2L2, 6F5.1, 2I3); PRINT 1, K, R, L, D, Z, H
    LINE = ',9 /'; READ (LINE, *) K, R; PRINT *, K, R
    OPEN (K(2), STATUS='SCRATCH', FORM='UNFORMATTED', IOSTAT=IOS); WRITE (K(2)) R, D, K
    REWIND K(2); READ (K(2)) D(2), D; INQUIRE (K(2), OPENED=YES, NUMBER=IOS); PRINT *, D, YES, IOS
    LINE = '(2I4)'; READ (LINE, '(2A4)') FORM; PRINT FORM, K
    CALL MVBITS(K(2), 0, 4, K(1), 4); CALL CPU_TIME(D(1)); CALL SHOW(K, 2, R(2), SQRT); END
    SUBROUTINE SHOW(K, N, X, F); DIMENSION K(N); PRINT *, K, F(X)"""
PLACES = {"K": 2, "R": 10, "L": 18, "D": 26, "Z": 42, "H": 58, "FORM": 62, "IOS": 70, "YES": 74}


def lines(text):
    return program("; ".join(line.strip() for line in text.splitlines()))


@harness.every_machine
@harness.both_levels
def test_unaligned_data_behaves_as_aligned_data_does(optimise, machine):
    # The aligned members outnumber the others, so the group is not moved to suit those.
    placing = [f"EQUIVALENCE (BUF({at}:), {name})" for name, at in PLACES.items()]
    placing += [f"EQUIVALENCE (BUF, N{number})" for number in range(12)]
    text, aligned = UNALIGNED, UNALIGNED
    if machine == "spim":
        text = aligned = "\n".join(x for x in text.splitlines() if "K(2)) " not in x)
    expected = harness.gfortran(lines(aligned.format(placing="SAVE")))
    text = lines(text.format(placing="; ".join(placing)))
    assert harness.run(text, machine=machine, optimise=optimise) == expected


@harness.both_levels
@pytest.mark.parametrize(
    ("clearing", "assume_overlap"),
    [
        ("DO 10 I = 1, 5; 10 K(I) = 0", False),
        ("DO 10 I = -1, 0; 10 L(I) = 0", False),
        ("CALL ZERO(K, 5)", False),
        ("CALL RELAY(K(3), 3)", False),
        ("READ *, N; DO 10 I = 1, N; 10 K(I) = 0", True),
    ],
)
def test_no_padding_where_an_overrun_could_tell(clearing, assume_overlap, optimise):
    text = lines(f"""DOUBLE PRECISION D, E; COMMON K(3), D, L(1:2), M, E; D = 1.1D0; E = 2
        {clearing}; PRINT *, D, E; END
        SUBROUTINE RELAY(K, N); CALL ZERO(K, N); END
        SUBROUTINE ZERO(K, N); DIMENSION K(N); DO 10 I = 1, N; 10 K(I) = 0""")
    result = harness.run(text, "5\n", optimise=optimise, assume_overlap=assume_overlap)
    assert result == harness.gfortran(text, "5\n", "-fno-align-commons")


HIDDEN = {
    "work array": """DIMENSION W(8); READ *, I, J; W(I) = 1; CALL S(W(I), W(J), 4); PRINT *, W(I)
        END; SUBROUTINE S(X, Y, N); DIMENSION X(*), Y(*); DO 10 I = 1, N; X(1) = X(1) + 1
        10 Y(1) = Y(1)*2""",
    "up and down": """COMMON M, K(2), N, L; READ *, I, J; M = 1; N = 1; K(I + 1) = 5; K(J - 2) = 6
        PRINT *, M, N""",
    "below a dummy": """COMMON M, K(2); READ *, I; M = 1; CALL S(K, -I + 2); PRINT *, M; END
        SUBROUTINE S(K, I); DIMENSION K(*); K(I) = 9""",
    "dummy through COMMON": """COMMON K(2), N; READ *, I; N = 1; CALL S(N, I + 1); END
        SUBROUTINE S(M, I); COMMON K(2), N; J = M; K(I) = 7; PRINT *, J, M""",
    "bound": """DIMENSION K(9); READ *, I, J; K(I) = 2; CALL S(K(5), K(I), K(J)); PRINT *, K; END
        SUBROUTINE S(L, N, M); DIMENSION L(N, 2); M = 3; L(1, 2) = N""",
}


@harness.both_levels
@pytest.mark.parametrize("name", HIDDEN)
def test_assume_overlap_allows_for_what_cannot_be_seen(name, optimise):
    text = lines(HIDDEN[name])
    result = harness.run(text, "2 2\n", optimise=optimise, assume_overlap=True)
    assert result == harness.gfortran(text, "2 2\n")


@harness.both_levels
def test_a_do_variable_changed_through_an_alias_keeps_the_number_of_turns(optimise):
    text = lines("""DIMENSION K(2); READ *, I, J; CALL S(K(I), K(J)); END
        SUBROUTINE S(I, J); N = 0; DO 10 I = 1, 3; J = J + 10; 10 N = N + 1; PRINT *, N, I""")
    result = harness.run(text, "2 2\n", optimise=optimise, assume_overlap=True)
    assert result.stdout.split() == ["3", "34"]


def test_the_command_and_the_api_take_assume_overlap():
    text = lines(HIDDEN["work array"])
    result = sdfc.run(text, "2 2\n", optimise=True, assume_overlap=True)
    assert result.stdout.split() == ["46.0000000"]
    assembly = sdfc.compile(text, name="<stdin>", optimise=True, assume_overlap=True)
    assert assembly != sdfc.compile(text, name="<stdin>", optimise=True)
    assert harness.command("sdfc", "-O", "--assume-overlap", stdin=text).stdout == assembly


@cases("""
    COMMON A(3), B; @A(4) = 0
        this reaches 1 element past the end of A
    COMMON B, A(3); PRINT *, @A(0)
        this reaches 1 element before the start of A
    COMMON A(3), B(3); DO 10 I = 1, 6; 10 @A(I) = 0
        this reaches 3 elements past the end of A
    COMMON B(3), A(3); DO 10 I = 0, N; 10 @A(I) = 0
        this reaches 1 element before the start of A
    COMMON A(3), B(9); READ *, (@A(2*I - 1), I = 1, 6, 2)
        this reaches 6 elements past the end of A
    COMMON A(3, 3), B(3); DO 10 J = 1, 4; DO 10 I = 1, J; 10 @A(I, J) = 0
        this reaches 4 elements past the end of A
    COMMON A(3, 3), B(3); @A(K, 4) = 0
        this reaches 1 element past the end of A
    DIMENSION A(2), B(4); EQUIVALENCE (A, B); F(I) = @A(I + 1); X = F(2)
        this reaches 1 element past the end of A
""")
def test_a_visible_overrun_gets_a_warning(text, message):
    assert_only_diagnostic(text, "warning", message)


@pytest.mark.parametrize(
    "statements",
    [
        "COMMON A(1), B(3); A(3) = 0",
        "COMMON A(3, 3), B; DO 10 I = 1, 9; 10 A(I, 1) = 0",
        "COMMON A(3), B; DO 10 I = 1, 4, 2; 10 A(I) = 0",
        "COMMON A(3), B; DO 10 I = 5, 4; 10 A(I) = 0",
        "COMMON A(3), B; DO 10 I = 1, N; 10 A(I) = 0",
        "COMMON A(3), B; DO 10 I = 1, 3; 10 IF (I .GT. 1) A(I - 1) = 0",
        "COMMON A(3), B; DO 10 I = 1, 3; IF (I - 3) 5, 10, 10; 5 A(I + 1) = 0; 10 CONTINUE",
        "COMMON A(3), B; DO 10 I = 1, 3; DO 10 J = 1, I - 1; 10 A(I - J) = A(I - 1)",
        "COMMON A(3), B; DO 10 I = 1, 9; 10 A(MOD(I, 3) + 1) = 0",
        "COMMON A(3), B; DO 10 I = 1, 9; 10 B = 0; I = 1; A(I) = 0",
    ],
)
def test_a_look_alike_of_an_overrun_gets_no_warning(statements):
    assert harness.diagnose(program(statements)) == []


CALLEES = """END; SUBROUTINE SCALE(X, S, N); DIMENSION X(N); DO 10 I = 1, N; 10 X(I) = X(I)*S; END
    SUBROUTINE RELAY(X, S, N); DIMENSION X(*); CALL SCALE(X, S, N); END
    SUBROUTINE REST(X, S, N); DIMENSION X(*); CALL SCALE(X(2), S, N - 1); END
    SUBROUTINE SHOW(X, S, N); DIMENSION X(N); PRINT *, X, S; END
    SUBROUTINE INPUT(X, S, N); DIMENSION X(N); READ *, S; PRINT *, X; END
    SUBROUTINE COPY(X, Y, N); DIMENSION X(N), Y(N); DO 10 I = 1, N; 10 Y(I) = X(I); END
    RECURSIVE SUBROUTINE WALK(X, S, N); DIMENSION X(N); X(1) = S
    IF (N .GT. 1) CALL WALK(X(2), S, N - 1)"""


def calling(call):
    return lines(f"DIMENSION A(20), B(4, 4); READ *, J, K, N; CALL {call}; {CALLEES}")


@pytest.mark.parametrize(
    "call",
    [
        "SCALE(A, A(1), N)",
        "SCALE(A, A(K), 20)",
        "SCALE(B(1, J), B(K, J), 4)",
        "SCALE(A(K), A(K + 1), N)",
        "RELAY(A, A(3), 3)",
        "REST(A, A(2), N)",
        "INPUT(A, A(2), N)",
        "WALK(A, A(9), N)",
        "COPY(A, A(2), N)",
        "COPY(A(5), A, 8)",
    ],
)
def test_an_array_with_its_own_element_gets_a_warning(call):
    callee, array = call.split("(")[0], call.split("(")[1][0]
    message = (
        f"{array} and one of its own elements are passed to {callee}, which changes one and uses"
        " the other; a program that does this may need --assume-overlap"
    )
    assert_only_diagnostic(calling(f"@{call}"), "warning", message)


@pytest.mark.parametrize(
    "call",
    [
        "SHOW(A, A(1), N)",
        "SCALE(A(2), A(1), N)",
        "SCALE(A, A(N + 1), N)",
        "SCALE(B(K + 1, K), B(K, K), N)",
        "SCALE(B(1, J), B(J, K), 4)",
        "SCALE(A(J), A(K), N)",
        "RELAY(A, A(4), 3)",
        "REST(A, A(1), N)",
        "COPY(A, A(N + 1), N)",
        "COPY(A, A(11), N)",
        "COPY(A, A(K), N)",
        "COPY(B(1, J), B(1, K), 4)",
    ],
)
def test_separate_pieces_of_an_array_get_no_warning(call):
    assert harness.diagnose(calling(call)) == []


def test_a_piece_that_ends_where_its_bound_says_gets_no_warning():
    text = (harness.ROOT / "tests" / "programs" / "opt_stale_store.f").read_text()
    assert harness.diagnose(text) == []
