"""From cards to program units, reading INCLUDE files on the way."""

import re
from collections.abc import Callable, Iterable, Iterator

from cards.card import FIELD_START, Card, Columns
from cards.cuts import suggest_longer_lines, tags_in, warn_of_cuts
from cards.diagnostics import Diagnostics, Mistake
from cards.limits import MAX_INCLUDE_DEPTH
from cards.progress import Progress, reported, unheard
from cards.semicolons import split_at_semicolons
from cards.shapes import NAME
from cards.source import Position, to_display
from cards.statement import Statement, check_margins, join_statements
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.parse.actions import parse_statement
from fortran_backend.f77.parse.boundary import Boundary
from fortran_backend.f77.parse.nesting import Nesting
from fortran_backend.f77.parse.scanner import scan_statement
from fortran_backend.f77.tokens import Token
from fortran_backend.frontend import Settings

MAX_STATEMENTS = 500_000

IncludeReader = Callable[[str, Position], Iterable[Card]]
"""Gives the cards of the file that an INCLUDE line names, or raises a `Mistake`."""

_LABEL = re.compile(r"[0-9]+")
_PLAIN_ACTION = re.compile(rf"CALL|GOTO|PRINT|READ|STOP|WRITE|(?!DO|PARAMETER){NAME}=")
"""A statement that declares nothing and opens no block."""
_FREE_FORM_START = re.compile(
    r" {0,4}(?:program|module|subroutine|function|implicit|integer|real|print|write|end|use)\b",
    re.IGNORECASE,
)


class UnitReader:
    """Reads the files of one program."""

    def __init__(
        self, read_include: IncludeReader, diagnostics: Diagnostics, settings: Settings
    ) -> None:
        self._boundary = Boundary(diagnostics)
        self._nesting = Nesting(self._boundary, diagnostics)
        self.units = self._nesting.units
        self.tokens: list[Token] | None = None
        """Set this to a list to have the tokens kept."""
        self._read_include = read_include
        self._diagnostics = diagnostics
        self._settings = settings
        self._count = 0

    def read(self, cards: Iterable[Card], progress: Progress = unheard) -> None:
        statements = list(self._statements(cards))
        if free := _free_form_evidence(statements):
            text = "this looks like free-form Fortran; sdfc reads fixed form, in columns 7 to 72"
            self._diagnostics.stop(Mistake(free, text))
        self._parse_all(statements, 0, progress)
        self._nesting.end_file()

    def _statements(self, cards: Iterable[Card]) -> Iterator[Statement]:
        # Counting is quick, so it is all done before any statement is looked into.
        items = join_statements([*self._counted(cards)], Columns.BYTES)
        return (item for item in items if isinstance(item, Statement))

    def _counted(self, cards: Iterable[Card]) -> Iterator[Card]:
        for card in cards:
            if card.is_comment:
                continue
            self._count_in(0 if card.is_continuation else 1, card)
            yield card

    def _count_in(self, statements: int, card: Card) -> None:
        self._count += statements
        if self._count > MAX_STATEMENTS:
            text = f"the program has more than the limit of {MAX_STATEMENTS:,} statements"
            self._diagnostics.stop(Mistake(card.position(FIELD_START), text))

    def _single(self, statements: list[Statement]) -> Iterator[Statement]:
        tags = tags_in(statements)
        for whole in statements:
            warn_of_cuts(whole, self._diagnostics, tags)
            suggest_longer_lines(whole, self._diagnostics)
            self._count_in(whole.text.count(";"), whole.cards[0])
            yield from split_at_semicolons(whole)

    def _parse_all(
        self, lines: Iterable[Statement], depth: int, progress: Progress = unheard
    ) -> None:
        statements = list(self._single(list(lines)))
        last_refused = -1
        for index, statement in enumerate(reported(statements, "parsing", progress)):
            if index <= last_refused:
                continue
            if (last := self._boundary.refuses_definition(statements, index)) is not None:
                last_refused = last
                self._nesting.refuse(_stand_in_for(statement))
                continue
            try:
                parsed = self._parse(statement)
                if isinstance(parsed, tree.Include):
                    self._include(parsed, depth)
                else:
                    self._nesting.add(parsed)
            except Mistake as mistake:
                self._recover(statement, mistake)

    def _recover(self, statement: Statement, mistake: Mistake) -> None:
        stand_in = _stand_in_for(statement)
        if self._boundary.refuses_statement(statement, mistake.diagnostic):
            self._nesting.refuse(stand_in)
            return
        self._diagnostics.add(mistake.diagnostic)
        self._nesting.add(stand_in)
        has_lost_label = statement.label and not _LABEL.fullmatch(statement.label)
        if has_lost_label or not _PLAIN_ACTION.match(statement.text):
            self.units[-1].is_damaged = True

    def _parse(self, statement: Statement) -> tree.Statement:
        check_margins(statement, _LABEL)
        statement.check_characters()
        if statement.label and not (int(statement.label) and statement.text):
            problem = "a label cannot be zero" if statement.text else "this label has no statement"
            raise Mistake(statement.label_position, problem)
        tokens = scan_statement(statement, starts_unit=self._nesting.expects_header)
        if self.tokens is not None:
            self.tokens += tokens
        parsed = parse_statement(tokens)
        parsed.label = int(statement.label or 0)
        return parsed

    def _include(self, include: tree.Include, depth: int) -> None:
        at = include.at.position
        if depth == MAX_INCLUDE_DEPTH:
            text = f"INCLUDE files nest deeper than the limit of {MAX_INCLUDE_DEPTH}"
            self._diagnostics.stop(Mistake(at, f"{text}; does one include itself?"))
        if include.label:
            raise Mistake(at, "an INCLUDE line cannot have a label")
        cards = self._read_include(to_display(include.name), at)
        self._parse_all(self._statements(cards), depth + 1)


def _stand_in_for(statement: Statement) -> tree.Unreadable:
    label = int(statement.label) if _LABEL.fullmatch(statement.label) else 0
    return tree.Unreadable(Token("keyword", "CONTINUE", statement, 0), label=label)


def _free_form_evidence(statements: list[Statement]) -> Position | None:
    """The first sign that a file is free form, unless it looks like one slip in fixed form."""
    signs = []
    for statement in statements:
        if statement.text.endswith("&"):
            return statement.position(len(statement.text) - 1)
        for card in statement.cards:
            if card.text[:FIELD_START].strip(" 0123456789") and _FREE_FORM_START.match(card.text):
                signs.append(card.position(len(card.text) - len(card.text.lstrip(" "))))
    return signs[0] if len(signs) > max(1, len(statements) // 50) else None
