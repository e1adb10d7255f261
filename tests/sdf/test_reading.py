"""How cards become blocks and operators."""

import codecs

import pytest

from sdfc import api
from tests.sdf.decks import assert_report, cards, expanded, main, reports, sub, translated


@pytest.mark.parametrize("end", ["*END\n", "*end  \n", "*END".ljust(72) + "DECK0099\n"])
def test_end_card(end):
    text = main("*CALL B") + sub("B", "X=Y") + end + sub("B", "Y=X")
    assert expanded(text) == ["X=Y"]
    assert_report(text, "8:7: warning", "ignored")


@pytest.mark.parametrize("comment", ["****", "*END OF LOOP", "*CALL B", "c *END", ""])
def test_comments_are_not_operators(comment):
    text = main(f"={comment}", "X=Y") + f"{comment}\n" + sub("B", "Y=X")
    assert cards(text) == [comment, "         X=Y"]
    assert reports(text) == []


def test_commentary_may_look_like_anything():
    text = "It's (not\n      FORTRAN\n" + main("X=Y") + "     +nor a continuation\n      *CALL M\n"
    assert expanded(text) == ["X=Y"]
    assert reports(text) == []


def test_star_as_continuation_mark_and_as_multiplication():
    assert expanded(main("X=Y", "=     *+Z", "=     +*END")) == ["X=Y+Z*END"]


def test_operators_in_any_case_with_any_blanks_on_any_cards():
    loose = ["* i f  (P)", "=C between", "     +|* Then", "*else   if(Q)*then", "*E", "     +|nd"]
    assert translated(*loose) == translated("*IF (P) *THEN", "*ELSEIF (Q) *THEN", "*END")


def test_names_in_any_case():
    assert expanded(main("*call   b1") + sub("B1", "X=Y")) == ["X=Y"]


def test_operator_from_column_7_to_column_72():
    text = main("=      *CALL B", "=" + "*CALL B".rjust(72)) + sub("B", "X=Y")
    assert expanded(text) == ["X=Y", "X=Y"]


def test_tab_stands_for_the_margin():
    assert expanded("\t*MAIN M\n10\tX=Y\n\t1+Z\n\t*END\n") == ["10|X=Y+Z"]


def test_remark_on_an_operator_becomes_a_comment():
    assert cards(main("*LABEL A ! it's here"))[0].split() == ["C", "it's", "here"]


@pytest.mark.parametrize("sequence", ["DECK0010", "00000010", "M     01", "10", "DECK"])
def test_sequence_field_is_ignored(sequence):
    text = "".join(line.ljust(72) + f"{sequence}\n" for line in main("X=Y").splitlines())
    assert cards(text) == ["         X=Y"]
    assert reports(text) == []


@pytest.mark.parametrize(
    ("kept", "lost"), [("X=Y", "+Z"), ("X=123", "456"), ("X=Y ", "- 1"), ("X=A", "B1")]
)
def test_column_72_cuts_a_statement(kept, lost):
    text = main("=" + kept.rjust(72) + lost)
    assert expanded(text) == [kept.strip()]
    assert_report(text, "2:73: warning", "column 72")


@pytest.mark.parametrize(
    ("line", "column", "rule"),
    [
        ("       *BEGIN B", 8, "column 7"),
        ("*MAIN B", 1, "column 7"),
        ("     *BEGIN B", 6, "column 7"),
        ("      *BEGINB", 7, "blank before its name"),
        ("10    *BEGIN B", 7, "columns 1 to 6"),
    ],
)
def test_misplaced_header(line, column, rule):
    assert_report(f"{line}\n" + main("X=Y"), f"1:{column}: warning", rule)


def test_long_names_of_loops_cases_and_labels():
    name = "N" * 31
    lines = [f"*LOOP {name}", f"*SELECT /K/ {name}", f"*CASE {name}", f"*LABEL {name}"]
    assert reports(main(*lines, f"*GOTO {name}", "*END", "*END")) == []


def test_columns_are_characters():
    statement = "S='" + "Я" * 59 + "'"
    assert reports(main(statement)) == []
    assert_report(main("*IF (S.EQ.'ДА') *THAN"), "2:26: error", "expected *THEN")


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.removesuffix("\n").encode(),
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.encode("utf-16"),
    ],
    ids=["crlf", "no-last-newline", "utf-8-mark", "utf-16"],
)
def test_as_any_editor_saves_it(encode):
    assert cards(encode(main("S='ДА'"))) == ["         S='ДА'"]


def test_eight_bit_text_passes_through():
    made = api.expand(main("S='Дубна'").encode("koi8-r"), sequence=False)
    assert made.encode(errors="surrogateescape").decode("koi8-r") == "         S='Дубна'\n"
