"""Building a program with each compiler, and measuring the compiler and its code."""

import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks.compare import SDFC

PEER = ["mipsel-linux-gnu-gfortran", "-std=legacy", "-static", "-fno-pie", "-no-pie", "-mplt", "-w"]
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


def build_ours(source: Path, executable: Path, *flags: str) -> Cost:
    return cost_of([*SDFC, *flags, "--emit", "elf", str(source), "-o", str(executable)])


def build_theirs(source: Path, executable: Path, *flags: str) -> Cost:
    if source.suffix == ".sdf":
        cards = executable.with_suffix(".f")
        cost_of([*SDF2FORT, str(source), "-o", str(cards)])
        source = cards
    return cost_of([*PEER, *flags, str(source), "-o", str(executable)])


def build_counter(folder: Path) -> Path:
    plugin = folder / "counter.so"
    source = Path(__file__).with_name("counter.c")
    cost_of(["gcc", "-shared", "-fPIC", "-O2", str(source), "-o", str(plugin)])
    return plugin


def count_instructions(executable: Path, plugin: Path, given: bytes) -> tuple[int, bytes]:
    """The instructions that a run executes, and its output."""
    command = ["qemu-mipsel", "-plugin", str(plugin), str(executable)]
    done = subprocess.run(command, input=given, capture_output=True, cwd=executable.parent)
    return int(done.stderr.split()[-1]), done.stdout


def text_bytes(path: Path, without_library: bool = False) -> int:
    """The size of the functions in an object file or executable."""
    listing = subprocess.check_output(["mipsel-linux-gnu-nm", "--print-size", str(path)], text=True)
    rows = (line.split() for line in listing.splitlines())
    return sum(
        int(row[1], 16)
        for row in rows
        if len(row) == 4 and row[2] in "Tt" and not (without_library and row[3].startswith("__"))
    )
