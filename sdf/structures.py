"""Matching the operators of one SDF/3 block: structures with their parts, jumps with targets."""

from __future__ import annotations

from cards.diagnostics import Diagnostics, Mistake
from cards.source import Position
from cards.statement import Statement
from sdf.deck import Block
from sdf.operators import JUMPS, TRANSFERS, Kind, Name, Operator


class Structure:
    """An alternative or a loop: its header, its delimiters (`*ELSE` and the like) and its end."""

    def __init__(self, header: Operator, parent: Structure | None) -> None:
        self.header = header
        self.parent = parent
        self.delimiters: list[Operator] = []
        self.end = header
        self.cases: dict[str, Operator] = {}

    @property
    def otherwise(self) -> Operator:
        """Where control goes when no condition or case is chosen."""
        has_else = self.delimiters and self.delimiters[-1].kind is Kind.ELSE
        return self.delimiters[-1] if has_else else self.end

    def encloses(self, inner: Structure | None) -> bool:
        while inner is not None and inner is not self:
            inner = inner.parent
        return inner is self


class Outline:
    """How the operators of a block refer to each other."""

    def __init__(self) -> None:
        self.structure: dict[Operator, Structure] = {}
        """The structure that each header, delimiter and end is part of."""
        self.next_part: dict[Operator, Operator] = {}
        """The delimiter or end that follows each header and delimiter."""
        self.target: dict[Operator, Operator] = {}
        """The `*LABEL`, loop header or block header that a jump names; a transfer's `*FORMAT`."""


def outline(block: Block, diagnostics: Diagnostics) -> Outline:
    matcher = _Matcher(block)
    statements = block.statements()
    for previous, item in zip([block.header, *statements], [*statements, block.end], strict=True):
        with diagnostics.recovering:
            matcher.pair_format(previous, item)
        with diagnostics.recovering:
            matcher.check_case_comes_first(previous, item)
        if isinstance(item, Operator) and item is not block.end:
            with diagnostics.recovering:
                matcher.add(item)
    unclosed = matcher.open
    while unclosed:
        text = f"this {unclosed.header.kind.value} is not closed by an *END in columns 8 to 72"
        diagnostics.error(
            unclosed.header.position, text, (block.end.position, "the block ends here")
        )
        unclosed = unclosed.parent
    for goto, enclosing in matcher.gotos:
        with diagnostics.recovering:
            matcher.resolve_goto(goto, enclosing)
    return matcher.outline


