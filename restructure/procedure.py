"""One procedure, from its statements to a main block and the blocks that it calls."""

from cards.card import VerbatimCard
from cards.statement import Statement
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.expressions import references_in
from restructure import annotate, branches, simplify
from restructure.flow import Flow, read_flow
from restructure.jumps import Counts, Jumps
from restructure.layout import copied, remarks_of
from restructure.names import Names
from restructure.naming import Labels, Namer
from restructure.outline import Item
from restructure.parts import fit
from restructure.ranges import leap_into_loops
from restructure.steps import Kind, Notes, labels_in
from restructure.tails import outline_with_tails
from restructure.text import Text, first_card
from restructure.units import Unfit
from restructure.writer import Context, Writer, header_line


class Procedure:
    def __init__(self, unit: tree.Unit, names: Names, text: Text, temporary: str) -> None:
        """`temporary` is a name that means nothing in the unit."""
        self._unit = unit
        self._names = names
        self._text = text
        self._temporary = temporary
        self._uses_temporary = False
        self._flow = read_flow(unit, names)
        _check_sentinels_stay(self._flow, text)
        self._moved_formats = annotate.move_formats(self._flow, text, names.has_macros)

    def lines(self, name: str, block_names: Namer, counts: Counts) -> list[str]:
        flow, text = self._flow, self._text
        counts.before += flow.jumps
        end = flow.steps[-1]
        items = self._outline(flow)
        declarations = self._declarations()
        counted = (step.statement for step in flow.steps if step.kind is Kind.COUNT)
        namer = Namer([name, *(each.name for each in references_in(counted))])
        jumps = Jumps(end, namer, Labels(self._labels_in_use()), counts)
        jumps.survey(items)
        context = Context(name, self._names, text.notes, jumps, block_names)
        writer = Writer(context, name)
        writer.body(items)
        writer.place_labels(jumps.far_labels(None, repeats=False), 1)
        writer.trailers(sorted(end.trailers, key=self._unit.body.index), 1)
        writer.lines += [line for include in text.includes for line in copied(include)]
        writer.comments(end.notes, 1)
        # The label of the END, if it is needed, is on a CONTINUE by now.
        ending = [line for each in text.after for line in copied(each, keeps_label=False)]
        lines = [header_line(f"*MAIN {name}"), *declarations, *writer.lines, *ending]
        return [*lines, header_line("*END"), *(line for each in context.blocks for line in each)]

    def _outline(self, flow: Flow) -> list[Item]:
        start, end = flow.steps[0], flow.steps[-1]
        end_returns = self._unit.header.kind != "PROGRAM"
        annotate.attach_comments(flow, self._text)
        annotate.mark_unreachable(flow)
        simplify.fuse_logical_ifs(flow.steps)
        simplify.drop_passes(flow.steps)
        exits = simplify.exit_at_once(flow.steps, end_returns)
        simplify.keep_all_text(flow.steps + exits, end)
        simplify.drop_jumps(start)
        self._uses_temporary = branches.lower_signs(start, self._names, self._temporary)
        branches.join_tests(start, self._names)
        simplify.part_scanning_loops(start)
        leap_into_loops(start)
        items = outline_with_tails(start, end, end_returns)
        fit(items)
        return items

    def _declarations(self) -> list[str]:
        moved = {first_card(statement): statement for statement in self._moved_formats}
        lines: list[str] = []
        place = self._temporary_place()
        for number, line in enumerate(self._text.before):
            if isinstance(line, Statement) and line.cards[0] in moved:
                lines += [
                    text for card in line.all_cards if card.is_comment for text in copied(card)
                ]
                self._text.notes[moved[line.cards[0]]] = Notes([], remarks_of(line))
            else:
                lines += copied(line)
            if self._uses_temporary and number == place:
                lines.append(header_line(f"DOUBLE PRECISION {self._temporary}"))
        if self._uses_temporary and place < 0:
            lines.append(header_line(f"DOUBLE PRECISION {self._temporary}"))
        return lines

    def _temporary_place(self) -> int:
        """The line that the temporary is declared after: the last that must come before types."""
        unit = self._unit
        leading: list[tree.Statement] = [unit.header] if unit.header.name else []
        leading += [each for each in unit.body if isinstance(each, tree.Implicit)]
        last_line = _own_line(leading[-1]) if leading else 0
        place = -1
        for number, line in enumerate(self._text.before):
            # A directive may bring an IMPLICIT, or end a branch that holds one.
            if isinstance(line, VerbatimCard) and line.is_directive:
                place = number
            if not isinstance(line, Statement):
                continue
            may_bring_implicit = self._names.has_unread_file and line.text.startswith("INCLUDE'")
            if may_bring_implicit or line.cards[0].position().line <= last_line:
                place = number
        return place

    def _labels_in_use(self) -> set[int]:
        named = (label for step in self._flow.steps for label in labels_in(step.statement))
        return {each.label for each in self._unit.body} | {label.number for label in named}


def _check_sentinels_stay(flow: Flow, text: Text) -> None:
    """A comment goes where its statement does, and a jump that passed over it may then meet it."""
    has_jumps = flow.jumps or any(isinstance(s.statement, tree.LoopJump) for s in flow.steps)
    if text.sentinels and has_jumps:
        raise Unfit(text.sentinels[0].position(), "this directive might move among its jumps")


def _own_line(statement: tree.Statement) -> int:
    """For a statement of an included file, that of the INCLUDE."""
    at = statement.at.position
    while at.pasted_by:
        at = at.pasted_by
    return at.line
