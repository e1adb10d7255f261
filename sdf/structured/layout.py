"""Cards for a statement that is made of new text and spans of an operator."""

from cards.card import FIELD_START, Card, Columns
from cards.source import Position
from cards.statement import Piece, Statement
from cards.writer import MAX_CARDS, write_statement
from sdf.operators import Span
from sdf.pasting import shifted_line
from sdf.structured.conditions import Parts


def rewritten(origin: Statement, indent: int, parts: Parts, by: Position | None) -> list[Card]:
    """The spans keep their line breaks, except in a constant."""
    card, at = origin.locate(origin.offset(0))
    lines: list[list[Piece]] = [[]]
    for part in parts:
        if isinstance(part, str):
            lines[-1].append(Piece(part, card, at))
            continue
        for piece in _pieces(origin, part):
            line = lines[-1]
            if line and piece.card is not card and not (piece.is_constant and line[-1].is_constant):
                lines.append([])
            card, at = piece.card, piece.at
            lines[-1].append(piece)
    first, *others = (
        line for line in lines if any(p.is_constant or p.text.strip(" ") for p in line)
    )
    cards = shifted_line(first, " " * FIELD_START, indent, by)
    for line in others:
        margin = line[0].card.text[:FIELD_START]
        begun = line[0].at - FIELD_START
        cards += shifted_line(line, margin, begun + indent - origin.indent, by)
    if len(cards) <= max(MAX_CARDS, len(origin.cards)):
        return cards
    return write_statement("", 0, [piece for line in lines for piece in line], Columns.BYTES, by)


def _pieces(statement: Statement, span: Span) -> list[Piece]:
    """Up to the end of the span's last character, which may stand for a constant."""
    last = statement.offset(span[1] - 1)
    end = next((each.end for each in statement.constants if each.start == last), last + 1)
    return statement.pieces(statement.offset(span[0]), end)