class _Matcher:
    def __init__(self, block: Block) -> None:
        self.outline = Outline()
        self.open: Structure | None = None
        self.gotos: list[tuple[Operator, Structure | None]] = []
        self._block = block
        self._labels: dict[str, tuple[Operator, Structure | None]] = {}

    def pair_format(self, previous: Statement | Operator, item: Statement | Operator) -> None:
        transfer = previous if isinstance(previous, Operator) else None
        if transfer and transfer.kind not in TRANSFERS:
            transfer = None
        if isinstance(item, Operator) and item.kind is Kind.FORMAT:
            if transfer is None:
                raise Mistake(item.position, "*FORMAT must follow *READ, *WRITE, *PRINT or *PUNCH")
            self.outline.target[transfer] = item
        elif transfer:
            text = f"this {transfer.kind.value} must be followed by its *FORMAT card"
            raise Mistake(transfer.position, text)

    def check_case_comes_first(
        self, previous: Statement | Operator, item: Statement | Operator
    ) -> None:
        if not isinstance(previous, Operator) or previous.kind is not Kind.SELECT:
            return
        if isinstance(item, Operator) and item.kind in (Kind.CASE, Kind.ELSE, Kind.END):
            return
        at = item.position if isinstance(item, Operator) else item.position()
        raise Mistake(at, "nothing may stand between *SELECT and its first *CASE")

    def add(self, operator: Operator) -> None:
        kind = operator.kind
        if kind in (Kind.IF, Kind.SELECT, Kind.LOOP):
            self.open = self.outline.structure[operator] = Structure(operator, self.open)
            self._check_distinct(operator)
        elif kind is Kind.END:
            if self.open is None:
                text = "this *END closes no structure; the *END of a block begins in column 7"
                raise Mistake(operator.position, text)
            self._link(self.open, operator)
            self.open.end = operator
            self.open = self.open.parent
        elif kind in (Kind.ELSEIF, Kind.ELSE, Kind.CASE):
            self._add_delimiter(operator)
        elif kind is Kind.LABEL:
            first, _ = self._labels.setdefault(operator.name.text, (operator, self.open))
            if first is not operator:
                text = f"label {operator.name.text} is defined twice in this block"
                raise Mistake(operator.name_position, text, (first.position, "first here"))
        elif kind is Kind.GOTO:
            self.gotos.append((operator, self.open))
        elif kind in JUMPS:
            self.outline.target[operator] = self._enclosing(operator)

    def _link(self, structure: Structure, part: Operator) -> None:
        before = structure.delimiters[-1] if structure.delimiters else structure.header
        self.outline.next_part[before] = part
        self.outline.structure[part] = structure

    def _add_delimiter(self, operator: Operator) -> None:
        owners = {Kind.ELSEIF: [Kind.IF], Kind.CASE: [Kind.SELECT]}.get(
            operator.kind, [Kind.IF, Kind.SELECT]
        )
        structure = self.open
        if structure is None or structure.header.kind not in owners:
            wanted = " or ".join(owner.value for owner in owners)
            notes = [(structure.header.position, "this is still open")] if structure else []
            text = f"{operator.kind.value} is not directly inside {wanted}"
            raise Mistake(operator.position, text, *notes)
        if structure.otherwise.kind is Kind.ELSE:
            note = (structure.otherwise.position, "the *ELSE is here")
            raise Mistake(operator.position, f"{operator.kind.value} cannot follow *ELSE", note)
        self._link(structure, operator)
        structure.delimiters.append(operator)
        if operator.names:
            self._add_cases(structure, operator)

    def _add_cases(self, select: Structure, case: Operator) -> None:
        self._check_distinct(case)
        listed = {name.text for name in select.header.names}
        for name in case.names:
            if name.text not in listed:
                header = select.header.position
                raise _case_mistake(
                    case, name, "is not in the list of its *SELECT", header, "which is here"
                )
            if (first := select.cases.setdefault(name.text, case)) is not case:
                raise _case_mistake(
                    case, name, "is in two *CASE lists", first.position, "first here"
                )

    def _check_distinct(self, operator: Operator) -> None:
        seen: dict[str, Name] = {}
        for name in operator.names:
            if (first := seen.setdefault(name.text, name)) is not name:
                earlier = operator.statement.position(first.at)
                raise _case_mistake(operator, name, "is in this list twice", earlier, "first here")

    def _enclosing(self, jump: Operator) -> Operator:
        name = jump.name.text
        structure = self.open
        while structure is not None:
            header = structure.header
            if header.kind is Kind.LOOP and header.name.text == name:
                if jump.kind is Kind.ENTER and header.is_counted_loop:
                    text = (
                        f"*ENTER cannot restart the counted loop {name}; *SKIP takes its next turn"
                    )
                    raise Mistake(jump.name_position, text)
                return header
            structure = structure.parent
        if name != self._block.name:
            text = f"{name} names neither an enclosing loop nor this block, {self._block.name}"
            raise Mistake(jump.name_position, text)
        if jump.kind is Kind.SKIP:
            raise Mistake(
                jump.name_position, f"*SKIP needs a loop; write *LEAVE {name} for a block"
            )
        return self._block.header

    def resolve_goto(self, goto: Operator, enclosing: Structure | None) -> None:
        name = goto.name.text
        if name not in self._labels:
            raise Mistake(goto.name_position, f"label {name} is not defined in this block")
        label, around = self._labels[name]
        while around is not None and not around.header.is_counted_loop:
            around = around.parent
        if around is not None and not around.encloses(enclosing):
            note = (around.header.position, "the loop begins here")
            raise Mistake(goto.name_position, f"*GOTO {name} jumps into a counted loop", note)
        self.outline.target[goto] = label


def _case_mistake(
    operator: Operator, name: Name, problem: str, other: Position, remark: str
) -> Mistake:
    return Mistake(
        operator.statement.position(name.at), f"case {name.text} {problem}", (other, remark)
    )
