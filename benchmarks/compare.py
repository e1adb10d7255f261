"""Run every FORTRAN program in a folder with sdfc and with gfortran, and list the differences in
status, output and the files written. A minus sign on a zero is no difference.

A program is a source file, or a folder of sources and data files, which is copied for each run.
These files are optional:

\b
  beside NAME.f         in a folder      holds
  NAME.in               stdin, stdin.in  standard input
  NAME.args             args             the program's arguments
  NAME.flags            flags            flags for sdfc; gfortran gets their like
  NAME.gfortran-flags   gfortran-flags   more flags for gfortran, such as -fdec
"""

import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks.cases import Case, find_cases
from benchmarks.likeness import Finding, Likeness, compare_outputs, lines_of

_LEGACY = ["gfortran", "-std=legacy", "-w", "-ffp-contract=off"]
GFORTRAN = [*_LEGACY, "-fno-sign-zero", "-x", "f77"]
"""Prints zeros as we do, but calls a function in SIGN's second argument twice."""
_JUDGE = [*_LEGACY, "-fno-automatic", "-fd-lines-as-comments", "-fallow-invalid-boz"]
_FIRST_OPINION = "-ffrontend-optimize"
_SECOND_OPINION = "-fno-sign-zero"
"""For a program that differs. The first fails two of NIST's tests: FM406 reads back a zero that it
wrote, and FM111 prints the variable of an implied DO, which -ffrontend-optimize leaves unset."""
_GFORTRAN_SPELLINGS = {
    "--real-8": ["-fdefault-real-8", "-fdefault-double-8"],
    "--d-lines": ["-fd-lines-as-code"],
}
SDFC = [sys.executable, "-m", "sdfc"]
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


class Effects(NamedTuple):
    run: Run
    files: dict[str, bytes]
    """All that the scratch folder holds afterwards."""


def _effects(case: Case, command: list[str], seconds: float) -> Effects:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder, "scratch")
        case.fill(scratch)
        run = run_command(command, str(scratch), case.given, seconds)
        paths = filter(Path.is_file, scratch.rglob("*"))
        return Effects(run, {str(path.relative_to(scratch)): path.read_bytes() for path in paths})


def _judge_command(case: Case, executable: str) -> list[str]:
    command = [*_JUDGE, *case.gfortran_flags, "-o", executable]
    flags = iter(case.flags)
    for flag in flags:
        name, _, value = flag.partition("=")
        if name == "--line-length":
            command.append(f"-ffixed-line-length-{value or next(flags)}")
        elif flag in ("-I", "-D"):
            command.append(flag + next(flags))
        elif flag.startswith(("-I", "-D")):
            command.append(flag)
        else:
            command += _GFORTRAN_SPELLINGS.get(flag, [])
    for source in case.sources:
        language = "f77-cpp-input" if Path(source).suffix.isupper() else "f77"
        command += ["-x", "f95" if source.endswith(".f90") else language, source]
    return command


def compare_case(case: Case, levels: list[list[str]], seconds: float) -> list[Finding]:
    """A finding for each level, which is a list of flags for sdfc."""
    try:
        theirs = judge(case, [_FIRST_OPINION], seconds)
    except Unbuildable as failure:
        return [Finding(Likeness.DIFFERENT, ["gfortran cannot build it", *failure.args])] * len(
            levels
        )
    arguments = ["--args", *case.arguments] if case.arguments else []
    commands = (
        [*SDFC, "--run", *flags, *case.flags, *case.sources, *arguments] for flags in levels
    )
    ours = [_effects(case, command, seconds) for command in commands]
    findings = [worst_finding(theirs, each) for each in ours]
    # An error of ours, or a run that did not end, is no matter of opinion.
    if all(
        f.likeness is Likeness.SAME or not _ends_alike(theirs, e)
        for f, e in zip(findings, ours, strict=True)
    ):
        return findings
    with suppress(Unbuildable):
        theirs = judge(case, [_SECOND_OPINION], seconds)
        for level, effects in enumerate(ours):
            second = worst_finding(theirs, effects)
            if second.likeness < findings[level].likeness:
                findings[level] = second
    return findings


