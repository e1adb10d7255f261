"""FORTRAN programs of any size that end normally, and print all that they computed.

They have nested loops, irreducible GO TOs, calls, COMMON, EQUIVALENCE and more live variables than
there are registers. No value overflows, no subscript is out of range and no dummy is aliased.
The published compile times are of these programs, so a seed must keep its text.
"""

import random
from collections.abc import Callable

from benchmarks.generators.sample import fixed_form

_SIZE = 12
_COMMON = ("KA", "KB", "KV", "DA", "DV")


def generate(seed: int, procedures: int = 3, statements: int = 12) -> str:
    """Every global name ends in the seed, so that programs can share an executable."""
    rng = random.Random(seed)
    lines: list[str] = []
    subroutines: list[str] = []
    functions: list[str] = []
    for number in range(procedures + 1):
        unit = _Unit(rng, seed, subroutines[-3:], functions[-3:])
        if number == procedures:
            lines += unit.main(statements, subroutines)
        elif rng.random() < 0.3:
            functions.append(f"IF{number}X{seed}")
            lines += unit.function(functions[-1], statements // 3)
        else:
            subroutines.append(f"S{number}X{seed}")
            lines += unit.subroutine(subroutines[-1], statements)
    return fixed_form(lines)


class _Unit:
    def __init__(
        self, rng: random.Random, seed: int, subroutines: list[str], functions: list[str]
    ) -> None:
        self._rng = rng
        self._seed = seed
        self._subroutines = subroutines
        self._functions = functions
        self._lines: list[str] = []
        self._label = 0
        self._counters: list[str] = []
        self._exits: list[int] = []
        crowd = rng.choice((3, 3, 6, 28))
        self._own_integers = [f"I{n}" for n in range(crowd)]
        self._own_reals = [f"D{n}" for n in range(crowd * 2 // 3)]
        self._integers = [*self._own_integers, "IE"]
        self._reals = [*self._own_reals, "R0"]
        self._arrays = {"I": ["IV"], "D": ["DW"]}
        self._read_only: list[str] = []

    def main(self, statements: int, subroutines: list[str]) -> list[str]:
        self._begin(f"PROGRAM P{self._seed}", shares=True)
        self._block(statements, 0)
        for name in subroutines:
            self._call(name)
        self._print()
        self._lines.append(f"PRINT *, {', '.join(_COMMON)}")
        return [*self._lines, "END"]

    def subroutine(self, name: str, statements: int) -> list[str]:
        self._integers.append("IOUT")
        self._reals.append("DOUT")
        self._read_only.append("N")
        self._arrays["I"].append("IARG")
        self._arrays["D"].append("DARG")
        header = f"SUBROUTINE {name}(N, IOUT, DOUT, IARG, DARG)"
        self._begin(header, f"DIMENSION IARG(*), DARG({_SIZE})", shares=True)
        self._block(statements, 0)
        self._lines.append(f"IOUT = MOD(IOUT + {' + '.join(self._own_integers)}, 9973)")
        self._lines.append(f"DOUT = (DOUT + {' + '.join(self._own_reals)})/32")
        return [*self._lines, "END"]

    def function(self, name: str, statements: int) -> list[str]:
        """It has no effect and no memory, so it does not matter whether a call is evaluated."""
        self._read_only += ["N", "M"]
        self._subroutines = []
        self._begin(f"FUNCTION {name}(N, M)", shares=False)
        self._block(statements, 1)
        return [*self._lines, f"{name} = MOD({self._integer(2)}, 997)", "END"]

    def _begin(self, header: str, *more: str, shares: bool) -> None:
        self._lines += [header, "IMPLICIT DOUBLE PRECISION (D)", *more]
        self._lines += [f"DIMENSION IV({_SIZE}), DW({_SIZE}), IM(3, 4), IW(2)"]
        self._lines += ["EQUIVALENCE (IM, IV), (IE, IW(2))"]
        if shares:
            block = f"DA, DV({_SIZE}), KA, KV({_SIZE}), KB"
            self._lines.append(f"COMMON /C{self._seed}/ {block}")
        scalars = [name for name in self._integers + self._reals if not name.endswith("OUT")]
        self._lines.append("LEFT = 40")
        if not shares or self._rng.random() < 0.5:
            self._lines += [f"{name} = {self._rng.randint(-9, 99)}" for name in scalars]
            self._lines += [f"DO L = 1, {_SIZE}", "IV(L) = L*L - 20", "DW(L) = L/4D0", "END DO"]
        if shares:
            self._integers += ["KA", "KB"]
            self._reals.append("DA")
            self._arrays["I"].append("KV")
            self._arrays["D"].append("DV")

    def _print(self) -> None:
        self._lines.append(f"PRINT *, {', '.join([*self._integers, *self._reals])}, IV, DW")

    def _new_label(self) -> int:
        self._label += 1
        return self._label

    def _block(self, count: int, depth: int) -> None:
        kinds: list[Callable[[int], None]] = [self._assign] * 6
        if depth < 3:
            kinds += [self._loop, self._loop, self._if, self._tangle, self._goto_loop]
        if self._exits:
            kinds.append(self._leave)
        if self._subroutines and len(self._counters) < 2:
            kinds.append(self._guarded_call)
        for _ in range(count):
            self._rng.choice(kinds)(depth)

    def _inner(self, depth: int) -> None:
        self._block(self._rng.randint(1, 3), depth + 1)

    def _assign(self, _: int) -> None:
        rng = self._rng
        guard = f"IF ({self._condition()}) " if rng.random() < 0.2 else ""
        if rng.random() < 0.6:
            modulus = rng.choice((9973, 1024, 100))
            value = f"MOD({self._integer(2)}, {modulus})" if rng.random() < 0.8 else self._leaf()
            self._lines.append(f"{guard}{self._variable('I')} = {value}")
        else:
            value = f"MAX(-1D3, MIN(1D3, DBLE({self._real(2)})))"
            self._lines.append(f"{guard}{self._variable('D')} = {value}")

    def _loop(self, depth: int) -> None:
        rng = self._rng
        counter, end, after = f"J{len(self._counters)}", self._new_label(), self._new_label()
        first, last = (
            rng.choice((str(rng.choice(ends)), self._subscript()))
            for ends in ((1, 2), (3, 8, _SIZE))
        )
        step = rng.choice(("", "", "", ", 2", ", 3", ", -1", ", -2", f", {self._subscript()}"))
        first, last = (last, first) if "-" in step[:3] else (first, last)
        self._lines.append(f"DO {end} {counter} = {first}, {last}{step}")
        self._counters.append(counter)
        self._exits += [end, after]
        self._inner(depth)
        del self._counters[-1], self._exits[-2:]
        self._lines += [f"{end}:CONTINUE", f"{after}:CONTINUE"]
        if rng.random() < 0.3:
            self._lines.append(f"{self._variable('I')} = {counter}")

    def _goto_loop(self, depth: int) -> None:
        counter, top, after = f"J{len(self._counters)}", self._new_label(), self._new_label()
        limit = f"L{len(self._counters)}"
        self._lines += [f"{limit} = {self._subscript()}", f"{counter} = {self._subscript()}"]
        self._lines.append(
            f"{top}:IF ({counter} .{self._rng.choice(('GT', 'GE'))}. {limit}) GOTO {after}"
        )
        self._counters.append(counter)
        self._inner(depth)
        self._counters.pop()
        self._lines += [f"{counter} = {counter} + 1", f"GOTO {top}", f"{after}:CONTINUE"]

    def _leave(self, _: int) -> None:
        self._lines.append(f"IF ({self._condition()}) GOTO {self._rng.choice(self._exits)}")

    def _if(self, depth: int) -> None:
        self._lines.append(f"IF ({self._condition()}) THEN")
        self._inner(depth)
        for delimiter in (f"ELSE IF ({self._condition()}) THEN", "ELSE"):
            if self._rng.random() < 0.4:
                self._lines.append(delimiter)
                self._inner(depth)
        self._lines.append("END IF")

    def _tangle(self, depth: int) -> None:
        """Parts that jump to each other at random, until LEFT runs out."""
        rng = self._rng
        labels = [self._new_label() for _ in range(rng.randint(2, 4))]

        def targets(count: int) -> str:
            return ", ".join(map(str, rng.choices(labels, k=count)))

        self._lines.append(f"IF ({self._integer(1)}) {targets(3)}")
        for label in labels:
            self._lines.append(f"{label}:LEFT = MAX(LEFT - 1, 0)")
            self._block(1, depth + 2)
            jump = rng.choice((targets(1), f"({targets(5)}), MOD({self._leaf()}, 7)"))
            self._lines.append(f"IF (LEFT .GT. 0 .AND. {self._condition()}) GOTO {jump}")

    def _guarded_call(self, _: int) -> None:
        self._lines += ["LEFT = MAX(LEFT - 13, 0)", "IF (LEFT .GT. 0) THEN"]
        self._call(self._subroutines[0])
        self._lines.append("END IF")

    def _call(self, name: str) -> None:
        rng = self._rng
        given = rng.choice((str(rng.randint(0, 9)), f"({self._leaf()})"))
        outputs = f"{rng.choice(self._own_integers)}, {rng.choice(self._own_reals)}"
        arrays = (rng.choice([a for a in self._arrays[kind] if a not in _COMMON]) for kind in "ID")
        self._lines.append(f"CALL {name}({given}, {outputs}, {', '.join(arrays)})")

    def _subscript(self) -> str:
        rng = self._rng
        if self._counters and rng.random() < 0.7:
            counter = rng.choice(self._counters)
            return rng.choice((counter, counter, f"{_SIZE + 1} - {counter}", f"({counter} + 2)/2"))
        if rng.random() < 0.5:
            return str(rng.randint(1, _SIZE))
        return f"MOD(ABS({rng.choice(self._integers + self._read_only)}), {_SIZE}) + 1"

    def _variable(self, kind: str) -> str:
        rng = self._rng
        if rng.random() < 0.55:
            return rng.choice(self._integers if kind == "I" else self._reals)
        if kind == "I" and rng.random() < 0.2:
            return rng.choice(("IW(2)", f"IM({rng.randint(1, 3)}, ({self._subscript()} + 2)/3)"))
        return f"{rng.choice(self._arrays[kind])}({self._subscript()})"

    def _leaf(self) -> str:
        rng = self._rng
        others = [*self._counters, *self._read_only, str(rng.randint(0, 40))]
        return self._variable("I") if rng.random() < 0.7 else rng.choice(others)

    def _integer(self, depth: int) -> str:
        rng = self._rng
        if depth == 0:
            return self._leaf()
        left, right = self._integer(depth - 1), self._integer(rng.randrange(depth))
        forms = [
            f"({left} + {right})",
            f"({left} - {right})",
            f"{self._leaf()}*{self._leaf()}",
            f"({left})/({rng.choice((2, 3, 7, 8, 10, -4, -5, 641))})",
            f"({left})/(ABS({self._leaf()}) + 1)",
            f"MOD({left}, {rng.choice((2, 4, 5, 16))})",
            f"{rng.choice(('MAX', 'MIN', 'IAND', 'IEOR', 'DIM', 'SIGN'))}({left}, {right})",
            f"{rng.choice(('INT', 'NINT'))}({self._variable('D')})",
        ]
        if self._functions and len(self._counters) < 2:
            forms.append(f"{self._functions[0]}({self._leaf()}, {self._leaf()})")
        return rng.choice(forms)

    def _real(self, depth: int) -> str:
        rng = self._rng
        if depth == 0:
            constant = f"{rng.randint(0, 40) / 8}D0"
            return rng.choice((*[self._variable("D")] * 4, constant, f"DBLE({self._leaf()})"))
        left, right = self._real(depth - 1), self._real(rng.randrange(depth))
        forms = [f"({left} {operator} {right})" for operator in "+-*"]
        forms += [f"({left} - {right}*{self._real(0)})", f"{left}/(1 + ABS({right}))"]
        return rng.choice([*forms, f"SQRT(ABS({left}))"])

    def _condition(self) -> str:
        rng = self._rng
        operand = self._real if rng.random() < 0.25 else self._integer
        relation = rng.choice(("LT", "LE", "GT", "GE", "EQ", "NE"))
        test = f"{operand(rng.randrange(2))} .{relation}. {operand(0)}"
        if rng.random() < 0.2:
            return f"({test} .{rng.choice(('AND', 'OR', 'NEQV'))}. .NOT. ({self._condition()}))"
        return test
