"""Which regions become constructs.

The labels of a region that keeps them are at its own level, and only its own lines jump to them.
So such a jump never enters another region, and each region can be judged alone.
"""

from itertools import accumulate

from sdf import kinds
from sdf.structured.lines import Line
from sdf.structured.regions import Form, Region, Regions
from sdf.structured.survey import Survey


def choose_forms(lines: list[Line], survey: Survey, regions: Regions) -> None:
    choice = _Choice(lines, survey, regions)
    for line in range(len(lines)):
        choice.follow_jumps_to(line)
        if any(facts.is_bare_loop_jump for facts in survey.places[line].facts):
            choice.follow_loop_jump(line)
    for region in regions.all:
        if not choice.fits_a_construct(region):
            region.form = Form.LABELS
    for region in regions.all:
        if region.is_block and region.form is not Form.LABELS:
            region.form = choice.form_of_block(region)


class _Choice:
    def __init__(self, lines: list[Line], survey: Survey, regions: Regions) -> None:
        self._lines = lines
        self._survey = survey
        self._places = survey.places
        self._regions = regions
        self._obstacles_before = [0, *accumulate(place.is_obstacle for place in self._places)]

    def follow_jumps_to(self, line: int) -> None:
        """Fortran has no jump into a block, not even from another of the same construct."""
        if sources := self._survey.jumps_to(line):
            earliest, latest = min(sources), max(sources)
            arm = self._regions.around[line]
            while arm and not arm.first <= earliest <= latest <= arm.last:
                arm.region.form = Form.LABELS
                arm = arm.outer

    def follow_loop_jump(self, line: int) -> None:
        """Its loop is a FORTRAN DO or a counted loop. A new DO in between would capture it."""
        loop = self._places[line].nest.loop
        arm = self._regions.around[line]
        while arm and arm.first > loop and not arm.region.header.is_counted_loop:
            arm.region.holds_loop_jump = True
            arm = arm.outer

    def fits_a_construct(self, region: Region) -> bool:
        if self._obstacles_before[region.last + 1] > self._obstacles_before[region.first]:
            return False
        start = self._places[region.first]
        if not all(self._places[part].is_level_with(start) for part in region.parts):
            return False
        if region.header.kind is kinds.SELECT:
            if len(region.parts) == 2:
                return False  # With no CASE, gfortran would not call a function in the selector.
            # A label on the first *CASE has left a CONTINUE, where Fortran allows no statement.
            before_cases = self._lines[region.first + 1 : region.parts[1]]
            return all(line.is_comment for line in before_cases)
        return not (region.header.kind is kinds.LOOP and region.holds_loop_jump)

    def form_of_block(self, block: Region) -> Form:
        if not any(self._is(jump, kinds.ENTER) for jump in block.jumps):
            if self._give_jumps_to_loop(block) or self._is_only_a_jump(block):
                return Form.NOTHING
            if self._keeps_its_names(block):
                return Form.CONSTRUCT
        return Form.LABELS if block.holds_loop_jump else Form.ONE_TURN

    def _give_jumps_to_loop(self, block: Region) -> bool:
        """If a loop is all that there is to leave, EXIT from it does as well."""
        held = self._held_by(block)
        loop = self._regions.of_line.get(held[0])
        if loop is None or loop.header.kind is not kinds.LOOP or loop.form is Form.LABELS:
            return False
        if (loop.first, loop.last) != (held[0], held[-1]):
            return False
        self._regions.of_line.update(dict.fromkeys(block.jumps, loop))
        loop.jumps += block.jumps
        block.jumps = []
        return True

    def _is_only_a_jump(self, block: Region) -> bool:
        """An unconditional `*LEAVE` at the very end does nothing."""
        jump = self._lines[block.jumps[0]].operator
        return len(self._held_by(block)) == 1 and jump is not None and jump.span is None

    def _keeps_its_names(self, block: Region) -> bool:
        """gfortran makes local to a BLOCK any variable that is first mentioned in it, or that a
        DATA statement in it names. It also mistakes a dummy or a typed name that is first called
        there."""
        scope = self._places[block.first].scope
        for place in self._places[block.first : block.last]:
            for facts in place.facts:
                if facts.words.keyword == "DATA":
                    return False
                if scope.settled_at(facts.words) >= block.first:
                    return False
        return True

    def _held_by(self, block: Region) -> list[int]:
        return [n for n in range(block.first, block.last) if not self._lines[n].is_comment]

    def _is(self, line: int, kind: kinds.Kind) -> bool:
        operator = self._lines[line].operator
        return operator is not None and operator.kind is kind
