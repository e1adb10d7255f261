"""The stretches of the pasted program that might become constructs, and how they nest."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from itertools import pairwise

from sdf import kinds
from sdf.expand import Copy
from sdf.operators import Operator
from sdf.structured.lines import Line
from sdf.structured.survey import Survey
from sdf.structures import Outline


class Form(Enum):
    LABELS = "the translation of the tables"
    CONSTRUCT = "the construct of its kind; for a block, BLOCK"
    ONE_TURN = "for a block, a DO that ends with EXIT"
    NOTHING = "for a block that needs no construct of its own"


@dataclass(eq=False)
class Region:
    """One pasted copy of a structure, or the part of a block that its own jumps span."""

    header: Operator
    parts: list[int] = field(default_factory=list)
    """The lines of a structure's header, delimiters and end; those of a block's two labels."""
    jumps: list[int] = field(default_factory=list)
    """The lines that name it in `*ENTER`, `*LEAVE` or `*SKIP`."""
    first: int = 0
    last: int = 0
    form: Form = Form.CONSTRUCT
    holds_loop_jump: bool = False
    """Whether it holds a FORTRAN EXIT or CYCLE, with no name, of a loop around it."""
    name: str = ""

    @property
    def is_block(self) -> bool:
        return self.header.kind in kinds.HEADERS

    @property
    def is_indented(self) -> bool:
        """A structure's body is, even if it keeps its labels."""
        return not self.is_block or self.form in (Form.CONSTRUCT, Form.ONE_TURN)

    @property
    def is_do(self) -> bool:
        """Whether it is written as a DO."""
        if self.header.kind is kinds.LOOP:
            return self.form is Form.CONSTRUCT or self.header.is_counted_loop
        return self.form is Form.ONE_TURN


@dataclass(eq=False)
class Arm:
    """The lines from `first` to `last`, which would be one block of a construct."""

    region: Region
    first: int
    last: int
    outer: Arm | None = None


class Regions:
    def __init__(self, lines: list[Line], outline: Outline, survey: Survey) -> None:
        self._lines = lines
        self._places = survey.places
        self.of_line: dict[int, Region] = {}
        """The region that a line is a part of, or that its jump names."""
        self.all = self._gather(outline)
        structures = [region for region in self.all if not region.is_block]
        arms = [Arm(each, a + 1, b - 1) for each in structures for a, b in pairwise(each.parts)]
        self._open_before = _innermost(arms, len(lines))
        for arm in arms:
            self._open_before[arm.last + 1] = arm
        for region in self.all:
            region.first, region.last = region.parts[0], region.parts[-1]
            if region.is_block and self._find_extent(region):
                arms.append(Arm(region, region.first, region.last))
            elif region.is_block:
                region.form = Form.LABELS
        self.around = _innermost(arms, len(lines))
        """The innermost arm that holds each line."""

    def _gather(self, outline: Outline) -> list[Region]:
        regions: dict[tuple[Copy, Operator], Region] = {}
        for number, line in enumerate(self._lines):
            operator = line.operator
            if operator is None or operator.kind is kinds.GOTO:
                continue
            if operator.kind in kinds.JUMPS:
                header = outline.target[operator]
            elif operator in outline.structure:
                header = outline.structure[operator].header
            elif operator.kind in kinds.HEADERS or operator.ends_block:
                header = line.copy.header
            else:
                continue
            if (line.copy, header) not in regions:
                regions[line.copy, header] = Region(header)
            region = self.of_line[number] = regions[line.copy, header]
            (region.jumps if operator.kind in kinds.JUMPS else region.parts).append(number)
        return list(regions.values())

    def _find_extent(self, block: Region) -> bool:
        """From a block's label, as far as the whole statements that hold its jumps.

        So a BLOCK never holds the declarations that a block begins with.
        """
        label = block.parts[0]
        if len(block.parts) == 2:
            return self._are_level(*block.parts)
        if label < block.jumps[0]:
            ends = range(block.jumps[-1] + 1, len(self._lines) + 1)
            after = next((end for end in ends if self._are_level(end, label)), None)
            block.last = (after or 0) - 1
            return after is not None
        starts = range(block.jumps[0], -1, -1)
        first = next((start for start in starts if self._are_level(start, label)), None)
        if first is None or label < block.jumps[-1]:
            return False
        copy = self._lines[label].copy
        while first and self._lines[first - 1].is_comment and self._lines[first - 1].copy is copy:
            first -= 1
        block.first = first
        return True

    def _are_level(self, one: int, other: int) -> bool:
        """Whether only whole structures and constructs lie between the starts of two lines."""
        is_level = self._places[one].is_level_with(self._places[other])
        return is_level and self._open_before[one] is self._open_before[other]


def _innermost(arms: list[Arm], count: int) -> list[Arm | None]:
    """For each line and the end. A structure's arm is outside a block that fills it."""
    waiting = [arm for arm in arms if arm.first <= arm.last]
    waiting.sort(key=lambda arm: (arm.first, -arm.last, arm.region.is_block), reverse=True)
    around: list[Arm | None] = []
    current: Arm | None = None
    for line in range(count + 1):
        while current and current.last < line:
            current = current.outer
        while waiting and waiting[-1].first == line:
            arm = waiting.pop()
            arm.outer = current
            current = arm
        around.append(current)
    return around
