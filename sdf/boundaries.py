"""Where a block's executable part begins and ends: the places of its *ENTER and *LEAVE labels."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from cards.literals import closing_parenthesis
from cards.shapes import NAME, TYPE_WORD, ends_unit, is_assignment
from cards.statement import Statement
from sdf.deck import Block, Deck, Item
from sdf.operators import Kind, Operator

_UNIT_HEADER = re.compile(
    rf"PROGRAM|BLOCKDATA|(?:RECURSIVE)?(?:SUBROUTINE|FUNCTION"
    rf"|(?:{TYPE_WORD})[*0-9()]*FUNCTION{NAME}(?:\*[0-9]+)?\((?:{NAME}(?:,{NAME})*)?\)$)"
)
_DIMENSIONING = re.compile(rf"(?:{TYPE_WORD})(?:\*[0-9]+)?|DIMENSION|COMMON")
_OTHER_NON_EXECUTABLE = re.compile(
    "IMPLICIT|PARAMETER|EQUIVALENCE|EXTERNAL|INTRINSIC|SAVE|DATA|FORMAT|INCLUDE|VALUE|ENTRY|NAMELIST"
)
_DECLARATOR = re.compile(rf"({NAME})(?:\*[0-9]+)?\(")
_STATEMENT_FUNCTION = re.compile(rf"({NAME})\((?:{NAME}(?:,{NAME})*)?\)=")


class Boundaries:
    def __init__(self, deck: Deck) -> None:
        self._deck = deck

    def first_executable(self, block: Block) -> Item:
        """The item before which the label of `*ENTER block` goes."""
        # Until the block opens a program unit, its arrays may be declared by whoever pastes it.
        arrays = set() if block.is_main else set(self._all_arrays)
        for item in block.statements():
            if not all(_is_declaration(pasted, arrays) for pasted in self._pasted(item)):
                return item
        return block.end

    def closing(self, block: Block) -> Item:
        """The item before which the label of `*LEAVE block` goes."""
        for item in reversed(block.statements()):
            pasted = list(self._pasted(item))
            if not pasted:
                continue
            *before, last = pasted
            closes = isinstance(last, Statement) and ends_unit(last.text)
            if closes and all(_is_declaration(other, set(self._all_arrays)) for other in before):
                return item
            break
        return block.end

    def holds_unit_end(self, item: Item) -> bool:
        """Whether an item is a FORTRAN `END`, or pastes one."""
        if not isinstance(item, Statement | Operator):
            return False
        return any(isinstance(s, Statement) and ends_unit(s.text) for s in self._pasted(item))

    def _pasted(self, item: Statement | Operator) -> Iterator[Statement | Operator]:
        """The statements that an item stands for, taking each called block once."""
        pending = [item]
        seen = set()
        while pending:
            item = pending.pop()
            if not isinstance(item, Operator) or item.kind is not Kind.CALL:
                yield item
            elif item.name.text in self._deck.blocks and item.name.text not in seen:
                seen.add(item.name.text)
                pending += reversed(self._deck.blocks[item.name.text].statements())

    @cached_property
    def _all_arrays(self) -> frozenset[str]:
        bodies = (block.body for block in self._deck.blocks.values())
        texts = (item.text for body in bodies for item in body if isinstance(item, Statement))
        return frozenset(name for text in texts for name in _declared_arrays(text))


def _is_declaration(item: Statement | Operator, arrays: set[str]) -> bool:
    """Whether a statement is not executable; keeps `arrays` up to date."""
    if isinstance(item, Operator):
        return False
    text = item.text
    if is_assignment(text):
        function = _STATEMENT_FUNCTION.match(text)
        return function is not None and function[1] not in arrays
    if _UNIT_HEADER.match(text):
        arrays.clear()
        return True
    arrays.update(_declared_arrays(text))
    return bool(_DIMENSIONING.match(text) or _OTHER_NON_EXECUTABLE.match(text))


def _declared_arrays(text: str) -> Iterable[str]:
    keyword = _DIMENSIONING.match(text)
    if keyword is None or is_assignment(text) or _UNIT_HEADER.match(text):
        return
    at = keyword.end()
    while declarator := _DECLARATOR.search(text, at):
        yield declarator[1]
        at = max(declarator.end(), closing_parenthesis(text, declarator.end() - 1))
