"""The emulator stops a program that uses many pages, enlarges its TLB, and lets it go on."""

import pytest

from fortran_backend.mips.tlb import Tlb
from tests import harness
from tests.harness import cards

PAGES, PASSES = 6000, 20
COUNTING = (
    *(f"INTEGER K(1024, {PAGES})", f"DO 1 N = 1, {PASSES}", f"DO 1 J = 1, {PAGES}"),
    *("1 K(1, J) = K(1, J) + J + N", "L = 0", f"DO 2 J = 1, {PAGES}", "2 L = IEOR(L, K(1, J))"),
    "PRINT '(I0)', L",
)


def counted():
    total = 0
    for page in range(1, PAGES + 1):
        total ^= sum(page + turn for turn in range(1, PASSES + 1))
    return f"{total}\n"


def calls_of(monkeypatch, name):
    calls, method = [], getattr(Tlb, name)
    monkeypatch.setattr(Tlb, name, lambda *args: calls.append(name) or method(*args))
    return calls


def test_pages_that_are_used_again_stop_missing(monkeypatch):
    misses = calls_of(monkeypatch, "_enter")
    assert harness.run(cards(*COUNTING, "END")) == (0, counted(), "")
    assert PAGES < len(misses) < 6 * PAGES


def test_pages_that_are_used_once_cause_no_growth(monkeypatch):
    growths = calls_of(monkeypatch, "grow")
    text = cards(
        COUNTING[0], f"DO 1 J = 1, {PAGES}", "1 K(1, J) = J", "PRINT '(I0)', K(1, 7)", "END"
    )
    assert (harness.run(text).stdout, growths) == ("7\n", [])


def test_a_fault_after_growth_is_still_a_fault():
    result = harness.run(cards(*COUNTING, "READ *, J", "K(1, J) = 1", "END"), "100000\n")
    assert result[:2] == (2, counted())
    assert "invalid memory reference" in result.stderr


@pytest.mark.parametrize("optimise", [False, True])
def test_a_program_may_be_stopped_at_any_load_or_store(monkeypatch, optimise):
    """Each miss stops this one, and the flush that follows makes the next page miss too."""
    enter, grow, stops = Tlb._enter, Tlb.grow, []

    def enter_once(tlb, *args):
        if tlb._repeats_left == 0:
            tlb._repeats_left = -1
            return False
        enter(tlb, *args)
        tlb._repeats_left = 0
        return True

    def flush(tlb):
        stops.append(tlb)
        tlb._entries = 32
        grow(tlb)

    monkeypatch.setattr(Tlb, "_enter", enter_once)
    monkeypatch.setattr(Tlb, "grow", flush)
    text = cards(
        "DO 1 I = 1, 9", "1 PRINT '(I2,F9.5,1X,A)', I, SQRT(DBLE(I)), 'ABCDEFGHIJK'", "END"
    )
    expected = "".join(f"{n:2}{n**0.5:9.5f} ABCDEFGHIJK\n" for n in range(1, 10))
    assert harness.run(text, optimise=optimise) == (0, expected, "")
    assert len(stops) > 500
