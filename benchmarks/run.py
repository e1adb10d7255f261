"""Compare `sdfc -O` with gfortran for MIPS, in the cycles of a model of the MIPS 24Kf.

The peer is the better of -O2 and -O3 -funroll-loops. Each PATH is a source file or a folder of
programs, laid out as for benchmarks.compare; with none, the programs are those in
benchmarks/programs. Seconds are the processor time of compiling, gfortran's with -O2.
"""

import statistics
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks import measure
from benchmarks.cases import SUFFIXES, Case, case_of_file, find_cases
from benchmarks.likeness import Likeness, compare_outputs

_HEADINGS = (
    f"{'Program':<16}",
    "sdfc cycles",
    "Peer cycles",
    "Ratio",
    "Instructions, ratio",
    "sdfc seconds",
    "Peer seconds",
)
_PEER_LEVELS = (("-O2",), ("-O3", "-funroll-loops"))


class _Build(NamedTuple):
    seconds: float
    run: measure.Timed


def _ours(case: Case, folder: Path, model: Path) -> _Build:
    sources, executable = _laid_out(case, folder), folder / "program"
    cost = measure.build_ours(sources, executable, "-O", *case.flags)
    return _Build(cost.seconds, measure.count_cycles(executable, model, case.given, case.arguments))


def _theirs(case: Case, folder: Path, model: Path, level: tuple[str, ...]) -> _Build:
    sources, executable = _laid_out(case, folder), folder / "program"
    cost = measure.build_theirs(sources, executable, *level, *case.gfortran_flags)
    return _Build(cost.seconds, measure.count_cycles(executable, model, case.given, case.arguments))


def _laid_out(case: Case, folder: Path) -> list[Path]:
    case.fill(folder)
    return [folder / name for name in case.sources]


def _cases(path: Path) -> list[Case]:
    return (
        find_cases(path, (*SUFFIXES, ".sdf")) if path.is_dir() else [case_of_file(path.resolve())]
    )


def _summary(title: str, ratios: list[float]) -> str:
    return (
        f"{title}: geometric mean {statistics.geometric_mean(ratios):.2f}, worst {max(ratios):.2f}"
    )


@click.command(help=__doc__)
@click.argument("paths", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option(
    "--text",
    "formatters",
    multiple=True,
    default=["report"],
    show_default=True,
    metavar="NAME",
    help="A program that mostly formats text, and so is left out of the means.",
)
def main(paths: tuple[Path, ...], formatters: tuple[str, ...]) -> None:
    cases = [
        case for path in paths or [Path(__file__).with_name("programs")] for case in _cases(path)
    ]
    cycles, seconds, apart = [], [], []
    unlike: dict[Likeness, list[str]] = {each: [] for each in Likeness}
    table = measure.Table(_HEADINGS)
    with tempfile.TemporaryDirectory() as scratch:
        model = measure.build_model(Path(scratch))
        measure.build_library(Path(scratch))
        for number, case in enumerate(cases):
            name, folder = case.path.stem, Path(scratch, str(number))
            folder.mkdir()
            ours = _ours(case, folder / "ours", model)
            peers = [_theirs(case, folder / level[0], model, level) for level in _PEER_LEVELS]
            best = min((peer.run for peer in peers), key=lambda run: run.cycles)
            ratio = ours.run.cycles / best.cycles
            if name in formatters:
                apart.append(f"{name} {ratio:.2f}")
            else:
                cycles.append(ratio)
                seconds.append(ours.seconds / peers[0].seconds)
            unlike[compare_outputs(best.output, ours.run.output).likeness].append(name)
            table.row(
                name,
                f"{ours.run.cycles:,}",
                f"{best.cycles:,}",
                f"{ratio:.2f}",
                f"{ours.run.instructions / best.instructions:.2f}",
                f"{ours.seconds:.2f}",
                f"{peers[0].seconds:.2f}",
            )
    if cycles:
        click.echo(f"\n{_summary('Cycles', cycles)}\n{_summary('Compile time', seconds)}")
    if apart:
        click.echo(f"Mostly formatting text: {', '.join(apart)}")
    if unlike[Likeness.LAST_DIGITS]:
        click.echo(f"Last digits differ for: {', '.join(unlike[Likeness.LAST_DIGITS])}")
    if unlike[Likeness.DIFFERENT]:
        sys.exit(f"The output differs from gfortran's for: {', '.join(unlike[Likeness.DIFFERENT])}")


if __name__ == "__main__":
    main()
