"""What `--check-all` costs: the instructions that `sdfc -O` programs run with it and without it.

Each PATH is a source file; with none, the programs are those in benchmarks/programs.
"""

import statistics
import sys
import tempfile
from pathlib import Path

import click

from benchmarks import measure

_HEADINGS = (f"{'Program':<16}", "Instructions, -O", "With --check-all", "Ratio")


@click.command(help=__doc__)
@click.argument("paths", nargs=-1, type=click.Path(exists=True, dir_okay=False, path_type=Path))
def main(paths: tuple[Path, ...]) -> None:
    sources = paths or sorted(Path(__file__).with_name("programs").iterdir())
    table = measure.Table(_HEADINGS)
    ratios = []
    with tempfile.TemporaryDirectory() as scratch:
        model, executable = measure.build_model(Path(scratch)), Path(scratch, "program")
        for source in sources:
            runs = []
            for flags in ([], ["--check-all"]):
                measure.build_ours([source], executable, "-O", *flags)
                runs.append(measure.count_cycles(executable, model))
            plain, checked = runs
            if checked.output != plain.output:
                sys.exit(f"With --check-all, the output of {source.name} differs")
            ratios.append(checked.instructions / plain.instructions)
            counts = (f"{run.instructions:,}" for run in runs)
            table.row(source.stem, *counts, f"{ratios[-1]:.2f}")
    click.echo(f"\nGeometric mean {statistics.geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")


if __name__ == "__main__":
    main()
