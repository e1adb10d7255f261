"""Deletes each token in turn from correct programs, and sees how well the errors point at it.

    python -m benchmarks.deletions [--misses] [--every N] LANGUAGE-OR-PATH...

A language stands for its folder under examples/.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import click

from cards.diagnostics import Diagnostic, Diagnostics, SourceError
from cards.limits import deep_recursion
from cards.source import Position, Source, printable
from fortran_backend.frontend import FrontEnd, Settings
from sdfc.languages import EXTENSIONS, front_end, language_of
from sdfc.reading import read_source

_EXAMPLES = Path(__file__).parent.parent / "examples"
_COURSE_LANGUAGES = ("simplefortran", "simplepascal", "pasc600", "dana")


class Refusal(NamedTuple):
    at: Position
    token: str
    errors: list[Diagnostic]

    @property
    def is_on_the_line(self) -> bool:
        where = self.errors[0].where
        return isinstance(where, Position) and where.line == self.at.line

    @property
    def has_second_error(self) -> bool:
        return len(self.errors) > 1


def programs(where: str) -> list[Path]:
    """Of a course language's examples, of a folder, or one file."""
    path = _EXAMPLES / where if where in _COURSE_LANGUAGES else Path(where)
    suffixes = {suffix for name in _COURSE_LANGUAGES for suffix in EXTENSIONS[name]}
    suffixes |= {".p", ".pas"}
    if path.is_file():
        return [path]
    return sorted(each for each in path.rglob("*") if each.suffix in suffixes)


def refusals(paths: Iterable[Path], every: int = 1) -> Iterator[Refusal]:
    """A program that is wrong to begin with is passed over."""
    for path in paths:
        source = read_source(str(path))
        language = language_of(source)
        if _errors(source, language):
            continue
        for at, _, text in list(_front_end(source, language).tokens())[::every]:
            if text.strip() and (errors := _errors(_without(at, text), language)):
                yield Refusal(at, text, errors)


def shares(found: list[Refusal]) -> tuple[float, float]:
    """Of the refusals whose first error is on the line, and of those that have a second."""
    on_the_line = sum(each.is_on_the_line for each in found)
    return on_the_line / len(found), sum(each.has_second_error for each in found) / len(found)


def _without(at: Position, token: str) -> Source:
    """A space keeps its neighbours apart, and the lines keep their numbers."""
    lines = list(at.source.lines)
    spanned = slice(at.line - 1, at.line + token.count("\n"))
    text = "\n".join(lines[spanned])
    before, after = text[: at.offset], text[at.offset + len(token) :]
    gap = "\n" * token.count("\n") + (" " if before.strip() else "")
    lines[spanned] = (before + gap + after.lstrip(" ")).split("\n")
    return Source(at.source.name, lines)


def _front_end(source: Source, language: str) -> FrontEnd:
    return front_end([(source, language)], read_source, Diagnostics(), Settings())


def _errors(source: Source, language: str) -> list[Diagnostic]:
    try:
        with deep_recursion():
            list(_front_end(source, language).symbols())
    except SourceError as error:
        return [each for each in error.diagnostics if each.severity == "error"]
    return []


def _show_miss(refusal: Refusal) -> None:
    faults = ["elsewhere"] * (not refusal.is_on_the_line) + ["second"] * refusal.has_second_error
    print(f"{refusal.at}: without '{printable(refusal.token)}' ({', '.join(faults)})")
    print(f"    | {printable(refusal.at.line_text).strip()}")
    for error in refusal.errors[:3]:
        print(f"    {str(error.where).removeprefix(refusal.at.source.name)}: {error.text}")


@click.command(help=__doc__)
@click.argument("places", metavar="LANGUAGE-OR-PATH...", nargs=-1)
@click.option("--misses", is_flag=True, help="List the refusals that miss either aim.")
@click.option("--every", type=click.IntRange(1), default=1, help="Delete only every Nth token.")
def main(places: tuple[str, ...], misses: bool, every: int) -> None:
    for place in places or _COURSE_LANGUAGES:
        found = list(refusals(programs(place), every))
        if not found:
            raise click.UsageError(f"{place} has no correct program in a course language")
        for refusal in found:
            if misses and (refusal.has_second_error or not refusal.is_on_the_line):
                _show_miss(refusal)
        on_the_line, second = shares(found)
        print(
            f"{place}: {len(found)} refusals, {on_the_line:.1%} on the line,"
            f" {second:.1%} with a second error"
        )


if __name__ == "__main__":
    main()
