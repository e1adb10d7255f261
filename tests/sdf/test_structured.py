"""Generated programs print what a direct reading of their structures says."""

from random import Random

from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from sdfc import api
from tests import harness
from tests.sdf.structured import Generator, Interpreter, source

_MOST_CARDS = 900


def _is_small(blocks):
    return api.expand(source(blocks)).count("\n") <= _MOST_CARDS


programs = st.integers(0).map(lambda seed: Generator(Random(seed)).blocks).filter(_is_small)


# A smaller seed is no smaller a program, so shrinking gains nothing.
@settings(max_examples=10, phases=[Phase.generate])
@given(programs)
def test_compiled_program_agrees_with_its_structure(blocks):
    text = source(blocks)
    expected = (0, Interpreter(blocks).output(), "")
    cards = api.expand(api.translate(text))
    assert cards == api.expand(text)
    assert harness.run(text, name="t.sdf") == expected
    assert harness.run(cards, optimise=True) == expected
