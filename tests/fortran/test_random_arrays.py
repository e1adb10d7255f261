"""Random array statements must leave what they leave when gfortran compiles them."""

import random
from math import prod

import pytest

from tests import harness

ARRAYS = {
    "A": [(1, 9)],
    "E": [(-2, 6)],
    "R": [(0, 7)],
    "M": [(1, 4), (0, 4)],
    "T": [(1, 3), (-1, 2), (1, 3)],
}
DECLARATIONS = [
    "INTEGER A(9), E(-2:6), M(4,0:4), T(3,-1:2,3), N(-11:11), P(3)",
    "REAL R(0:7)",
    "COMMON /C/ A, R, M, T, N, P",
    "EQUIVALENCE (E(-2), A(3))",
]
# E runs on into R, so only the part of it that lies within A is used.
USED = ARRAYS | {"E": [(-2, 4)]}
HELPERS = [
    "SUBROUTINE RESET(K)",
    *DECLARATIONS,
    "PRINT '(I4/(30I6))', K, A, NINT(R), M, T",
    "A = [(MOD(I*7 + K, 11) - 3, I = 1, 9)]",
    "R = [(MOD(I*5 + K, 7) - 2, I = 1, 8)]",
    "M = RESHAPE([(MOD(I*I + K, 13) - 5, I = 1, 20)], [4, 5])",
    "T = RESHAPE([(MOD(I*3 + K, 17) - 8, I = 1, 36)], [3, 4, 3])",
    "N = [(I, I = -11, 11)]",
    "P = [2, 0, 1]",
    "END",
    "SUBROUTINE BUMP(K, N)",
    "INTEGER K(*)",
    "DO 10 I = 1, N",
    "10 K(I) = K(I)*2 + I",
    "END",
]


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)

    def number(self, value):
        """As a constant, or as something that only the running program knows."""
        return self.random.choice([str(value), str(value), f"N({value})"])

    def subscript(self, lower, upper, extent, declared):
        room = upper - lower
        if extent == 3 and self.random.random() < 0.15:
            return f"P+({self.random.randint(lower, upper - 2)})"
        if (lower, upper) == declared and extent == room + 1 and self.random.random() < 0.7:
            return ":"
        step = self.random.choice(
            [s for s in (1, 1, 1, -1, 2, -2) if abs(s) * (extent - 1) <= room]
        )
        span = abs(step) * max(extent - 1, 0)
        first = self.random.randint(lower, upper - span) + (span if step < 0 else 0)
        stride = "" if step == 1 else f":{self.number(step)}"
        return f"{self.number(first)}:{self.number(first + step * (extent - 1))}{stride}"

    def section(self, shape, names):
        name = self.random.choice([each for each in names if len(ARRAYS[each]) >= len(shape)])
        varying = sorted(self.random.sample(range(len(ARRAYS[name])), len(shape)))
        extents = dict(zip(varying, shape, strict=True))
        subscripts = [
            self.subscript(*bounds, extents[n], ARRAYS[name][n])
            if n in extents
            else self.number(self.random.randint(*bounds))
            for n, bounds in enumerate(USED[name])
        ]
        return f"{name}({','.join(subscripts)})"

    def shape(self, least=0):
        rank = self.random.choice([1, 1, 1, 2, 2, 3])
        return tuple(self.random.choice([least, 2, 2, 3, 3, 3, 3]) for _ in range(rank))

    def mask(self, shape, names):
        return f"{self.value(shape, names, 1)}.GT.{self.random.randint(0, 3)}"

    def value(self, shape, names, depth):
        """An INTEGER array of this shape. `names` are likely to be read."""
        choose = self.random.choice
        if depth == 0 or self.random.random() < 0.2:
            section = self.section(shape, [*names * 3, *ARRAYS])
            return f"NINT({section})" if section[0] == "R" else section

        def operand(of=shape):
            return self.value(of, names, depth - 1)

        forms = [
            lambda: f"({operand()}{choose('+-*')}{operand()})",
            lambda: f"({operand()}{choose('+-')}{self.scalar(names, depth - 1)})",
            lambda: f"MAX({operand()},{operand()},1)",
            lambda: f"MOD({operand()},5)",
        ]
        if len(shape) == 1 and shape[0]:
            forms.append(lambda: f"[{operand((shape[0] - 1,))},{self.scalar(names, 0)}]")
            forms.append(lambda: f"(/(I*{self.scalar(names, 0)},I=1,{self.number(shape[0])})/)")
        if len(shape) == 2:
            forms.append(lambda: f"TRANSPOSE({operand(shape[::-1])})")
        if len(shape) < 3 and all(shape):
            axis = self.random.randint(0, len(shape))
            wider = (*shape[:axis], 2, *shape[axis:])
            name = choose(["SUM", "MAXVAL", "MINLOC"])
            forms.append(lambda: f"{name}({operand(wider)},{self.number(axis + 1)})")
            forms.append(lambda: f"MATMUL({operand((shape[0], 2))},{operand((2, *shape[1:]))})")
        return choose(forms)()

    def scalar(self, names, depth):
        shape = self.shape(least=1)
        array, mask = self.value(shape, names, depth), self.mask(shape, names)
        return self.random.choice(
            [
                self.section((), [each for each in [*names, "A"] if each != "R"]),
                f"SUM({array})",
                f"SUM({array},{mask})",
                f"MINVAL({array})",
                f"SUM(MAXLOC({array},MASK={mask}))",
                f"COUNT({mask})",
                f"DOT_PRODUCT({self.value((3,), names, 0)},{self.value((3,), names, 0)})",
            ]
        )

    def statements(self):
        shape = self.shape()
        target = self.section(shape, list(ARRAYS))
        names = ["A", "E"] if target[0] in "AE" else [target[0]]
        assignment = f"{target}={self.value(shape, names, self.random.randint(0, 2))}"
        kind = self.random.randrange(10)
        if kind == 0 and target[0] != "R" and "P" not in target:
            return [f"CALL BUMP({target},{prod(shape)})"]
        if kind == 1:
            return [f"PRINT '(30I6)',{self.value(shape, names, 2)}"]
        if kind == 2:
            return [
                f"IF({self.random.choice(['ANY', 'ALL'])}({self.mask(shape, names)})){assignment}"
            ]
        if kind == 3:
            return [f"WHERE({self.mask(shape, names)}){assignment}"]
        return [assignment]


def random_program(seed, count):
    writer = Writer(seed)
    body = [each for n in range(count) for each in (f"CALL RESET({n})", *writer.statements())]
    return harness.cards(*DECLARATIONS, *body, f"CALL RESET({count})", "END", *HELPERS)


@pytest.fixture(scope="module")
def judged():
    text = random_program(seed=1, count=50)
    status, output, errors = harness.gfortran(text)
    assert status == 0, errors
    return text, output


@harness.both_levels
def test_random_statements(judged, optimise):
    text, expected = judged
    result = harness.run(text, optimise=optimise, check=not optimise)
    assert (result.stdout, result.status) == (expected, 0), result.stderr
