"""Units that break what is true of most: each keeps its meaning, or is left with a warning."""

import pytest

from sdfc import api
from tests import harness
from tests.harness import cards
from tests.restructure.helpers import restructured, with_warnings


def printed(text, *flags):
    result = harness.gfortran(text, b"", *flags)
    assert result.status == 0, result.stderr
    return result.stdout


def assert_prints_the_same(text, *flags):
    expanded = api.expand(restructured(text), structured=True)
    assert printed(expanded, *flags) == printed(text, *flags)


def warning_of(text):
    (warning,) = with_warnings(text)[1]
    return warning


def test_cases_that_go_the_same_way():
    assert_prints_the_same(
        cards(
            *("DO 20 I=1,6", "SELECT CASE (I)", "CASE (1)", "GO TO 10", "CASE (2)", "GO TO 20"),
            *("CASE (3)", "GO TO 10", "CASE (4)", "CASE (5)", "PRINT *,'five'", "END SELECT"),
            *("PRINT *,'after'", "10 PRINT *,I", "20 CONTINUE", "END"),
        )
    )


def test_a_named_select_case_is_not_pasted_twice():
    assert_prints_the_same(
        cards(
            *("DO 30 I=1,4", "IF (I.EQ.1) GO TO 10", "IF (I/1.GT.2) GO TO 20", "PRINT *,I"),
            *("IF (I/1.GT.0) GO TO 30", "10 PRINT *,'x'", "IF (I.EQ.3) GO TO 30"),
            *("20 S: SELECT CASE (I)", "CASE (1) S", "PRINT *,1", "END SELECT S"),
            *("30 CONTINUE", "END"),
        )
    )


def test_a_dummy_of_another_entry_is_not_read_early():
    assert_prints_the_same(
        cards(
            *("CALL B", "END", "SUBROUTINE A(K)", "M=0", "GO TO 5", "ENTRY B", "M=1"),
            *("5 IF (M.EQ.1) GO TO 10", "IF (K.EQ.0) GO TO 10", "PRINT *,K", "10 PRINT *,M", "END"),
        )
    )


def test_a_loop_variable_with_the_name_of_the_block():
    assert_prints_the_same(
        cards(
            *("DO 10 MAIN=1,3", "DO 10 J=1,3", "IF (J.EQ.3) GO TO 20", "10 PRINT *,J"),
            *("PRINT *,'no'", "20 END"),
        )
    )


@pytest.mark.parametrize("spin", ["GO TO 7", "IF (.TRUE.) GO TO 7", "IF (I) 7,7,7"])
def test_a_statement_that_jumps_to_itself(spin):
    assert "*LOOP" in restructured(cards("IF (I.EQ.1) STOP", f"7 {spin}", "END"))


def test_a_format_stays_in_its_branch_of_a_conditional():
    first, second = cards("5 FORMAT('first')"), cards("6 FORMAT('second')")
    text = f"#ifdef ONE\n{first}#endif\n{second}{cards('PRINT 5', 'PRINT 6', 'END')}"
    assert f"#ifdef ONE\n{first}#endif\n" in restructured(text)


@pytest.mark.parametrize(
    ("definition", "use"), [("BOTH(A) A; PRINT *,2", "K=BOTH(1)"), ("STOP CALL TIDY", "STOP")]
)
def test_a_macro_that_hides_flow(definition, use):
    body = cards("SUBROUTINE S", "IF (I.EQ.0) GO TO 10", use, "10 END")
    expected = "4: S is left as it is: this macro may change its flow"
    assert warning_of(f"#define {definition}\n{body}") == expected


def test_a_unit_that_does_not_parse_is_called_by_its_name():
    text = "#define DONE RETURN\n" + cards("REAL*8 FUNCTION F(X)", "DONE", "END")
    assert warning_of(text).startswith("3: F is left as it is")


def test_free_form_keeps_the_name_of_a_macro_whole():
    text = "#define DONE STOP\n" + cards("IF (I.EQ.0) DONE", "DO10I=1,2", "10 CONTINUE", "END")
    free = api.expand(with_warnings(text)[0], free_form=True)
    assert "IF (I.EQ.0) DONE" in free
    assert "DO 10 I=1,2" in free


