"""Count the cycles of a call of each elementary function, beside gfortran's with the C library.

With no WORD, measures them all; otherwise the expressions that hold one, such as SIN.
"""

import tempfile
from pathlib import Path
from random import Random

import click

from benchmarks import measure

_HEADINGS = ("Expression", "X", "Single", "gfortran", "Ratio", "Double", "gfortran", "Ratio")
_ARGUMENTS = 200
_ROUNDS = 20
_RANGES = {
    **dict.fromkeys(("SIN(X)", "COS(X)", "TAN(X)", "EXP(X)"), (-10, 10)),
    **dict.fromkeys(("LOG(X)", "LOG10(X)", "X**Y", "X**N"), (0, 10)),
    **dict.fromkeys(("ATAN(X)", "ATAN2(Y,X)", "SINH(X)", "COSH(X)", "TANH(X)"), (-3, 3)),
    **dict.fromkeys(("ASIN(X)", "ACOS(X)"), (-1, 1)),
    **dict.fromkeys(("MOD(X,Y)", "AINT(X)", "ANINT(X)", "NINT(X)"), (-100, 100)),
    **dict.fromkeys(("ABS(Z)", "SQRT(Z)", "EXP(Z)", "LOG(Z)", "W/Z"), (-3, 3)),
}
"""The range of X. Y is within 3 of 0, N is from 2 to 9, Z is X + iY and W is Y + iX."""

_PROGRAM = """\
      PARAMETER (M = {count})
      REAL*{size} X, Y, XS(M), YS(M), R(M)
      COMPLEX*{complex_size} Z, W, C(M)
      COMMON R, C
      READ *, KASE, NTIMES, XS, YS
      DO K = 1, NTIMES
{loops}
      END DO
      PRINT *, R(KASE + 1), C(KASE + 1)
      END
"""
_LOOP = """\
      IF (KASE .EQ. {case}) THEN
      DO I = 1, M
      X = XS(I)
      Y = YS(I)
      N = 2 + IAND(I, 7)
      Z = CMPLX(X, Y, {size})
      W = CMPLX(Y, X, {size})
      {results}(I) = {expression}
      END DO
      END IF"""


def _program(expressions: list[str], size: int) -> str:
    """It reads which expression to work out, how many times, and the arguments."""
    loops = "\n".join(
        _LOOP.format(case=case, size=size, results="C" if "Z" in text else "R", expression=text)
        for case, text in enumerate(expressions)
    )
    return _PROGRAM.format(count=_ARGUMENTS, size=size, complex_size=2 * size, loops=loops)


def _cycles_a_turn(executable: Path, model: Path, case: int, reach: tuple[int, int]) -> float:
    """The difference of two runs, which leaves out reading the arguments and filling the caches."""
    rng = Random(0)
    numbers = [rng.uniform(*ends) for ends in (reach, (-3, 3)) for _ in range(_ARGUMENTS)]
    arguments = "\n".join(map(str, numbers))
    short, long = (
        measure.count_cycles(executable, model, f"{case} {rounds}\n{arguments}\n".encode()).cycles
        for rounds in (1, 1 + _ROUNDS)
    )
    return (long - short) / (_ROUNDS * _ARGUMENTS)


@click.command(help=__doc__)
@click.argument("words", nargs=-1, metavar="[WORD]...")
def main(words: tuple[str, ...]) -> None:
    expressions = [text for text in _RANGES if not words or any(word in text for word in words)]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        model, source = measure.build_model(folder), folder / "loops.f"
        pairs = [(folder / f"ours{size}", folder / f"theirs{size}", size) for size in (4, 8)]
        for ours, theirs, size in pairs:
            source.write_text(_program(expressions, size))
            measure.build_ours([source], ours, "-O", "-w")
            measure.build_theirs([source], theirs, "-O2")
        table = measure.Table(_HEADINGS)
        for case, text in enumerate(expressions):
            reach = _RANGES[text]
            cells = []
            for ours, theirs, _ in pairs:
                own, peer = (_cycles_a_turn(path, model, case, reach) for path in (ours, theirs))
                cells += [f"{own:.0f}", f"{peer:.0f}", f"{own / peer:.2f}"]
            table.row(f"`{text}`", f"{reach[0]} to {reach[1]}", *cells)


if __name__ == "__main__":
    main()
