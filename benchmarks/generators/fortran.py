"""Small FORTRAN programs that conform to the standard, up to any run-time error that ends them.

The main program calls each procedure more than once, which keeps most from being inlined, and has
values of its own that live across the calls. All units share these, in COMMON:

    NZ      the zero that was read
    NL      a hazard, for the units that are not passed one
    ND      a divisor that is not zero
    NT      a sum, which is only added to and printed
"""

from typing import NamedTuple

from benchmarks.generators.fortran_control import Body
from benchmarks.generators.fortran_expressions import Expressions, Style
from benchmarks.generators.sample import SIZE, Dice, Sample, fixed_form

_LAYOUTS = (
    f"KA, KB, KV({SIZE})",
    f"KA, KV({SIZE}), KB",
    f"KV({SIZE}), KB, KA",
)
"""Ways to see the same words of COMMON."""


class _Procedure(NamedTuple):
    names: list[str]
    """Its own, and that of any ENTRY."""
    dummies: list[str]
    is_function: bool


def generate(seed: int, statements: int = 2) -> Sample:
    """Every global name ends in the seed, so that programs can share an executable."""
    dice = Dice(seed)
    light = dice.chance(0.15)
    style = Style(
        check=seed % 2 == 1,
        reckless=dice.chance(0.3),
        texts=dice.chance(0.15),
        shorts=dice.chance(0.15),
        reals=dice.chance(0.1),
        work_arrays=not light and dice.chance(0.65),
        equivalence=dice.chance(0.2),
        long_loops=dice.chance(0.2),
        tangles=dice.chance(0.1),
        light=light,
    )
    lines: list[str] = []
    procedures: list[_Procedure] = []
    count = dice.choice((1, 1, 1, 2))
    for number in range(count):
        procedure = _plan(dice, style, f"{number}X{seed}")
        unit = _Unit(dice, style, seed, procedure.dummies)
        lines += unit.procedure(procedure, dice.randint(1, max(statements // count, 1)), procedures)
        procedures.append(procedure)
    lines += _Unit(dice, style, seed, []).main(procedures)
    lines += _Unit(dice, style, seed, []).block_data()
    return Sample(fixed_form(lines), style.check)


def _plan(dice: Dice, style: Style, suffix: str) -> _Procedure:
    dummies = ["IA", "M", "IB"] if style.work_arrays else []
    dummies += [name for name in ("L", "IOUT") if dice.chance(0.4)]
    if dice.chance(0.2):
        return _Procedure([f"IF{suffix}"], dummies, is_function=True)
    names = [f"S{suffix}", f"E{suffix}"] if dice.chance(0.2) else [f"S{suffix}"]
    return _Procedure(names, dummies, is_function=False)


class _Unit:
    def __init__(self, dice: Dice, style: Style, seed: int, dummies: list[str]) -> None:
        self._dice = dice
        self._style = style
        self._seed = seed
        self._locals = [f"I{n}" for n in range(dice.choice((2, 2, 2, 3, 3, 5)))]
        values = self._values = Expressions(dice, style, "L" if "L" in dummies else "NL")
        values.scalars += [*self._locals, "KA", "KB", *(["IOUT"] if "IOUT" in dummies else [])]
        values.arrays.append("KV")
        self._body = Body(dice, style, values)
        self._lines = self._body.lines

    def block_data(self) -> list[str]:
        dice, style = self._dice, self._style
        self._lines.append(f"BLOCK DATA B{self._seed}")
        self._declare_common()
        self._lines.append(f"DATA NT, KA, KB, KV /{self._numbers(3 + SIZE)}/")
        if style.texts:
            self._lines.append(f"DATA T, U /'ABCDEF', '{dice.pick('ABD', 'FEDCBA')}'/")
        if style.shorts:
            self._lines.append(f"DATA KH, KHV, KBV /{self._numbers(1 + 2 * SIZE)}/")
        if style.reals:
            self._lines.append(f"DATA DA, DV /{self._numbers(1 + SIZE)}/")
        return [*self._lines, "END"]

    def main(self, procedures: list[_Procedure]) -> list[str]:
        dice, style, lines = self._dice, self._style, self._lines
        lines.append(f"PROGRAM P{self._seed}")
        shown = self._declare_common()
        self._locals += [f"IL{n}" for n in range(dice.randint(2, 4) if style.light else 0)]
        if style.work_arrays:
            lines += [f"DIMENSION IW({2 * SIZE})", f"DATA IW /{self._numbers(2 * SIZE)}/"]
            shown.append("IW")
        lines += ["READ *, NZ", f"ND = NZ + {dice.randint(1, 5)}"]
        lines += [f"{name} = NZ + {dice.randint(1, 99)}" for name in self._locals]
        calls = [each for each in procedures for _ in range(dice.randint(2, 3))]
        dice.shuffle(calls)
        for procedure in calls:
            hazard = f"{dice.hazard()}{dice.pick(' + NZ', ' + NZ', '')}"
            lines.append(f"NL = {hazard}")
            split = dice.choice((1, 1, 1, 2, 3, SIZE))
            size = f"{split}{dice.pick(' + NZ', '')}"
            self._call(procedure, L=hazard, IA="IW", M=size, IB=f"IW({split + 1})")
            if dice.chance(0.5):
                lines.append(f"{dice.choice(self._locals)} = {self._values.leaf()}")
            if dice.chance(0.5 if style.reckless else 0.1):
                lines.append(f"PRINT *, NT, {self._values.variable()}")
        # What lives across the library's calls is kept in safer registers than it is across ours.
        lines.append(f"NT = NT + {' - '.join(self._locals)}")
        return [*lines, f"PRINT *, {', '.join(shown)}", "END"]

    def procedure(self, plan: _Procedure, statements: int, earlier: list[_Procedure]) -> list[str]:
        dice, lines, values = self._dice, self._lines, self._values
        name, *entries = plan.names
        dummies = f"({', '.join(plan.dummies)})"
        lines.append(f"{'FUNCTION' if plan.is_function else 'SUBROUTINE'} {name}{dummies}")
        self._declare_common()
        self._declare_locals()
        if self._style.light:
            values.scalars = [each for each in values.scalars if each not in self._locals]
        if entries or dice.chance(0.2):
            names = ", ".join(self._locals)
            lines += [f"SAVE {names}", f"DATA {names} /{self._numbers(len(self._locals))}/"]
        else:
            sources = ("KA", "KB", "KV(3)", "0", "7")
            lines += [f"{local} = {dice.choice(sources)}" for local in self._locals]
        if plan.is_function:
            lines.append(f"{name} = {values.leaf()}")
        self._body.exits.append("RETURN")
        parts = [
            self._body.flat_statements if self._style.light else self._body.statement
        ] * statements
        if earlier and dice.chance(0.6):
            callee = dice.choice(earlier)
            parts.append(lambda: self._call(callee, L=values.hazard, IA="IA", M="M", IB="IB"))
        if entries:
            parts.append(lambda: lines.append(f"ENTRY {entries[0]}{dummies}"))
        dice.shuffle(parts)
        for part in parts:
            part()
        lines.append(f"NT = NT + {' + '.join(self._locals)}")
        if plan.is_function:
            lines.append(f"{name} = {values.leaf()}")
        return [*lines, "END"]

    def _numbers(self, count: int) -> str:
        return ", ".join(str(self._dice.randint(-20, 60)) for _ in range(count))

    def _declare_common(self) -> list[str]:
        """Gives the names that hold results."""
        style, seed, lines = self._style, self._seed, self._lines
        lines.append(f"COMMON /C{seed}/ NZ, NL, ND, NT, {self._dice.choice(_LAYOUTS)}")
        names = ["NT", "KA", "KB", "KV"]
        if style.texts:
            lines += [f"CHARACTER*{SIZE} T, U", f"COMMON /T{seed}/ T, U"]
            names += ["T", "U"]
        if style.shorts:
            lines += [f"INTEGER*2 KH, KHV({SIZE})", f"INTEGER*1 KBV({SIZE})"]
            lines.append(f"COMMON /H{seed}/ {self._dice.pick('KH, KHV', 'KHV, KH')}, KBV")
            names += ["KH", "KHV", "KBV"]
        if style.reals:
            lines.append(f"DOUBLE PRECISION DA, DV({SIZE})")
            lines.append(f"COMMON /D{seed}/ {self._dice.pick('DA, DV', 'DV, DA')}")
            names += ["DA", "DV"]
        return names

    def _declare_locals(self) -> None:
        dice, style, values = self._dice, self._style, self._values
        if style.work_arrays:
            # An assumed size would let a bad subscript through unchecked.
            bounds = f"IA(M), IB({SIZE})"
            is_assumed = not style.reckless and dice.chance(0.5)
            self._lines.append("DIMENSION IA(*), IB(*)" if is_assumed else f"DIMENSION {bounds}")
            values.has_work_arrays = True
            values.arrays.append("IB")
        if style.equivalence:
            element = f"KV({dice.randint(1, SIZE)})"
            self._lines += ["DIMENSION KM(2, 3)", f"EQUIVALENCE (KM, KV), (KE, {element})"]
            values.matrices.append("KM")
            values.scalars.append("KE")

    def _call(self, procedure: _Procedure, **actuals: str) -> None:
        """Only locals receive results, so the callee has no other name for what it changes."""
        actuals["IOUT"], result = self._dice.sample(self._locals, 2)
        arguments = ", ".join(actuals[dummy] for dummy in procedure.dummies)
        call = f"{self._dice.choice(procedure.names)}({arguments})"
        self._lines.append(f"{result} = {call}" if procedure.is_function else f"CALL {call}")
