"""The loops, guards and jumps of a generated FORTRAN unit. Every loop takes few turns."""

from collections.abc import Callable

from benchmarks.generators.fortran_expressions import Expressions, Fact, Style
from benchmarks.generators.sample import SIZE, Dice

_DEEPEST = 3
_FAR = 2**31 - 10
"""A counter that starts here can take `SIZE` turns, and step once more, without overflow."""


class Body:
    def __init__(self, dice: Dice, style: Style, values: Expressions) -> None:
        self._dice = dice
        self._style = style
        self._values = values
        self.lines: list[str] = []
        self.exits: list[str] = []
        """The statements that leave an enclosing loop, its turn, or the unit."""
        self._label = 0
        self._depth = 0

    def statement(self) -> None:
        kinds: list[tuple[Callable[[], None], float]] = [(self._assign, 1 + self._depth)]
        if self._depth < _DEEPEST:
            in_loop = bool(self._values.counters)
            kinds += [
                (self._loop, 1 if in_loop else 5),
                (self._goto_loop, 0.3),
                (self._long_loop, 1.5 * self._style.long_loops),
                (self._tangle, self._style.tangles),
                (self._if, 0.7),
                (self._guard, 6 if in_loop and not self._values.facts else 1),
                (self._leave, 0.5 * in_loop),
            ]
        writers, weights = zip(*kinds, strict=True)
        self._dice.choices(writers, weights)[0]()

    def flat_statements(self) -> None:
        """A value is worked out, perhaps with a check, ahead of the one branch that needs it."""
        dice, values = self._dice, self._values
        self.lines += [values.light_assignment() for _ in range(dice.randint(0, 1))]
        self.lines.append(values.light_assignment("IQ"))
        sign = f"{dice.pick('ND', 'NL', 'KA')} {dice.pick('.GT.', '.GE.', '.NE.')} 0"
        self.lines.append(f"IF ({dice.pick(sign, values.condition())}) THEN")
        actions = [values.light_assignment() for _ in range(dice.randint(2, 4))]
        actions.insert(dice.randint(0, len(actions)), "NT = NT + IQ")
        self.lines += [*actions, "END IF"]

    def _inner(self, count: int = 1) -> None:
        self._depth += 1
        for _ in range(count):
            self.statement()
        self._depth -= 1

    def _new_label(self) -> int:
        self._label += 1
        return self._label

    def _assign(self) -> None:
        guard = f"IF ({self._values.condition()}) " if self._dice.chance(0.15) else ""
        self.lines.append(guard + self._values.assignment())

    def _leave(self) -> None:
        self.lines.append(f"IF ({self._values.condition()}) {self._dice.choice(self.exits)}")

    def _if(self) -> None:
        self.lines.append(f"IF ({self._values.condition()}) THEN")
        self._inner()
        if self._dice.chance(0.5):
            self.lines.append("ELSE")
            self._inner()
        self.lines.append("END IF")

    def _turn(self, counter: str, end: int, after: int) -> None:
        """The body of a loop, up to the label at its end."""
        dice, values = self._dice, self._values
        values.counters.append(counter)
        self.exits += [f"GOTO {end}", f"GOTO {after}", f"GOTO {after}"]
        parts: list[Callable[[], None]] = [self._inner]
        if dice.chance(0.6):
            parts.append(lambda: self.lines.append(values.sweep()))
        if dice.chance(0.2):
            parts.append(self._inner)
        dice.shuffle(parts)
        for part in parts:
            part()
        del values.counters[-1], self.exits[-3:]
        self.lines.append(f"{end}:CONTINUE")

    def _loop(self) -> None:
        dice, values = self._dice, self._values
        end, after = self._new_label(), self._new_label()
        counter = f"J{end}"
        first = dice.pick("1", "1", "1", values.subscript())
        last = dice.pick(str(SIZE), f"{SIZE} + NZ", "3 + NZ", values.subscript())
        bounds = dice.pick(
            *[f"{first}, {last}"] * 4,
            f"{last}, {first}, {dice.pick('-1', '-2', 'NZ - 1')}",
            f"{first}, {last}, {dice.pick('2', 'NZ + 1', values.subscript())}",
        )
        self.lines.append(f"DO {end} {counter} = {bounds}")
        self._turn(counter, end, after)
        self.lines.append(f"{after}:CONTINUE")
        if dice.chance(0.2):
            self.lines.append(f"{values.variable()} = {counter}")

    def _goto_loop(self) -> None:
        top, end, after = self._new_label(), self._new_label(), self._new_label()
        counter, limit = f"J{end}", self._values.subscript()
        self.lines += [f"{counter} = 1", f"{top}:IF ({counter} .GT. {limit}) GOTO {after}"]
        self._turn(counter, end, after)
        self.lines += [f"{counter} = {counter} + 1", f"GOTO {top}", f"{after}:CONTINUE"]

    def _long_loop(self) -> None:
        """Its bounds are near the ends of the integers: it is short, strides, or leaves early."""
        dice = self._dice
        end, after = self._new_label(), self._new_label()
        name, sign, hidden = f"J{end}", dice.choice((1, -1)), dice.pick("", " + NZ")
        first, last, step = dice.choice(
            (
                (_FAR, _FAR + SIZE - 1, 1),
                (-_FAR - SIZE + 1, -_FAR, 1),
                (-_FAR, _FAR, 1),
                (-1_100_000_000, 1_100_000_000, 1),
                (1, _FAR, 1),
                (-2_000_000_000, 1_400_000_000, 700_000_000),
            )
        )
        first, last, step = sign * first, sign * last, sign * step
        self.lines.append(
            f"DO {end} {name} = {first}{dice.pick('', hidden)}, {last}{hidden}, {step}"
        )
        if abs(step) > 1:
            counter = f"({name}/({step}) + 3)"
        else:
            counter = f"(({name} - ({first}))*({step}) + 1)"
        if (last - first) // step >= SIZE:
            relation = dice.pick(".EQ.", ".GE." if step > 0 else ".LE.")
            stop = f"{first + step * dice.randint(1, SIZE)}{dice.pick('', ' + NZ')}"
            self.lines.append(f"IF ({name} {relation} {stop}) GOTO {after}")
        if dice.chance(0.5):
            bound = dice.choice((0, first, first + step, last))
            relation = dice.pick(".LT.", ".GE.", ".EQ.")
            self.lines.append(f"IF ({name} {relation} {bound}) NT = NT + 1")
        self._turn(counter, end, after)
        self.lines.append(f"{after}:NT = NT + MOD({name}, 1000)")

    def _tangle(self) -> None:
        """Parts that jump to each other at random, until their fuel runs out."""
        dice, values = self._dice, self._values
        labels = [self._new_label() for _ in range(dice.randint(2, 3))]
        fuel = f"J{labels[0]}"

        def targets() -> str:
            return ", ".join(map(str, dice.choices(labels, k=3)))

        self.lines += [f"{fuel} = {SIZE}", f"IF ({values.integer(1)}) {targets()}"]
        for label in labels:
            self.lines += [f"{label}:{fuel} = {fuel} - 1", values.assignment()]
            jump = dice.pick(str(dice.choice(labels)), f"({targets()}), MOD({values.leaf()}, 5)")
            self.lines.append(f"IF ({fuel} .GT. 0 .AND. {values.condition()}) GOTO {jump}")

    def _guard(self) -> None:
        """Statements that rely on a fact, behind one of the ways of testing it."""
        dice, values = self._dice, self._values
        fact, past = values.new_fact(), self._new_label()
        leave = dice.pick(f"GOTO {past}", *self.exits)
        match dice.pick("if", "if", "jump", "search", "search", "scan", "trips"):
            case "if":
                self.lines.append(f"IF ({fact.holds}) THEN")
                self._rely_on(fact)
                self.lines.append("END IF")
            case "jump":
                self.lines.append(f"IF (.NOT. ({fact.holds})) {leave}")
                self._rely_on(fact)
            case "search":
                found = self._new_label()
                self._search(fact.holds, ".AND.", f"GOTO {found}")
                self.lines += [leave, f"{found}:CONTINUE"]
                self._rely_on(fact)
            case "scan":
                self._search(f".NOT. ({fact.holds})", ".OR.", leave)
                self._rely_on(fact)
            case _:
                self.lines.append(f"DO J{past} = 1, {fact.margin}")
                self._rely_on(fact)
                self.lines.append("END DO")
        self.lines.append(f"{past}:CONTINUE")

    def _search(self, test: str, joint: str, jump: str) -> None:
        """A loop of at least one turn that jumps out on `test`, joined to some other condition."""
        dice, values = self._dice, self._values
        counter = f"J{self._new_label()}"
        values.counters.append(counter)
        tests = [f"({test})", values.condition()]
        values.counters.pop()
        dice.shuffle(tests)
        self.lines += [
            f"DO {counter} = 1, {dice.pick(str(SIZE), str(SIZE), '3 + NZ')}",
            f"IF ({tests[0]} {joint} {tests[1]}) {jump}",
            "END DO",
        ]

    def _rely_on(self, fact: Fact) -> None:
        self._values.facts.append(fact)
        self.lines.append(self._values.use_of(fact))
        self._inner(int(self._dice.chance(0.2)))
        self._values.facts.pop()
