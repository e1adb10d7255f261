"""Count the cycles that course-language programs take, and what their range checks cost.

With no PROGRAM, measures those in benchmarks/courses. NAME.out is a program's right output.
"""

import sys
import tempfile
from pathlib import Path

import click

from benchmarks import measure
from benchmarks.compare import SDFC

_HEADINGS = (f"{'Program':<16}", "-O0, checked", "-O, checked", "-O, unchecked", "Cost of checks")


def _without_range_checks(source: Path, folder: Path) -> Path:
    """The Pascals have no flag for this, so the checks are cut out of the IR."""
    path = folder / "unchecked.ir"
    measure.cost_of([*SDFC, "--emit", "ir", str(source), "-o", str(path)])
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(line for line in lines if line.split()[:1] != ["check_range"]))
    return path


@click.command(help=__doc__)
@click.argument("programs", nargs=-1, type=click.Path(exists=True, path_type=Path))
def main(programs: tuple[Path, ...]) -> None:
    ours = sorted(Path(__file__).with_name("courses").iterdir())
    table = measure.Table(_HEADINGS)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        model, executable = measure.build_model(folder), folder / "program"
        for source in programs or [path for path in ours if path.suffix != ".out"]:
            counts = []
            unchecked = _without_range_checks(source, folder)
            for path, level in ((source, "-O0"), (source, "-O"), (unchecked, "-O")):
                measure.build_ours([path], executable, level, "--check")
                run = measure.count_cycles(executable, model)
                if run.output != source.with_suffix(".out").read_bytes():
                    sys.exit(f"{source.name} prints the wrong result at {level}")
                counts.append(run.cycles)
            table.row(source.name, *(f"{n:,}" for n in counts), f"{counts[1] / counts[2] - 1:.0%}")


if __name__ == "__main__":
    main()
