"""Time to an ELF file beside gfortran's, and how it grows with the size of a program.

With no PROGRAM, times generated ones: of many procedures, and of one long procedure.
"""

import tempfile
from collections.abc import Callable
from pathlib import Path

import click

from benchmarks import measure
from benchmarks.generators.bulk import generate

_SEED = 1
_SHAPES: dict[str, Callable[[int], str]] = {
    "many procedures": lambda scale: generate(_SEED, procedures=49 * scale, statements=10),
    "one procedure": lambda scale: generate(_SEED, procedures=0, statements=490 * scale),
}


def _time(title: str, source: Path, folder: Path, with_peer: bool) -> list[float]:
    lines = source.read_bytes().count(b"\n")
    seconds = []
    for ours, theirs in (("-O0", "-O0"), ("-O", "-O2")):
        cost = measure.build_ours([source], folder / "ours", ours)
        seconds.append(cost.seconds)
        text = f"{title}, {lines:,} lines, {ours}: {cost.seconds:.2f} s, {cost.mebibytes:.0f} MiB"
        if with_peer:
            peer = measure.build_theirs([source], folder / "theirs", theirs).seconds
            text += f"; gfortran {theirs} {peer:.2f} s; ratio {cost.seconds / peer:.1f}"
        click.echo(text)
    return seconds


@click.command(help=__doc__)
@click.argument("programs", nargs=-1, type=click.Path(exists=True, path_type=Path))
def main(programs: tuple[Path, ...]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        source = folder / "generated.f"
        measure.build_library(folder)
        for program in programs:
            _time(program.name, program, folder, with_peer=True)
        for title, make in () if programs else _SHAPES.items():
            times = []
            for scale in (1, 10):
                source.write_text(make(scale))
                times.append(_time(title, source, folder, with_peer=scale == 1))
            growth = " and ".join(
                f"{large / small:.1f}" for small, large in zip(*times, strict=True)
            )
            click.echo(f"{title}: ten times the size takes {growth} times as long\n")


if __name__ == "__main__":
    main()
