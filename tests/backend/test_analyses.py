"""Dominators and loops, against their definitions."""

import random

import pytest

from fortran_backend.ir.graph import Dominators, dominators_of
from fortran_backend.ir.loops import DEEPEST_NEST, Loops, loops_of
from fortran_backend.ir.program import Function
from fortran_backend.ir.verifier import InvalidIR, verify
from tests import harness


def graph(count, edges):
    function = Function("f.1", [])
    blocks = [function.new_block() for _ in range(count)]
    for source, target in dict.fromkeys(edges):
        blocks[source].successors.append(blocks[target])
        blocks[target].predecessors.append(blocks[source])
    return function


def random_graph(seed):
    choose = random.Random(seed).randrange
    return graph(12, [(n, choose(1, 12)) for n in range(12) for _ in range(choose(1, 3))])


def reached_without(function, barred):
    seen, pending = set(), [function.entry]
    while pending:
        if (block := pending.pop()) not in seen and block is not barred:
            seen.add(block)
            pending += block.successors
    return seen


def test_a_block_dominates_those_that_cannot_be_reached_without_it():
    for seed in range(400):
        function = random_graph(seed)
        dominators, reached = Dominators(function), reached_without(function, None)
        for above in reached:
            below = {block for block in reached if dominators.dominates(above, block)}
            assert below == reached - reached_without(function, above), seed


def test_an_analysis_is_kept_until_an_edge_changes():
    function = graph(4, [(0, 1), (1, 2), (2, 1), (2, 3)])
    _, header, latch, _ = function.blocks
    loops = loops_of(function)
    assert loops_of(function) is loops
    assert dominators_of(function) is loops.dominators
    assert [loop.blocks for loop in loops.inner_first] == [[header, latch]]
    latch.successors.remove(header)
    header.predecessors.remove(latch)
    assert loops_of(function).inner_first == []


def test_the_verifier_finds_a_kept_analysis_that_was_changed():
    text = harness.cards("1 READ *, N", "IF (N .GT. 0) GOTO 1", "END")
    module = harness.compilation(text).module()
    function = next(f for f in module.defined_functions() if loops_of(f).inner_first)
    verify(module)
    loops_of(function).inner_first[0].blocks.pop()
    with pytest.raises(InvalidIR, match="loops_of is stale"):
        verify(module)


def test_only_the_inner_levels_of_a_very_deep_nest_are_loops():
    depth = DEEPEST_NEST + 5
    last = 2 * depth + 1
    forward = [(n, n + 1) for n in range(last)]
    function = graph(last + 1, forward + [(last - n, n) for n in range(1, depth + 1)])
    loops = Loops(function)
    assert [loop.depth for loop in loops.inner_first] == list(range(DEEPEST_NEST, 0, -1))
    assert loops.inner_first[-1].blocks == function.blocks[6:-6]
    assert loops.depth(function.blocks[5]) == 0


@pytest.mark.parametrize("optimise", [False, True])
def test_a_very_deep_nest_runs_right(optimise):
    depth = DEEPEST_NEST + 8
    heads = [f"DO I{n} = 1, {'N' if n % 6 else 'M'}" for n in range(depth)]
    body = ["K = K + I0", "L(I6) = L(I6) + I42"]
    text = harness.cards(
        *("INTEGER L(2)", "DATA K, L /3*0/", "READ *, N, M"),
        *(*heads, *body, *["END DO"] * depth),
        *("PRINT *, K, L", "END"),
    )
    # Eight of the loops turn twice, so the body runs 256 times, and a counter averages 1.5.
    result = harness.run(text, b"1 2\n", optimise=optimise)
    assert result.stdout.split() == ["384", "192", "192"]
