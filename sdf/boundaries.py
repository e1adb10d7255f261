"""Where a block's executable part begins and ends: the places of its *ENTER and *LEAVE labels."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from cards.literals import closing_parenthesis
from cards.shapes import NAME, TYPE_WORD, ends_unit, is_assignment
from cards.statement import Statement
from sdf import kinds
from sdf.deck import Block, Deck, Item
from sdf.operators import Operator

_UNIT_HEADER = re.compile(
    rf"PROGRAM|BLOCKDATA|(?:RECURSIVE)?(?:SUBROUTINE|FUNCTION"
    rf"|(?:{TYPE_WORD})[*0-9()]*FUNCTION{NAME}(?:\*[0-9]+)?\((?:{NAME}(?:,{NAME})*)?\)$)"
)
_DIMENSIONING = re.compile(rf"(?:{TYPE_WORD})(?:\*[0-9]+)?|DIMENSION|COMMON")
_ANYWHERE = re.compile("DATA|FORMAT|ENTRY|INCLUDE")
_OTHER_NON_EXECUTABLE = re.compile(
    f"IMPLICIT|PARAMETER|EQUIVALENCE|EXTERNAL|INTRINSIC|SAVE|VALUE|NAMELIST|{_ANYWHERE.pattern}"
)
_ANY_NAME = "*"
"""Among arrays, stands for whatever an INCLUDE may have declared."""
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

    def pastes_specification(self, item: Item) -> bool:
        """Whether an item pastes a statement that no executable one may precede."""
        pasted = self._pasted(item) if isinstance(item, Operator) else ()
        for statement in pasted:
            if isinstance(statement, Operator) or not _ANYWHERE.match(statement.text):
                return _is_declaration(statement, {_ANY_NAME})
        return False

    def closing(self, block: Block) -> Item:
        """The item before which the label of `*LEAVE block` goes."""
        last = next(
            (item for item in reversed(block.statements()) if any(self._pasted(item))), None
        )
        if last is None or not self.holds_unit_end(last):
            return block.end
        *before, _ = self._pasted(last)
        arrays = set(self._all_arrays)
        return last if all(_is_declaration(other, arrays) for other in before) else block.end

    def holds_unit_end(self, item: Item) -> bool:
        """Whether an item is a FORTRAN `END`, or pastes one."""
        if isinstance(item, Operator):
            return item.kind is kinds.CALL and item.name.text in self._blocks_with_unit_end
        return isinstance(item, Statement) and ends_unit(item.text)

    @cached_property
    def _blocks_with_unit_end(self) -> set[str]:
        callers: dict[str, list[str]] = {}
        pending = []
        for name, block in self._deck.blocks.items():
            for item in block.statements():
                if isinstance(item, Statement):
                    pending += [name] if ends_unit(item.text) else []
                elif item.kind is kinds.CALL:
                    callers.setdefault(item.name.text, []).append(name)
        found = set()
        while pending:
            found.add(name := pending.pop())
            pending += callers.pop(name, ())
        return found

    def _pasted(self, item: Statement | Operator) -> Iterator[Statement | Operator]:
        """The statements that an item stands for, taking each called block once."""
        pending = [item]
        seen = set()
        while pending:
            item = pending.pop()
            if not isinstance(item, Operator) or item.kind is not kinds.CALL:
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
        return function is not None and arrays.isdisjoint((function[1], _ANY_NAME))
    if _UNIT_HEADER.match(text):
        arrays.clear()
        return True
    arrays.update(_declared_arrays(text))
    return bool(_DIMENSIONING.match(text) or _OTHER_NON_EXECUTABLE.match(text))


def _declared_arrays(text: str) -> Iterable[str]:
    if text.startswith("INCLUDE'"):
        yield _ANY_NAME
    keyword = _DIMENSIONING.match(text)
    if keyword is None or is_assignment(text) or _UNIT_HEADER.match(text):
        return
    at = keyword.end()
    while declarator := _DECLARATOR.search(text, at):
        yield declarator[1]
        at = max(declarator.end(), closing_parenthesis(text, declarator.end() - 1))
