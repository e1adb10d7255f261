"""What the generators of Dana and PASC600 share: nested units, calls, guards and integers.

Both languages wrap on overflow, evaluate from left to right and let references alias, so a program
is defined as long as it ends and its subscripts are either guarded or checked.

It ends because every loop takes few turns and every unit has a parameter `depth`. A unit calls
itself or one around it only while its depth is positive, and passes a smaller one.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from textwrap import indent
from typing import NamedTuple

from benchmarks.generators.sample import SIZE, Dice

_DEEPEST = 3
_CALLS_PER_UNIT = 2


@dataclass
class Unit:
    name: str
    parameters: list[tuple[str, str]]
    """The name and kind of each. The kind "value" is an integer; all others go by reference."""
    is_function: bool = False
    variables: list[tuple[str, str]] = field(default_factory=list)
    calls: int = 0
    is_complete: bool = False


@dataclass
class Scope:
    unit: Unit
    places: dict[str, list[str]]
    """The variables of each kind that may be changed: "integer", "array", or a language's own."""
    hazard: str
    """A variable that no unit changes, which may be zero or huge."""
    callees: list[Unit]


class Fact(NamedTuple):
    """A condition, and a statement that would fail without it."""

    holds: str
    use: str


def indented(text: str) -> str:
    return indent(text, "  ")


