"""Compare the time from source to result of `sdfc -O --target wasm --run` with that of native
`gfortran -std=legacy -O2` and its program.

FOLDER is laid out as for benchmarks.compare; with none, the programs are those in
benchmarks/programs, made longer. Seconds are by the clock, so the machine should be idle. "sdfc
run" is `sdfc --run` of a finished module, and so includes wasmtime's translation of it. Differences
in output are shown, but only a command that fails is an error, since a program may print a clock.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks import measure
from benchmarks.cases import SUFFIXES, Case, case_of_file, find_cases
from benchmarks.compare import SDFC
from benchmarks.likeness import Finding, Likeness, compare_outputs, lines_of
from benchmarks.longer import write_longer_programs

_PEER = ["gfortran", "-std=legacy", "-O2", "-w"]
_OURS = [*SDFC, "-O", "--target", "wasm"]
_HEADINGS = (
    f"{'Program':<16}",
    "gfortran compile",
    "gfortran run",
    "sdfc total",
    "sdfc run",
    "Ratio of totals",
)
_SHOWN_LINES = 6


class Clocked(NamedTuple):
    seconds: float
    output: bytes


class Race(NamedTuple):
    """The best times for one program."""

    their_build: Clocked
    their_run: Clocked
    our_total: Clocked
    our_run: Clocked

    @property
    def ratio(self) -> float:
        return self.our_total.seconds / (self.their_build.seconds + self.their_run.seconds)

    @property
    def finding(self) -> Finding:
        """The worse of our two outputs, against gfortran's."""
        ours = (self.our_total, self.our_run)
        return max(compare_outputs(self.their_run.output, each.output) for each in ours)


class Failed(Exception):
    """Says which command, and why."""


def _clock(case: Case, command: list[str]) -> Clocked:
    # Output goes to a file, since gfortran's library would write to a pipe a line at a time.
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        scratch = Path(folder, "scratch")
        case.fill(scratch)
        start = time.perf_counter()
        done = subprocess.run(
            command, cwd=scratch, input=case.given, stdout=output, stderr=subprocess.PIPE
        )
        seconds = time.perf_counter() - start
        if done.returncode:
            ending = f"`{' '.join(command)}` ended with status {done.returncode}"
            raise Failed("\n  ".join([ending, *lines_of(done.stderr)[:_SHOWN_LINES]]).rstrip())
        output.seek(0)
        return Clocked(seconds, output.read())


def _race(case: Case, repeats: int) -> Race:
    def best(*command: str) -> Clocked:
        runs = [_clock(case, list(command)) for _ in range(repeats)]
        return min(runs, key=lambda run: run.seconds)

    with tempfile.TemporaryDirectory() as folder:
        peer, module = str(Path(folder, "peer")), str(Path(folder, "program.wasm"))
        cards = [str(measure.as_cards(Path(source), Path(folder))) for source in case.sources]
        ours = [*_OURS, *case.flags, *case.sources]
        arguments = ["--args", *case.arguments] if case.arguments else []
        _clock(case, [*ours, "--emit", "wasm", "-o", module])
        return Race(
            their_build=best(*_PEER, *case.gfortran_flags, *cards, "-o", peer),
            their_run=best(peer, *case.arguments),
            our_total=best(*ours, "--run", *arguments),
            our_run=best(*SDFC, "--run", module, *arguments),
        )


def _warm_library(folder: Path) -> None:
    source = folder / "empty.f"
    source.write_text("      END\n")
    _clock(case_of_file(source), [*_OURS, "--run", str(source)])


def summary(races: dict[str, Race]) -> list[str]:
    ratios = [race.ratio for race in races.values()]
    if not ratios:
        return []
    lines = [f"Geometric mean {statistics.geometric_mean(ratios):.2f}, worst {max(ratios):.2f}"]
    for name, race in races.items():
        likeness, shown = race.finding
        if likeness is Likeness.LAST_DIGITS:
            lines.append(f"{name}: last digits differ")
        elif likeness is Likeness.DIFFERENT:
            lines.append(f"{name}: the output differs (- gfortran, + sdfc; {len(shown)} lines)")
            lines += [f"  {line}" for line in shown[:_SHOWN_LINES]]
    return lines


def _report(cases: list[Case], repeats: int) -> None:
    races, failures = {}, []
    table = measure.Table(_HEADINGS)
    for case in cases:
        try:
            races[case.path.name] = race = _race(case, repeats)
        except Failed as failure:
            failures.append(f"{case.path.name}: {failure}")
            continue
        table.row(case.path.stem, *(f"{each.seconds:.2f}" for each in race), f"{race.ratio:.2f}")
    click.echo("\n".join(["", *summary(races)]))
    if failures:
        sys.exit("\n".join(failures))


@click.command(help=__doc__)
@click.argument(
    "folder", required=False, type=click.Path(exists=True, file_okay=False, path_type=Path)
)
@click.option(
    "--repeats",
    type=click.IntRange(min=1),
    default=3,
    show_default=True,
    help="Take the best of so many times.",
)
@click.option("--only", default="*", metavar="PATTERN", help="Run the programs with such names.")
def main(folder: Path | None, repeats: int, only: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        if folder is None:
            folder = Path(scratch, "programs")
            folder.mkdir()
            write_longer_programs(folder)
        cases = [case for case in find_cases(folder, (*SUFFIXES, ".sdf")) if case.path.match(only)]
        if not cases:
            raise click.UsageError("there is no program to run")
        try:
            _warm_library(Path(scratch))
        except Failed as failure:
            sys.exit(str(failure))
        _report(cases, repeats)


if __name__ == "__main__":
    main()
