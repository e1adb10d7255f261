"""Text that passes column 72 keeps its meaning, as FORTRAN reads it: in bytes."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sdfc import api
from tests import harness
from tests.sdf.decks import cards, expanded, main, sub


def punched(statement):
    """A statement from column 7, cut every 66 characters."""
    rest = [f"=     +{statement[at : at + 66]}" for at in range(66, len(statement), 66)]
    return [f"=      {statement[:66]}", *rest]


def shifted(shift, *lines):
    return main("=" + " " * (6 + shift) + "*CALL B") + sub("B", *lines)


def joined(text):
    """Columns 7 to 72 of the FORTRAN, end to end; both routes must give the same cards."""
    made = api.expand(text)
    assert api.expand(api.translate(text)) == made
    images = harness.as_bytes(made).splitlines()
    assert {len(image) for image in images} == {80}
    return b"".join(image[6:72] for image in images if image[:1] != b"C").decode()


def without_free_blanks(text):
    return re.sub(r"('[^']*')| ", lambda found: found[1] or "", text)


def quoted(value):
    return "'" + value.replace("'", "''") + "'"


values = st.lists(
    st.sampled_from(["A", " ", "'", "Я", "€", "!", "..1", "2H", " " * 70, "ЖУК" * 9, "Z" * 31]),
    min_size=1,
    max_size=8,
).map("".join)
shifts = st.integers(0, 59)


@settings(max_examples=150)
@given(st.lists(values, min_size=1, max_size=3), shifts, st.booleans())
def test_character_constants(texts, shift, is_operator):
    items = ", ".join(map(quoted, texts))
    if is_operator:
        lines = [*punched(f"   *WRITE (6,*FORMAT) {items}"), "*FORMAT (A)"]
    else:
        lines = punched(f"WRITE (6,*) {items}")
    field = without_free_blanks(joined(shifted(shift, *lines)))
    assert field.partition(")")[2].removesuffix("FORMAT(A)") == without_free_blanks(items)


@settings(max_examples=100)
@given(values, shifts, st.sampled_from([("CALL F(", ")"), ("K = ", "")]))
def test_hollerith_constants(value, shift, around):
    count = len(value.encode())
    field = joined(shifted(shift, *punched(f"{around[0]}{count}H{value}{around[1]}")))
    rest = field.partition(f"{count}H")[2]
    assert rest.startswith(value)
    assert rest.removeprefix(value).strip() == around[1]


def test_short_card_is_padded_inside_a_constant():
    field = joined(shifted(9, "S='AB", "=     +CD'"))
    assert without_free_blanks(field) == "S='AB" + " " * (72 - 14) + "CD'"


@pytest.mark.parametrize("value", ["Ж" * 150, "A" + "Ж" * 150, "€" * 99, "Дубна, 1980. " * 9])
def test_no_card_ends_inside_a_letter(value):
    for shift in range(0, 60, 7):
        made = harness.as_bytes(api.expand(shifted(shift, *punched(f"S='{value}'"))))
        assert "\ufffd" not in made.decode(errors="replace")


def test_constants_that_only_blanks_part_stay_two():
    field = joined(main("*PRINT *FORMAT", "*FORMAT ('A'", "     +|'B')"))
    assert re.search("'A' +'B'", field)


def test_constants_stay_two_when_blanks_are_given_up():
    field = joined(shifted(40, *punched("FORMAT(" + "'A' " * 320 + ")")))
    assert (field.count("'A'"), field.count("''")) == (320, 0)


@pytest.mark.parametrize("shift", [3, 30, 59])
def test_indentation_goes_before_the_twentieth_continuation(shift):
    statement = "X=" + "+Y" * 659
    assert len(punched(statement)) == 20
    text = shifted(shift, *punched(statement))
    assert len(cards(text)) == 20
    assert expanded(text) == [statement]


def test_operator_gives_up_indentation_too():
    condition = ".OR.".join(["P"] * 240)
    first, *rest = punched(" " * 50 + f"*IF ({condition}) *LEAVE M")
    assert len(cards(main(first, *rest))) <= 20 + 1
    assert expanded(main(first, *rest))[0].startswith(f"IF({condition})GOTO")


@pytest.mark.parametrize("column", range(44, 61, 4))
def test_labels_survive_wrapping_at_any_column(column):
    names = [f"C{n}" for n in range(12)]
    lines = [*punched(" " * (column - 7) + f"*SELECT /K/ {','.join(names)}")]
    made = expanded(main(*lines, *(f"*CASE {name}" for name in names), "*END"))
    labels = [statement.partition("|")[0] for statement in made if "|" in statement]
    assert made[0] == f"GOTO({','.join(labels[:12])}),K"


@pytest.mark.parametrize("words", ["word " * 40, "слово " * 11, "Ж" * 70, "x " * 35 + "1980"])
def test_long_comment_is_split(words):
    images = api.expand(main(f"=C {words}")).encode().splitlines()
    assert {(image[:1], len(image), image[72:]) for image in images} == {(b"C", 80, b"M     01")}
    assert "".join(image[1:72].decode() for image in images).replace(" ", "") == "".join(
        words.split()
    )


def test_gfortran_and_sdfc_print_the_constants_that_were_written():
    texts = ["it's  " * 30, "Объединённый институт " * 6, "a" + " " * 140 + "z", "! ..1 " * 20]
    lines = []
    for text in texts:
        lines += ["*PRINT *FORMAT", *punched(f"*FORMAT ({quoted(text + '.')})")]
        lines += ["*PRINT *FORMAT", *punched(f"*FORMAT ({len(text.encode()) + 1}H{text}.)")]
    calls = [" " * shift + "*CALL B" for shift in (0, 17, 56)]
    deck = main(*calls, "END") + sub("B", *lines)
    expected = "".join(f"{text}.\n" * 2 for text in texts) * len(calls)
    assert harness.run(deck, name="t.sdf") == (0, expected, "")
    assert harness.gfortran(api.expand(deck)) == (0, expected, "")
