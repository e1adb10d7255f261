"""Which structures lack their `*END`, where a block has too few. Its indentation shows that."""

from sdf import kinds
from sdf.deck import Block
from sdf.operators import Operator


def missing_ends(block: Block) -> int:
    found = [item.kind for item in block.body if isinstance(item, Operator)]
    return sum(map(found.count, kinds.OPENERS)) - found.count(kinds.END)


def is_meant_for_outer(part: Operator, open_headers: list[Operator]) -> bool:
    """Whether an `*ELSE`, `*END` or the like stands under a header further out than the first."""
    innermost, *outer = (header.statement.indent for header in open_headers)
    return part.statement.indent < innermost and part.statement.indent in outer
