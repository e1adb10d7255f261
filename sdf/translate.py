"""SDF/3 to SDF/2: the report's five translation tables, applied to each marked-up block."""

from collections.abc import Iterable

from cards.card import CARD_WIDTH, FIELD_START, Card, Columns, DeferredCard
from cards.diagnostics import Diagnostics
from cards.statement import Piece, Statement
from cards.writer import excerpt, trimmed, write_comment, write_statement
from sdf import kinds
from sdf.boundaries import Boundaries
from sdf.deck import Block, Deck, Item
from sdf.markup import Markup, mark_up
from sdf.operators import Operator, Span, parse_operator
from sdf.structures import Outline

_CHARACTERS = Columns.CHARACTERS
_STEP = 3
"""The indentation of a body within its header."""


class Provenance:
    """What the statements of a translation stand for, and how those operators are related."""

    def __init__(self) -> None:
        self.operators: dict[Item, Operator] = {}
        self.outline = Outline()

    def add(self, operators: dict[Item, Operator], outline: Outline) -> None:
        self.operators |= operators
        self.outline.structure |= outline.structure
        self.outline.target |= outline.target


def translate(deck: Deck, diagnostics: Diagnostics, provenance: Provenance | None = None) -> Deck:
    boundaries = Boundaries(deck)
    parts = list(deck.parts)
    for number, part in enumerate(parts):
        if isinstance(part, Block) and (markup := mark_up(part, diagnostics)):
            translation = _Translation(part, markup, diagnostics)
            parts[number] = translation.run(boundaries)
            if provenance:
                provenance.add(translation.operators, markup.outline)
    diagnostics.stop_if_errors()
    return Deck(parts)


