"""Compare the output, status and error line of generated programs at -O0 and -O.

A FORTRAN program that ends normally is also compared with gfortran's. With --wasm, both levels on
that target are compared with MIPS at -O0 instead.
"""

import sys
import tempfile
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import chdir
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks.compare import run_gfortran
from benchmarks.generators import bulk, dana, fortran, nests, pasc600
from benchmarks.generators.sample import INPUT, Sample
from benchmarks.isolation import Failure, run_isolated
from cards.decoding import decode
from cards.diagnostics import Diagnostics
from fortran_backend.backend import Target
from fortran_backend.frontend import Settings
from fortran_backend.mips.target import EMULATOR
from fortran_backend.runtime.library import load_library
from fortran_backend.wasm.target import WASM
from sdfc.api import Result, run_executable
from sdfc.pipeline import Compilation, Options
from sdfc.reading import read_source


class Generator(NamedTuple):
    language: str
    generate: Callable[[int, int], Sample]
    """Takes a seed, and how many statements a unit may have at its top level."""


GENERATORS = {
    "fortran": Generator("fortran", fortran.generate),
    "nests": Generator("fortran", nests.generate),
    "dana": Generator("dana", dana.generate),
    "pasc600": Generator("pasc600", pasc600.generate),
    "bulk": Generator("fortran", lambda seed, size: Sample(bulk.generate(seed, statements=size))),
}
_BATCH = 50
_STATEMENTS = 2
_SECONDS = 10
_NAME = "generated"
_SEPARATOR = "===="


class Build(NamedTuple):
    name: str
    target: Target
    optimise: bool


_PLAIN = Build("-O0", EMULATOR, optimise=False)
_OPTIMISED = [Build("-O", EMULATOR, optimise=True)]
_ON_WASM = [Build("wasm -O0", WASM, optimise=False), Build("wasm -O", WASM, optimise=True)]


class Report(NamedTuple):
    differences: list[str]
    stopped: int
    """How many programs ended with a run-time error, as some are meant to."""


def compile_and_run(sample: Sample, language: str, build: Build, verifies: bool) -> Result:
    sources = [(decode(_NAME, sample.text.encode()), language)]
    options = Options(build.target, build.optimise, Settings(check=sample.check), verify=verifies)
    executable = Compilation(sources, options, read_source, Diagnostics()).executable()
    return run_executable(executable, INPUT.encode(), _NAME, target=build.target)


def gfortran_results(samples: Mapping[int, Sample]) -> dict[int, Result | Failure]:
    """One executable runs them all, since linking takes gfortran longer than compiling."""
    if not samples:
        return {}
    text = "".join(each.text.replace("PROGRAM P", "SUBROUTINE P") for each in samples.values())
    for seed in samples:
        text += f"      CALL P{seed}\n      PRINT '(A)', '{_SEPARATOR}'\n"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "batch.f")
        path.write_text(f"{text}      END\n")
        run = run_gfortran(path, INPUT.encode() * len(samples), _SECONDS)
    if run.status == 0:
        outputs = run.output.decode(errors="replace").split(f"{_SEPARATOR}\n")[:-1]
        return {seed: Result(0, text, "") for seed, text in zip(samples, outputs, strict=True)}
    if len(samples) == 1:
        reason = "it did not end" if run.status is None else run.errors.decode(errors="replace")
        return dict.fromkeys(samples, Failure(" ".join(reason.split())))
    items = list(samples.items())
    half = len(items) // 2
    return gfortran_results(dict(items[:half])) | gfortran_results(dict(items[half:]))


def difference(expected: Result, actual: Result | Failure) -> str | None:
    if isinstance(actual, Failure):
        return actual.reason
    if (actual.status, actual.stderr) != (expected.status, expected.stderr):
        return f"it ends with {_ending(actual)}, not {_ending(expected)}"
    lines = zip_longest(expected.stdout.split("\n"), actual.stdout.split("\n"))
    for number, (wanted, got) in enumerate(lines, 1):
        if wanted != got:
            return f"line {number} of the output differs"
    return None


