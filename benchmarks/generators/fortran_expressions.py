"""The expressions and assignments of a generated FORTRAN unit.

Every variable here stays below 10,000 and only leaves are multiplied, so nothing overflows.
"""

from typing import NamedTuple

from benchmarks.generators.sample import SIZE, Dice


class Style(NamedTuple):
    """What one program is made of. Each has few features, so that they meet often."""

    check: bool
    reckless: bool
    """Some divisors are not guarded; nor, with `check`, are some subscripts."""
    texts: bool
    shorts: bool
    reals: bool
    work_arrays: bool
    equivalence: bool
    long_loops: bool
    tangles: bool
    light: bool
    """Procedures are flat and need few registers, so their callers keep values in the rest."""


class Fact(NamedTuple):
    """Something that must be tested before a divisor or an element is used."""

    holds: str
    margin: str
    """At most `SIZE`, and positive just when the fact holds."""
    divisor: str = ""
    element: str = ""


class Expressions:
    """Knows the names of a unit, and what is true at the statement being written."""

    def __init__(self, dice: Dice, style: Style, hazard: str) -> None:
        self._dice = dice
        self._style = style
        self.hazard = hazard
        """A variable that the unit does not change, which may be zero or huge."""
        self.scalars: list[str] = []
        self.arrays: list[str] = []
        """Each has `SIZE` elements."""
        self.matrices: list[str] = []
        """Each is 2 by 3."""
        self.has_work_arrays = False
        """They are IA(M), where M is from 1 to `SIZE`, and IB, which follows it in memory."""
        self.counters: list[str] = []
        """Expressions from 1 to `SIZE` that step with the enclosing loops."""
        self.facts: list[Fact] = []

    def new_fact(self) -> Fact:
        dice, hazard = self._dice, self.hazard
        if self.has_work_arrays and dice.chance(0.5):
            at = dice.pick("2", "2", "2", "3", *self.counters[-1:])
            return Fact(f"M .GE. {at}", f"M + 1 - {at}", element=f"IA({at})")
        if dice.chance(0.5):
            return Fact(f"{hazard} .NE. 0", f"MIN(ABS({hazard}), 3)", divisor=hazard)
        return Fact(
            f"{hazard} .GE. 1 .AND. {hazard} .LE. {SIZE}",
            f"MIN({hazard}, {SIZE + 1} - {hazard})",
            element=f"{dice.choice(self.arrays)}({hazard})",
        )

    def assignment(self) -> str:
        dice, style = self._dice, self._style
        if style.reckless and dice.chance(0.4):
            return self._gamble()
        if style.texts and dice.chance(0.25):
            return self._text_assignment()
        if style.shorts and dice.chance(0.25):
            return f"{self._short()} = MOD({self.integer(1)}, 128)"
        if style.reals and dice.chance(0.25):
            return f"{self._real_variable()} = MAX(-1D3, MIN(1D3, {self._real(2)}))"
        if dice.chance(0.1):
            return f"NT = NT + {self.leaf()}"
        value = self.leaf() if dice.chance(0.3) else self._reduced(self.integer(dice.randint(1, 2)))
        return f"{self.variable()} = {value}"

    def use_of(self, fact: Fact) -> str:
        """An assignment that is valid only where the fact holds."""
        dice = self._dice
        if fact.element and dice.chance(0.6):
            value = f"{dice.pick(fact.element, self.leaf())} + {self.leaf()}"
            return f"{fact.element} = {self._reduced(value)}"
        operand = fact.element or self._quotient(self.leaf(), fact.divisor)
        target = self.variable()
        return f"{target} = {self._reduced(f'{target} + {operand}')}"

    def light_assignment(self, target: str = "") -> str:
        dice, source = self._dice, self.variable()
        operand = dice.pick(str(dice.randint(1, 40)), self.variable())
        if dice.chance(0.7 if target else 0.2):
            value = self._quotient(operand, dice.pick("ND", "ND", "(NZ + 3)"))
        else:
            value = f"IAND({source} {dice.pick('+', '-')} {operand}, 1023)"
        return f"{target or source} = {value}"

    def sweep(self) -> str:
        """An assignment to the element that the innermost loop has reached."""
        array = "IB" if self.has_work_arrays else self._dice.choice(self.arrays)
        return f"{array}({self.counters[-1]}) = {self._reduced(self.integer(1))}"

    def _gamble(self) -> str:
        """It may fail. A condition may not, since compilers differ in how much they evaluate."""
        dice = self._dice
        risk = dice.pick(
            self.hazard, *(f"({each} {dice.pick('+', '-')} 1)" for each in self.counters)
        )
        if not self._style.check or dice.chance(0.3):
            return f"{self.variable()} = {self._quotient(self.leaf(), risk)}"
        if self._style.texts and dice.chance(0.3):
            return f"T({risk}:{risk}) = 'x'"
        element = f"{dice.choice(self.arrays)}({risk})"
        return dice.pick(f"{element} = {self.leaf()}", f"{self.variable()} = {element}")

    def _reduced(self, value: str) -> str:
        return self._dice.pick(f"MOD({value}, 9973)", *[f"IAND({value}, 1023)"] * 2)

    def _quotient(self, dividend: str, divisor: str) -> str:
        return self._dice.pick(f"{dividend}/{divisor}", f"MOD({dividend}, {divisor})")

    def subscript(self) -> str:
        dice = self._dice
        if self.counters and dice.chance(0.75):
            counter = dice.choice(self.counters)
            return dice.pick(*[counter] * 4, f"({SIZE + 1} - {counter})", f"(({counter} + 2)/2)")
        if dice.chance(0.85):
            return str(dice.randint(1, SIZE))
        return f"(IAND({dice.choice(self.scalars)}, 3) + 1)"

    def variable(self) -> str:
        dice = self._dice
        elements = [fact.element for fact in self.facts if fact.element]
        if elements and dice.chance(0.2):
            return dice.choice(elements)
        if dice.chance(0.5):
            return dice.choice(self.scalars)
        if self.has_work_arrays and dice.chance(0.15):
            return dice.pick("IA(1)", "IA(M)")
        if self.matrices and dice.chance(0.4):
            column = f"({self.subscript()} + 1)/2"
            return f"{dice.choice(self.matrices)}({dice.randint(1, 2)}, {column})"
        return f"{dice.choice(self.arrays)}({self.subscript()})"

    def leaf(self) -> str:
        dice, style = self._dice, self._style
        if style.shorts and dice.chance(0.15):
            return f"INT({self._short()})"
        if style.texts and dice.chance(0.15):
            return dice.pick(f"ICHAR({self._letter()})", f"INDEX(T, {self._letter()})")
        if style.reals and dice.chance(0.1):
            return f"{dice.pick('INT', 'NINT')}({self._real_variable()})"
        if dice.chance(0.65):
            return self.variable()
        return dice.pick(str(dice.randint(1, 40)), *self.counters)

    def integer(self, depth: int) -> str:
        dice = self._dice
        if depth == 0:
            return self.leaf()
        left, right = self.integer(depth - 1), self.leaf()
        divisors = [fact.divisor for fact in self.facts if fact.divisor]
        return dice.pick(
            f"({left} + {right})",
            f"({left} - {right})",
            f"({self.leaf()}*{right})",
            f"({self._quotient(left, dice.pick('2', '3', '8', '10', '(-4)', '641'))})",
            f"({self._quotient(left, dice.pick(f'(ABS({right}) + 1)', 'ND', *divisors))})",
            f"{dice.pick('MAX', 'MIN', 'IAND', 'IEOR', 'DIM', 'SIGN')}({left}, {right})",
        )

    def condition(self) -> str:
        dice = self._dice
        relation = dice.pick(".LT.", ".LE.", ".GT.", ".GE.", ".EQ.", ".NE.", ".NE.")
        if self._style.texts and dice.chance(0.2):
            return f"{self._substring('T')} {relation} {self._substring('U')}"
        if self._style.reals and dice.chance(0.2):
            return f"{self._real_variable()} {relation} {self._real(0)}"
        test = f"{self.variable()} {relation} {self.leaf()}"
        if dice.chance(0.1):
            return f"({test} {dice.pick('.AND.', '.OR.', '.NEQV.')} .NOT. ({self.condition()}))"
        return test

    def _short(self) -> str:
        return self._dice.pick("KH", f"KHV({self.subscript()})", f"KBV({self.subscript()})")

    def _letter(self) -> str:
        at = self.subscript()
        return f"{self._dice.pick('T', 'U')}({at}:{at})"

    def _substring(self, name: str) -> str:
        at = self.subscript()
        return name + self._dice.pick("", f"({at}:)", f"(:{at})", f"({at}:{at})")

    def _text_assignment(self) -> str:
        dice = self._dice
        target, source = dice.sample(("T", "U"), 2)
        value = dice.pick(
            self._substring(source),
            f"{self._substring(source)}//{dice.pick(repr('pq'), self._substring(source))}",
            f"CHAR(IAND({dice.choice(self.scalars)}, 15) + 65)",
        )
        return f"{self._substring(target)} = {value}"

    def _real_variable(self) -> str:
        return self._dice.pick("DA", f"DV({self.subscript()})")

    def _real(self, depth: int) -> str:
        dice = self._dice
        if depth == 0:
            constant = f"{dice.randint(0, 40) / 8}D0"
            return dice.pick(*[self._real_variable()] * 3, constant, f"DBLE({self.variable()})")
        left, right = self._real(depth - 1), self._real(0)
        return dice.pick(
            f"({left} {dice.pick('+', '-', '*')} {right})",
            f"({left} - {right}*{self._real(0)})",
            f"({left}/(1 + ABS({right})))",
        )
