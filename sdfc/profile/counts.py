"""From a program's counters to counts for its lines and procedures."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cards.source import Position, Source
from fortran_backend.ir.counters import Counters
from fortran_backend.ir.program import Function

NEVER = "never"


class ProcedureCounts(NamedTuple):
    name: str
    at: Position
    calls: int
    lines_run: int


class Profile(NamedTuple):
    sources: dict[str, Source]
    """The program's files, and then the included ones that have code."""
    lines: dict[tuple[str, int], int]
    """By file and number; only those that have code."""
    procedures: list[ProcedureCounts]
    """The busiest first."""

    def share(self, procedure: ProcedureCounts) -> str:
        total = sum(each.lines_run for each in self.procedures)
        return f"{procedure.lines_run / (total or 1):.1%}"


def shown(count: int | None) -> str:
    return "" if count is None else f"{count:,}" if count else NEVER


def profile_of(given: Iterable[Source], counters: Counters, counts: Sequence[int]) -> Profile:
    """A line has the count of its busiest statement, added up over the copies of the line."""
    sources = {source.name: source for source in given}
    copies: dict[tuple[str, int, int], tuple[int, Function | None]] = {}
    for site, count in zip(counters.sites, counts, strict=True):
        if site and not _is_sdf_end(site.at):
            at = site.at
            sources.setdefault(at.source.name, at.source)
            key = (at.source.name, at.line, id(at.pasted_by))
            most, function = copies.get(key, (0, None))
            copies[key] = (max(most, count), function or site.function)
    lines: Counter[tuple[str, int]] = Counter()
    work: Counter[Function | None] = Counter()
    for (name, line, _), (count, function) in copies.items():
        lines[name, line] += count
        work[function] += count
    procedures = [
        ProcedureCounts(name, at, counts[calls], work[body])
        for name, at, calls, body in counters.headings
    ]
    procedures.sort(key=lambda each: (-each.lines_run, -each.calls))
    return Profile(sources, dict(lines), procedures)


def _is_sdf_end(at: Position) -> bool:
    """It becomes labels that mean different things, so it is left blank, as END IF is."""
    return "".join(at.line_text[at.offset :].split()).upper().startswith("*END")