def _ending(result: Result) -> str:
    return f"status {result.status} {result.stderr.strip()!r}"


def compare(
    samples: Mapping[int, Sample], language: str, verifies: bool = True, on_wasm: bool = False
) -> Report:
    """`samples` has each program under its seed."""
    others = _ON_WASM if on_wasm else _OPTIMISED
    for build in (_PLAIN, *others):
        load_library(build.target)  # This must not count against the first program's time.
    runs = [(seed, build) for seed in samples for build in (_PLAIN, *others)]
    tasks = [partial(compile_and_run, samples[s], language, build, verifies) for s, build in runs]
    with tempfile.TemporaryDirectory() as folder, chdir(folder):  # A program may write files.
        results = dict(zip(runs, run_isolated(tasks, _SECONDS), strict=True))
    found: list[tuple[int, str, str | None]] = []
    plain: dict[int, Result] = {}
    for seed in samples:
        result = results[seed, _PLAIN]
        if isinstance(result, Failure):
            found.append((seed, "-O0", result.reason))
        elif result.stderr.startswith(f"{_NAME}: "):
            # An error with no line is the emulator's: no check of the program's caught it.
            found.append((seed, "-O0", f"it faults with {_ending(result)}"))
        else:
            plain[seed] = result
            found += [(seed, each.name, difference(result, results[seed, each])) for each in others]
    normal = {seed: samples[seed] for seed, result in plain.items() if result.status == 0}
    if language == "fortran" and not on_wasm:
        for seed, result in gfortran_results(normal).items():
            found.append((seed, "gfortran", difference(plain[seed], result)))
    differences = [f"seed {seed} {who}: {what}" for seed, who, what in found if what]
    return Report(differences, len(plain) - len(normal))


def compare_seeds(
    name: str,
    seeds: Sequence[int],
    statements: int = _STATEMENTS,
    verifies: bool = True,
    on_wasm: bool = False,
) -> Report:
    language, generate = GENERATORS[name]
    samples = {seed: generate(seed, statements) for seed in seeds}
    return compare(samples, language, verifies, on_wasm)


@click.command(help=__doc__)
@click.option("--language", "name", type=click.Choice(list(GENERATORS)), default="fortran")
@click.option("--first", default=0, show_default=True, help="The first seed.")
@click.option("--count", default=100, show_default=True)
@click.option("--statements", default=_STATEMENTS, show_default=True, help="At a unit's top level.")
@click.option("--jobs", default=2, show_default=True)
@click.option("--verify/--no-verify", "verifies", default=True)
@click.option("--wasm", "on_wasm", is_flag=True, help="Compare that target with MIPS.")
@click.option("--show", type=int, metavar="SEED", help="Only print this program.")
def main(
    name: str,
    first: int,
    count: int,
    statements: int,
    jobs: int,
    verifies: bool,
    on_wasm: bool,
    show: int | None,
) -> None:
    if show is not None:
        sample = GENERATORS[name].generate(show, statements)
        click.echo(sample.text, nl=False)
        flags = f"-x {GENERATORS[name].language}{' --check' if sample.check else ''}"
        click.echo(f"Compile it with {flags}, and give it {INPUT.strip()} to read.", err=True)
        return
    seeds = range(first, first + count)
    batches = [seeds[at : at + _BATCH] for at in range(0, count, _BATCH)]
    work = partial(compare_seeds, name, statements=statements, verifies=verifies, on_wasm=on_wasm)
    differences = stopped = 0
    with ProcessPoolExecutor(jobs) as pool:
        for report in pool.map(work, batches):
            differences += len(report.differences)
            stopped += report.stopped
            for line in report.differences:
                click.echo(line)
    click.echo(f"{count} programs, {stopped} ending in a run-time error, {differences} differences")
    sys.exit(bool(differences))


if __name__ == "__main__":
    main()