class _Translation:
    def __init__(self, block: Block, markup: Markup, diagnostics: Diagnostics) -> None:
        self._block = block
        self._outline, self._labels = markup
        self._diagnostics = diagnostics
        self._body: list[Item] = []
        self.operators: dict[Item, Operator] = {}
        """The operator that each new statement stands for."""

    def run(self, boundaries: Boundaries) -> Block:
        header, body, end = block = self._block
        entry = boundaries.first_executable(block) if header in self._labels else None
        closing = boundaries.closing(block) if end in self._labels else None
        if entry and boundaries.pastes_specification(entry):
            self._refuse_mixture(entry)
        if entry or closing:
            self._check_one_unit(boundaries, closing)
        for item in (*body, end):
            if item is entry:
                self._emit(header, self._label(header), "CONTINUE", indent=_STEP)
            if item is closing:
                self._emit(end, self._label(end), "CONTINUE", indent=_STEP)
            if not isinstance(item, Operator):
                self._body.append(item)
            elif item is end or item.kind is kinds.CALL:
                self._keep(item)
            else:
                if item.statement.label or not item.statement.is_plain:
                    self._keep_label_and_comments(item)
                self._translate(item)
        *body, new_end = self._body
        assert isinstance(new_end, Operator)
        return Block(header, body, new_end)

    def _translate(self, operator: Operator) -> None:
        if operator.kind in kinds.JUMPS:
            self._jump(operator)
        elif operator.kind in kinds.TRANSFERS:
            self._transfer(operator)
        elif operator.kind is kinds.FORMAT:
            self._emit(operator, self._label(operator), (1, len(operator.statement.text)))
        elif operator.kind is kinds.LABEL:
            self._continue(operator)
        else:
            match self._outline.structure[operator].header.kind:
                case kinds.IF:
                    self._alternative(operator)
                case kinds.SELECT:
                    self._selection(operator)
                case _:
                    self._loop(operator)

    def _alternative(self, operator: Operator) -> None:
        if operator.kind in (kinds.ELSEIF, kinds.ELSE):
            self._goto(operator, self._outline.structure[operator].end)
        if operator.span:
            label = self._label(operator) if operator.kind is kinds.ELSEIF else ""
            following = self._label(self._outline.next_part[operator])
            self._emit(operator, label, "IF(.NOT.", operator.span, f") GOTO {following}")
        else:
            self._continue(operator)

    def _selection(self, operator: Operator) -> None:
        structure = self._outline.structure[operator]
        if operator.span:
            cases = (structure.cases.get(name.text, structure.otherwise) for name in operator.names)
            self._emit(operator, "", f"GOTO({','.join(map(self._label, cases))}),", operator.span)
            return
        if operator.kind is not kinds.END:
            # A value outside the list falls out of the computed GOTO onto the first of these.
            is_first = operator is structure.delimiters[0]
            self._goto(operator, structure.otherwise if is_first else structure.end)
        self._continue(operator)

    def _loop(self, operator: Operator) -> None:
        structure = self._outline.structure[operator]
        if operator.span:
            self._emit(operator, "", f"DO {self._label(structure.end)} ", operator.span)
            return
        if operator.kind is kinds.END and not structure.header.is_counted_loop:
            self._goto(operator, structure.header)
        self._continue(operator)

    def _jump(self, jump: Operator) -> None:
        target = self._outline.target[jump]
        if jump.kind is kinds.LEAVE:
            is_block = target is self._block.header
            end = self._block.end if is_block else self._outline.structure[target].end
            label = self._labels[end][-1]
        elif target.is_counted_loop:
            label = self._label(self._outline.structure[target].end)
        else:
            label = self._label(target)
        if jump.span:
            self._emit(jump, "", "IF", jump.span, f" GOTO {label}")
        else:
            self._emit(jump, "", f"GOTO {label}")

    def _transfer(self, transfer: Operator) -> None:
        assert transfer.span
        start, end = transfer.span
        text = transfer.statement.text
        label = self._label(self._outline.target[transfer])
        if start > len(transfer.kind.word):
            self._emit(transfer, "", (1, start), label, (end, len(text)))
            return
        items = (end + text.startswith(",", end), len(text))
        word = f"{transfer.kind.word[1:]} {label}"
        self._emit(transfer, "", *((f"{word}, ", items) if items[0] < items[1] else (word,)))

    def _label(self, operator: Operator) -> str:
        return self._labels[operator][0]

    def _goto(self, origin: Operator, target: Operator) -> None:
        self._emit(origin, "", f"GOTO {self._label(target)}")

    def _continue(self, operator: Operator) -> None:
        for label in self._labels.get(operator, ()):
            self._emit(operator, label, "CONTINUE")

    def _keep(self, operator: Operator) -> None:
        """Copy an operator that SDF/2 has too, moving any label off it."""
        if operator.statement.label:
            self._keep_label_and_comments(operator)
            self._emit(operator, "", (0, len(operator.statement.text)))
            unlabelled = self._body.pop()
            assert isinstance(unlabelled, Statement)
            operator = parse_operator(unlabelled)
        self._body.append(operator)

    def _keep_label_and_comments(self, operator: Operator) -> None:
        statement = operator.statement
        if len(statement.all_cards) > len(statement.cards):
            self._body += [card for card in statement.all_cards if card.is_comment]
        for comment in statement.comment_pieces():
            text = "C".ljust(FIELD_START + statement.indent) + comment.text[1:].lstrip(" ")
            self._body += write_comment(text, comment.card, _CHARACTERS)
        if statement.label:
            self._emit(operator, statement.label, "CONTINUE")
            del self.operators[self._body[-1]]  # The label is the author's.

    def _emit(self, origin: Operator, label: str, *parts: str | Span, indent: int = 0) -> None:
        """Add a statement made of new text and spans of the operator's own."""
        statement = origin.statement
        indent += statement.indent
        text = label.ljust(FIELD_START + indent)
        if statement.is_plain:
            for part in parts:
                text += part if isinstance(part, str) else _plain_copy(statement, part)
        if statement.is_plain and len(text) <= CARD_WIDTH:
            cards: list[Card] = [DeferredCard(text, _written, statement, label, indent, parts)]
        else:
            cards = _written(statement, label, indent, parts)
        made = Statement(cards, _CHARACTERS)
        self._body.append(made)
        self.operators[made] = origin

    def _refuse_mixture(self, entry: Item) -> None:
        if isinstance(entry, Operator):
            what, at = entry.name.text, entry.position
        else:
            what, at = "this line", entry.position()
        text = f"the label of *ENTER {self._block.name} has no place: {what} mixes"
        self._diagnostics.error(
            at, f"{text} declarations with executable statements; split it in two"
        )

    def _check_one_unit(self, boundaries: Boundaries, closing: Item | None) -> None:
        """Refuse a jump to the block's start or end that would leave its program unit."""
        header, body, _ = self._block
        ends = [number for number, item in enumerate(body) if boundaries.holds_unit_end(item)]
        last = next((number for number, item in enumerate(body) if item is closing), len(body))
        last_crossed = max((number for number in ends if number < last), default=-1)
        for number, item in enumerate(body if ends else ()):
            if isinstance(item, Operator) and self._outline.target.get(item) is header:
                if item.kind is kinds.ENTER:
                    crosses = number > ends[0]
                else:
                    crosses = not last_crossed < number < last
                if crosses:
                    text = f"this {item.kind.word} would jump past the END of its program unit"
                    self._diagnostics.error(item.position, text)


def _written(origin: Statement, label: str, indent: int, parts: Iterable[str | Span]) -> list[Card]:
    card, at = origin.locate(origin.offset(0))
    pieces: list[Piece] = []
    for part in parts:
        pieces += [Piece(part, card, at)] if isinstance(part, str) else excerpt(origin, *part)
    return write_statement(label, indent, pieces, _CHARACTERS)


def _plain_copy(statement: Statement, span: Span) -> str:
    return trimmed(statement.field[statement.offset(span[0]) : statement.offset(span[1])])
