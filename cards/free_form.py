"""From cards to free-form source. Text keeps its columns and its line breaks where it can."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from cards.card import FIELD_START, LABEL_WIDTH, Card, Columns, VerbatimCard
from cards.diagnostics import Diagnostics, Mistake
from cards.fixed_form import CardReader
from cards.free_words import FreeWords, Spelt
from cards.limits import MAX_INCLUDE_DEPTH
from cards.sentinels import with_free_continuation
from cards.source import to_display
from cards.statement import Statement, join_statements
from cards.writer import character_start

LINE_WIDTH = 132
_GOES_ON = " &"
_ROOM = LINE_WIDTH - len(_GOES_ON)
_HANGING_INDENT = 3
_DEEPEST_INDENT = 60
_FIXED_FORM_COMMENT = re.compile(r"\*|C(?![A-Z])", re.IGNORECASE)
"""Unlike COMMON or CALL in column 1."""


@dataclass
class _Row:
    """What the author wrote as one line of a statement."""

    margin: str
    words: list[tuple[int, str]] = field(default_factory=list)
    """Each after so many blanks."""
    remark: str = ""
    """With the blanks before it."""


def free_form_lines(
    cards: Iterable[Card], reader: CardReader, diagnostics: Diagnostics
) -> Iterator[str]:
    return with_free_continuation(_Writer(reader, diagnostics).lines(cards))


class _Writer:
    def __init__(self, reader: CardReader, diagnostics: Diagnostics) -> None:
        self._read_include = reader.read_include
        self._include_depth = 0
        self._diagnostics = diagnostics
        self._starts_unit = True
        self._conditionals: list[bool] = []
        """What `_starts_unit` was at each open `#if`."""
        self._macros: set[str] = set()
        self._open_until: int | None = None
        """For a statement whose last card is conditional: how many `#if`s are open outside it."""

    def lines(self, cards: Iterable[Card]) -> Iterator[str]:
        for item in join_statements(cards, Columns.BYTES):
            yield from self.statement(item) if isinstance(item, Statement) else self.aside(item)
        yield from self.end_open_statement()

    def statement(self, statement: Statement) -> Iterator[str]:
        yield from self.end_open_statement()
        spelt = FreeWords(statement, self._starts_unit, self._macros)
        if spelt.is_include and (included := self._fixed_form_include(statement)):
            yield from self._in_place_of(statement, included)
            return
        self._starts_unit = spelt.precedes_unit
        items = _rows(statement, spelt.words)
        last = next(item for item in reversed(items) if isinstance(item, _Row))
        if spelt.words and _ends_unsafely(spelt.words[-1]):
            last.words.append((0, ";"))
        outside = len(self._conditionals)
        for item in items:
            if isinstance(item, _Row):
                if item is last and len(self._conditionals) > outside:
                    self._open_until = outside
                yield from _lines(item, goes_on=item is not last or self._open_until is not None)
                continue
            if isinstance(item, VerbatimCard) and len(self._conditionals) == outside:
                self._check_stays_in_branch(item)
            yield from self.aside(item) if isinstance(item, Card) else [item]

    def aside(self, card: Card) -> Iterator[str]:
        """A comment or a verbatim line."""
        text = card.text
        if not isinstance(card, VerbatimCard):
            yield "!" + text[1:] if text[:1] in ("C", "c", "*") else text
        elif card.is_directive:
            yield text
            yield from self._follow_directive(card)
        else:
            self._diagnostics.warning(card.position(), "free form has no D lines; it is a comment")
            yield "!" + text

    def end_open_statement(self) -> Iterator[str]:
        """Any of its lines may be the last that is compiled, so all of them go on to this one."""
        if self._open_until is not None:
            self._open_until = None
            yield " " * FIELD_START + ";"

    def _follow_directive(self, card: VerbatimCard) -> Iterator[str]:
        if card.conditional == "if":
            self._conditionals.append(self._starts_unit)
        elif card.conditional == "else" and self._conditionals:
            self._starts_unit = self._conditionals[-1]
        elif card.conditional == "endif" and self._conditionals:
            self._conditionals.pop()
            if self._open_until == len(self._conditionals):
                yield from self.end_open_statement()
        elif card.defined_name:
            self._macros.add(card.defined_name)
        elif card.text[1:].lstrip(" \t").startswith("include"):
            self._warn_of_include(card, 0)

    def _check_stays_in_branch(self, card: VerbatimCard) -> None:
        if card.conditional in ("else", "endif"):
            text = "a statement goes on past the end of its branch; check the & in each branch"
            self._diagnostics.warning(card.position(), text)

    def _fixed_form_include(self, include: Statement) -> list[Card]:
        """The cards of an included file, if it could not be read as free form."""
        try:
            cards = self._read_include(to_display(include.constants[0].value), include.position())
        except Mistake:
            self._warn_of_include(include.cards[0], FIELD_START + include.indent)
            return []
        is_free_already = any(card.text.partition("!")[0].rstrip().endswith("&") for card in cards)
        return cards if not is_free_already and any(map(_is_fixed_form_only, cards)) else []

    def _in_place_of(self, include: Statement, cards: list[Card]) -> Iterator[str]:
        if self._include_depth == MAX_INCLUDE_DEPTH:
            text = f"INCLUDE files nest deeper than the limit of {MAX_INCLUDE_DEPTH}"
            self._diagnostics.stop(Mistake(include.position(), text))
        text = "this file is in fixed form, so its text is written in place of the INCLUDE"
        self._diagnostics.warning(include.position(), text)
        yield from ("!" + card.text[1:] for card in include.all_cards)
        self._include_depth += 1
        yield from self.lines(cards)
        self._include_depth -= 1

    def _warn_of_include(self, card: Card, index: int) -> None:
        text = "the included file is not converted; it will be read as free form"
        self._diagnostics.warning(card.position(index), text)


def _is_fixed_form_only(card: Card) -> bool:
    """A comment that does not begin with `!`, a continuation card, or a sequence number."""
    if card.is_comment:
        return _FIXED_FORM_COMMENT.match(card.text) is not None
    has_margin = not card.text[:LABEL_WIDTH].strip(" ")
    return (has_margin and card.is_continuation) or bool(
        card.overflow and not card.overflow_is_text
    )


def _ends_unsafely(word: Spelt) -> bool:
    """At the end of a line, a Hollerith constant's blanks may be lost and its `&` misread."""
    return word.constant is not None and word.text.endswith((" ", "&"))


