"""The speed of the filters beside fypp's, the commands' start-up, and the first run's time."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import click

from benchmarks import measure

_COMMANDS = Path(sys.executable).parent
_EXAMPLE = str(Path(__file__).parent.parent / "examples" / "primes.sdf")
_LINES = 100_000
_GROUPS_IN_A_UNIT = 20
_REPEATS = 5

_SDF_BLOCK = """\
      *BEGIN SWAP
         T = A(I)
         A(I) = A(J)
         A(J) = T
      *END
"""
_PLAIN_GROUP = """\
C        Pass {n}.
         DO I = 1, N
            J = N + 1 - I
            IF (A(I) .GT. A(J) + {n}) THEN
               *CALL SWAP
            ELSE
               S = S + A(I)*{n}.5
            END IF
         END DO
         A(1) = S/N
"""
_STRUCTURED_GROUP = """\
C        Pass {n}.
         *LOOP I = 1, N
            J = N + 1 - I
            *IF (A(I) .GT. A(J) + {n}) *THEN
               *CALL SWAP
            *ELSE
               S = S + A(I)*{n}.5
            *END
         *END
         A(1) = S/N
"""
_FYPP_BLOCK = """\
#:def swap()
         T = A(I)
         A(I) = A(J)
         A(J) = T
#:enddef
"""


def deck(lines: int, group: str) -> str:
    parts = [_SDF_BLOCK]
    for first in range(0, lines // 10, _GROUPS_IN_A_UNIT):
        parts += f"      *MAIN U{first}\n", f"         SUBROUTINE U{first}(A, N)\n"
        parts += (group.format(n=n) for n in range(first, first + _GROUPS_IN_A_UNIT))
        parts += "         END\n", "      *END\n"
    return "".join(parts)


def template(lines: int) -> str:
    group = _PLAIN_GROUP.replace("*CALL SWAP", "@:swap()")
    return _FYPP_BLOCK + "".join(group.format(n=n) for n in range(lines // 10))


def _median_costs(lines: int, folder: Path) -> dict[str, measure.Cost]:
    """The runs take turns, so that a change in the machine's speed touches all alike."""
    output = str(folder / "output")
    (source := folder / "template").write_text(template(lines))
    jobs = {f"fypp, {lines:,} lines": [str(_COMMANDS / "fypp"), str(source), output]}
    for size, share, group in (
        (lines, "one", _PLAIN_GROUP),
        (lines, "six", _STRUCTURED_GROUP),
        (4 * lines, "six", _STRUCTURED_GROUP),
    ):
        what = f"sdf2fort, {size:,} cards, {share} in ten with `*`"
        (source := folder / f"{share}-{size}").write_text(deck(size, group))
        jobs[what] = [*measure.SDF2FORT, str(source), "-o", output]
    costs: dict[str, list[measure.Cost]] = {what: [] for what in jobs}
    for _ in range(_REPEATS):
        for what, command in jobs.items():
            costs[what].append(measure.cost_of(command))
    return {what: sorted(each)[_REPEATS // 2] for what, each in costs.items()}


def _seconds(name: str, *args: str, environment: dict[str, str] | None = None) -> float:
    start = time.perf_counter()
    subprocess.run([_COMMANDS / name, *args], check=True, capture_output=True, env=environment)
    return time.perf_counter() - start


@click.command(help=__doc__)
@click.option("--lines", default=_LINES, show_default=True, help="The size of the deck.")
def main(lines: int) -> None:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed package has its bytecode.
    table = measure.Table((f"{'What':<44}", "Seconds", "MiB"))
    with tempfile.TemporaryDirectory() as scratch:
        for what, cost in _median_costs(lines, Path(scratch)).items():
            table.row(what, f"{cost.seconds:.2f}", f"{cost.mebibytes:.0f}")
        fresh = os.environ | {"SDFC_CACHE": scratch}
        first = _seconds("sdfc", "--run", _EXAMPLE, environment=fresh)
        table.row("sdfc --run, with nothing cached", f"{first:.2f}", "")
    for command in (
        ["sdf3to2"],
        ["sdf2fort"],
        ["sdfc", "--run"],
        ["sdfc", "--target", "wasm", "--run"],
    ):
        times = [_seconds(*command, _EXAMPLE) for _ in range(_REPEATS)]
        table.row(f"{' '.join(command)}, a small program", f"{statistics.median(times):.2f}", "")


if __name__ == "__main__":
    main()