@pytest.mark.parametrize("line", ["C$OMP BARRIER", "!$acc wait", "C$    K=2"])
def test_a_directive_is_not_moved_past_a_jump(line):
    text = cards("IF (I.EQ.0) GO TO 10", "K=1") + f"{line}\n" + cards("10 PRINT *,K", "END")
    assert warning_of(text).startswith("3: MAIN is left as it is: this directive")


def test_directives_are_continued_in_free_form():
    text = "".join(
        [
            cards("K=0"),
            "C$OMP PARALLEL DO ! each turn\nC an ordinary comment\nC$OMP+REDUCTION(+:K)\n",
            cards("DO 10 I=1,9", "10 K=K+I"),
            "C$    PRINT *,'with',\nC$   1 K\n",
            cards("END"),
        ]
    )
    free = api.expand(restructured(text), structured=True, free_form=True)
    assert printed(free, "-fopenmp", "-ffree-form") == printed(text, "-fopenmp")


@pytest.mark.parametrize("declaration", ["REAL*16 Q", "IMPLICIT REAL(16) (Q)"])
def test_a_long_real_is_not_rounded_to_find_its_sign(declaration):
    text = cards(declaration, "IF (Q(1)) 1,2,3", "1 K=1", "2 K=2", "3 K=3", "END")
    assert warning_of(text).endswith("this value may not fit in DOUBLE PRECISION")


def test_a_computed_go_to_with_too_many_ways():
    labels = range(1, 1001)
    arms = (each for label in labels for each in (f"{label} K={label}", "RETURN"))
    text = cards("SUBROUTINE S", f"GO TO ({','.join(map(str, labels))}), I", *arms, "END")
    assert warning_of(text).endswith("more ways than the 998 that a *SELECT can have")


@pytest.mark.parametrize("arms", [(), ("CASE DEFAULT", "PRINT *,1")])
def test_a_select_case_with_one_way(arms):
    assert_prints_the_same(cards("I=1", "SELECT CASE (I)", *arms, "END SELECT", "PRINT *,2", "END"))


def test_a_jump_into_a_loop_that_has_ended_stays_a_jump():
    text = cards("DO 10 I=1,2", "IF (K.EQ.3) GO TO 20", "10 CONTINUE", "GO TO 10", "20 END")
    assert "GO TO 10" in restructured(text)


def test_a_jump_into_a_loop_that_cannot_have_begun():
    text = cards("GO TO 4", "2 DO 5 I=1,2", "4 K=K+1", "5 CONTINUE", "GO TO 2", "END")
    assert warning_of(text).endswith("a jump comes here, into a loop that cannot have begun")


def test_a_loop_that_is_only_there_to_be_left_is_no_do_while():
    body = ("*LOOP ONCE", "*IF (N.EQ.0) *LEAVE ONCE", "N=1", "*LEAVE ONCE", "*END", "END")
    deck = cards("*MAIN M", *(f"   {line}" for line in body), "*END")
    assert "WHILE" not in api.expand(deck, structured=True)


def test_a_selector_is_evaluated_though_it_decides_nothing():
    function = ("FUNCTION NEXT()", "PRINT *,'called'", "NEXT=1", "END")
    assert_prints_the_same(cards("GO TO (2,2), NEXT()", "2 PRINT *,2", "END", *function))


def test_a_ring_of_jumps_with_two_ways_in():
    text = cards("IF (I.EQ.1) GO TO 2", "K=1", "1 GO TO 2", "2 GO TO 1", "END")
    assert "K=1" in restructured(text)


def test_the_added_variable_is_declared_outside_conditionals():
    signs = cards("IF (Q(1)) 1,2,3", "1 K=1", "2 K=2", "3 K=3", "END")
    text = f"{cards('PROGRAM P')}#ifdef ONE\n{cards('IMPLICIT REAL*8 (Q)')}#endif\n{signs}"
    assert "#endif\n      DOUBLE PRECISION SIGNUM\n" in restructured(text)
