"""Matching the operators of one SDF/3 block: structures with their parts, jumps with targets."""

from __future__ import annotations

from collections.abc import Iterator

from cards.diagnostics import Diagnostics, Mistake, Note
from cards.source import Position
from cards.spelling import did_you_mean
from cards.statement import Statement
from sdf import kinds
from sdf.deck import Block
from sdf.operators import Name, Operator
from sdf.unclosed import is_meant_for_outer, missing_ends

_NEED_A_FOLLOWER = kinds.TRANSFERS | {kinds.SELECT}
_OWNERS = {
    kinds.ELSEIF: [kinds.IF],
    kinds.CASE: [kinds.SELECT],
    kinds.ELSE: [kinds.IF, kinds.SELECT],
}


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
        has_else = self.delimiters and self.delimiters[-1].kind is kinds.ELSE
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
    awaiting, missing = None, missing_ends(block)
    for item in (*block.statements(), block.end):
        operator = item if isinstance(item, Operator) else None
        if awaiting or (operator and operator.kind is kinds.FORMAT):
            with diagnostics.recovering:
                matcher.pair_format(awaiting, item)
            with diagnostics.recovering:
                _check_case_comes_first(awaiting, item)
        awaiting = operator if operator and operator.kind in _NEED_A_FOLLOWER else None
        if operator and operator is not block.end:
            while missing > 0 and matcher.is_left_open_by(operator):
                remark = f"by its indentation, this {operator.kind.word} belongs further out"
                matcher.abandon(diagnostics, (operator.position, remark))
                missing -= 1
            try:
                matcher.add(operator)
            except Mistake as mistake:
                diagnostics.add(mistake.diagnostic)
    while matcher.open:
        matcher.abandon(diagnostics, (block.end.position, "the block ends here"))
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

    def pair_format(self, previous: Operator | None, item: Statement | Operator) -> None:
        transfer = previous if previous and previous.kind in kinds.TRANSFERS else None
        if isinstance(item, Operator) and item.kind is kinds.FORMAT:
            if transfer is None:
                raise Mistake(item.position, "*FORMAT must follow *READ, *WRITE, *PRINT or *PUNCH")
            self.outline.target[transfer] = item
        elif transfer:
            text = f"this {transfer.kind.word} must be followed by its *FORMAT card"
            raise Mistake(transfer.position, text)

    def add(self, operator: Operator) -> None:
        kind = operator.kind
        if kind in kinds.OPENERS:
            self.open = self.outline.structure[operator] = Structure(operator, self.open)
            if operator.names:
                self._check_distinct(operator)
        elif kind is kinds.END:
            if self.open is None:
                text = "this *END closes no structure; the *END of a block begins in column 7"
                raise Mistake(operator.position, text)
            self._link(self.open, operator)
            self.open.end = operator
            self.open = self.open.parent
        elif kind in kinds.DELIMITERS:
            self._add_delimiter(operator)
        elif kind is kinds.LABEL:
            first, _ = self._labels.setdefault(operator.name.text, (operator, self.open))
            if first is not operator:
                text = f"label {operator.name.text} is defined twice in this block"
                raise Mistake(operator.name_position, text, (first.position, "first here"))
        elif kind is kinds.GOTO:
            self.gotos.append((operator, self.open))
        elif kind in kinds.JUMPS:
            self.outline.target[operator] = self._enclosing(operator)

    def is_left_open_by(self, operator: Operator) -> bool:
        if operator.kind is not kinds.END and operator.kind not in kinds.DELIMITERS:
            return False
        headers = [structure.header for structure in self._open_structures()]
        return bool(headers) and is_meant_for_outer(operator, headers)

    def abandon(self, diagnostics: Diagnostics, note: Note) -> None:
        """Report the innermost structure as unclosed, and go on outside it."""
        assert self.open
        header, self.open = self.open.header, self.open.parent
        text = f"this {header.kind.word} is not closed by an *END in columns 8 to 72"
        diagnostics.error(header.position, text, note)

    def _open_structures(self) -> Iterator[Structure]:
        structure = self.open
        while structure is not None:
            yield structure
            structure = structure.parent

    def _link(self, structure: Structure, part: Operator) -> None:
        before = structure.delimiters[-1] if structure.delimiters else structure.header
        self.outline.next_part[before] = part
        self.outline.structure[part] = structure

    def _add_delimiter(self, operator: Operator) -> None:
        structure, owners = self.open, _OWNERS[operator.kind]
        if structure is None or structure.header.kind not in owners:
            wanted = " or ".join(owner.word for owner in owners)
            notes = [(structure.header.position, "this is still open")] if structure else []
            text = f"{operator.kind.word} is not directly inside {wanted}"
            raise Mistake(operator.position, text, *notes)
        if structure.otherwise.kind is kinds.ELSE:
            note = (structure.otherwise.position, "the *ELSE is here")
            raise Mistake(operator.position, f"{operator.kind.word} cannot follow *ELSE", note)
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
                guess = did_you_mean(name.text, sorted(listed))
                problem = f"is not in the list of its *SELECT{guess}"
                raise _case_mistake(case, name, problem, header, "which is here")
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
        loops = []
        for structure in self._open_structures():
            header = structure.header
            if header.kind is kinds.LOOP and header.name.text == name:
                if jump.kind is kinds.ENTER and header.is_counted_loop:
                    text = (
                        f"*ENTER cannot restart the counted loop {name}; *SKIP takes its next turn"
                    )
                    raise Mistake(jump.name_position, text)
                return header
            loops.append(header.name.text)
        if name != self._block.name:
            text = f"{name} names neither an enclosing loop nor this block, {self._block.name}"
            raise Mistake(jump.name_position, text + did_you_mean(name, [*loops, self._block.name]))
        if jump.kind is kinds.SKIP:
            raise Mistake(
                jump.name_position, f"*SKIP needs a loop; write *LEAVE {name} for a block"
            )
        return self._block.header

    def resolve_goto(self, goto: Operator, enclosing: Structure | None) -> None:
        name = goto.name.text
        if name not in self._labels:
            text = f"label {name} is not defined in this block{did_you_mean(name, self._labels)}"
            raise Mistake(goto.name_position, text)
        label, around = self._labels[name]
        while around is not None and not around.header.is_counted_loop:
            around = around.parent
        if around is not None and not around.encloses(enclosing):
            note = (around.header.position, "the loop begins here")
            raise Mistake(goto.name_position, f"*GOTO {name} jumps into a counted loop", note)
        self.outline.target[goto] = label


def _check_case_comes_first(previous: Operator | None, item: Statement | Operator) -> None:
    if previous is None or previous.kind is not kinds.SELECT:
        return
    if isinstance(item, Operator) and item.kind in (kinds.CASE, kinds.ELSE, kinds.END):
        return
    at = item.position if isinstance(item, Operator) else item.position()
    raise Mistake(at, "nothing may stand between *SELECT and its first *CASE")


def _case_mistake(
    operator: Operator, name: Name, problem: str, other: Position, remark: str
) -> Mistake:
    return Mistake(
        operator.statement.position(name.at), f"case {name.text} {problem}", (other, remark)
    )
