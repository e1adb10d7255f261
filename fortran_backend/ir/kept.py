"""Keeping what is known of a function's control-flow graph until that graph changes.

A pass has nothing to announce or refresh. Each request compares the graph with a copy of the one
that was analysed, at a small part of the cost of any analysis, so no answer can be stale.
"""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar, cast

from fortran_backend.ir.program import Function

Analysis = TypeVar("Analysis")


def kept_with_graph(analyse: Callable[[Function], Analysis]) -> Callable[[Function], Analysis]:
    """For an analysis that looks at edges alone. Its result is shared, so none may change it."""

    @wraps(analyse)
    def kept(function: Function) -> Analysis:
        _forget_if_changed(function)
        if analyse not in function.analyses:
            function.analyses[analyse] = analyse(function)
        return cast(Analysis, function.analyses[analyse])

    return kept


def _forget_if_changed(function: Function) -> None:
    """Predecessors mirror successors, and of the blocks' order only the entry's place counts."""
    successors = {block: block.successors for block in function.blocks}
    if function.analysed_graph != (function.entry, successors):
        copy = {block: targets.copy() for block, targets in successors.items()}
        function.analysed_graph = (function.entry, copy)
        function.analyses = {}


def kept_analyses(function: Function) -> dict[Callable[[Function], object], object]:
    """Each result that would now be given out, by the analysis that made it."""
    _forget_if_changed(function)
    return function.analyses


def drop_body(function: Function) -> None:
    """To free its memory, so the analyses that refer to it go too."""
    function.blocks, function.analyses, function.analysed_graph = [], {}, None
