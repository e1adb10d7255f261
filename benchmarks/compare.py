"""Run every FORTRAN program in a folder with sdfc and with gfortran, and list the differences.

NAME.in beside a program is its standard input. Each run has a scratch folder of its own.
"""

import difflib
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import click

GFORTRAN = ["gfortran", "-std=legacy", "-fno-sign-zero", "-w", "-x", "f77", "-ffp-contract=off"]
SDFC = [sys.executable, "-m", "sdfc"]
_SUFFIXES = (".f", ".for", ".ftn", ".f77")
_SHOWN_LINES = 12


class Run(NamedTuple):
    status: int | None
    """None if time ran out."""
    output: bytes
    errors: bytes


def run_command(command: list[str], folder: str, given: bytes = b"", seconds: float = 300) -> Run:
    try:
        done = subprocess.run(
            command, cwd=folder, input=given, capture_output=True, timeout=seconds
        )
    except subprocess.TimeoutExpired as expired:
        return Run(None, expired.stdout or b"", expired.stderr or b"")
    return Run(done.returncode, done.stdout, done.stderr)


def run_gfortran(program: Path, given: bytes = b"", seconds: float = 300) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        built = run_command([*GFORTRAN, "-fno-automatic", str(program), "-o", "peer"], folder)
        return run_command(["./peer"], folder, given, seconds) if built.status == 0 else built


def differences(program: Path, flags: list[str], seconds: float) -> list[str]:
    data = program.with_suffix(".in")
    given = data.read_bytes() if data.exists() else b""
    theirs = run_gfortran(program, given, seconds)
    with tempfile.TemporaryDirectory() as folder:
        ours = run_command([*SDFC, "--run", *flags, str(program)], folder, given, seconds)
    found = []
    if ours.status != theirs.status:
        for name, run in (("gfortran", theirs), ("sdfc", ours)):
            ending = "ran out of time" if run.status is None else f"ended with status {run.status}"
            errors = [line for line in _lines(run.errors) if "error" in line.lower()]
            found += [f"{name} {ending}", *errors[:3]]
    changes = difflib.unified_diff(_lines(theirs.output), _lines(ours.output), lineterm="", n=0)
    return found + [line for line in list(changes)[2:] if not line.startswith("@@")]


def _lines(output: bytes) -> list[str]:
    return output.decode(errors="replace").split("\n")


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--flags", default="", help="More flags for sdfc, such as '-O --verify'.")
@click.option("--jobs", default=2, show_default=True, help="Programs to run at once.")
@click.option("--seconds", default=120.0, show_default=True, help="The time allowed for each run.")
def main(folder: Path, flags: str, jobs: int, seconds: float) -> None:
    programs = sorted(p for p in folder.resolve().iterdir() if p.suffix.lower() in _SUFFIXES)
    differing = 0
    with ThreadPoolExecutor(jobs) as pool:
        results = pool.map(lambda each: differences(each, shlex.split(flags), seconds), programs)
        for program, found in zip(programs, results, strict=True):
            if found:
                differing += 1
                click.echo(f"{program.name} (- gfortran, + sdfc; {len(found)} lines)")
                click.echo("".join(f"  {line}\n" for line in found[:_SHOWN_LINES]), nl=False)
    click.echo(f"{len(programs) - differing} of {len(programs)} programs match")
    sys.exit(bool(differing) or not programs)


if __name__ == "__main__":
    main()
