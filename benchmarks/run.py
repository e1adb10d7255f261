"""Compare `sdfc -O` with gfortran -O2 for MIPS: output, instructions run, code size, compile time.

With no PROGRAM, measures those in benchmarks/programs. NAME.in is a program's standard input.
"""

import statistics
import sys
import tempfile
from pathlib import Path

import click

from benchmarks import measure

_HEADINGS = (
    "Program",
    "sdfc instructions",
    "gfortran instructions",
    "Ratio",
    "sdfc code bytes",
    "gfortran code bytes",
    "sdfc seconds",
    "gfortran seconds",
)


@click.command(help=__doc__)
@click.argument("programs", nargs=-1, type=click.Path(exists=True, path_type=Path))
def main(programs: tuple[Path, ...]) -> None:
    sources = programs or sorted(Path(__file__).with_name("programs").iterdir())
    ratios, wrong = [], []
    table = measure.Table(_HEADINGS)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        ours, theirs, objects = folder / "ours", folder / "theirs", folder / "theirs.o"
        plugin = measure.build_counter(folder)
        # The first compilation may also build the run-time library.
        measure.build_ours(sources[0], ours)
        for source in sources:
            data = source.with_suffix(".in")
            given = data.read_bytes() if data.exists() else b""
            costs = (
                measure.build_ours(source, ours, "-O"),
                measure.build_theirs(source, theirs, "-O2"),
            )
            measure.build_theirs(source, objects, "-O2", "-c")
            (count, output), (peer_count, expected) = (
                measure.count_instructions(each, plugin, given) for each in (ours, theirs)
            )
            ratios.append(count / peer_count)
            wrong += [source.name] * (output != expected or not output)
            sizes = measure.text_bytes(ours, without_library=True), measure.text_bytes(objects)
            figures = [
                f"{count:,}",
                f"{peer_count:,}",
                f"{ratios[-1]:.2f}",
                *(f"{n:,}" for n in sizes),
            ]
            table.row(source.stem, *figures, *(f"{cost.seconds:.2f}" for cost in costs))
    click.echo(f"\nGeometric mean {statistics.geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")
    if wrong:
        sys.exit(f"The output differs from gfortran's for: {', '.join(wrong)}")


if __name__ == "__main__":
    main()
