"""The programs in benchmarks/programs, made to run for a second or more as native code.

They are short so that the cycle model can run them, and so copies of them are edited. Most get more
turns over the same data, which keeps the mix of work that the model measures.
"""

from pathlib import Path

PROGRAMS = Path(__file__).with_name("programs")


def _repeated(statement: str, last_label: int, times: int) -> dict[str, str]:
    """The edit that puts a loop around all from a statement to a label."""
    return {statement: f"DO {last_label} NTURN = 1, {times}\n      {statement}"}


_EDITS = {
    "banded.f": _repeated("DO 10 M = 8", 10, 1100),
    "dense.f": _repeated("DO 40 N = 100", 40, 1200),
    "fourier.f": _repeated("DO 10 I = 1, N", 40, 1000),
    "functions.f": {"N = 6000,": "N = 8000000,"},
    "orbit.f": {"I = 1, 40000": "I = 1, 15000000"},
    "particles.f": {"ISTEP = 1, 60": "ISTEP = 1, 90000"},
    "paths.sdf": {"300": "3000", "85": "1100"},
    "queens.f": {"12": "14", "24": "28", "/10/": "/14/", "/61*": "/71*"},
    "recursion.f": {"HANOI(16,": "HANOI(28,", "FIB(27)": "FIB(42)"},
    "report.f": {"I = 1, 1500": "I = 1, 400000"},
    "sieve.f": _repeated("NPRIME = 0", 60, 600),
    "sorting.f": _repeated("DO 30 METHOD", 30, 400),
    "stencil.f": {"K = 1, 40": "K = 1, 80000", "K = 1, 30": "K = 1, 12000"},
    "words.f": {"NUMBER = 1, 700": "NUMBER = 1, 800000"},
}
"""Each text is replaced wherever it stands."""


def write_longer_programs(folder: Path) -> None:
    for program in PROGRAMS.iterdir():
        text = program.read_text()
        for old, new in _EDITS[program.name].items():
            if old not in text:
                raise ValueError(f"{program.name} has no {old!r} to replace")
            text = text.replace(old, new)
        (folder / program.name).write_text(text)
