"""A FORTRAN file as SDF/3: each unit is restructured and proved, or else left as it is."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cards.card import Card, Columns, ReadCard, VerbatimCard
from cards.diagnostics import Diagnostics, Mistake, SourceError
from cards.fixed_form import CardReader, Form
from cards.preprocessor.directives import FileFinder
from cards.source import Position, Source
from cards.statement import join_statements
from fortran_backend.f77 import statements as tree
from restructure.jumps import Counts
from restructure.layout import copied
from restructure.macros import check_uses_none, flow_macros
from restructure.names import Names
from restructure.naming import Namer
from restructure.procedure import Procedure
from restructure.proof import Disproved, prove_comments_kept, prove_same
from restructure.text import Lines
from restructure.units import (
    Parsed,
    Unfit,
    has_directives,
    name_in_header,
    parse,
    procedures,
    split_units,
)
from restructure.writer import header_line
from sdf.deck import read_deck
from sdf.expand import expand
from sdf.translate import translate
from sdf.verbatim import with_verbatim_cards


class Unit(NamedTuple):
    name: str
    lines: list[str]
    counts: Counts | None
    """None if it is left as it is."""


def restructure(
    source: Source, form: Form, find_file: FileFinder, diagnostics: Diagnostics
) -> list[Unit]:
    numbers = range(1, len(source.lines) + 1)
    read: list[Card] = [ReadCard(source, n, Columns.BYTES, width=form.line_length) for n in numbers]
    cards = [_with_d_lines(card) for card in with_verbatim_cards(read)]
    file = _File(source, cards, CardReader(form, find_file, diagnostics), diagnostics)
    units = [file.unit(each) for each in split_units(cards)]
    diagnostics.stop_if_errors()
    return units


def _with_d_lines(card: Card) -> Card:
    """To FORTRAN every line with D in column 1 is a comment, but to SDF `DO 10` is a slip."""
    if card.text.startswith(("D", "d")) and not isinstance(card, VerbatimCard):
        at = card.position()
        return ReadCard(Source(at.source.name, ["C" + card.image]), 1, Columns.BYTES)
    return card


class _File:
    def __init__(
        self, source: Source, cards: Sequence[Card], reader: CardReader, diagnostics: Diagnostics
    ) -> None:
        self._source = source
        self._reader = reader
        self._has_macros = has_directives(cards)
        self._flow_macros = flow_macros(cards)
        self._diagnostics = diagnostics
        self._block_names = Namer()

    def unit(self, cards: Sequence[Card]) -> Unit:
        name, block = name_in_header(cards), ""
        try:
            check_uses_none(self._flow_macros, cards)
            if parsed := self._parse(cards):
                name = _name_of(parsed.unit)
                # *LEAVE knows both a block and a counted loop by its name.
                self._block_names.reserve(_loop_variables(parsed.unit))
                block = self._block_names.block_name(name)
                return self._restructured(block, cards, parsed)
        except Disproved as failure:
            self._warn(
                name, failure, "the proof of its new form failed, which is a fault of sdfc: "
            )
        except Unfit as reason:
            self._warn(name, reason)
        except Mistake as mistake:
            if self._has_macros:
                self._warn(name, mistake)
            else:
                self._diagnostics.add(mistake.diagnostic)
        return _as_it_is(name, block or self._block_names.block_name(name), cards)

    def _parse(self, cards: Sequence[Card]) -> Parsed | None:
        found = Diagnostics()
        try:
            parsed = parse(cards, self._reader, found)
        except SourceError as error:
            first = next(each for each in error.diagnostics if each.severity == "error")
            if self._has_macros and isinstance(first.where, Position):
                raise Unfit(first.where, f"without the preprocessor, {first.text}") from None
            parsed = None
        for diagnostic in found.in_order():
            self._diagnostics.add(diagnostic)
        for mistake in parsed.unread if parsed else ():
            where, text = mistake.diagnostic.where, mistake.diagnostic.text
            self._diagnostics.warning(where, f"{text}; it is taken to hold only declarations")
        return parsed

    def _restructured(self, block: str, cards: Sequence[Card], parsed: Parsed) -> Unit:
        host = Names(parsed.unit, None, bool(parsed.unread), self._has_macros)
        scopes = {parsed.unit: host}
        for internal in parsed.unit.internals:
            scopes[internal] = Names(internal, host, bool(parsed.unread), self._has_macros)
        temporary = _unused_name(parsed.unit)
        text, counts = Lines(cards, parsed), Counts()
        lines: list[str] = []
        for number, (unit, names) in enumerate(scopes.items(), 1):
            procedure = Procedure(
                unit, names, text.take(unit, names, number == len(scopes)), temporary
            )
            if unit is not parsed.unit:
                block = self._block_names.block_name(_name_of(unit))
            lines += procedure.lines(block, self._block_names, counts)
        self._prove(cards, lines, scopes, temporary)
        return Unit(_name_of(parsed.unit), lines, counts)

    def _prove(
        self,
        cards: Sequence[Card],
        lines: list[str],
        scopes: dict[tree.Unit, Names],
        temporary: str,
    ) -> None:
        at = next(iter(scopes)).header.at.position
        written = Source(self._source.name, "\n".join(lines).split("\n"))
        found = Diagnostics()
        try:
            deck = read_deck(written, found)
            expanded = [card for card, _ in expand(translate(deck, found), found)]
            new = parse(expanded, self._reader, found)
            results = list(procedures(new.unit)) if new else []
            if len(results) != len(scopes):
                raise Disproved(at, "its procedures differ")
            for (old, names), result in zip(scopes.items(), results, strict=True):
                prove_same(old, result, names, temporary)
        except Disproved:
            raise
        except Mistake as mistake:
            raise Disproved(at, mistake.diagnostic.text) from None
        except SourceError as error:
            first = next(each for each in error.diagnostics if each.severity == "error")
            raise Disproved(at, first.text) from None
        prove_comments_kept(
            join_statements(cards, Columns.BYTES), join_statements(deck.cards(), Columns.CHARACTERS)
        )

    def _warn(self, name: str, reason: Mistake, preface: str = "") -> None:
        where, text = reason.diagnostic.where, reason.diagnostic.text
        self._diagnostics.warning(where, f"{name} is left as it is: {preface}{text}")


def _as_it_is(name: str, block: str, cards: Sequence[Card]) -> Unit:
    body = [text for line in join_statements(cards, Columns.BYTES) for text in copied(line)]
    return Unit(name, [header_line(f"*MAIN {block}"), *body, header_line("*END")], None)


def _name_of(unit: tree.Unit) -> str:
    if unit.header.name:
        return unit.header.name.text
    return "MAIN" if unit.header.kind == "PROGRAM" else "DATA"


def _loop_variables(unit: tree.Unit) -> set[str]:
    loops = (s for each in procedures(unit) for s in each.body if isinstance(s, tree.Do))
    return {loop.control.variable.at.text for loop in loops if loop.control}


def _unused_name(unit: tree.Unit) -> str:
    statements = (s for each in procedures(unit) for s in (each.header, *each.body))
    text = "\n".join(statement.at.statement.text for statement in statements)
    name, number = "SIGNUM", 1
    while name in text:
        number += 1
        name = f"SIGN{number}"
    return name
