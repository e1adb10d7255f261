"""Putting statements and comments on SDF's cards, as nearly as possible as they were written."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from cards.card import CARD_WIDTH, FIELD_START, LABEL_WIDTH, Card, Columns
from cards.statement import Piece, Statement
from cards.writer import CONTINUATION, MAX_CARDS, excerpt, write_statement
from restructure import breaks

_COLUMNS = Columns.CHARACTERS
_HANGING_INDENT = 3


def comment_line(card: Card) -> str:
    line = card.image
    # In SDF, this comment would end the program.
    return "C" + line[1:] if card.text.rstrip(" \t").upper() == "*END" else line


def remarks_of(statement: Statement) -> list[str]:
    remarks = []
    for piece in statement.comment_pieces():
        card = piece.card
        remarks.append((card.text[piece.at :] + _rest_of_remark(card)).rstrip(" \t"))
    for number, card in enumerate(statement.cards):
        if card.overflow.lstrip(" \t").startswith("!") and not statement.ends_in_comment(number):
            remarks.append(card.overflow.strip(" \t"))
    return remarks


def _rest_of_remark(card: Card) -> str:
    return card.overflow if card.overflow_is_text else ""


def whole(statement: Statement, start: int = 0) -> list[Piece]:
    return excerpt(statement, start, len(statement.text))


def remark_lines(remarks: Sequence[str], indent: int) -> list[str]:
    """A long one gives up its indentation, and keeps clear of column 6."""
    lines = []
    for remark in remarks:
        room = CARD_WIDTH - FIELD_START - _COLUMNS.count(remark)
        lines.append(" " * (FIELD_START + min(indent, room)) + remark if room >= 0 else remark)
    return lines


def fits_one_card(indent: int, pieces: Sequence[Piece]) -> bool:
    return _fits(" " * (FIELD_START + indent) + "".join(piece.text for piece in pieces))


def lay_out(
    label: str,
    indent: int,
    pieces: Sequence[Piece],
    remarks: Sequence[str] = (),
    keeps_breaks: bool = False,
) -> list[str]:
    """Unless it `keeps_breaks`, the author's line breaks serve only if one card is too few."""
    margin = label.rjust(LABEL_WIDTH) + " "
    one_line = margin + " " * indent + "".join(piece.text for piece in pieces)
    is_broken = pieces[0].card is not pieces[-1].card
    lines = [one_line] if _fits(one_line) and not (keeps_breaks and is_broken) else None
    if lines is None and is_broken:
        lines = _broken_as_written(margin, indent, pieces)
    if lines is None:
        lines = _broken_afresh(margin, indent, pieces)
    if lines is None:
        lines = [card.text for card in write_statement(margin, indent, pieces, _COLUMNS)]
    if len(remarks) == 1 == len(lines) and _fits(remarked := f"{lines[0]}  {remarks[0]}"):
        return [remarked]
    return remark_lines(remarks, indent) + [line.rstrip(" ") for line in lines]


def _broken_as_written(margin: str, indent: int, pieces: Sequence[Piece]) -> list[str] | None:
    """None if a line would not fit, or if moving it would change a constant."""
    rows = [list(row) for _, row in groupby(pieces, lambda piece: piece.card)]
    for above, below in pairwise(rows):
        if above[-1].is_constant and below[0].is_constant:
            return None
    lines = [margin + " " * indent + "".join(piece.text for piece in rows[0])]
    shift = indent - _indent_of(rows[0][0].card)
    for row in rows[1:]:
        card, text = row[0].card, "".join(piece.text for piece in row)
        if not text.strip(" ") and not row[0].is_constant:
            continue
        mark = card.text[:FIELD_START] if card.is_continuation else CONTINUATION
        wanted = max(
            _indent_of(card) + shift, indent + _HANGING_INDENT * (not card.is_continuation)
        )
        room = CARD_WIDTH - FIELD_START - _COLUMNS.count(text)
        if room < min(indent, wanted) // 2:
            return None
        lines.append(mark + " " * min(wanted, room) + text)
    return lines if _fits(lines[0]) else None


def _broken_afresh(margin: str, indent: int, pieces: Sequence[Piece]) -> list[str] | None:
    hanging = indent + _HANGING_INDENT
    rows = breaks.rows(pieces, indent, hanging)
    if rows is None or len(rows) > MAX_CARDS:
        return None
    first, *rest = rows
    return [margin + " " * indent + first, *(CONTINUATION + " " * hanging + row for row in rest)]


def _indent_of(card: Card) -> int:
    field = card.text[FIELD_START:]
    return len(field) - len(field.lstrip(" \t"))


def _fits(line: str) -> bool:
    return _COLUMNS.count(line) <= CARD_WIDTH


def copied(line: Statement | Card, keeps_label: bool = True) -> Iterator[str]:
    """A statement or a comment where it stands, without sequence numbers."""
    if isinstance(line, Card):
        yield comment_line(line)
    elif _reads_the_same(line):
        for card in line.all_cards:
            if card.is_comment:
                yield comment_line(card)
            else:
                yield _card_line(card, line, keeps_label)
    else:
        yield from (comment_line(card) for card in line.all_cards if card.is_comment)
        label = line.label if keeps_label else ""
        yield from lay_out(label, line.indent, whole(line), remarks_of(line), keeps_breaks=True)


def _card_line(card: Card, statement: Statement, keeps_label: bool) -> str:
    text = card.text.rstrip(" ")
    return text if keeps_label or not statement.label else " " * LABEL_WIDTH + text[LABEL_WIDTH:]


def _reads_the_same(statement: Statement) -> bool:
    """SDF stops at column 72, and pads a card to there by its characters, not its bytes."""
    if not statement.text:
        return True
    for number, card in enumerate(statement.cards):
        if len(card.text.rstrip(" ")) > CARD_WIDTH:
            return False
        has_remark = statement.ends_in_comment(number) or card.overflow.lstrip(" \t")[:1] == "!"
        if has_remark and card.overflow_is_text:
            return False
        is_padded_alike = card.width == CARD_WIDTH and card.text.isascii()
        if not is_padded_alike and statement.ends_in_constant(number):
            return False
    return True
