"""The commands `sdf3to2` and `sdf2fort`."""

import gc

import click

from sdf.deck import read_deck
from sdf.markup import listing
from sdfc import console
from sdfc.preprocess import encoded, fortran_lines, sdf2_lines
from sdfc.reading import read_source


@console.command("sdf3to2")
@click.argument("file", default="-")
@console.output_option
@click.option("--markup", is_flag=True, help="Print the SDF/3 with the labels of its markup.")
def sdf3to2(file: str, output: str | None, markup: bool) -> None:
    """Translate the SDF/3 in FILE, or on standard input, to SDF/2.

    \b
    Example:
      sdf3to2 primes.sdf | sdf2fort > primes.f
    """
    console.refuse_overwriting(output, [file])
    with console.reporting() as diagnostics:
        source = read_source(file)
        if markup:
            chunks = encoded(listing(read_deck(source, diagnostics), diagnostics))
        else:
            chunks = encoded(sdf2_lines(source, diagnostics))
    console.write_output(output, chunks)


@console.command("sdf2fort")
@click.argument("file", default="-")
@console.output_option
@click.option("--no-sequence", is_flag=True, help="Leave out columns 73 to 80.")
@click.option(
    "--punch-unit",
    type=click.IntRange(0, 2**31 - 1),
    metavar="N",
    help="Write PUNCH as WRITE on unit N, for compilers that lack it.",
)
@click.option(
    "--structured", is_flag=True, help="Write block IF, DO, SELECT CASE and EXIT, not GO TO."
)
@click.option("--free-form", is_flag=True, help="Write free-form source, not cards.")
def sdf2fort(
    file: str,
    output: str | None,
    no_sequence: bool,
    punch_unit: int | None,
    structured: bool,
    free_form: bool,
) -> None:
    """Expand the SDF (of any level) in FILE, or on standard input, to FORTRAN cards.

    \b
    Example:
      sdf2fort primes.sdf -o primes.f
      sdf2fort primes.sdf --structured --free-form -o primes.f90
    """
    console.refuse_overwriting(output, [file])
    with console.reporting() as diagnostics:
        source = read_source(file)
        sequence = not no_sequence
        lines = fortran_lines(source, diagnostics, sequence, punch_unit, structured, free_form)
        chunks = encoded(lines)
    console.write_output(output, chunks)


def _launch(entry: click.Command) -> None:
    gc.disable()  # The filters make no cycles.
    console.launch(entry)


def sdf3to2_main() -> None:
    _launch(sdf3to2)


def sdf2fort_main() -> None:
    _launch(sdf2fort)
