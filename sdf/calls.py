"""The graph of `*CALL`s: unknown blocks, recursion, and the size of the expansion."""

from collections.abc import Iterator

from cards.diagnostics import Diagnostics
from cards.spelling import did_you_mean
from cards.statement import Statement
from sdf.deck import Block, Deck
from sdf.operators import Operator

MAX_EXPANSION_CARDS = 10_000_000


def calls(block: Block) -> list[Operator]:
    """The calls in an SDF/2 block, which has no other operators."""
    return [item for item in block.body if isinstance(item, Operator)]


def expansion_sizes(deck: Deck, diagnostics: Diagnostics) -> dict[str, int]:
    """How many cards each block of an SDF/2 program expands to, found without expanding it."""
    sizes: dict[str, int] = {}
    for block in deck.blocks.values():
        if block.name not in sizes:
            _measure(block, deck, sizes, diagnostics)
    total = 0
    for block in deck.blocks.values():
        total += sizes[block.name] if block.is_main else 0
        if total > MAX_EXPANSION_CARDS and not diagnostics.error_count:
            largest = max(calls(block), key=lambda call: sizes.get(call.name.text, 0), default=None)
            text = f"the program expands to more than the limit of {MAX_EXPANSION_CARDS:,} cards"
            diagnostics.error((largest or block.header).position, text)
    diagnostics.stop_if_errors()
    return sizes


def _measure(root: Block, deck: Deck, sizes: dict[str, int], diagnostics: Diagnostics) -> None:
    path: dict[str, Iterator[Operator]] = {root.name: iter(calls(root))}
    taken: dict[str, Operator] = {}
    while path:
        name = next(reversed(path))
        call = next(path[name], None)
        if call is None:
            path.popitem()
            size = 0
            for item in deck.blocks[name].body:
                if isinstance(item, Statement):
                    size += len(item.all_cards)
                else:
                    size += sizes.get(item.name.text, 0) if isinstance(item, Operator) else 1
            sizes[name] = min(size, MAX_EXPANSION_CARDS + 1)
            continue
        taken[name] = call
        callee = call.name.text
        if callee not in deck.blocks:
            text = f"there is no block {callee}; the call is ignored{_advice(callee, deck)}"
            diagnostics.warning(call.name_position, text)
        elif callee in path:
            cycle = list(path)[list(path).index(callee) :]
            notes = [
                (taken[n].position, f"{n} calls {taken[n].name.text}") for n in cycle[:-1][:10]
            ]
            text = f"recursive *CALL: {' -> '.join([*cycle, callee])}"
            diagnostics.error(call.position, text, *notes)
        elif callee not in sizes:
            path[callee] = iter(calls(deck.blocks[callee]))


def _advice(name: str, deck: Deck) -> str:
    """A unit's header is the first statement of its block."""
    for block in deck.blocks.values():
        first = next((item for item in block.body if isinstance(item, Statement)), None)
        if first and first.text.partition("(")[0] == f"SUBROUTINE{name}":
            return "; to call the subroutine, write CALL without the *"
    return did_you_mean(name, deck.blocks)
