"""Compare -O0, -O and gfortran on generated programs, with the IR verified after each pass."""

import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click

from benchmarks.compare import run_gfortran
from benchmarks.generator import generate
from cards.decoding import decode
from cards.diagnostics import Diagnostics
from fortran_backend.ir.verifier import verify
from fortran_backend.mips.elf import write_elf
from fortran_backend.mips.target import EMULATOR
from sdfc.api import run_executable
from sdfc.pipeline import Compilation, Options
from sdfc.reading import read_source

_BATCH = 20
_SEPARATOR = "===="


def gfortran_outputs(seeds: Sequence[int], programs: Sequence[str]) -> list[str]:
    """One executable runs them all, since linking takes gfortran longer than compiling."""
    text = "".join(program.replace("PROGRAM P", "SUBROUTINE P") for program in programs)
    for seed in seeds:
        text += f"      CALL P{seed}\n      PRINT '(A)', '{_SEPARATOR}'\n"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "batch.f")
        path.write_text(f"{text}      END\n")
        run = run_gfortran(path)
    if run.status != 0:
        raise RuntimeError(run.errors.decode())
    return run.output.decode().split(f"{_SEPARATOR}\n")[:-1]


def sdfc_output(program: str, optimise: bool, verifies: bool) -> str:
    sources = [(decode("generated.f", program.encode()), "fortran")]
    options = Options(EMULATOR, optimise, after_pass=(lambda _, m: verify(m)) if verifies else None)
    executable = write_elf(Compilation(sources, options, read_source, Diagnostics()).program())
    return "".join(run_executable(executable, b"", "generated.f")[1:])


def failures(seeds: Sequence[int], statements: int, verifies: bool) -> list[str]:
    programs = [generate(seed, statements=statements) for seed in seeds]
    found = []
    for seed, program, expected in zip(
        seeds, programs, gfortran_outputs(seeds, programs), strict=True
    ):
        for flag in ("-O0", "-O"):
            try:
                if sdfc_output(program, flag == "-O", verifies) != expected:
                    found.append(f"seed {seed} {flag}: the output differs")
            except Exception as error:
                found.append(f"seed {seed} {flag}: {error!r}")
    return found


@click.command(help=__doc__)
@click.option("--first", default=0, show_default=True, help="The first seed.")
@click.option("--count", default=100, show_default=True)
@click.option("--statements", default=6, show_default=True, help="At the top level of each unit.")
@click.option("--jobs", default=2, show_default=True)
@click.option("--verify/--no-verify", "verifies", default=True)
@click.option("--show", type=int, metavar="SEED", help="Only print this program.")
def main(
    first: int, count: int, statements: int, jobs: int, verifies: bool, show: int | None
) -> None:
    if show is not None:
        click.echo(generate(show, statements=statements), nl=False)
        return
    seeds = range(first, first + count)
    total = 0
    with ProcessPoolExecutor(jobs) as pool:
        batches = [seeds[at : at + _BATCH] for at in range(0, count, _BATCH)]
        for future in [pool.submit(failures, batch, statements, verifies) for batch in batches]:
            for line in future.result():
                total += 1
                click.echo(line)
    click.echo(f"{count} programs, {total} differences")
    sys.exit(bool(total))


if __name__ == "__main__":
    main()
