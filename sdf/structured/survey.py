"""One reading of the pasted program's own FORTRAN: its constructs, jumps and names."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field

from cards.card import VerbatimCard
from cards.shapes import NAME, ends_unit
from sdf import kinds
from sdf.structured.facts import Facts, facts_of
from sdf.structured.lines import Line
from sdf.structured.scopes import Scope

_NAME = re.compile(NAME)
_MAY_HOLD_ANYTHING = re.compile(r"#\s*include|D.*(?:EXIT|CYCLE)", re.IGNORECASE)
_KEPT_AS_WRITTEN = kinds.TRANSFERS | {kinds.GOTO, kinds.LABEL}


class Nest:
    """One arm of a FORTRAN construct, or with no `outer` a procedure's outermost level.

    Two places with the same `Nest` have only whole constructs between them.
    """

    def __init__(self, outer: Nest | None = None, opener: Facts | None = None, line: int = 0):
        self.outer = outer
        self.opener = opener
        self.line = line
        self.depth: int = outer.depth + 1 if outer else 0
        keyword = opener.words.keyword if opener else ""
        self.loop: int = line if keyword == "DO" else outer.loop if outer else -1
        """The line of the innermost DO, or -1."""
        self.is_in_block: bool = keyword == "BLOCK" or bool(outer and outer.is_in_block)


@dataclass(slots=True)
class Place:
    """What holds just before a line, and what the line does."""

    scope: Scope
    nest: Nest
    branch: object
    """The same for two places in one branch of the preprocessor's conditionals."""
    depth: int
    """How many FORTRAN constructs indent the line."""
    facts: list[Facts] = field(default_factory=list)
    is_obstacle: bool = False
    """Whether no new construct may hold the line."""

    def is_level_with(self, other: Place) -> bool:
        return self.nest is other.nest and self.branch is other.branch


@dataclass
class _Conditional:
    """An `#if`, with the state in which each of its branches begins."""

    nest: Nest
    starts_unit: bool
    branch: object = field(default_factory=object)


class Survey:
    def __init__(self, lines: list[Line]) -> None:
        self.places: list[Place] = []
        """One for each line, and one for the end."""
        self.names: set[str] = set()
        """Every word that may be a name."""
        self._labels: dict[int, tuple[Scope, int]] = {}
        self._sources: defaultdict[tuple[Scope, int], list[int]] = defaultdict(list)
        self._assigned: set[tuple[Scope, int]] = set()
        self._assigned_jumps: defaultdict[Scope, list[int]] = defaultdict(list)
        self._scope, self._nest = Scope(has_host=False), Nest()
        self._conditionals: list[_Conditional] = []
        self._starts_unit = True
        self._hosts = self._interfaces = 0
        for number, line in enumerate(lines):
            self.places.append(self._place())
            self._read(number, line)
        self.places.append(self._place())

    def jumps_to(self, line: int) -> list[int]:
        """The lines whose FORTRAN or `*GOTO` may jump to this one."""
        label = self._labels.get(line)
        if label is None:
            return []
        by_variable = self._assigned_jumps[label[0]] if label in self._assigned else []
        return self._sources[label] + by_variable

    def _place(self) -> Place:
        branch = self._conditionals[-1].branch if self._conditionals else None
        return Place(self._scope, self._nest, branch, self._nest.depth + self._interfaces)

    def _read(self, number: int, line: Line) -> None:
        place, statement = self.places[number], line.statement
        if statement is None:
            if line.verbatim:
                self._verbatim(line.verbatim, place)
            return
        if self._scope.is_lower_case is None and line.operator is None:
            self._scope.is_lower_case = statement.masked.lstrip(" ")[:1].islower()
        if line.operator is None:
            self.names.update(_NAME.findall(statement.masked.upper()))
        is_kept = line.operator is None or line.operator.kind in _KEPT_AS_WRITTEN
        label = line.label if is_kept else 0
        if label:
            self._labels[number] = (self._scope, label)
        for text in filter(None, line.text().split(";")):
            facts = facts_of(text, self._starts_unit)
            place.facts.append(facts)
            self._note_names(facts, number)
            if is_kept:
                self._note_jumps(facts, number)
                self._follow_constructs(facts, number, label)
            self._follow_units(facts, place)
            label = 0
        for card in statement.all_cards[1:]:
            if isinstance(card, VerbatimCard):
                self._verbatim(card, place)

    def _note_names(self, facts: Facts, number: int) -> None:
        words = facts.words
        self.names.update(words.text[w.start : w.end] for w in words.words if w.kind == "name")
        if not self._interfaces:
            self._scope.read(words, number, not self._conditionals and not self._nest.is_in_block)

    def _note_jumps(self, facts: Facts, number: int) -> None:
        for target in facts.targets:
            self._sources[self._scope, target].append(number)
        if facts.assigned:
            self._assigned.add((self._scope, facts.assigned))
        if facts.is_assigned_jump:
            self._assigned_jumps[self._scope].append(number)

    def _follow_constructs(self, facts: Facts, number: int, label: int) -> None:
        nest, place = self._nest, self.places[number]
        if facts.role == "opens":
            nest = Nest(nest, facts, number)
        elif facts.role == "divides":
            nest = Nest(nest.outer, nest.opener, nest.line)
        elif facts.role == "closes":
            nest = nest.outer or Nest()
        while label and nest.outer and nest.opener and nest.opener.terminal == label:
            nest = nest.outer
        if len(place.facts) == 1:
            if facts.role == "divides":
                place.depth = max(0, nest.depth - 1)
            elif facts.role == "closes" or facts.words.keyword == "CONTINUE":
                place.depth = nest.depth
        self._nest = nest

    def _follow_units(self, facts: Facts, place: Place) -> None:
        words = facts.words
        place.is_obstacle |= facts.stands_outside_constructs
        if words.keyword != "INCLUDE":
            self._starts_unit = words.precedes_unit()
        if words.keyword == "INTERFACE" or words.text == "ABSTRACTINTERFACE":
            self._interfaces += 1
        elif words.keyword == "ENDINTERFACE" and self._interfaces:
            self._interfaces -= 1
            place.depth -= 1
        elif self._starts_unit and not self._interfaces and words.keyword != "INCLUDE":
            self._end_scope(is_contains=not ends_unit(words.text), place=place)

    def _end_scope(self, is_contains: bool, place: Place) -> None:
        # An END that comes straight after another END, with no procedure between, is the host's.
        ends_host = self._scope.statement_count == 1
        self._hosts = self._hosts + 1 if is_contains else max(0, self._hosts - ends_host)
        self._scope, self._nest = Scope(has_host=self._hosts > 0), Nest()
        place.is_obstacle = True

    def _verbatim(self, card: VerbatimCard, place: Place) -> None:
        self.names.update(_NAME.findall(card.text.upper()))
        place.is_obstacle |= bool(_MAY_HOLD_ANYTHING.match(card.text))
        role = card.conditional
        self._scope.has_hidden_names |= not role
        if role == "if":
            self._conditionals.append(_Conditional(self._nest, self._starts_unit))
        elif role and self._conditionals:
            ended = self._conditionals.pop()
            if role == "else":
                self._nest, self._starts_unit = ended.nest, ended.starts_unit
                self._conditionals.append(_Conditional(ended.nest, ended.starts_unit))
