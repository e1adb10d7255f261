"""SDF/2 to FORTRAN: pasting, labels, indentation and the sequence field."""

import pytest

from sdfc import api
from tests.sdf.decks import assert_report, block, cards, expanded, lettered, main, reports, sub


def test_main_blocks_come_in_order_and_others_only_when_called():
    text = sub("UNUSED", "U=V") + block("*MAIN Z", "*CALL B", "A=B") + sub("B", "C=D")
    assert expanded(text + main("*CALL Z")) == ["C=D", "A=B", "C=D", "A=B"]


def test_unknown_block_is_ignored():
    text = main("*CALL NONE", "X=Y")
    assert expanded(text) == ["X=Y"]
    assert_report(text, "2:16: warning", "no block NONE")


def test_each_copy_has_its_own_labels():
    text = main("..1|X=Y", "*CALL B", "*CALL B", "GOTO ..1") + sub("B", "..1|GOTO ..1")
    assert lettered(expanded(text)) == ["a|X=Y", "b|GOTOb", "c|GOTOc", "GOTOa"]


def test_fresh_labels_avoid_absolute_ones_anywhere_in_the_expansion():
    text = main("..1|GOTO ..1", "1|X=Y", "*CALL B") + sub("B", "002|Y=X", "GOTO 3")
    assert int(expanded(text)[0].partition("|")[0]) not in (1, 2, 3)


def test_fresh_labels_avoid_those_of_a_unit_that_runs_into_the_next_main_block():
    text = main("..1|GOTO ..1") + block("*MAIN N", "1|X=Y", "..1|GOTO ..1", "END")
    assert lettered(expanded(text)) == ["a|GOTOa", "b|X=Y", "c|GOTOc", "END"]


def test_absolute_label_may_be_pasted_into_two_units():
    text = main("*CALL B", "END", "SUBROUTINE S", "*CALL B", "END") + sub("B", "10|X=Y")
    assert expanded(text).count("10|X=Y") == 2


@pytest.mark.parametrize(
    "statement",
    [
        "GO TO @",
        "GOTO (@, @), K",
        "GOTO K, (@, @)",
        "ASSIGN @ TO K",
        "IF (X) @, @, @",
        "IF (X.GT..5) GOTO @",
        "IF (P) IF (X) @, @, @",
        "DO @ H = J, K",
        "DO @, E = J, K",
        "READ @, X",
        "IF (P) PRINT @",
        "PUNCH @, X",
        "READ (N, @, END=@, ERR=@) X",
        "WRITE (FMT=@, UNIT=N) X",
        "OPEN (N, ERR=@)",
        "CALL S(X, *@, &@)",
    ],
)
def test_where_fortran_takes_a_label(statement):
    made = expanded(main("..987|X=Y", statement.replace("@", "..987")))
    assert made[1] == statement.replace("@", made[0].partition("|")[0]).replace(" ", "")


@pytest.mark.parametrize("jump", [["GOTO . . 1 2"], ["GOTO ..1", "     +|2"], ["GOTO ..012"]])
def test_blanks_mean_nothing_in_a_label(jump):
    made = expanded(main("..1|X=Y", "..12|Y=X", *jump))
    assert lettered(made) == ["a|X=Y", "b|Y=X", "GOTOb"]


@pytest.mark.parametrize(
    "line",
    [
        "         P = X.GT..5",
        "         P = 1..EQ..5",
        "         P = 1. .LT. .5 .AND..NOT..5.GT.X",
        "         S = 'GOTO ..5'",
        '         S = "IT\'S ..5"',
        "         CALL F(8HGOTO ..5)",
        "         CALL F(3\tH..5)",
        "   10    FORMAT (1X3H..5)",
        "         X = Y ! GOTO ..5",
        "C        GOTO ..5",
    ],
)
def test_what_only_looks_like_a_label(line):
    assert cards(main(f"={line}")) == [line]


def test_body_moves_right_by_the_final_column_of_its_call():
    text = main("*CALL A") + sub("A", "A=B", "   *CALL B")
    text += sub("B", "10|X=Y", "=C stays", "     1|+Z")
    assert cards(text) == [
        " " * 12 + "A=B",
        "10".ljust(18) + "X=Y",
        "C stays",
        "     1".ljust(18) + "+Z",
    ]


def test_sequence_field_counts_comments_and_calls():
    text = main("=C one", "*CALL SIXSIX", "X=Y", "     +|+Z") + sub("SIXSIX", "A=B")
    fields = [card[72:] for card in api.expand(text).splitlines()]
    assert fields == ["M     01", "SIXSIX01", "M     03", "M     04"]


def test_sequence_field_counts_the_cards_of_sdf2_modulo_100():
    text = main("*LOOP L", "*LEAVE L", "*END", *["X=Y"] * 97)
    numbers = [card[78:] for card in api.expand(text).splitlines()]
    assert numbers == [f"{n:02}" for n in [*range(1, 100), 0, 1]]


def test_wrapped_card_repeats_its_number():
    text = main("      *CALL B") + sub("B", "X=" + "+Y" * 30, "Y=X")
    assert [card[72:] for card in api.expand(text).splitlines()] == [
        *("B     01", "B     01", "B     02")
    ]


@pytest.mark.parametrize(
    ("punch", "write"),
    [
        ("PUNCH 10, X, Y", "WRITE(7,10)X,Y"),
        ("punch 10", "WRITE(7,10)"),
        ("PUNCH *, X", "WRITE(7,*)X"),
        ("PUNCH '(I3,I4)', J, K", "WRITE(7,'(I3,I4)')J,K"),
        ("PUNCH '(I3)'", "WRITE(7,'(I3)')"),
        ("PUNCH FORMS(I,J), X", "WRITE(7,FORMS(I,J))X"),
        ("IF (P) PUNCH 10, X", "IF(P)WRITE(7,10)X"),
        ("PUNCH = 1", "PUNCH=1"),
        ("PUNCH(I,J) = 1", "PUNCH(I,J)=1"),
        ("CALL PUNCH(X)", "CALLPUNCH(X)"),
    ],
)
def test_punch_unit(punch, write):
    assert expanded(main(punch), punch_unit=7) == [write]
    assert expanded(main(punch)) == [punch.replace(" ", "")]


def multiplied(factor, depth, *leaf):
    """A deck that pastes `leaf` factor**depth times."""
    levels = [sub(f"B{n}", *[f"=      *CALL B{n + 1}"] * factor) for n in range(depth)]
    return main("*CALL B0") + "".join(levels) + sub(f"B{depth}", *leaf)


def test_one_card_past_ten_million():
    text = multiplied(10, 7, "X=Y").replace("*CALL B0\n", "*CALL B0\n         END\n")
    assert_report(text, "2:10: error", "10,000,000 cards")


def test_any_number_of_empty_copies():
    assert api.expand(multiplied(2, 60)) == ""


def test_depth_has_no_limit():
    assert expanded(multiplied(1, 2000, "X=Y")) == ["X=Y"]
    assert reports(main(*["*IF (P) *THEN"] * 999, *["*END"] * 999)) == []


def test_fortran_runs_out_of_labels():
    (report,) = reports(multiplied(10, 3, *[f"..{n}|X=Y" for n in range(1, 101)]))
    assert "error: one main block needs more than the 99999 labels" in report
