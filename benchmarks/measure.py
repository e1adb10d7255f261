"""Building a program with each compiler, and measuring the compiler and its code."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.compare import SDFC

PEER = [
    *("mipsel-linux-gnu-gfortran", "-std=legacy", "-w", "-mtune=24kf1_1"),
    *("-static", "-fno-pie", "-no-pie", "-mplt"),
]
SDF2FORT = [str(Path(sys.executable).with_name("sdf2fort"))]


class Table:
    """Prints itself in Markdown, a row at a time."""

    def __init__(self, headings: tuple[str, ...]) -> None:
        self._widths = [max(len(heading), 12) for heading in headings]
        self.row(*headings)
        self.row(*["---:"] * len(headings))

    def row(self, *cells: object) -> None:
        padded = (f"{cell!s:>{width}}" for cell, width in zip(cells, self._widths, strict=True))
        print(f"| {' | '.join(padded)} |", flush=True)


class Cost(NamedTuple):
    seconds: float
    """Of processor time, which a busy machine changes less than it does the clock."""
    mebibytes: float


def cost_of(command: list[str]) -> Cost:
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if status:
        raise subprocess.CalledProcessError(status, command)
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def build_ours(sources: Sequence[Path], executable: Path, *flags: str) -> Cost:
    return cost_of([*SDFC, *flags, "--emit", "elf", *map(str, sources), "-o", str(executable)])


def build_library(folder: Path) -> None:
    """The first compilation may build the run-time library, so it should not be a timed one."""
    source = folder / "empty.f"
    source.write_text("      END\n")
    build_ours([source], folder / "empty")


def build_theirs(sources: Sequence[Path], executable: Path, *flags: str) -> Cost:
    cards = [as_cards(source, executable.parent) for source in sources]
    return cost_of([*PEER, *flags, *map(str, cards), "-o", str(executable)])


def as_cards(source: Path, folder: Path) -> Path:
    if source.suffix != ".sdf":
        return source
    cards = folder / f"{source.stem}.f"
    cost_of([*SDF2FORT, str(source), "-o", str(cards)])
    return cards


class Timed(NamedTuple):
    """A run under the model. Its cycles are its instructions and the three kinds of waiting."""

    instructions: int
    stalls: int
    branches: int
    caches: int
    cycles: int
    output: bytes


def build_model(folder: Path) -> Path:
    """The plugin with which qemu counts cycles."""
    plugin = folder / "cycles.so"
    source = Path(__file__).with_name("cycles.c")
    cost_of(["gcc", "-shared", "-fPIC", "-O2", str(source), "-o", str(plugin)])
    return plugin


def count_cycles(
    executable: Path, model: Path, given: bytes = b"", arguments: Sequence[str] = ()
) -> Timed:
    command = ["qemu-mipsel", "-plugin", str(model), str(executable), *arguments]
    done = subprocess.run(command, input=given, capture_output=True, cwd=executable.parent)
    if done.returncode < 0:
        raise subprocess.CalledProcessError(done.returncode, command, done.stdout, done.stderr)
    instructions, stalls, branches, caches, cycles = map(int, done.stderr.split()[-9::2])
    return Timed(instructions, stalls, branches, caches, cycles, done.stdout)
