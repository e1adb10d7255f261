"""Put every FORTRAN program in a folder through fort2sdf and then each form of sdf2fort, and list
those whose gfortran builds no longer do the same. The folder is laid out as for benchmarks.compare.

With no FOLDER, time fort2sdf on generated programs.
"""

import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random

import click

from benchmarks import measure
from benchmarks.cases import Case, find_cases
from benchmarks.compare import Unbuildable, judge, run_command, worst_finding
from benchmarks.generators.spaghetti import subroutine
from benchmarks.likeness import Likeness
from cards.card import Columns, read_cards
from cards.decoding import decode
from cards.statement import Statement, join_statements

_FORT2SDF = str(Path(sys.executable).with_name("fort2sdf"))
_FORMS = {
    "plain": [],
    "structured": ["--structured"],
    "free-form": ["--structured", "--free-form"],
}
_SECONDS = 600


def statement_count(text: bytes) -> int:
    cards = read_cards(decode("", text), Columns.BYTES)
    return sum(isinstance(each, Statement) for each in join_statements(cards, Columns.BYTES))


def _try_case(case: Case) -> tuple[Counter[str], list[str]]:
    """Its figures, and what went wrong."""
    figures: Counter[str] = Counter()
    problems = []
    home = str(case.path if case.path.is_dir() else case.path.parent)
    with tempfile.TemporaryDirectory() as folder:
        results: dict[str, list[str]] = {form: [] for form in _FORMS}
        for number, source in enumerate(case.sources):
            sdf = run_command([_FORT2SDF, "--summary", source], home, seconds=_SECONDS)
            lines = sdf.errors.decode(errors="replace").splitlines()
            if sdf.status:
                return figures, lines[:1]
            problems += [line for line in lines if "is left as it is" in line]
            kinds = ("jumps", "GO TOs", "*LEAVE and *SKIP")
            figures.update(dict(zip(kinds, map(int, lines[-1].split()[1:]), strict=True)))
            figures["statements"] += statement_count(Path(home, source).read_bytes())
            figures["in SDF"] += statement_count(sdf.output)
            for form, flags in _FORMS.items():
                text = run_command([*measure.SDF2FORT, *flags], home, sdf.output, _SECONDS).output
                path = Path(folder, f"{form}{number}.{'f90' if form == 'free-form' else 'f'}")
                path.write_bytes(text)
                results[form].append(str(path))
                figures["in structured cards"] += statement_count(text) * (form == "structured")
        return figures, problems + _differences(case, results, home)


def _differences(case: Case, results: dict[str, list[str]], home: str) -> list[str]:
    problems = []
    form = "the original"
    try:
        before = judge(case, [], _SECONDS)
        for form, sources in results.items():
            after = judge(case._replace(sources=sources), [f"-I{home}"], _SECONDS)
            likeness, lines = worst_finding(before, after)
            if likeness is not Likeness.SAME:
                problems += [f"{form} differs:", *lines[:4]]
    except Unbuildable as failure:
        problems += [f"gfortran cannot build {form}:", *failure.args]
    return problems


def _try_folder(folder: Path, jobs: int) -> bool:
    cases = find_cases(folder)
    totals: Counter[str] = Counter()
    passed = 0
    with ThreadPoolExecutor(jobs) as pool:
        for case, (figures, problems) in zip(cases, pool.map(_try_case, cases), strict=True):
            totals += figures
            passed += not problems
            for problem in problems:
                click.echo(f"{case.path.name}: {problem}")
    click.echo(f"{passed} of {len(cases)} programs do the same in all three forms")
    for whole, parts in (
        ("jumps", ("GO TOs", "*LEAVE and *SKIP")),
        ("statements", ("in SDF", "in structured cards")),
    ):
        shares = (f"{totals[part] / max(1, totals[whole]):.1%} {part}" for part in parts)
        click.echo(f"{totals[whole]:,} {whole}: {', '.join(shares)}")
    return 0 < passed == len(cases)


def _time(lines: int) -> None:
    table = measure.Table(("Units", "Lines", "Seconds", "MiB"))
    for units, length in ((lines // 200, 200), (1, lines // 50), (1, lines // 5)):
        random = Random(0)
        text = "".join(subroutine(random, f"S{n}", length) for n in range(units))
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "old.f").write_text(text)
            cost = measure.cost_of([_FORT2SDF, f"{folder}/old.f", "-o", f"{folder}/new.sdf"])
        table.row(units, f"{text.count(chr(10)):,}", f"{cost.seconds:.1f}", round(cost.mebibytes))


@click.command(help=__doc__)
@click.argument(
    "folder", required=False, type=click.Path(exists=True, file_okay=False, path_type=Path)
)
@click.option("--jobs", default=2, show_default=True, help="Programs to try at once.")
@click.option("--lines", default=100_000, show_default=True, help="The size to time.")
def main(folder: Path | None, jobs: int, lines: int) -> None:
    if folder is None:
        _time(lines)
    elif not _try_folder(folder, jobs):
        sys.exit(1)


if __name__ == "__main__":
    main()