class Unbuildable(Exception):
    """Has gfortran's errors."""


def judge(case: Case, flags: list[str], seconds: float) -> Effects:
    with tempfile.TemporaryDirectory() as folder:
        peer = str(Path(folder, "peer"))
        built = _effects(case, [*_judge_command(case, peer), *flags], seconds).run
        if built.status != 0:
            raise Unbuildable(*_errors(built))
        return _effects(case, [peer, *case.arguments], seconds)


def _ends_alike(theirs: Effects, ours: Effects) -> bool:
    return ours.run.status is not None and ours.run.status == theirs.run.status


def worst_finding(theirs: Effects, ours: Effects) -> Finding:
    parts = list(_findings(theirs, ours))
    worst = max(part.likeness for part in parts)
    return Finding(worst, [line for part in parts if part.likeness is worst for line in part.lines])


def _findings(theirs: Effects, ours: Effects) -> Iterator[Finding]:
    if not _ends_alike(theirs, ours):
        for name, run in (("gfortran", theirs.run), ("sdfc", ours.run)):
            ending = "ran out of time" if run.status is None else f"ended with status {run.status}"
            yield Finding(Likeness.DIFFERENT, [f"{name} {ending}", *_errors(run)])
    yield compare_outputs(theirs.run.output, ours.run.output)
    for name in sorted(theirs.files | ours.files):
        if name not in theirs.files or name not in ours.files:
            writer = "sdfc" if name in ours.files else "gfortran"
            yield Finding(Likeness.DIFFERENT, [f"only {writer} leaves the file {name}"])
            continue
        likeness, lines = compare_outputs(theirs.files[name], ours.files[name])
        if likeness is not Likeness.SAME:
            yield Finding(likeness, [f"in the file {name}:", *lines])


def _errors(run: Run) -> list[str]:
    return [line for line in lines_of(run.errors) if "error" in line.lower()][:3]


def _show(title: str, finding: Finding) -> None:
    kind = "last digits only; " if finding.likeness is Likeness.LAST_DIGITS else ""
    click.echo(f"{title} ({kind}- gfortran, + sdfc; {len(finding.lines)} lines)")
    for line in finding.lines[:_SHOWN_LINES]:
        click.echo(f"  {line}")


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--flags",
    "levels",
    multiple=True,
    default=[""],
    help="More flags for sdfc, such as '-O --verify'. Repeat it to try several levels.",
)
@click.option("--jobs", default=2, show_default=True, help="Programs to run at once.")
@click.option("--seconds", default=120.0, show_default=True, help="The time allowed for each run.")
@click.option("--only", default="*", metavar="PATTERN", help="Run the programs with such names.")
@click.option("--input", "line", metavar="LINE", help="Give this to every program as its input.")
def main(
    folder: Path, levels: tuple[str, ...], jobs: int, seconds: float, only: str, line: str | None
) -> None:
    cases = [case for case in find_cases(folder) if case.path.match(only)]
    if line is not None:
        cases = [case._replace(given=f"{line}\n".encode()) for case in cases]
    flags = [shlex.split(level) for level in levels]
    tallies: dict[str, Counter[Likeness]] = {level: Counter() for level in levels}
    with ThreadPoolExecutor(jobs) as pool:
        results = pool.map(lambda case: compare_case(case, flags, seconds), cases)
        for case, findings in zip(cases, results, strict=True):
            for level, finding in dict(zip(levels, findings, strict=True)).items():
                tallies[level][finding.likeness] += 1
                if finding.likeness is not Likeness.SAME:
                    _show(f"{case.path.name} {level}".rstrip(), finding)
    for level, tally in tallies.items():
        summary = f"{tally[Likeness.SAME]} of {len(cases)} programs match"
        if tally[Likeness.LAST_DIGITS]:
            summary += f", and {tally[Likeness.LAST_DIGITS]} more but for last digits"
        click.echo(f"{level}: {summary}" if len(tallies) > 1 else summary)
    sys.exit(not cases or any(tally[Likeness.SAME] < len(cases) for tally in tallies.values()))


if __name__ == "__main__":
    main()
