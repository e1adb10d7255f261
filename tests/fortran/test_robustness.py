"""Programs that are very large end in code or in a diagnostic."""

import re

import pytest

from cards.limits import MAX_CHAIN, MAX_NESTING
from tests import harness
from tests.fortran.marked import program

SUM = "READ *, I; K = " + "+".join(["I"] * 2000)
CHAIN = (
    "READ *, I; IF (I .EQ. 0) THEN; "
    + "".join(f"ELSE IF (I .EQ. {1000 - arm}) THEN; K = {arm + 1}; " for arm in range(1000))
    + "END IF"
)
NEST = (
    "READ *, I; "
    + "".join(f"DO J{depth} = 1, I; IF (I .GT. 0) THEN; K = K + 1; " for depth in range(100))
    + "; ".join(["END IF; END DO"] * 100)
)
PARENTHESES = "READ *, I; K = " + "(I+" * 200 + "I" + ")" * 200


@harness.both_levels
@pytest.mark.parametrize(
    ("statements", "value"),
    [(SUM, 2000), (CHAIN, 1000), (NEST, 100), (PARENTHESES, 201)],
    ids=["sum", "chain", "nest", "parentheses"],
)
def test_large_constructs_run(statements, value, optimise):
    text = program(f"{statements}; PRINT '(I4)', K")
    result = harness.run(text, "1\n", optimise=optimise)
    assert result == (0, f"{value:4}\n", "")


@pytest.mark.parametrize(
    ("statements", "limit"),
    [
        ("K = " + "(" * MAX_NESTING + "I" + ")" * MAX_NESTING, "2,500 levels"),
        ("K = I" + "+I" * (MAX_CHAIN + 1), "20,000 operators or arms"),
        ("REAL A(1); DATA ((A(1), I = 1, 1000000), J = 1, 2) /0./", "1,000,000 turns"),
        (
            "F0(X) = X; " + "; ".join(f"F{n + 1}(X) = F{n}(X) + F{n}(X)" for n in range(14)),
            "50,000 terms",
        ),
    ],
    ids=["nesting", "chain", "data", "statement functions"],
)
def test_limits_are_stated(statements, limit):
    (found,) = harness.diagnose(program(statements))
    assert re.fullmatch(rf"\d+:\d+: error: .* the limit of {limit}", found)
