"""Writing the pasted program, with constructs where they were chosen and all of it indented."""

import re
from collections.abc import Iterator
from itertools import groupby

from cards.card import FIELD_WIDTH
from cards.diagnostics import Diagnostics
from cards.statement import Statement
from sdf import kinds
from sdf.deck import Deck
from sdf.expand import Expansion, NumberedCard, sequence_field
from sdf.operators import Operator
from sdf.structured.choice import choose_forms
from sdf.structured.conditions import Parts, opposite
from sdf.structured.jumps import Jumps
from sdf.structured.layout import rewritten
from sdf.structured.lines import Line, lines_of
from sdf.structured.names import fresh_name
from sdf.structured.regions import Arm, Form, Region, Regions
from sdf.structured.survey import Survey
from sdf.translate import Provenance, translate

_STEP = 3
_DEEPEST_INDENT = 36
_ENDS = {kinds.IF: "END IF", kinds.SELECT: "END SELECT", kinds.LOOP: "END DO"}
_MERE_NUMBERING = re.compile("[A-Z]+[0-9]+")


def expand_structured(
    deck: Deck, diagnostics: Diagnostics, punch_unit: int | None = None
) -> Iterator[NumberedCard]:
    """The cards of an SDF/3 program. Errors are raised after the last card at latest."""
    provenance = Provenance()
    expansion = Expansion(translate(deck, diagnostics, provenance), diagnostics, punch_unit)
    for mains in expansion.groups():
        lines = lines_of(expansion.placed(mains), provenance)
        yield from _Writer(lines, provenance, expansion).cards()
    diagnostics.stop_if_errors()


class _Writer:
    def __init__(self, lines: list[Line], provenance: Provenance, expansion: Expansion) -> None:
        self._lines = lines
        self._expansion = expansion
        self._survey = survey = Survey(lines)
        self._places = survey.places
        self._regions = regions = Regions(lines, provenance.outline, survey)
        choose_forms(lines, survey, regions)
        self._jumps = Jumps(lines, survey, regions)
        for region in sorted(regions.all, key=lambda region: region.first):
            written = (jump for jump in region.jumps if jump not in self._jumps.implied)
            if region.form is not Form.LABELS and any(map(self._jumps.needs_name, written)):
                region.name = fresh_name(region, self._places[region.first].scope, survey.names)

    def cards(self) -> Iterator[NumberedCard]:
        open_blocks: list[Arm] = []
        for number in range(len(self._lines)):
            for arm in self._blocks_begun_at(number):
                open_blocks.append(arm)
                yield from self._begin_block(arm)
            yield from self._line(number)
            while open_blocks and open_blocks[-1].last == number:
                yield from self._end_block(open_blocks.pop())

    def _blocks_begun_at(self, number: int) -> list[Arm]:
        """Outermost first."""
        begun: list[Arm] = []
        arm = self._regions.around[number]
        while arm and arm.first == number:
            if arm.region.is_block and arm.region.is_indented:
                begun.insert(0, arm)
            arm = arm.outer
        return begun

    def _line(self, number: int) -> list[NumberedCard]:
        line, region = self._lines[number], self._regions.of_line.get(number)
        operator = line.operator
        indent = _indent(self._regions.around[number], self._places[number].depth)
        if operator and operator.kind is kinds.GOTO:
            label = self._places[number].facts[0].targets[0]
            return self._new(number, indent, _conditional(operator, f"GO TO {label}"))
        if operator and operator.kind is kinds.LABEL and not self._survey.jumps_to(number):
            return []
        if operator is None or region is None or region.form is Form.LABELS:
            return self._pasted(line, indent)
        if operator.kind in kinds.JUMPS:
            return self._jump(number, indent, operator, region)
        if region.is_block:
            return []
        if number == region.first and region in self._jumps.tests:
            return self._do_while(region, indent)
        return self._new(number, indent, _part(operator, region, FIELD_WIDTH - indent))

    def _jump(self, number: int, indent: int, jump: Operator, target: Region) -> list[NumberedCard]:
        if number in self._jumps.implied:
            return []
        word = "EXIT" if jump.kind is kinds.LEAVE else "CYCLE"
        name = target.name if self._jumps.needs_name(number) else ""
        return self._new(number, indent, _conditional(jump, _followed(word, name)))

    def _do_while(self, loop: Region, indent: int) -> list[NumberedCard]:
        test = self._jumps.tests[loop]
        leave = self._lines[test].operator
        assert leave and leave.span
        condition = opposite(leave.statement.text, leave.span, self._places[test].scope)
        return self._new(test, indent, [_named(loop, "DO WHILE ("), *condition, ")"])

    def _begin_block(self, arm: Arm) -> list[NumberedCard]:
        block = arm.region
        indent = _indent(arm.outer, self._places[block.first].nest.depth)
        return self._new(block.parts[0], indent, [_named(block, "DO" if block.is_do else "BLOCK")])

    def _end_block(self, arm: Arm) -> Iterator[NumberedCard]:
        block, depth = arm.region, self._places[arm.first].nest.depth
        if block.is_do and self._jumps.falls_off_end(block):
            name = block.name if self._jumps.stands_for_block(block) else ""
            yield from self._new(block.parts[-1], _indent(arm, depth), [_followed("EXIT", name)])
        end = _followed("END DO" if block.is_do else "END BLOCK", block.name)
        yield from self._new(block.parts[-1], _indent(arm.outer, depth), [end])

    def _pasted(self, line: Line, indent: int) -> list[NumberedCard]:
        cards: list[NumberedCard] = []
        for item, number in line.items:
            shift = indent - item.indent if isinstance(item, Statement) else 0
            site = line.copy.site._replace(shift=shift)
            cards += self._expansion.pasted(item, number, line.copy.name, site)
        return cards

    def _new(self, number: int, indent: int, parts: Parts) -> list[NumberedCard]:
        """A statement that stands for the operator of a line."""
        line = self._lines[number]
        assert line.operator
        if self._places[number].scope.is_lower_case:
            parts = [part.lower() if isinstance(part, str) else part for part in parts]
        cards = rewritten(line.operator.statement, indent, parts, line.copy.site.pasted_by)
        return [(card, sequence_field(line.copy.name, line.items[-1][1])) for card in cards]


