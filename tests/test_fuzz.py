"""Mutated programs of every language end in code or in a located diagnostic."""

import pytest

from benchmarks.fuzz import outcome
from sdfc.languages import EXTENSIONS


@pytest.mark.parametrize("language", EXTENSIONS)
def test_mutants(language):
    assert {outcome(language, seed) for seed in range(150)} == {"compiled", "refused"}
