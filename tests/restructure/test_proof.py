"""The proof accepts another form of the same flow, and rejects each kind of wrong result."""

import pytest

from cards.card import Columns, read_cards
from cards.decoding import decode
from cards.diagnostics import Diagnostics
from restructure import conditions
from restructure.names import Names
from restructure.proof import Disproved, prove_same
from restructure.units import parse
from tests import harness
from tests.restructure.helpers import with_warnings


def prove(old, new):
    units = []
    for statements in (old, new):
        text = harness.cards("SUBROUTINE S(A, N, X, *)", "DIMENSION A(N)", *statements, "END")
        cards = read_cards(decode("t.f", text.encode()), Columns.BYTES)
        units.append(parse(cards, None, Diagnostics()).unit)
    prove_same(*units, Names(units[0], None, False, False), "SIGNUM")


def skipping(*conditions):
    return [*(f"IF ({each}) GO TO 1" for each in conditions), "K=1", "1 CONTINUE"]


THREE_WAYS = ["1 K=1", "2 K=K+1", "3 CONTINUE"]
# The original, a right result, and a wrong one that is much like it.
CASES = {
    "a NaN can tell": (skipping("X.LE.0"), ["IF (.NOT.X.LE.0) K=1"], ["IF (X.GT.0) K=1"]),
    "the wrong opposite": (skipping("N.LE.0"), ["IF (N.GT.0) K=1"], ["IF (N.GE.0) K=1"]),
    "the wrong junction": (
        skipping("N.EQ.0", "M.EQ.0"),
        ["IF (N.NE.0 .AND. M.NE.0) K=1"],
        ["IF (N.NE.0 .OR. M.NE.0) K=1"],
    ),
    "a guard is lost": (
        skipping("N.EQ.0", "A(N).EQ.0"),
        ["IF (N.NE.0) THEN", "IF (A(N).NE.0) K=1", "END IF"],
        skipping("N.EQ.0 .OR. A(N).EQ.0"),
    ),
    "a function is called twice": (
        ["IF (F(X)) 1,2,3", *THREE_WAYS],
        [
            "SIGNUM=F(X)",
            "IF (SIGNUM.LT.0) GO TO 1",
            "IF (SIGNUM.NE.0) GO TO 3",
            "GO TO 2",
            *THREE_WAYS,
        ],
        ["IF (F(X).LT.0) GO TO 1", "IF (F(X).NE.0) GO TO 3", "GO TO 2", *THREE_WAYS],
    ),
    "a NaN takes the third way": (
        ["IF (X) 2,2,3", *THREE_WAYS],
        ["IF (X.LE.0) K=K+1"],
        ["IF (.NOT.X.GT.0) K=K+1"],
    ),
    "actions change places": (["K=1", "L=K"], ["k = 1", "l = k"], ["L=K", "K=1"]),
    "a constant changes": (["CALL P('A B')"], ["CALL P ('A B')"], ["CALL P('AB')"]),
    "a loop is left, not skipped": (
        ["DO 1 I=1,N", *skipping("A(I).EQ.0")],
        ["DO I=1,N", "IF (A(I).EQ.0) CYCLE", "K=1", "END DO"],
        ["DO I=1,N", "IF (A(I).EQ.0) EXIT", "K=1", "END DO"],
    ),
    "a selector out of range": (
        ["GO TO (2,3), N", *THREE_WAYS],
        ["GO TO (4,3), N", "GO TO 1", "4 GO TO 2", *THREE_WAYS],
        ["GO TO (2,3), N", "GO TO 3", *THREE_WAYS],
    ),
    "END= leads elsewhere": (
        ["READ (5,*,END=1) X", "K=1", "1 L=1"],
        ["READ (5,*,END=1) X", "K=1", "1 CONTINUE", "L=1"],
        ["READ (5,*,END=1) X", "1 K=1", "L=1"],
    ),
    "another format": (
        ["PRINT 1, X", "1 FORMAT (F5.1)"],
        ["7 FORMAT (F5.1)", "PRINT 7, X"],
        ["PRINT 1, X", "1 FORMAT (F5.2)"],
    ),
    "another return": (["GO TO 1", "1 CONTINUE"], ["RETURN"], ["RETURN 1"]),
    "an entry moves": (
        ["K=1", "ENTRY E", "L=1"],
        ["K=1", "ENTRY E", "L=1"],
        ["ENTRY E", "K=1", "L=1"],
    ),
    "DATA is lost": (["DATA K/1/", "L=K"], ["L=K", "DATA K/1/"], ["L=K"]),
}


@pytest.mark.parametrize("name", CASES)
def test_right_and_wrong(name):
    old, right, wrong = CASES[name]
    prove(old, right)
    with pytest.raises(Disproved):
        prove(old, wrong)


def test_a_unit_that_fails_is_passed_through_with_a_warning(monkeypatch):
    monkeypatch.setitem(conditions.OPPOSITES, ".LE.", ".GE.")
    unit = harness.cards("READ *, N", *skipping("N.LE.0"), "END")
    text, warnings = with_warnings(unit)
    assert text == f"      *MAIN MAIN\n{unit}      *END\n"
    assert len(warnings) == 1
    assert warnings[0].startswith("5: MAIN is left as it is: the proof")