def _indent(arm: Arm | None, depth: int) -> int:
    """Inside this arm, and so many of the program's own constructs."""
    while arm and _STEP * depth < _DEEPEST_INDENT:
        depth += arm.region.is_indented
        arm = arm.outer
    return min(_STEP * depth, _DEEPEST_INDENT)


def _part(operator: Operator, region: Region, room: int) -> Parts:
    """For a structure's header, delimiter or end."""
    kind, span = operator.kind, operator.span
    if kind is kinds.END:
        return [_followed(_ENDS[region.header.kind], region.name)]
    if kind is kinds.ELSE:
        return ["ELSE" if region.header.kind is kinds.IF else "CASE DEFAULT"]
    if kind is kinds.CASE:
        return [_case(operator, region.header, room)]
    if span is None:
        return [_named(region, "DO")]
    if kind is kinds.LOOP:
        return [_named(region, "DO "), span]
    if kind is kinds.SELECT:
        return ["SELECT CASE (", span, ")"]
    return ["IF " if kind is kinds.IF else "ELSE IF ", span, " THEN"]


def _case(case: Operator, select: Operator, room: int) -> str:
    """With the names of the cases as a remark, if they say anything and it fits."""
    names = [name.text for name in case.names]
    values = [value for value, name in enumerate(select.names, 1) if name.text in names]
    items = []
    for _, run in groupby(enumerate(values), key=lambda pair: pair[1] - pair[0]):
        consecutive = [str(value) for _, value in run]
        items += consecutive if len(consecutive) < 3 else [f"{consecutive[0]}:{consecutive[-1]}"]
    text = f"CASE ({', '.join(items)})"
    remarked = f"{text}  ! {', '.join(select.names[value - 1].text for value in values)}"
    is_telling = not all(map(_MERE_NUMBERING.fullmatch, names))
    return remarked if is_telling and len(remarked) <= room else text


def _conditional(jump: Operator, action: str) -> Parts:
    return ["IF ", jump.span, f" {action}"] if jump.span else [action]


def _named(region: Region, words: str) -> str:
    return f"{region.name}: {words}" if region.name else words


def _followed(words: str, name: str) -> str:
    return f"{words} {name}" if name else words
