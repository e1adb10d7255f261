"""`--free-form`: what blanks and columns meant on cards is kept."""

import pytest

from cards.decoding import decode
from cards.diagnostics import Diagnostics
from sdfc import api
from sdfc.preprocess import fortran_lines
from tests import harness
from tests.sdf.decks import gfortran_output


def deck(*cards):
    return "\n".join(["      *MAIN M", *cards, "      *END", ""])


def free(*cards):
    return api.expand(deck(*cards), free_form=True).splitlines()


@pytest.mark.parametrize(
    ("fixed", "expected"),
    [
        ("GO TO 1 0", "GO TO 10"),
        ("GOTO10", "GOTO 10"),
        ("DO10E1=1,5", "DO 10 E1=1,5"),
        ("DO 10 I=1.5", "DO10I=1.5"),
        ("DO10,WHILE(A)", "DO 10,WHILE(A)"),
        ("IF(A)CALLFOO(&10)", "IF(A)CALL FOO(*10)"),
        ("REAL*8D1", "REAL*8 D1"),
        ("DIM EN SION A B(1 0)", "DIMENSION AB(10)"),
        ("L = 1 . 5 E 3 . EQ . X * * 2", "L = 1.5E3 .EQ. X ** 2"),
        ("INTEGERFUNCTIONF(X)", "INTEGER FUNCTION F(X)"),
        ("SAVE;REAL FUNCTION F(N)", "SAVE;REAL FUNCTIONF(N)"),
        ("ASSIGN10TOK", "ASSIGN 10 TO K"),
        ("STOP1;stop'x'", "STOP 1;stop 'x'"),
        ("IMPLICITDOUBLE PRECISION(A),LOG ICAL(L)", "IMPLICIT DOUBLE PRECISION(A),LOGICAL(L)"),
        ("CALL S(1 0HA B!C'D&  , Z 'F')", "CALL S(10HA B!C'D&  , Z'F')"),
        ("K = 4HA&", "K = 4HA&  ;"),
        ("REALS%X = 1", "REALS%X = 1"),
        ("IMPLICIT REAL_T (A)", "IMPLICIT REAL_T (A)"),
        ("USE M, ONLY: A", "USE M, ONLY: A"),
        ("FORMAT(1X3HA'B2HCDI2/1HE)", "FORMAT(1X,'A''B','CD',I2/'E')"),
        ("X  =  A( I )   ! Why", "X  =  A( I )   ! Why"),
    ],
)
def test_statement(fixed, expected):
    assert free("      " + fixed) == ["      " + expected]


def test_margins_comments_and_continuation():
    assert free(
        "C One",
        "0 1 00X = A + ! Two",
        "* Three",
        "     1    B + " + "LONG".rjust(58),
        "     2ER",
        "     3",
        "20\tY = 1",
        "\t1+ 2",
    ) == [
        "! One",
        "   10 X = A + &",
        "!      Two",
        "! Three",
        "          B + " + "LONGER".rjust(60),
        "20    Y = 1 &",
        "      + 2",
    ]


def test_a_break_that_pasting_made_is_undone():
    statement = "CALL S(" + ", ".join(["ALPHA"] * 8) + ")"
    text = deck(" " * 30 + "*CALL B") + f"      *BEGIN B\n      {statement}\n      *END\n"
    assert api.expand(text, free_form=True) == " " * 30 + statement + "\n"


def test_gfortran_prints_the_same():
    cards = [
        "      PROGRAMT",
        "      CHARACTER*(300)S",
        "      COMMON/B/K,L",
        "      DATAK/4HA!'&/",
        "      L=3HB&",
        "      S='IT''S",
        *["     +" + "''&Ж!" * 11] * 3,
        "     +END'",
        "      PRINT1 0,K,L,S",
        "  1 0 FORMAT(2A4,76HPADDED",
        "     +" + "-" * 24 + "1X1H'A)",
        "      CALLP(140H" + "&!" * 28,
        "     +" + "'x" * 33,
        "     +" + "y" * 18 + ")",
        "      END",
        "      SUBROUTINEP(M)",
        "      INTEGERM(35)",
        "      PRINT'(35A4)',M",
        "      END",
    ]
    lines = free(*cards)
    assert max(len(line.encode()) for line in lines) <= 132
    expected = gfortran_output(api.expand(deck(*cards)))
    assert gfortran_output("\n".join(lines) + "\n", free_form=True) == expected


@pytest.mark.parametrize(("flag", "value"), [("-DA", "11"), ("-DB", "21"), ("-DC", "1")])
def test_statement_whose_last_card_is_conditional(flag, value):
    branches = ["#ifdef A", "     + + 10", "#elif defined B", "     + + 20", "#endif"]
    lines = free("      K = 1", *branches, "      PRINT *, K", "      END")
    result = harness.gfortran("\n".join(lines) + "\n", b"", "-ffree-form", "-cpp", flag)
    assert result.stdout.split() == [value]


@pytest.mark.parametrize(
    ("card", "line", "warning"),
    [
        ("      INCLUDE 'a.h'", "      INCLUDE 'a.h'", "not converted"),
        ('#include "a.h"', '#include "a.h"', "not converted"),
        ("D     STOP", "!D     STOP", "no D lines"),
    ],
)
def test_warnings(card, line, warning):
    diagnostics = Diagnostics()
    source = decode("t.sdf", deck(card).encode())
    assert list(fortran_lines(source, diagnostics, free_form=True)) == [line]
    (found,) = diagnostics.found
    assert (found.where.line, found.severity) == (2, "warning")
    assert warning in found.text


@pytest.mark.parametrize(
    ("included", "is_kept"),
    [
        ("C     Sizes\n      PARAMETER (N =\n     +   42)\n", False),
        ("      PARAMETER (N = 42)".ljust(72) + "SIZES010\n", False),
        ("      PARAMETER (N = 42) ! Either form\n", True),
        ("common /b/ x\nparameter (n = &\n     42)\n", True),
    ],
)
def test_an_included_file_is_written_out_only_if_it_must_be(included, is_kept, tmp_path):
    (tmp_path / "n.inc").write_text(included)
    deck = harness.cards("*MAIN P", "INCLUDE 'n.inc'", "PRINT '(I2)', N", "END", "*END")
    free = api.expand(deck, name=str(tmp_path / "p.sdf"), free_form=True)
    assert free.startswith("      INCLUDE") == is_kept
    assert harness.gfortran(free, b"", "-ffree-form", f"-I{tmp_path}").stdout == "42\n"
