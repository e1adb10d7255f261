"""A statement's words as free form spells them: no blank inside one, and one where two meet."""

import re
from collections.abc import Iterator, Set
from itertools import pairwise
from typing import NamedTuple

from cards.card import VerbatimCard
from cards.literals import CONSTANT_MARK, Constant
from cards.statement import Statement
from cards.words import Kind, Word, Words

_NOT_BLANK = re.compile("[^ ]")
_BARE_PARAMETER = re.compile(r" *PARAMETER +[A-Z][A-Z0-9_$]* *=", re.IGNORECASE).match
_FORMAT_SEPARATORS = (",", "/", ":")


class Spelt(NamedTuple):
    text: str
    start: int
    end: int
    """Both are offsets of the statement's field."""
    needs_blank: bool
    """Whether it would run into the word before."""
    constant: Constant | None


class FreeWords:
    def __init__(self, statement: Statement, starts_unit: bool, macros: Set[str]) -> None:
        self._statement = statement
        self._offsets = [match.start() for match in _NOT_BLANK.finditer(statement.masked)]
        self._constants = {constant.start: constant for constant in statement.constants}
        self._directives = _offsets_of_verbatim_cards(statement)
        self._in_macros = _offsets_inside(macros, statement)
        self.words: list[Spelt] = []
        self.precedes_unit = starts_unit
        self.is_include = False
        start = 0
        for text in statement.text.split(";"):
            if start:
                self._add(Word(start - 1, start, "other"), "other", is_format=False)
            if text:
                self._add_statement(text, start)
            start += len(text) + 1

    def _add_statement(self, text: str, start: int) -> None:
        is_parameter = bool(_BARE_PARAMETER(self._statement.masked, self._offsets[start]))
        words = Words(text, self.precedes_unit, is_parameter)
        self.is_include = words.keyword == "INCLUDE"
        if not self.is_include:
            self.precedes_unit = words.precedes_unit()
        first = len(self.words)
        before: Kind = "other"
        for word in words.words:
            for part in self._parts(Word(start + word.start, start + word.end, word.kind)):
                self._add(part, before, words.keyword == "FORMAT")
                before = part.kind
        if words.keyword == "FORMAT":
            self.words[first:] = _with_quoted_text(self.words[first:])

    def _parts(self, word: Word) -> Iterator[Word]:
        """An unknown word keeps its blanks, and no word runs across a directive."""
        if word.kind != "unknown" and not self._directives:
            yield word
            return
        start = word.start
        for index in range(word.start + 1, word.end):
            before, here = self._offsets[index - 1 : index + 1]
            is_apart = word.kind == "unknown" and here > before + 1
            if is_apart or any(before < offset <= here for offset in self._directives):
                yield Word(start, index, word.kind)
                start = index
        yield Word(start, word.end, word.kind)

    def _add(self, word: Word, before: Kind, is_format: bool) -> None:
        start = self._offsets[word.start]
        text, end, constant = self._spelling(word)
        if text == "&":
            text = "*"  # The older mark of an alternate return would continue a line.
        needs_blank = False
        may_touch = is_format or word.kind in ("joinable", "unknown") or start in self._in_macros
        if self.words and not may_touch:
            last = self.words[-1].text[-1]
            follows_keyword = before in ("keyword", "joinable")
            needs_blank = last.isalnum() and (
                text[0].isalnum() or (follows_keyword and bool(constant))
            )
        self.words.append(Spelt(text, start, end, needs_blank, constant))

    def _spelling(self, word: Word) -> tuple[str, int, Constant | None]:
        """Its text, the offset just past it, and the constant that is a part of it."""
        statement = self._statement
        start, end = self._offsets[word.start], self._offsets[word.end - 1] + 1
        text = statement.masked[start:end].replace(" ", "")
        if CONSTANT_MARK not in text:
            return text, end, None
        constant = self._constants[statement.masked.index(CONSTANT_MARK, start)]
        text = text.replace(CONSTANT_MARK, _as_written(constant, statement.field))
        return text, max(end, constant.end), constant


def _offsets_inside(macros: Set[str], statement: Statement) -> set[int]:
    """A macro's name must stay whole, even if it begins as a keyword does: DONE is not DO NE."""
    names = re.finditer(r"\w+", statement.masked) if macros else ()
    return {at for name in names if name[0] in macros for at in range(name.start() + 1, name.end())}


def _offsets_of_verbatim_cards(statement: Statement) -> list[int]:
    offsets, passed = [], 0
    for card in statement.all_cards[1:]:
        if isinstance(card, VerbatimCard):
            offsets.append(statement.end_of_card(passed))
        passed += not card.is_comment
    return offsets


def _as_written(constant: Constant, field: str) -> str:
    if not constant.is_hollerith:
        return field[constant.start : constant.end]
    count = field[constant.start : constant.end - len(constant.value)]
    return "".join(count.split()) + constant.value


def _with_quoted_text(words: list[Spelt]) -> list[Spelt]:
    """A format's words. A count ended each Hollerith constant, and now a comma has to."""
    spelt = list(words)
    for index, word in enumerate(words):
        if _is_hollerith(word):
            assert word.constant
            text = "'" + word.constant.value.replace("'", "''") + "'"
            spelt[index] = word._replace(
                text=text, constant=word.constant._replace(is_hollerith=False)
            )
    for index, (left, right) in enumerate(pairwise(words)):
        is_separated = left.text in ("(", *_FORMAT_SEPARATORS) or right.text in (
            ")",
            *_FORMAT_SEPARATORS,
        )
        if (_is_hollerith(left) or _is_hollerith(right)) and not is_separated:
            spelt[index] = spelt[index]._replace(text=spelt[index].text + ",")
        elif left.constant and right.constant:
            spelt[index + 1] = spelt[index + 1]._replace(needs_blank=True)
    return spelt


def _is_hollerith(word: Spelt) -> bool:
    return word.constant is not None and word.constant.is_hollerith