class Generator(ABC):
    """Statements are made as text, each of one or more lines."""

    FIRST: int
    """An array's lowest subscript."""
    DIVISIONS: tuple[str, str]
    """The operators for a quotient and a remainder."""
    KINDS: tuple[str, ...]
    """The kinds of variable that the language has besides integers and arrays."""

    def __init__(self, seed: int, statements: int, is_checked: bool) -> None:
        dice = self.dice = Dice(seed)
        self.is_checked = is_checked
        self.is_reckless = dice.chance(0.3)
        self.kinds = dice.sample(self.KINDS, dice.choice((0, 1, 1, 2)))
        self.counters: list[str] = []
        self.scope = Scope(Unit("main", []), {}, "hazard", [])
        self._statements = statements
        self._units_left = dice.choice((1, 2, 2))
        self._names = 0
        self._depth = 0

    @abstractmethod
    def write_unit(self, unit: Unit, inner: list[str], body: list[str]) -> str: ...

    @abstractmethod
    def write_main(self, unit: Unit, inner: list[str], body: list[str]) -> str:
        """It reads `zero` first, and prints its variables last."""

    @abstractmethod
    def write_if(self, condition: str, then: list[str], otherwise: list[str]) -> str: ...

    @abstractmethod
    def write_call(self, name: str, arguments: str) -> str: ...

    @abstractmethod
    def write_print(self, value: str) -> str: ...

    @abstractmethod
    def parts(self, name: str, kind: str) -> list[tuple[str, str]]:
        """The variables within one, each with its kind."""

    @abstractmethod
    def fill(self, array: str) -> str: ...

    @abstractmethod
    def loop(self) -> str: ...

    @abstractmethod
    def guarded(self, fact: Fact) -> str: ...

    @abstractmethod
    def own_statement(self, kind: str) -> str: ...

    @abstractmethod
    def own_condition(self, kind: str) -> str: ...

    def program(self) -> str:
        dice, main = self.dice, self.scope.unit
        for kind in ("integer", "integer", "array", *self.kinds):
            self._admit(self.declare(kind), kind)
        inner = []
        while self._units_left:
            inner.append(self._unit())
        body = [f"{name} := zero + {dice.randint(1, 99)}" for name in self.scope.places["integer"]]
        for callee in self.scope.callees:
            for _ in range(2):
                body.append(f"hazard := {dice.hazard()}{dice.pick(' + zero', ' + zero', '')}")
                body.append(self._call(callee, f"{dice.randint(0, 2)} + zero"))
                if dice.chance(0.3):
                    body.append(self.write_print(self.variable()))
        return self.write_main(main, inner, body)

    def _unit(self) -> str:
        dice, outer = self.dice, self.scope
        self._units_left -= 1
        kinds = [kind for kind in ("integer", "integer", "array", *self.kinds) if dice.chance(0.4)]
        references = [(self.new_name(kind), kind) for kind in kinds]
        unit = Unit(self.new_name("unit"), [("depth", "value"), *references], dice.chance(0.4))
        outer.callees.append(unit)
        places = {kind: [*names] for kind, names in outer.places.items()}
        self.scope = replace(outer, unit=unit, places=places, callees=[*outer.callees])
        if dice.chance(0.5):
            self.scope.hazard = self.new_name("hazard")
            unit.parameters.append((self.scope.hazard, "value"))
        for name, kind in references:
            self._admit(name, kind)
        body = self._locals()
        inner = [self._unit()] if self._units_left and dice.chance(0.6) else []
        actions = [self.statement() for _ in range(dice.randint(1, self._statements))]
        if inner:
            actions.append(self._call(self.scope.callees[-1], "depth"))
        if dice.chance(0.3):
            actions.append(self._some_call())
        dice.shuffle(actions)
        total = f"{outer.places['integer'][0]} := {self.integer(1)} + {outer.places['integer'][0]}"
        text = self.write_unit(unit, inner, [*body, *actions, total])
        unit.is_complete = True
        self.scope = outer
        return text

    def _locals(self) -> list[str]:
        """Declare some, and give the statements that set them."""
        settings = []
        for _ in range(self.dice.randint(1, 2)):
            name = self.declare("integer")
            settings.append(f"{name} := {self.leaf()}")
            self._admit(name, "integer")
        if self.dice.chance(0.15):
            name = self.declare("array")
            settings.append(self.fill(name))
            self._admit(name, "array")
        return settings

    def new_name(self, stem: str) -> str:
        self._names += 1
        return f"{stem}{self._names}"

    def declare(self, kind: str, stem: str = "") -> str:
        name = self.new_name(stem or kind[0])
        self.scope.unit.variables.append((name, kind))
        return name

    def _admit(self, name: str, kind: str) -> None:
        for part, its_kind in [(name, kind), *self.parts(name, kind)]:
            self.scope.places.setdefault(its_kind, []).append(part)

    def place(self, kind: str) -> str:
        return self.dice.choice(self.scope.places[kind])

    def statement(self) -> str:
        in_loop = bool(self.counters)
        kinds: list[tuple[Callable[[], str], float]] = [
            (self.assignment, 1 + self._depth),
            (lambda: self.own_statement(self.dice.choice(self.kinds)), 4 * bool(self.kinds)),
            (self._gamble, 3 * self.is_reckless),
            (self._some_call, 1),
            (lambda: self.write_print(self.leaf()), 0.3),
        ]
        if self._depth < _DEEPEST:
            kinds += [
                (self.loop, 1.5 if in_loop else 10),
                (lambda: self.write_if(self.condition(), self.block(), self.block(0, 1)), 1),
                (lambda: self.guarded(self._new_fact()), 5 if in_loop else 1),
            ]
        makers, weights = zip(*kinds, strict=True)
        make: Callable[[], str] = self.dice.choices(makers, weights)[0]
        return make()

    def block(self, least: int = 1, most: int = 2) -> list[str]:
        self._depth += 1
        statements = [self.statement() for _ in range(self.dice.randint(least, most))]
        self._depth -= 1
        return statements

    def assignment(self) -> str:
        return f"{self.variable()} := {self.integer(self.dice.randint(0, 2))}"

    def _new_fact(self) -> Fact:
        hazard = self.scope.hazard
        if self.dice.chance(0.5):
            return Fact(f"{hazard} <> 0", self._division_by(hazard))
        holds = f"({hazard} >= {self.FIRST}) and ({hazard} < {self.FIRST + SIZE})"
        return Fact(holds, self._access_at(hazard))

    def _gamble(self) -> str:
        """A statement that may end the program."""
        dice = self.dice
        risk = dice.pick(
            self.scope.hazard, *(f"({j} {dice.pick('+', '-')} 1)" for j in self.counters)
        )
        if self.is_checked and dice.chance(0.6):
            return self._access_at(risk)
        return self._division_by(risk)

    def _division_by(self, divisor: str) -> str:
        target = self.variable()
        return f"{target} := {target} + {self.leaf()} {self.dice.choice(self.DIVISIONS)} {divisor}"

    def _access_at(self, subscript: str) -> str:
        element = f"{self.place('array')}[{subscript}]"
        target, source = self.dice.sample((element, self.variable()), 2)
        return f"{target} := {target} + {source}"

    def _some_call(self) -> str:
        """Calls are few, and a loop calls only leaves, so that a run stays short."""
        callees = self.scope.callees
        if self.counters:
            callees = [each for each in callees if each.is_complete and not each.calls]
        if not callees or self.scope.unit.calls >= _CALLS_PER_UNIT:
            return self.assignment()
        callee = self.dice.choice(callees)
        if callee.is_complete:
            return self._call(callee, "depth")
        return self.write_if("depth > 0", [self._call(callee, "depth - 1")], [])

    def _call(self, callee: Unit, depth: str) -> str:
        self.scope.unit.calls += 1
        arguments = [depth]
        for _, kind in callee.parameters[1:]:
            if kind == "value":
                arguments.append(self.scope.hazard)
            else:
                arguments.append(self.variable() if kind == "integer" else self.place(kind))
        if not callee.is_function:
            return self.write_call(callee.name, ", ".join(arguments))
        operands = [f"{callee.name}({', '.join(arguments)})", self.leaf()]
        self.dice.shuffle(operands)
        return f"{self.variable()} := {self.dice.pick(' + ', ' - ', ' * ').join(operands)}"

    def subscript(self) -> str:
        dice, last = self.dice, self.FIRST + SIZE - 1
        if self.counters and dice.chance(0.75):
            counter = dice.choice(self.counters)
            return dice.pick(counter, counter, counter, f"{self.FIRST + last} - {counter}")
        if dice.chance(0.85):
            return str(dice.randint(self.FIRST, last))
        return f"{self.place('integer')} {self.DIVISIONS[1]} 3 + 3"

    def bounds(self) -> tuple[str, str]:
        """For a loop whose counter is a subscript."""
        last = self.FIRST + SIZE - 1
        return (
            self.dice.pick(str(self.FIRST), str(self.FIRST), self.subscript()),
            self.dice.pick(str(last), f"{last} + zero", self.subscript()),
        )

    def variable(self) -> str:
        if self.dice.chance(0.55):
            return self.place("integer")
        return f"{self.place('array')}[{self.subscript()}]"

    def leaf(self) -> str:
        dice = self.dice
        if dice.chance(0.65):
            return self.variable()
        return dice.pick(*[str(dice.randint(1, 40))] * 3, "2147483647", *self.counters * 2)

    def integer(self, depth: int) -> str:
        dice = self.dice
        if depth == 0:
            return self.leaf()
        left = self.integer(depth - 1)
        if dice.chance(0.7):
            return f"({left} {dice.pick('+', '-', '*')} {self.leaf()})"
        divisor = dice.pick("2", "3", "8", "10", "(-4)", "641", "(zero + 7)")
        return f"({left} {dice.choice(self.DIVISIONS)} {divisor})"

    def relation(self) -> str:
        return self.dice.pick("<", "<=", ">", ">=", "=", "<>", "<>")

    def condition(self) -> str:
        dice = self.dice
        if self.kinds and dice.chance(0.4):
            return self.own_condition(dice.choice(self.kinds))
        test = f"{self.variable()} {self.relation()} {self.leaf()}"
        if dice.chance(0.15):
            return f"({test}) {dice.pick('and', 'or')} not ({self.condition()})"
        return test
