"""How the jumps of a region that becomes a construct are written."""

from sdf import kinds
from sdf.structured.lines import Line
from sdf.structured.regions import Form, Region, Regions
from sdf.structured.survey import Survey


class Jumps:
    def __init__(self, lines: list[Line], survey: Survey, regions: Regions) -> None:
        self._lines = lines
        self._places = survey.places
        self._regions = regions
        self.tests: dict[Region, int] = {}
        """For a DO WHILE, the line of the `*LEAVE` that gives its condition."""
        self.implied: set[int] = set()
        """The jumps that need no statement."""
        for region in regions.all:
            if region.is_block:
                self._find_implied(region)
            elif region.is_do and not region.header.is_counted_loop and self._may_repeat(region):
                self._find_test(region)

    def needs_name(self, jump: int) -> bool:
        """Unless it means the innermost DO. One that only stands in for a BLOCK is named too."""
        target = self._regions.of_line[jump]
        if self.stands_for_block(target) or self._places[jump].nest.loop >= target.first:
            return True
        arm = self._regions.around[jump]
        while arm and not arm.region.is_do:
            arm = arm.outer
        return arm is None or arm.region is not target

    def stands_for_block(self, region: Region) -> bool:
        return region.is_block and all(self._kind(jump) is kinds.LEAVE for jump in region.jumps)

    def falls_off_end(self, block: Region) -> bool:
        last = self._last_action(block)
        operator = self._lines[last].operator
        return not (operator and operator.kind in kinds.JUMPS and operator.span is None)

    def _may_repeat(self, loop: Region) -> bool:
        """One that is there only to be left would mislead as a DO WHILE."""
        last = next(n for n in range(loop.last - 1, loop.first - 1, -1) if self._is_action(n))
        operator = self._lines[last].operator
        ends_by_leaving = operator and operator.kind is kinds.LEAVE and operator.span is None
        return not ends_by_leaving or any(self._kind(j) is kinds.SKIP for j in loop.jumps)

    def _find_test(self, loop: Region) -> None:
        """Each turn begins with the test, whether it follows a CYCLE or the last statement."""
        first = next(n for n in range(loop.first + 1, loop.last + 1) if self._is_action(n))
        operator = self._lines[first].operator
        is_conditional_leave = operator and operator.kind is kinds.LEAVE and operator.span
        if is_conditional_leave and self._regions.of_line[first] is loop:
            self.tests[loop] = first
            self.implied.add(first)

    def _find_implied(self, block: Region) -> None:
        """A last jump to where the end of the construct leads anyway."""
        if block.form is Form.LABELS or not block.jumps or self.falls_off_end(block):
            return
        last = self._last_action(block)
        leads_to = kinds.ENTER if block.form is Form.ONE_TURN else kinds.LEAVE
        if self._regions.of_line.get(last) is block and self._kind(last) is leads_to:
            self.implied.add(last)

    def _last_action(self, block: Region) -> int:
        backwards = range(block.last, block.first - 1, -1)
        return next(n for n in backwards if self._is_action(n) and n not in block.parts)

    def _is_action(self, line: int) -> bool:
        return not self._lines[line].is_comment

    def _kind(self, line: int) -> kinds.Kind | None:
        operator = self._lines[line].operator
        return operator.kind if operator else None
