"""The command `fort2sdf`."""

from collections.abc import Iterator

import click

from cards.diagnostics import Diagnostics
from cards.fixed_form import Form, checked_form
from cards.source import Source
from restructure.program import Unit, restructure
from sdfc import console
from sdfc.collector import seldom_collecting
from sdfc.includes import IncludedFiles
from sdfc.preprocess import encoded
from sdfc.reading import read_source

_OBJECTS_BETWEEN_COLLECTIONS = 100_000
"""Fewer than in a compilation, since a unit's graphs are garbage as soon as it is written."""


@console.command("fort2sdf")
@click.argument("file", default="-")
@console.output_option
@click.option("--summary", is_flag=True, help="Print each unit's jumps, before and after.")
@console.line_length_option
@console.folders_option
def fort2sdf(
    file: str, output: str | None, summary: bool, line_length: int, folders: tuple[str, ...]
) -> None:
    """Rewrite the fixed-form FORTRAN in FILE, or on standard input, as SDF/3 without GO TOs.

    \b
    Example:
      fort2sdf old.f | sdf2fort --structured --free-form > new.f90
    """
    try:
        form = checked_form(line_length, False, folders, ())
    except ValueError as error:
        raise click.UsageError(str(error)) from None
    console.refuse_overwriting(output, [file])
    with console.reporting() as diagnostics:
        units = restructured(read_source(file), form, diagnostics)
    if summary:
        for line in _summary(units):
            console.say(line)
    console.write_output(output, encoded(line for unit in units for line in unit.lines))


def restructured(source: Source, form: Form, diagnostics: Diagnostics) -> list[Unit]:
    included = IncludedFiles(form.include_folders, [source], read_source)
    with seldom_collecting(_OBJECTS_BETWEEN_COLLECTIONS):
        return restructure(source, form, included.find, diagnostics)


def _summary(units: list[Unit]) -> Iterator[str]:
    width = max(len("total"), *(len(unit.name) for unit in units))

    def row(name: str, before: object, go_tos: object, others: object) -> str:
        return f"{name:{width}}  {before:>12}  {go_tos:>12}  {others:>16}"

    yield row("unit", "jumps before", "GO TOs after", "*LEAVE and *SKIP")
    totals = [0, 0, 0]
    for name, _, counts in units:
        if counts is None:
            yield f"{name:{width}}  left as it is"
            continue
        figures = (counts.before, counts.go_tos, counts.leaves_and_skips)
        totals = [total + figure for total, figure in zip(totals, figures, strict=True)]
        yield row(name, *figures)
    yield row("total", *totals)


def main() -> None:
    console.launch(fort2sdf)
