import pytest

from cards.spelling import closest, did_you_mean

KNOWN = ["count", "total", "i", "begin", "writeInteger", "county"]


@pytest.mark.parametrize(
    ("word", "meant"),
    [
        ("cont", "count"),
        ("totall", "total"),
        ("tatal", "total"),
        ("begni", "begin"),
        ("TOTAL", "total"),
        ("wrteIntegr", "writeInteger"),
        ("j", None),
        ("tl", None),
        ("amount", None),
    ],
)
def test_a_near_word_is_guessed_and_a_far_one_is_not(word, meant):
    assert closest(word, KNOWN) == meant


def test_the_ending_of_a_message():
    assert did_you_mean("totl", KNOWN) == "; did you mean total?"
    assert did_you_mean("sum", KNOWN) == ""
