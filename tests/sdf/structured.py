"""Random nested SDF/3 programs, and what they print according to their structure alone.

Conditions and selectors read K, which each `Step` scrambles. A backward jump is taken only while
FUEL lasts, so every program ends.
"""

from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

FUEL = 60
_DEPTH = 3
_BLOCKS = 4


class Step(NamedTuple):
    number: int


class Call(NamedTuple):
    name: str


class Label(NamedTuple):
    name: str


class Jump(NamedTuple):
    word: str
    name: str
    divisor: int | None


class Refuel(NamedTuple):
    """Uses a unit of fuel, and leaves the named loop or block if there is none."""

    name: str


class If(NamedTuple):
    arms: list
    """A divisor of K, or None for `*ELSE`, and a body."""


class Select(NamedTuple):
    size: int
    arms: list
    """The values that choose the arm, or None for `*ELSE`, and a body."""


class Loop(NamedTuple):
    name: str
    control: tuple | None
    body: list


class Generator:
    def __init__(self, random):
        self.random = random
        self.numbers = count(1)
        self.blocks = {}
        for number in range(_BLOCKS):
            name = f"B{number}"
            jumps = [("*ENTER", name), ("*LEAVE", name)]
            self.blocks[name] = [Refuel(name), *self.body(name, jumps, _DEPTH)]

    def body(self, block, jumps, depth):
        random = self.random
        label = f"L{next(self.numbers)}" if random.random() < 0.3 else None
        jumps = [*jumps, ("*GOTO", label)] if label else jumps
        nodes = [self.node(block, jumps, depth) for _ in range(random.randint(0, 2) + depth // 2)]
        nodes.insert(0, Step(next(self.numbers)))
        if label:
            at = random.randint(0, len(nodes))
            nodes[at:at] = [Label(label), Refuel(block)]
        return nodes

    def node(self, block, jumps, depth):
        random = self.random
        kinds = ["step", "jump", "call"] + ["if", "select", "counted", "named"] * bool(depth)

        def inner(*more):
            return self.body(block, [*jumps, *more], depth - 1)

        def otherwise():
            return [(None, inner())] if random.random() < 0.5 else []

        match random.choice(kinds):
            case "jump":
                return Jump(*random.choice(jumps[-5:]), random.choice([None, 2, 2, 3, 3, 5]))
            case "call" if self.blocks:
                return Call(random.choice(list(self.blocks)))
            case "if":
                divisors = random.sample([2, 3, 5], random.randint(1, 3))
                return If([(divisor, inner()) for divisor in divisors] + otherwise())
            case "select":
                size = random.randint(1, 4)
                owners = {value: random.randrange(3) for value in range(size, 0, -1)}
                groups = [[value for value in owners if owners[value] == arm] for arm in (0, 1)]
                return Select(size, [(group, inner()) for group in groups if group] + otherwise())
            case "counted":
                name = f"I{next(self.numbers)}"
                control = random.choice([(1, 2), (1, 3), (2, 1), (5, 2, -2), (0, 4, 3)])
                return Loop(name, control, inner(("*LEAVE", name), ("*SKIP", name)))
            case "named":
                # Few names, so that one loop hides another.
                name = random.choice(["OUTER", "INNER"])
                body = inner(*((word, name) for word in ("*ENTER", "*SKIP", "*LEAVE")))
                return Loop(name, None, [Refuel(name), *body, Jump("*LEAVE", name, 2)])
        return Step(next(self.numbers))


def source(blocks):
    lines = ["*MAIN M", "   K = 1", *(f"   {line}" for line in _driver(blocks)), "   END", "*END"]
    for name, body in blocks.items():
        lines += [f"*BEGIN {name}", *_lines(body), "*END"]
    return "".join(f"      {line}\n" for line in lines)


def _driver(blocks):
    yield "*LOOP NROUND=1,3"
    for name in blocks:
        yield from (f"   NFUEL = {FUEL}", f"   *CALL {name}")
    yield "*END"


def _lines(body):
    return [f"   {line}" for node in body for line in _node_lines(node)]


def _node_lines(node):
    match node:
        case Step(number):
            yield f"K = MOD(K*31 + {number}, 1009)"
            yield from (f"*PRINT *FORMAT {number}, K", "*FORMAT (2I5)")
        case Call(name):
            yield f"*CALL {name}"
        case Label(name):
            yield f"*LABEL {name}"
        case Refuel(name):
            yield from ("NFUEL = NFUEL - 1", f"*IF (NFUEL.LT.0) *LEAVE {name}")
        case Jump(word, name, divisor):
            yield (f"*IF (MOD(K,{divisor}).EQ.0) " if divisor else "") + f"{word} {name}"
        case If(arms):
            for number, (divisor, body) in enumerate(arms):
                word = "*ELSEIF" if number else "*IF"
                yield f"{word} (MOD(K,{divisor}).EQ.0) *THEN" if divisor else "*ELSE"
                yield from _lines(body)
            yield "*END"
        case Select(size, arms):
            yield f"KIND = MOD(K, {size + 3}) - 1"
            yield f"*SELECT /KIND/ {_case_names(range(1, size + 1))}"
            for values, body in arms:
                yield f"*CASE {_case_names(values)}" if values else "*ELSE"
                yield from _lines(body)
            yield "*END"
        case Loop(name, control, body):
            yield f"*LOOP {name}" + (f"={','.join(map(str, control))}" if control else "")
            yield from (*_lines(body), "*END")


def _case_names(values):
    return ", ".join(f"C{value}" for value in values)


class _Taken(Exception):
    def __init__(self, word, name):
        self.word, self.name = word, name


@dataclass
class Interpreter:
    blocks: dict
    k: int = 1
    fuel: int = 0
    printed: list = field(default_factory=list)

    def output(self):
        for name in list(self.blocks) * 3:
            self.fuel = FUEL
            self.node(Call(name))
        return "".join(self.printed)

    def body(self, nodes):
        at = 0
        while at < len(nodes):
            try:
                self.node(nodes[at])
                at += 1
            except _Taken as jump:
                names = [node.name if isinstance(node, Label) else None for node in nodes]
                if jump.word != "*GOTO" or jump.name not in names:
                    raise
                at = names.index(jump.name)

    def turn(self, name, body):
        """Run a body; the word of the jump to `name` that ended it, if one did."""
        try:
            self.body(body)
        except _Taken as jump:
            if jump.name != name:
                raise
            return jump.word
        return None

    def node(self, node):
        match node:
            case Step(number):
                self.k = (self.k * 31 + number) % 1009
                self.printed.append(f"{number:5}{self.k:5}\n")
            case Call(name):
                while self.turn(name, self.blocks[name]) == "*ENTER":
                    pass
            case Refuel(name):
                self.fuel -= 1
                if self.fuel < 0:
                    raise _Taken("*LEAVE", name)
            case Jump(word, name, divisor) if self.k % (divisor or 1) == 0:
                raise _Taken(word, name)
            case If(arms):
                self.body(next((body for n, body in arms if self.k % (n or 1) == 0), []))
            case Select(size, arms):
                value = self.k % (size + 3) - 1
                self.body(next((body for case, body in arms if not case or value in case), []))
            case Loop(name, control, body):
                for _ in range(_trips(*control)) if control else count():
                    if self.turn(name, body) == "*LEAVE":
                        break


def _trips(first, last, step=1):
    return (last - first + step) // step
