"""Switches, as a search by comparisons down to ranges that are dense enough for a jump table."""

from fortran_backend.ir import ops
from fortran_backend.ir.builder import Builder
from fortran_backend.ir.edges import split_edge
from fortran_backend.ir.program import Block, Function
from fortran_backend.ir.values import Switch, Value, integer

_FEWEST_FOR_TABLE = 4
_MOST_ENTRIES_PER_CASE = 4
_LARGEST_TABLE = 65_000
"""WebAssembly's engines refuse one that is much larger."""


def lower_switches(function: Function) -> None:
    """Afterwards a switch has a case for every value that it can get, counting from 0."""
    blocks = [block for block in function.blocks if isinstance(block.terminator, Switch)]
    if not blocks:
        return
    builder = Builder(function)
    for block in blocks:
        # Each target gets a block of its own, so that its phis keep their one edge from here.
        targets = [split_edge(function, block, target) for target in block.successors.copy()]
        for target in targets:
            target.predecessors.clear()
        switch = block.code.pop()
        assert isinstance(switch, Switch)
        builder.block, builder.position = block, switch.position
        cases = [(key, targets[number]) for key, number in sorted(switch.cases.items())]
        _search(builder, switch.args[0], cases, targets[0])
    builder.finish()


def _search(builder: Builder, value: Value, cases: list[tuple[int, Block]], default: Block) -> None:
    if len(cases) < _FEWEST_FOR_TABLE:
        for key, target in cases:
            with builder.when(builder.binary(ops.EQ, value, key)):
                builder.jump(target)
        builder.jump(default)
        return
    low, high = cases[0][0], cases[-1][0]
    if high - low < min(_MOST_ENTRIES_PER_CASE * len(cases), _LARGEST_TABLE):
        index = builder.subtract(value, low)
        table = dict.fromkeys(range(high - low + 1), default) | {k - low: b for k, b in cases}
        with builder.when(builder.binary(ops.LT_UNSIGNED, index, len(table))):
            builder.switch(index, table, cases[-1][1])
        builder.jump(default)
        return
    middle = len(cases) // 2
    with builder.when(builder.binary(ops.LT, value, integer(cases[middle][0]))):
        _search(builder, value, cases[:middle], default)
    _search(builder, value, cases[middle:], default)
