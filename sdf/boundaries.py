"""Where a block's executable part begins and ends: the places of its *ENTER and *LEAVE labels."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from cards.literals import closing_parenthesis, split_list
from cards.shapes import NAME, TYPE_WORD, ends_unit, is_assignment
from cards.statement import Statement
from sdf import kinds
from sdf.deck import Block, Deck, Item
from sdf.labels import CONSTRUCT_NAME
from sdf.operators import Operator

CONTAINS = "CONTAINS"

_PREFIXES = "(?:RECURSIVE|PURE|IMPURE|ELEMENTAL)*"
# Slow to compile and seldom needed, so it is left to the cache in `re`.
_UNIT_HEADER = (
    rf"PROGRAM|BLOCKDATA|{_PREFIXES}(?:SUBROUTINE|FUNCTION|(?:{TYPE_WORD})[*0-9]*(?:\(.*\))?"
    rf"{_PREFIXES}FUNCTION{NAME}(?:\*[0-9]+)?\((?:{NAME},?)*+\)(?:RESULT\({NAME}\))?$)"
)
_DIMENSIONING = re.compile(rf"(?:{TYPE_WORD})(?:\*[0-9]+)?|DIMENSION|COMMON")
_ANYWHERE = re.compile("DATA|FORMAT|ENTRY|INCLUDE")
_OTHER_NON_EXECUTABLE = re.compile(
    "IMPLICIT|PARAMETER|EQUIVALENCE|EXTERNAL|INTRINSIC|SAVE|VALUE|NAMELIST|INTENT|OPTIONAL|VOLATILE"
    f"|INTERFACE|{_ANYWHERE.pattern}"
)
_ANY_NAME = "*"
"""Among arrays, stands for whatever an INCLUDE may have declared."""
_NAME = re.compile(NAME)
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
        """Whether an item begins with a statement that no executable one may precede."""
        assert isinstance(item, Statement | Operator)
        for statement in self._pasted(item):
            if isinstance(statement, Operator) or not _ANYWHERE.match(statement):
                return _is_declaration(statement, {_ANY_NAME})
        return False

    def closing(self, block: Block) -> Item:
        """The item before which the label of `*LEAVE block` goes."""
        if contains := self._last_contains(block):
            return contains
        last = next(
            (item for item in reversed(block.statements()) if any(self._pasted(item))), None
        )
        if last is None or not self.holds_unit_end(last):
            return block.end
        *before, _ = self._pasted(last)
        arrays = set(self._all_arrays)
        return last if all(_is_declaration(other, arrays) for other in before) else block.end

    def _last_contains(self, block: Block) -> Item | None:
        """The CONTAINS that ends the executable part of the block's last program unit."""
        found = None
        is_inside_procedure = has_ended = False
        for item in block.statements():
            for number, statement in enumerate(self._pasted(item)):
                is_end = isinstance(statement, str) and ends_unit(statement)
                if statement == CONTAINS:
                    found = item if number == 0 else None
                    is_inside_procedure = has_ended = False
                elif has_ended:
                    found = None
                else:
                    has_ended = is_end and not is_inside_procedure
                    is_inside_procedure = not is_end
        return found

    def holds_unit_end(self, item: Item) -> bool:
        """Whether an item is a FORTRAN `END` or a CONTAINS, or pastes one."""
        if isinstance(item, Operator):
            return item.kind is kinds.CALL and item.name.text in self._blocks_with_unit_end
        return isinstance(item, Statement) and item not in self._in_interfaces and ends_scope(item)

    @cached_property
    def _blocks_with_unit_end(self) -> set[str]:
        callers: dict[str, list[str]] = {}
        pending = []
        for name, block in self._deck.blocks.items():
            for item in block.statements():
                if isinstance(item, Statement):
                    pending += [name] if self.holds_unit_end(item) else []
                elif item.kind is kinds.CALL:
                    callers.setdefault(item.name.text, []).append(name)
        found = set()
        while pending:
            found.add(name := pending.pop())
            pending += callers.pop(name, ())
        return found

    def _pasted(self, item: Statement | Operator) -> Iterator[str | Operator]:
        """The operators and statements that an item stands for, taking each called block once."""
        pending = [item]
        seen = set()
        while pending:
            item = pending.pop()
            if item in self._in_interfaces:
                continue
            if isinstance(item, Statement):
                yield from filter(None, item.text.split(";"))
            elif item.kind is not kinds.CALL:
                yield item
            elif item.name.text in self._deck.blocks and item.name.text not in seen:
                seen.add(item.name.text)
                pending += reversed(self._deck.blocks[item.name.text].statements())

    @cached_property
    def _in_interfaces(self) -> set[Statement | Operator]:
        """What follows each INTERFACE, to its END INTERFACE. It is all part of one declaration."""
        inside = set()
        for block in self._deck.blocks.values():
            depth = 0
            for item in block.statements():
                if depth > 0:
                    inside.add(item)
                if isinstance(item, Statement) and "INTERFACE" in item.text:
                    parts = item.text.split(";")
                    depth += parts.count("INTERFACE") - parts.count("ENDINTERFACE")
        return inside

    @cached_property
    def _all_arrays(self) -> frozenset[str]:
        bodies = (block.body for block in self._deck.blocks.values())
        texts = (item.text for body in bodies for item in body if isinstance(item, Statement))
        parts = (part for text in texts for part in text.split(";"))
        return frozenset(name for part in parts for name in _declared_arrays(part))


def ends_scope(statement: Statement) -> bool:
    """Whether the labels that follow it are another procedure's."""
    return any(ends_unit(part) or part == CONTAINS for part in statement.text.split(";"))


def _is_declaration(text: str | Operator, arrays: set[str]) -> bool:
    """Whether a statement is not executable; keeps `arrays` up to date."""
    if isinstance(text, Operator):
        return False
    if is_assignment(text):
        function = _STATEMENT_FUNCTION.match(text)
        return function is not None and arrays.isdisjoint((function[1], _ANY_NAME))
    if CONSTRUCT_NAME.match(text):
        return False
    if re.match(_UNIT_HEADER, text):
        arrays.clear()
        return True
    arrays.update(_declared_arrays(text))
    return bool(_DIMENSIONING.match(text) or _OTHER_NON_EXECUTABLE.match(text))


def _declared_arrays(text: str) -> Iterable[str]:
    if text.startswith("INCLUDE'"):
        yield _ANY_NAME
    keyword = _DIMENSIONING.match(text)
    if keyword is None or is_assignment(text) or re.match(_UNIT_HEADER, text):
        return
    at = keyword.end()
    attributes, _, names = text.partition("::")
    if ",DIMENSION(" in attributes:
        yield from (name[0] for name in map(_NAME.match, split_list(names)) if name)
    while declarator := _DECLARATOR.search(text, at):
        yield declarator[1]
        at = max(declarator.end(), closing_parenthesis(text, declarator.end() - 1))
