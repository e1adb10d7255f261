"""An outline as SDF/3 in stepped notation."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from cards.card import FIELD_START
from cards.statement import Piece
from fortran_backend.f77 import statements as tree
from restructure import outline, spelling
from restructure.conditions import enclosed, spell
from restructure.jumps import Jumps
from restructure.layout import fits_one_card, lay_out, remark_lines, whole
from restructure.names import Names
from restructure.naming import Namer
from restructure.outline import Action, Alternative, Comment, GoTo, Item, Jump, Loop, code_of
from restructure.spelling import followed, prefixed, word
from restructure.steps import Kind, Notes, Step, Tail
from restructure.tails import outline_of_tail

STEP = 3
_DEEPEST_INDENT = 12 * STEP


@dataclass
class Context:
    """What the blocks of one procedure share."""

    name: str
    """Of its main block."""
    names: Names
    notes: dict[tree.Statement, Notes]
    jumps: Jumps
    block_names: Namer
    tails: dict[Tail, str] = field(default_factory=dict)
    blocks: list[list[str]] = field(default_factory=list)
    """The lines of those that the main one calls."""


def header_line(text: str) -> str:
    return " " * FIELD_START + text


class Writer:
    """Of one block's body."""

    def __init__(self, context: Context, name: str, is_part: bool = False) -> None:
        self.lines: list[str] = []
        self._context = context
        self._jumps = context.jumps
        self._name = name
        self._is_part = is_part
        self._open: set[Loop] = set()
        self._near = context.jumps.end.statement
        self._labels: list[int] = []
        """Those that wait for the next statement."""

    def body(self, items: list[Item], depth: int = 1) -> None:
        for item in items:
            match item:
                case Comment():
                    self.comments(item.notes, depth)
                case Action():
                    self._action(item.step, depth)
                case outline.Mark():
                    self._mark(item.step, depth)
                case Jump() | GoTo():
                    self._write(word(self._jump_text(item), self._near), depth)
                case Loop():
                    self._loop(item, depth)
                case Alternative():
                    self._alternative(item, depth)
                case outline.Selection() if item.step.kind is Kind.CASES:
                    self._select_case(item, depth)
                case outline.Selection():
                    self._selection(item, depth)
                case outline.Part():
                    self._operator(f"*CALL {self._block(item.body, 0, is_part=True)}", depth)
        self.place_labels((), depth)

    def comments(self, notes: Notes, depth: int) -> None:
        self.lines += notes.comments + remark_lines(notes.remarks, _indent(depth))

    def trailers(self, statements: Iterable[tree.Statement], depth: int) -> None:
        for statement in statements:
            self.place_labels((), depth)
            self._labels = [statement.label] if statement.label else []
            self._as_written(statement, depth)

    def place_labels(self, labels: Iterable[int], depth: int) -> None:
        """Those that wait, and these, each on a CONTINUE."""
        waiting, self._labels = [*self._labels, *labels], []
        for label in waiting:
            self.lines += lay_out(str(label), _indent(depth), word("CONTINUE", self._near))

    def _write(
        self, pieces: list[Piece], depth: int, notes: Notes | None = None, as_written: bool = False
    ) -> None:
        notes = notes or Notes()
        takes_label = self._labels and not pieces[0].text.startswith("*")
        label = str(self._labels.pop()) if takes_label else ""
        self.lines += notes.comments
        self.place_labels((), depth)
        self.lines += lay_out(label, _indent(depth), pieces, notes.remarks, as_written)

    def _operator(self, text: str, depth: int) -> None:
        self._write(word(text, self._near), depth)

    def _as_written(self, statement: tree.Statement, depth: int) -> None:
        notes = self._context.notes.get(statement)
        self._write(spelling.statement_text(statement), depth, notes, as_written=True)

    def _mark(self, step: Step, depth: int) -> None:
        self._labels += step.kept_labels
        if name := self._jumps.symbolic_label(step):
            self._operator(f"*LABEL {name}", depth)

    def _action(self, step: Step, depth: int) -> None:
        if step.tail:
            tails = self._context.tails
            if step.tail not in tails:
                tails[step.tail] = self._block(outline_of_tail(step.tail), step.tail.label)
            self._operator(f"*CALL {tails[step.tail]}", depth)
            return
        self._jumps.count_action(step.statement)
        self._write(spelling.action_text(step), depth, step.notes, as_written=True)
        if step.own_format:
            text = prefixed("*", spelling.statement_text(step.own_format))
            self._write(text, depth, self._context.notes.get(step.own_format), as_written=True)
        self.trailers(step.trailers, depth)

    def _block(self, items: list[Item], label: int, is_part: bool = False) -> str:
        context = self._context
        name = context.block_names.block_name(context.name, label)
        writer = Writer(context, name, is_part)
        writer.lines.append(header_line(f"*BEGIN {name}"))
        context.blocks.append(writer.lines)
        if not is_part:
            self._jumps.survey(items)
        writer.body(items)
        writer.lines.append(header_line("*END"))
        return name

    def _jump_text(self, jump: Jump | GoTo) -> str:
        if isinstance(jump, GoTo):
            return self._jumps.go_to(jump.step)
        is_in_reach = jump.loop in self._open if jump.loop else not self._is_part
        return self._jumps.near(jump, self._name) if is_in_reach else self._jumps.far(jump)

    def _loop(self, loop: Loop, depth: int) -> None:
        if loop.step.kind is Kind.TURN and not loop.once:
            control = prefixed("*LOOP ", spelling.loop_control(loop.step))
            self._write(control, depth, loop.step.notes)
        else:
            self._operator(f"*LOOP {self._jumps.loop_name(loop)}", depth)
        self._open.add(loop)
        self.body(loop.body, depth + 1)
        self._open.remove(loop)
        self.place_labels(self._jumps.far_labels(loop, repeats=True), depth + 1)
        self._operator("*END", depth)
        self._labels += self._jumps.far_labels(loop, repeats=False)

    def _alternative(self, item: Alternative, depth: int) -> None:
        if len(item.arms) == 1 and not item.otherwise and self._on_one_line(item.arms[0], depth):
            return
        for number, (condition, test, body) in enumerate(item.arms):
            opening = "*ELSEIF (" if number else "*IF ("
            text = enclosed(spell(condition, self._context.names), opening, ") *THEN")
            self._write(text, depth, test.notes)
            self.body(body, depth + 1)
        self._finish(item.otherwise, depth)

    def _finish(self, otherwise: list[Item], depth: int) -> None:
        if otherwise:
            self._operator("*ELSE", depth)
            self.body(otherwise, depth + 1)
        self._operator("*END", depth)

    def _on_one_line(self, arm: outline.Arm, depth: int) -> bool:
        """Write it as a conditional jump or a logical IF, if it can be one."""
        notes = sum((item.notes for item in arm.body if isinstance(item, Comment)), arm.test.notes)
        condition = spell(arm.condition, self._context.names)
        is_block = isinstance(arm.test.statement, tree.BlockIf | tree.Else)
        match code_of(arm.body):
            case [Jump() | GoTo() as jump]:
                action = self._jump_text(jump)
                opening = "*IF (" if action.startswith("*") else "IF ("
                self._write(enclosed(condition, opening, f") {action}"), depth, notes)
            case [] if not is_block:
                self._write(enclosed(condition, "IF (", ") CONTINUE"), depth, notes)
            case [Action(step)] if not is_block and _may_be_conditional(step):
                text = enclosed(condition, "IF (", ") ") + spelling.action_text(step)
                is_brief = fits_one_card(_indent(depth), text) and not step.notes.comments
                if not (is_brief or step.is_exit):
                    return False
                self._jumps.count_action(step.statement)
                self._write(text, depth, notes + step.notes)
            case _:
                return False
        return True

    def _selection(self, item: outline.Selection, depth: int) -> None:
        statement = item.step.statement
        selector = whole(statement.at.statement, spelling.selector_start(statement))
        listed = _case_names(range(len(item.step.next) - 1))
        self._write(
            followed(prefixed("*SELECT /", selector), f"/ {listed}"), depth, item.step.notes
        )
        for ways, body in item.cases:
            self._operator(f"*CASE {_case_names(ways)}", depth)
            self.body(body, depth + 1)
        self._finish(item.otherwise, depth)

    def _select_case(self, item: outline.Selection, depth: int) -> None:
        """SDF has nothing for values and ranges, so FORTRAN's statements stay."""
        step = item.step
        self._write(spelling.statement_text(step.statement), depth, step.notes, as_written=True)
        *parts, end = step.parts
        cases = iter(item.cases)
        otherwise = item.otherwise
        for part in parts:
            assert isinstance(part, tree.Case)
            self._as_written(part, depth)
            if part.ranges:
                self.body(next(cases).body, depth + 1)
            else:
                self.body(otherwise, depth + 1)
                otherwise = []
        if otherwise:
            self._operator("CASE DEFAULT", depth)
            self.body(otherwise, depth + 1)
        self._as_written(end, depth)


def _indent(depth: int) -> int:
    return min(depth * STEP, _DEEPEST_INDENT)


def _case_names(ways: Iterable[int]) -> str:
    return ", ".join(f"C{way + 1}" for way in ways)


def _may_be_conditional(step: Step) -> bool:
    has_more_cards = step.tail or step.own_format or step.trailers
    is_simple = isinstance(step.statement, tree.Executable) and not isinstance(
        step.statement, tree.LogicalIf
    )
    return is_simple and not has_more_cards