def _rows(statement: Statement, words: list[Spelt]) -> list[_Row | Card | str]:
    """With the comments among them. A word that two cards share goes with the first."""
    remarks = {statement.locate(start)[0]: (start, end) for start, end in statement.comments}
    row = _Row(_margin(statement))
    items: list[_Row | Card | str] = [row]
    remaining = words[::-1]
    number = card_start = 0
    before: Spelt | None = None
    for card in statement.all_cards:
        if card is not statement.cards[min(number, len(statement.cards) - 1)]:
            items.append(card)
            continue
        card_end = statement.end_of_card(number)
        done = max(card_start, before.end) if before else card_start
        while remaining and remaining[-1].start < card_end:
            word = remaining.pop()
            blanks = word.start - done
            if before and before.end <= card_start:
                if items[-1] is row and _were_one_line(statement, before, word):
                    at = statement.position_of_offset(word.start)
                    blanks = int(at.line_text[at.offset - 1 : at.offset] == " ")
                else:
                    items.append(row := _Row(" " * FIELD_START))
            row.words.append((max(blanks, word.needs_blank) if row.words else blanks, word.text))
            before, done = word, word.end
        if card in remarks:
            start, end = remarks[card]
            remark = " " * (start - done) + statement.field[start:end].rstrip(" ")
            if row.remark or items[-1] is not row:
                items.append(" " * FIELD_START + remark)
            else:
                row.remark = remark
        number, card_start = number + 1, card_end
    return items


def _margin(statement: Statement) -> str:
    written = statement.cards[0].text[:LABEL_WIDTH]
    label = statement.label.lstrip("0") or statement.label
    is_usual = written.strip(" ") == label
    return (written if is_usual else label.rjust(LABEL_WIDTH)).ljust(FIELD_START)


def _were_one_line(statement: Statement, left: Spelt, right: Spelt) -> bool:
    """Whether it was only the width of a card that parted them."""
    one, other = (statement.position_of_offset(at) for at in (left.end - 1, right.start))
    return (one.source, one.line) == (other.source, other.line)


def _lines(row: _Row, goes_on: bool) -> Iterator[str]:
    indent = len(row.margin) + (row.words[0][0] if row.words else 0)
    hanging = " " * min(indent + _HANGING_INDENT, _DEEPEST_INDENT)
    line = row.margin
    for number, (blanks, text) in enumerate(row.words):
        if number and len(line) + blanks + len(text) > _ROOM:
            yield line + _GOES_ON
            line, blanks = hanging, 0
        line += " " * blanks + text
        while len(line) > _ROOM:
            cut = _cut_in_constant(line)
            yield line[:cut] + "&"
            line = f"{hanging}&{line[cut:]}"
    if not row.words and not line.strip(" "):
        # Free form has no line that is only `&`.
        yield from [line + row.remark] if row.remark else []
        return
    line += _GOES_ON if goes_on else ""
    remark = " " + row.remark.lstrip(" ") if goes_on and row.remark else row.remark
    if len(line) + len(remark) > LINE_WIDTH:
        yield " " * FIELD_START + remark.lstrip(" ")
        remark = ""
    yield line + remark


def _cut_in_constant(line: str) -> int:
    """Neither inside a letter nor, if that can be helped, between a doubled quote's two."""
    cuts = range(_ROOM - 1, _ROOM // 2, -1)
    return character_start(line, next((at for at in cuts if line[at] not in "'\""), cuts[0]))
