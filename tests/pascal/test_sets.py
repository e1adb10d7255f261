"""Random set expressions give what Python's sets give, at run time and as constants."""

import operator
import random

import pytest

from tests import harness

RANGES = {"a": (0, 127), "b": (-40, 40), "c": (30, 35), "d": (1000, 1100)}
NUMBERS = [-(2**31) + 1, -41, -33, -32, -1, 0, 5, 31, 32, 33, 64, 127, 128, 999, 1050, 2**31 - 1]
OPERATORS = {"+": operator.or_, "*": operator.and_, "-": operator.sub}
RELATIONS = {"=": "eq", "<>": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}


class Maker:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.sets = {
            name: {n for n in range(low, high + 1) if n in NUMBERS or self.random.random() < 0.1}
            for name, (low, high) in RANGES.items()
        }

    def number(self, value, is_constant):
        # z is zero, but only the running program knows it.
        return f"({value})" if is_constant or self.random.random() < 0.5 else f"(z + ({value}))"

    def expression(self, depth, is_constant=False):
        choice = self.random.choice
        if depth:
            sign = choice([*OPERATORS])
            (left, one), (right, other) = (
                self.expression(choice(range(depth)), is_constant) for _ in range(2)
            )
            return f"({left} {sign} {right})", OPERATORS[sign](one, other)
        if not is_constant and choice((True, False)):
            return choice([*self.sets.items()])
        items, members = [], set()
        for _ in range(choice(range(4))):
            low = choice(NUMBERS)
            high = max(min(low + choice((0, 0, -1, 1, 40)), NUMBERS[-1]), NUMBERS[0])
            ends = [self.number(end, is_constant) for end in dict.fromkeys((low, high))]
            items.append("..".join(ends))
            members |= {*range(low, high + 1)}
        return f"[{', '.join(items)}]", members

    def question(self, is_constant):
        (left, one), (right, other) = (self.expression(n, is_constant) for n in (2, 1))
        if self.random.random() < 0.3:
            member = self.random.choice(NUMBERS)
            return f"{self.number(member, is_constant)} in {left}", member in one
        sign, name = self.random.choice([*RELATIONS.items()])
        return f"{left} {sign} {right}", getattr(operator, name)(one, other)


def shown(members):
    return str(sorted(members)).replace(" ", "")


@harness.both_levels
@pytest.mark.parametrize("seed", range(3))
def test_against_python(seed, optimise):
    maker = Maker(seed)
    constants = [maker.question(is_constant=True) for _ in range(40)]
    statements = [f"{name} := {shown(members)}" for name, members in maker.sets.items()]
    statements += [f"write(k{number})" for number in range(len(constants))]
    lines = [str(truth).upper() for _, truth in constants]
    for _ in range(12):
        question, truth = maker.question(is_constant=False)
        text, members = maker.expression(2)
        name, (low, high) = maker.random.choice([*RANGES.items()])
        fits = all(low <= member <= high for member in members)
        value = text if fits else f"{text} * [{low}..{high}]"
        maker.sets[name] = members & {*range(low, high + 1)}
        statements += [f"write({question}, {text})", f"{name} := {value}", f"write({name})"]
        lines += [str(truth).upper() + shown(members), shown(maker.sets[name])]
    program = "\n".join(
        [
            "program t; const",
            *(f"k{number} = {text};" for number, (text, _) in enumerate(constants)),
            "type",
            *(f"r{n} = {low}..{high}; s{n} = set of r{n};" for n, (low, high) in RANGES.items()),
            "var z: integer;",
            *(f"{name}: s{name};" for name in RANGES),
            f"begin read(z); {';'.join(statements)} end.",
        ]
    )
    result = harness.run(program, "0\n", name="t.sp", optimise=optimise)
    assert (result.status, result.stdout.splitlines(), result.stderr) == (0, lines, "")
